"""Wirings of any width, with ties and open outputs."""

from __future__ import annotations

from dataclasses import dataclass

from . import _core
from ._circuits import Circuit
from ._operands import OperandLike, as_operand


@dataclass(frozen=True)
class Wiring:
    """How to wire f so that it computes g. As a Transform, but an `in_` of -1 is the constant
    `in_neg`, an `out` of -1 is left open, and pins may repeat.
    """

    in_: tuple[int, ...]
    in_neg: tuple[int, ...]
    out: tuple[int, ...] = (0,)
    out_neg: tuple[int, ...] = (0,)

    @classmethod
    def _from_raw(cls, raw: _core.RawTransform) -> Wiring:
        return cls(*[tuple([wire >> 1 if pins else wire & 1 for wire in wires])
                     for wires in raw for pins in (True, False)])

    def _raw(self) -> _core.RawTransform:
        if not {*self.in_neg, *self.out_neg} <= {0, 1}:
            raise ValueError("a wiring needs a 0 or 1 for each pin")
        return ([2 * pin + flag for pin, flag in zip(self.in_, self.in_neg, strict=True)],
                [2 * pin + flag for pin, flag in zip(self.out, self.out_neg, strict=True)])

    def __str__(self) -> str:
        return _core.wiring_text(self._raw())

    @property
    def inverters(self) -> int:
        """The constant 1 is no inverter."""
        return sum(flag for pin, flag in zip(self.in_ + self.out, self.in_neg + self.out_neg)
                   if pin >= 0)

    def apply(self, f: OperandLike, inputs: int) -> Circuit:
        """What this wiring of f computes from that many inputs. Open outputs are 0."""
        return Circuit._from_raw(_core.apply_wiring(self._raw(), as_operand(f), inputs))
