"""Hard and wide functions, one at a time."""
import statistics

from bench import Bench
from families import hard_functions
from measure import expect, figure, markdown, peak_mebibytes, run
from tables import Table, random_table, read_lines, to_hex, transformed, write_lines

NARROW = range(6, 17)
WIDE = (18, 20, 24)
HEADER = ("Set", "Functions", "Median ms", "Slowest ms", "The slowest")


def time_one(bench: Bench, line: str) -> float:
    """The whole process, in milliseconds."""
    path = write_lines(bench.scratch / "one.hex", [line])
    return 1e3 * run(bench.classify(path, "--count")).seconds


def time_copies(bench: Bench, name: str, table: Table, copies: int) -> float:
    """The slowest of some transformed copies, which must fall into one class."""
    lines = [to_hex(transformed(table, bench.rng)) for _ in range(copies)]
    path = write_lines(bench.scratch / "copies.hex", lines)
    expect(bench.count(path), 1, f"the number of classes of {name}")
    return max(time_one(bench, line) for line in lines)


def summary(times: list[tuple[float, str]]) -> list[object]:
    worst, name = max(times)
    return [len(times), figure(statistics.median(time for time, _ in times)), figure(worst), name]


def narrow_table(bench: Bench) -> str:
    rows = []
    for widths in (NARROW[:-3], NARROW[-3:-2], NARROW[-2:-1], NARROW[-1:]):
        times = [(time_copies(bench, name, table, 3), name)
                 for inputs in widths for name, table in hard_functions(inputs, bench.rng)]
        inputs = f"{widths[0]} to {widths[-1]}" if len(widths) > 1 else str(widths[0])
        rows.append([f"generated, {inputs} inputs", *summary(times)])
    for workload in bench.given.values():
        if workload.tables <= 100 and workload.inputs >= 14:
            times = [(time_one(bench, line), f"line {number}")
                     for number, line in enumerate(read_lines(workload.path), 1)]
            rows.append([workload.name, *summary(times)])
    return markdown(HEADER, rows)


def wide_table(bench: Bench) -> str:
    rows = []
    for inputs in WIDE:
        def memory() -> float:
            return peak_mebibytes(bench.classify(bench.scratch / "one.hex", "--count"))

        plain = time_one(bench, to_hex(random_table(inputs, bench.rng)))
        rows.append([f"random, {inputs} inputs", *summary([(plain, "")]), figure(memory())])
        times, peak = [], 0.0
        for name, table in hard_functions(inputs, bench.rng):
            times.append((time_copies(bench, name, table, 2), name))
            peak = max(peak, memory())
        rows.append([f"hard, {inputs} inputs", *summary(times), figure(peak)])
    return markdown([*HEADER, "Peak MiB"], rows)
