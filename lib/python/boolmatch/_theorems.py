"""The theorem checker, and the power of signatures."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._bulk import TableList
from ._values import Equivalence, Function, FunctionLike, Transform, as_function

Workload = Union[Mapping[int, TableList], TableList, Iterable[FunctionLike], None]


@dataclass(frozen=True)
class TheoremReport:
    """True if every claim held. It prints as `boolmatch theorems` does."""

    #: The records of `boolmatch theorems --json`.
    claims: list[dict[str, Any]]
    powers: list[dict[str, Any]]
    #: Power against cost, as an SVG document.
    plot: str = field(repr=False)
    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return all(claim["verdict"] == "holds" for claim in self.claims)

    def __str__(self) -> str:
        return self._text


@dataclass(frozen=True)
class SignatureReport:
    """True if the signature held in every case. It prints as `boolmatch theorems` does."""

    #: Entry n counts the pairs of n inputs that were checked.
    cases: list[int]
    #: A smallest f and g with different values, and the transform that makes g from f.
    counterexample: tuple[Function, Function, Transform] | None
    #: The number of groups that it sorts the workload's NPN classes into, and the smallest two
    #: tables that it confuses. None if it fails, or under "p".
    told_apart: int | None
    confused: tuple[Function, Function] | None
    _text: str = field(repr=False)
    #: The number of those classes, and the time for one function. None like `told_apart`.
    classes: int | None = None
    seconds: float | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.counterexample is None

    def __str__(self) -> str:
        return self._text


def _report(records: str, text: str, plot: str) -> TheoremReport:
    parsed = [json.loads(line) for line in records.split("\n") if line]
    return TheoremReport([record for record in parsed if record["kind"] == "claim"],
                         [record for record in parsed if record["kind"] == "power"], plot, text)


def _workload(tables: Workload, inputs: int | None) -> list[_core.RawFunction]:
    if isinstance(tables, (str, bytes)):
        raise TypeError("tables is a list of tables; read a file with read_tables")
    if isinstance(tables, (Mapping, TableList)):
        lists = tables.values() if isinstance(tables, Mapping) else [tables]
        raws = [(one.inputs, row.tobytes()) for one in lists for row in one.tables]
    else:
        raws = [as_function(table, inputs)._raw() for table in (() if tables is None else tables)]
    if tables is not None and not raws:
        raise ValueError("there is no table to rank signatures on")
    return raws


def _pair(record: Mapping[str, Any]) -> tuple[Function, Function]:
    return (Function(int(record["f"], 16), record["inputs"]),
            Function(int(record["g"], 16), record["inputs"]))


def check_theorems(*, tables: Workload = None, inputs: int | None = None,
                   census_inputs: int = 4, as_printed: bool = False, exhaustive_inputs: int = 4,
                   sampled_inputs: int = 16, samples: int = 8, seed: int = 1) -> TheoremReport:
    """Checks the paper's theorems and every filter, and ranks the built-in signatures.

    They are ranked on the NPN classes of `tables`, or else on all of `census_inputs` inputs.
    """
    return _report(*_core.check_theorems("", None, "np", exhaustive_inputs, sampled_inputs, samples,
                                         seed, _workload(tables, inputs), census_inputs,
                                         as_printed))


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
                    seed: int = 1, tables: Workload = None,
                    inputs: int | None = None, census_inputs: int = 4) -> SignatureReport:
    """Checks that functions of one class have equal values, and measures the signature's power.

    It is called on every function of 0 to `exhaustive_inputs` inputs, on `samples` pairs of each
    further width, and on the workload, which is as for `check_theorems`. It returns numbers or
    strings, or containers or arrays of them.
    """
    numbers: dict[Hashable, int] = {}

    def number(raw: _core.RawFunction) -> int:
        return numbers.setdefault(_hashable(signature(Function._from_raw(raw))), len(numbers))

    report = _report(*_core.check_theorems(
        getattr(signature, "__name__", "signature"), number, equivalence, exhaustive_inputs,
        sampled_inputs, samples, seed, _workload(tables, inputs), census_inputs, False))
    claim = report.claims[0]
    power = report.powers[0] if report.powers else {}
    counterexample = None
    if "transform" in claim:
        lists = (tuple(claim["transform"][key]) for key in ("in", "in_neg", "out", "out_neg"))
        counterexample = (*_pair(claim), Transform(*lists))
    return SignatureReport(claim["cases_by_inputs"], counterexample, power.get("told_apart"),
                           _pair(power) if "f" in power else None, str(report),
                           power.get("classes"), power.get("seconds"))


def npn_census(inputs: int) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]:
    """The smallest table and the size of every NPN class of up to 5 inputs, in ascending order."""
    numbers = np.frombuffer(_core.npn_census(inputs), np.uint64)
    return numbers[0::2], numbers[1::2]
