#!/usr/bin/python3
"""Classifies the same files on a local Dask cluster and with `boolmatch classify --count`.

It also prints the costs that docs/clusters.md builds its estimate on. The build directory needs
-Dpython=true. Tables have 8 inputs: random ones, drawn with repeats from a pool.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

WORDS = 4
PIECE_BYTES = 16 << 20


def write_tables(directory: Path, tables: int, pool: int, files: int) -> list[Path]:
    """Works in small batches, which keeps this out of the client's peak memory."""
    generator = np.random.default_rng(1)
    salts = generator.integers(0, 2 ** 64, WORDS, np.uint64)
    paths = [directory / f"tables-{number}.hex" for number in range(files)]
    for number, path in enumerate(paths):
        rows = (tables + number) // files
        with path.open("w") as file:
            for begin in range(0, rows, 10_000):
                picks = generator.integers(0, pool, (min(10_000, rows - begin), 1), np.uint64)
                words = picks + salts
                for _ in range(3):
                    words = (words ^ (words >> np.uint64(29))) * np.uint64(0x9e3779b97f4a7c15)
                file.write(words.tobytes().hex("\n", 8 * WORDS) + "\n")
    return paths


def peak_mib() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def print_costs(path: Path) -> None:
    """Runs the three steps on one file in this process."""
    from boolmatch import _core
    file = (bytes(path), None, None, False, "reject")
    start = time.perf_counter()
    _core.pieces(file, 1)
    scanning = time.perf_counter() - start
    table = _core.ClassTable()
    tables, forms, mapping, merging = 0, 0, 0.0, 0.0
    for piece in _core.pieces(file, PIECE_BYTES):
        start = time.perf_counter()
        packed, classes, _ = _core.classify_piece(file, piece, "npn", False, None)
        middle = time.perf_counter()
        forms += len(table.merge(np.frombuffer(packed, np.uint64))) // 4
        merging += time.perf_counter() - middle
        mapping += middle - start
        tables += len(classes) // 4
    print(f"s = {scanning / tables * 1e6:.3f} µs, t = {mapping / tables * 1e6:.3f} µs, "
          f"m = {merging / forms * 1e6:.3f} µs, D / N = {forms / tables:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--tables", type=int, default=10_000_000)
    parser.add_argument("--pool", type=int, default=1_000_000, help="the most distinct tables")
    parser.add_argument("--files", type=int, default=4)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    sys.path.insert(0, str(arguments.build.resolve() / "lib/python"))
    from boolmatch import distributed

    with tempfile.TemporaryDirectory() as scratch:
        paths = write_tables(Path(scratch), arguments.tables, arguments.pool, arguments.files)
        start = time.perf_counter()
        classes = int(subprocess.check_output([arguments.build / "boolmatch", "classify", "--count",
                                               f"--threads={arguments.workers}", *paths]))
        program = time.perf_counter() - start

        start = time.perf_counter()
        distributed.classify([], workers=arguments.workers)
        idle, idle_mib = time.perf_counter() - start, peak_mib()
        start = time.perf_counter()
        found = distributed.classify(paths, workers=arguments.workers)
        cluster = time.perf_counter() - start
        if (len(found.forms), found.counts.sum()) != (classes, arguments.tables):
            sys.exit(f"the cluster found {len(found.forms)} classes, the program {classes}")

        print(f"{arguments.tables:,} tables of 8 inputs in {arguments.files} files, "
              f"{classes:,} classes, {arguments.workers} workers or threads")
        print(f"boolmatch classify --count: {program:.2f} s")
        print(f"distributed.classify: {cluster:.2f} s; without files it takes {idle:.2f} s")
        print(f"The client's peak memory: {peak_mib():.0f} MiB; without files {idle_mib:.0f} MiB")
        print_costs(paths[-1])


if __name__ == "__main__":
    main()
