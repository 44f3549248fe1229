"""`show`, `find`, tied and usable cells, and the class database."""
import json

import pytest

ADDER = "s = a^b^c; co = a&b | c&(a|b)"
# Two full adders in a row, and a majority on other leaves.
NETLIST = """.model two
.inputs p0 q0 k p1 q1
.outputs s0 s1 k2 m
.names p0 q0 k s0\n100 1\n010 1\n001 1\n111 1
.names p0 q0 k k1\n11- 1\n1-1 1\n-11 1
.names p1 q1 k1 s1\n100 0\n010 0\n001 0\n111 0
.names p1 q1 k1 k2\n11- 1\n1-1 1\n-11 1
.names p0 p1 k m\n11- 1\n1-1 1\n-11 1
.end
"""
LIBERTY = """library (l) {
  cell (old) { area : 1; dont_use : true; pin (A) { direction : input; }
    pin (Y) { direction : output; function : "A"; } }
  cell (unsized) { pin (A) { direction : input; }
    pin (Y) { direction : output; function : "A"; } }
  cell (buffer) { area : 2; pin (A) { direction : input; }
    pin (Y) { direction : output; function : "A"; } }
}"""
GENLIB = """GATE nand3 3 Y=!(A*B*C);
GATE adder 9 CO=A*B+B*C+A*C;
GATE adder 9 S=A^B^C;
GATE high 3 Y=CONST1;
GATE wide 8 Y=!(A*B*C+D*E*F+G*H*I);
"""


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("operand", ["16'hCAFE", "64'h9b3fd2a07c41e685", "y = s ? a[0] : \"b c\"",
                                     "0x0a,0x00"])
def test_a_shown_formula_reads_back(boolmatch, operand):
    shown, = records(boolmatch("show", operand, "--json"))
    text = boolmatch("show", operand).stdout
    for table, formula in zip([shown["f"]] if isinstance(shown["f"], str) else shown["f"],
                              shown["formulas"], strict=True):
        assert f" = {formula}\n  table 0x{table}\n" in text
        assert boolmatch("match", f"y = {formula}", f"0x{table}", "--equivalence=p").returncode == 0


def test_a_wide_circuit_shows_its_pins_and_size(boolmatch):
    text = boolmatch("show", "y = " + "&".join(f"a[{i}]" for i in range(30))).stdout
    assert "29 AND gates" in text and "30 inputs: a[0..29]\n1 output: y\n" in text


def test_find_pairs_a_sum_with_its_carry(boolmatch, verify):
    result = boolmatch("find", "-", ADDER, "--json", stdin=NETLIST)
    assert [(set(r["leaves"]), set(r["roots"])) for r in records(result)] == [
        ({"p0", "q0", "k"}, {"s0", "k1"}), ({"p1", "q1", "k1"}, {"s1", "k2"})]
    assert verify("--expect", "equivalent", "-", stdin=result.stdout).returncode == 0
    assert "s1 <- !s" in boolmatch("find", "-", ADDER, stdin=NETLIST).stdout


@pytest.mark.parametrize("sought, options, count", [
    ("0xe8", [], 3), ("a^b^c", ["--equivalence=p"], 1), ("a&b&c&d", [], 0),
    ("u = a&b | c&(a|b); v = a&d | c&(a|d)", [], 1),
    ("t = x&y | z&(x|y); f = a&b | t&(a|b)", ["--output=f"], 1)])
def test_find_counts(boolmatch, tmp_path, sought, options, count):
    (tmp_path / "f.expr").write_text(sought)
    result = boolmatch("find", "-", sought if sought.startswith("0x") else tmp_path / "f.expr",
                       "--count", *options, stdin=NETLIST)
    assert (result.stdout, result.returncode) == (f"{count}\n", 0 if count else 1)


@pytest.mark.parametrize("sought, message", [("y = 1", "constant"), ("a&b; c&d", "share no input"),
                                             ("&".join(f"x{i}" for i in range(17)), "limit")])
def test_find_refuses_what_has_no_place(boolmatch, sought, message):
    result = boolmatch("find", "-", sought, stdin=NETLIST)
    assert result.returncode == 2 and message in result.stderr


def test_labelled_cuts_read_back(boolmatch):
    tables = boolmatch("cuts", "-", "-k", "3", "--tables", "-", "--labels", stdin=NETLIST).stdout
    labels = {r["label"]: r["g"]
              for r in records(boolmatch("classify", "--json", "-", stdin=tables))}
    assert len(labels) == len(tables.splitlines()) and labels["!k1(p0 q0 k)"] == "17"


@pytest.mark.parametrize("query, options, cells", [
    ("!(a&b)", [], [("nand3", 0), ("wide", 0), ("adder", 1)]), ("a^b^c", [], [("adder", 0)]),
    ("y = 1", [], [("high", 0), ("nand3", 0), ("wide", 0), ("adder", 0)]),
    ("a^b; a&b; !(a^b)", [], [("adder", 1)]), ("a&b", ["--equivalence=p"], [("adder", 0)]),
    ("0b-1101001", ["--dont-cares=free"], [("adder", 1), ("wide", 6)])])
def test_tied_cells(boolmatch, verify, query, options, cells):
    result = boolmatch("cells", "-", query, "--tie", "--json", *options, stdin=GENLIB)
    assert [(r["cell"], r["inverters"]) for r in records(result)] == cells
    assert verify("--expect", "equivalent", "-", stdin=result.stdout).returncode == 0


@pytest.mark.parametrize("options, cells, note", [
    ([], ["buffer", "other", "unsized"], "left out 1 cell: 1 dont_use"),
    (["--all-cells"], ["old", "buffer", "other", "unsized"], ""),
    (["--exclude=*er", "--exclude=none"], ["unsized"], "named 'none'")])
def test_only_usable_cells_are_offered(boolmatch, tmp_path, options, cells, note):
    (tmp_path / "a.lib").write_text(LIBERTY)
    (tmp_path / "b.genlib").write_text("GATE other 3 Y=A;")
    result = boolmatch("cells", "a.lib", "b.genlib", "y = a", "--json", *options, cwd=tmp_path)
    assert [r["cell"] for r in records(result)] == cells and note in result.stderr
    group, = records(boolmatch("cells", "a.lib", "b.genlib", "--json", *options, cwd=tmp_path))
    assert (group["cells"], group["form"]) == (cells, "v1")


def test_a_database_keeps_its_numbers_over_three_runs(boolmatch, verify, tmp_path):
    known = tmp_path / "known.jsonl"
    known.write_text(boolmatch("classify", "--json", "-", stdin="ca\ne8\n96\n").stdout)
    second = boolmatch("classify", "--json", "--known", known, "-", stdin="0x80\n0x69\n0x01\n")
    assert [(r["class"], r["new"]) for r in records(second)] == [(3, True), (2, False), (3, True)]
    assert verify("-", stdin=second.stdout).returncode == 0
    summary = boolmatch("classify", "--json", "--summary", "--known", known, "-", stdin="0x80\n")
    assert [(r["count"], r["new"]) for r in records(summary)] == [(0, False)] * 3 + [(1, True)]
    # The second run's members leave the numbers 0 and 1 unused.
    known.write_text(second.stdout)
    third = boolmatch("classify", "--known", known, "-", stdin="ca\n96\n").stdout
    assert [line.split("\t")[:2] for line in third.splitlines()] == [["4", "new"], ["2", "known"]]
    assert boolmatch("classify", "--count", "--known", known, "-", stdin="ca\n96\n").stdout == "2\n"
    other = boolmatch("classify", "--equivalence=p", "--known", known, "-", stdin="ca\n")
    assert other.returncode == 2
    assert f"{known}:1: " in other.stderr and "--equivalence" in other.stderr


def test_counting_takes_a_database_of_several_outputs(boolmatch, tmp_path):
    known = tmp_path / "known.jsonl"
    known.write_text(boolmatch("classify", "--json", "-", stdin=NETLIST).stdout)
    result = boolmatch("classify", "--count", "--known", known, "-", stdin=NETLIST)
    assert result.stdout == "1\n" and "1 class, 0 new" in result.stderr


def test_each_output_is_a_function(boolmatch, tmp_path):
    rows = records(boolmatch("classify", "--each-output", "--shrink", "--json", "-", stdin=NETLIST))
    assert [(r["label"], r["class"]) for r in rows] == [
        ("<stdin>:s0", 0), ("<stdin>:s1", 1), ("<stdin>:k2", 2), ("<stdin>:m", 3)]
    wide = tmp_path / "wide.expr"
    wide.write_text("u = a&b\nv = " + "^".join(f"p{i}" for i in range(30)) + "\nw = p1 | !p7\n")
    result = boolmatch("classify", "--each-output", wide)
    assert [line.split("\t")[0] for line in result.stdout.splitlines()] == ["0", "undecided", "0"]
    assert result.returncode == 3 and "'v'" in result.stderr


def test_a_tab_in_a_label_stays_in_its_field(boolmatch):
    for arguments, line in ((["classify"], '0xca,"a\tb"'),
                            (["match", "--pairs"], '0xca,0xe4,"a\tb"')):
        assert boolmatch(*arguments, "-", stdin=line).stdout.endswith("\ta\\tb\n")
