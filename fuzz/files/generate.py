"""Draws a design, and a relative of it whose pins are renamed, crossed, inverted or wrong."""
import dataclasses
import random

from .design import Design, Flop, Port, Wire, compose, constant_one, variables

CLOCK = "clk"
PREFIX = "g_"
INPUT_NAMES = ["a", "ab", "b", "c", "en", "sel"]
OUTPUT_NAMES = ["u", "v", "y", "yz", "z"]
FLOP_NAMES = ["q0", "q1", "q2", "st"]
INITIAL_VALUES: list[list[bool | None]] = [[None], [False], [False, True], [False, True, None]]
#: Inputs and flops together, without the clock: brute force tries every wiring of them.
MOST_SOURCES = 5


def draw_ports(rng: random.Random, names: list[str], pins: int, language: str) -> list[Port]:
    ports: list[Port] = []
    for name in rng.sample(names, len(names)):
        if pins == 0:
            break
        width = rng.randint(1, min(pins, 3))
        kind = rng.choice(["scalar", "scalar", "bus", "bus", "escaped"])
        if kind == "scalar" or (language == "blif" and (kind == "escaped" or width == 1)):
            ports.append(Port(name))
            width = 1
        elif kind == "escaped":
            ports += [Port(f"{name}[{i}]") for i in range(width)]
        else:
            low = rng.choice([0, 0, 1, 9] + ([-1, -4] if language == "v" else []))
            ascending = language == "v" and rng.random() < 0.4
            high = low + width - 1
            ports.append(Port(name, (low, high) if ascending else (high, low)))
        pins -= width
    return ports


def fits_blif(port: Port) -> bool:
    """Whether the names of its pins tell how it is declared."""
    return "[" not in port.name and (port.range is None or port.range[0] > port.range[1] >= 0)


def draw_table(rng: random.Random, operands: list[int], one: int) -> int:
    chosen = rng.sample(operands, rng.randint(1, min(len(operands), 4)))
    return compose(rng.getrandbits(1 << len(chosen)), chosen, one)


def register_outputs(rng: random.Random, design: Design) -> None:
    """Gives the name of an output to the flop that drives it, for whole ports."""
    states = variables(len(design.sources))[len(design.inputs):]
    unnamed = dict(zip(states, design.flops))
    for port in design.output_ports:
        tables = [design.tables[design.outputs.index(pin)] for pin in port.pins]
        if len(unnamed.keys() & tables) == len(tables) and rng.random() < 0.85:
            for pin, table in zip(port.pins, tables):
                unnamed.pop(table).name = pin


def draw_design(rng: random.Random) -> Design:
    language = rng.choice(["v", "v", "blif"])
    flop_count = rng.choice([0, 0, 1, 2, 2, 3])
    data_count = rng.randint(1, min(4, MOST_SOURCES - flop_count))
    inputs = draw_ports(rng, INPUT_NAMES, data_count, language)
    outputs = draw_ports(rng, OUTPUT_NAMES, rng.randint(1, 3), language)
    starts = rng.choice(INITIAL_VALUES)
    flops = [Flop(name, rng.choice(starts)) for name in rng.sample(FLOP_NAMES, flop_count)]
    design = Design("first", language, inputs, outputs, flops, None)
    if flops:
        inputs.insert(rng.randint(0, len(inputs)), Port(CLOCK))
        design.clock = Wire(design.inputs.index(CLOCK), rng.random() < 0.3)
    width = len(design.sources)
    one = constant_one(width)
    read = [table for name, table in zip(design.sources, variables(width)) if name != CLOCK]
    unshown = read[data_count:]
    for port in outputs:
        registered = len(port.pins) <= len(unshown) and rng.random() < 0.7
        design.tables += [unshown.pop() if registered else draw_table(rng, read, one)
                          for _ in port.pins]
    design.tables += [draw_table(rng, read, one) for _ in flops]
    return design


def draw_wires(rng: random.Random, pins: list[int], count: int) -> list[Wire]:
    """Each pin as it is, or `pins` in another order, or with inverters, or both."""
    chosen = rng.sample(pins, count) if rng.random() < 0.4 else pins[:count]
    inverts = rng.random() < 0.25
    return [Wire(pin, inverts and rng.random() < 0.5) for pin in chosen]


def relative_ports(rng: random.Random, f: Design) -> Design:
    g = Design("second", rng.choice(["v", "v", "blif"]), list(f.input_ports), list(f.output_ports),
               [], None)
    naming = rng.choice(["same", "same", "same", "prefixed", "new"])
    if naming == "prefixed":
        for ports in (g.input_ports, g.output_ports):
            ports[:] = [dataclasses.replace(port, name=PREFIX + port.name) for port in ports]
    elif naming == "new":
        g.input_ports = draw_ports(rng, INPUT_NAMES, len(f.inputs) - bool(f.flops), g.language)
        g.input_ports += [Port(CLOCK)] if f.flops else []
        g.output_ports = draw_ports(rng, OUTPUT_NAMES, len(f.outputs), g.language)
    if rng.random() < 0.3:
        rng.shuffle(g.input_ports)
    if rng.random() < 0.15:
        g.input_ports.append(Port("spare"))
    if len(g.output_ports) > 1 and rng.random() < 0.08:
        g.output_ports.pop()
    if not all(map(fits_blif, g.input_ports + g.output_ports)):
        g.language = "v"
    return g


def plant_fault(rng: random.Random, g: Design) -> None:
    fault = rng.choice(["point", "point", "initial value"])
    if fault == "initial value" and g.flops:
        rng.choice(g.flops).initial = rng.choice([False, True, None])
        return
    width = len(g.sources)
    point = constant_one(width)
    for pin, table in enumerate(variables(width)):
        if g.clock is None or pin != g.clock.pin:
            point &= rng.choice([table, ~table])
    g.tables[rng.randrange(len(g.tables))] ^= point


def draw_relative(rng: random.Random, f: Design) -> Design:
    g = relative_ports(rng, f)
    # By name, so that pins of one name are wired alike unless they are drawn to cross.
    f_data = sorted(name for name in f.inputs if name != CLOCK)
    g_data = sorted(range(len(g.inputs)), key=g.inputs.__getitem__)
    drivers = {}
    if f.clock:
        pin = next(j for j, name in enumerate(g.inputs) if name.endswith(CLOCK))
        g_data.remove(pin)
        g.clock = drivers[CLOCK] = Wire(pin, f.clock.negated != (rng.random() < 0.25))
    drivers.update(zip(f_data, draw_wires(rng, g_data, len(f_data))))
    partners = draw_wires(rng, list(range(len(f.flops))), len(f.flops))
    names = rng.choice([[flop.name for flop in f.flops], rng.sample(FLOP_NAMES, len(f.flops))])
    g.flops = [Flop(name, None) for name in names]

    one = constant_one(len(g.sources))
    of_g = variables(len(g.sources))
    wires = [drivers[name] for name in f.inputs]
    wires += [Wire(len(g.inputs) + pin, negated) for pin, negated in partners]
    sinks = [compose(table, [of_g[pin] ^ one * negated for pin, negated in wires], one)
             for table in f.tables]
    g.tables = [sinks[pin] ^ one * negated for pin, negated
                in draw_wires(rng, list(range(len(f.outputs))), len(g.outputs))]
    g.tables += [0] * len(g.flops)
    for flop, next_state, (pin, negated) in zip(f.flops, sinks[len(f.outputs):], partners):
        g.tables[len(g.outputs) + pin] = next_state ^ one * negated
        g.flops[pin].initial = None if flop.initial is None else flop.initial != negated
    if rng.random() < 0.25:
        plant_fault(rng, g)
    return g


def draw_pair(rng: random.Random) -> tuple[Design, Design]:
    f = draw_design(rng)
    g = draw_relative(rng, f)
    register_outputs(rng, f)
    register_outputs(rng, g)
    return (f, g) if rng.random() < 0.7 else (g, f)
