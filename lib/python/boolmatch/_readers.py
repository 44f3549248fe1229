"""Design files, expressions and cell libraries. Bad input raises InputError."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from . import _core
from ._values import (Design, DontCares, Equivalence, Function, FunctionLike, Path, Transform,
                      as_function, encoded)


def _design(raw: _core.RawDesign) -> Design:
    name, input_names, output_names, function, warnings = raw
    return Design(name, input_names, output_names, Function._from_raw(function), warnings)


def read_design(path: Path, *, output: str | None = None, dont_cares: DontCares = "reject",
                lsb_first: bool = False) -> Design:
    """Reads PLA, BLIF, AIGER, `.truth` or `.expr`. `output` picks one, over its cone's inputs."""
    return _design(_core.read_design(encoded(path), dont_cares, output, lsb_first))


def parse_expression(text: str) -> Design:
    """Takes `a&b | !c` or `sum = a^b; carry = a&b`. Inputs are in order of first appearance."""
    return _design(_core.parse_expression(text))


@dataclass(frozen=True)
class Cell:
    name: str
    area: float
    function: Function
    input_names: list[str] = field(default_factory=list)
    output_names: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class CellLibrary:
    cells: list[Cell]
    #: The name of each cell that has no truth table, and the reason.
    skipped: list[tuple[str, str]]
    warnings: list[str]


def read_library(path: Path) -> CellLibrary:
    """Reads genlib or Liberty."""
    cells, skipped, warnings = _core.read_library(encoded(path))
    return CellLibrary([Cell(name, area, Function._from_raw(function), inputs, outputs)
                        for name, area, inputs, outputs, function in cells], skipped, warnings)


class CellMatch(NamedTuple):
    cell: Cell
    #: Wires the cell so that it computes the query. The narrower one is padded with unused inputs.
    transform: Transform


class CellIndex:
    """Finds the cells that implement a function, with one canonical form and one lookup."""

    def __init__(self, cells: CellLibrary | Iterable[Cell], *,
                 equivalence: Equivalence = "npn") -> None:
        self._cells = list(cells.cells if isinstance(cells, CellLibrary) else cells)
        if any(math.isnan(cell.area) for cell in self._cells):
            raise ValueError("a cell's area cannot be NaN")
        self._index = _core.CellIndex(
            [(cell.function._raw(), cell.area) for cell in self._cells], equivalence)

    def find(self, f: FunctionLike, inputs: int | None = None) -> list[CellMatch]:
        """Smallest area first."""
        return [CellMatch(self._cells[cell], Transform._from_raw(transform))
                for cell, transform in self._index.find(as_function(f, inputs)._raw())]

    def classes(self) -> list[list[Cell]]:
        """The groups of equivalent cells, each smallest area first."""
        return [[self._cells[cell] for cell in group] for group in self._index.classes()]
