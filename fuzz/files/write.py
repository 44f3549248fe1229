"""A design as Verilog or BLIF, and a test bench that compares a wrapper with it."""
import random

from .design import Design, Port, compose, constant_one, variables

BENCH_CYCLES = 64
BENCH_PASSED = "the outputs agree"


def cubes(table: int, width: int) -> tuple[list[int], list[str]]:
    """The sources that a table depends on, and their values at each of its ones."""
    sources = variables(width)
    support = [i for i in range(width) if table != compose(
        table, sources[:i] + [0] + sources[i + 1:], constant_one(width))]
    ones = {"".join(str(x >> i & 1) for i in support) for x in range(1 << width) if table >> x & 1}
    return support, sorted(ones)


def identifier(name: str) -> str:
    return name if name.isidentifier() else f"\\{name} "


def declaration(port: Port) -> str:
    return ("[%d:%d] " % port.range if port.range else "") + identifier(port.name)


def nets_of(ports: list[Port]) -> dict[str, str]:
    return {pin: pin if port.range else identifier(pin) for port in ports for pin in port.pins}


def verilog(design: Design) -> str:
    ports = design.input_ports + design.output_ports
    nets = {flop.name: flop.name for flop in design.flops} | nets_of(ports)
    flops = {flop.name for flop in design.flops}

    def formula(table: int) -> str:
        support, ones = cubes(table, len(design.sources))
        terms = [" & ".join("~" * (value == "0") + nets[design.sources[i]]
                            for i, value in zip(support, cube)) or "1'b1" for cube in ones]
        return " | ".join(terms) or "1'b0"

    lines = [f"module {design.name} ({', '.join(identifier(port.name) for port in ports)});"]
    lines += [f"input {declaration(port)};" for port in design.input_ports]
    lines += [f"output {'reg ' * (port.pins[0] in flops)}{declaration(port)};"
              for port in design.output_ports]
    lines += [f"reg {flop.name};" for flop in design.flops if flop.name not in design.outputs]
    lines += [f"initial {nets[flop.name]} = 1'b{flop.initial:d};"
              for flop in design.flops if flop.initial is not None]
    lines += [f"assign {nets[pin]} = {formula(table)};"
              for pin, table in zip(design.outputs, design.tables) if pin not in flops]
    if design.clock:
        edge = "negedge" if design.clock.negated else "posedge"
        lines += [f"always @({edge} {design.inputs[design.clock.pin]}) "
                  f"{nets[flop.name]} <= {formula(table)};"
                  for flop, table in zip(design.flops, design.tables[len(design.outputs):])]
    return "\n  ".join(lines) + "\nendmodule\n"


def blif(design: Design) -> str:
    lines = [f".model {design.name}", ".inputs " + " ".join(design.inputs),
             ".outputs " + " ".join(design.outputs)]
    next_states = [f"next{k}" for k in range(len(design.flops))]
    if design.clock:
        edge = "fe" if design.clock.negated else "re"
        lines += [f".latch {net} {flop.name} {edge} {design.inputs[design.clock.pin]} "
                  f"{3 if flop.initial is None else int(flop.initial)}"
                  for net, flop in zip(next_states, design.flops)]
    for net, table in zip(design.outputs + next_states, design.tables):
        if net not in design.sources:
            support, ones = cubes(table, len(design.sources))
            lines.append(" ".join([".names", *(design.sources[i] for i in support), net]))
            lines += [f"{cube} 1".strip() for cube in ones]
    return "\n".join(lines) + "\n.end\n"


def text_of(design: Design) -> str:
    return blif(design) if design.language == "blif" else verilog(design)


def bench(rng: random.Random, g: Design, wrapper: str, compared: list[str]) -> str:
    """Drives g and the wrapper by g's ports, and compares the outputs after every change."""
    def bits(port: Port, vector: str, pins: list[str]) -> str:
        rising = port.range is not None and port.range[0] < port.range[1]
        listed = port.pins if rising else port.pins[::-1]
        return "{" + ", ".join(f"{vector}[{pins.index(pin)}]" for pin in listed) + "}"

    def instance(module: str, outputs: str) -> str:
        connections = [(port, bits(port, "x", g.inputs)) for port in g.input_ports]
        connections += [(port, bits(port, outputs, g.outputs)) for port in g.output_ports]
        listed = ", ".join(f".{identifier(port.name)}({net})" for port, net in connections)
        return f"{module} to_{outputs} ({listed});"

    inputs = len(g.inputs)
    differ = " || ".join(f"(wanted[{j}] ^ got[{j}]) !== 1'b0"
                         for j in map(g.outputs.index, compared))
    lines = ["module bench;", f"reg [{inputs - 1}:0] x;",
             f"wire [{len(g.outputs) - 1}:0] wanted, got;",
             instance(g.name, "wanted"), instance(wrapper, "got"),
             f"task compare; #1 if ({differ}) begin",
             '  $display("at %0t, on %b: G gives %b and the wrapper %b", $time, x, wanted, got);',
             "  $finish;", "end endtask", "initial begin"]
    for cycle in range(BENCH_CYCLES):
        # The clock changes alone, also when it first leaves x, so that nothing races with it.
        lines.append(" ".join(f"x[{i}] = {rng.getrandbits(1)};" for i in range(inputs)
                              if g.clock is None or i != g.clock.pin) + " compare;")
        if g.clock:
            lines.append(f"x[{g.clock.pin}] = {cycle % 2}; compare;")
    return "\n  ".join([*lines, f'$display("{BENCH_PASSED}");', "end"]) + "\nendmodule\n"
