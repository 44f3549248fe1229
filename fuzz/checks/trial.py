"""One pair of chips, through `check`, the verifier and Icarus."""
import copy
import json
import pathlib
import shlex
import subprocess
from typing import Any

from files.driver import Failure, Programs, SeededTrial

from .design import BOX_INPUTS, BOX_OUTPUT, RESET, SCAN_ENABLE, Design
from .generate import draw_golden, draw_revised, nameless, with_fault
from .oracle import Oracle, X
from .write import MARKED_BOX, OPEN_BOX, Verilog

HERE = pathlib.Path(__file__).resolve().parent
EXIT_CODES = {"equivalent": 0, "different": 1, "undecided": 3}
CONFIRMED, REFUTED, ERROR, UNDECIDED = range(4)
#: The shares of the trials that have a fault, trade the sides, and make each further check.
FAULTY, TRADED, SIMULATED, MATCHED, SPOILED = 0.45, 0.1, 0.2, 0.15, 0.3


class Trial(SeededTrial):
    def __init__(self, seed: int, programs: Programs, directory: pathlib.Path) -> None:
        super().__init__(seed, programs, directory)
        while not self.draw():
            pass
        self.options = ["--library", str(HERE / "cells.lib"), "--top", "chip"]
        self.box = self.rng.choice([MARKED_BOX, OPEN_BOX]) * (BOX_OUTPUT in self.golden.inputs)
        self.options += ["--black-box", "macro"] * (self.box == OPEN_BOX)
        self.style = self.rng.random()
        self.files: dict[str, Verilog] = {}
        self.commands: list[str] = []

    def draw(self) -> bool:
        """Says whether the oracle has a verdict on the new pair."""
        self.golden = draw_golden(self.rng)
        self.sound = self.revised = draw_revised(self.rng, self.golden)
        luck = self.rng.random()
        if luck < FAULTY:
            self.revised = with_fault(self.rng, self.sound)
        elif luck < FAULTY + TRADED:
            self.golden, self.revised = self.revised, self.golden
        self.oracle = Oracle(self.golden, self.revised)
        self.is_equivalent = self.oracle.is_equivalent()
        # Outputs that are all x bar "equivalent".
        ports = [at for at, name in enumerate(self.golden.outputs) if name not in BOX_INPUTS]
        return not self.is_equivalent or not self.oracle.met_race and any(
            self.oracle.golden.evaluate(state, inputs)[0][at] != X
            for states, _, inputs, _ in self.oracle.safe for state in states for at in ports)

    def __str__(self) -> str:
        return "".join([*self.commands, *(f"// {name}\n{verilog.text}"
                                          for name, verilog in self.files.items())])

    def run(self) -> str:
        self.write("golden.v", self.golden)
        self.write("revised.v", self.revised)
        if self.rng.random() < SIMULATED:
            self.simulate(self.rng.choice(["golden.v", "revised.v"]))
        record = self.check("revised.v")
        verdict = record["verdict"]
        if verdict == "equivalent" and not self.is_equivalent:
            raise Failure("verdict", "equivalent, but a power-up state of REVISED has no partner")
        # The oracle passes over steps with a race, where `check` goes by its rounds.
        if verdict == "different" and not self.oracle.is_different() and not self.oracle.met_race:
            raise Failure("verdict", "different, but there is no trace")
        if verdict == "undecided" and self.must_be_traced():
            raise Failure("trace", "undecided, but there is a trace")
        if self.must_be_proved() and (verdict != "equivalent" or not self.is_equivalent):
            raise Failure("proof", f"{verdict}, but REVISED has no fault")
        self.verify(record)
        if verdict == "different" and not self.oracle.met_race:
            self.replay()
        if self.rng.random() < MATCHED:
            self.match()
        if not self.is_equivalent and self.golden is not self.sound and self.rng.random() < SPOILED:
            self.spoil(record["revised"])
        return f"{verdict} of {'' if self.is_equivalent else 'in'}equivalent pairs"

    def must_be_proved(self) -> bool:
        return self.revised is self.sound

    def must_be_traced(self) -> bool:
        return False

    def write(self, name: str, design: Design) -> None:
        # Both revisions have one style, so that their registers are numbered alike.
        style = f"{self.style} {name.replace('sound', 'revised')}"
        self.files[name] = Verilog(style, design, self.box)
        self.save(name, self.files[name].text)

    def check(self, name: str) -> dict[str, Any]:
        scans = SCAN_ENABLE in self.golden.inputs + self.revised.inputs
        options = [f"--hold={SCAN_ENABLE}=0"] * scans + ["--testbench=trace.v"]
        if cycles := self.oracle.reset_cycles:
            options += [f"--reset={RESET}=1", f"--reset-cycles={cycles}"]
        return self.answer("check", "golden.v", name, *options)

    def answer(self, *arguments: str) -> dict[str, Any]:
        words = [*arguments, *self.options]
        self.commands.append(shlex.join(["boolmatch", *words]) + "\n")
        result = self.call(self.programs.matcher, *words, "--json")
        if result.returncode not in EXIT_CODES.values():
            raise Failure("answer", f"exit code {result.returncode}: {result.stderr}")
        record: dict[str, Any] = json.loads(result.stdout)
        if EXIT_CODES.get(record["verdict"]) != result.returncode:
            raise Failure("answer", f"{record['verdict']} with exit code {result.returncode}")
        return record

    def verify(self, record: dict[str, Any], *exit_codes: int) -> None:
        self.save("record.json", json.dumps(record))
        result = self.call(self.programs.verifier, "record.json")
        usual = UNDECIDED if record["verdict"] == "undecided" else CONFIRMED
        if result.returncode not in (exit_codes or [usual]):
            raise Failure("spoiled" if exit_codes else "verifier",
                          f"exit code {result.returncode}: {result.stdout}{result.stderr}")

    def match(self) -> None:
        # `match` fills an x where it ends, and how far it spreads depends on the structure.
        design = copy.deepcopy(self.golden)
        design.replace({"x": "0", **dict.fromkeys(design.buses(), "a")})
        self.write("named.v", design)
        self.write("nameless.v", nameless(self.rng, design))
        record = self.answer("match", "named.v", "nameless.v", "--dont-cares=zero")
        if record["verdict"] != "equivalent":
            raise Failure("match", f"{record['verdict']}, but it is a copy")
        self.verify(record)

    def spoil(self, faulty: object) -> None:
        self.write("sound.v", self.sound)
        record = self.check("sound.v")
        if record["verdict"] == "equivalent":
            # It is an error if the evidence names a register that the fault took away.
            self.verify({**record, "revised": faulty}, REFUTED, ERROR)

    def icarus(self, top: str, *files: str) -> subprocess.CompletedProcess[str]:
        result = self.call("iverilog", "-s", top, "-o", "bench", *files, str(HERE / "cells.v"))
        return self.call("vvp", "-n", "bench") if result.returncode == 0 else result

    def replay(self) -> None:
        result = self.icarus("boolmatch_bench", "trace.v", "revised.v")
        if "FAIL at step" not in result.stdout:
            raise Failure("bench", f"it does not fail: {result.stdout}{result.stderr}")

    def simulate(self, name: str) -> None:
        bench, expected = self.files[name].bench()
        self.save("bench.v", bench)
        result = self.icarus("bench", "bench.v", name)
        if result.returncode != 0 or result.stdout.split() != expected:
            raise Failure("oracle", f"on {name}, Icarus prints {result.stdout.split()} in place of "
                                    f"{expected}\n{result.stderr}")
