"""Matching one pair: tables, tables with don't-cares, or circuits."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from . import _core
from ._errors import Undecided, warn_all
from ._operands import Defines, OperandLike, Paths, as_operand, time_left
from ._values import Design, DontCares, Equivalence, Function, Pipeline, Transform
from ._wiring import Wiring


class Leftover(NamedTuple):
    """An output of g that a partial wiring leaves open."""

    output: int
    #: The output of f that agrees with it most often, if f has one to spare.
    nearest: int | None
    negated: bool
    #: A value for each input of g on which the two differ. Empty if none was found.
    input: list[bool]
    #: The share of random inputs on which they differ.
    rate: float


class Stage(NamedTuple):
    name: str
    entered: int
    decided: int
    seconds: float
    #: For a method of the matcher for circuits: its steps, and the outputs that it added.
    work: int = 0
    gains: int = 0


@dataclass(frozen=True)
class Findings:
    """All that a match found besides its verdict. Pins are numbered as in the names."""

    #: What `boolmatch match` prints.
    text: str = ""
    f_in: list[str] = field(default_factory=list)
    f_out: list[str] = field(default_factory=list)
    g_in: list[str] = field(default_factory=list)
    g_out: list[str] = field(default_factory=list)
    #: `A <- !sel` for each input of f, and then for each output of g that is matched.
    named_wiring: list[str] = field(default_factory=list)
    #: Why they are different, and with all inputs locked a value for each input of g that shows it.
    reason: str | None = None
    failing_input: list[bool] | None = None
    #: If it is undecided: a wiring that passed simulation and is not proved.
    candidate: Wiring | None = None
    #: Another wiring was proved to exist, and these pins of f can trade places. False says nothing.
    one_of_many: bool = False
    interchangeable_inputs: list[list[int]] = field(default_factory=list)
    interchangeable_outputs: list[list[int]] = field(default_factory=list)
    #: If it is partial: what is left, the inputs of f that no matched output fixes, and whether it
    #: is proved that no wiring matches more.
    leftovers: list[Leftover] = field(default_factory=list)
    free_inputs: list[int] = field(default_factory=list)
    optimal: bool = False
    #: The fewest inverters were asked for, and the wiring may have more.
    fewest_unproved: bool = False
    statistics: list[Stage] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: It is proved that no wiring matches all outputs. A partial result may lack that proof.
    full_match_ruled_out: bool = False


@dataclass(frozen=True)
class MatchResult:
    """True if equivalent, and false once a full match is ruled out. Testing any other result
    raises Undecided. It prints as `boolmatch match` does.
    """

    verdict: Literal["equivalent", "different", "undecided", "partial"]
    #: The stage that decided, or that was running when the limit was reached.
    stage: str
    #: Wires f so that it computes g. None unless they are equivalent tables without ties.
    transform: Transform | None
    #: None if either side is too wide for tables.
    f: Function | None = field(repr=False)
    g: Function | None = field(repr=False)
    equivalence: Equivalence = field(repr=False)
    locked_inputs: Mapping[int, int] = field(repr=False)
    locked_outputs: Mapping[int, int] = field(repr=False)
    #: The same for any width, with ties and open outputs. Each output that it connects is proved.
    wiring: Wiring | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        if self.verdict == "undecided":
            raise Undecided(f"the time limit was reached in the stage '{self.stage}'")
        if self.verdict == "partial" and not self.findings.full_match_ruled_out:
            raise Undecided("some outputs are matched, and a full match is not ruled out")
        return self.verdict == "equivalent"

    def __str__(self) -> str:
        return self.findings.text.rstrip("\n") or self.verdict

    def __getstate__(self) -> dict[str, Any]:
        """The library's own result cannot travel, so what it would say goes in its place."""
        state = vars(self) | {"findings": self.findings, "_record": self._record}
        return state | {"_comparison": None}

    @cached_property
    def _comparison(self) -> _core.Comparison | None:
        """`match` sets it."""
        return None

    @cached_property
    def findings(self) -> Findings:
        if self._comparison is None:
            return Findings()
        found = self._comparison.details()
        found.update(candidate=found["candidate"] and Wiring._from_raw(found["candidate"]),
                     leftovers=[Leftover(*left) for left in found["leftovers"]],
                     statistics=[Stage(*stage) for stage in found["statistics"]])
        return Findings(**found)

    @property
    def reason(self) -> str | None:
        return self.findings.reason

    @property
    def statistics(self) -> list[Stage]:
        return self.findings.statistics

    @property
    def named_wiring(self) -> list[str]:
        return self.findings.named_wiring

    @cached_property
    def _record(self) -> str:
        if self._comparison is None:
            raise ValueError("only a result of `match` has a record")
        return self._comparison.record()

    def record(self) -> dict[str, Any]:
        """What `boolmatch match --json` prints, and `verify` checks."""
        fields: dict[str, Any] = json.loads(self._record)
        return fields

    def verilog(self) -> str:
        """A module with g's pins that computes g with one instance of f."""
        if self._comparison is None:
            raise ValueError("only a result straight from `match` has a wrapper")
        return self._comparison.verilog()


def match(f: OperandLike, g: OperandLike, inputs: int | None = None, *,
          equivalence: Equivalence = "npn", pipeline: Pipeline = "full",
          locked_inputs: Mapping[int, int] | None = None,
          locked_outputs: Mapping[int, int] | None = None, fewest_inverters: bool = False,
          time_limit: float | None = None, lock: str | Sequence[str] = (), partial: bool = False,
          tie: bool = False, engine: Literal["automatic", "tables", "circuits"] = "automatic",
          max_iter: int = 3, dont_cares: DontCares = "reject", library: Paths = (),
          progress: Callable[[str, int, int], object] | None = None,
          define: Defines = (), seed: int = 0, without: str | Sequence[str] = (),
          black_box: str | Sequence[str] = (), ignore_initial_values: bool = False,
          threads: int = 1) -> MatchResult:
    """Can f be wired so that it computes g? The narrower one is padded with unused inputs.

    Each is a table, an expression, a path, a Design, a Circuit or what `read` gives.
    `locked_inputs` and `locked_outputs` map a pin of f to the pin of g that it must be wired to,
    without an inverter; `lock` does so by name, as "A", "A=B", a bus or a pattern. `partial`
    matches as many outputs as it finds. `tie` lets inputs of f be tied and its outputs go unused.
    On circuits, `progress` gets the stage, the inputs placed and the outputs proved; `seed`
    sends the search down another path, and `without` switches methods off by name. The time
    limit is for the whole call, with its reading. The answer does not depend on `threads`.
    """
    start = time.monotonic()
    sides = [as_operand(side, inputs, dont_cares=dont_cares, library=library, define=define,
                        black_box=black_box, time_limit=time_left(time_limit, start))
             for side in (f, g)]
    locked_in, locked_out = dict(locked_inputs or {}), dict(locked_outputs or {})
    if min([0, *locked_in, *locked_in.values(), *locked_out, *locked_out.values(), max_iter]) < 0:
        raise TypeError("pins and max_iter are counted from 0")
    if not 0 <= seed < 2**32:
        raise ValueError("seed takes 0 to 4294967295")
    comparison = _core.compare(sides[0], sides[1], {
        "equivalence": equivalence, "pipeline": pipeline, "max_iter": max_iter,
        "locked_inputs": list(locked_in.items()), "locked_outputs": list(locked_out.items()),
        "lock": [lock] if isinstance(lock, str) else list(lock),
        "fewest_inverters": fewest_inverters, "engine": engine, "partial": partial, "tie": tie,
        "seed": seed, "without": [without] if isinstance(without, str) else list(without),
        "time_limit": time_left(time_limit, start), "progress": progress,
        "ignore_initial_values": ignore_initial_values, "threads": threads})
    warn_all(comparison.warnings())
    verdict, stage, wires = comparison.outcome()
    narrow = (engine != "circuits" and stage != "reading"
              and all(side.fits_tables() for side in sides))
    first, second = [Design._from_raw(side.design()).function if narrow else None for side in sides]
    plain = first and second and first.outputs == second.outputs and not tie
    transform = Transform._from_raw(wires) if wires and plain and verdict != "partial" else None
    result = MatchResult(verdict, stage, transform, first, second, equivalence, locked_in,
                         locked_out, Wiring._from_raw(wires) if wires else None)
    vars(result)["_comparison"] = comparison
    return result
