"""The verdicts by their definitions: a simulator of steps and rounds, and a search of all states.

Steps on which Verilog has a race are left out, so a difference never rests on one.
"""
import collections
import functools
import itertools
from collections.abc import Callable
from typing import Any

from .design import RESET, SCAN_ENABLE, Design, Expr, leaves, spelled

Values = tuple[int, ...]
X, Z = 2, 3
#: Latches that have not settled by then oscillate.
MOST_ROUNDS = 12


class Race(Exception):
    """The result of this step depends on the order of a simulator's events."""


def merged(a: int, b: int) -> int:
    return a if a == b else X


def resolved(enable: int, value: int, other_enable: int, other_value: int) -> int:
    if X in (enable, other_enable):
        return merged(*(resolved(on if enable == X else enable, value,
                                 on if other_enable == X else other_enable, other_value)
                        for on in (0, 1)))
    if enable and other_enable:
        return merged(value, other_value)
    return value if enable else other_value if other_enable else Z


def table(function: Callable[[int, int], int]) -> list[list[int]]:
    return [[function(a, b) for b in range(Z + 1)] for a in range(Z + 1)]


#: A design becomes one Python function, since walking its trees would take most of a trial's time.
FORMS = {"x": "X", "~": "XOR[{}][1]", "&": "AND[{}][{}]", "|": "OR[{}][{}]", "^": "XOR[{}][{}]",
         "?": "MUX[{0}][{1}][{2}]", "drive": "resolved({}, {}, {}, {})", "fill": "FILL[{}][{}]"}
NAMES = {"X": X, "resolved": resolved,
         "AND": table(lambda a, b: 0 if 0 in (a, b) else min(max(a, b), X)),
         "OR": table(lambda a, b: 1 if 1 in (a, b) else min(max(a, b), X)),
         "XOR": table(lambda a, b: a ^ b if max(a, b) < X else X),
         "MUX": [table(lambda a, b: b), table(lambda a, b: a), table(merged)],
         "FILL": table(lambda a, b: b if a == X else a)}


def with_free_x(design: Design) -> Design:
    """Each x, and each bus that conflicts or is read while it floats, takes an input's value."""
    sources = {"x", *design.buses()}
    nets: dict[str, Expr] = dict(design.nets)
    free = set()
    for name, expr in design.nets.items():
        for source in sources.intersection([name, *leaves(expr)]):
            free.add(pin := "x_" + (name if source == "x" else source))
            nets[name] = ("fill", expr, pin)
    return Design(design.inputs + sorted(free), design.outputs, nets, design.registers)


def clock_inputs(design: Design) -> set[str]:
    found = {name for one in design.registers for name in leaves(one.clock)}
    for _ in design.nets:
        found |= {name for net in found for name in leaves(design.nets.get(net, net))}
    return found.intersection(design.inputs)


class Machine:
    def __init__(self, design: Design, inputs: list[str], outputs: list[str]) -> None:
        def listed(exprs: list[Any]) -> str:
            return "(" + "".join(spelled(expr, FORMS) + ", " for expr in exprs) + ")"

        registers = design.registers
        self.are_latches = [one.is_latch for one in registers]
        self.power_ups = list(itertools.product(
            *((0, 1) if one.initial is None else (one.initial,) for one in registers)))
        # A loop starts from x, and settles in the second pass.
        lines = ["def evaluate(state, inputs):",
                 f"{listed([one.name for one in registers])}, {listed(inputs)} = state, inputs",
                 " = ".join([*design.nets, "X"]),
                 *2 * [f"{name} = {spelled(expr, FORMS)}" for name, expr in design.nets.items()],
                 f"return {listed(outputs)}, {listed([one.clock for one in registers])}, "
                 + listed([listed([one.data, one.reset, one.preset]) for one in registers])]
        scope: dict[str, Any] = dict(NAMES)
        exec("\n  ".join(lines), scope)
        #: Gives the outputs, the clocks, and each register's data, reset and preset.
        self.evaluate: Callable[[Values, Values], tuple[Values, Values, tuple[Values, ...]]] = (
            functools.cache(scope["evaluate"]))
        self.step = functools.cache(self.simulate)

    def simulate(self, state: Values, before: Values, after: Values) -> Values:
        """Where no clock input changes, `before` is `after`, and no clock may move."""
        _, old_clocks, first_pins = self.evaluate(state, before)
        old_state, old_inputs = state, before
        for _ in range(MOST_ROUNDS):
            _, clocks, pins = self.evaluate(state, after)
            # With x for whatever is changing, a signal that may glitch is x.
            _, blurred_clocks, blurred_pins = self.evaluate(tuple(map(merged, old_state, state)),
                                                            tuple(map(merged, old_inputs, after)))
            new = list(state)
            for at, (data, reset, preset) in enumerate(pins):
                clock, is_latch = clocks[at], self.are_latches[at]
                moved = clock != old_clocks[at]
                captures = moved and clock != is_latch
                if X in (clock, reset, preset) or (before == after if moved
                                                   else blurred_clocks[at] == X):
                    raise Race
                if captures and blurred_pins[at] != first_pins[at]:
                    raise Race
                if reset or preset:
                    new[at] = 1 - reset
                elif clock and (is_latch or moved):
                    new[at] = data
            if tuple(new) == state:
                return state
            old_state, old_inputs, old_clocks, state = state, after, clocks, tuple(new)
        raise Race


class Stimuli:
    """The inputs of some designs, and how they may change in one step."""

    def __init__(self, *designs: Design) -> None:
        self.names = sorted({name for design in designs for name in design.inputs})
        clocks = {name for design in designs for name in clock_inputs(design)}
        self.vectors = list(itertools.product(
            *((0,) if name == SCAN_ENABLE else (0, 1) for name in self.names)))
        self.clocks = [at for at, name in enumerate(self.names) if name in clocks]
        self.same_clocks = self.alike_in(clocks)
        self.same_data = self.alike_in(set(self.names) - clocks)

    def alike_in(self, names: set[str]) -> dict[Values, list[Values]]:
        groups: dict[Values, list[Values]] = {}
        keys = [tuple(value for name, value in zip(self.names, vector) if name in names)
                for vector in self.vectors]
        for key, vector in zip(keys, self.vectors):
            groups.setdefault(key, []).append(vector)
        return {vector: groups[key] for key, vector in zip(keys, self.vectors)}


class Oracle:
    def __init__(self, golden: Design, revised: Design, reset_cycles: int = 0) -> None:
        self.reset_cycles = reset_cycles
        revised = with_free_x(revised)
        self.stimuli = Stimuli(golden, revised)
        self.golden, self.revised = (Machine(design, self.stimuli.names, golden.outputs)
                                     for design in (golden, revised))
        self.met_race = False
        #: The nodes of the search from which no difference can be reached.
        self.safe: set[tuple[frozenset[Values], Values, Values, Values]] = set()

    def is_equivalent(self) -> bool:
        return all(any(not self.has_trace([ours], theirs) for ours in self.golden.power_ups)
                   for theirs in self.revised.power_ups)

    def is_different(self) -> bool:
        return any(self.has_trace(self.golden.power_ups, theirs)
                   for theirs in self.revised.power_ups)

    def has_trace(self, golden_starts: list[Values], revised_start: Values) -> bool:
        """Can an output have one value from all these states, and another in REVISED?"""
        stimuli = self.stimuli
        # For each clock, the changes that are still to come in the reset.
        owed = (2 * self.reset_cycles,) * len(stimuli.clocks)
        steps = collections.deque((frozenset(golden_starts), revised_start, vector, vector,
                                   owed) for vector in stimuli.vectors)
        seen = set()
        varied = set()
        while steps:
            ours, theirs, before, now, owed = steps.popleft()
            if any(owed) and not now[stimuli.names.index(RESET)]:
                continue
            owed = tuple(max(0, count - (before[at] != now[at]))
                         for count, at in zip(owed, stimuli.clocks))
            try:
                ours = frozenset([self.golden.step(state, before, now) for state in ours])
                theirs = self.revised.step(theirs, before, now)
            except Race:
                self.met_race = True
                continue
            if (node := (ours, theirs, now, owed)) in seen or node in self.safe:
                continue
            seen.add(node)
            for found, wanted, *others in zip(self.revised.evaluate(theirs, now)[0], *(
                    self.golden.evaluate(state, now)[0] for state in ours)):
                if not any(owed) and wanted not in (X, found) and set(others) <= {wanted}:
                    return True
            steps += [(ours, theirs, now, after, owed) for after in stimuli.same_data[now]]
            # What follows a change of data does not depend on the data before.
            if (key := (ours, theirs, stimuli.same_clocks[now][0], owed)) not in varied:
                varied.add(key)
                steps += [(ours, theirs, after, after, owed) for after in stimuli.same_clocks[now]]
        self.safe |= seen
        return False
