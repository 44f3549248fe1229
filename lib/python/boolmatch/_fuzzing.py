"""Tests a matcher or a canonical form of your own on pairs with known answers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np

from . import _core
from ._values import Equivalence, Function, FunctionLike, Transform, as_function

FaultKind = Literal["false-equivalent", "false-different", "foreign-form"]
Pairs = Iterable[tuple[FunctionLike, FunctionLike]]


@dataclass(frozen=True)
class KnownPair:
    f: Function
    g: Function
    #: Wires f so that it computes g. None just when they are different.
    transform: Transform | None
    #: How the pair was made, for people.
    origin: str


@dataclass(frozen=True)
class Fault:
    """It is shrunk, and confirmed by the verifier. For a foreign form, g is the form of f."""

    kind: FaultKind
    pair: KnownPair


@dataclass(frozen=True)
class FuzzReport:
    """True if no fault was found. It prints as `boolmatch-fuzz` does."""

    #: The pairs that were tried, by their right answers.
    equivalent: int
    different: int
    #: Under `soundness_only`, the equivalent pairs that were called different.
    missed: int
    fault: Fault | None
    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.fault is None

    def __str__(self) -> str:
        return self._text


def _known_pair(raw: _core._KnownPair) -> KnownPair:
    f, g, transform, origin = raw
    return KnownPair(Function._from_raw(f), Function._from_raw(g),
                     None if transform is None else Transform._from_raw(transform), origin)


def _fuzz(role: str, program: Callable[..., Any], equivalence: Equivalence, seed: int, count: int,
          min_inputs: int, max_inputs: int, pairs: Pairs = (), soundness_only: bool = False,
          time_limit: float | None = None) -> FuzzReport:
    raws = [(as_function(f, None)._raw(), as_function(g, None)._raw()) for f, g in pairs]
    equivalent, different, missed, found, text = _core.fuzz(
        role, program, equivalence, seed, count, min_inputs, max_inputs, raws, soundness_only,
        time_limit)
    fault = None if found is None else Fault(get_args(FaultKind)[found[0]], _known_pair(found[1]))
    return FuzzReport(equivalent, different, missed, fault, text)


def fuzz_matcher(matcher: Callable[[Function, Function], bool], *, equivalence: Equivalence = "npn",
                 seed: int = 1, count: int = 10_000, min_inputs: int = 2, max_inputs: int = 8,
                 pairs: Pairs = (), soundness_only: bool = False,
                 time_limit: float | None = None) -> FuzzReport:
    """Asks `matcher` whether pairs are equivalent, until its first wrong answer.

    With `soundness_only`, a false "different" is only counted. `pairs` replays just those.
    """
    def answer(f: _core.RawFunction, g: _core.RawFunction) -> bool:
        said: object = matcher(Function._from_raw(f), Function._from_raw(g))
        if not isinstance(said, (bool, np.bool_)):
            raise TypeError(f"a matcher returns True or False, not {said!r}")
        return bool(said)

    return _fuzz("matcher", answer, equivalence, seed, count, min_inputs, max_inputs, pairs,
                 soundness_only, time_limit)


def fuzz_canonizer(canonizer: Callable[[Function], FunctionLike], *,
                   equivalence: Equivalence = "npn", seed: int = 1, count: int = 10_000,
                   min_inputs: int = 2, max_inputs: int = 8, pairs: Pairs = (),
                   soundness_only: bool = False, time_limit: float | None = None) -> FuzzReport:
    """The same for a function that must give all tables of a class one member of that class."""
    def form(f: _core.RawFunction) -> _core.RawFunction:
        return as_function(canonizer(Function._from_raw(f)), f[0])._raw()

    return _fuzz("canonizer", form, equivalence, seed, count, min_inputs, max_inputs, pairs,
                 soundness_only, time_limit)


def known_pairs(count: int = 10_000, *, equivalence: Equivalence = "npn", seed: int = 1,
                min_inputs: int = 2, max_inputs: int = 8) -> list[KnownPair]:
    """The pairs that `fuzz_matcher` tries, with their answers."""
    found: list[KnownPair] = []
    _fuzz("pairs", lambda raw: found.append(_known_pair(raw)), equivalence, seed, count,
          min_inputs, max_inputs)
    return found
