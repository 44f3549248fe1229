"""Classifies files on a Dask cluster, with the same result as `boolmatch classify`.

Workers cut the files into pieces and classify each piece by itself. Canonical forms are the same on
every machine, so the client only has to merge the pieces' classes, in input order.
"""

from __future__ import annotations

import contextlib
import itertools
import logging
import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._values import DontCares, Equivalence, Function, Path, Radix, encoded

try:
    from distributed import Client, Nanny, Scheduler, SpecCluster
    from dask.system import CPU_COUNT
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "boolmatch.distributed needs Dask: install python3-distributed or boolmatch[distributed]",
        name=error.name) from error

__all__ = ["Classification", "classify"]

_Result = TypeVar("_Result")


class _Forms(Sequence[Function]):
    """Forms stay packed until they are asked for."""

    def __init__(self, table: _core.ClassTable) -> None:
        self._table = table

    def __len__(self) -> int:
        return self._table.size()

    @overload
    def __getitem__(self, index: int) -> Function: ...

    @overload
    def __getitem__(self, index: slice) -> list[Function]: ...

    def __getitem__(self, index: int | slice) -> Function | list[Function]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        return Function._from_raw(self._table.form(range(len(self))[index]))


@dataclass(frozen=True, eq=False)
class Classification:
    #: The canonical form of each class and its number of members, in order of first appearance.
    forms: Sequence[Function]
    counts: NDArray[np.int64]
    #: For each file, the class of each of its tables, or -1 if it is undecided. None unless
    #: `per_table` was set.
    classes: list[NDArray[np.int32]] | None
    undecided: int
    warnings: list[str]


class _PieceClasses(NamedTuple):
    forms: NDArray[np.uint64]
    counts: NDArray[np.int64]
    classes: NDArray[np.int32] | None
    tables: int
    warnings: list[str]


def _require_release(version: str) -> None:
    if version != _core.version:
        raise RuntimeError(f"a worker has boolmatch {_core.version}, but the client has {version}")


def _cut(version: str, file: _core.RawFile, piece_bytes: int) -> list[bytes]:
    _require_release(version)
    return _core.pieces(file, piece_bytes)


def _classify_piece(version: str, file: _core.RawFile, piece: bytes, equivalence: Equivalence,
                    shrink: bool, time_limit: float | None, per_table: bool) -> _PieceClasses:
    _require_release(version)
    forms, numbers, warnings = _core.classify_piece(file, piece, equivalence, shrink, time_limit)
    classes = np.frombuffer(numbers, np.int32)
    return _PieceClasses(np.frombuffer(forms, np.uint64), np.bincount(classes[classes >= 0]),
                         classes if per_table else None, len(classes), warnings)


def _in_order(client: Any, task: Callable[..., _Result], calls: Iterable[tuple[int, Any]],
              ) -> Generator[tuple[int, _Result], None, None]:
    """Yields each call's tag and result. Few run ahead, so that results do not pile up."""
    waiting: deque[tuple[int, Any]] = deque()
    calls = iter(calls)
    try:
        for done in itertools.count():
            if done % 32 == 0:  # Workers may join at any time.
                ahead = 8 + 4 * sum(client.nthreads().values())
            for tag, arguments in itertools.islice(calls, max(0, ahead - len(waiting))):
                waiting.append((tag, client.submit(task, *arguments, pure=False)))
            if not waiting:
                return
            result = waiting[0][1].result()
            yield waiting.popleft()[0], result
    finally:
        client.cancel([future for _, future in waiting])


def _local_cluster(workers: int) -> Any:
    """Dask's LocalCluster would open each worker's HTTP port on every interface."""
    if workers < 1:
        raise ValueError("a cluster needs at least one worker")
    private = {"host": "127.0.0.1", "protocol": "tcp://", "port": 0, "dashboard": False,
               "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": private | {"nthreads": 1, "silence_logs": logging.WARNING}}
    return SpecCluster(  # type: ignore[no-untyped-call]
        scheduler={"cls": Scheduler, "options": private},
        workers=dict.fromkeys(range(workers), worker), silence_logs=logging.WARNING)


@contextlib.contextmanager
def _client(scheduler: str | Client | None, workers: int | None) -> Iterator[Any]:
    if scheduler is not None and workers is not None:
        raise ValueError("`workers` sizes a local cluster, so it cannot go with a scheduler")
    if isinstance(scheduler, Client):
        yield scheduler
        return
    with contextlib.ExitStack() as stack:
        if scheduler is None:
            cluster = _local_cluster(CPU_COUNT if workers is None else workers)
            scheduler = stack.enter_context(cluster).scheduler_address
        yield stack.enter_context(
            Client(scheduler, set_as_default=False))  # type: ignore[no-untyped-call]


def classify(paths: Path | Iterable[Path], scheduler: str | Client | None = None, *,
             workers: int | None = None, equivalence: Equivalence = "npn", shrink: bool = False,
             inputs: int | None = None, radix: Radix | None = None, lsb_first: bool = False,
             dont_cares: DontCares = "reject", time_limit: float | None = None,
             per_table: bool = True, piece_bytes: int = 16 << 20,
             progress: Callable[[int], object] | None = None) -> Classification:
    """Classifies lists of tables and designs. Every worker must see each file at the same path.

    `scheduler` is an address or a client. Without it, a cluster of `workers` processes (by default
    one a core) runs on this machine for the length of the call. `progress` gets the number of
    tables done after each piece. Bad input raises InputError.
    """
    if piece_bytes < 1:
        raise ValueError("piece_bytes must be positive")
    files: list[_core.RawFile] = [
        (encoded(os.path.join(os.getcwd(), path)), inputs, radix, lsb_first, dont_cares)
        for path in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)]
    table = _core.ClassTable()
    counts = np.zeros(0, np.int64)
    classes: list[list[NDArray[np.int32]]] = [[] for _ in files]
    warnings: list[str] = []
    tables = 0
    with _client(scheduler, workers) as client:
        # All files are cut first, so that a mistyped name does not cost a long run.
        pieces = list(_in_order(client, _cut, (
            (index, (_core.version, file, piece_bytes)) for index, file in enumerate(files))))
        calls = ((index, (_core.version, files[index], piece, equivalence, shrink, time_limit,
                          per_table)) for index, of_file in pieces for piece in of_file)
        results = _in_order(client, _classify_piece, calls)
        with contextlib.closing(results):
            for index, piece in results:
                numbers = np.frombuffer(table.merge(np.require(piece.forms, None, "A")), np.int32)
                if table.size() > len(counts):
                    counts = np.pad(counts, (0, table.size()))
                counts[numbers] += piece.counts
                if piece.classes is not None:
                    # An undecided table's -1 picks the -1 at the end.
                    classes[index].append(np.append(numbers, np.int32(-1))[piece.classes])
                warnings += piece.warnings
                tables += piece.tables
                if progress is not None:
                    progress(tables)
    joined = [np.concatenate(parts) for parts in classes] if per_table else None
    return Classification(_Forms(table), counts[:table.size()], joined, tables - int(counts.sum()),
                          warnings)
