#!/usr/bin/python3
"""Measures the circuit matcher on one thread, beside ABC's `bm` and `cec`, and prints Markdown.

The verifier checks each verdict. `bm` gets the scrambled pair, though it cannot negate a pin, and
`cec` gets F already wired as boolmatch found.
"""
import argparse
import fnmatch
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

import circuits_blocks as blocks
from circuits_runs import Outcome, Runner, write_aiger
from measure import figure, markdown, processor, run

ROOT = Path(__file__).resolve().parents[2]
OSU035 = Path("/usr/share/qflow/tech/osu035/osu035_stdcells.lib")
Rows = Iterator[list[object]]
BESIDE_ABC = ["Pair", "Gates", "Verdict", "Seconds", "MiB", "Verifier", "`bm`", "`cec`"]
WITH_OUTPUTS = ["Pair", "Gates", "Verdict", "Outputs", "Seconds", "MiB", "Verifier"]


@dataclass(frozen=True)
class Suite:
    runner: Runner
    data: Path
    only: list[str]
    contest_limit: float

    def wanted(self, name: str) -> bool:
        return not self.only or any(fnmatch.fnmatch(name, pattern) for pattern in self.only)

    def files(self, pattern: str) -> list[Path]:
        return [path for path in sorted(self.data.glob(pattern))
                if self.wanted(path.name.split(".")[0].removesuffix("_1"))]

    def libraries(self) -> dict[str, Path]:
        found = {"sky130": next(self.data.glob("liberty/sky130*"), None), "osu035": OSU035}
        return {name: path for name, path in found.items() if path and path.exists()}

    def beside_abc(self, name: str, f: Path, g: Path, *options: object) -> list[object]:
        outcome = self.runner.match(f, g, *options)
        if outcome.verdict == "different":
            raise SystemExit(f"wrong result: {name} is called different")
        return [name, f"{outcome.gates:,}", outcome.verdict, figure(outcome.seconds),
                figure(outcome.mebibytes), self.runner.verify(outcome), *self.runner.peers(outcome)]

    def with_outputs(self, name: str, outcome: Outcome) -> list[object]:
        return [name, f"{outcome.gates:,}", outcome.verdict,
                f"{outcome.matched} of {outcome.outputs}", figure(outcome.seconds),
                figure(outcome.mebibytes), self.runner.verify(outcome)]

    def scrambled(self, folder: str) -> Rows:
        for g in self.files(f"wide/{folder}/*.aig"):
            yield self.beside_abc(g.stem, self.data / "circuits" / g.name, g)

    def iscas(self) -> Rows:
        for f in self.files("iscas/85/*.bench"):
            yield self.beside_abc(f.stem, f, f.with_suffix(".v"))
        for g in self.files("iscas/85/c1355.v"):
            yield self.beside_abc("c499, c1355", g.with_name("c499.bench"), g)
        for g in self.files("iccad2023/case0[1-5]_1.v.gz"):
            yield self.beside_abc(g.name[:6], g.with_name(g.name.replace("_1", "_2")), g)

    def latches(self) -> Rows:
        for g in self.files("wide/latches/*.aig"):
            yield self.beside_abc(g.stem, self.data / f"iscas/89/{g.stem}.bench", g)

    def rtl(self) -> Rows:
        scratch = self.runner.scratch
        for block in filter(self.wanted, blocks.BLOCKS):
            for name, library in self.libraries().items():
                yield self.beside_abc(f"{block}, {name}", blocks.reference(block, 0, scratch),
                                      blocks.netlist(block, library, scratch, 1),
                                      "--library", library)

    def modes(self) -> Rows:
        scratch = self.runner.scratch
        name, library = next(iter(self.libraries().items()))
        for block in filter(self.wanted, blocks.BLOCKS):
            g = blocks.netlist(block, library, scratch, 2)
            for pins in range(1, 5):
                outcome = self.runner.match(blocks.reference(block, pins, scratch), g, "--tie",
                                            "--library", library)
                yield self.with_outputs(f"{block} + {pins}, {name}", outcome)

    def faulty(self, partial: bool) -> Rows:
        for g in self.files("wide/faulty/*.aig"):
            f = self.data / "circuits" / g.name
            # Without a limit, a partial match ends by itself.
            outcome = (self.runner.match(f, g, "--partial", limit=0) if partial
                       else self.runner.match(f, g, limit=min(30, self.runner.limit)))
            if outcome.verdict == "equivalent":
                raise SystemExit(f"wrong result: faulty {g.stem} is called equivalent")
            yield self.with_outputs(g.stem, outcome)

    def contest(self, year: int) -> Rows:
        score = 0.0
        for g in self.files(f"iccad{year}/*_1.v.gz"):
            outcome = self.runner.match(g.with_name(g.name.replace("_1", "_2")), g, "--tie",
                                        "--partial", limit=self.contest_limit)
            score += outcome.matched / outcome.outputs
            yield self.with_outputs(g.name[:6], outcome)
        yield ["Score", "", "", figure(score), "", "", ""]

    def scale(self) -> Rows:
        """Rows of multipliers against their resynthesis, with the same pins in the same order."""
        scratch = self.runner.scratch
        for count in (100, 200, 400, 800):
            if not self.wanted(str(count)):
                continue
            f, g = scratch / "row.aig", scratch / "row_resynthesised.aig"
            write_aiger(f, *blocks.multipliers(count, 12))
            run(["berkeley-abc", "-q", f"read {f}; balance; rewrite -z; write_aiger {g}"])
            yield self.beside_abc(f"{count} multipliers", f, g)


PARTS: dict[str, tuple[list[str], Callable[[Suite], Rows]]] = {
    "resyn": (BESIDE_ABC, lambda suite: suite.scrambled("resyn")),
    "best": (BESIDE_ABC, lambda suite: suite.scrambled("best")),
    "iscas": (BESIDE_ABC, Suite.iscas),
    "latches": (BESIDE_ABC, Suite.latches),
    "rtl": (BESIDE_ABC, Suite.rtl),
    "faulty": (WITH_OUTPUTS, lambda suite: suite.faulty(False)),
    "scale": (BESIDE_ABC, Suite.scale),
    "partial": (WITH_OUTPUTS, lambda suite: suite.faulty(True)),
    "iccad2023": (WITH_OUTPUTS, lambda suite: suite.contest(2023)),
    "iccad2016": (WITH_OUTPUTS, lambda suite: suite.contest(2016)),
    "modes": (WITH_OUTPUTS, Suite.modes),
}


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
                                  ("peer-limit", 20, "bm and cec; 0 skips them")):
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
            header, measure = PARTS[part]
            rows = []
            for row in measure(suite):
                print(*row, file=sys.stderr)
                rows.append(row)
            print(f"## {part}\n\n{markdown(header, rows)}", flush=True)
    print(f"Measured on: {processor()}.")


if __name__ == "__main__":
    main()
