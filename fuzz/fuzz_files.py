#!/usr/bin/python3
"""Fuzz boolmatch from the files inward.

Each trial writes two named netlists, runs `boolmatch match` on them with locks, compares the answer
with brute force, verifies the record, and simulates the wrapper in Icarus Verilog. Exits with 1 on
a fault, and with 2 if a program is missing.
"""
import argparse
import collections
import os
import pathlib
import shlex
import shutil
import sys
import tempfile

from files.trial import Failure, Programs, Trial


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matcher", default="./boolmatch", metavar="PROGRAM")
    parser.add_argument("--verifier", default="./boolmatch-verify", metavar="PROGRAM")
    parser.add_argument("--seed", type=int, default=1, help="of the first trial")
    parser.add_argument("--count", type=int, default=600, help="the number of trials")
    parser.add_argument("--keep-going", action="store_true", help="report every trial that fails")
    parser.add_argument("--keep", type=pathlib.Path, metavar="DIR",
                        help="copy the files of each trial that fails to DIR/SEED")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    paths = []
    for program in (arguments.matcher, arguments.verifier, "iverilog", "vvp"):
        path = shutil.which(program)
        if path is None:
            print(f"{program}: no such program", file=sys.stderr)
            return 2
        paths.append(os.path.abspath(path))
    programs = Programs(*paths[:2])
    outcomes: collections.Counter[str] = collections.Counter()
    failed = False
    for seed in range(arguments.seed, arguments.seed + arguments.count):
        with tempfile.TemporaryDirectory(prefix="boolmatch-fuzz-") as directory:
            trial = Trial(seed, programs, pathlib.Path(directory))
            try:
                outcomes[trial.run()] += 1
            except Failure as failure:
                check, how = failure.args
                failed = True
                outcomes[f"failed in {check}"] += 1
                replay = [sys.executable, "-B", os.path.abspath(__file__),
                          "--matcher", programs.matcher, "--verifier", programs.verifier,
                          "--seed", str(seed), "--count", "1"]
                print(f"{check}: {how.strip()}\n{trial}replay: {shlex.join(replay)}", flush=True)
                if arguments.keep:
                    shutil.copytree(directory, arguments.keep / str(seed), dirs_exist_ok=True)
        if failed and not arguments.keep_going:
            return 1
    print(f"{arguments.count} trials:",
          ", ".join(f"{count} {outcome}" for outcome, count in sorted(outcomes.items())))
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
