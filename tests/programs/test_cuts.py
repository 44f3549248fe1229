"""`boolmatch cuts`."""

import json
import random
from xml.etree import ElementTree

import pytest

# y = a XOR q, where q is a latch that y feeds.
TOGGLE = "aag 5 1 1 1 3\n2\n4 10\n10\n6 2 4\n8 3 5\n10 7 9\n"


def random_circuit(gates):
    rng = random.Random(1)
    lines = [f"aag {20 + gates} 20 0 {gates} {gates}"]
    lines += [str(2 * v) for v in range(1, 21 + gates)]
    for v in range(21, 21 + gates):
        a, b = rng.sample(range(max(1, v - 40), v), 2)
        lines.append(f"{2 * v} {2 * a + rng.randrange(2)} {2 * b + rng.randrange(2)}")
    return "\n".join(lines) + "\n"


def classes(result):
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_classes_come_by_frequency_and_stop_at_latches(boolmatch):
    rows = classes(boolmatch("cuts", "-", "-k", "2", "--json", stdin=TOGGLE))
    assert [(r["kind"], r["count"], r["node"], r["formula"]) for r in rows] == [
        ("class", 3, "n3", "x0&x1"), ("class", 1, "n5", "x0 ^ x1")]


def test_library_adds_the_best_cell(boolmatch, tmp_path):
    library = tmp_path / "cells.genlib"
    library.write_text("GATE big 5 Y=A+B; GATE small 2 Y=!(A*B);")
    rows = classes(boolmatch("cuts", "-", "-k", "2", "--json", "--library", library, stdin=TOGGLE))
    assert [r["cell"] for r in rows] == ["small", None]


@pytest.mark.parametrize("size, gates", [(4, 300), (9, 200), (16, 60)])
def test_tables_classify_the_same_on_any_threads(boolmatch, tmp_path, size, gates):
    circuit, tables = tmp_path / "random.aag", tmp_path / "cuts.hex"
    circuit.write_text(random_circuit(gates))
    command = ("cuts", circuit, "-k", str(size), "--json", "--tables", tables)
    rows = classes(boolmatch(*command, "--threads", "3"))
    assert rows == classes(boolmatch(*command, "--threads", "1"))
    forms = [(r["inputs"], r["f"]) for r in classes(boolmatch("classify", tables, "--json"))]
    assert sorted(forms) == sorted((r["inputs"], r["f"]) for r in rows for _ in range(r["count"]))
    assert size - 4 < max(forms)[0] <= size
    example = next(r for r in rows if r["inputs"] == 4)
    assert boolmatch("match", example["formula"], "0x" + example["f"]).returncode == 0


def test_the_cap_is_kept_and_stated(boolmatch):
    result = boolmatch("cuts", "-", "-k", "4", "--max-cuts", "1", "--json", stdin=TOGGLE)
    assert sum(r["count"] for r in classes(result)) == 3
    assert "left out at 1 gate" in result.stderr


def test_the_plot_keeps_odd_names_as_text(boolmatch, tmp_path):
    circuit, plot = tmp_path / "odd.blif", tmp_path / "plot.svg"
    circuit.write_bytes(b'.model <a>&"\x01\xff\xc3\xa9\n.inputs a b\n.outputs y\n'
                        b".names a b y\n11 1\n.end\n")
    assert boolmatch("cuts", circuit, "-k", "4", "--plot", plot).returncode == 0
    assert '<a>&"\ufffd\ufffd\xe9' in "".join(ElementTree.parse(plot).getroot().itertext())


def test_a_failed_run_leaves_no_file(boolmatch, tmp_path):
    result = boolmatch("cuts", "-", "-k", "4", "--tables", tmp_path / "cuts.hex",
                       "--plot", tmp_path / "missing" / "plot.svg", stdin=TOGGLE)
    assert result.returncode == 2 and not list(tmp_path.iterdir())


@pytest.mark.parametrize("options", [
    [], ["-k", "1"], ["-k", "17"], ["-k", "4", "--max-cuts", "0"],
    ["-k", "4", "--min-inputs", "5"], ["-k", "4", "--tables", "-", "--plot", "-"]])
def test_bad_options_are_refused(boolmatch, options):
    assert boolmatch("cuts", "-", *options, stdin=TOGGLE).returncode == 2
