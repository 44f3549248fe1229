#!/usr/bin/env python3
"""Compiles the Coq proofs, fails if they assume anything, and compares their definitions with
what boolmatch computes. It writes only to a temporary directory."""

import argparse
import ast
import collections
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
COQC = ["coqc", "-q", "-w", "+default", "-Q", ".", "Boolmatch"]
PROOFS = ["Definitions", "Lists", "Hypercube", "Invariance", "Theorems"]
PHASES = {"minterms": 1, "sensitivity": 2, "domains": 3}

# The number of sampled functions, by their number of inputs.
SAMPLES = {4: 48, 5: 16}
# Few random pairs reach phase 3, so the program sorts many by stage, and Coq gets some of each.
PAIR_INPUTS = 4
PAIRS_DRAWN = 20_000
PAIRS_OF_A_STAGE = 40
# Up to this width, Algorithm 4 as printed runs on every equivalent pair.
PRINTED_INPUTS = 2
DEFAULT_MAX_ITER = 3


class Case(NamedTuple):
    """A term for Coq to compute, and its value according to the program."""

    kind: str
    term: str
    expected: object


def compile_module(module: str, scratch: Path) -> str:
    result = subprocess.run([*COQC, f"{module}.v"], cwd=scratch, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(f"Coq refuses {module}.v:\n{result.stderr}")
    return result.stdout


def check_proofs(scratch: Path) -> None:
    names: dict[str, list[str]] = {}
    for module in PROOFS:
        compile_module(module, scratch)
        # Coq's own index also lists what no theorem uses, and a statement that was aborted.
        index = (scratch / f"{module}.glob").read_text()
        found = re.findall(r"^(?:prf|def|ax|inst) \S+ (\S+) (\S+)$", index, re.MULTILINE)
        names[module] = [f"{module}.{inner}.{name}".replace(".<>", "") for inner, name in found]
    uses = "".join(f"let used := @{name} in\n" for module in PROOFS for name in names[module])
    (scratch / "Assumptions.v").write_text(
        f"From Boolmatch Require {' '.join(PROOFS)}.\n"
        f"Definition everything := {uses} tt.\nPrint Assumptions everything.\n")
    assumed = compile_module("Assumptions", scratch)
    if assumed.strip() != "Closed under the global context":
        sys.exit(f"The proofs assume something:\n{assumed}")
    for name in names["Theorems"]:
        print("proved:", name.removeprefix("Theorems."))


def records(program: Path, *arguments: object, stdin: str = "") -> list[Any]:
    result = subprocess.run([str(program), *map(str, arguments), "--json"], input=stdin,
                            capture_output=True, text=True)
    # `theorems --as-printed` exits with 1, since that claim fails.
    if result.returncode not in (0, 1) or not result.stdout:
        sys.exit(f"{program} {arguments[0]} failed:\n{result.stderr}")
    return [json.loads(line) for line in result.stdout.splitlines()]


def side_of(record: Any, side: str) -> object:
    """One side of a `signatures` record, laid out as in Values.v."""
    histogram = record["osv" + side]
    vector = [k for k, count in enumerate(histogram) for _ in range(count)][::-1]
    domains = [(d["k"], [d["points"], d["edges"], d["hamming_sum"]], d["average_hamming_distance"])
               for d in record["domains" + side]]
    return (record["sensitivity" + side], record["average_sensitivity" + side], vector, histogram,
            domains)


def signature_cases(program: Path, rng: random.Random) -> Iterator[Case]:
    samples = {n: rng.sample(range(2 ** 2 ** n), count) for n, count in SAMPLES.items()}
    for n, tables in {3: list(range(256)), **samples}.items():
        found = records(program, "signatures", "--inputs", n, ",".join(map(hex, tables)))
        for table, record in zip(tables, found, strict=True):
            sides = [side_of(record, side) for side in ("0", "1", "")]
            yield Case("signatures", f"signatures {n} {table:#x}",
                       (record["minterms"], record["local_sensitivity"], sides))


def wiring_case(record: Any) -> Case:
    n, wiring = record["inputs"], record["transform"]
    negs = [pin for pin, negated in zip(wiring["in"], wiring["in_neg"]) if negated]
    lists = f"{wiring['in']} {negs}".replace(",", ";")
    return Case("wirings", f"transformed {n} {lists} 0x{record['f']}",
                int(record["g"], 16) ^ (2 ** 2 ** n - 1) * wiring["out_neg"][0])


def pair_cases(program: Path, rng: random.Random) -> Iterator[Case]:
    n = PAIR_INPUTS
    for equivalence, max_iter in ("npn", 1), ("npn", DEFAULT_MAX_ITER), ("np", DEFAULT_MAX_ITER):
        possible = "[false; true]" if equivalence == "npn" else "[false]"
        pairs = "".join(f"{rng.getrandbits(2 ** n):#x} {rng.getrandbits(2 ** n):#x}\n"
                        for _ in range(PAIRS_DRAWN))
        seen: collections.Counter[str] = collections.Counter()
        for record in records(program, "match", "--pairs", "-", "--inputs", n, "--pipeline",
                              "paper", "--equivalence", equivalence, "--max-iter", max_iter,
                              stdin=pairs):
            seen[record["stage"]] += 1
            if seen[record["stage"]] > PAIRS_OF_A_STAGE:
                continue
            term = f"rejecting_phase {n} {max_iter} 0x{record['f']} 0x{record['g']} {possible}"
            yield Case("phases", term, PHASES.get(record["stage"], 0))
            if "transform" in record:
                yield wiring_case(record)
        if not seen.keys() > PHASES.keys():
            sys.exit(f"The pairs must end at every phase and beyond, but end at {sorted(seen)}")


def as_printed_cases(program: Path) -> Iterator[Case]:
    found = records(program, "theorems", "--as-printed", "--max-inputs", PRINTED_INPUTS,
                    "--census", PRINTED_INPUTS)
    claim, = (record for record in found if record.get("name") == "Algorithm 4 as printed")
    for n, rejected in enumerate(claim["failures_by_inputs"]):
        tables = "".join(f"{table:#x}\n" for table in range(2 ** 2 ** n))
        classes = collections.defaultdict(list)
        for record in records(program, "classify", "--inputs", n, "-", stdin=tables):
            if record["kind"] == "member":
                classes[record["class"]].append(int(record["g"], 16))
        lists = str(list(classes.values())).replace(",", ";")
        yield Case("Algorithm 4", f"rejected_as_printed {n} {DEFAULT_MAX_ITER} {lists}%N", rejected)


def parse(value: str) -> object:
    """Reads what Coq prints. A fraction becomes the nearest double, as in the program."""
    value = re.sub(r"\((?:Z0|Zpos (\d+)), Zpos (\d+)\)",
                   lambda match: repr(int(match[1] or 0) / int(match[2])), value)
    return ast.literal_eval(value.replace(";", ",").replace("%N", ""))


def check_values(scratch: Path, program: Path, seed: int) -> None:
    rng = random.Random(seed)
    cases = [*signature_cases(program, rng), *pair_cases(program, rng), *as_printed_cases(program)]
    # The first difference ends the run, so no kind of case should wait for the others.
    rng.shuffle(cases)
    compile_module("Definitions", scratch)
    compile_module("Values", scratch)
    (scratch / "Cases.v").write_text(
        "From Boolmatch Require Import Values.\n"
        "Set Printing Width 1000000.\nSet Printing Depth 1000000.\n"
        + "".join(f"Compute {case.term}.\n" for case in cases))
    with subprocess.Popen([*COQC, "Cases.v"], cwd=scratch, stdout=subprocess.PIPE,
                          text=True) as coq:
        lines = (line.strip() for line in coq.stdout or ())
        values = (parse(line.removeprefix("= ")) for line in lines if line.startswith("= "))
        for case in cases:
            value = next(values, "nothing")
            if value != case.expected:
                coq.kill()
                sys.exit(f"Coq and boolmatch differ on `{case.term}`:\n"
                         f"  Coq:       {value}\n  boolmatch: {case.expected}")
        coq.communicate()
    for kind, count in sorted(collections.Counter(case.kind for case in cases).items()):
        print(f"agrees with boolmatch: {kind}, {count} cases")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=HERE.parent.parent / "build/boolmatch",
                        help="the boolmatch to compare with; build/boolmatch by default")
    parser.add_argument("--only", choices=["proofs", "values"], help="run one half of the check")
    parser.add_argument("--seed", type=int, default=1, help="of the samples; 1 by default")
    options = parser.parse_args()
    if shutil.which(COQC[0]) is None:
        parser.error("coqc is not installed; Debian has it in the package coq")
    if options.only != "proofs" and not options.program.is_file():
        parser.error(f"{options.program} is missing: build it, or give --program or --only proofs")
    with tempfile.TemporaryDirectory() as scratch:
        for source in HERE.glob("*.v"):
            if source.stem not in [*PROOFS, "Values"]:
                sys.exit(f"{source} would not be checked: add it to PROOFS in {__file__}")
            shutil.copy(source, scratch)
        if options.only != "values":
            check_proofs(Path(scratch))
        if options.only != "proofs":
            check_values(Path(scratch), options.program.resolve(), options.seed)


if __name__ == "__main__":
    main()
