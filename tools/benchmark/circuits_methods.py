#!/usr/bin/python3
"""Shows what each method of the circuit matcher wins, and prints Markdown.

Every pair runs under each seed. Then each method is switched off on the runs where it found
something or took a fair share of the work. Times and limits are CPU seconds.
"""
import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from fnmatch import fnmatch
from pathlib import Path
from typing import Any, Iterable

from circuits_pairs import PARTS, Pair, Pairs
from circuits_runs import Outcome
from measure import figure, markdown, processor

ROOT = Path(__file__).resolve().parents[2]
#: Lines of `--stats` that cannot be switched off, or that seek no answer.
NO_METHODS = {"pins", "survey", "symmetries", "namesakes", "proof"}
#: A method that found nothing is still switched off where it took this share of the work.
FAIR_SHARE = 0.01
#: Without a method, a run may take so many times as long, and so many seconds more.
SLOWER, LONGER = 2, 2


@dataclass(frozen=True)
class Run:
    key: str
    #: None for a release that has no seeds.
    seed: int | None
    without: str
    partial: bool
    verdict: str
    matched: int
    outputs: int
    cpu: float
    stats: list[dict[str, Any]]

    @property
    def solved(self) -> bool:
        return self.verdict == "equivalent" or (self.verdict == "different" and not self.partial)

    @property
    def score(self) -> float:
        return 1 if self.solved else self.matched / self.outputs

    def winners(self) -> set[str]:
        return {row["stage"] for row in self.stats if row["decided"] or row.get("gains")}

    def users(self) -> set[str]:
        work = sum(row.get("work", 0) for row in self.stats)
        return self.winners() | {row["stage"] for row in self.stats
                                 if row.get("work", 0) > FAIR_SHARE * work}


def run_for(command: list[str], limit: float) -> tuple[str, str, float]:
    """Both outputs and the CPU seconds. At the limit, the program gets Ctrl-C."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        child = subprocess.Popen(command, stdout=out, stderr=errors,
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        ticks, interrupted = limit * os.sysconf("SC_CLK_TCK"), False
        while (ended := os.wait4(child.pid, os.WNOHANG))[0] == 0:
            fields = Path(f"/proc/{child.pid}/stat").read_text().split()
            if not interrupted and int(fields[13]) + int(fields[14]) > ticks:
                os.kill(child.pid, signal.SIGINT)
                interrupted = True
            time.sleep(0.01)
        child.returncode = os.waitstatus_to_exitcode(ended[1])
        out.seek(0)
        errors.seek(0)
        if child.returncode not in (0, 1, 3):
            raise SystemExit(f"{command} exited with {child.returncode}: {errors.read()}")
        return out.read(), errors.read(), ended[2].ru_utime + ended[2].ru_stime


class Runs:
    """Makes each run once, and keeps it in a file so that a long measurement can be resumed."""

    def __init__(self, arguments: argparse.Namespace, pairs: dict[str, Pair]) -> None:
        self.arguments, self.pairs = arguments, pairs
        lines = arguments.runs.read_text().splitlines() if arguments.runs.exists() else []
        runs = [Run(**json.loads(line)) for line in lines]
        self.known = {(run.key, run.seed, run.without): run for run in runs}

    def get(self, key: str, seed: int | None, without: str = "") -> Run:
        if (key, seed, without) not in self.known:
            run = self.known[key, seed, without] = self.make(key, seed, without)
            print(key, seed, without, run.verdict, run.matched, figure(run.cpu), file=sys.stderr)
            with self.arguments.runs.open("a") as file:
                print(json.dumps(asdict(run)), file=file)
        return self.known[key, seed, without]

    def make(self, key: str, seed: int | None, without: str) -> Run:
        pair = self.pairs[key]
        build = self.arguments.release if seed is None else self.arguments.build
        # Any time limit keeps a partial match going. The faulty circuits' are to end by themselves.
        options = [] if key.startswith("partial/") else ["--time-limit", "3600"]
        options += [] if seed is None else ["--stats", "--seed", str(seed)]
        options += ["--without", without] if without else []
        command = [build / "boolmatch", "match", pair.f, pair.g, "--json", "--engine", "circuits"]
        limit = SLOWER * self.get(key, seed).cpu + LONGER if without else self.arguments.limit
        text, errors, cpu = run_for(list(map(str, [*command, *pair.options, *options])), limit)
        outcome = Outcome(text, json.loads(text), cpu, 0)
        pair.check(outcome.verdict)
        return Run(key, seed, without, "--partial" in pair.options, outcome.verdict,
                   outcome.matched, outcome.outputs, cpu,
                   [json.loads(line) for line in errors.splitlines() if line.startswith("{")])


def seconds(runs: Iterable[Run]) -> str:
    return figure(sum(run.cpu for run in runs))


def by_seed(runs: Runs, seeds: list[int | None]) -> str:
    """Each entry is the score, where a solved pair counts 1, and the seconds of all pairs."""
    rows = []
    for part in [*dict.fromkeys(key.split("/")[0] for key in runs.pairs), ""]:
        keys = [key for key in runs.pairs if key.startswith(part)]
        columns = [[runs.get(key, seed) for key in keys] for seed in seeds]
        rows.append([f"`{part}`" if part else "All", len(keys),
                     *(f"{sum(run.score for run in column):.2f} in {seconds(column)} s"
                       for column in columns)])
    return markdown(["Part", "Pairs", *("Release" if seed is None else f"Seed {seed}"
                                        for seed in seeds)], rows)


def by_method(runs: Runs, seeds: range, methods: list[str]) -> str:
    usual = [run for seed in seeds for key in runs.pairs
             if (run := runs.get(key, seed)).score > 0 and run.cpu < runs.arguments.quick]
    rows = []
    for method in methods or sorted({name for run in usual for name in run.users()} - NO_METHODS):
        used = [run for run in usual if method in run.users()]
        off = [runs.get(run.key, run.seed, method) for run in used]
        lost = sorted({run.key for run, other in zip(used, off) if other.score < run.score})
        rows.append([f"`{method}`", len(used), sum(method in run.winners() for run in used),
                     seconds(used), seconds(off), len(lost), "; ".join(lost[:3])])
    return markdown(["Method", "Runs", "With a gain", "Seconds", "Without it", "Pairs lost",
                     "Such as"], rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--data", type=Path, required=True, metavar="DIR")
    parser.add_argument("--runs", type=Path, required=True, metavar="FILE",
                        help="keeps the runs; those that it holds are not made again")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="DIR")
    parser.add_argument("--release", type=Path, metavar="DIR", help="a build to compare with")
    parser.add_argument("--seeds", type=int, default=3, metavar="N")
    parser.add_argument("--seeds-without", type=int, default=3, metavar="N",
                        help="switch methods off under so many of the seeds")
    parser.add_argument("--quick", type=float, default=10, metavar="SECONDS",
                        help="switch methods off only on the runs that took less")
    parser.add_argument("--limit", type=float, default=20, metavar="SECONDS")
    parser.add_argument("--method", action="append", default=[], help="switch off only these")
    parser.add_argument("--skip", action="append", default=[], metavar="PATTERN",
                        help="leave out these pairs, such as best/log2 or 'iccad2016/case0[5-9]'")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as scratch:
        source = Pairs(arguments.data, Path(scratch), [])
        pairs = {f"{part}/{pair.name}": pair
                 for part in arguments.parts or PARTS for pair in PARTS[part](source)}
        runs = Runs(arguments, {key: pair for key, pair in pairs.items()
                                if not any(fnmatch(key, skip) for skip in arguments.skip)})
        seeds = range(arguments.seeds)
        print(by_seed(runs, [*([None] if arguments.release else []), *seeds]), flush=True)
        print(by_method(runs, seeds[:arguments.seeds_without], arguments.method))
    print(f"Measured on: {processor()}.")


if __name__ == "__main__":
    main()
