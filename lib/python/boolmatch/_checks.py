"""The SAT verifier."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Protocol, Union, runtime_checkable

from . import _core
from ._bulk import Classification
from ._values import Equivalence, Path, Transform, encoded


@runtime_checkable
class HasRecord(Protocol):
    def record(self) -> Mapping[str, Any]: ...


Record = Union[HasRecord, Mapping[str, Any], str]
Claim = Literal["equivalent", "different", "partial"]


@dataclass(frozen=True)
class Failure:
    verdict: Literal["refuted", "undecided", "unexpected"]
    reason: str
    #: The record's line or place, counted from 1.
    line: int
    #: The wiring that refutes a "different".
    transform: Transform | None
    #: An input and an output on which a wiring fails. Bit i of the input is pin i.
    counterexample: tuple[int, int] | None
    label: str = ""


@dataclass(frozen=True)
class Verification:
    """True just when every record is confirmed and expected, and no two classes are equivalent."""

    confirmed: int
    refuted: int
    undecided: int
    classes: int
    failures: list[Failure]
    #: The confirmed records by their verdicts, members of classes aside.
    equivalent: int = 0
    different: int = 0
    partial: int = 0
    unexpected: int = 0

    def __bool__(self) -> bool:
        return self.refuted == 0 and self.undecided == 0 and self.unexpected == 0


def _verify(name: bytes, lines: str | None, pure: bool, time_limit: float | None,
            threads: int | None, expect: Claim | None, circuits: tuple[Path, Path] | None,
            equivalence: Equivalence, inputs: int | None) -> Verification:
    def counterexample(low_bits: int, bits: str, output: int) -> tuple[int, int]:
        return int(bits[::-1], 2) if bits else low_bits, output

    paths = None if circuits is None else (encoded(circuits[0]), encoded(circuits[1]))
    confirmed, refuted, undecided, classes, failed, equivalent, different, partial, unexpected = (
        _core.verify(name, lines, pure, time_limit, threads or 0, expect, paths, equivalence,
                     inputs))
    failures = [Failure(verdict, reason, line,
                        None if lists is None else Transform(*[tuple(pins) for pins in lists]),
                        None if where is None else counterexample(*where), label)
                for verdict, reason, line, lists, where, label in failed]
    return Verification(confirmed, refuted, undecided, classes, failures, equivalent, different,
                        partial, unexpected)


def verify(records: Record | Classification | Iterable[Record], *, pure: bool = False,
           time_limit: float | None = None, threads: int | None = None,
           expect: Claim | None = None, circuits: tuple[Path, Path] | None = None,
           equivalence: Equivalence = "npn", inputs: int | None = None) -> Verification:
    """Checks results, dicts or lines with the verifier, which has no code of the matcher.

    A true "different" is confirmed too, unless `expect` asks for another verdict. `circuits` names
    two AIGER files to check the claims on. `equivalence` and `inputs` are for claims that state
    none. A malformed record, or no record at all, raises InputError.
    """
    def line(record: Record) -> str:
        if isinstance(record, str):
            return record.rstrip("\r\n")
        return json.dumps(dict(record if isinstance(record, Mapping) else record.record()))

    given: Iterable[Record]
    if isinstance(records, Classification):
        given = records.records()
    else:
        given = [records] if isinstance(records, (HasRecord, Mapping, str)) else records
    return _verify(b"records", "\n".join(map(line, given)), pure, time_limit, threads, expect,
                   circuits, equivalence, inputs)


def verify_file(path: Path, *, pure: bool = False, time_limit: float | None = None,
                threads: int | None = None, expect: Claim | None = None,
                circuits: tuple[Path, Path] | None = None, equivalence: Equivalence = "npn",
                inputs: int | None = None) -> Verification:
    """The same for a file of such lines, which may be compressed."""
    return _verify(encoded(path), None, pure, time_limit, threads, expect, circuits, equivalence,
                   inputs)
