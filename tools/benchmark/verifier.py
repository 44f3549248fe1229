"""boolmatch-verify on the matcher's records."""
import itertools
import json
import statistics
from collections import defaultdict

from bench import Bench, Workload
from families import hard_functions
from measure import figure, markdown, run
from tables import Table, from_hex, random_table, read_lines, to_hex, transformed, write_lines

PAIRS = 20
UNDECIDED = 3
Pair = tuple[Table, Table]


def times_to_confirm(bench: Bench, pairs: list[Pair], verdict: str) -> list[float | None]:
    """Milliseconds for each pair with this verdict, a process each; None if undecided."""
    path = write_lines(bench.scratch / "pairs.hex", (f"{to_hex(f)} {to_hex(g)}" for f, g in pairs))
    records = run([bench.build / "boolmatch", "match", "--json", "--pairs", path]).output
    times: list[float | None] = []
    for record in records.splitlines():
        if json.loads(record)["verdict"] == verdict:
            path = write_lines(bench.scratch / "record.json", [record])
            done = run([bench.build / "boolmatch-verify", "--threads", 1, "--time-limit", 30, path],
                       allowed=(0, UNDECIDED))
            times.append(1e3 * done.seconds if done.output.startswith("1 confirmed") else None)
    return times


def row(name: str, times: list[float | None]) -> list[object]:
    decided = [time for time in times if time is not None]
    return [name, len(times), figure(statistics.median(decided)) if decided else "",
            figure(max(decided)) if decided else "", len(times) - len(decided)]


def two_bits_apart(bench: Bench, table: Table) -> Pair:
    """The count of ones stays the same."""
    other = table.copy()
    other[[bench.rng.choice((table == value).nonzero()[0]) for value in (0, 1)]] ^= 1
    return table, transformed(other, bench.rng)


def with_equal_counts(workload: Workload) -> list[Pair]:
    by_count = defaultdict(list)
    for line in read_lines(workload.path)[:2000]:
        by_count[int(line, 16).bit_count()].append(line)
    pairs = ((from_hex(same[0]), from_hex(same[1])) for same in by_count.values() if len(same) > 1)
    return list(itertools.islice(pairs, 5 * PAIRS))


def claims_table(bench: Bench) -> str:
    tables = [random_table(16, bench.rng) for _ in range(PAIRS)]
    sets = [("equivalent", "random, 16 inputs", [(f, transformed(f, bench.rng)) for f in tables]),
            ("different", "random, 16 inputs", [(f, bench.rng.permutation(f)) for f in tables]),
            ("different", "two bits apart, 16 inputs", [two_bits_apart(bench, f) for f in tables])]
    large = [workload for workload in bench.given.values() if workload.tables >= 1000]
    sets += [("different", f"{workload.name}, equal counts", with_equal_counts(workload))
             for workload in large if workload.inputs in (8, 12, 16)]
    rows = [row(f"{verdict}: {name}", times_to_confirm(bench, pairs, verdict))
            for verdict, name, pairs in sets]
    for workload in large:
        if workload.inputs in (6, 8):
            records = run(bench.classify(workload.path, "--json")).output.splitlines()
            done = run([bench.build / "boolmatch-verify", "--threads", 1,
                        write_lines(bench.scratch / "members.json", records)])
            rows.append(row(f"the whole classification of {workload.name}", [1e3 * done.seconds]))
    return markdown(["Claim", "Cases", "Median ms", "Slowest ms", "Undecided"], rows)


def families_table(bench: Bench) -> str:
    """Each family against a copy, a near miss, another draw, and the families with its count."""
    first, second = (dict(hard_functions(16, bench.rng)) for _ in range(2))

    def lighter_side(table: Table) -> int:
        return min(int(table.sum()), len(table) - int(table.sum()))

    def slowest(times: list[float | None]) -> str:
        return "undecided" if None in times else figure(max(filter(None, times))) if times else ""

    rows = []
    for name, f in first.items():
        if lighter_side(f) == 0:
            continue
        rivals = [g for g in second.values() if lighter_side(g) == lighter_side(f)]
        pairs = [(f, transformed(g, bench.rng)) for g in [f, *rivals]] + [two_bits_apart(bench, f)]
        rows.append([name, *(slowest(times_to_confirm(bench, pairs, verdict))
                             for verdict in ("equivalent", "different"))])
    return markdown(["Family, 16 inputs", "Equivalent, slowest ms", "Different, slowest ms"], rows)
