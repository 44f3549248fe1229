#!/usr/bin/python3
"""Classifies the same files on a local Dask cluster and with `boolmatch classify --count`.

It does so twice, with ten times the classes, each in a client process of its own. The build
directory needs -Dpython=true. Tables have 8 inputs, and are random.
"""

import argparse
import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from measure import expect, figure, markdown, run

WORDS = 4
FILES = 4
BATCH = 10_000


def write_tables(directory: Path, tables: int) -> list[Path]:
    generator = np.random.default_rng(1)
    paths = [directory / f"tables-{number}.hex" for number in range(FILES)]
    for path in paths:
        with path.open("w") as file:
            for _ in range(tables // FILES // BATCH):
                words = generator.integers(0, 2 ** 64, (BATCH, WORDS), np.uint64)
                file.write(words.tobytes().hex("\n", 8 * WORDS) + "\n")
    return paths


def on_cluster(build: Path, paths: list[Path], workers: int) -> tuple[int, float, float]:
    """The classes, the seconds, and this process's peak memory in MiB."""
    sys.path.insert(0, str(build.resolve() / "lib/python"))
    from boolmatch import distributed
    start = time.perf_counter()
    found = distributed.classify(paths, workers=workers, per_table=False, piece_bytes=4 << 20)
    return (len(found.forms), time.perf_counter() - start,
            resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--tables", type=int, default=400_000, help="in the smaller run")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    rows = []
    for tables in (arguments.tables, 10 * arguments.tables):
        with (tempfile.TemporaryDirectory() as scratch,
              ProcessPoolExecutor(1, get_context("spawn")) as client):
            paths = write_tables(Path(scratch), tables)
            program = run([arguments.build / "boolmatch", "classify", "--count",
                           f"--threads={arguments.workers}", *paths])
            classes, seconds, mebibytes = client.submit(on_cluster, arguments.build, paths,
                                                        arguments.workers).result()
        expect(classes, int(program.output), "the number of classes")
        rows.append([f"{classes:,}", figure(program.seconds), figure(seconds), figure(mebibytes)])
    print(markdown(["Classes", "`classify --count` s", "Dask s", "The client's peak MiB"], rows),
          end="")


if __name__ == "__main__":
    main()
