"""What every part of the benchmark works with."""
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from measure import Command, run
from tables import Rng, read_lines, write_lines


@dataclass(frozen=True)
class Workload:
    name: str
    path: Path
    tables: int
    inputs: int
    # The class of each table, if known.
    classes: list[str] | None = None


@dataclass(frozen=True)
class Bench:
    build: Path
    scratch: Path
    rng: Rng
    rounds: int
    # The user's tables, by name.
    given: dict[str, Workload]
    # The user's functions with several outputs.
    designs: Sequence[Path] = ()
    # If there are any, only the rows whose name holds one of these are measured.
    only: Sequence[str] = ()

    def wants(self, row: str) -> bool:
        return not self.only or any(text in row for text in self.only)

    def classify(self, path: Path, *options: object, threads: int = 1) -> Command:
        return [self.build / "boolmatch", "classify", "--threads", threads, *options, path]

    def count(self, path: Path) -> int:
        return int(run(self.classify(path, "--count")).output)


def load_workloads(directory: Path, scratch: Path) -> dict[str, Workload]:
    """NAME.hex holds tables of one width, and NAME.classes their classes. Both may end in .xz."""
    workloads = []
    (scratch / "given").mkdir()
    for path in [*directory.glob("*.hex"), *directory.glob("*.hex.xz")]:
        name = re.sub(r"\.hex(\.xz)?$", "", path.name)
        lines = read_lines(path)
        known = next(directory.glob(f"{name}.classes*"), None)
        plain = write_lines(scratch / "given" / f"{name}.hex", lines)
        workloads.append(Workload(name, plain, len(lines), len(lines[0]).bit_length() + 1,
                                  read_lines(known) if known else None))
    workloads.sort(key=lambda workload: (workload.name.rstrip("0123456789"), workload.inputs))
    return {workload.name: workload for workload in workloads}
