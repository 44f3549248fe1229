"""The verifier's options, the theorem checker and the fuzzer, from Python."""
import xml.dom.minidom

import boolmatch as bm
import pytest
from boolmatch import signatures

QUICK = {"exhaustive_inputs": 2, "sampled_inputs": 5}


def test_verify_says_what_it_confirmed():
    claims = [bm.match("0xca", "0xe4"), "ca e8 different u7"]
    assert bm.verify(claims)
    result = bm.verify(claims, expect="equivalent")
    assert not result
    assert (result.confirmed, result.equivalent, result.different) == (2, 1, 1)
    assert [(failure.verdict, failure.label) for failure in result.failures] == [
        ("unexpected", "u7")]
    assert bm.verify("0x1 0x80 different", inputs=3, equivalence="p")


def test_verify_gives_a_wide_counterexample(tmp_path):
    head = "aag {} 40 0 1 {}\n" + "".join(f"{2 * i}\n" for i in range(1, 41))
    chain = "".join(f"{80 + 2 * i} {78 + 2 * i} {2 * i}\n" for i in range(1, 40))
    (tmp_path / "and.aag").write_text(head.format(79, 39) + "158\n" + chain.replace(" 2\n", " 3\n"))
    (tmp_path / "zero.aag").write_text(head.format(40, 0) + "0\n")
    same = {"in": list(range(40)), "in_neg": [0] * 40, "out": [0], "out_neg": [0]}
    result = bm.verify({"verdict": "equivalent", "transform": same},
                       circuits=(tmp_path / "and.aag", tmp_path / "zero.aag"))
    assert result.failures[0].counterexample == (2**40 - 2, 0)


def test_signatures_are_ranked_on_a_workload():
    tables = [0x0018, 0x0180, 0x8001, 0x1800, 0x6996]
    report = bm.check_theorems(tables=tables, inputs=4, **QUICK)
    powers = {power["signature"]: power for power in report.powers}
    assert report and (powers["OSV"]["classes"], powers["OSV"]["told_apart"]) == (3, 2)
    assert xml.dom.minidom.parseString(report.plot).documentElement.tagName == "svg"
    own = bm.check_signature(signatures.ordered_sensitivity_vector, tables=tables, inputs=4,
                             **QUICK)
    assert (own.classes, own.told_apart) == (3, 2)
    assert own.confused == (bm.Function("0x0018"), bm.Function("0x0180")) and own.seconds > 0
    with pytest.raises(ValueError):
        bm.check_theorems(tables=[])


def test_a_list_from_a_file_is_a_workload(tmp_path):
    (tmp_path / "tables.hex").write_text("0xca\n0xe4\n0xe8\n")
    report = bm.check_signature(lambda f: 0, tables=bm.read_tables(tmp_path / "tables.hex"),
                                **QUICK)
    assert (report.classes, report.told_apart) == (2, 1)


def test_a_sensitivity_graph_is_drawn():
    assert signatures.dot("0xe8", 2).count(" -- ") == 6


def test_the_census():
    smallest, sizes = bm.npn_census(2)
    assert (smallest.tolist(), sizes.tolist()) == ([0, 1, 3, 6], [2, 8, 4, 2])


def test_block_sensitivity_and_certificates():
    assert signatures.ordered_block_sensitivity_vector("0xd18b").sensitivity == 3
    assert signatures.certificate_complexities("0x80").tolist() == [1] * 7 + [3]
    assert signatures.ordered_certificate_vector("0x80", 0) == ((0, 7, 0, 0), 1, 1.0)


def test_fuzzing_passes_a_right_matcher_and_catches_a_wrong_one():
    assert bm.fuzz_matcher(lambda f, g: bm.match(f, g).verdict == "equivalent", count=300)
    assert bm.fuzz_canonizer(lambda f: bm.canonical_form(f).form, count=300, min_inputs=0)

    def trusts_osv(f, g):
        return signatures.ordered_sensitivity_vector(f) == signatures.ordered_sensitivity_vector(g)

    report = bm.fuzz_matcher(trusts_osv)
    pair = report.fault.pair
    assert not report and (report.fault.kind, pair.f.inputs) == ("false-equivalent", 4)
    assert "confirmed by the verifier" in str(report)
    assert bm.fuzz_matcher(trusts_osv, pairs=[(pair.f, pair.g)]).fault.pair.g == pair.g
    assert bm.fuzz_canonizer(lambda f: f, count=100, soundness_only=True).missed > 20


def test_a_matchers_errors_come_through():
    with pytest.raises(ZeroDivisionError):
        bm.fuzz_matcher(lambda f, g: 1 / 0)
    with pytest.raises(TypeError):
        bm.fuzz_matcher(lambda f, g: "different")


def test_known_pairs_are_true():
    pairs = bm.known_pairs(100, equivalence="np")
    assert len(pairs) == 100
    assert all((bm.match(pair.f, pair.g, equivalence="np").verdict == "equivalent")
               == (pair.transform is not None) for pair in pairs)
