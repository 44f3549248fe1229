"""Classifies files on a Dask cluster, with the same result as `boolmatch classify`.

Workers cut the files into pieces, classify each piece by itself, and reduce the forms in shards.
The client only streams the finished classes, in order, to temporary files.
"""

from __future__ import annotations

import contextlib
import itertools
import logging
import operator
import os
import tempfile
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _core, _shards
from ._operands import reading_options
from ._values import DontCares, Equivalence, Function, Path, Radix, encoded

try:
    from distributed import Client, Nanny, Scheduler, SpecCluster
    from dask.system import CPU_COUNT
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "boolmatch.distributed needs Dask: install python3-distributed or boolmatch[distributed]",
        name=error.name) from error

__all__ = ["Classification", "classify"]

#: A shard takes about this much input, so that its classes fit a worker.
_PIECES_A_SHARD = 8
_MOST_SHARDS = 256


class _Spool:
    """An array that grows on disk, and is mapped when it is complete."""

    def __init__(self, dtype: type[np.generic]) -> None:
        self._dtype, self._file, self.size = dtype, tempfile.TemporaryFile(), 0

    def append(self, values: NDArray[Any]) -> None:
        self._file.write(values.astype(self._dtype).tobytes())
        self.size += len(values)

    def mapped(self) -> NDArray[Any]:
        with self._file as file:
            file.flush()
            return np.asarray(np.memmap(file, self._dtype, "c") if self.size else [], self._dtype)


@dataclass(frozen=True, eq=False)
class _Forms(Sequence[Function]):
    """Forms stay packed until they are asked for."""

    words: NDArray[np.uint64]
    #: For each form, its inputs and where its words end.
    inputs: NDArray[np.uint8]
    ends: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.ends)

    @overload
    def __getitem__(self, index: int) -> Function: ...

    @overload
    def __getitem__(self, index: slice) -> list[Function]: ...

    def __getitem__(self, index: int | slice) -> Function | list[Function]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        number = range(len(self))[index]
        words = self.words[self.ends[number - 1] if number else 0:self.ends[number]]
        return Function._from_raw((int(self.inputs[number]), words.tobytes()))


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


def _in_order(client: Any, futures: Iterable[Any]) -> Generator[tuple[Any, Any], None, None]:
    """Yields each tag with its future's result. Few are submitted ahead, so that results do not
    pile up and an error comes early.
    """
    waiting: deque[tuple[Any, Any]] = deque()
    futures = iter(futures)
    try:
        for done in itertools.count():
            if done % 32 == 0:  # Workers may join at any time.
                ahead = 8 + 4 * sum(client.nthreads().values())
            waiting.extend(itertools.islice(futures, max(0, ahead - len(waiting))))
            if not waiting:
                return
            result = waiting[0][1].result()
            yield waiting.popleft()[0], result
    finally:
        client.cancel([future for _, future in waiting])


def _numbered(client: Any, pieces: list[Any], shards: int) -> Iterator[tuple[int, Any]]:
    """The last task of each piece. A piece is let go once that is submitted."""
    count = len(pieces)
    reduced = [client.submit(_shards.reduce_shard,
                             client.map(_shards.deal, pieces, [shard] * count, pure=False),
                             pure=False) for shard in range(shards if pieces else 0)]
    pieces.reverse()
    for index in range(count):
        answers = client.map(operator.getitem, reduced, [index] * shards, pure=False)
        yield index, client.submit(_shards.number_piece, index, pieces.pop(), answers, pure=False)


class _Collector:
    """Takes the finished pieces in order."""

    def __init__(self) -> None:
        self.words, self.inputs = _Spool(np.uint64), _Spool(np.uint8)
        self.ends, self.counts = _Spool(np.int64), _Spool(np.int64)
        # With `per_table`: the class of each form of each piece so far, and where each piece
        # starts.
        self._numbers = np.zeros(0, np.int32)
        self._starts = [0]

    def add(self, piece: _shards.Numbered) -> NDArray[np.int32] | None:
        """Returns the class of each of its tables, if they were kept."""
        known = self.counts.size
        self.ends.append(self.words.size + np.cumsum(piece.new.lengths))
        self.words.append(piece.new.words)
        self.inputs.append(piece.new.shapes[:, 0])
        self.counts.append(piece.new.shapes[:, 2])
        if piece.firsts is None or piece.classes is None:
            return None
        if self.counts.size >= 1 << 31:
            raise OverflowError("`per_table` takes fewer than 2**31 classes")
        start, end = self._starts[-1], self._starts[-1] + len(piece.firsts)
        if end > len(self._numbers):
            self._numbers = np.pad(self._numbers, (0, end))
        firsts = np.array(self._starts)[piece.firsts[:, 0]] + piece.firsts[:, 1]
        self._numbers[firsts[firsts >= start]] = np.arange(known, self.counts.size)
        self._starts.append(end)
        # An undecided table's -1 picks the -1 at the end.
        classes: NDArray[np.int32] = np.append(self._numbers[firsts], np.int32(-1))[piece.classes]
        return classes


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
             progress: Callable[[int], object] | None = None, column: str | int | None = None,
             shards: int | None = None) -> Classification:
    """Classifies lists of tables and designs. Every worker must see each file at the same path.

    `scheduler` is an address or a client. Without it, a cluster of `workers` processes (by default
    one a core) runs on this machine for the length of the call. `progress` gets the number of
    tables done after each piece. More `shards` need less memory on a worker. Bad input
    raises InputError.
    """
    if piece_bytes < 1 or (shards is not None and shards < 1):
        raise ValueError("piece_bytes and shards must be positive")
    files: list[_core.RawFile] = [
        (encoded(os.path.join(os.getcwd(), path)), inputs, radix, lsb_first, dont_cares)
        for path in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)]
    options = reading_options(inputs=inputs, radix=radix, lsb_first=lsb_first, column=column,
                              dont_cares=dont_cares, time_limit=time_limit)
    collector = _Collector()
    classes: list[list[NDArray[np.int32]]] = [[] for _ in files]
    warnings: list[str] = []
    tables = decided = 0
    with _client(scheduler, workers) as client:
        # All files are cut first, so that a mistyped name does not cost a long run.
        cuts = _in_order(client, (
            (index, client.submit(_shards.cut, _core.version, file, piece_bytes, options["column"],
                                  pure=False)) for index, file in enumerate(files)))
        parts = [(index, piece) for index, of_file in cuts for piece in of_file]
        shards = shards or min(_MOST_SHARDS, len(parts), max(
            1, sum(client.nthreads().values()), len(parts) // _PIECES_A_SHARD))
        pieces: list[Any] = []

        def summaries() -> Iterator[tuple[int, Any]]:
            for index, piece in parts:
                pieces.append(client.submit(
                    _shards.classify_piece, _core.version, files[index][0], piece, options,
                    equivalence, shrink, per_table, shards, pure=False))
                yield index, client.submit(_shards.summary, pieces[-1], pure=False)

        with contextlib.closing(_in_order(client, summaries())) as results:
            for _, (read, classified, notes) in results:
                tables, decided, warnings = tables + read, decided + classified, warnings + notes
                if progress is not None:
                    progress(tables)
        with contextlib.closing(_in_order(client, _numbered(client, pieces, shards))) as results:
            for index, piece in results:
                if (found := collector.add(piece)) is not None:
                    classes[parts[index][0]].append(found)
    forms = _Forms(collector.words.mapped(), collector.inputs.mapped(), collector.ends.mapped())
    joined = [np.concatenate(of_file) for of_file in classes] if per_table else None
    return Classification(forms, collector.counts.mapped(), joined, tables - decided, warnings)
