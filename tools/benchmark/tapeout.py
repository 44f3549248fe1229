"""Matches taped-out netlists against copies that have lost their inner names and their order."""
import collections
import json
import lzma
import random
import re
import statistics
import sys
from pathlib import Path

from measure import figure, markdown, run, within

LIMIT = 10
#: Not a cell's pin, nor the digits of a constant.
NAME = r"(?<![.'\w])(?:\\\S+|[A-Za-z_][\w$]*)"
#: By a part of the reader's message.
REFUSALS = {"unknown cell": "a macro that no library has", "gated": "a gated or derived clock",
            "several clocks": "several clocks", "constant clock": "a constant clock",
            "level-sensitive": "a latch", "tri-state": "tri-state cells", "loop": "a loop",
            "undriven": "an undriven net"}


def stripped(text: str, seed: int) -> str:
    """One flat module, with its wires and instances renamed and its instances shuffled."""
    rng = random.Random(seed)
    statements = re.sub(r"/\*.*?\*/|//[^\n]*", "", text, flags=re.DOTALL).split(";")[:-1]
    kinds = [statement.split()[0] for statement in statements]
    ports = set(re.findall(NAME, statements[0]))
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


def outcome(build: Path, netlist: Path, library: Path, scratch: Path,
            seed: int) -> tuple[str, float]:
    """A verdict that the verifier has confirmed or the cause of a refusal, and the seconds."""
    copy = scratch / "stripped.v"
    copy.write_text(stripped(lzma.open(netlist, "rt").read(), seed))
    done = within(2 * LIMIT, [build / "boolmatch", "match", netlist, copy, "--library", library,
                              "--json", "--time-limit", LIMIT])
    if done is None:
        raise SystemExit(f"{netlist} runs past its time limit")
    seconds, process = done
    if process.returncode == 2:
        causes = [cause for words, cause in REFUSALS.items() if words in process.stderr]
        return f"Refused for {causes[0] if causes else process.stderr.strip()}", seconds
    verdict = json.loads(process.stdout)["verdict"]
    if verdict == "undecided":
        return "Undecided", seconds
    (scratch / "record.json").write_text(process.stdout)
    run([build / "boolmatch-verify", "--expect", "equivalent", scratch / "record.json"])
    return "Proved and confirmed", seconds


def table(build: Path, data: Path, scratch: Path, seed: int) -> str:
    library = next(data.glob("liberty/sky130*"))
    times = collections.defaultdict(list)
    for netlist in sorted(data.glob("silicon/tapeout/*.v.xz")):
        result, seconds = outcome(build, netlist, library, scratch, seed)
        print(netlist.name, result, figure(seconds), file=sys.stderr)
        times[result].append(seconds)
    return markdown(["Outcome", "Netlists", "Median s", "Slowest s"], [
        [result, len(seconds), figure(statistics.median(seconds)), figure(max(seconds))]
        for result, seconds in sorted(times.items())])
