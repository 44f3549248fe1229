"""Checking one design against its golden one."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _core
from ._errors import Undecided
from ._operands import Defines, OperandLike, Paths, as_operand, encoded_all, time_left


@dataclass(frozen=True)
class CheckResult:
    """True if equivalent, and false if different. Testing an undecided one raises Undecided. It
    prints as `boolmatch check` does.
    """

    verdict: Literal["equivalent", "different", "undecided"]
    #: Points as the record has them: each with a `name` and a `pin`, and a failing one with its
    #: `counterexample`.
    failing: list[dict[str, Any]]
    unproved: list[dict[str, Any]]
    assumptions: list[str]
    #: JUnit XML.
    junit: str = field(repr=False)
    #: The trace of a difference, as a waveform and as a Verilog bench that fails on `revised`.
    vcd: str | None = field(repr=False)
    testbench: str | None = field(repr=False)
    _text: str = field(repr=False)
    _record: str = field(repr=False)

    def __bool__(self) -> bool:
        if self.verdict == "undecided":
            raise Undecided(f"{len(self.failing)} points fail and {len(self.unproved)} are open")
        return self.verdict == "equivalent"

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def record(self) -> dict[str, Any]:
        """What `boolmatch check --json` prints, and `verify` checks."""
        fields: dict[str, Any] = json.loads(self._record)
        return fields


def check(golden: OperandLike, revised: OperandLike, *, library: Paths = (), define: Defines = (),
          top: str | None = None, black_box: str | Sequence[str] = (),
          lock: str | Sequence[str] = (), hold: Mapping[str, int] | None = None,
          reset: Mapping[str, int] | None = None, reset_cycles: int = 16,
          ignore_initial_values: bool = False, time_limit: float | None = None, threads: int = 1,
          progress: Callable[[str, int, int, int], object] | None = None) -> CheckResult:
    """Can `revised`, plugged in by its port names, stand in for `golden`?

    Each is a path, an expression, a Design, a Circuit or what `read` gives. `lock` joins ports
    whose names differ, as "A=B", and `hold` keeps inputs at 0 or 1. Outputs are compared only after
    the inputs in `reset` have had their values for `reset_cycles` cycles. `progress` gets the
    stage, and the numbers of all, proved and failing points. The time limit is for the whole call,
    with its reading. The answer does not depend on `threads`.
    """
    start = time.monotonic()
    sides = [as_operand(side, library=library, define=define, top=top, black_box=black_box,
                        time_limit=time_left(time_limit, start)) for side in (golden, revised)]
    holds, resets = (encoded_all([f"{port}={int(value)}" for port, value in (given or {}).items()])
                     for given in (hold, reset))
    record, text, junit, vcd, testbench = _core.check(
        sides[0], sides[1], encoded_all(lock), holds, ignore_initial_values, resets, reset_cycles,
        time_left(time_limit, start), threads, progress)
    fields = json.loads(record)
    return CheckResult(fields["verdict"], fields["failing"], fields["unproved"],
                       fields["assumptions"], junit, vcd, testbench, text, record)
