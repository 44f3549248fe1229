"""Checks and matches taped-out netlists against copies that have lost their names and order."""
import collections
import json
import lzma
import random
import re
import statistics
import sys
from pathlib import Path
from typing import Any

from measure import figure, markdown, run, within

LIMIT = 10
#: Not a cell's pin, nor the digits of a constant.
NAME = r"(?<![.'\w])(?:\\\S+|[A-Za-z_][\w$]*)"
PROVED = "Proved and confirmed"
#: By a part of the reader's message.
REFUSALS = {"unknown cell": "a macro that no library has", "undriven": "an undriven net",
            "don't-cares": "a bus that may float or conflict", "an x reaches": "an x on a clock"}


def stripped(text: str, seed: int, keep: str = "") -> str:
    """One flat module, with its wires and instances renamed and its instances shuffled."""
    rng = random.Random(seed)
    statements = re.sub(r"[/(]\*.*?\*[/)]|//[^\n]*", "", text, flags=re.DOTALL).split(";")[:-1]
    kinds = [statement.split()[0] for statement in statements]
    ports = {keep, *re.findall(NAME, statements[0])}
    head = [at for at, kind in enumerate(kinds) if kind in ("module", "input", "output", "inout")]
    wires = [at for at, kind in enumerate(kinds) if kind == "wire"]
    body = sorted(set(range(len(kinds))) - {*head, *wires})
    rng.shuffle(wires)
    rng.shuffle(body)
    names: dict[str, str] = {}

    def renamed(found: re.Match[str]) -> str:
        name = found[0]
        return name if name in ports else names.setdefault(name, f"n{len(names)}")

    lines = [statements[at] for at in head] + [
        f"\n{kinds[at]} " + re.sub(NAME, renamed, statements[at].split(maxsplit=1)[1])
        for at in wires + body]
    return ";".join(lines) + ";\nendmodule\n"


def without_port_names(text: str, seed: int) -> str:
    """What `stripped` gave, with a port of its own for each bit, renamed and shuffled."""
    statements = text.split(";")[1:-1]
    bits: dict[str, list[str]] = {}
    declarations: dict[str, str] = {}
    while found := re.fullmatch(r"\s*(input|output|inout)\s*(?:\[(\d+):0\])?\s*(\w+)",
                                statements[0]):
        direction, top, port = found.groups()
        bits[port] = [f"{port}[{i}]" for i in range(int(top), -1, -1)] if top else [port]
        declarations |= dict.fromkeys(bits[port], direction)
        statements.pop(0)
    order = random.Random(seed).sample(list(declarations), len(declarations))
    names = {bit: f"p{at}" for at, bit in enumerate(order)}

    def renamed(use: re.Match[str]) -> str:
        return names.get(use[0]) or "{" + ", ".join(names[bit] for bit in bits[use[0]]) + "}"

    body = re.sub(rf"(?<![.\w])(?:{'|'.join(bits)})\b(?:\[\d+\])?", renamed, ";".join(statements))
    head = "".join(f"{declarations[bit]} {names[bit]};\n" for bit in order)
    return f"module chip({', '.join(names.values())});\n{head}{body};\nendmodule\n"


def answer(build: Path, scratch: Path, limit: float,
           *arguments: object) -> tuple[str, float, dict[str, Any]]:
    """What became of a command, its seconds, and its record with the `stats` of each stage."""
    done = within(2 * limit + 10, [build / "boolmatch", *arguments, "--json", "--stats",
                                   "--threads", 1, "--time-limit", limit])
    if done is None:
        raise SystemExit(f"{arguments} runs past its time limit")
    seconds, process = done
    if process.returncode == 2:
        causes = [cause for words, cause in REFUSALS.items() if words in process.stderr]
        return f"Refused for {causes[0] if causes else process.stderr.strip()}", seconds, {}
    record = json.loads(process.stdout)
    record["stats"] = {row["stage"]: row["microseconds"] / 1e6 for row in map(
        json.loads, re.findall(r"^\{.*", process.stderr, re.MULTILINE))}
    if record["verdict"] == "undecided":
        return "Points fail" if record.get("failing") else "Undecided", seconds, record
    (scratch / "record.json").write_text(process.stdout)
    verified = run([build / "boolmatch-verify", "--time-limit", 6 * limit, scratch / "record.json"],
                   allowed=(0, 3))
    claim = "Proved" if record["verdict"] == "equivalent" else "Different"
    confirmed = "1 confirmed" in verified.output
    return claim + (" and confirmed" if confirmed else ", not confirmed"), seconds, record


def outcome(build: Path, command: str, netlist: Path, library: Path, scratch: Path,
            seed: int) -> tuple[str, float]:
    text = stripped(lzma.open(netlist, "rt").read(), seed)
    copy = scratch / "stripped.v"
    copy.write_text(without_port_names(text, seed) if command == "match" else text)
    result, seconds, _ = answer(build, scratch, LIMIT, command, netlist, copy, "--library", library)
    if result.startswith("Different"):
        raise SystemExit(f"wrong result: {netlist} is said to differ from its copy")
    return result, seconds


def by_outcome(times: dict[str, list[float]]) -> list[list[object]]:
    return [[result, len(seconds), figure(statistics.median(seconds)), figure(max(seconds))]
            for result, seconds in sorted(times.items(), key=lambda row: -len(row[1]))]


def table(build: Path, data: Path, scratch: Path, seed: int) -> str:
    library = next(data.glob("liberty/sky130*"))
    rows = []
    for command in ("check", "match"):
        times = collections.defaultdict(list)
        for netlist in sorted(data.glob("silicon/tapeout/*.v.xz")):
            result, seconds = outcome(build, command, netlist, library, scratch, seed)
            print(command, netlist.name, result, figure(seconds), file=sys.stderr)
            times[result].append(seconds)
        rows += [[f"`{command}`", *row] for row in by_outcome(times)]
    return markdown(["Command", "Outcome", "Netlists", "Median s", "Slowest s"], rows)
