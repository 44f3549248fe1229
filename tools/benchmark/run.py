#!/usr/bin/python3
"""Measures boolmatch beside berkeley-abc, checks every result, and prints tables in Markdown."""
import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parents[2]
# These need --data.
PUBLIC_PARTS = ("circuits", "near", "dontcares", "mapping", "tapeout", "blocks", "faults", "large",
                "rtl", "traces", "flows", "epfl", "arithmetic", "alike", "threads")
# These have a section in docs/.
PUBLISHED_PARTS = ("abc", "calls", "pipeline", "hard", "cliffs", "paper", "cluster", *PUBLIC_PARTS,
                   "avx2")
PARTS = (*PUBLISHED_PARTS, "wide", "scaling", "verifier", "families", "python")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--tables", type=Path, metavar="DIR",
                        help="further workloads: NAME.hex and NAME.classes, plain or .xz")
    parser.add_argument("--data", type=Path, metavar="DIR",
                        help="the public circuits, PLAs, libraries and tables of the tests")
    parser.add_argument("--rtl", type=Path, metavar="DIR",
                        help="the sources of the taped-out netlists, listed in NAME/sources.f")
    parser.add_argument("--peer-limit", type=float, default=20, metavar="SECONDS",
                        help="for ABC's bm and &cec on one pair; in the parts epfl, arithmetic "
                        "and alike also for us")
    parser.add_argument("--only", action="append", default=[], metavar="TEXT",
                        help="measure just the rows on tables whose name holds this")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=3, help="runs behind each median")
    parser.add_argument("--write-docs", action="store_true",
                        help="put the tables and the plots into docs/")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    for directory in (arguments.tables, arguments.data, arguments.rtl):
        if directory and not directory.is_dir():
            parser.error(f"{directory} is no directory")
    if arguments.data:
        arguments.tables = arguments.tables or arguments.data / "tables"
    elif wanting := set(arguments.parts) & set(PUBLIC_PARTS):
        parser.error(f"{', '.join(wanting)} needs --data")
    if "rtl" in arguments.parts and not arguments.rtl:
        parser.error("rtl needs --rtl")
    arguments.parts = arguments.parts or [
        part for part in PARTS
        if (arguments.data or part not in PUBLIC_PARTS) and (arguments.rtl or part != "rtl")]
    return arguments


def prepare(build: Path) -> None:
    subprocess.run([ROOT / "tools/setup.sh", "benchmark"], check=True)
    subprocess.run([ROOT / "tools/run.sh", "--version"], check=True, stdout=sys.stderr)
    subprocess.run(["meson", "compile", "-C", build, "boolmatch-experiments", "boolmatch-serving",
                    "boolmatch-calls"], check=True, stdout=sys.stderr)


def replace_file(path: Path, text: str) -> None:
    partial = path.with_suffix(".partial")
    partial.write_text(text)
    partial.replace(path)


def write_section(part: str, text: str) -> None:
    page = ROOT / "docs" / ("paper-experiments.md" if part == "paper" else "benchmarks.md")
    section = re.compile(f"(?<=<!-- {part} -->\n).*?(?=<!-- end -->)", re.DOTALL)
    updated, found = section.subn(lambda _: f"\n{text}\n", page.read_text(), count=1)
    if found != 1:
        raise SystemExit(f"{page} has no section marked '{part}'")
    replace_file(page, updated)


def main() -> None:
    arguments = parse_arguments()
    build = ROOT / "build"
    prepare(build)

    # These need NumPy, which may only just have been installed.
    import numpy as np

    import against_abc
    import arithmetic
    import calls
    import circuits_alike
    import circuits_summary
    import cliffs
    import hard
    import plot
    import scaling
    import serving
    import tapeout
    import threads
    import verifier
    from bench import Bench, load_workloads
    from checks import Checks
    from circuits import Suite
    from circuits_runs import Runner
    from measure import processor, run
    from sequential import Sequential

    pictures = ROOT / "docs" if arguments.write_docs else build

    def with_abc(bench: Bench) -> str:
        rows = against_abc.compare_all(bench, arguments.data)
        replace_file(pictures / "benchmark.svg", plot.svg(
            "Time to classify one table", "microseconds",
            ["boolmatch (exact)", "ABC -A 5 (inexact)", "ABC -A 11 (exact)"],
            {row.name: [row.ours, row.inexact, row.exact] for row in rows}))
        return f"{against_abc.table(rows)}\nMeasured on: {processor()}.\n"

    def suite(bench: Bench) -> Suite:
        return Suite(Runner(build, bench.scratch, 60, 60, arguments.peer_limit), arguments.data, [],
                     60)

    def level_runner(bench: Bench) -> Runner:
        return Runner(build, bench.scratch, *[arguments.peer_limit] * 3)

    def epfl(bench: Bench) -> str:
        table, picture = circuits_summary.epfl(level_runner(bench), arguments.data)
        replace_file(pictures / "circuits.svg", picture)
        return table

    def sequential(bench: Bench) -> Sequential:
        return Sequential(build, arguments.data, bench.scratch)

    def checks(bench: Bench) -> Checks:
        return Checks(build, arguments.data, bench.scratch, arguments.seed)

    def paper(bench: Bench) -> str:
        return run([build / "boolmatch-experiments", "paper", arguments.seed,
                    *(real.path for real in bench.given.values() if real.tables >= 1000)]).output

    def with_python(script: str, *words: object) -> str:
        run([ROOT / "tools/setup.sh", "test"])
        run(["meson", "setup", "--reconfigure", build, ROOT, "-Dpython=true"])
        run(["ninja", "-C", build])
        path = Path(__file__).with_name(script)
        return run([sys.executable, path, "--build", build, *words]).output

    def python_calls(bench: Bench) -> str:
        return with_python("python_overhead.py", *(real.path for real in bench.given.values()
                                                   if real.inputs in (6, 8, 12)
                                                   and real.tables >= 1000))

    measurements: dict[str, Callable[[Bench], str]] = {
        "abc": with_abc, "avx2": lambda bench: against_abc.avx2_table(bench, arguments.data),
        "calls": calls.calls_table,
        "pipeline": calls.pipeline_table, "hard": hard.narrow_table, "wide": hard.wide_table,
        "cliffs": cliffs.table, "scaling": scaling.table, "verifier": verifier.claims_table,
        "families": verifier.families_table, "paper": paper, "python": python_calls,
        "cluster": lambda _: with_python("cluster.py"), "epfl": epfl,
        "circuits": lambda bench: circuits_summary.whole_matches(suite(bench)),
        "arithmetic": lambda bench: arithmetic.table(level_runner(bench), arguments.data,
                                                     arguments.seed),
        "alike": lambda bench: circuits_alike.table(level_runner(bench), arguments.seed),
        "threads": lambda bench: threads.table(build, arguments.data, bench.scratch,
                                               arguments.seed),
        "near": lambda bench: circuits_summary.near_matches(suite(bench)),
        "tapeout": lambda bench: tapeout.table(build, arguments.data, bench.scratch,
                                               arguments.seed),
        "blocks": lambda bench: checks(bench).blocks(),
        "faults": lambda bench: checks(bench).faults(),
        "large": lambda bench: checks(bench).scale(),
        "rtl": lambda bench: sequential(bench).rtl(arguments.rtl),
        "traces": lambda bench: sequential(bench).traces(),
        "flows": lambda bench: sequential(bench).flows(),
        "dontcares": lambda bench: serving.dont_cares(bench, arguments.data),
        "mapping": lambda bench: serving.mapping(bench, arguments.data)}
    with tempfile.TemporaryDirectory() as scratch:
        given = load_workloads(arguments.tables, Path(scratch)) if arguments.tables else {}
        designs = list(arguments.data.glob("pla/cps.pla")) if arguments.data else []
        for part in arguments.parts:
            rng = np.random.default_rng([arguments.seed, PARTS.index(part)])
            text = measurements[part](Bench(build, Path(scratch), rng, arguments.rounds, given,
                                            designs, arguments.only))
            print(f"## {part}\n\n{text}", flush=True)
            if arguments.write_docs and part in PUBLISHED_PARTS:
                write_section(part, text)


if __name__ == "__main__":
    main()
