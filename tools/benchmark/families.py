"""Functions whose inputs cofactor counts tell apart poorly or not at all."""
import functools
import operator
from typing import Iterable, Iterator

import numpy as np

import structures
from structures import Masks
from tables import Rng, Table, composed, indicator, random_table, variables

Named = Iterator[tuple[str, Table]]


def xor_of(tables: Iterable[Table]) -> Table:
    result: Table = functools.reduce(operator.xor, tables)
    return result


def products(inputs: int, terms: Masks) -> Iterator[Table]:
    points = np.arange(1 << inputs, dtype=np.uint32)
    return ((points & term == term).astype(np.uint8) for term in terms)


def form(inputs: int, terms: Masks) -> Table:
    return xor_of(products(inputs, terms))


def cover(inputs: int, terms: Masks) -> Table:
    result: Table = functools.reduce(operator.or_, products(inputs, terms))
    return result


def classics(n: int, rng: Rng) -> Named:
    x = variables(n)
    half = n // 2
    weight = np.sum(x, axis=0, dtype=np.uint8)
    yield "parity", xor_of(x)
    yield "parity with one bit changed", xor_of(x) ^ indicator(n, [0])
    yield "majority", (weight > half).astype(np.uint8)
    yield "weight divisible by 3", (weight % 3 == 0).astype(np.uint8)
    selects = max(s for s in range(1, 5) if s + (1 << s) <= n)
    yield "multiplexer", np.choose(composed(np.arange(1 << selects, dtype=np.uint8), x[:selects]),
                                   x[selects:selects + (1 << selects)])
    yield "equality of two words", composed(indicator(half, [0]),
                                            [x[i] ^ x[half + i] for i in range(half)])
    lower = random_table(n - 1, rng)
    yield "random self-dual", np.concatenate([lower, 1 - lower[::-1]])
    yield "random, XOR the other half", xor_of([composed(random_table(half, rng), x[:half]),
                                                *x[half:]])
    image = rng.permutation(1 << half)
    masks = [composed((image >> i & 1).astype(np.uint8), x[:half]) for i in range(half)]
    yield "Maiorana-McFarland bent", (xor_of(x[half + i] & masks[i] for i in range(half))
                                      ^ composed(random_table(half, rng), x[:half]))


def of_graphs(n: int, rng: Rng) -> Named:
    graphs = {"matching": [3 << i for i in range(0, n - 1, 2)],
              "ring": structures.cyclic(n, [0, 1]),
              "complete": structures.graph(n, lambda a, b: True),
              "random": structures.graph(n, lambda a, b: bool(rng.integers(2))),
              "random regular": structures.random_regular(n, 3 + n % 2, rng),
              **structures.strongly_regular(n)}
    for name, edges in graphs.items():
        yield f"quadratic form, {name} graph", form(n, edges)
        yield f"cover, {name} graph", cover(n, edges)


def of_designs(n: int, rng: Rng) -> Named:
    designs = {"cyclic triples": structures.cyclic(n, [0, 1, 3])}
    if n % 6 in (1, 3):
        designs["Steiner triples"] = structures.random_triple_system(n, rng)
    if n == 13:
        designs["projective plane"] = structures.cyclic(13, [0, 1, 3, 9])
    if n == 15:
        designs["Hadamard design"] = structures.cyclic(15, [0, 1, 2, 4, 5, 8, 10])
    if n == 16:
        designs["Steiner quadruples"] = structures.doubled_quadruple_system(rng)
        designs["biplane"] = [structures.mask([b for b in range(16) if b != a and (
            a % 4 == b % 4 or a // 4 == b // 4)]) for a in range(16)]
    for name, blocks in designs.items():
        yield f"blocks, {name}", indicator(n, blocks)
        yield f"form, {name}", form(n, blocks)
        yield f"cover, {name}", cover(n, blocks)


def of_codes(n: int, rng: Rng) -> Named:
    for dimension in (n // 4, n // 2, 3 * n // 4):
        generators = [int(word) for word in rng.integers(1 << n, size=dimension)]
        code = structures.span(generators)
        yield f"random linear code, dimension {dimension}", indicator(n, code)
    if n == 15:
        yield "Vasil'ev code", indicator(n, structures.vasilev(rng))
    if n in (15, 16):
        for name, code in (("first-order Reed-Muller", structures.reed_muller(1)),
                           ("second-order Reed-Muller", structures.reed_muller(2)),
                           ("Nordstrom-Robinson", structures.nordstrom_robinson())):
            yield f"{name} code", indicator(n, (word % (1 << n) for word in code))
    if n == 24:
        yield "Golay code", indicator(n, structures.golay())


def compositions(n: int, rng: Rng) -> Named:
    x = variables(n)
    for size in (2, 3, 4):
        count = n // size
        groups = [x[size * g:size * (g + 1)] for g in range(count)]
        inner = random_table(size, rng)
        copies = [composed(inner, group) for group in groups]
        parities = [xor_of(group) for group in groups]
        bent = form(count, [3 << i for i in range(0, count - 1, 2)] or [1])
        yield f"XOR of copies of a {size}-input function", xor_of(copies)
        yield f"AND of copies of a {size}-input function", composed(indicator(count, [-1]), copies)
        yield f"inner product of {size}-input parities", composed(bent, parities)
        yield f"random function of {size}-input copies", composed(random_table(count, rng), copies)
    forms = [xor_of(x[i] for i in rng.permutation(n)[:n // 2]) for _ in range(n // 2)]
    yield "random function of linear forms", composed(random_table(len(forms), rng), forms)


def hard_functions(inputs: int, rng: Rng) -> Named:
    """Needs at least 6 inputs."""
    for kind in (classics, of_graphs, of_designs, of_codes, compositions):
        yield from kind(inputs, rng)
