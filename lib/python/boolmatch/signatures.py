"""The signatures of Zhang et al. (ICCAD 2021), for functions with one output.

`side` picks the points where f is 0, those where it is 1, or with None all of them.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._values import Function, FunctionLike, as_function

__all__ = [
    "DomainSignature", "OrderedSensitivityVector", "block_sensitivities",
    "certificate_complexities", "cofactor_signature", "domain_signature", "dot",
    "higher_order_symmetry_signature", "local_sensitivity", "ordered_block_sensitivity_vector",
    "ordered_certificate_vector", "ordered_sensitivity_vector",
    "sensitivity_domain", "sensitivity_edges", "symmetry_signature",
]

_Side = Literal[0, 1, None]


def _side(side: _Side) -> bool | None:
    if side not in (0, 1, None):
        raise ValueError(f"side is 0, 1 or None, not {side!r}")
    return None if side is None else bool(side)


def local_sensitivity(f: FunctionLike, point: int, *, inputs: int | None = None) -> int:
    """s(f, x): the number of inputs whose flip at `point` changes f."""
    return _core.local_sensitivity(as_function(f, inputs)._raw(), point)


class OrderedSensitivityVector(NamedTuple):
    #: `histogram[k]` points of the side have local sensitivity k.
    histogram: tuple[int, ...]
    sensitivity: int
    average_sensitivity: float


def ordered_sensitivity_vector(f: FunctionLike, side: _Side = None, *,
                               inputs: int | None = None) -> OrderedSensitivityVector:
    """OSV, OSV0 or OSV1, with s, s0 or s1 and its average."""
    function = as_function(f, inputs)
    histogram, highest, average = _core.ordered_sensitivity_vector(function._raw(), _side(side))
    return OrderedSensitivityVector(tuple(histogram[:function.inputs + 1]), highest, average)


def sensitivity_domain(f: FunctionLike, k: int, side: _Side = None, *,
                       inputs: int | None = None) -> Function:
    """The function that is 1 on the side's points of local sensitivity k."""
    raw = as_function(f, inputs)._raw()
    return Function._from_raw(_core.sensitivity_domain(raw, k, _side(side)))


def sensitivity_edges(f: FunctionLike, k: int, side: _Side = None, *,
                      inputs: int | None = None) -> NDArray[np.uint32]:
    """The edges of the K-sensitivity graph: two points a row, the smaller first."""
    edges = _core.sensitivity_edges(as_function(f, inputs)._raw(), k, _side(side))
    return np.frombuffer(edges, np.uint32).reshape(-1, 2)


def dot(f: FunctionLike, k: int, side: _Side = None, *, inputs: int | None = None) -> str:
    """The K-sensitivity graph for Graphviz."""
    return _core.sensitivity_dot(as_function(f, inputs)._raw(), k, _side(side))


class DomainSignature(NamedTuple):
    points: int
    edges: int
    #: The sum and the mean of the Hamming distances over unordered pairs of points.
    hamming_sum: int
    average_hamming_distance: float


def domain_signature(f: FunctionLike, k: int, side: _Side = None, *,
                     inputs: int | None = None) -> DomainSignature:
    """What phase 3 knows about one K-sensitivity domain."""
    return DomainSignature(*_core.domain_signature(as_function(f, inputs)._raw(), k, _side(side)))


def block_sensitivities(f: FunctionLike, *, inputs: int | None = None) -> NDArray[np.uint8]:
    """bs(f, x) for each point: the most disjoint sets of inputs whose flips each change f.

    This and the next three take up to 12 inputs.
    """
    return np.frombuffer(_core.block_sensitivities(as_function(f, inputs)._raw()), np.uint8)


def certificate_complexities(f: FunctionLike, *, inputs: int | None = None) -> NDArray[np.uint8]:
    """C(f, x) for each point: the fewest inputs whose values at x settle f."""
    return np.frombuffer(_core.certificate_complexities(as_function(f, inputs)._raw()), np.uint8)


def _ordered(f: Function, values: NDArray[np.uint8], side: _Side) -> OrderedSensitivityVector:
    wanted = _side(side)
    table = int.from_bytes(f._raw()[1], "little")
    kept = [int(v) for x, v in enumerate(values) if wanted is None or table >> x & 1 == wanted]
    return OrderedSensitivityVector(tuple(map(kept.count, range(f.inputs + 1))),
                                    max(kept, default=0), sum(kept) / max(len(kept), 1))


def ordered_block_sensitivity_vector(f: FunctionLike, side: _Side = None, *,
                                     inputs: int | None = None) -> OrderedSensitivityVector:
    """OBV: the histogram of bs(f, x) on the side, with bs and its average."""
    function = as_function(f, inputs)
    return _ordered(function, block_sensitivities(function), side)


def ordered_certificate_vector(f: FunctionLike, side: _Side = None, *,
                               inputs: int | None = None) -> OrderedSensitivityVector:
    """OCV: the histogram of C(f, x) on the side, with C and its average."""
    function = as_function(f, inputs)
    return _ordered(function, certificate_complexities(function), side)


def cofactor_signature(f: FunctionLike, *, inputs: int | None = None) -> list[int]:
    """For each input, the ones in its lighter cofactor, in ascending order."""
    return _core.cofactor_signature(as_function(f, inputs)._raw())


def symmetry_signature(f: FunctionLike, *, inputs: int | None = None) -> list[int]:
    """The sizes of the classes of symmetric inputs, in ascending order."""
    return _core.symmetry_signature(as_function(f, inputs)._raw())


def higher_order_symmetry_signature(f: FunctionLike, *,
                                    inputs: int | None = None) -> list[tuple[int, int]]:
    """For each such class, its size and how many others it can trade places with as a whole."""
    return _core.higher_order_symmetry_signature(as_function(f, inputs)._raw())
