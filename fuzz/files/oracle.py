"""Tries every wiring that the manual allows."""
import itertools
from collections.abc import Iterator

from .design import Design, Wire, compose, constant_one, variables
from .locks import Lock, pins_of


def assignments(choices: list[list[Wire]], used: frozenset[int] = frozenset()
                ) -> Iterator[tuple[Wire, ...]]:
    """Each way to take one wire from each list, with no pin twice."""
    if not choices:
        yield ()
        return
    for wire in choices[0]:
        if wire.pin not in used:
            yield from ((wire, *rest) for rest in assignments(choices[1:], used | {wire.pin}))


def most_paired(candidates: list[set[int]], used: frozenset[int] = frozenset()) -> int:
    if not candidates:
        return 0
    return max([most_paired(candidates[1:], used)]
               + [1 + most_paired(candidates[1:], used | {pin}) for pin in candidates[0] - used])


def most_served(f: Design, g: Design, equivalence: str, locks: set[Lock]) -> int | None:
    """The most sinks of g that a wiring serves, or None if no wiring of the sources is allowed."""
    def allowed(kind: str, of_f: int, of_g: int, negated: bool) -> bool:
        if negated and equivalence not in (("npn",) if kind == "output" else ("npn", "np")):
            return False
        for lock in locks:
            if lock.kind == kind:
                held = (pins_of(f, kind).index(lock.f_pin) == of_f,
                        pins_of(g, kind).index(lock.g_pin) == of_g)
                if any(held) and (negated or not all(held)):
                    return False
        return True

    def clocks_agree(i: int, wire: Wire) -> bool:
        if f.clock is None or g.clock is None or i != f.clock.pin:
            return True
        return wire == Wire(g.clock.pin, f.clock.negated != g.clock.negated)

    def starts_agree(k: int, wire: Wire) -> bool:
        ours, theirs = f.flops[k].initial, g.flops[wire.pin].initial
        return ours == (None if theirs is None else theirs != wire.negated)

    def wires(count: int) -> list[Wire]:
        return [Wire(pin, negated) for pin in range(count) for negated in (False, True)]

    inputs = max(len(f.inputs), len(g.inputs))
    of_inputs = [[w for w in wires(inputs) if allowed("input", i, *w) and clocks_agree(i, w)]
                 for i in range(len(f.inputs))]
    of_flops = [[w for w in wires(len(g.flops)) if allowed("flop", k, *w) and starts_agree(k, w)]
                for k in range(len(f.flops))]
    of_outputs = [[w for w in wires(len(f.outputs)) if allowed("output", w.pin, j, w.negated)]
                  for j in range(len(g.outputs))]
    one = constant_one(inputs + len(g.flops))
    x = variables(inputs + len(g.flops))
    wanted = [compose(table, x[:len(g.inputs)] + x[inputs:], one) for table in g.tables]
    best = None
    for drivers, partners in itertools.product(assignments(of_inputs), assignments(of_flops)):
        y = [x[pin] ^ one * negated for pin, negated in drivers]
        y += [x[inputs + pin] ^ one * negated for pin, negated in partners]
        got = [compose(table, y, one) for table in f.tables]
        served = most_paired([{k for k, negated in choices if got[k] ^ one * negated == table}
                              for choices, table in zip(of_outputs, wanted)])
        served += sum(table ^ one * negated == wanted[len(g.outputs) + pin]
                      for table, (pin, negated) in zip(got[len(f.outputs):], partners))
        best = max(best or 0, served)
        if best == len(wanted):
            break
    return best
