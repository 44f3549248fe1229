"""Makes pairs to match from the blocks in rtl/, with Yosys."""
import gzip
import random
import re
from pathlib import Path

from measure import run

RTL = Path(__file__).with_name("rtl")
BLOCKS = ("alu", "crc32", "comparators", "registers", "fsm")


def yosys(block: str, modes: int, script: str) -> None:
    define = f"-DMODES={modes}" if modes else ""
    run(["yosys", "-q", "-p", f"read_verilog {define} {RTL / block}.v; {script}"])


def reference(block: str, modes: int, folder: Path) -> Path:
    """The block as it is written, in Yosys's own gates."""
    path = folder / f"{block}_{modes}.v"
    yosys(block, modes, "proc; opt_expr; opt_clean; techmap; opt_expr; opt_clean -purge; "
                        f"write_verilog -noexpr -noattr {path}")
    return path


def netlist(block: str, library: Path, folder: Path, seed: int) -> Path:
    """The block without mode pins, synthesised on a Liberty library and scrambled."""
    path = folder / f"{block}_{library.name.split('_')[0]}_{seed}.v"
    if library.suffix == ".gz":
        plain = folder / library.stem
        plain.write_bytes(gzip.decompress(library.read_bytes()))
        library = plain
    yosys(block, 0, f"synth -flatten -nofsm; dffunmap; dfflibmap -liberty {library}; "
                    f"abc -liberty {library}; splitnets -ports -format __; opt_clean -purge; "
                    f"rename -hide w:*_* c:*; write_verilog -noexpr -noattr {path}")
    path.write_text(scrambled(path.read_text(), random.Random(seed)))
    return path


def scrambled(text: str, rng: random.Random) -> str:
    """Renames and shuffles the ports, inverts half of them, and shuffles the cells."""
    statements = [part.strip() for part in re.sub(r"/\*.*?\*/", "", text).split(";")][1:-1]
    ports = [part.split() for part in statements if part.split()[0] in ("input", "output")]
    wires = {part for part in statements if part.startswith("wire ")}
    body = [part for part in statements if part.split()[0] not in ("input", "output", "wire")]
    rng.shuffle(ports)
    for number, (direction, name) in enumerate(ports):
        sign = "~" if name != "clk" and rng.random() < 0.5 else ""
        wires.add(f"wire {name} ")
        body.append(f"assign {name} = {sign}p{number}" if direction == "input"
                    else f"assign p{number} = {sign}{name} ")
    rng.shuffle(body)
    header = ", ".join(f"{direction} p{number}" for number, (direction, _) in enumerate(ports))
    declared = sorted({wire.strip() for wire in wires})
    lines = [f"module scrambled({header})", *declared, *body]
    return "".join(f"{line} ;\n" for line in lines) + "endmodule\n"


def multipliers(count: int, width: int) -> tuple[int, list[tuple[int, int]], list[int]]:
    """Array multipliers side by side, as the inputs, gates and outputs of an AIGER file."""
    inputs = 2 * width * count
    gates: list[tuple[int, int]] = []
    outputs = []

    def both(a: int, b: int) -> int:
        if min(a, b) < 2:
            return min(a, b) * max(a, b)
        gates.append((a, b))
        return 2 * (inputs + len(gates))

    def half_adder(a: int, b: int) -> tuple[int, int]:
        carry = both(a, b)
        return both(carry ^ 1, both(a ^ 1, b ^ 1) ^ 1), carry

    for first in range(2, 2 * inputs + 2, 4 * width):
        pins = range(first, first + 4 * width, 2)
        high = [0] * width
        for factor in pins[width:]:
            row, carry = [], 0
            for bit, old in zip(pins, high):
                partial, generated = half_adder(old, both(bit, factor))
                total, passed = half_adder(partial, carry)
                row.append(total)
                carry = both(generated ^ 1, passed ^ 1) ^ 1
            outputs.append(row[0])
            high = [*row[1:], carry]
        outputs += high
    return inputs, gates, outputs
