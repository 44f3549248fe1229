"""Small machines whose registers do not pair: recoded, retimed and pruned, with bugs that hide."""
import dataclasses
import functools
import random

from .design import RESET, Design, Expr, Register, negated
from .oracle import Oracle
from .trial import Trial

FAULTS = ("transition", "late", "one power-up", "dead state", "lost reset", "retimed gate")
EXTRA_CLOCKS: list[Expr] = ["clk", "clk", "clk2", ("~", "clk")]
FAULTY, WITH_RESET = 0.5, 0.6
#: With fewer, a pair may be equivalent by luck.
CYCLES_FOR_A_PROOF = 2


def all_of(parts: list[Expr]) -> Expr:
    return functools.reduce(lambda a, b: ("&", a, b), parts) if parts else "1"


def any_of(parts: list[Expr]) -> Expr:
    return functools.reduce(lambda a, b: ("|", a, b), parts) if parts else "0"


def has_value(names: list[str], value: int) -> Expr:
    return all_of([name if value >> at & 1 else negated(name) for at, name in enumerate(names)])


@dataclasses.dataclass
class Plan:
    """What both designs do."""

    #: For each state and each value of the input `a`: the next state, and the output.
    table: list[list[tuple[int, int]]]
    #: "sync", "async", or "initial" for initial values alone.
    reset: str
    #: At most one of "pipeline", "counter", "spare" and "sticky", to keep the states few.
    extra: str
    extra_clock: Expr
    gate: str


@dataclasses.dataclass
class Style:
    """How one of them is built."""

    codes: list[int]
    is_one_hot: bool
    #: The pipeline has its flop behind the gate, or the spare flops are gone.
    is_compact: bool
    prefix: str
    fault: str = ""
    #: Where the fault is.
    luck: int = 0


def draw_style(rng: random.Random, plan: Plan, prefix: str) -> Style:
    count = len(plan.table)
    is_one_hot = count < 5 and rng.random() < 0.4
    codes = [1 << at for at in range(count)] if is_one_hot else list(
        range(1 << (count - 1).bit_length()))
    return Style(rng.sample(codes, count), is_one_hot, rng.random() < 0.5, prefix)


class Builder:
    def __init__(self, plan: Plan, style: Style) -> None:
        self.plan, self.style = plan, style
        self.registers: list[Register] = []
        output = self.add_machine()
        self.design = Design(["clk", RESET, "a"] + ["clk2"] * (plan.extra_clock == "clk2"),
                             ["y", "z"], {"y": output, "z": self.add_extra(output)}, self.registers)

    def add(self, name: str, data: Expr, clock: Expr, start: int | None) -> str:
        flop = Register(name, data, clock)
        self.registers.append(flop)
        if start is None or (self.style.fault == "lost reset" and len(self.registers) == 1):
            return name
        if self.plan.reset == "sync":
            flop.data = ("?", RESET, str(start), data)
        elif self.plan.reset == "async":
            flop.reset, flop.preset = ("0", RESET) if start else (RESET, "0")
        else:
            flop.initial = start
        return name

    def add_machine(self) -> Expr:
        style = self.style
        table = [list(row) for row in self.plan.table]
        if style.fault == "transition":
            after, output = table[style.luck % len(table)][0]
            table[style.luck % len(table)][0] = (after + 1) % len(table), output
        names = [f"{style.prefix}{at}" for at in range(max(style.codes).bit_length())]
        states = [names[code.bit_length() - 1] if style.is_one_hot else has_value(names, code)
                  for code in style.codes]
        cases = [(("&", state, has_value(["a"], value)), style.codes[after], output)
                 for state, row in zip(states, table)
                 for value, (after, output) in enumerate(row)]
        for at, name in enumerate(names):
            self.add(name, any_of([case for case, code, _ in cases if code >> at & 1]), "clk",
                     style.codes[0] >> at & 1)
        result = any_of([case for case, _, output in cases if output])
        if style.fault == "one power-up":
            stuck = [self.add(name, name, "clk", None) for name in ("k0", "k1")]
            result = ("^", result, ("&", "a", has_value(stuck, style.luck % 4)))
        return result

    def add_extra(self, output: Expr) -> Expr:
        style, clock = self.style, self.plan.extra_clock
        match self.plan.extra:
            case "pipeline":
                gate = "&" if style.fault == "retimed gate" else self.plan.gate
                if style.is_compact:
                    return self.add("pq", (gate, "a", RESET), clock, None)
                return gate, self.add("p", "a", clock, None), self.add("q", RESET, clock, None)
            case "counter":
                bits = ["c0", "c1", "c2", "c3"]
                for at, name in enumerate(bits):
                    self.add(name, ("^", name, all_of(["a", *bits[:at]])), clock, 0)
                is_late = style.fault == "late"
                return "^", bits[-1], has_value(bits, 15 - style.luck % 4) if is_late else "0"
            case "spare":
                twin = self.add("t", "a", clock, None)
                if style.is_compact:
                    return twin
                both = "&", twin, self.add("u", "a", clock, None)
                return "|", both, self.add("n", "n", clock, 0)
            case "sticky":
                halted = self.add("halted", ("|", "halted", RESET), clock, None)
                data: Expr = "a" if style.fault == "dead state" else ("&", "a", RESET)
                return "&", negated(halted), data
        return output


class MachineTrial(Trial):
    def draw(self) -> bool:
        rng = self.rng
        count = rng.randint(2, 5)
        fault = rng.choice(FAULTS) if rng.random() < FAULTY else ""
        extra = {"late": "counter", "dead state": "sticky", "retimed gate": "pipeline",
                 "one power-up": ""}.get(fault, rng.choice(["", "pipeline", "spare", "sticky"]))
        self.plan = Plan([[(rng.randrange(count), rng.randrange(2)) for _ in range(2)]
                          for _ in range(2 if extra == "counter" else count)],
                         rng.choice(["sync", "async", "initial"]), extra,
                         rng.choice(EXTRA_CLOCKS), rng.choice("|^"))
        if any(after >= len(self.plan.table) for row in self.plan.table for after, _ in row):
            return False
        self.ours = draw_style(rng, self.plan, "s")
        theirs = draw_style(rng, self.plan, rng.choice("sr"))
        self.golden = Builder(self.plan, self.ours).design
        self.sound = self.revised = Builder(self.plan, theirs).design
        if fault:
            faulty = dataclasses.replace(theirs, fault=fault, luck=rng.randrange(60))
            self.revised = Builder(self.plan, faulty).design
        self.oracle = Oracle(self.golden, self.revised,
                             rng.randint(1, 3) if rng.random() < WITH_RESET else 0)
        self.is_equivalent = self.oracle.is_equivalent()
        return True

    def must_be_proved(self) -> bool:
        # GOLDEN's one flop would have to start as the AND of two, which `check` does not try.
        has_twin_more = self.plan.extra == "spare" and self.ours.is_compact
        starts_alike = (self.plan.reset == "initial" and not has_twin_more) or (
            self.oracle.reset_cycles >= CYCLES_FOR_A_PROOF)
        return self.revised is self.sound and self.is_equivalent and starts_alike

    def must_be_traced(self) -> bool:
        return self.oracle.is_different()
