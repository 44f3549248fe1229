"""The circuit benchmark in a few lines. circuits.py prints every pair."""
import statistics
import sys
from pathlib import Path
from typing import Sequence

import plot
from circuits import Suite, header_of
from circuits_pairs import Pairs
from circuits_runs import Runner
from measure import figure, markdown

Row = dict[str, str]
SETS = {"iscas": "ISCAS-85, and ICCAD 2023 cases 1 to 5", "latches": "ISCAS-89, with flops",
        "rtl": "RTL blocks on sky130 and osu035", "faulty": "EPFL with one fault"}


def rows_of(suite: Suite, part: str) -> list[Row]:
    rows = []
    for row in suite.rows(part):
        print(part, *row, file=sys.stderr)
        rows.append(dict(zip(header_of(part), row)))
    return rows


def number(cell: str) -> float | None:
    """None for a cell such as "over 20"."""
    return float(cell.replace(",", "")) if cell[:1].isdigit() else None


def slowest(rows: Sequence[Row], column: str) -> str:
    timed = [(seconds, row["Pair"]) for row in rows if (seconds := number(row[column])) is not None]
    return f"{figure(max(timed)[0])} ({max(timed)[1]})" if timed else ""


def median(rows: Sequence[Row]) -> str:
    return figure(statistics.median(number(row["Seconds"]) or 0 for row in rows)) if rows else ""


def finished(rows: Sequence[Row], column: str) -> str:
    return str(sum(number(row[column]) is not None for row in rows)) if column in rows[0] else ""


def epfl(runner: Runner, data: Path) -> tuple[str, str]:
    """Each circuit against its resynthesis and its best mapping: the table, and the plot."""
    cells: dict[str, list[str]] = {}
    for folder in ("resyn", "best"):
        for pair in Pairs(data, runner.scratch, []).scrambled(folder):
            outcome = runner.match(pair.f, pair.g)
            pair.check(outcome.verdict)
            ours = figure(outcome.seconds) if outcome.verdict == "equivalent" else outcome.verdict
            cells.setdefault(pair.name, []).extend(
                [ours, runner.verify(outcome), runner.peers(outcome, with_bm=False)[1]])
            print(folder, pair.name, *cells[pair.name][-3:], file=sys.stderr)
    return markdown(["Circuit", "Resynthesis", "Verifier", "`&cec`", "Best mapping", "Verifier",
                     "`&cec`"], [[name, *row, "", "", ""][:7] for name, row in cells.items()]
                    ), plot.svg(
        "EPFL circuits against their scrambled resynthesis", "seconds",
        ["boolmatch: find and prove", "boolmatch-verify", "ABC &cec, told the pins"],
        {name: [number(cell) for cell in row[:3]] for name, row in cells.items()})


def whole_matches(suite: Suite) -> str:
    sets = {part: rows_of(suite, part) for part in SETS}
    lines = []
    for part, rows in sets.items():
        decided = [row for row in rows if row["Verdict"] in ("equivalent", "different")]
        lines.append([SETS[part], len(rows), len(decided),
                      sum(row["Verdict"] == "candidate" for row in rows), median(decided),
                      slowest(decided, "Seconds"), slowest(rows, "MiB").split()[0],
                      finished(rows, "Verifier"), slowest(rows, "Verifier").split(" ")[0],
                      finished(rows, "`bm`"), finished(rows, "`&cec`")])
    table = markdown(["Pairs", "All", "Decided", "Candidate", "Median s", "Slowest s", "Peak MiB",
                      "Verified", "Its slowest s", "`bm`", "`&cec`"], lines)
    columns = ["Gates", "Verdict", "Seconds", "MiB", "Verifier", "`&cec`"]
    scale = markdown(columns, [[row[name] for name in columns] for row in rows_of(suite, "scale")])
    return f"{table}\n{scale}"


def near_matches(suite: Suite) -> str:
    def cases(part: str) -> str:
        rows = rows_of(suite, part)
        told = [f"{row['Pair'].removeprefix('case')}: {row['Outputs'].replace(' of ', '/')}"
                f"{'*' * (row['Verdict'] == 'optimal')} in {row['Seconds']}"
                for row in rows if row["Pair"] != "Score"]
        score = [f". **Score {row['Outputs']} of {len(told)}**"
                 for row in rows if row["Pair"] == "Score"]
        return "; ".join(told) + "".join(score)

    modes = rows_of(suite, "modes")
    proved = [row for row in modes if row["Verdict"] == "equivalent"]
    return (f"- EPFL with one fault, `--partial`. {cases('partial')}.\n"
            f"- ICCAD 2023, `--tie --partial`. {cases('iccad2023')}.\n"
            f"- ICCAD 2016, the same. {cases('iccad2016')}.\n"
            f"- RTL blocks with one to four mode or scan pins, `--tie`. {len(proved)} of "
            f"{len(modes)} are proved: the median in {median(proved)} s, and the slowest in "
            f"{slowest(proved, 'Seconds')}.\n")
