"""The command line and the loop over seeds, for fuzzers that run the real programs on files."""
import abc
import argparse
import collections
import os
import pathlib
import random
import shlex
import shutil
import subprocess
import sys
import tempfile
from typing import NamedTuple

SECONDS_A_PROGRAM = 120


class Programs(NamedTuple):
    matcher: str
    verifier: str


class Failure(Exception):
    """Its arguments are the check that failed, and how."""


class SeededTrial(abc.ABC):
    """Its text is printed when it fails."""

    def __init__(self, seed: int, programs: Programs, directory: pathlib.Path) -> None:
        self.rng = random.Random(seed)
        self.programs = programs
        self.directory = directory

    @abc.abstractmethod
    def run(self) -> str:
        """Returns the outcome under which it is counted, or raises `Failure`."""

    def save(self, name: str, text: str) -> None:
        (self.directory / name).write_text(text, encoding="utf-8")

    def call(self, *command: str) -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(command, cwd=self.directory, capture_output=True, text=True,
                                  errors="replace", timeout=SECONDS_A_PROGRAM, check=False)
        except subprocess.TimeoutExpired as error:
            raise Failure("answer", str(error)) from None


def parse_arguments(description: str, count: int) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--matcher", default="./boolmatch", metavar="PROGRAM")
    parser.add_argument("--verifier", default="./boolmatch-verify", metavar="PROGRAM")
    parser.add_argument("--seed", type=int, default=1, help="of the first trial")
    parser.add_argument("--count", type=int, default=count, help="the number of trials")
    parser.add_argument("--keep-going", action="store_true", help="report every trial that fails")
    parser.add_argument("--keep", type=pathlib.Path, metavar="DIR",
                        help="copy the files of each trial that fails to DIR/SEED")
    return parser.parse_args()


def main(description: str, kind: type[SeededTrial], trials: int) -> int:
    arguments = parse_arguments(description, trials)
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
            trial = kind(seed, programs, pathlib.Path(directory))
            try:
                outcomes[trial.run()] += 1
            except Failure as failure:
                check, how = failure.args
                failed = True
                outcomes[f"failed in {check}"] += 1
                replay = [sys.executable, "-B", os.path.abspath(sys.argv[0]),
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
