"""Small designs with named ports, held as truth tables."""
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Wire(NamedTuple):
    pin: int
    negated: bool = False


@dataclass(frozen=True)
class Port:
    """A scalar, or a bus whose range is declared as [left:right]."""

    name: str
    range: tuple[int, int] | None = None

    @property
    def pins(self) -> list[str]:
        """From the lowest index up."""
        if self.range is None:
            return [self.name]
        return [f"{self.name}[{i}]" for i in range(min(self.range), max(self.range) + 1)]


@dataclass
class Flop:
    name: str
    initial: bool | None


@dataclass
class Design:
    """Its sources are the inputs, then the states; its sinks the outputs, then the next states."""

    name: str
    language: str
    input_ports: list[Port]
    output_ports: list[Port]
    flops: list[Flop]
    #: The input that clocks the flops, negated for the falling edge.
    clock: Wire | None
    #: For each sink. Bit x is its value where bit i of x is source i.
    tables: list[int] = field(default_factory=list)

    @property
    def inputs(self) -> list[str]:
        return [pin for port in self.input_ports for pin in port.pins]

    @property
    def outputs(self) -> list[str]:
        return [pin for port in self.output_ports for pin in port.pins]

    @property
    def sources(self) -> list[str]:
        return self.inputs + [flop.name for flop in self.flops]

    @property
    def file_name(self) -> str:
        return f"{self.name}.{self.language}"


def constant_one(width: int) -> int:
    return (1 << (1 << width)) - 1


def variables(width: int) -> list[int]:
    return [sum(1 << x for x in range(1 << width) if x >> i & 1) for i in range(width)]


def compose(table: int, operands: Sequence[int], one: int) -> int:
    """The table of a function of tables. `one` is their constant 1."""
    if table == 0 or not operands:
        return one if table else 0
    half = 1 << (len(operands) - 1)
    low, high = table & ((1 << half) - 1), table >> half
    if low == high:
        return compose(low, operands[:-1], one)
    return (compose(low, operands[:-1], one) & ~operands[-1]
            | compose(high, operands[:-1], one) & operands[-1])
