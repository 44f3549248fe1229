"""Graphs, designs and codes, as lists of bit masks, from which hard functions are built."""
import itertools
from typing import Callable, Sequence

from tables import Rng

Masks = list[int]


def mask(members: Sequence[int]) -> int:
    return sum(1 << int(member) for member in set(members))


def graph(vertices: int, adjacent: Callable[[int, int], bool]) -> Masks:
    return [mask(pair) for pair in itertools.combinations(range(vertices), 2) if adjacent(*pair)]


def cyclic(points: int, offsets: Sequence[int]) -> Masks:
    return sorted({mask([(i + offset) % points for offset in offsets]) for i in range(points)})


def random_regular(vertices: int, degree: int, rng: Rng) -> Masks:
    while True:
        ends = rng.permutation(vertices * degree) % vertices
        edges = {mask([ends[i], ends[i + 1]]) for i in range(0, len(ends), 2)}
        if len(edges) == len(ends) // 2 and all(edge.bit_count() == 2 for edge in edges):
            return sorted(edges)


def strongly_regular(vertices: int) -> dict[str, Masks]:
    def torus(steps: set[tuple[int, int]]) -> Masks:
        return graph(16, lambda a, b: ((b - a) % 4, (b // 4 - a // 4) % 4) in steps)

    if vertices == 16:
        return {"rook": graph(16, lambda a, b: a % 4 == b % 4 or a // 4 == b // 4),
                "Shrikhande": torus({(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)}),
                "Clebsch": graph(16, lambda a, b: (a ^ b).bit_count() in (1, 4))}
    if vertices in (10, 15):
        pairs = graph(5 if vertices == 10 else 6, lambda a, b: True)
        return {"Kneser": graph(vertices, lambda a, b: pairs[a] & pairs[b] == 0)}
    if vertices in (13, 17):
        squares = {i * i % vertices for i in range(1, vertices)}
        return {"Paley": graph(vertices, lambda a, b: b - a in squares)}
    return {}


def random_triple_system(points: int, rng: Rng) -> Masks:
    """A Steiner triple system, by hill climbing. Needs 1 or 3 points modulo 6."""
    block_of: dict[int, int] = {}
    while len(block_of) < points * (points - 1) // 2:
        x = int(rng.integers(points))
        open_ends = [y for y in range(points) if y != x and mask([x, y]) not in block_of]
        if not open_ends:
            continue
        y, z = rng.permutation(open_ends)[:2]
        displaced = block_of.get(mask([y, z]))
        block_of = {pair: block for pair, block in block_of.items() if block != displaced}
        block_of.update({mask(pair): mask([x, y, z]) for pair in ([x, y], [x, z], [y, z])})
    return sorted(set(block_of.values()))


def doubled_quadruple_system(rng: Rng) -> Masks:
    """A Steiner quadruple system on 16 points, from two on 8 and two 1-factorisations."""
    planes = [mask(four) for four in itertools.combinations(range(8), 4)
              if four[0] ^ four[1] ^ four[2] ^ four[3] == 0]
    blocks = planes + [plane << 8 for plane in planes]
    low, high, partner = rng.permutation(8), rng.permutation(8) + 8, rng.permutation(7)

    def factor(k: int, names: Sequence[int]) -> Masks:
        pairs = [(7, k)] + [((k + d) % 7, (k - d) % 7) for d in (1, 2, 3)]
        return [mask([names[a], names[b]]) for a, b in pairs]

    for k in range(7):
        blocks += [a | b for a in factor(k, list(low)) for b in factor(partner[k], list(high))]
    return blocks


def span(generators: Sequence[int]) -> Masks:
    words = {0}
    for generator in generators:
        words |= {word ^ generator for word in words}
    return sorted(words)


def reed_muller(order: int) -> Masks:
    """Of length 16."""
    return span([mask([x for x in range(16) if x & term == term])
                 for term in range(16) if term.bit_count() <= order])


def golay() -> Masks:
    """Of length 24."""
    return span([0xc75 << i | 1 << 23 for i in range(12)])


def nordstrom_robinson() -> Masks:
    """The Golay words that are 0, or 1 in the last place and one other, on an octad."""
    code = golay()
    octad = next(word for word in code if word.bit_count() == 8)
    last = 1 << (octad.bit_length() - 1)
    rest = [i for i in range(24) if not octad >> i & 1]
    return [mask([k for k, i in enumerate(rest) if word >> i & 1]) for word in code
            if word & octad == 0 or ((word & octad).bit_count() == 2 and word & last)]


def vasilev(rng: Rng) -> Masks:
    """A perfect code of length 15 that is not linear."""
    twisted = [(word, int(rng.integers(2))) for word in span([0b1011 << i for i in range(4)])]
    return [x | (x ^ word) << 7 | ((x.bit_count() + twist) % 2) << 14
            for x in range(128) for word, twist in twisted]
