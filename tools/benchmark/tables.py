"""Truth tables as NumPy arrays of bits, and files of them."""
import lzma
from pathlib import Path
from typing import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.uint8]
Rng = np.random.Generator


def variables(inputs: int) -> list[Table]:
    points = np.arange(1 << inputs, dtype=np.uint32)
    return [((points >> i) & 1).astype(np.uint8) for i in range(inputs)]


def random_table(inputs: int, rng: Rng) -> Table:
    return rng.integers(0, 2, 1 << inputs, dtype=np.uint8)


def indicator(inputs: int, points: Iterable[int]) -> Table:
    table = np.zeros(1 << inputs, dtype=np.uint8)
    table[list(points)] = 1
    return table


def composed(outer: Table, arguments: Sequence[Table]) -> Table:
    index = np.zeros(len(arguments[0]), dtype=np.uint32)
    for i, argument in enumerate(arguments):
        index |= argument.astype(np.uint32) << np.uint32(i)
    return outer[index]


def transformed(table: Table, rng: Rng) -> Table:
    """The table under a random NPN transform."""
    inputs = len(table).bit_length() - 1
    source = np.array([rng.integers(len(table))], dtype=np.uint32)
    for i in rng.permutation(inputs):
        source = np.concatenate([source, source ^ np.uint32(1 << int(i))])
    result: Table = table[source] ^ np.uint8(rng.integers(2))
    return result


def to_hex(table: Table) -> str:
    """Needs at least 3 inputs."""
    return np.packbits(table[::-1]).tobytes().hex()


def from_hex(text: str) -> Table:
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), dtype=np.uint8))[::-1]


def write_lines(path: Path, lines: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.writelines(line + "\n" for line in lines)
    return path


def write_random(path: Path, inputs: int, count: int, rng: Rng) -> Path:
    return write_lines(path, (rng.bytes(1 << (inputs - 3)).hex() for _ in range(count)))


def read_lines(path: Path) -> list[str]:
    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode().split()
