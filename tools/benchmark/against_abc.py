"""classify beside ABC's inexact and exact classifiers, on the same files."""
import math
from dataclasses import dataclass
from typing import Callable

from bench import Bench, Workload
from measure import abc_testnpn, expect, figure, in_turns, markdown, run
from tables import write_random

# ABC reports hundredths of a second.
RESOLVED_SECONDS = 0.3
RANDOM_TABLES = {8: 100_000, 10: 30_000, 12: 10_000, 14: 3_000, 16: 800}
# ABC's exact classifier stalls on structured functions wider than this.
WIDEST_FOR_EXACT = 12
# Shorter files time the start of the process.
FEWEST_TABLES = 500


@dataclass(frozen=True)
class Comparison:
    name: str
    tables: int
    classes: int
    inexact_classes: int
    # Microseconds a table.
    ours: float
    reading: float
    inexact: float
    exact: float | None


def resolved(timer: Callable[[], float]) -> float:
    """The mean of as many runs as it takes to resolve their time."""
    times = [timer()]
    while sum(times) < RESOLVED_SECONDS and len(times) < 100:
        times.append(timer())
    return sum(times) / len(times)


def compare(bench: Bench, workload: Workload, with_exact: bool) -> Comparison:
    classes = bench.count(workload.path)
    if workload.classes is not None:
        expect(classes, len(set(workload.classes)), f"the number of classes of {workload.name}")

    # The inexact classifier has no cache, so it can be given the file several times over. The exact
    # one has, and so do we: those are repeated as whole runs.
    inexact_classes, once = abc_testnpn(workload.path, 5)
    copies = math.ceil(RESOLVED_SECONDS / max(once, 0.01))
    repeated = bench.scratch / "repeated.hex"
    repeated.write_bytes(workload.path.read_bytes() * copies)

    def exact_once() -> float:
        exact_classes, seconds = abc_testnpn(workload.path, 11)
        expect(classes, exact_classes, f"the number of classes of {workload.name}")
        return seconds

    def exact() -> float:
        return resolved(exact_once)

    timers = [lambda: resolved(lambda: run(bench.classify(workload.path, "--count")).seconds),
              lambda: run(["wc", "-l", workload.path]).seconds,
              lambda: abc_testnpn(repeated, 5)[1] / copies]
    medians = in_turns(timers + [exact] * with_exact, bench.rounds)
    ours, reading, inexact, *rest = (1e6 * seconds / workload.tables for seconds in medians)
    return Comparison(workload.name, workload.tables, classes, inexact_classes, ours, reading,
                      inexact, rest[0] if rest else None)


def compare_all(bench: Bench) -> list[Comparison]:
    rows = [compare(bench, workload, workload.inputs <= WIDEST_FOR_EXACT)
            for workload in bench.given.values()
            if workload.inputs >= 6 and workload.tables >= FEWEST_TABLES]
    for inputs, count in RANDOM_TABLES.items():
        path = write_random(bench.scratch / "random.hex", inputs, count, bench.rng)
        rows.append(compare(bench, Workload(f"random{inputs}", path, count, inputs), True))
    return rows


def table(rows: list[Comparison]) -> str:
    def beside(peer: float | None, ours: float) -> list[str]:
        return [figure(peer), f"{figure(peer / ours)}×"] if peer else ["not run", ""]

    return markdown(
        ["Workload", "Tables", "Classes", "`-A 5` finds", "boolmatch µs", "`-A 5` µs", "Speed-up",
         "`-A 11` µs", "Speed-up", "`wc -l` µs"],
        [[row.name, f"{row.tables:,}", f"{row.classes:,}", f"{row.inexact_classes:,}",
          figure(row.ours), *beside(row.inexact, row.ours), *beside(row.exact, row.ours),
          figure(row.reading)] for row in rows])
