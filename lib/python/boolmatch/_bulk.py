"""Calls on many tables of one width. Each releases the GIL and answers Ctrl-C.

`tables` is a 1-D array of integers (up to 6 `inputs`), a 2-D array with a table's uint64 words or
bool values in each row, a TableList, or a list of tables in any spelling. Arrays of tables in
results are 1-D up to 6 inputs and 2-D above.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import warn_all
from ._operands import reading_options, records_in
from ._values import (DontCares, Equivalence, Function, FunctionLike, Path, Pipeline, Radix,
                      Transform, as_function, encoded, word_count, words_of)

_NO_WIRE = 0xff


@dataclass(frozen=True, eq=False)
class TableList:
    """The tables of one width from a file, each with its label and its line."""

    inputs: int
    tables: NDArray[np.uint64]
    labels: list[str]
    lines: NDArray[np.uint64]


Tables = Union[NDArray[Any], TableList, Iterable[FunctionLike]]


def _shaped(words: NDArray[np.uint64], inputs: int) -> NDArray[np.uint64]:
    return words.reshape(-1) if inputs <= 6 else words.reshape(-1, word_count(inputs))


def _rows(tables: Tables, inputs: int | None) -> tuple[int, NDArray[np.uint64]]:
    if isinstance(tables, TableList):
        if inputs not in (None, tables.inputs):
            raise ValueError(f"the list holds tables of {tables.inputs} inputs, not {inputs}")
        inputs, tables = tables.inputs, tables.tables
    if isinstance(tables, np.ndarray) and tables.dtype.kind not in "OU":
        if tables.ndim != 2 and (tables.ndim != 1 or tables.dtype == np.bool_):
            raise ValueError(f"an array of tables has one in each row, not shape {tables.shape}")
        return words_of(tables if tables.ndim == 2 else tables[:, np.newaxis], inputs)
    if isinstance(tables, (str, bytes)):
        raise TypeError("expected many tables, not one string: read_tables reads a file")
    words = []
    for row, table in enumerate(tables):
        function = as_function(table, inputs)
        if row == 0:
            width = function.inputs if inputs is None else inputs
        if function.inputs != width or function.outputs != 1:
            raise ValueError(f"row {row} is not one table of {width} inputs")
        words.append(function._raw()[1])
    if not words:
        width = inputs or 0
    return width, np.frombuffer(b"".join(words), np.uint64).reshape(-1, word_count(width))


def read_tables(path: Path, inputs: int | None = None, *, radix: Radix | None = None,
                lsb_first: bool = False, column: str | int | None = None,
                dont_cares: DontCares = "reject") -> dict[int, TableList]:
    """Reads a list as `boolmatch classify` does, and groups its tables by number of inputs."""
    lists = _core.read_tables(encoded(path), reading_options(
        inputs=inputs, radix=radix, lsb_first=lsb_first, column=column, dont_cares=dont_cares))
    return {width: TableList(width, _shaped(np.frombuffer(words, np.uint64), width), labels,
                             np.frombuffer(lines, np.uint64))
            for width, words, labels, lines in lists}


class Transforms:
    """One transform a row, as arrays or by index. A row that has none gives None."""

    def __init__(self, rows: int, inputs: int) -> None:
        self._wires = np.full((rows, inputs + 1), _NO_WIRE, np.uint8)

    def __len__(self) -> int:
        return len(self._wires)

    def __getitem__(self, row: int) -> Transform | None:
        *ins, out = self._wires[row].tolist()
        return None if out == _NO_WIRE else Transform._from_raw((ins, [out]))

    def __iter__(self) -> Iterator[Transform | None]:
        return (self[row] for row in range(len(self)))

    @property
    def present(self) -> NDArray[np.bool_]:
        """Which rows have a transform. The other arrays mean nothing elsewhere."""
        return np.not_equal(self._wires[:, -1], _NO_WIRE)

    @property
    def in_(self) -> NDArray[np.uint8]:
        return np.right_shift(self._wires[:, :-1], 1)

    @property
    def in_neg(self) -> NDArray[np.uint8]:
        return np.bitwise_and(self._wires[:, :-1], 1)

    @property
    def out_neg(self) -> NDArray[np.uint8]:
        return np.bitwise_and(self._wires[:, -1], 1)


@dataclass(frozen=True, eq=False)
class CanonicalForms:
    inputs: int
    forms: NDArray[np.uint64]
    #: Each wires its row's form so that it computes the row's table.
    transforms: Transforms


def canonical_forms(tables: Tables, inputs: int | None = None, *, equivalence: Equivalence = "npn",
                    smallest: bool = False, threads: int = 1) -> CanonicalForms:
    """The `canonical_form` of each table, or its `smallest_form`."""
    inputs, rows = _rows(tables, inputs)
    forms, transforms = np.empty_like(rows), Transforms(len(rows), inputs)
    _core.canonical_forms(rows, inputs, equivalence, smallest, threads, forms, transforms._wires)
    return CanonicalForms(inputs, _shaped(forms, inputs), transforms)


@dataclass(frozen=True, eq=False)
class Classification:
    inputs: int
    equivalence: Equivalence
    #: The class of each table, numbered in order of first appearance, or -1 if it is undecided.
    classes: NDArray[np.int32]
    #: The canonical form of each class.
    forms: NDArray[np.uint64]
    #: Each wires the form of its row's class so that it computes the row's table.
    transforms: Transforms
    #: The tables that were given, not copied if they were an array of uint64.
    tables: NDArray[np.uint64]
    smallest: bool = False

    def records(self) -> Iterator[dict[str, Any]]:
        """What `boolmatch classify --json` prints, and `verify` checks."""
        classifier = _core.Classifier(self.equivalence, self.smallest, False, 1)
        shape = np.array([self.inputs, word_count(self.inputs), 0], np.uint64)
        classifier.add_packed(np.require(self.forms, None, ["C", "A"]),
                              np.tile(shape, len(self.forms)))
        for table, number, transform in zip(self.tables, self.classes.tolist(), self.transforms):
            # Below 6 inputs, the word may hold copies of the table.
            g = Function(table if self.inputs >= 6 else int(table) % 2 ** 2 ** self.inputs,
                         self.inputs)
            yield json.loads(classifier.record(
                g._raw(), None if transform is None else (number, transform._raw())))


def classify(tables: Tables, inputs: int | None = None, *, equivalence: Equivalence = "npn",
             time_limit: float | None = None, smallest: bool = False,
             threads: int = 1) -> Classification:
    """Sorts tables into classes. The time limit holds for each table.

    A `Classifier` does the same over several calls, files and widths.
    """
    inputs, rows = _rows(tables, inputs)
    classes, transforms = np.empty(len(rows), np.int32), Transforms(len(rows), inputs)
    classifier = _core.Classifier(equivalence, smallest, False, threads)
    _core.classify(classifier, rows, inputs, time_limit, classes, transforms._wires)
    forms = np.frombuffer(classifier.packed()[0], np.uint64)
    return Classification(inputs, equivalence, classes, _shaped(forms, inputs), transforms,
                          _shaped(rows, inputs), smallest)


@dataclass(frozen=True, eq=False)
class PairResults:
    """Each pair is true in just one of the three arrays."""

    equivalent: NDArray[np.bool_]
    different: NDArray[np.bool_]
    undecided: NDArray[np.bool_]
    transforms: Transforms


def match_pairs(f: Tables, g: Tables, inputs: int | None = None, *,
                equivalence: Equivalence = "npn", pipeline: Pipeline = "fast",
                time_limit: float | None = None) -> PairResults:
    """Matches each table of f with that of g in the same row. The time limit holds for each."""
    (f_inputs, f_rows), (g_inputs, g_rows) = _rows(f, inputs), _rows(g, inputs)
    if (len(f_rows), f_inputs) != (len(g_rows), g_inputs):
        raise ValueError(f"f has {len(f_rows)} tables of {f_inputs} inputs, "
                         f"but g has {len(g_rows)} of {g_inputs}")
    different, transforms = np.empty(len(f_rows), np.bool_), Transforms(len(f_rows), f_inputs)
    _core.match_pairs(f_rows, g_rows, f_inputs, equivalence, pipeline, time_limit, different,
                      transforms._wires)
    equivalent = transforms.present
    return PairResults(equivalent, different, ~(equivalent | different), transforms)


def match_file(path: Path, inputs: int | None = None, *, equivalence: Equivalence = "npn",
               pipeline: Pipeline = "fast", lock: Sequence[str] = (),
               fewest_inverters: bool = False, radix: Radix | None = None, lsb_first: bool = False,
               column: Sequence[str | int] | None = None, dont_cares: DontCares = "reject",
               time_limit: float | None = None, threads: int = 1) -> list[dict[str, Any]]:
    """The records of `boolmatch match --pairs`, for a list with two tables a line."""
    options = reading_options(inputs=inputs, radix=radix, lsb_first=lsb_first, column=column,
                              dont_cares=dont_cares, time_limit=time_limit)
    lines, notes = _core.match_file(encoded(path), options, equivalence, pipeline, lock,
                                    fewest_inverters, threads)
    warn_all(notes)
    return records_in(lines)
