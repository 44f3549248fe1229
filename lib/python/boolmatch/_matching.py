"""Matching, canonical forms and symmetries of single functions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from . import _core
from ._errors import Undecided
from ._values import Equivalence, Function, FunctionLike, Pipeline, Transform, as_function, record


@dataclass(frozen=True)
class MatchResult:
    """True if equivalent and false if different. Testing an undecided result raises Undecided."""

    verdict: Literal["equivalent", "different", "undecided"]
    #: The stage that decided, or that was running when the limit was reached.
    stage: str
    #: Wires f so that it computes g. None unless they are equivalent.
    transform: Transform | None
    f: Function = field(repr=False)
    g: Function = field(repr=False)
    equivalence: Equivalence = field(repr=False)
    locked_inputs: Mapping[int, int] = field(repr=False)
    locked_outputs: Mapping[int, int] = field(repr=False)

    def __bool__(self) -> bool:
        if self.verdict == "undecided":
            raise Undecided(f"the time limit was reached in the stage '{self.stage}'")
        return self.verdict == "equivalent"

    def record(self) -> dict[str, Any]:
        """What `boolmatch match --json` prints, and `verify` checks."""
        fields = record("match", self.equivalence, self.f, self.g, self.transform)
        fields.update(verdict=self.verdict, stage=self.stage)
        if self.locked_inputs or self.locked_outputs:
            fields["locked"] = {"in": [list(pins) for pins in self.locked_inputs.items()],
                                "out": [list(pins) for pins in self.locked_outputs.items()]}
        return fields


def match(f: FunctionLike, g: FunctionLike, inputs: int | None = None, *,
          equivalence: Equivalence = "npn", pipeline: Pipeline = "full",
          locked_inputs: Mapping[int, int] | None = None,
          locked_outputs: Mapping[int, int] | None = None, fewest_inverters: bool = False,
          time_limit: float | None = None) -> MatchResult:
    """Can f be wired so that it computes g? The narrower one is padded with unused inputs.

    A lock maps a pin of f to the pin of g that it must be wired to, without an inverter.
    """
    first, second = as_function(f, inputs), as_function(g, inputs)
    locked_in, locked_out = dict(locked_inputs or {}), dict(locked_outputs or {})
    verdict, stage, wires = _core.match(
        first._raw(), second._raw(), equivalence, pipeline, list(locked_in.items()),
        list(locked_out.items()), fewest_inverters, time_limit)
    transform = None if wires is None else Transform._from_raw(wires)
    return MatchResult(verdict, stage, transform, first, second, equivalence, locked_in, locked_out)


class CanonicalForm(NamedTuple):
    form: Function
    #: Wires the form so that it computes the function that was given.
    transform: Transform


def _form(f: Function, equivalence: Equivalence, smallest: bool,
          time_limit: float | None) -> CanonicalForm:
    found = _core.form(f._raw(), equivalence, smallest, time_limit)
    if found is None:
        raise Undecided("the time limit was reached")
    return CanonicalForm(Function._from_raw(found[0]), Transform._from_raw(found[1]))


def canonical_form(f: FunctionLike, inputs: int | None = None, *, equivalence: Equivalence = "npn",
                   time_limit: float | None = None) -> CanonicalForm:
    """Two functions are equivalent just when their forms are equal. May raise Undecided."""
    return _form(as_function(f, inputs), equivalence, False, time_limit)


def smallest_form(f: FunctionLike, inputs: int | None = None, *,
                  equivalence: Equivalence = "npn") -> CanonicalForm:
    """The numerically smallest table of the class, as in kitty and CIRCT. Up to 6 inputs."""
    return _form(as_function(f, inputs), equivalence, True, None)


@dataclass(frozen=True)
class Symmetries:
    """The group of the transforms that leave a function unchanged."""

    order: int
    generators: list[Transform]
    #: Sets of (input, negated), any two of which can trade places. Two whose `negated` differ must
    #: both be negated as they trade.
    swappable: list[list[tuple[int, bool]]]


def symmetries(f: FunctionLike, inputs: int | None = None, *, equivalence: Equivalence = "npn",
               time_limit: float | None = None) -> Symmetries:
    """May raise Undecided."""
    found = _core.symmetries(as_function(f, inputs)._raw(), equivalence, time_limit)
    if found is None:
        raise Undecided("the time limit was reached")
    order, generators, swappable = found
    # int() refuses strings of thousands of digits, which many equal outputs can give.
    return Symmetries(int(Decimal(order)), list(map(Transform._from_raw, generators)), swappable)
