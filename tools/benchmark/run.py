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
PARTS = ("abc", "hard", "wide", "scaling", "calls", "verifier", "families", "paper", "python",
         "cluster")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--tables", type=Path, metavar="DIR",
                        help="further workloads: NAME.hex and NAME.classes, plain or .xz")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=3, help="runs behind each median")
    parser.add_argument("--write-docs", action="store_true",
                        help="put the tables and the plot into docs/")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    if arguments.tables and not arguments.tables.is_dir():
        parser.error(f"{arguments.tables} is no directory")
    return arguments


def prepare(build: Path) -> None:
    subprocess.run([ROOT / "tools/setup.sh", "benchmark"], check=True)
    subprocess.run([ROOT / "tools/run.sh", "--version"], check=True, stdout=sys.stderr)
    subprocess.run(["ninja", "-C", build, "boolmatch-experiments"], check=True, stdout=sys.stderr)


def replace_file(path: Path, text: str) -> None:
    partial = path.with_suffix(".partial")
    partial.write_text(text)
    partial.replace(path)


def write_section(part: str, text: str) -> None:
    page = ROOT / "docs/benchmarks.md"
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
    import hard
    import plot
    import scaling
    import verifier
    from bench import Bench, load_workloads
    from measure import processor, run

    def with_abc(bench: Bench) -> str:
        rows = against_abc.compare_all(bench)
        replace_file((ROOT / "docs" if arguments.write_docs else build) / "benchmark.svg",
                     plot.svg(rows))
        return f"{against_abc.table(rows)}\nMeasured on: {processor()}.\n"

    def in_process(experiment: str) -> Callable[[Bench], str]:
        return lambda bench: run([
            build / "boolmatch-experiments", experiment, arguments.seed,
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

    def cluster(_: Bench) -> str:
        return "".join(f"- {line}\n" for line in with_python("cluster.py").splitlines())

    measurements = dict(zip(PARTS, (with_abc, hard.narrow_table, hard.wide_table, scaling.table,
                                    in_process("calls"), verifier.claims_table,
                                    verifier.families_table, in_process("paper"), python_calls,
                                    cluster)))
    with tempfile.TemporaryDirectory() as scratch:
        given = load_workloads(arguments.tables, Path(scratch)) if arguments.tables else {}
        for part in arguments.parts or PARTS:
            rng = np.random.default_rng([arguments.seed, PARTS.index(part)])
            text = measurements[part](Bench(build, Path(scratch), rng, arguments.rounds, given))
            print(f"## {part}\n\n{text}", flush=True)
            if arguments.write_docs:
                write_section(part, text)


if __name__ == "__main__":
    main()
