"""The Coq proofs pass their check, and the check fails on each kind of fault.

This needs coqc, so .ci/run runs it and `meson test` does not.
"""
import pathlib
import re
import shutil
import subprocess

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]


@pytest.fixture
def check(build, tmp_path):
    """Checks a copy of the proofs, after the edits: each a file, its old text and the new."""
    def run(*options, edits=()):
        proofs = shutil.copytree(ROOT / "verifier/proofs", tmp_path / "proofs")
        for name, old, new in edits:
            text = (proofs / name).read_text()
            assert text.count(old) == 1
            (proofs / name).write_text(text.replace(old, new))
        return subprocess.run([proofs / "check.py", "--program", build / "boolmatch", *options],
                              capture_output=True, text=True, timeout=600)
    return run


def test_the_claims_are_proved_and_the_program_agrees(check):
    result = check()
    assert result.returncode == 0, result.stderr
    assert re.findall("proved: (.*)", result.stdout) == [
        "Lemma_1", "Theorem_1", "Theorem_2", "Corollary_1", "Theorem_3", "Corollary_2",
        "Corollary_3", "negation_trades_sides", "phases_keep_the_polarity",
        "phases_reject_no_equivalent_pair", "Algorithm_4_rejects_an_equivalent_pair"]
    compared = dict(re.findall(r"agrees with boolmatch: (.*), (\d+) cases", result.stdout))
    assert compared.keys() == {"signatures", "phases", "wirings", "Algorithm 4"}
    assert int(compared["signatures"]) > 256


@pytest.mark.parametrize("old, new, term", [
    ("inputs := seq 0 n", "inputs := seq 1 (n - 1)", "signatures"),
    ("hamming x y =? 1", "hamming x y =? 2", "signatures"),
    ("if b <=? a then", "if a <=? b then", "signatures"),
    ("xorb (neg i) (bit x i)) pi", "bit x i) pi", "transformed"),
    ("(histogram g (side_after b negated))", "(histogram g b)", "rejecting_phase"),
], ids=["an input is skipped", "edges", "OSV ascends", "no negation", "phase 2 keeps the side"])
def test_a_wrong_definition_fails(check, old, new, term):
    result = check("--only", "values", edits=[("Definitions.v", old, new)])
    assert result.returncode == 1 and f"differ on `{term} " in result.stderr, result.stderr


def test_an_admitted_step_fails(check):
    proof = "Proof. apply descending_permuted, same_values. Qed."
    result = check("--only", "proofs", edits=[("Invariance.v", proof, "Admitted.")])
    assert result.returncode == 1 and "assume" in result.stderr and "same_OSV" in result.stderr


def test_an_axiom_fails_even_if_no_theorem_uses_it(check):
    result = check("--only", "proofs", edits=[("Theorems.v", "(** Beyond the paper. *)", """
        Axiom our_own : False.
        Require Classical_Prop.
        Definition borrowed := Classical_Prop.NNPP.
        Unset Guard Checking. Fixpoint endless (k : nat) : False := endless k. Set Guard Checking.
        """)])
    assert result.returncode == 1 and "assume" in result.stderr
    assert all(name in result.stderr for name in ("our_own", "classic", "endless"))


def test_an_aborted_theorem_fails(check):
    result = check("--only", "proofs", edits=[("Theorems.v", "(same_OSV wired). Qed.",
                                               "(same_OSV wired). Abort.")])
    assert result.returncode == 1 and "Theorem_2" in result.stderr
