#!/usr/bin/python3
"""Measures the speed on tables, each figure beside its peer, and prints tables in Markdown.

The peer is ABC's inexact `testnpn -A 5`, a build of release 1.0, or the `fast` pipeline.
"""
import argparse
import tempfile
from pathlib import Path
from typing import Callable

import numpy as np

import against_abc
import calls
import cliffs
from bench import Bench, load_workloads

PARTS: dict[str, Callable[[Bench], str]] = {
    "inexact": against_abc.inexact_table,
    "calls": calls.calls_table,
    "pipeline": calls.pipeline_table,
    "cliffs": cliffs.table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--only", action="append", default=[], metavar="TEXT",
                        help="measure just the rows whose name holds this")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--release", type=Path, metavar="DIR", help="a build directory of 1.0")
    parser.add_argument("--tables", type=Path, metavar="DIR",
                        help="further workloads: NAME.hex and NAME.classes, plain or .xz")
    parser.add_argument("--design", type=Path, action="append", default=[], metavar="FILE",
                        help="a further row of cliffs: the file is matched with itself")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=3, help="runs behind each median")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        given = load_workloads(arguments.tables, Path(scratch)) if arguments.tables else {}
        for part in arguments.parts or PARTS:
            bench = Bench(arguments.build, Path(scratch), np.random.default_rng(arguments.seed),
                          arguments.rounds, given, arguments.release, arguments.design,
                          arguments.only)
            print(f"## {part}\n\n{PARTS[part](bench)}", flush=True)


if __name__ == "__main__":
    main()
