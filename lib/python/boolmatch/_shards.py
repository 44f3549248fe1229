"""The tasks of a distributed classification. They only read, so any of them may be run again.

A piece's distinct forms are dealt out to shards by a hash. Each shard finds, for every form that it
is dealt, the piece and the place where that form first appears. A piece then knows which of its
forms are new, and those, piece after piece, are the classes in order.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._values import Equivalence

_INPUTS, _LENGTH, _MEMBERS = range(3)


class Forms(NamedTuple):
    words: NDArray[np.uint64]
    #: A row for each form: its inputs, its number of words and its members.
    shapes: NDArray[np.uint64]

    @property
    def lengths(self) -> NDArray[np.int64]:
        return self.shapes[:, _LENGTH].astype(np.int64)

    def select(self, wanted: NDArray[np.bool_]) -> Forms:
        return Forms(self.words[np.repeat(wanted, self.lengths)], self.shapes[wanted])


class Piece(NamedTuple):
    forms: Forms
    #: The shard of each form, and the form of each table or -1.
    shards: NDArray[np.uint64]
    classes: NDArray[np.int32] | None
    tables: int
    warnings: list[str]


#: A piece's forms for one shard, and their places among all of the piece's.
Share = tuple[Forms, NDArray[np.int64]]


class Numbered(NamedTuple):
    #: The forms that no earlier piece has, with their members in all pieces.
    new: Forms
    #: For each form of the piece, the piece and the place where it first appears.
    firsts: NDArray[np.int64] | None
    classes: NDArray[np.int32] | None


def _require_release(version: str) -> None:
    if version != _core.version:
        raise RuntimeError(f"a worker has boolmatch {_core.version}, but the client has {version}")


def cut(version: str, file: _core.RawFile, piece_bytes: int, columns: list[str]) -> list[bytes]:
    _require_release(version)
    return _core.pieces(file, piece_bytes, columns)


def classify_piece(version: str, path: bytes, piece: bytes, options: dict[str, Any],
                   equivalence: Equivalence, shrink: bool, per_table: bool, shards: int) -> Piece:
    _require_release(version)
    classifier = _core.Classifier(equivalence, False, shrink, 1)
    classes, warnings, _ = classifier.add_file(path, piece, options, False, None, False)
    words, shapes = classifier.packed()
    forms = Forms(np.frombuffer(words, np.uint64), np.frombuffer(shapes, np.uint64).reshape(-1, 3))
    mixed = (forms.words ^ forms.words >> np.uint64(29)) * np.uint64(0x9e3779b97f4a7c15)
    sums = np.add.reduceat(mixed >> np.uint64(32), np.cumsum(forms.lengths) - forms.lengths)
    tables = np.frombuffer(classes, np.int32)
    return Piece(forms, sums % np.uint64(shards), tables if per_table else None, len(tables),
                 warnings)


def summary(piece: Piece) -> tuple[int, int, list[str]]:
    """Its tables, those that have a class, and its warnings."""
    return piece.tables, int(piece.forms.shapes[:, _MEMBERS].sum()), piece.warnings


def deal(piece: Piece, shard: int) -> Share:
    wanted = piece.shards == shard
    return piece.forms.select(wanted), np.flatnonzero(wanted)


def reduce_shard(shares: list[Share]) -> list[NDArray[np.int64]]:
    """For each piece, a row for each of its forms here: first piece, first place, all members."""
    classifier = _core.Classifier("npn", False, False, 1)
    numbers, firsts = [], []
    for piece, (forms, places) in enumerate(shares):
        known = classifier.size()
        numbers.append(np.frombuffer(classifier.add_packed(
            np.require(forms.words, None, "A"), np.require(forms.shapes, None, "A")), np.int32))
        fresh = places[numbers[-1] >= known]
        firsts.append(np.column_stack([np.full_like(fresh, piece), fresh, np.zeros_like(fresh)]))
    classes = np.concatenate(firsts)
    for (forms, _), found in zip(shares, numbers):
        classes[found, _MEMBERS] += forms.shapes[:, _MEMBERS].astype(np.int64)
    return [classes[found] for found in numbers]


def number_piece(index: int, piece: Piece, answers: list[NDArray[np.int64]]) -> Numbered:
    rows = np.empty((len(piece.shards), 3), np.int64)
    for shard, answer in enumerate(answers):
        rows[piece.shards == shard] = answer
    fresh = rows[:, 0] == index
    new = piece.forms.select(fresh)
    new.shapes[:, _MEMBERS] = rows[fresh, _MEMBERS]
    return Numbered(new, None if piece.classes is None else rows[:, :_MEMBERS], piece.classes)
