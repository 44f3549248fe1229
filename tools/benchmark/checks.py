"""Measures `check` on real blocks, on planted faults and on a large design."""
import collections
import csv
import lzma
import random
import re
import statistics
import sys
from pathlib import Path
from typing import Iterator

from measure import expect, figure, markdown, peak_mebibytes, within
from tapeout import PROVED, answer, stripped

LIMIT = 20
#: Failing points come first, and the rest of the time goes to a trace.
POINTS_LIMIT = 2
NAMED_PLACES = 5
FAULTS_IN_A_BLOCK = 10
#: Cells with the same pins and another function.
OTHER_CELL = {"nand2": "nor2", "nor2": "nand2", "a21oi": "o21ai", "o21ai": "a21oi",
              "nand3": "nor3", "nor3": "nand3"}


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def with_cell(text: str, instance: str, cell: str) -> str:
    """Sky130 calls an inverting output Y, and any other X."""
    found = re.search(rf"(\S+)(\s+{re.escape(instance)}\s*\([^;]*;)", text)
    if found is None:
        raise SystemExit(f"there is no instance {instance}")
    inverts = re.search(r"__(n|xnor|inv|clkinv|\w+i_)", cell)
    pins = re.sub(r"\.[XY]\(", ".Y(" if inverts else ".X(", found[2])
    return text[:found.start()] + cell + pins + text[found.end():]


class Checks:
    def __init__(self, build: Path, data: Path, scratch: Path, seed: int) -> None:
        self.build, self.silicon, self.scratch, self.seed = build, data / "silicon", scratch, seed
        self.library = ["--library", next(data.glob("liberty/sky130*"))]

    def blocks(self) -> str:
        rows = []
        for golden, revised, *options in (("ibex", "ibex_gated"), (
                "scan_before", "scan_inserted", "--hold", "scan_enable_0=0")):
            files = [self.silicon / f"blocks/{name}.v.xz" for name in (golden, revised)]
            result, seconds, _ = answer(self.build, self.scratch, LIMIT, "check", *files,
                                        *self.library, *options)
            rows.append([f"`{golden}` against `{revised}`", result, figure(seconds)])
        return markdown(["Pair", "Outcome", "Seconds"], rows)

    def planted(self) -> Iterator[tuple[str, Path, str, str]]:
        """The set, the netlist, an instance and its new cell."""
        for row in rows_of(self.silicon / "faults.tsv"):
            yield ("`faults.tsv`", self.silicon / f"tapeout/{row['design']}.v.xz", row["instance"],
                   row["new_cell"])
        for name in ("ibex", "aes"):
            path = self.silicon / f"blocks/{name}.v.xz"
            gates = re.findall(rf"(\w+__)({'|'.join(OTHER_CELL)})_\d+ (\w+) ",
                               lzma.open(path, "rt").read())
            for prefix, kind, instance in random.Random(self.seed).sample(gates, FAULTS_IN_A_BLOCK):
                yield f"`{name}`", path, instance, f"{prefix}{OTHER_CELL[kind]}_1"

    def faults(self) -> str:
        results = collections.defaultdict(list)
        revised = self.scratch / "faulty.v"
        for name, path, instance, cell in self.planted():
            text = with_cell(lzma.open(path, "rt").read(), instance, cell)
            nameless = stripped(text, self.seed, keep=instance)
            for label, content in ((name, text), (f"{name}, nameless", nameless)):
                revised.write_text(content)
                result, seconds, record = answer(self.build, self.scratch, POINTS_LIMIT, "check",
                                                 path, revised, *self.library)
                places = dict.fromkeys(suspect["instance"] for point in record["failing"]
                                       for suspect in point.get("suspects", []))
                named = instance in list(places)[:NAMED_PLACES]
                print(label, path.name, instance, result, named, figure(seconds), file=sys.stderr)
                results[label].append((result == PROVED, bool(record["failing"]), named, seconds))
        rows = []
        for label, runs in results.items():
            harmless, failing, named_count, _ = (sum(column) for column in zip(*runs))
            times = [one[-1] for one in runs]
            rows.append([label, len(runs), harmless, failing, named_count,
                         figure(statistics.median(times)), figure(max(times))])
        return markdown(["Faults in", "All", "Proved harmless", "Points fail", "Instance named",
                         "Median s", "Slowest s"], rows)

    def scale(self) -> str:
        rows = []
        for registers in (25_000, 50_000, 100_000):
            files = ["check", *write_large_designs(self.scratch, registers, self.seed)]
            result, seconds, record = answer(self.build, self.scratch, 120, *files)
            expect(result, PROVED, "the large design")
            gates = int(record["golden"]["aiger"].split(maxsplit=6)[5])
            peer = within(120, ["berkeley-abc", "-q", "&cec golden.aig revised.aig"], self.scratch)
            rows.append([f"{gates:,}", f"{registers:,}", figure(seconds),
                         figure(peak_mebibytes([self.build / "boolmatch", *files, "--threads", 1])),
                         "over 120" if peer is None else
                         figure(peer[0]) if "are equivalent" in peer[1].stdout else "fails"])
        return markdown(["Gates", "Registers", "Seconds", "MiB", "`&cec`"], rows)


def write_large_designs(folder: Path, registers: int, seed: int) -> list[Path]:
    """The pipeline and its resynthesis, each in Verilog and beside that in AIGER."""
    (folder / "large.blif").write_text(large_design(registers, seed))
    write = "write_aiger -s {0}.aig; write_verilog {0}.v"
    within(600, ["berkeley-abc", "-q", f"read large.blif; strash; {write.format('golden')};"
                 f"balance; rewrite -z; refactor -z; {write.format('revised')}"], folder)
    return [folder / "golden.v", folder / "revised.v"]


def large_design(registers: int, seed: int) -> str:
    """A pipeline in which each register takes, if enabled, a function of four before it."""
    rng = random.Random(seed)
    width = 64
    nets = [f"i{at}" for at in range(width)] + [f"q{at}" for at in range(registers)]
    lines = [".model large", ".inputs " + " ".join(nets[:width]),
             ".outputs " + " ".join(f"o{at}" for at in range(width))]
    lines += [f".names {nets[-1 - at]} o{at}\n1 1" for at in range(width)]
    for at in range(registers):
        a, b, c, d, e = nets[at], *rng.sample(nets[at + 1:at + width], 4)
        lines += [f".names {b} {c} {d} m{at}\n11- 1\n1-1 1\n-11 1",
                  f".names {a} m{at} s{at}\n10 1\n01 1",
                  f".names {e} s{at} q{at} d{at}\n11- 1\n0-1 1", f".latch d{at} q{at} 0"]
    return "\n".join([*lines, ".end\n"])
