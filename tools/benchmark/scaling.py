"""Threads, pairs, and ten times the tables."""
import functools

from bench import Bench, Workload
from measure import Command, expect, figure, in_turns, markdown, peak_mebibytes, run
from tables import from_hex, read_lines, to_hex, transformed, write_lines, write_random

TABLES = 100_000


def seconds_of(bench: Bench, *commands: Command) -> list[float]:
    def timer(command: Command) -> float:
        return run(command, keep_output=False).seconds

    timers = [functools.partial(timer, command) for command in commands]
    return in_turns(timers, 2 * bench.rounds + 1)


def copies_of(bench: Bench, workload: Workload) -> list[str]:
    """Transformed copies of the workload's tables: more tables, but no more classes."""
    tables = [from_hex(line) for line in read_lines(workload.path)]
    return [to_hex(transformed(tables[k % len(tables)], bench.rng)) for k in range(TABLES)]


def row(name: str, first: float, second: float, unit: str = "ms") -> list[object]:
    scale = 1e3 if unit == "ms" else 1
    return [name, f"{figure(scale * first)} {unit}", f"{figure(scale * second)} {unit}",
            figure(first / second)]


def rows_for(bench: Bench, workload: Workload) -> list[list[object]]:
    name = workload.name
    copies = copies_of(bench, workload)
    small = write_lines(bench.scratch / "small.hex", copies)
    large = write_lines(bench.scratch / "large.hex", copies * 10)
    expect(bench.count(large), bench.count(workload.path), f"the classes of copies of {name}")
    rows = []
    for option in ("--count", "--json"):
        alone = bench.classify(large, option)
        side_by_side = ["sh", "-c", '"$@" & "$@"; wait', "sh", *alone]
        one, two, both = seconds_of(bench, alone, bench.classify(large, option, threads=2),
                                    side_by_side)
        rows.append(row(f"{name}, `{option}`: one thread, two threads", one, two))
        rows.append(row(f"{name}, `{option}`: two one-thread runs in turn, at once", 2 * one, both))
    counts = [bench.classify(path, "--count") for path in (large, small)]
    tenfold, once = seconds_of(bench, *counts)
    rows.append(row(f"{name}: ten times the tables, once", tenfold, once))
    rows.append(row(f"{name}: the same, peak memory", peak_mebibytes(counts[0]),
                    peak_mebibytes(counts[1]), "MiB"))

    pairs = list(zip(read_lines(workload.path), copies))
    as_pairs = write_lines(bench.scratch / "pairs.hex", (" ".join(pair) for pair in pairs))
    as_list = write_lines(bench.scratch / "list.hex", (t for pair in pairs for t in pair))
    match: Command = [bench.build / "boolmatch", "match", "--threads", 1, "--pairs", as_pairs]
    expect(run(match).output.count("equivalent"), len(pairs), "the number of equivalent pairs")
    matching, listing, counting = seconds_of(bench, match, bench.classify(as_list),
                                             bench.classify(as_list, "--count"))
    rows.append(row(f"{name}, equivalent pairs: `match --pairs`, `classify`", matching, listing))
    rows.append(row(f"{name}, the same: `match --pairs`, `classify --count`", matching, counting))
    return rows


def table(bench: Bench) -> str:
    workloads = [workload for workload in bench.given.values()
                 if workload.inputs in (8, 10) and 10_000 <= workload.tables <= TABLES]
    if not workloads:
        path = write_random(bench.scratch / "base.hex", 10, 50_000, bench.rng)
        workloads = [Workload("random10", path, 50_000, 10)]
    rows = [line for workload in workloads for line in rows_for(bench, workload)]
    return markdown(["What is compared", "First", "Second", "Ratio"], rows)
