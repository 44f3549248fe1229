"""Whatever the command line takes as a function. Bad input raises InputError."""

from __future__ import annotations

import json
import os
import time
from collections.abc import Sequence
from typing import Any, Union

from . import _core
from ._circuits import Circuit
from ._errors import warn_all
from ._values import (Design, DontCares, FunctionLike, Path, Radix, as_function, encoded, is_table)

Paths = Union[Path, Sequence[Path]]
#: Macros for Verilog, each "NAME" or "NAME=VALUE".
Defines = Union[str, Sequence[str]]


def encoded_all(paths: Paths) -> list[bytes]:
    return [encoded(path) for path in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)]


def reading_options(*, library: Paths = (), column: str | int | Sequence[str | int] | None = None,
                    define: Defines = (), black_box: Defines = (),
                    **others: object) -> dict[str, object]:
    columns = [] if column is None else [column] if isinstance(column, (str, int)) else column
    return others | {"library": encoded_all(library), "define": encoded_all(define),
                     "black_box": encoded_all(black_box), "column": [str(one) for one in columns]}


def time_left(time_limit: float | None, start: float) -> float | None:
    # A limit that is no time at all is passed on, to be refused.
    if time_limit is None or not time_limit > 0:
        return time_limit
    return max(0.0, time_limit - (time.monotonic() - start))


def records_in(lines: str) -> list[dict[str, Any]]:
    """Not `splitlines`, which would also split at the separators that a label may hold."""
    return [json.loads(line) for line in lines.split("\n") if line]


class Operand:
    """A function as `read` found it. It prints as `boolmatch show` does."""

    def __init__(self, given: OperandLike, inputs: int | None = None) -> None:
        self._raw = as_operand(given, inputs)
        self.input_names, self.output_names, self.warnings = self._raw.texts()

    @property
    def fits_tables(self) -> bool:
        return self._raw.fits_tables()

    def design(self) -> Design:
        """Raises InputError, with the cause, unless it `fits_tables`."""
        return Design._from_raw(self._raw.design())

    def circuit(self) -> Circuit:
        return Circuit._from_raw(self._raw.circuit())

    def record(self) -> dict[str, Any]:
        return records_in(self._raw.report(True))[0]

    def __str__(self) -> str:
        return self._raw.report(False).rstrip("\n")


OperandLike = Union[FunctionLike, Circuit, Operand, "os.PathLike[str]", _core.Operand]


def as_operand(given: OperandLike, inputs: int | None = None, **options: Any) -> _core.Operand:
    """A string that is a table stays one, whatever files there are."""
    if isinstance(given, _core.Operand):
        return given
    if isinstance(given, Operand):
        return given._raw
    if isinstance(given, (Circuit, Design)):
        return given._operand()
    if isinstance(given, os.PathLike):
        given = os.path.join(os.curdir, given)
    elif not isinstance(given, str) or is_table(given, inputs):
        return Design("", [], [], as_function(given, inputs), [])._operand()
    return _read_operand(given, inputs=inputs, **options)


def _read_operand(text: str, **options: Any) -> _core.Operand:
    operand = _core.read_operand(encoded(text), reading_options(**options))
    warn_all(operand.texts()[2])
    return operand


def read(given: Path, inputs: int | None = None, *, radix: Radix | None = None,
         lsb_first: bool = False, column: str | int | None = None, output: str | None = None,
         dont_cares: DontCares = "reject", library: Paths = (), top: str | None = None,
         time_limit: float | None = None, define: Defines = (), black_box: Defines = ()) -> Operand:
    """Takes a table, tables parted by commas, an expression, or a file in any format."""
    text = given if isinstance(given, str) else os.path.join(os.curdir, given)
    return Operand(_read_operand(
        text, inputs=inputs, radix=radix, lsb_first=lsb_first, column=column, output=output,
        dont_cares=dont_cares, library=library, top=top, time_limit=time_limit, define=define,
        black_box=black_box))


def read_design(path: Path, *, output: str | None = None, dont_cares: DontCares = "reject",
                lsb_first: bool = False, library: Paths = (), top: str | None = None,
                define: Defines = ()) -> Design:
    """Reads a design file as tables. `output` picks one, over its cone's inputs."""
    design = Design._from_raw(_core.read_design(encoded(path), reading_options(
        output=output, dont_cares=dont_cares, lsb_first=lsb_first, library=library, top=top,
        define=define)))
    warn_all(design.warnings)
    return design


def read_circuit(path: Path, *, library: Paths = (), top: str | None = None,
                 time_limit: float | None = None,
                 dont_cares: DontCares = "reject", define: Defines = (),
                 black_box: Defines = ()) -> Circuit:
    """Reads a netlist of any width. `library` has the cells of a mapped one."""
    circuit = Circuit._from_raw(_core.read_circuit(encoded(path), reading_options(
        library=library, top=top, time_limit=time_limit,
        dont_cares=dont_cares, define=define, black_box=black_box)))
    warn_all(circuit.warnings)
    return circuit


def parse_expression(text: str) -> Design:
    """Takes `a&b | !c` or `sum = a^b; carry = a&b`. Inputs are in order of first appearance."""
    return Design._from_raw(_core.parse_expression(text))
