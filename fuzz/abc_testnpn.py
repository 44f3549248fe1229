#!/usr/bin/env python3
"""Offers ABC's `testnpn -A ALGORITHM` to boolmatch-fuzz as a canonizer:

    boolmatch-fuzz --canonizer 'abc_testnpn.py 5' --soundness-only

It reads lines `N F` and prints a form for each. One ABC serves them all, through a scratch file.
"""
import argparse
import pathlib
import re
import subprocess
import sys
import tempfile

# Some algorithms abort on narrower tables.
LEAST_INPUTS = 6


def padded(table: int, inputs: int) -> int:
    for added in range(inputs, LEAST_INPUTS):
        table |= table << 2**added
    return table


def unpadded(table: int, inputs: int) -> int:
    """Drops unused inputs, from the top, until `inputs` are left."""
    values = [table >> point & 1 for point in range(2**LEAST_INPUTS)]
    for i in reversed(range(LEAST_INPUTS)):
        low, high = ([v for x, v in enumerate(values) if x >> i & 1 == side] for side in (0, 1))
        if low == high and len(values) > 2**inputs:
            values = low
    return sum(value << point for point, value in enumerate(values))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("algorithm", type=int)
    parser.add_argument("--abc", default="berkeley-abc", help="the program to run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, subprocess.Popen(
            [arguments.abc, "-s"], cwd=scratch, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            encoding="ascii", errors="replace") as abc:
        assert abc.stdin and abc.stdout
        for line in sys.stdin:
            inputs, table = int(line.split()[0]), int(line.split()[1], 16)
            digits = 2**max(inputs, LEAST_INPUTS) // 4
            pathlib.Path(scratch, "f.txt").write_text(f"{padded(table, inputs):0{digits}x}\n")
            print(f"testnpn -A {arguments.algorithm} -v f.txt", file=abc.stdin, flush=True)
            forms = (re.match(r" *0 : 0x(\w+)", row) for row in abc.stdout)
            found = next(filter(None, forms), None)
            if not found:
                sys.exit("ABC ended without an answer")
            form = int(found[1], 16)
            print(f"{unpadded(form, inputs) if inputs < LEAST_INPUTS else form:x}", flush=True)


if __name__ == "__main__":
    main()
