"""`boolmatch cells`."""

import json
from pathlib import Path

import pytest

GENLIB = """GATE nand 2 Y=!(A*B);
GATE and_large 5 Y=A*B;
GATE and_small 3 Y=A*B;
GATE nor 1 Y=!(A+B);
GATE mux 6 Y=S*B+!S*A;
GATE adder 9 CO=A*B+B*C+A*C;
GATE adder 9 S=A^B^C;
LATCH flop 9 Q=D;
"""
QFLOW = Path("/usr/share/qflow/tech")


@pytest.fixture
def library(tmp_path):
    path = tmp_path / "cells.genlib"
    path.write_text(GENLIB)
    return path


def records(result):
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_cells_come_best_first(boolmatch, library):
    found = records(boolmatch("cells", library, "p & q", "--json"))
    assert [(r["cell"], r["inverters"], r["area"]) for r in found] == [
        ("and_small", 0, 3), ("and_large", 0, 5), ("nand", 1, 2), ("nor", 2, 1)]


@pytest.mark.parametrize("query, equivalence, cells", [
    ("0x0a", "npn", 4), ("0xca", "npn", 1), ("a | b", "np", 1), ("a & b", "p", 2),
    ("x ^ y ^ !z; x&y | !z&(x|y)", "npn", 1)])
def test_the_verifier_confirms_every_wiring(boolmatch, verify, library, query, equivalence, cells):
    result = boolmatch("cells", library, query, "--json", "--equivalence", equivalence)
    assert len(records(result)) == cells
    assert verify("-", stdin=result.stdout).returncode == 0


def test_text_shows_the_wiring_in_pin_names(boolmatch, library):
    result = boolmatch("cells", library, "y = sel ? !p : q")
    assert "S <- sel" in result.stdout and "B <- !p" in result.stdout
    assert "flop" in result.stderr and "sequential" in result.stderr


def test_nothing_found_is_exit_code_1(boolmatch, library):
    result = boolmatch("cells", library, "a ^ b", "--json")
    assert (result.returncode, result.stdout) == (1, "")


def test_without_a_function_cells_are_grouped_by_class(boolmatch, library):
    classes = records(boolmatch("cells", library, "--json"))
    assert [(r["kind"], r["cells"]) for r in classes] == [
        ("class", ["nor", "nand", "and_small", "and_large"]), ("class", ["mux"]),
        ("class", ["adder"])]


def test_odd_names_stay_text(boolmatch):
    text = 'library (l) { cell ("a\\"<\\b") { pin ("i<n") { direction : input; }\n' \
           'pin (Y) { direction : output; function : "!\\"i<n\\""; } } }'
    [record] = records(boolmatch("cells", "-", "!a", "--json", stdin=text))
    assert (record["cell"], record["names"]["f_in"]) == ('a"<\\b', ["i<n"])


@pytest.mark.parametrize("process", ["osu018", "osu035", "osu050"])
def test_qflow_libraries(boolmatch, verify, process):
    path = next((QFLOW / process).glob("*.lib"), None)
    for query, cell in (("s ? a : b", "MUX2X1"), ("a^b^c; a&b | c&(a|b)", "FAX1")):
        result = boolmatch("cells", path, query, "--json")
        assert [r["cell"] for r in records(result)] == [cell]
        assert verify("-", stdin=result.stdout).returncode == 0
    inverters = [r["cell"] for r in records(boolmatch("cells", path, "!a", "--json"))]
    assert inverters[0] == "INVX1"
    assert not any(name.startswith(("TBUF", "DFF")) for name in inverters)
