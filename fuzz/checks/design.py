"""A small chip: nets, registers, and at most one black box."""
import dataclasses
from collections.abc import Callable, Iterator
from typing import Any

#: A net, a constant, or an operator and its operands. The operators are Verilog's `~&|^?`, and
#: "drive", which makes a whole net a bus and takes an enable and a value for each of two drivers.
Expr = str | tuple[Any, ...]
CONSTANTS = ("0", "1", "x")
#: The pins of the box count among the outputs and inputs of the design, but are no ports.
BOX_INPUTS = ("box_a", "box_b")
BOX_OUTPUT = "box_y"
#: It is held at 0.
SCAN_ENABLE = "scan"
#: It is 1 in the reset, if a check has one.
RESET = "rst"


@dataclasses.dataclass
class Register:
    """A flop on the rising edge of `clock`, or a latch that is open while it is 1. Reset wins."""

    name: str
    data: Expr
    clock: Expr
    reset: Expr = "0"
    preset: Expr = "0"
    is_latch: bool = False
    initial: int | None = None

    def pins(self) -> list[Expr]:
        return [self.data, self.clock, self.reset, self.preset]


@dataclasses.dataclass
class Design:
    inputs: list[str]
    outputs: list[str]
    #: Each reads only earlier nets, unless it is on a loop.
    nets: dict[str, Expr]
    registers: list[Register]

    def buses(self) -> list[str]:
        return [name for name, expr in self.nets.items() if operator(expr) == "drive"]

    def reads(self) -> set[str]:
        roots = [*self.nets.values(), *(pin for one in self.registers for pin in one.pins())]
        return {name for root in roots for name in leaves(root)}

    def replace(self, parts: dict[Expr, Expr]) -> None:
        def replaced(expr: Expr) -> Expr:
            return rebuilt(expr, lambda part: parts.get(part, part))

        self.nets = {name: replaced(expr) for name, expr in self.nets.items()}
        for one in self.registers:
            one.data, one.clock, one.reset, one.preset = map(replaced, one.pins())

    def rename(self, names: dict[str, str]) -> None:
        self.replace({old: new for old, new in names.items()})
        self.inputs = [names.get(name, name) for name in self.inputs]
        self.outputs = [names.get(name, name) for name in self.outputs]
        self.nets = {names.get(name, name): expr for name, expr in self.nets.items()}
        for one in self.registers:
            one.name = names.get(one.name, one.name)


def operator(expr: Expr) -> str | None:
    return None if isinstance(expr, str) else str(expr[0])


def negated(expr: Expr) -> Expr:
    inverse: Expr = expr[1] if operator(expr) == "~" else ("~", expr)
    return inverse


def leaves(expr: Expr) -> Iterator[str]:
    if isinstance(expr, str):
        yield expr
    else:
        for operand in expr[1:]:
            yield from leaves(operand)


def rebuilt(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Changes each part, from the leaves up."""
    if not isinstance(expr, str):
        expr = (expr[0], *(rebuilt(operand, change) for operand in expr[1:]))
    return change(expr)


def spelled(expr: Expr, forms: dict[str, str]) -> str:
    """`forms` has a format for each operator and constant."""
    if isinstance(expr, str):
        return forms.get(expr, expr)
    return forms[expr[0]].format(*(spelled(operand, forms) for operand in expr[1:]))
