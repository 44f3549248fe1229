"""The pairs of the circuit benchmark, in parts."""
import fnmatch
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

import circuits_blocks as blocks
from circuits_runs import write_aiger
from measure import run

OSU035 = Path("/usr/share/qflow/tech/osu035/osu035_stdcells.lib")


@dataclass(frozen=True)
class Pair:
    name: str
    f: Path
    g: Path
    options: tuple[str, ...] = ()
    wrong_verdict: str | None = "different"

    def check(self, verdict: str) -> None:
        if verdict == self.wrong_verdict:
            raise SystemExit(f"wrong result: {self.name} is called {verdict}")


@dataclass(frozen=True)
class Pairs:
    data: Path
    scratch: Path
    only: list[str]

    def wanted(self, name: str) -> bool:
        return not self.only or any(fnmatch.fnmatch(name, pattern) for pattern in self.only)

    def files(self, pattern: str) -> list[Path]:
        return [path for path in sorted(self.data.glob(pattern))
                if self.wanted(path.name.split(".")[0].removesuffix("_1"))]

    def libraries(self) -> dict[str, Path]:
        found = {"sky130": next(self.data.glob("liberty/sky130*"), None), "osu035": OSU035}
        return {name: path for name, path in found.items() if path and path.exists()}

    def scrambled(self, folder: str) -> Iterator[Pair]:
        for g in self.files(f"wide/{folder}/*.aig"):
            yield Pair(g.stem, self.data / "circuits" / g.name, g)

    def iscas(self) -> Iterator[Pair]:
        for f in self.files("iscas/85/*.bench"):
            yield Pair(f.stem, f, f.with_suffix(".v"))
        for g in self.files("iscas/85/c1355.v"):
            yield Pair("c499, c1355", g.with_name("c499.bench"), g)
        for g in self.files("iccad2023/case0[1-5]_1.v.gz"):
            yield Pair(g.name[:6], g.with_name(g.name.replace("_1", "_2")), g)

    def latches(self) -> Iterator[Pair]:
        for g in self.files("wide/latches/*.aig"):
            yield Pair(g.stem, self.data / f"iscas/89/{g.stem}.bench", g)

    def rtl(self) -> Iterator[Pair]:
        for block in filter(self.wanted, blocks.BLOCKS):
            for name, library in self.libraries().items():
                yield Pair(f"{block}, {name}", blocks.reference(block, 0, self.scratch),
                           blocks.netlist(block, library, self.scratch, 1),
                           ("--library", str(library)))

    def modes(self) -> Iterator[Pair]:
        name, library = next(iter(self.libraries().items()))
        for block in filter(self.wanted, blocks.BLOCKS):
            g = blocks.netlist(block, library, self.scratch, 2)
            for pins in range(1, 5):
                yield Pair(f"{block} + {pins}, {name}", blocks.reference(block, pins, self.scratch),
                           g, ("--tie", "--library", str(library)))

    def faulty(self, *options: str) -> Iterator[Pair]:
        for g in self.files("wide/faulty/*.aig"):
            yield Pair(g.stem, self.data / "circuits" / g.name, g, options, "equivalent")

    def contest(self, year: int) -> Iterator[Pair]:
        for g in self.files(f"iccad{year}/*_1.v.gz"):
            yield Pair(g.name[:6], g.with_name(g.name.replace("_1", "_2")), g,
                       ("--tie", "--partial"), None)

    def scale(self) -> Iterator[Pair]:
        """Rows of multipliers against their resynthesis, with the same pins in the same order."""
        for count in (100, 200, 400, 800):
            if not self.wanted(str(count)):
                continue
            f, g = self.scratch / f"row{count}.aig", self.scratch / f"resynthesised{count}.aig"
            write_aiger(f, *blocks.multipliers(count, 12))
            run(["berkeley-abc", "-q", f"read {f}; balance; rewrite -z; write_aiger {g}"])
            yield Pair(f"{count} multipliers", f, g)


PARTS: dict[str, Callable[[Pairs], Iterator[Pair]]] = {
    "resyn": lambda pairs: pairs.scrambled("resyn"),
    "best": lambda pairs: pairs.scrambled("best"),
    "iscas": Pairs.iscas,
    "latches": Pairs.latches,
    "rtl": Pairs.rtl,
    "faulty": Pairs.faulty,
    "scale": Pairs.scale,
    "partial": lambda pairs: pairs.faulty("--partial"),
    "iccad2023": lambda pairs: pairs.contest(2023),
    "iccad2016": lambda pairs: pairs.contest(2016),
    "modes": Pairs.modes,
}
NEAR_PARTS = ("partial", "iccad2023", "iccad2016", "modes")
