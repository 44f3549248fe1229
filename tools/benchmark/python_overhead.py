#!/usr/bin/python3
"""Times Python's array calls beside loops of C++ calls over the same words, on one core.

The build directory needs -Dpython=true. Pairs are each table and its canonical form.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="*", type=Path, help="further files of tables")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--tables", type=int, default=500_000,
                        help="random tables of each width, fewer above 8 inputs")
    parser.add_argument("--repeats", type=int, default=11, help="the best of this many runs counts")
    arguments = parser.parse_args()
    directory = arguments.build.resolve() / "lib/python"
    sys.path.insert(0, str(directory))
    import boolmatch

    workloads = []
    generator = np.random.default_rng(1)
    for inputs in (4, 6, 8, 12, 16):
        shape = (max(1, arguments.tables >> max(0, inputs - 8)), 1 << max(0, inputs - 6))
        words = generator.integers(0, 2 ** min(64, 2 ** inputs), shape, np.uint64)
        workloads.append(("random", inputs, words))
    for path in arguments.lists:
        workloads += [(path.stem, inputs, found.tables)
                      for inputs, found in boolmatch.read_tables(path).items()]

    print("| Tables | Inputs | Rows | Call | C++, µs a row | Python, µs a row | Ratio |")
    print("|---|---|---|---|---|---|---|")
    worst = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        files = [f"{scratch}/f.tt", f"{scratch}/g.tt"]
        for name, inputs, f in workloads:
            g = boolmatch.canonical_forms(f, inputs).forms
            f.tofile(files[0])
            g.tofile(files[1])
            for call in ("classify", "match_pairs"):
                cpp = python = float("inf")
                for _ in range(arguments.repeats):
                    seconds, expected = subprocess.check_output(
                        [str(directory / "bulk-calls"), call, str(inputs), *files]).split()
                    cpp = min(cpp, float(seconds))
                    start = time.perf_counter()
                    count = (len(boolmatch.classify(f, inputs).forms) if call == "classify"
                             else int(boolmatch.match_pairs(f, g, inputs).equivalent.sum()))
                    python = min(python, time.perf_counter() - start)
                    if count != int(expected):
                        sys.exit(f"{call} on {name}: Python counts {count}, C++ {int(expected)}")
                worst = max(worst, python / cpp)
                print(f"| {name} | {inputs} | {len(f):,} | `{call}` | {cpp / len(f) * 1e6:.3f} "
                      f"| {python / len(f) * 1e6:.3f} | {python / cpp:.2f} |", flush=True)
    print(f"\nThe worst ratio is {worst:.2f}.")


if __name__ == "__main__":
    main()
