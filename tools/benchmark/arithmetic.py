"""Measures `check` and the verifier on builds of one product, beside ABC's `&cec`."""
from pathlib import Path

from measure import Command, expect, figure, markdown, within

LIMIT = 20


def timed(command: Command) -> tuple[str, str]:
    """The seconds, as a table shows them, and the output of a run that ended in time."""
    finished = within(LIMIT, command)
    if finished is None:
        return f"over {LIMIT}", ""
    expect(finished[1].returncode, 0, f"the exit status of {command}")
    return figure(finished[0]), finished[1].stdout


def arithmetic(build: Path, data: Path, scratch: Path) -> str:
    """Each `arith/NAME_BUILD.aig` is compared with `arith/NAME_default.aig`."""
    rows = []
    record = scratch / "arithmetic.json"
    for revised in sorted((data / "arith").glob("*_*.aig")):
        golden = revised.with_name(revised.stem.rpartition("_")[0] + "_default.aig")
        if golden == revised:
            continue
        ours, output = timed([build / "boolmatch", "check", golden, revised, "--json"])
        record.write_text(output)
        confirmed = timed([build / "boolmatch-verify", record])[0] if output else ""
        abc, output = timed(["berkeley-abc", "-c", f"&cec {golden} {revised}"])
        rows.append([f"`{revised.stem}`", ours, confirmed,
                     "undecided" if output and "Networks are equivalent" not in output else abc])
    return markdown(["Build", "`check`, s", "Verifier, s", "`&cec`, s"], rows)
