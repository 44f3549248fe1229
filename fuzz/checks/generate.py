"""GOLDEN, the revisions that keep its behaviour, and faults."""
import copy
import dataclasses
import random
from collections.abc import Sequence

from .design import (BOX_INPUTS, BOX_OUTPUT, CONSTANTS, SCAN_ENABLE, Design, Expr, Register, leaves,
                     negated, operator, rebuilt)

#: A design has a few of these, so that all of its states can be searched.
PARTS = ("second clock", "divider", "bare gate", "gate", "latch", "reset", "reset", "bus", "bus",
         "loop", "box", "x", "twin", "constant", "unread")
MOST_PARTS = 3
CLOCKS = ("clk", "clk2")
DATA = ("a", "b")


def literal(rng: random.Random, names: Sequence[str]) -> Expr:
    name = rng.choice(names)
    return rng.choice([name, name, negated(name)])


def logic(rng: random.Random, names: Sequence[str], depth: int = 1) -> Expr:
    if depth == 0:
        return literal(rng, names)
    sign = rng.choice("&|^^?")
    return (sign, *(logic(rng, names, rng.randrange(depth)) for _ in range(2 + (sign == "?"))))


def gated(design: Design, clock: Expr, enable: Expr) -> Expr:
    name = f"gate{sum(one.name.startswith('gate') for one in design.registers)}"
    design.registers.append(Register(name, enable, negated(clock), is_latch=True))
    return ("&", clock, name)


def draw_golden(rng: random.Random) -> Design:
    parts = rng.sample(PARTS, rng.randint(1, MOST_PARTS))
    clocks = list(CLOCKS[:1 + ("second clock" in parts)])
    flops = [Register(f"q{at}", "0", literal(rng, clocks)) for at in range(rng.randint(1, 2))]
    design = Design([*clocks, *DATA], [], {}, list(flops))
    nets = design.nets
    # What logic may read. Each part adds to it, and an output reads all that was added.
    names = [*DATA, *(one.name for one in flops)]

    def add(register: Register) -> Register:
        design.registers.append(register)
        names.append(register.name)
        return register

    # These two read no other register, which might change together with their clocks.
    if "divider" in parts:
        add(Register("slow", logic(rng, [*DATA, "slow"]), literal(rng, ["q0"])))
    if "bare gate" in parts:
        add(Register("bare", logic(rng, [*DATA, "bare"]), ("&", literal(rng, clocks), "q0")))
    if "box" in parts:
        design.inputs.append(BOX_OUTPUT)
        names.append(BOX_OUTPUT)
    if "constant" in parts:
        zeros: list[Expr] = ["0", ("&", "stuck", "a")]
        add(Register("stuck", rng.choice(zeros), "clk"))
    if "x" in parts:
        nets["maybe"] = ("?", logic(rng, names), literal(rng, names), "x")
        names.append("maybe")
    if "latch" in parts:
        add(Register("held", logic(rng, names), literal(rng, clocks), is_latch=True))
    if "bus" in parts:
        enable = literal(rng, names)
        other = rng.choice(["0", negated(enable), literal(rng, names)])
        nets["bus"] = ("drive", enable, literal(rng, names), other, literal(rng, names))
        design.outputs += ["bus"] * (rng.random() < 0.8)
        # Only this net reads the bus, so that no z passes through a wire or a multiplexer.
        nets["sensed"] = negated("bus")
        names.append("sensed")
    if "loop" in parts:
        nets["ring0"] = ("?", "a", literal(rng, names), ("^", "ring1", literal(rng, names)))
        nets["ring1"] = ("?", "a", ("^", "ring0", literal(rng, names)), literal(rng, names))
        names.append(rng.choice(["ring0", "ring1"]))
    for one in flops:
        one.data = logic(rng, names, 2)
        if rng.random() < 0.5:
            one.data = ("?", logic(rng, names, rng.randrange(2)), one.data, one.name)
    if "gate" in parts:
        clock = gated(design, flops[-1].clock, literal(rng, DATA))
        flops[-1].clock = rng.choice([clock, clock, negated(clock)])
    if "reset" in parts:
        design.inputs.append("rst")
        one = rng.choice([one for one in design.registers if one.name != "stuck"])
        pins = [literal(rng, ["rst"]), rng.choice(["0", "0", literal(rng, ["b", "q0"])])]
        one.reset, one.preset = rng.sample(pins, 2)
    for one in design.registers:
        one.initial = rng.choice([None, None, 0, int(one.name != "stuck")])
    if "twin" in parts:
        add(dataclasses.replace(flops[0], name="twin"))
    if "unread" in parts:
        design.registers.append(Register("spare", logic(rng, names), "clk"))
    outputs = ["y0", "y1", *BOX_INPUTS * ("box" in parts)]
    nets.update({output: logic(rng, names, rng.randrange(2)) for output in outputs})
    for name in names[len(DATA):]:
        output = rng.choice(outputs)
        nets[output] = (rng.choice("&|^^"), nets[output], name)
    design.outputs += outputs
    return design


def restructured(rng: random.Random, expr: Expr) -> Expr:
    def rewritten(part: Expr) -> Expr:
        if operator(part) not in ("&", "|", "^", "?") or "x" in part or rng.random() < 0.5:
            return part
        sign, a, b = part[0], part[1], part[2]
        if sign == "?":
            return ("|", ("&", a, b), ("&", negated(a), part[3]))
        forms: dict[str, list[Expr]] = {
            "&": [negated(("|", negated(b), negated(a))), ("?", a, b, "0")],
            "|": [("^", ("^", a, b), ("&", a, b)), ("?", b, "1", a)],
            "^": [("&", ("|", a, b), negated(("&", a, b))), ("?", a, negated(b), b)]}
        return rng.choice(forms[sign])

    return rebuilt(expr, rewritten)


def gate_clocks(rng: random.Random, design: Design) -> None:
    for one in list(design.registers):
        has_enable = operator(one.data) == "?" and one.data[3] == one.name
        if not has_enable or one.is_latch or "q0" in leaves(one.clock) or rng.random() < 0.2:
            continue
        # The falling edge of a gated clock is no edge of an input with an enable.
        if operator(one.clock) == "~" and operator(one.clock[1]):
            continue
        enable, one.data = one.data[1], one.data[2]
        for term in enable[1:] if operator(enable) == "&" else [enable]:
            one.clock = gated(design, one.clock, term)


def invert(design: Design, one: Register) -> None:
    design.replace({one.name: negated(one.name)})
    one.data = negated(one.data)
    one.initial = None if one.initial is None else 1 - one.initial
    if "0" not in (one.reset, one.preset):
        one.preset = ("&", one.preset, negated(one.reset))
    one.reset, one.preset = one.preset, one.reset


def scramble(rng: random.Random, design: Design, renamed: list[str]) -> None:
    for one in design.registers:
        one.data = restructured(rng, one.data)
    design.nets = {name: restructured(rng, expr) for name, expr in design.nets.items()}
    for pins in (design.inputs, design.outputs):
        rng.shuffle(pins)
    rng.shuffle(design.registers)
    renamed = [name for name in renamed if name not in (*BOX_INPUTS, BOX_OUTPUT)]
    design.rename({name: f"n{at}" for at, name in enumerate(rng.sample(renamed, len(renamed)))})


def inner_names(design: Design) -> list[str]:
    return [one.name for one in design.registers] + [
        name for name in design.nets if name not in design.outputs]


def nameless(rng: random.Random, design: Design) -> Design:
    design = copy.deepcopy(design)
    scramble(rng, design, design.inputs + design.outputs + inner_names(design))
    return design


def draw_revised(rng: random.Random, golden: Design) -> Design:
    design = copy.deepcopy(golden)
    for name, stand_in in [("twin", "q0"), ("stuck", "0"), ("spare", "0")]:
        if rng.random() < 0.8:
            design.registers = [one for one in design.registers if one.name != name]
            design.replace({name: stand_in})
    design.replace({"x": rng.choice([*CONSTANTS, literal(rng, DATA)])})
    gate_clocks(rng, design)
    for one in design.registers:
        if one.initial is None and rng.random() < 0.1:
            one.initial = rng.randrange(2)
        if rng.random() < 0.2:
            invert(design, one)
    share = rng.choice([0, 0.5, 1])
    scramble(rng, design, [name for name in inner_names(design) if rng.random() < share])
    if rng.random() < 0.2:
        design.inputs.append(SCAN_ENABLE)
        chain = [one for one in design.registers if not one.is_latch]
        for one, before in zip(chain, ["a", *(one.name for one in chain)]):
            one.data = ("?", SCAN_ENABLE, before, one.data)
    return design


def with_fault(rng: random.Random, design: Design) -> Design:
    """The change may happen to do no harm."""
    design = copy.deepcopy(design)
    nets, one = design.nets, rng.choice(design.registers)
    names = [*DATA, *(one.name for one in design.registers if not one.is_latch)]
    buses = design.buses()
    forced = [one for one in design.registers if one.reset != one.preset]
    gates = [one for one in design.registers if operator(one.clock) == "&"]

    def spoiled(expr: Expr) -> Expr:
        return rng.choice([negated(expr), (rng.choice("&|^"), expr, logic(rng, names))])

    match rng.choice(["data", "output", "x", "clock", "initial", "initial",
                      *["reset"] * (1 + 3 * bool(forced)), *["gate"] * 4 * bool(gates),
                      *["enable"] * 6 * bool(buses), *["pin"] * 4 * (BOX_INPUTS[0] in nets)]):
        case "data":
            one.data = spoiled(one.data)
        case "output":
            nets["y0"] = spoiled(nets["y0"])
        case "pin":
            pin = rng.choice(BOX_INPUTS)
            nets[pin] = spoiled(nets[pin])
        case "x":
            design.nets = {"stray": ("&", literal(rng, names), "x"), **nets}
            design.nets["y1"] = ("^", nets["y1"], "stray")
        case "clock":
            one.clock = rng.choice([negated(one.clock), literal(rng, CLOCKS)])
            design.inputs += [name for name in CLOCKS if name not in design.inputs]
        case "gate":
            one = rng.choice(gates)
            latch = next(it for it in design.registers if it.name in leaves(one.clock[2]))
            match rng.randrange(3):
                case 0:
                    one.clock = negated(one.clock)
                case 1:
                    latch.clock = negated(latch.clock)
                case 2:
                    design.registers.remove(latch)
                    design.replace({latch.name: rebuilt(latch.data, lambda part: (
                        "0" if part == latch.name else part))})
        case "initial":
            one.initial = rng.choice([value for value in (None, None, 0, 1)
                                      if value != one.initial])
        case "reset":
            one = rng.choice(forced or [one])
            synchronous: Expr = ("?", one.reset, "0", ("|", one.preset, one.data))
            one.data, one.reset, one.preset = rng.choice([
                (synchronous, "0", "0"), (one.data, "0", "0"), (one.data, one.preset, one.reset),
                (one.data, literal(rng, DATA), one.preset)])
        case "enable":
            enable, value, *other = list(nets[buses[0]])[1:]
            never_floating: Expr = ("drive", "1", ("?", enable, value, other[1]), "0", "0")
            nets[buses[0]] = rng.choice([never_floating, ("drive", spoiled(enable), value, *other)])
    return design
