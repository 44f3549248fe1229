"""Circuits of any width."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._values import Design, Function


@dataclass(frozen=True)
class Signal:
    """A value in a circuit. The operators ~, &, | and ^ add gates to it."""

    circuit: Circuit
    code: int

    def __invert__(self) -> Signal:
        return Signal(self.circuit, self.code ^ 1)

    def __and__(self, other: Signal) -> Signal:
        return Signal(self.circuit, self.circuit._graph.both(self.code, self.circuit._code(other)))

    def __or__(self, other: Signal) -> Signal:
        return ~(~self & ~other)

    def __xor__(self, other: Signal) -> Signal:
        return self & ~other | ~self & other

    def __bool__(self) -> bool:
        raise TypeError("a signal has no truth value: use ~, & and | rather than not, and and or")


class Circuit:
    """An and-inverter graph with named pins and perhaps latches. Equal gates are made only once.

    >>> adder = Circuit()
    >>> a, b = adder.add_input("a"), adder.add_input("b")
    >>> adder.add_output(a ^ b, "sum")

    In `input_names`, `output_names`, wirings and `simulate`, the latches come last.
    """

    def __init__(self) -> None:
        self._graph = _core.Circuit()

    @classmethod
    def _from_raw(cls, graph: _core.Circuit) -> Circuit:
        circuit = cls()
        circuit._graph = graph
        return circuit

    def _code(self, signal: Signal) -> int:
        if signal.circuit is not self:
            raise ValueError("the signal is another circuit's")
        return signal.code

    def _operand(self) -> _core.Operand:
        return _core.operand_of_circuit(self._graph)

    def constant(self, value: bool) -> Signal:
        return Signal(self, int(value))

    def add_input(self, name: str = "") -> Signal:
        return Signal(self, self._graph.add_input(name))

    def add_output(self, signal: Signal, name: str = "") -> None:
        self._graph.add_output(self._code(signal), name)

    def add_latch(self, name: str = "", initial: bool | None = False) -> Signal:
        """Returns its state. An `initial` of None is unknown."""
        return Signal(self, self._graph.add_latch(name, initial))

    def set_next_state(self, state: Signal, value: Signal) -> None:
        self._graph.set_next_state(self._code(state), self._code(value))

    @property
    def inputs(self) -> int:
        return self._graph.sizes()[0]

    @property
    def outputs(self) -> int:
        return self._graph.sizes()[1]

    @property
    def latches(self) -> int:
        return self._graph.sizes()[2]

    @property
    def gates(self) -> int:
        return self._graph.sizes()[3]

    @property
    def name(self) -> str:
        return self._graph.texts()[0]

    @property
    def input_names(self) -> list[str]:
        return self._graph.texts()[1]

    @property
    def output_names(self) -> list[str]:
        return self._graph.texts()[2]

    @property
    def warnings(self) -> list[str]:
        return self._graph.texts()[3]

    def __repr__(self) -> str:
        return (f"<Circuit {self.name!r}: {self.inputs} inputs, {self.outputs} outputs, "
                f"{self.latches} latches, {self.gates} gates>")

    def simulate(self, patterns: NDArray[Any] | Sequence[int]) -> NDArray[np.uint64]:
        """Takes a uint64 word, or a row of them, for each input, and gives the same for each
        output.

        Each bit position is one pattern.
        """
        words = np.asarray(patterns, np.uint64)
        if words.ndim not in (1, 2):
            raise ValueError(f"patterns are a word or a row for each input, not {words.shape}")
        values = self._graph.simulate(words.tobytes(), words.shape[1] if words.ndim == 2 else 1)
        return np.frombuffer(values, np.uint64).reshape(-1, *words.shape[1:])

    def function(self) -> Function:
        """Its tables. Raises InputError if it has latches or is too wide."""
        return Design._from_raw(self._operand().design()).function
