"""Command lines, and what release 1.0 printed for them. The recording in v1/ must not change."""
import json
import pathlib
import shlex

import pytest

RECORDING = json.loads((pathlib.Path(__file__).parent / "v1/commands.json").read_text())
RUNS = {run["command"]: run for run in RECORDING["runs"]}
# Where several wirings are valid, a later release may give another. The verifier checks those.
FREE = {"transform", "generators"}


def stored(kind):
    return [line for run in RUNS.values() for line in run["lines"]
            if f'"kind":"{kind}"' in line and "undecided" not in line]


@pytest.mark.parametrize("command", RUNS)
def test_a_command_line_keeps_its_meaning(boolmatch, verify, tmp_path, command):
    for name, text in RECORDING["files"].items():
        (tmp_path / name).write_text(text)
    result = boolmatch(*shlex.split(command), cwd=tmp_path)
    assert result.returncode == RUNS[command]["exit"], result.stderr
    for line, old in zip(result.stdout.splitlines(), RUNS[command]["lines"], strict=True):
        if not old.startswith("{"):
            assert ([field for field in line.split("\t") if "<-" not in field]
                    == [field for field in old.split("\t") if "<-" not in field])
            continue
        now, then = json.loads(line), json.loads(old)
        assert now.keys() >= then.keys()
        assert {key: now[key] for key in then.keys() - FREE} == {
            key: then[key] for key in then.keys() - FREE}
        if "transform" in now:
            assert verify("-", stdin=line).returncode == 0


def test_stored_records_are_confirmed(verify):
    lines = stored("match") + stored("member")
    assert len(lines) > 15
    for line in lines:
        assert verify("-", stdin=line).stdout.endswith("1 confirmed, 0 refuted, 0 undecided\n")


@pytest.mark.parametrize("command, options", [
    ("classify list.csv --json", []), ("cells cells.genlib --json", []),
    ("classify list.csv --summary --json --equivalence np", ["--equivalence=np"])])
def test_stored_classes_open_as_a_database(boolmatch, tmp_path, command, options):
    (tmp_path / "known.jsonl").write_text("\n".join(RUNS[command]["lines"]))
    old = [json.loads(line) for line in reversed(RUNS[command]["lines"])]
    result = boolmatch("classify", "--json", "--known", tmp_path / "known.jsonl", *options, "-",
                       stdin="".join(f"0x{record['f']}\n" for record in old))
    assert [(now["class"], now["f"], now["new"])
            for now in map(json.loads, result.stdout.splitlines())
            ] == [(record["class"], record["f"], False) for record in old]
