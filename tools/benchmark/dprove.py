"""Gives ABC's `dprove` the two circuits of a record. It starts from all zeros and a cycle of reset,
and knows only one clock."""
from pathlib import Path
from typing import Any

from measure import within


def circuit_lines(circuit: dict[str, Any], side: str) -> tuple[list[str], dict[str, str]]:
    """Its BLIF, in which literal n is the net `side` + n, and the net of each output."""
    header, *rows = (line.split() for line in circuit["aiger"].splitlines())
    inputs, latches, outputs = map(int, header[2:5])
    lines = [f".names {side}0"]
    for row, name in zip(rows[:inputs], circuit["inputs"] + [""] * inputs):
        lines.append(f".names {name} {side}{row[0]}" + "\n1 1" * bool(name))
    lines += [f".latch {side}{row[1]} {side}{row[0]} 0" for row in rows[inputs:inputs + latches]]
    lines += [f".names {side}{a} {side}{b} {side}{gate}\n11 1"
              for gate, a, b in rows[inputs + latches + outputs:]]
    lines += [f".names {side}{even} {side}{even + 1}\n0 1"
              for even in range(0, 2 * int(header[1]) + 1, 2)]
    return lines, {name: side + row[0]
                   for name, row in zip(circuit["outputs"], rows[inputs + latches:])}


def miter(record: dict[str, Any], reset: str, level: int) -> str:
    (ours, wanted), (theirs, found) = (circuit_lines(record[side], side)
                                       for side in ("golden", "revised"))
    inputs = {*record["golden"]["inputs"], *record["revised"]["inputs"]} - {reset}
    lines = [".model miter", ".inputs free " + " ".join(sorted(inputs)), ".outputs wrong",
             ".latch golden1 begun 0", f".names begun free {reset}\n11 {1 - level}", *ours, *theirs]
    unknown = record["golden"].get("unknown", {}).get("out", [0] * len(wanted))
    for at, (name, net) in enumerate(wanted.items()):
        lines.append(f".names begun golden{unknown[at]} {net} {found[name]} wrong{at}\n"
                     "1001 1\n1010 1")
    wrongs = " ".join(f"wrong{at}" for at in range(len(wanted)))
    return "\n".join([*lines, f".names {wrongs} wrong\n{'0' * len(wanted)} 0", ".end\n"])


def dprove(record: dict[str, Any], reset: str, level: int, limit: float,
           folder: Path) -> tuple[str, float]:
    sides = [record.get(side) for side in ("golden", "revised")]
    if not all(side and len(set(side["clock"])) < 2 and 0 not in side["clock"]
               and "floating" not in side for side in sides):
        return "No model", 0
    (folder / "miter.blif").write_text(miter(record, reset, level))
    done = within(limit, ["berkeley-abc", "-q", "read miter.blif; strash; dprove"], folder)
    if done is None:
        return "Undecided", limit
    seconds, text = done[0], done[1].stdout.lower()
    if "not equivalent" in text or "satisfiable" in text.replace("unsatisfiable", ""):
        return "Different", seconds
    is_proved = "are equivalent" in text or "unsatisfiable" in text
    return "Proved" if is_proved else "Undecided", seconds
