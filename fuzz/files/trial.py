"""One pair of files, through the matcher, the verifier and Icarus."""
import copy
import json
import pathlib
import shlex
from typing import Any

from . import write
from .driver import Failure, Programs, SeededTrial
from .generate import draw_pair
from .locks import Lock, Refused, draw_locks, resolve, shared_ports
from .oracle import most_served

MOVED = "pins of the same name were moved or inverted: "
EXIT_CODES = {"equivalent": 0, "different": 1, "partial": 1}


class Trial(SeededTrial):
    def __init__(self, seed: int, programs: Programs, directory: pathlib.Path) -> None:
        super().__init__(seed, programs, directory)
        self.f, self.g = draw_pair(self.rng)
        self.equivalence = self.rng.choice(["npn", "npn", "np", "p"])
        self.partial = self.rng.random() < 0.25
        self.lock_texts = draw_locks(self.rng, self.f, self.g)
        self.arguments = ["match", self.f.file_name, self.g.file_name,
                          "--equivalence", self.equivalence, *["--partial"] * self.partial,
                          *(f"--lock={text}" for text in self.lock_texts)]
        self.record: dict[str, Any] = {}

    def __str__(self) -> str:
        return "".join([shlex.join(["boolmatch", *self.arguments]), "\n",
                        write.text_of(self.f), write.text_of(self.g)])

    def run(self) -> str:
        """Returns the verdict, or "refused"."""
        for design in (self.f, self.g):
            self.save(design.file_name, write.text_of(design))
        result = self.call(self.programs.matcher, *self.arguments, "--json")
        try:
            locks = resolve(self.f, self.g, self.lock_texts)
        except Refused:
            if result.returncode != 2 or "lock" not in result.stderr:
                raise Failure("refusal", f"exit code {result.returncode} for a lock that cannot "
                                         f"hold: {result.stderr}") from None
            return "refused"
        if result.returncode not in (0, 1):
            raise Failure("answer", f"exit code {result.returncode}: {result.stderr}")
        self.record = json.loads(result.stdout)
        self.save("record.json", result.stdout)
        self.check_verdict(locks, result.returncode)
        self.check_locks(locks)
        verified = self.call(self.programs.verifier, "record.json")
        if verified.returncode != 0:
            raise Failure("verifier", verified.stdout + verified.stderr)
        wired = "transform" in self.record
        text = self.call(self.programs.matcher, *self.arguments, *["--verilog=wrapper.v"] * wired)
        if text.returncode != result.returncode:
            raise Failure("answer", f"exit code {text.returncode} without --json: {text.stderr}")
        # A state whose next state is left open soon differs, and takes the outputs with it.
        if result.returncode == 0 or (wired and not self.g.flops):
            self.check_wrapper()
        if result.returncode == 0:
            self.check_second_line(text.stdout)
        return str(self.record["verdict"])

    def number(self, side: str, kind: str, pin: str) -> int:
        """Of a pin in the record, whose lists have the ports first."""
        names: list[str] = self.record["names"][side + ("_out" if kind == "output" else "_in")]
        first = len((self.f if side == "f" else self.g).inputs) if kind == "flop" else 0
        if pin not in names[first:]:
            raise Failure("names", f"the {kind} {pin} of {side.upper()} is not among {names}")
        return names.index(pin, first)

    def numbers(self, lock: Lock) -> tuple[int, int]:
        return self.number("f", lock.kind, lock.f_pin), self.number("g", lock.kind, lock.g_pin)

    def check_verdict(self, locks: set[Lock], exit_code: int) -> None:
        best = most_served(self.f, self.g, self.equivalence, locks)
        sinks = len(self.g.tables)
        if best == sinks and (self.partial or len(self.f.tables) == sinks):
            right = "equivalent"
        else:
            right = "partial" if self.partial and best else "different"
        verdict = self.record["verdict"]
        if verdict != right or exit_code != EXIT_CODES[verdict]:
            raise Failure("verdict", f"{verdict} with exit code {exit_code}, but it is {right}")
        if verdict == "partial" and best:
            paired = sum(pin >= 0 for pin in self.record["transform"]["out"])
            if paired > best or (self.record.get("optimal") and paired < best):
                raise Failure("verdict", f"{paired} outputs are paired, but the best has {best}")

    def check_locks(self, locks: set[Lock]) -> None:
        for key in ("in", "out"):
            asked = {self.numbers(lock) for lock in locks
                     if (lock.kind == "output") == (key == "out")}
            # A flop's lock may be repeated for its next state.
            carried = {(ours, theirs) for ours, theirs in self.record.get("locked", {}).get(key, [])
                       if key == "in" or ours < len(self.f.outputs)}
            if asked != carried:
                raise Failure("locks", f'"{key}" has {sorted(carried)} in place of {sorted(asked)}')

    def check_second_line(self, text: str) -> None:
        transform = self.record["transform"]

        def is_straight(namesakes: Lock) -> bool:
            ours, theirs = self.numbers(namesakes)
            key, pin, driver = ("in", ours, theirs) if namesakes.kind == "input" else (
                "out", theirs, ours)
            return bool(transform[key][pin] == driver and not transform[key + "_neg"][pin])

        moved = [lock.f_pin for lock in shared_ports(self.f, self.g) if not is_straight(lock)]
        said = [at for at, line in enumerate(text.splitlines()) if line.startswith(MOVED)]
        if said != ([1] if moved else []):
            raise Failure("second-line", f"{moved} were moved or inverted, but it says\n{text}")

    def check_wrapper(self) -> None:
        transform = self.record["transform"]
        # Icarus starts a flop without an initial value at x, so partners get values that agree.
        f, g = copy.deepcopy((self.f, self.g))
        for flop in g.flops:
            flop.initial = bool(flop.initial)
        for flop in f.flops:
            if flop.initial is None:
                flop.initial = bool(transform["in_neg"][self.number("f", "flop", flop.name)])
        compared = [pin for pin in g.outputs
                    if transform["out"][self.number("g", "output", pin)] >= 0]
        self.save("bench.v", write.verilog(f) + write.verilog(g)
                  + write.bench(self.rng, g, f"{g.name}_from_{f.name}", compared))
        result = self.call("iverilog", "-o", "bench", "bench.v", "wrapper.v")
        # A port of another width is only a warning.
        if result.returncode == 0 and not result.stderr:
            result = self.call("vvp", "-n", "bench")
        if result.stdout.strip() != write.BENCH_PASSED:
            raise Failure("wrapper", result.stdout + result.stderr)
