"""What a circuit is made of: its cuts by class, and the places that compute a function."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _core
from ._cells import CellIndex
from ._operands import Defines, OperandLike, Paths, as_operand, records_in
from ._values import Equivalence, Function, Transform


def _function(record: dict[str, Any], key: str) -> Function:
    return Function(record[key] if isinstance(record[key], list) else [record[key]],
                    record["inputs"], radix="hex")


class Cut(NamedTuple):
    node: str
    leaves: list[str]
    function: Function


class CutClass(NamedTuple):
    form: Function
    cuts: int
    #: The gates that have a cut in this class but none in a more frequent one.
    new_gates: int
    #: The first gate with a cut in this class, that cut's function, and the best cell for it.
    node: str
    example: Function
    formula: str | None
    cell: str | None


@dataclass(frozen=True)
class Census:
    #: Most frequent first.
    classes: list[CutClass]
    gates: int
    #: The gates that had more cuts than the cap.
    capped_gates: int
    total: int
    #: Cuts that reached the time limit, and are in no class.
    undecided: int
    #: Every cut that was counted, if `keep_cuts` was set.
    cuts: list[Cut] = field(repr=False)
    #: What `boolmatch cuts` prints with `--json`, and draws with `--plot`.
    records: list[dict[str, Any]] = field(repr=False)
    svg: str = field(repr=False)


def cuts(circuit: OperandLike, k: int = 4, *, max_cuts: int | None = None, min_inputs: int = 2,
         equivalence: Equivalence = "npn", cells: CellIndex | None = None, keep_cuts: bool = False,
         library: Paths = (), threads: int = 1, time_limit: float | None = None,
         define: Defines = ()) -> Census:
    """Classifies the cuts of up to k inputs of each gate. The time limit holds for each."""
    lines, svg, kept, counts = _core.cuts(
        as_operand(circuit, library=library, define=define), k, max_cuts,
        min_inputs, equivalence, threads, time_limit, None if cells is None else cells._index,
        keep_cuts)
    records = records_in(lines)
    classes = [CutClass(_function(row, "f"), row["count"], row["new_gates"], row["node"],
                        _function(row, "g"), row["formula"], row.get("cell")) for row in records]
    return Census(classes, *counts,
                  [Cut(node, leaves, Function._from_raw(raw)) for node, leaves, raw in kept],
                  records, svg)


class Place(NamedTuple):
    #: The circuit's nets.
    leaves: list[str]
    roots: list[str]
    #: The roots as functions of the leaves, and how to wire that so that it computes f.
    function: Function
    transform: Transform
    #: What `boolmatch find --json` prints, and `verify` checks.
    record: dict[str, Any]


class Places(list[Place]):
    #: No limit can have hidden a place.
    complete = True


def find(circuit: OperandLike, f: OperandLike, inputs: int | None = None, *,
         equivalence: Equivalence = "npn", library: Paths = (), time_limit: float | None = None,
         define: Defines = ()) -> Places:
    """Every place in the circuit that computes f, which may have several outputs."""
    lines, complete = _core.find(
        as_operand(circuit, library=library, define=define), as_operand(f, inputs),
        equivalence, time_limit)
    places = Places(Place(row["leaves"], row["roots"], _function(row, "f"),
                          Transform(*[tuple(pins) for pins in row["transform"].values()]), row)
                    for row in records_in(lines))
    places.complete = complete
    return places
