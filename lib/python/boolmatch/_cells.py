"""Cell libraries, and the cells that implement a function."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _core
from ._errors import warn_all
from ._operands import OperandLike, Paths, as_operand, encoded_all, records_in
from ._values import Equivalence, Function, FunctionLike, Path, Transform, as_function
from ._wiring import Wiring


@dataclass(frozen=True)
class Cell:
    name: str
    area: float
    function: Function
    input_names: list[str] = field(default_factory=list)
    output_names: list[str] = field(default_factory=list)
    #: Why a mapper must not pick it, such as "dont_use". Empty for an ordinary cell.
    restriction: str = ""
    #: If not, it ranks last.
    has_area: bool = True


@dataclass(frozen=True)
class CellLibrary:
    cells: list[Cell]
    #: The name of each cell that has no truth table or was left out, and the reason.
    skipped: list[tuple[str, str]]
    warnings: list[str]


def read_usable_cells(paths: Paths, *, all_cells: bool = False,
                      exclude: str | Sequence[str] = ()) -> CellLibrary:
    """Reads libraries as `boolmatch cells` does, without the cells that a mapper may not use."""
    cells, skipped, warnings = _core.read_library(
        encoded_all(paths), all_cells, [exclude] if isinstance(exclude, str) else exclude)
    warn_all(warnings)
    return CellLibrary([Cell(name, area, Function._from_raw(function), inputs, outputs, why, sized)
                        for name, area, inputs, outputs, function, why, sized in cells],
                       skipped, warnings)


def read_library(path: Path) -> CellLibrary:
    """Reads all cells of a genlib or Liberty file."""
    return read_usable_cells(path, all_cells=True)


class CellMatch(NamedTuple):
    cell: Cell
    #: Wires the cell so that it computes the query. The narrower one is padded with unused inputs.
    transform: Transform


class CellChoice(NamedTuple):
    cell: Cell
    wiring: Wiring
    #: What `boolmatch cells --json` prints, and `verify` checks. None from `lookup`.
    record: dict[str, Any] | None = None


class CellIndex:
    """Finds the cells that implement a function, with one canonical form and one lookup.

    With `tie`, inputs of a cell may be tied to a constant or to each other, and outputs go unused.
    """

    def __init__(self, cells: CellLibrary | Iterable[Cell], *, equivalence: Equivalence = "npn",
                 tie: bool = False) -> None:
        self._cells = list(cells.cells if isinstance(cells, CellLibrary) else cells)
        self._index = _core.CellIndex(
            [(cell.name, cell.area, cell.input_names, cell.output_names, cell.function._raw(),
              cell.restriction, cell.has_area) for cell in self._cells], equivalence, tie)

    def find(self, f: FunctionLike, inputs: int | None = None) -> list[CellMatch]:
        """Without ties, smallest area first."""
        return [CellMatch(self._cells[cell], Transform._from_raw(transform))
                for cell, transform in self._index.find(as_function(f, inputs)._raw())]

    def lookup(self, f: FunctionLike, inputs: int | None = None) -> list[CellChoice]:
        """The same with the index's ties, for cells of up to 8 inputs and 4 outputs."""
        return [CellChoice(self._cells[cell], Wiring._from_raw(wiring))
                for cell, wiring in self._index.lookup(as_function(f, inputs)._raw())]

    def rank(self, f: OperandLike, inputs: int | None = None, *,
             time_limit: float | None = None) -> list[CellChoice]:
        """As `boolmatch cells`: fewest inverters first, then smallest area. f may have don't-cares.
        """
        found, lines = self._index.rank(as_operand(f, inputs, dont_cares="free"), time_limit)
        return [CellChoice(self._cells[cell], Wiring._from_raw(wiring), record)
                for (cell, wiring), record in zip(found, records_in(lines))]

    def wirings(self, cell: Cell, f: OperandLike, inputs: int | None = None, *,
                most: int | None = None, time_limit: float | None = None) -> list[Wiring]:
        """The distinct wirings and phases under which one of its cells computes f."""
        query = as_operand(f, inputs, dont_cares="free")
        return list(map(Wiring._from_raw,
                        self._index.wirings(self._cells.index(cell), query, most, time_limit)))

    def classes(self) -> list[list[Cell]]:
        """The groups of equivalent cells, each smallest area first."""
        return [[self._cells[cell] for cell in group] for group in self._index.classes()]
