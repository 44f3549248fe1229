"""classify beside ABC's inexact and exact classifiers, on the same files."""
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Iterator

from bench import Bench, Workload
from measure import Command, abc_testnpn, expect, figure, in_turns, markdown, run
from tables import write_lines, write_random

# ABC reports hundredths of a second.
RESOLVED_SECONDS = 0.3
RANDOM_TABLES = {8: 100_000, 10: 30_000, 12: 10_000, 14: 3_000, 16: 800}
# Lists of these widths and lengths are made with `boolmatch cuts` where none is given.
CUT_TABLES = {7: 100_000, 9: 70_000, 11: 30_000}
# A larger circuit takes minutes to cut.
MOST_CIRCUIT_BYTES = 256 << 10
# What the library asks of a CPU for each target of its kernels, the quickest first.
VECTOR_TARGETS = {
    "AVX-512": "avx512vl avx512dq avx512bw avx512vbmi avx512_vbmi2 avx512_bitalg avx512_vpopcntdq "
               "avx512_vnni gfni",
    "AVX2": "avx2 bmi1 bmi2 fma", "SSE4": "sse4_2 popcnt", "baseline": ""}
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


def checked_count(bench: Bench, workload: Workload) -> int:
    classes = bench.count(workload.path)
    if workload.classes is not None:
        expect(classes, len(set(workload.classes)), f"the number of classes of {workload.name}")
    return classes


def inexact_timer(bench: Bench, workload: Workload) -> tuple[int, Callable[[], float]]:
    """The classes that `-A 5` finds, and a timer for it.

    It has no cache, so it can be given the file several times over. The exact classifier has one,
    and so do we: those are repeated as whole runs.
    """
    classes, once = abc_testnpn(workload.path, 5)
    copies = math.ceil(RESOLVED_SECONDS / max(once, 0.01))
    repeated = bench.scratch / "repeated.hex"
    repeated.write_bytes(workload.path.read_bytes() * copies)
    return classes, lambda: abc_testnpn(repeated, 5)[1] / copies


def process_timer(command: Command) -> Callable[[], float]:
    return lambda: resolved(lambda: run(command).seconds)


def compare(bench: Bench, workload: Workload, with_exact: bool) -> Comparison:
    classes = checked_count(bench, workload)
    inexact_classes, time_inexact = inexact_timer(bench, workload)

    def exact_once() -> float:
        exact_classes, seconds = abc_testnpn(workload.path, 11)
        expect(classes, exact_classes, f"the number of classes of {workload.name}")
        return seconds

    def exact() -> float:
        return resolved(exact_once)

    timers = [process_timer(bench.classify(workload.path, "--count")),
              lambda: run(["wc", "-l", workload.path]).seconds, time_inexact]
    medians = in_turns(timers + [exact] * with_exact, bench.rounds)
    ours, reading, inexact, *rest = (1e6 * seconds / workload.tables for seconds in medians)
    return Comparison(workload.name, workload.tables, classes, inexact_classes, ours, reading,
                      inexact, rest[0] if rest else None)


def cuts_of(bench: Bench, circuits: list[Path], inputs: int) -> Workload:
    """A random choice of the distinct functions of cuts that depend on all their inputs."""
    functions: set[str] = set()
    for circuit in circuits:
        found = run([bench.build / "boolmatch", "cuts", circuit, "-k", inputs,
                     "--min-inputs", inputs, "--threads", 1, "--tables", "-"])
        functions.update(found.output.split())
    lines = sorted(function.removeprefix("0x") for function in functions)
    chosen = bench.rng.permutation(len(lines))[:CUT_TABLES[inputs]]
    path = write_lines(bench.scratch / f"cuts{inputs}.hex", (lines[k] for k in chosen))
    return Workload(path.stem, path, len(chosen), inputs)


def workloads(bench: Bench, data: Path | None = None) -> Iterator[Workload]:
    circuits = [path for path in (data.glob("circuits/*.aig") if data else ())
                if path.stat().st_size <= MOST_CIRCUIT_BYTES]
    made = [cuts_of(bench, circuits, inputs) for inputs in CUT_TABLES
            if circuits and f"cuts{inputs}" not in bench.given and bench.wants(f"cuts{inputs}")]
    for workload in sorted([*bench.given.values(), *made],
                           key=lambda one: (one.name.rstrip("0123456789"), one.inputs)):
        if workload.inputs >= 6 and workload.tables >= FEWEST_TABLES and bench.wants(workload.name):
            yield workload
    for inputs, count in RANDOM_TABLES.items():
        if bench.wants(f"random{inputs}"):
            path = write_random(bench.scratch / "random.hex", inputs, count, bench.rng)
            yield Workload(f"random{inputs}", path, count, inputs)


def compare_all(bench: Bench, data: Path | None = None) -> list[Comparison]:
    return [compare(bench, workload,
                    workload.inputs <= WIDEST_FOR_EXACT or workload.name not in bench.given)
            for workload in workloads(bench, data)]


def vector_target(with_avx512: bool = True) -> str:
    flags = set(Path("/proc/cpuinfo").read_text().split())
    if not with_avx512:
        flags.discard("avx512vl")
    return next(name for name, needed in VECTOR_TARGETS.items() if flags >= set(needed.split()))


def avx2_table(bench: Bench, data: Path | None) -> str:
    """Counting beside `-A 5` alone, by a second build that has no kernels for AVX-512."""
    build = bench.build.with_name("build-avx2")
    if not (build / "build.ninja").exists():
        run(["meson", "setup", build, build.parent, "-Davx512=false"])
    run(["ninja", "-C", build, "boolmatch"])
    bench = replace(bench, build=build)
    rows = []
    for workload in workloads(bench, data):
        checked_count(bench, workload)
        inexact, count = in_turns([inexact_timer(bench, workload)[1],
                                   process_timer(bench.classify(workload.path, "--count"))],
                                  bench.rounds)
        rows.append([workload.name, figure(1e6 * count / workload.tables),
                     figure(1e6 * inexact / workload.tables), f"{figure(inexact / count)}×"])
    return (markdown(["Workload", "boolmatch µs", "`-A 5` µs", "Speed-up"], rows)
            + f"\nVector target: {vector_target(with_avx512=False)}.\n")


def table(rows: list[Comparison]) -> str:
    def beside(peer: float | None, ours: float) -> list[str]:
        return [figure(peer), f"{figure(peer / ours)}×"] if peer else ["not run", ""]

    return markdown(
        ["Workload", "Tables", "Classes", "`-A 5` finds", "boolmatch µs", "`-A 5` µs", "Speed-up",
         "`-A 11` µs", "Speed-up", "`wc -l` µs"],
        [[row.name, f"{row.tables:,}", f"{row.classes:,}", f"{row.inexact_classes:,}",
          figure(row.ours), *beside(row.inexact, row.ours), *beside(row.exact, row.ours),
          figure(row.reading)] for row in rows]) + f"\nVector target: {vector_target()}."
