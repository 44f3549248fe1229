"""Single library calls, and the default pipeline beside `fast`."""
from functools import partial
from pathlib import Path

from bench import Bench
from measure import figure, in_turns, markdown, run
from tables import read_lines, write_lines, write_random

CALLS = (("canonical_form", 4), ("smallest_form", 4), ("lookup", 4), ("tied_lookup", 4),
         ("find", 4), ("smallest_form", 6), ("canonical_form", 6), ("fast", 6))
NAMES = {"lookup": "`CellIndex::lookup`", "tied_lookup": "the same with ties",
         "find": "`CellIndex::find`", "fast": "`match`, `fast`, equivalent"}
PIPELINE_WIDTHS = (6, 8, 11, 12, 14, 16)
MOST_TABLES = 4000


def nanoseconds(bench: Bench, call: str, tables: Path) -> float:
    return float(run([bench.build / "tools/benchmark/boolmatch-calls", call, tables]).output)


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
    rows = []
    for call, inputs in CALLS:
        for name, path in samples(bench, inputs):
            if name.startswith("hard") or not bench.wants(f"{call} {name}"):
                continue
            ours, = in_turns([partial(nanoseconds, bench, call, path)], bench.rounds)
            rows.append([NAMES.get(call, f"`{call}`"), name, figure(ours)])
    return markdown(["Call", "Tables", "ns"], rows)


def pipeline_table(bench: Bench) -> str:
    rows = []
    for inputs in PIPELINE_WIDTHS:
        for name, path in samples(bench, inputs):
            if not bench.wants(name):
                continue
            fast, full = in_turns([partial(nanoseconds, bench, call, path)
                                   for call in ("fast", "full")], bench.rounds)
            rows.append([name, figure(fast / 1e3), figure(full / 1e3), figure(full / fast)])
    return markdown(["Equivalent pairs", "`fast` µs", "`full` µs", "Ratio"], rows)
