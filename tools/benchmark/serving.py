"""Don't-cares, tied cells and `find`, on public data."""
import re
import statistics
from pathlib import Path

from bench import Bench
from measure import expect, figure, markdown, run

ADDERS = ("s = a^b^c; co = a&b | c&(a|b)", "s = a^b; co = a&b")
PAIRS = 200


def rows_of(bench: Bench, *words: object) -> str:
    return run([bench.build / "tools/benchmark/boolmatch-serving", *words]).output


def dont_cares(bench: Bench, data: Path) -> str:
    walk = markdown(["Cuts of 6 inputs", "Matching", "µs", "Times as fast as the walk",
                     "As a walk that stops at a match"], [])
    wider = markdown(["Inputs", "Open", "Filled with", "Median ms", "Slowest ms", "Undecided"], [])
    wider += "".join(rows_of(bench, "open", bench.given[f"cuts{inputs}"].path, PAIRS)
                     for inputs in (8, 10, 12))
    designs = [line.split() for line in
               rows_of(bench, "designs", *sorted(data.glob("pla/*.pla"))).splitlines()]
    slowest = max(designs, key=lambda row: float(row[2]))
    median = statistics.median(float(row[2]) for row in designs)
    return (f"{walk}{rows_of(bench, 'walk', bench.given['cuts6'].path)}\n{wider}\n"
            f"Of the {len(designs)} PLAs with don't-cares and up to 16 inputs, "
            f"{sum(row[1] == 'equivalent' for row in designs)} are matched to a transformed random "
            f"filling. The median takes {figure(1e3 * median)} ms, "
            f"and the slowest, `{slowest[0]}`, {figure(float(slowest[2]))} s.\n")


def mapping(bench: Bench, data: Path) -> str:
    cells = markdown(["Index", "Query inputs", "Building ms", "Lookup ns", "Queries served"], [])
    cells += "".join(rows_of(bench, "cells", next(data.glob("liberty/sky130*")),
                             bench.given[name].path) for name in ("cuts4", "cuts5"))
    rows = []
    for name in ("multiplier", "hyp"):
        path = data / f"circuits/{name}.aig"
        full, half = (run([bench.build / "boolmatch", "find", path, adder, "--count"])
                      for adder in ADDERS)
        peer = run(["berkeley-abc", "-q", f"&r {path}; &atree"])
        adders = re.findall(r"Adders = (\d+)\.\s", peer.output)
        expect(len(adders), 1, "the number of ABC's counts")
        rows.append([name, f"{int(full.output):,}", figure(full.seconds), f"{int(half.output):,}",
                     f"{int(adders[0]):,}", figure(peer.seconds)])
    return cells + "\n" + markdown(["Circuit", "Full adders", "Seconds", "Half adders",
                                    "`&atree`'s adders", "Its seconds"], rows)
