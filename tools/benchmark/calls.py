"""Single library calls beside an earlier release, and the default pipeline beside `fast`."""
import json
import os
from functools import partial
from pathlib import Path

from bench import Bench
from measure import figure, in_turns, markdown, run
from tables import read_lines, write_lines, write_random

CALLS = (("canonical_form", 4), ("smallest_form", 4), ("lookup", 4), ("tied_lookup", 4),
         ("find", 4), ("smallest_form", 6), ("canonical_form", 6), ("fast", 6))
NAMES = {"lookup": "`CellIndex::lookup` (1.0: `find`)", "tied_lookup": "the same with ties",
         "find": "`CellIndex::find`", "fast": "`match`, `fast`, equivalent"}
PIPELINE_WIDTHS = (6, 8, 11, 12, 14, 16)
MOST_TABLES = 4000


def program(bench: Bench, build: Path) -> Path:
    """library_calls.cpp, built against the shared library of that build."""
    path = bench.scratch / ("calls" if build == bench.build else "calls-of-release")
    if not path.exists():
        info = json.loads((build / "meson-info/meson-info.json").read_text())
        library = build.resolve() / "lib"
        run([os.environ.get("CXX", "c++"), "-std=c++20", "-O2", "-o", path,
             Path(__file__).with_name("library_calls.cpp"),
             f"-I{info['directories']['source']}/lib/include", f"-L{library}",
             f"-Wl,-rpath,{library}", "-lboolmatch",
             *([] if build == bench.build else ["-DRELEASE_1_0"])])
    return path


def nanoseconds(path: Path, call: str, tables: Path) -> float:
    return float(run([path, call, tables]).output)


def samples(bench: Bench, inputs: int) -> list[tuple[str, Path]]:
    """Random tables, and evenly spaced ones from each given workload of that width."""
    count = max(100, MOST_TABLES >> max(0, inputs - 8))
    found = [(f"random{inputs}",
              write_random(bench.scratch / "sample.hex", inputs, count, bench.rng))]
    for workload in bench.given.values():
        if workload.inputs == inputs:
            lines = read_lines(workload.path)[::max(1, workload.tables // count)]
            found.append((workload.name,
                          write_lines(bench.scratch / f"sample-{workload.name}.hex", lines)))
    return found


def calls_table(bench: Bench) -> str:
    programs = [program(bench, build) for build in (bench.build, bench.release) if build]
    rows = []
    for call, inputs in CALLS:
        for name, path in samples(bench, inputs):
            if name.startswith("hard") or not bench.wants(f"{call} {name}"):
                continue
            ours, *earlier = in_turns([partial(nanoseconds, each, call, path)
                                       for each in programs], bench.rounds)
            beside = [figure(earlier[0]), f"{figure(earlier[0] / ours)}×"] if earlier else ["", ""]
            rows.append([NAMES.get(call, f"`{call}`"), name, figure(ours), *beside])
    return markdown(["Call", "Tables", "ns", "1.0 ns", "Speed-up"], rows)


def pipeline_table(bench: Bench) -> str:
    ours = program(bench, bench.build)
    rows = []
    for inputs in PIPELINE_WIDTHS:
        for name, path in samples(bench, inputs):
            if not bench.wants(name):
                continue
            fast, full = in_turns([partial(nanoseconds, ours, call, path)
                                   for call in ("fast", "full")], bench.rounds)
            rows.append([name, figure(fast / 1e3), figure(full / 1e3), figure(full / fast)])
    return markdown(["Equivalent pairs", "`fast` µs", "`full` µs", "Ratio"], rows)
