"""Python can do what the command line can, and writes the same records."""
import itertools
import json
import math
import pathlib
import pickle
import types

import numpy as np
import pytest

import boolmatch as bm

ADDER = "s = a^b^c; co = a&b | c&(a|b)"


def printed(boolmatch, *arguments, **options):
    return [json.loads(line)
            for line in boolmatch(*arguments, "--json", **options).stdout.splitlines()]


def ripple(bits, order=1, wrong=None):
    circuit = bm.Circuit()
    pins = [circuit.add_input(f"{bus}{i}") for i in range(bits)[::order] for bus in "ab"][::order]
    carry = circuit.constant(False)
    for i in range(bits):
        a, b = pins[2 * i:2 * i + 2]
        circuit.add_output((a | b if i == wrong else a ^ b) ^ carry, f"s{i}")
        carry = a & b | carry & (a | b)
    return circuit


def test_tables_have_operators_cofactors_and_expressions():
    a, b, s = (bm.Function.variable(i, 3) for i in range(3))
    mux = s & b | ~s & a
    assert mux == bm.Function("0xca") == bm.Function("x2 ? x1 : x0") == bm.Function(mux.formula())
    assert (mux.cofactor(2, 1), mux ^ "x0") == (b, s & (a ^ b))
    assert bm.canonical_form("p ? q : r").form == bm.canonical_form(mux).form
    assert bm.classify(["a & b", "a | b", "a ^ b"]).classes.tolist() == [0, 0, 1]


@pytest.mark.parametrize("f, g, options, flags", [
    ("y = A&B | C", "out = !(p | !sel&q)", {}, []), ("0xca", "0xe8", {}, []),
    ("s ? a : b", "p & q", {"tie": True}, ["--tie"]),
    ("a&b; a^b", "p^q; p&q&r", {"partial": True, "lock": "a=q"}, ["--partial", "--lock=a=q"]),
    ("0b1110-0-0", "0xe8", {"dont_cares": "free"}, ["--dont-cares=free"]),
    ("0xca", "0xe4", {"engine": "circuits"}, ["--engine=circuits"])])
def test_match_equals_the_program(boolmatch, f, g, options, flags):
    result = pickle.loads(pickle.dumps(bm.match(f, g, **options)))
    assert [result.record()] == printed(boolmatch, "match", f, g, *flags) and bm.verify(result)
    assert str(result).splitlines()[:4] == boolmatch("match", f, g, *flags).stdout.splitlines()[:4]


def test_circuit_methods_are_measured_and_switched_off():
    result = bm.match("y = a&b | c", "y = a&b | c", engine="circuits", seed=3, without="names")
    [won] = [stage for stage in result.statistics if stage.decided]
    assert result and won.name == result.stage != "names" and won.work > 0 and won.gains == 1
    with pytest.raises(bm.InputError, match="overlay"):
        bm.match("0xca", "0xe4", engine="circuits", without=["luck"])


def test_a_result_has_names_reasons_and_statistics():
    assert "C <- p" in bm.match("y = A&B | C", "out = !(p | !sel&q)").named_wiring
    other = bm.match("0xca", "0xe8")
    assert "OSV" in other.reason and [stage.decided for stage in other.statistics] == [0, 1]
    assert bm.match(bm.Design.of("0xe0", care="0xf5"), "0xe8")
    with pytest.raises(bm.InputError) as caught:
        bm.match("0b1110-0-0", "0xe8")
    assert "dont_cares" in str(caught.value) and "--" not in str(caught.value)


def test_circuits():
    f, g = ripple(16), ripple(16, -1)
    seen = []
    result = bm.match(f, g, progress=lambda *now: seen.append(now))
    assert result and seen and result.transform is None and bm.verify(result)
    patterns = np.random.default_rng(1).integers(0, 2 ** 64, (32, 3), np.uint64)
    assert (result.wiring.apply(f, 32).simulate(patterns) == g.simulate(patterns)).all()
    assert result.findings.one_of_many and "module g_from_f" in result.verilog()
    partial = bm.match(f, ripple(16, wrong=5), partial=True)
    assert not partial and partial.verdict == "partial" and partial.wiring.out[5] == -1
    assert [left.output for left in partial.findings.leftovers] == [5]
    with pytest.raises(ValueError, match="another circuit"):
        f.add_output(g.add_input())


def test_cuts_find_and_show(boolmatch, tmp_path):
    path = tmp_path / "adder.expr"
    path.write_text(ADDER)
    census = bm.cuts(path, 3, keep_cuts=True)
    assert census.records == printed(boolmatch, "cuts", path, "-k", 3)
    assert len(census.cuts) == census.total == sum(found.cuts for found in census.classes)
    places = bm.find(bm.read_circuit(path), "0xe8")
    assert places.complete and [(place.leaves, place.roots)
                                for place in places] == [(["a", "b", "c"], ["co"])]
    assert len(bm.find(ripple(8), ADDER)) == 6
    assert str(bm.read(path)) + "\n" == boolmatch("show", path).stdout


def test_cells(boolmatch, tmp_path):
    path = tmp_path / "cells.genlib"
    path.write_text("GATE nand3 3 Y=!(A*B*C);\nGATE and 4 Y=A*B;\nGATE old 1 Y=A*B;\n")
    index = bm.CellIndex(bm.read_usable_cells(path, exclude="old"), tie=True)
    ranked = index.rank("p & q")
    assert [choice.record for choice in ranked] == printed(boolmatch, "cells", path, "p & q",
                                                           "--tie", "--exclude=old")
    assert [choice.cell.name for choice in index.lookup("p & q")] == ["nand3", "and"]
    wirings = index.wirings(ranked[1].cell, "p & q")
    assert len(wirings) == 12 and {int(w.apply(ranked[1].cell.function, 2).function())
                                   for w in wirings} == {8}
    with pytest.raises(ValueError):
        bm.CellIndex([bm.Cell("odd", math.nan, bm.Function("0x8"))])


def test_the_classifier_and_files(boolmatch, tmp_path):
    path, saved = tmp_path / "list.csv", tmp_path / "classes.jsonl"
    path.write_text("name,table\nmux,0xca\nmaj,0xe8\nsel,0xe4\n")
    first = bm.Classifier(threads=2)
    assert first.add_file(path, records=True).records == printed(boolmatch, "classify", path)
    assert first.records() == printed(boolmatch, "classify", "--summary", path)
    assert next(bm.classify(["0xca"]).records())["form"] == "v1"
    first.save(saved)
    later = bm.Classifier(known=saved)
    assert later.find("a^b^c") is None and later.find("0x17").class_index == 1
    assert later.add_all(np.array([0x96, 0xca]), 3).tolist() == [2, 0]
    assert first.merge(later).tolist() == [0, 1, 2] and (first.members(0),
                                                         first.label(0)) == (3, "mux")
    path.write_text("ca e4\nca e8\n")
    assert bm.match_file(path) == printed(boolmatch, "match", "--pairs", path)


def test_warnings_reach_pythons_own(tmp_path):
    path = tmp_path / "twice.pla"
    path.write_text(".i 2\n.o 1\n.ilb p p\n11 1\n")
    for read in bm.read, bm.read_design, bm.read_circuit, lambda f: bm.match(f, "0x8"):
        with pytest.warns(UserWarning, match="a further pin named 'p'"):
            read(path)
    with pytest.warns(UserWarning, match="leaves out what G lacks: q"):
        assert bm.match("p & q", "p & r", lock="*")


def test_a_match_has_one_time_limit(monkeypatch):
    """Each look at the clock takes 4 s here, so the limit is spent before the match starts."""
    clock = itertools.count(step=4)
    for module in (bm._matching, bm._operands):
        monkeypatch.setattr(module, "time", types.SimpleNamespace(monotonic=lambda: next(clock)))
    assert bm.match("p & q", "p | q", time_limit=10).verdict == "undecided"
    assert bm.match("p & q", "p | q", time_limit=20).verdict == "equivalent"


def test_a_design_keeps_its_ports_and_takes_macros(tmp_path):
    path = tmp_path / "m.v"
    path.write_text(r"module m(input \v[0] , \v[1] , output y);"
                    r"`GATE (y, \v[0] , \v[1] ); endmodule")
    design = pickle.loads(pickle.dumps(bm.read_design(path, define="GATE=and")))
    assert int(design.function) == 0x8 and r".\v[1] (" in bm.match(design, "p & q").verilog()


@pytest.mark.parametrize("f, g, options", [
    ("a & b", "a ^ b", {}), ("a & b", "a & b & c", {}), ("a & b | c", "a & c | b", {"lock": "*"}),
    (ADDER, "s = a ^ b ^ c", {}), ("a & b", "a ^ b", {"engine": "circuits"})])
def test_each_difference_has_a_reason(f, g, options):
    result = bm.match(f, g, **options)
    assert result.verdict == "different" and result.reason


def test_check_gives_the_command_lines_record(boolmatch):
    examples = pathlib.Path(__file__).parents[2] / "docs/examples"
    files = examples / "timer.v", examples / "timer_gates.v"
    result = bm.check(*files)
    assert result and [result.record()] == printed(boolmatch, "check", *files)
    assert bm.verify(result).confirmed == 1 and str(result).startswith("equivalent\npoints: 10")


def test_check_takes_a_reset_and_gives_the_trace(tmp_path):
    for name, state in (("kept.v", "q & ~r"), ("lost.v", "0")):
        (tmp_path / name).write_text("module m(input c, r, output reg q); "
                                     f"always @(posedge c) q <= {state}; endmodule")
    pair = tmp_path / "lost.v", tmp_path / "kept.v"
    wrong = bm.check(*pair)
    assert not wrong and "$var wire 1" in wrong.vcd and "module boolmatch_bench" in wrong.testbench
    proved = bm.check(*pair, reset={"r": 1}, reset_cycles=2)
    assert proved and proved.vcd is None and proved.record()["reset_cycles"] == 2


def test_check_takes_locks_holds_and_circuits():
    pair = "y = a & b", "y = a & c | scan"
    wrong = bm.check(*pair)
    assert not wrong and wrong.failing[0]["name"] == "y" and "<failure" in wrong.junit
    assert bm.check(*pair, lock="b=c", hold={"scan": 0}).assumptions == ["scan is held at 0"]
    with pytest.raises(bm.InputError, match="neither design has an input 'd'"):
        bm.check(*pair, hold={"d": 1})
    toggles = [bm.Circuit(), bm.Circuit()]
    for initial, circuit in zip((False, None), toggles):
        state = circuit.add_latch("q", initial)
        circuit.set_next_state(state, ~state)
        circuit.add_output(state, "y")
    assert not bm.check(*toggles)
    with pytest.raises(bm.Undecided):
        bool(bm.check(toggles[1], "y = a"))
    assert bm.check(*toggles, ignore_initial_values=True)
