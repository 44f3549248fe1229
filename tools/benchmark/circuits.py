#!/usr/bin/python3
"""Measures the circuit matcher on one thread, beside ABC's `bm` and `&cec`, and prints Markdown.

The verifier checks each verdict. `bm` gets the scrambled pair, though it cannot negate a pin, and
`&cec` gets F already wired as boolmatch found.
"""
import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from circuits_pairs import NEAR_PARTS, PARTS, Pair, Pairs
from circuits_runs import Outcome, Runner
from measure import figure, markdown, processor

ROOT = Path(__file__).resolve().parents[2]
Rows = Iterator[list[str]]
BESIDE_ABC = ["Pair", "Gates", "Verdict", "Seconds", "MiB", "Verifier", "`bm`", "`&cec`"]
WITH_OUTPUTS = ["Pair", "Gates", "Verdict", "Outputs", "Seconds", "MiB", "Verifier"]


@dataclass(frozen=True)
class Suite:
    runner: Runner
    data: Path
    only: list[str]
    contest_limit: float

    def match(self, part: str, pair: Pair) -> Outcome:
        # Without a limit, a partial match ends by itself.
        limits = {"faulty": min(30, self.runner.limit), "partial": 0,
                  "iccad2016": self.contest_limit, "iccad2023": self.contest_limit}
        outcome = self.runner.match(pair.f, pair.g, *pair.options, limit=limits.get(part))
        pair.check(outcome.verdict)
        return outcome

    def rows(self, part: str) -> Rows:
        score = 0.0
        for pair in PARTS[part](Pairs(self.data, self.runner.scratch, self.only)):
            outcome = self.match(part, pair)
            score += outcome.matched / outcome.outputs
            head = [pair.name, f"{outcome.gates:,}", outcome.verdict]
            cost = [figure(outcome.seconds), figure(outcome.mebibytes), self.runner.verify(outcome)]
            yield ([*head, *cost, *self.runner.peers(outcome)] if header_of(part) == BESIDE_ABC
                   else [*head, f"{outcome.matched} of {outcome.outputs}", *cost])
        if part.startswith("iccad"):
            yield ["Score", "", "", figure(score), "", "", ""]


def header_of(part: str) -> list[str]:
    return WITH_OUTPUTS if part in ("faulty", *NEAR_PARTS) else BESIDE_ABC


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--data", type=Path, required=True, metavar="DIR",
                        help="holds circuits/, wide/, iscas/, iccad2016/, iccad2023/ and liberty/")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="DIR")
    parser.add_argument("--only", action="append", default=[], metavar="PATTERN",
                        help="only these pairs, such as hyp or 'case0*'; may be repeated")
    for option, default, what in (("limit", 60, "a match"), ("contest-limit", 60, "a contest case"),
                                  ("verifier-limit", 60, "the verifier; 0 skips it"),
                                  ("peer-limit", 20, "bm and &cec; 0 skips them")):
        parser.add_argument(f"--{option}", type=float, default=default, metavar="SECONDS",
                            help=f"for {what} (default {default})")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    if not arguments.data.is_dir():
        parser.error(f"{arguments.data} is no directory")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(arguments.build, Path(scratch), arguments.limit, arguments.verifier_limit,
                        arguments.peer_limit)
        suite = Suite(runner, arguments.data, arguments.only, arguments.contest_limit)
        for part in arguments.parts or PARTS:
            rows = []
            for row in suite.rows(part):
                print(*row, file=sys.stderr)
                rows.append(row)
            print(f"## {part}\n\n{markdown(header_of(part), rows)}", flush=True)
    print(f"Measured on: {processor()}.")


if __name__ == "__main__":
    main()
