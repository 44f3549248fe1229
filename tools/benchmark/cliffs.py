"""Functions that defeat a plain search: tied origins, many outputs, and fewest inverters."""
import statistics
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

from bench import Bench
from measure import expect, figure, markdown, within
from tables import Rng, Table, to_hex, transformed, variables, write_lines

PATIENCE_SECONDS = 30.0


@dataclass(frozen=True)
class Case:
    name: str
    f: Path
    # Equivalent to f.
    g: Path
    options: Sequence[str] = ()


def flat_blocks(inputs: int, rng: Rng) -> list[list[int]]:
    order = [int(i) for i in rng.permutation(inputs)]
    return [order[at:at + 4] for at in range(0, inputs - 3, 4)]


def flat_formula(inputs: int, rng: Rng) -> str:
    """Its spectrum is flat, and lies on sets of one size."""
    return " ^ ".join("(({%d}^{%d})&({%d}^{%d}))^{%d}^{%d}" % (a, b, c, d, a, c)
                      for a, b, c, d in flat_blocks(inputs, rng))


def flat_choice(inputs: int, rng: Rng) -> Table:
    """The top input chooses between two such functions of the others."""
    x = variables(inputs - 1)

    def half() -> Table:
        blocks = flat_blocks(inputs - 1, rng)
        spare = set(range(inputs - 1)).difference(*blocks)
        parts = [((x[a] ^ x[b]) & (x[c] ^ x[d])) ^ x[a] ^ x[c] for a, b, c, d in blocks]
        return reduce(np.bitwise_xor, parts + [x[i] for i in spare])

    return np.concatenate([half(), half()])


def rotator(selects: int) -> list[str]:
    width = 1 << selects

    def selected(value: int) -> str:
        return "&".join("!" * (1 - (value >> s & 1)) + "{%d}" % (width + s) for s in range(selects))

    return [" | ".join("{%d}&%s" % ((j + value) % width, selected(value)) for value in range(width))
            for j in range(width)]


def generated_cases(bench: Bench) -> Iterator[Case]:
    rng = bench.rng

    def formulas(name: str, inputs: int, outputs: list[str], *options: str) -> Case:
        """`{i}` stands for input i. g has other orders and phases of the pins."""
        plain = [f"x{i}" for i in range(inputs)]
        moved = ["!" * int(rng.integers(2)) + plain[i] for i in rng.permutation(inputs)]
        g = ["!" * int(rng.integers(2)) + f"({outputs[j].format(*moved)})"
             for j in rng.permutation(len(outputs))]
        f = [output.format(*plain) for output in outputs]
        return Case(name, write_lines(bench.scratch / "f.expr", f),
                    write_lines(bench.scratch / "g.expr", g), options)

    def wires(count: int) -> list[str]:
        return ["{%d}" % i for i in range(count)]

    for inputs in (16, 20):
        yield formulas(f"two flat outputs, {inputs} inputs", inputs,
                       [flat_formula(inputs, rng) for _ in range(2)])
        table = flat_choice(inputs, rng)
        f, g = (write_lines(bench.scratch / name, [to_hex(transformed(table, rng))])
                for name in ("f.hex", "g.hex"))
        yield Case(f"a choice of two flat functions, {inputs} inputs", f, g)
    bus = ["{22} ? {%d} : {%d}" % (i, i + 11) for i in range(11)]
    yield formulas("24 wires", 24, wires(24))
    yield formulas("12 ANDs side by side", 24, ["{%d}&{%d}" % (i, i + 12) for i in range(12)])
    yield formulas("a multiplexer of two 11-bit buses", 23, bus)
    yield formulas("a 16-bit rotator", 20, rotator(4))
    balanced = np.repeat(np.frombuffer(b"01", dtype=np.uint8), 2048)
    lines = [rng.permutation(balanced).tobytes().decode() for _ in range(4096)]
    yield Case("4,096 balanced outputs of 12 inputs", write_lines(bench.scratch / "f.truth", lines),
               write_lines(bench.scratch / "g.truth", lines[::-1]))
    yield formulas("fewest inverters, 12 wires", 12, wires(12), "--fewest-inverters")
    yield formulas("fewest inverters, the buses' multiplexer", 23, bus, "--fewest-inverters")


def milliseconds(command: Sequence[object], wanted: str, limit: float) -> float | None:
    """The whole process. None if it was stopped."""
    ended = within(limit, command)
    if ended is None:
        return None
    seconds, done = ended
    expect(done.stdout.split()[:1], [wanted], f"the answer of {command} ({done.stderr})")
    return 1e3 * seconds


def timed(bench: Bench, words: Sequence[object], wanted: str) -> str:
    times = []
    for _ in range(bench.rounds):
        once = milliseconds([bench.build / "boolmatch", *words], wanted, PATIENCE_SECONDS)
        if once is None:
            return f"over {figure(1e3 * PATIENCE_SECONDS)}"
        times.append(once)
    return figure(statistics.median(times))


def row(bench: Bench, case: Case) -> list[str]:
    commands = [(["match", case.f, case.g, *case.options], "equivalent")]
    if "--fewest-inverters" not in case.options:
        commands.append((["classify", "--count", "--threads", "1", case.g, *case.options], "1"))
    cells = [case.name, *(timed(bench, words, wanted) for words, wanted in commands)]
    return cells + [""] * (3 - len(cells))


def table(bench: Bench) -> str:
    rows = [row(bench, case) for case in generated_cases(bench) if bench.wants(case.name)]
    rows += [row(bench, Case(f"`{path.name}`", path, path, ("--dont-cares", "zero")))
             for path in bench.designs if bench.wants(path.name)]
    return markdown(["Function", "`match` ms", "`classify --count` ms"], rows)
