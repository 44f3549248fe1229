"""Measures `match` on simple circuits whose pins all look alike to a search."""
import random
from pathlib import Path

from circuits_runs import Gates, Runner, write_aiger
from measure import expect, figure, markdown

FLOPS = 10_000
INPUTS = 3_000


def write_shift_register(path: Path, order: list[int], phases: list[int]) -> None:
    """Stage k is flop `order[k]`, which holds its complement if `phases[k]` is 1."""
    latches = {}
    before = 2
    for flop, phase in zip(order, phases):
        latches[flop] = f"{4 + 2 * flop} {before ^ phase} {phase}"
        before = 4 + 2 * flop + phase
    lines = [f"aag {len(order) + 1} 1 {len(order)} 1 0", 2,
             *(line for _, line in sorted(latches.items())), before]
    path.write_text("".join(f"{line}\n" for line in lines))


def write_and(path: Path, literals: list[int], as_tree: bool) -> None:
    gates: Gates = []
    waiting = list(literals)
    while len(waiting) > 1:
        gates.append((waiting.pop(), waiting.pop()))
        waiting.insert(0 if as_tree else len(waiting), 2 * (len(literals) + len(gates)))
    write_aiger(path, len(literals), gates, waiting)


def table(runner: Runner, seed: int) -> str:
    rng = random.Random(seed)
    f, g = runner.scratch / "f.aig", runner.scratch / "g.aig"
    rows = []

    def measure(name: str) -> None:
        outcome = runner.match(f, g)
        expect(outcome.verdict, "equivalent", name)
        rows.append([name, figure(outcome.seconds), runner.verify(outcome)])

    write_shift_register(f, list(range(FLOPS)), [0] * FLOPS)
    write_shift_register(g, rng.sample(range(FLOPS), FLOPS), rng.choices((0, 1), k=FLOPS))
    measure(f"A shift register of {FLOPS:,} flops")
    write_and(f, [2 * pin + 2 for pin in range(INPUTS)], False)
    for shape in ("chain", "tree"):
        write_and(g, [2 * pin + 2 + rng.randrange(2) for pin in rng.sample(range(INPUTS), INPUTS)],
                  shape == "tree")
        measure(f"An AND of {INPUTS:,} inputs: a chain against a {shape}")
    return markdown(["Scrambled", "Seconds", "Verifier"], rows)
