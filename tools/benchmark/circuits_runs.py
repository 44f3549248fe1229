"""Runs the matcher, the verifier and ABC on one pair of circuits."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

from measure import figure, run, within

Gates = list[tuple[int, int]]


def write_aiger(path: Path, inputs: int, gates: Gates, outputs: Sequence[int]) -> None:
    """Binary AIGER. Gate k is variable inputs + 1 + k, and comes after its fanins."""
    lines = [f"aig {inputs + len(gates)} {inputs} 0 {len(outputs)} {len(gates)}",
             *map(str, outputs)]
    data = bytearray("".join(f"{line}\n" for line in lines).encode())
    for variable, fanins in enumerate(gates, inputs + 1):
        for delta in (2 * variable - max(fanins), max(fanins) - min(fanins)):
            while delta >= 128:
                data.append(delta & 127 | 128)
                delta >>= 7
            data.append(delta)
    path.write_bytes(data)


def write_wired(path: Path, text: str, width: int, wiring: Any = None) -> None:
    """A record's circuit with its latches as pins, under a transform if one is given."""
    head, *lines = text.splitlines()
    inputs, latches, outputs, count = map(int, head.split()[2:6])
    sources = inputs + latches
    rows = [list(map(int, line.split())) for line in lines[:sources + outputs + count]]
    literal = {0: 0}
    for pin, row in enumerate(rows[:sources]):
        driver, sign = (wiring["in"][pin], wiring["in_neg"][pin]) if wiring else (pin, 0)
        literal[row[0]] = 2 * driver + 2 + sign

    def renamed(old: int) -> int:
        return literal[old & ~1] ^ old & 1

    gates: Gates = []
    for gate, left, right in rows[sources + outputs:]:
        gates.append((renamed(left), renamed(right)))
        literal[gate] = 2 * (width + len(gates))
    sinks = [renamed(row[0]) for row in rows[sources:sources + outputs]]
    sinks += [renamed(row[1]) for row in rows[inputs:sources]]
    if wiring:
        sinks = [sinks[pin] ^ sign for pin, sign in zip(wiring["out"], wiring["out_neg"])]
    write_aiger(path, width, gates, sinks)


@dataclass(frozen=True)
class Outcome:
    text: str
    record: dict[str, Any]
    seconds: float
    mebibytes: float

    def counts(self, side: str) -> list[int]:
        """The inputs, latches, outputs and gates."""
        return list(map(int, self.record[side]["aiger"].split(maxsplit=6)[2:6]))

    @property
    def gates(self) -> int:
        return self.counts("f")[3] + self.counts("g")[3]

    @property
    def outputs(self) -> int:
        return sum(self.counts("g")[1:3])

    @property
    def matched(self) -> int:
        return sum(pin >= 0 for pin in self.record.get("transform", {}).get("out", []))

    @property
    def verdict(self) -> str:
        if "candidate" in self.record:
            return "candidate"
        return "optimal" if self.record.get("optimal") else str(self.record["verdict"])


@dataclass(frozen=True)
class Runner:
    build: Path
    scratch: Path
    limit: float
    verifier_limit: float
    peer_limit: float

    def match(self, f: Path, g: Path, *options: object, limit: float | None = None) -> Outcome:
        """A limit of 0 is none."""
        return self.answer(self.limit if limit is None else limit, "match", f, g, "--engine",
                           "circuits", *options)

    def check(self, golden: Path, revised: Path) -> Outcome:
        return self.answer(self.limit, "check", golden, revised)

    def answer(self, seconds: float, *words: object) -> Outcome:
        report = self.scratch / "memory"
        done = run(["/usr/bin/time", "-q", "-f", "%M", "-o", report, self.build / "boolmatch",
                    *words, "--json", "--threads", 1,
                    *(["--time-limit", seconds] if seconds else [])], allowed=(0, 1, 3))
        return Outcome(done.output, json.loads(done.output), done.seconds,
                       int(report.read_text()) / 1024)

    def verify(self, outcome: Outcome) -> str:
        if not self.verifier_limit or outcome.record["verdict"] == "undecided":
            return ""
        (self.scratch / "record.json").write_text(outcome.text)
        done = within(self.verifier_limit,
                      [self.build.resolve() / "boolmatch-verify", "record.json"], self.scratch)
        if done is None:
            return f"over {self.verifier_limit:g}"
        seconds, process = done
        if process.returncode not in (0, 3):
            raise SystemExit(f"wrong result: the verifier says {process.stdout}{process.stderr}")
        return figure(seconds) if process.returncode == 0 else "undecided"

    def abc(self, script: str, success: str) -> str:
        done = within(self.peer_limit, ["berkeley-abc", "-q", script], self.scratch)
        if done is None:
            return f"over {self.peer_limit:g}"
        seconds, process = done
        text = process.stdout + process.stderr
        if script.startswith("&cec") and "NOT EQUIVALENT" in text:
            raise SystemExit(f"wrong result: &cec refutes a wiring: {text}")
        return figure(seconds) if success in text else "fails"

    def peers(self, outcome: Outcome, with_bm: bool = True) -> tuple[str, str]:
        if not self.peer_limit:
            return "", ""
        record = outcome.record
        wiring = record.get("transform") or record.get("candidate")
        for name, side, transform in (("f", "f", None), ("g", "g", None), ("wired", "f", wiring)):
            write_wired(self.scratch / f"{name}.aig", record[side]["aiger"], record["inputs"],
                        transform)
        return (self.abc("bm f.aig g.aig", "Circuits are equivalent") if with_bm else "",
                self.abc("&cec wired.aig g.aig", "Networks are equivalent") if wiring else "")
