"""Canonical forms and symmetries of single functions."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from . import _core
from ._errors import Undecided
from ._values import Equivalence, Function, FunctionLike, Transform, as_function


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
