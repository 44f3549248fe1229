"""A design as structural Verilog, in a random mix of styles, and a bench for it."""
import copy
import random

from .design import (BOX_INPUTS, BOX_OUTPUT, SCAN_ENABLE, Design, Expr, Register, negated, operator,
                     spelled)
from .oracle import Machine, Race, Stimuli

FORMS = {"0": "1'b0", "1": "1'b1", "x": "1'bx", "~": "(~{})", "&": "({} & {})", "|": "({} | {})",
         "^": "({} ^ {})", "?": "({} ? {} : {})"}
MARKED_BOX = "(* blackbox *) module macro(input A, B, output Y); endmodule\n"
#: For `--black-box`. Its body must play no part.
OPEN_BOX = "module macro(input A, B, output Y); assign Y = A; endmodule\n"
BENCH_STEPS = 60


class Verilog:
    def __init__(self, seed: str, design: Design, box: str) -> None:
        self.rng = random.Random(seed)
        self.design = design
        #: The latches that are written as part of a clock gate.
        self.gates: set[str] = set()
        self.declarations: list[str] = []
        self.lines: list[str] = []
        #: For each register, the variable that holds its state in a simulation.
        self.states = {one.name: f"{one.name}_reg.IQ" for one in design.registers}
        design = copy.deepcopy(design)
        for name in [one.name for one in design.registers if one.is_latch]:
            design = self.with_gate_cell(design, name)
        for one in design.registers:
            self.add_register(one)
        for name, expr in design.nets.items():
            if operator(expr) != "drive":
                self.lines.append(f"assign {name} = {spelled(expr, FORMS)};")
                continue
            for at, (enable, value) in enumerate(zip(expr[1::2], expr[2::2])):
                # A net with no driver at all is x.
                if at == 0 or enable != "0":
                    self.add_driver(f"{name}_driver{at}", name, enable, value)
        ports = [f"input {name}" for name in design.inputs if name != BOX_OUTPUT]
        ports += [f"output {name}" for name in design.outputs if name not in BOX_INPUTS]
        self.declarations += [f"wire {name};" for name in design.nets
                              if f"output {name}" not in ports]
        if BOX_OUTPUT in design.inputs:
            self.declarations.append(f"wire {BOX_OUTPUT};")
            self.add_cell("macro", self.rng.choice(["u0", "u1"]),
                          A=BOX_INPUTS[0], B=BOX_INPUTS[1], Y=BOX_OUTPUT)
        self.text = box + "\n  ".join([f"module chip({', '.join(ports)});", *self.declarations,
                                       *self.lines]) + "\nendmodule\n"

    def net(self, expr: Expr) -> str:
        if isinstance(expr, str):
            return spelled(expr, FORMS)
        name = f"w{len(self.declarations)}"
        self.declarations.append(f"wire {name};")
        self.lines.append(f"assign {name} = {spelled(expr, FORMS)};")
        return name

    def add_cell(self, kind: str, name: str, **pins: Expr) -> None:
        connections = ", ".join(f".{pin}({self.net(expr)})" for pin, expr in pins.items())
        self.lines.append(f"{kind} {name} ({connections});")

    def add_driver(self, name: str, net: str, enable: Expr, value: Expr) -> None:
        match self.rng.randrange(4):
            case 0:
                self.add_cell("TBUF", name, A=value, EN=enable, Z=net)
            case 1:
                self.lines.append(f"bufif1 ({net}, {self.net(value)}, {self.net(enable)});")
            case 2:
                self.lines.append(
                    f"bufif0 ({net}, {self.net(value)}, {self.net(negated(enable))});")
            case 3:
                self.lines.append(f"assign {net} = {self.net(enable)} ? {self.net(value)} : 1'bz;")

    def with_gate_cell(self, design: Design, name: str) -> Design:
        """Takes the latch and its AND out of the design, if one cell can stand for them."""
        rest = copy.deepcopy(design)
        latch = next(one for one in rest.registers if one.name == name)
        rest.replace({("&", negated(latch.clock), name): name + "_clock"})
        if name in rest.reads() or self.rng.random() < 0.3 or (
                latch.initial, latch.reset, latch.preset) != (None, "0", "0"):
            return design
        self.gates.add(name)
        return rest

    def add_register(self, one: Register) -> None:
        if one.name in self.gates:
            self.declarations.append(f"wire {one.name}_clock;")
            return self.add_cell("GATE", f"{one.name}_reg", CK=negated(one.clock), E=one.data,
                                 GCK=f"{one.name}_clock")
        forces = [(pin, value) for value, pin in enumerate([one.reset, one.preset]) if pin != "0"]
        low = self.rng.random() < 0.5
        # An `always` does not act by level when one of two forces ends.
        if not one.is_latch and len(forces) < 2 and self.rng.random() < 0.5:
            return self.add_always(one, forces, low)
        initial = "" if one.initial is None else f"(* init = 1'b{one.initial} *) "
        self.declarations.append(f"{initial}wire {one.name};")
        pins = {"D": one.data, "Q": one.name}
        if self.rng.random() < 0.5:
            kind = "\\$_" + ("DLATCH" if one.is_latch else "DFF") + (
                "SR_PPP_" if forces else "_N_" if low else "_P_")
            pins["E" if one.is_latch else "C"] = (
                negated(one.clock) if low and not forces else one.clock)
            pins.update({"R": one.reset, "S": one.preset} if forces else {})
        elif one.is_latch or forces or operator(one.data) != "?" or one.data[1] != SCAN_ENABLE:
            kind = "LATCH" if one.is_latch else "FLOP"
            pins.update(CK=one.clock, RN=negated(one.reset), S=one.preset)
        else:
            kind = "SCANFLOP"
            pins.update(zip(("CK", "SE", "SI", "D"), (one.clock, *one.data[1:])))
        self.add_cell(kind, f"{one.name}_reg", **pins)

    def add_always(self, one: Register, forces: list[tuple[Expr, int]], low: bool) -> None:
        self.states[one.name] = one.name
        initial = "" if one.initial is None else f" = 1'b{one.initial}"
        self.declarations.append(f"reg {one.name}{initial};")
        nets = [self.net(negated(pin) if low else pin) for pin in [one.clock, *dict(forces)]]
        edges = " or ".join(f"{'negedge' if low else 'posedge'} {net}" for net in nets)
        tests = "".join(f"if ({'!' * low}{net}) {one.name} <= 1'b{value}; else "
                        for net, (_, value) in zip(nets[1:], forces))
        self.lines.append(f"always @({edges}) {tests}{one.name} <= {spelled(one.data, FORMS)};")

    def bench(self) -> tuple[str, list[str]]:
        """A random walk without races, and the lines that it must print."""
        stimuli, registers = Stimuli(self.design), self.design.registers
        machine = Machine(self.design, stimuli.names, self.design.outputs)
        states = [f"chip.{self.states[one.name]}" for one in registers]
        shown = ", ".join(states + [f"chip.{name}" for name in self.design.outputs])
        state, now = self.rng.choice(machine.power_ups), self.rng.choice(stimuli.vectors)
        lines: list[str] = []
        expected: list[str] = []
        for _ in range(BENCH_STEPS):
            ticks = bool(lines) and self.rng.random() < 0.6
            after = self.rng.choice((stimuli.same_data if ticks else stimuli.same_clocks)[now])
            try:
                state, now = machine.step(state, now if ticks else after, after), after
            except Race:
                continue
            lines += [f"force chip.{name} = {value};" for name, value in zip(stimuli.names, now)]
            if not expected:
                # A simulator sees edges at time 0, where the first step has none.
                lines += [f"force {name} = 1'b{'01x'[bit]};" for name, bit in zip(states, state)]
                lines += ["#1;", *(f"release {name};" for name in states)]
            lines.append(f'#1 $display("%b", {{{shown}}});')
            expected.append("".join("01xz"[bit] for bit in state + machine.evaluate(state, now)[0]))
        return "\n".join(["module bench; chip chip(); initial begin", *lines,
                          "end endmodule\n"]), expected
