"""A database of classes that grows over calls, files and runs."""

from __future__ import annotations

import os
import pathlib
import tempfile
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._bulk import Tables, _rows
from ._errors import warn_all
from ._operands import Defines, Paths, reading_options, records_in
from ._values import (DontCares, Equivalence, Function, FunctionLike, Path, Radix, Transform,
                      as_function, encoded)


class Member(NamedTuple):
    class_index: int
    #: Wires the class's form so that it computes the function, or with `shrink` its `shrunk()`.
    transform: Transform


@dataclass(frozen=True, eq=False)
class FileClasses:
    #: The class of each function in the file, or -1 if it is undecided.
    classes: NDArray[np.int32]
    warnings: list[str]
    #: What `boolmatch classify --json` prints, if it was asked for.
    records: list[dict[str, Any]]


class Classifier:
    """Numbers classes from 0 in order of first appearance. For one thread at a time.

    `known` is a file of `class` or `member` records, whose numbers it keeps. The time limit holds
    for each function.
    """

    def __init__(self, *, equivalence: Equivalence = "npn", smallest: bool = False,
                 shrink: bool = False, threads: int = 1, time_limit: float | None = None,
                 known: Path | None = None) -> None:
        self._classifier = _core.Classifier(equivalence, smallest, shrink, threads)
        self._time_limit = time_limit
        if known is not None:
            self.load(known)

    def __len__(self) -> int:
        """One more than the highest class number."""
        return self._classifier.size()

    def add(self, f: FunctionLike, inputs: int | None = None) -> Member:
        """May raise Undecided."""
        member = self._member(f, inputs, True)
        assert member is not None
        return member

    def find(self, f: FunctionLike, inputs: int | None = None) -> Member | None:
        """Adds nothing, and gives None if the class is not known. May raise Undecided."""
        return self._member(f, inputs, False)

    def _member(self, f: FunctionLike, inputs: int | None, add: bool) -> Member | None:
        found = self._classifier.member(as_function(f, inputs)._raw(), add, self._time_limit)
        return None if found is None else Member(found[0], Transform._from_raw(found[1]))

    def add_all(self, tables: Tables, inputs: int | None = None) -> NDArray[np.int32]:
        """The class of each table of one width, or -1 if it is undecided."""
        inputs, rows = _rows(tables, inputs)
        classes = np.empty(len(rows), np.int32)
        _core.classify(self._classifier, rows, inputs, self._time_limit, classes, None)
        return classes

    def add_file(self, path: Path, inputs: int | None = None, *, radix: Radix | None = None,
                 lsb_first: bool = False, column: str | int | None = None,
                 dont_cares: DontCares = "reject", output: str | None = None,
                 each_output: bool = False, library: Paths = (), top: str | None = None,
                 records: bool = False, mark_new: bool = False,
                 define: Defines = ()) -> FileClasses:
        """Takes a list of tables or a design, as `boolmatch classify` does."""
        options = reading_options(
            inputs=inputs, radix=radix, lsb_first=lsb_first, column=column, dont_cares=dont_cares,
            output=output, library=library, top=top, define=define, time_limit=self._time_limit)
        classes, warnings, lines = self._classifier.add_file(
            encoded(path), b"", options, each_output, records or None, mark_new)
        warn_all(warnings)
        return FileClasses(np.frombuffer(classes, np.int32), warnings, records_in(lines))

    def has_class(self, class_index: int) -> bool:
        """Only `load` can leave a number unused."""
        return class_index >= 0 and self._classifier.has_class(class_index)

    def form(self, class_index: int) -> Function:
        return Function._from_raw(self._classifier.describe(class_index)[0])

    def members(self, class_index: int) -> int:
        return self._classifier.describe(class_index)[1]

    def label(self, class_index: int) -> str:
        return self._classifier.describe(class_index)[2]

    def merge(self, other: Classifier) -> NDArray[np.int32]:
        """Adds all that `other` holds, and returns the number that each of its classes has here."""
        if other is self:
            raise ValueError("a classifier cannot be merged into itself")
        return np.frombuffer(self._classifier.merge(other._classifier), np.int32)

    def records(self) -> list[dict[str, Any]]:
        """What `boolmatch classify --summary --json` prints."""
        return records_in(self._classifier.records())

    def save(self, path: Path) -> None:
        """Writes those records, whole or not at all."""
        target = pathlib.Path(path).resolve()
        if target.exists() and not target.is_file():
            raise ValueError(f"{path} is no regular file")
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = pathlib.Path(folder, target.name)
            draft.write_text(self._classifier.records(), encoding="utf-8")
            os.replace(draft, target)

    def load(self, path: Path) -> None:
        """Takes over the class numbers of such records, but not their members."""
        self._classifier.load(encoded(path))
