"""The SAT verifier, and the theorem check of a signature of your own."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Union

import numpy as np

from . import _core
from ._bulk import Classification
from ._matching import MatchResult
from ._values import Equivalence, Function, Path, Transform, encoded

Record = Union[MatchResult, Mapping[str, Any], str]


@dataclass(frozen=True)
class Failure:
    verdict: Literal["refuted", "undecided"]
    reason: str
    #: The record's line or place, counted from 1.
    line: int
    #: The wiring that refutes a "different".
    transform: Transform | None
    #: An input and an output on which a wiring fails.
    counterexample: tuple[int, int] | None


@dataclass(frozen=True)
class Verification:
    """True just when every record is confirmed and no two classes are equivalent."""

    confirmed: int
    refuted: int
    undecided: int
    classes: int
    failures: list[Failure]

    def __bool__(self) -> bool:
        return self.refuted == 0 and self.undecided == 0


def _verify(name: bytes, lines: str | None, pure: bool, time_limit: float | None,
            threads: int | None) -> Verification:
    confirmed, refuted, undecided, classes, failures = _core.verify(
        name, lines, pure, time_limit, threads or 0)
    return Verification(confirmed, refuted, undecided, classes, [
        Failure(verdict, reason, line,
                None if lists is None else Transform(*[tuple(pins) for pins in lists]),
                counterexample) for verdict, reason, line, lists, counterexample in failures])


def verify(records: Record | Classification | Iterable[Record], *, pure: bool = False,
           time_limit: float | None = None, threads: int | None = None) -> Verification:
    """Checks results, dicts or lines of JSON with the verifier, which has no code of the matcher.

    A malformed record, or no record at all, raises InputError.
    """
    def line(record: Record) -> str:
        if isinstance(record, str):
            return record.rstrip("\r\n")
        return json.dumps(record.record() if isinstance(record, MatchResult) else dict(record))

    given: Iterable[Record]
    if isinstance(records, Classification):
        given = records.records()
    else:
        given = [records] if isinstance(records, (MatchResult, Mapping, str)) else records
    return _verify(b"records", "\n".join(map(line, given)), pure, time_limit, threads)


def verify_file(path: Path, *, pure: bool = False, time_limit: float | None = None,
                threads: int | None = None) -> Verification:
    """The same for a file of JSON Lines."""
    return _verify(encoded(path), None, pure, time_limit, threads)


@dataclass(frozen=True)
class SignatureReport:
    """True if the signature held in every case. It prints as `boolmatch theorems` does."""

    #: Entry n counts the pairs of n inputs that were checked.
    cases: list[int]
    #: A smallest f and g with different values, and the transform that makes g from f.
    counterexample: tuple[Function, Function, Transform] | None
    #: The number of groups that it sorts the 222 NPN classes of 4 inputs into, and the smallest two
    #: tables that it confuses. None if it fails, or under "p".
    told_apart: int | None
    confused: tuple[Function, Function] | None
    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.counterexample is None

    def __str__(self) -> str:
        return self._text


def _hashable(value: object) -> Hashable:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if value is None or isinstance(value, Iterator):
        raise TypeError(f"a signature cannot be {value!r}")
    if isinstance(value, Mapping):
        return frozenset(map(_hashable, value.items()))
    if isinstance(value, (list, tuple)):
        return tuple(map(_hashable, value))
    return frozenset(value) if isinstance(value, set) else value


def check_signature(signature: Callable[[Function], object], *, equivalence: Equivalence = "np",
                    exhaustive_inputs: int = 4, sampled_inputs: int = 16, samples: int = 8,
                    seed: int = 1) -> SignatureReport:
    """Checks that functions of one class have equal values, and measures the signature's power.

    It is called on every function of 0 to `exhaustive_inputs` inputs, and on `samples` pairs of
    each further width. It returns numbers or strings, or containers or arrays of them.
    """
    numbers: dict[Hashable, int] = {}

    def number(raw: _core.RawFunction) -> int:
        return numbers.setdefault(_hashable(signature(Function._from_raw(raw))), len(numbers))

    cases, failed, told_apart, confused, text = _core.check_signature(
        getattr(signature, "__name__", "signature"), number, equivalence, exhaustive_inputs,
        sampled_inputs, samples, seed)
    function = Function._from_raw
    return SignatureReport(
        cases,
        None if failed is None else (
            function(failed[0]), function(failed[1]), Transform._from_raw(failed[2])),
        told_apart, None if confused is None else (function(confused[0]), function(confused[1])),
        text)
