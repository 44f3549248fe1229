"""The Python package, against plain definitions and against the command line."""
import functools
import itertools
import json
import operator
import pickle
import random
import signal
import sys
import threading

import numpy as np
import pytest

import boolmatch as bm
from boolmatch import signatures

MUX = bm.Function(0xca, 3)


def wired(transform, f):
    """The convention, point by point."""
    def value(x, j):
        y = sum((x >> pin & 1 ^ neg) << i
                for i, (pin, neg) in enumerate(zip(transform.in_, transform.in_neg)))
        return f.tables[transform.out[j]] >> y & 1 ^ transform.out_neg[j]
    inputs = len(transform.in_)
    return bm.Function([sum(value(x, j) << x for x in range(1 << inputs))
                        for j in range(f.outputs)], inputs)


def random_words(rows, inputs, seed=1):
    words = np.random.default_rng(seed).integers(0, 2 ** 64, (rows, 1 << max(0, inputs - 6)),
                                                 np.uint64)
    return words if inputs > 6 else words[:, 0] >> np.uint64(64 - 2 ** inputs)


@pytest.mark.parametrize("table, options", [
    ("0xca", {}), ("8'b1100_1010", {}), (202, {"inputs": 3}), (np.uint8(202), {"inputs": 3}),
    ("01010011", {"radix": "binary", "lsb_first": True}), ([0xca], {"inputs": 3}),
    (np.array([0, 1, 0, 1, 0, 0, 1, 1], bool), {}), (np.array([0xca], np.uint64), {"inputs": 3}),
])
def test_spellings(table, options):
    assert bm.Function(table, **options) == MUX


@pytest.mark.parametrize("table, inputs, message", [
    (0xca, None, "give `inputs`"), (0x1ca, 3, "from 0 to"), (-1, 3, "from 0 to"),
    (0, 25, "0 to 24"), ("0100", None, "hex"), ("0xcg", None, "g"), (1.0, 1, "integer"),
    (np.array([0, 1, 1, 0]), None, "bool values or of uint64"), (np.zeros(3, bool), 2, "power"),
    (np.zeros(4, bool), 3, "2 inputs, not 3"), (np.zeros(1, np.uint64), 7, "6 inputs, not 7"),
    (["0xca", "0x8"], None, "one width"), ([], 2, "one or more"),
])
def test_bad_tables(table, inputs, message):
    with pytest.raises((ValueError, TypeError), match=message):
        bm.Function(table, inputs)


def test_function_is_a_value():
    wide = bm.Function(random_words(2, 16))
    assert (wide.inputs, wide.outputs) == (16, 2)
    assert bm.Function(wide.values()) == wide == pickle.loads(pickle.dumps(wide))
    assert eval(repr(wide), {"Function": bm.Function}) == wide
    assert len({MUX, bm.Function("0xca"), MUX.padded(4)}) == 2
    assert bm.Function("0x0a").support() == [0, 2] and int(bm.Function("0x0a").shrunk()) == 2


def test_match():
    result = bm.match("0xca", 0xe4, 3, equivalence="p")
    assert result and result.transform == bm.Transform((1, 2, 0), (0, 0, 0))
    assert int(result.transform.inverse().apply(MUX)) == 0xb8
    assert int(result.transform.then(result.transform).apply(MUX)) == 0xb8
    assert not bm.match("0xca", "0xe8") and bm.match("0xca", "0xe8").transform is None
    assert bm.match("0x8", "0x0a").transform.apply("0x8") == bm.Function("0x0a")
    assert not bm.match("0xca", "0xe4", locked_inputs={2: 2})
    assert bm.match("0x96", "0x69", fewest_inverters=True).transform.inverters == 1
    adder, other = bm.Function(["0xe8", "0x96"]), bm.Function(["0x69", "0xd4"])
    assert wired(bm.match(adder, other).transform, adder) == other
    assert not bm.match(adder, other, locked_outputs={0: 0})
    with pytest.raises(ValueError, match="npn, np, p, not .NPN"):
        bm.match(MUX, MUX, equivalence="NPN")
    for transform in (bm.Transform((0, 0, 1), (0, 0, 0)), bm.Transform((0, 1, 2), (0, 2, 0))):
        with pytest.raises(ValueError):
            transform.apply(MUX)


def test_a_limit_is_never_a_verdict():
    result = bm.match("0xca", "0xe4", time_limit=0)
    assert result.verdict == "undecided" and not bm.verify(result)
    for call in (lambda: bool(result), lambda: bm.canonical_form(MUX, time_limit=0),
                 lambda: bm.symmetries(MUX.padded(10), time_limit=0)):
        with pytest.raises(bm.Undecided):
            call()
    found = bm.classify([MUX], time_limit=0)
    assert found.classes.tolist() == [-1] and list(found.transforms) == [None]
    assert bm.verify(found).undecided == 1
    assert bm.match_pairs(["0xca"], ["0xe4"], time_limit=0).undecided.all()


def test_symmetries():
    found = bm.symmetries("0x96696996")
    assert found.order == 1920 * 2
    assert {int(generator.apply("0x96696996")) for generator in found.generators} == {0x96696996}
    assert bm.symmetries("0x40", equivalence="p").swappable == [[(1, False), (2, False)]]


def test_signatures():
    f = bm.Function(random.Random(1).getrandbits(32), 5)
    values = f.values()[0]
    local = [sum(values[x] != values[x ^ 1 << i] for i in range(5)) for x in range(32)]
    assert [signatures.local_sensitivity(f, x) for x in range(32)] == local
    for side in (0, 1, None):
        points = [x for x in range(32) if side in (None, values[x])]
        seen = [local[x] for x in points]
        assert signatures.ordered_sensitivity_vector(f, side) == (
            tuple(map(seen.count, range(6))), max(seen), pytest.approx(np.mean(seen)))
        domain = [x for x in points if local[x] == 2]
        distances = {pair: (pair[0] ^ pair[1]).bit_count()
                     for pair in itertools.combinations(domain, 2)}
        edges = [list(pair) for pair, distance in distances.items() if distance == 1]
        assert int(signatures.sensitivity_domain(f, 2, side)) == sum(1 << x for x in domain)
        assert sorted(signatures.sensitivity_edges(f, 2, side).tolist()) == edges
        assert signatures.domain_signature(f, 2, side)[:3] == (
            len(domain), len(edges), sum(distances.values()))
    assert signatures.cofactor_signature(MUX) == [1, 1, 2]
    assert signatures.symmetry_signature("0xf888") == [2, 2]
    assert signatures.higher_order_symmetry_signature("0xf888") == [(2, 1), (2, 1)]


def test_readers_and_cells(tmp_path):
    (tmp_path / "mux.pla").write_bytes(b".i 3\n.o 1\n.ilb a b s\xe9l\n.ob y\n1-0 1\n-11 1\n")
    design = bm.read_design(tmp_path / "mux.pla")
    assert design.function == MUX and design.input_names == ["a", "b", "s\\xe9l"]
    assert bm.match(design, bm.parse_expression("s ? p : q"))
    (tmp_path / "cells.genlib").write_text(
        "GATE nor 3 Y=!(A+B);\nGATE nand 2 Y=!(A*B);\nGATE inv 1 Y=!A;\n")
    index = bm.CellIndex(bm.read_library(tmp_path / "cells.genlib"))
    names = [[cell.name for cell in group] for group in index.classes()]
    assert names == [["nand", "nor"], ["inv"]]
    assert [(cell.name, int(wiring.apply(cell.function))) for cell, wiring in index.find("0x0a")] \
        == [("nand", 0x0a), ("nor", 0x0a)]
    (tmp_path / "list.csv").write_text("name,table\nmux,0xca\nand,0x8\n\nmaj,0xe8\n")
    lists = bm.read_tables(tmp_path / "list.csv")
    assert (lists[3].tables.tolist(), lists[3].labels, lists[3].lines.tolist()) == (
        [0xca, 0xe8], ["mux", "maj"], [2, 5])
    assert bm.classify(lists[2]).classes.tolist() == [0]
    with pytest.raises(bm.InputError, match="read_design"):
        bm.read_tables(tmp_path / "mux.pla")


@pytest.mark.parametrize("read, name, text", [
    (bm.read_tables, "bad.txt", "0xca\n0xcg\n"), (bm.read_design, "bad.pla", ".i 2\n.o x\n"),
    (bm.read_library, "bad.genlib", "\nGATE a 1 Y=A*;\n"), (bm.verify_file, "bad.jsonl", "\n{\n"),
])
def test_bad_files(tmp_path, read, name, text):
    path = tmp_path / name
    with pytest.raises(bm.InputError, match="cannot open"):
        read(path)
    path.write_text(text)
    with pytest.raises(bm.InputError) as caught:
        read(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, str(error)) == (str(path), 2, f"{path}:2: {error.cause}")


@pytest.mark.parametrize("equivalence, classes", [("npn", 222), ("np", 402), ("p", 3984)])
def test_all_tables_of_four_inputs(equivalence, classes):
    tables = np.arange(65536)
    found = bm.classify(tables, 4, equivalence=equivalence)
    assert len(found.forms) == classes
    forms = bm.canonical_forms(tables, 4, equivalence=equivalence).forms
    assert (forms == found.forms[found.classes]).all()
    smallest = bm.canonical_forms(tables, 4, equivalence=equivalence, smallest=True).forms
    assert (smallest == np.unique(found.classes, return_index=True)[1][found.classes]).all()
    assert int(bm.smallest_form(0xcafe, 4, equivalence=equivalence).form) == smallest[0xcafe]


@pytest.mark.parametrize("inputs", [0, 1, 3, 6, 7, 10])
def test_bulk_calls_equal_single_calls_and_the_program(boolmatch, inputs):
    tables = random_words(60, inputs)[::2]
    functions = [bm.Function(table, inputs) for table in tables]
    found = bm.canonical_forms(tables, inputs)
    for function, form, transform in zip(functions, found.forms, found.transforms):
        assert bm.canonical_form(function) == (bm.Function(form, inputs), transform)
        assert wired(transform, bm.Function(form, inputs)) == function
    arrays = found.transforms
    assert arrays[7] == bm.Transform(
        tuple(arrays.in_[7]), tuple(arrays.in_neg[7]), (0,), (arrays.out_neg[7],))

    lines = "".join(f"{2 ** inputs}'h{function.hex()[0]}\n" for function in functions)
    printed = boolmatch("classify", "--json", "-", stdin=lines).stdout.splitlines()
    for given in (tables, functions, np.vstack([function.values() for function in functions])):
        for record, line in zip(bm.classify(given, inputs).records(), printed, strict=True):
            assert record.items() <= json.loads(line).items()

    others = np.concatenate([found.forms[:15], tables[:15]])
    pairs = bm.match_pairs(tables, others, inputs)
    expected = [bool(bm.match(f, other, inputs)) for f, other in zip(functions, others)]
    assert pairs.equivalent.tolist() == expected == (~pairs.different).tolist()
    assert wired(pairs.transforms[3], functions[3]) == bm.Function(others[3], inputs)


def test_bulk_edges():
    assert bm.classify([]).classes.size == bm.classify(np.zeros((0, 4), np.uint64)).forms.size == 0
    assert bm.verify(bm.classify(np.array([0xca, 0xe4e4e4e4e4e4e4e4], np.uint64), 3)).classes == 1
    for tables, inputs, message in [
            (np.array([1, 0x100]), 3, "row 1 holds more"), (np.array([1]), None, "needs `inputs`"),
            (np.array([-1]), 6, "negative"), (["0xca", "0x8"], None, "row 1"),
            (np.array([1.0]), 3, "float"), ("tables.hex", None, "read_tables")]:
        with pytest.raises((ValueError, TypeError), match=message):
            bm.classify(tables, inputs)
    with pytest.raises(ValueError, match="2 tables"):
        bm.match_pairs([1, 2], [1], 2)


def test_verifier(tmp_path):
    results = [bm.match("0x8", "0x0a"), bm.match("0xca", "0xe8"),
               bm.match("0xca", "0xe4", locked_inputs={2: 2}),
               bm.match(["0xe8", "0x96"], ["0x69", "0xd4"])]
    (tmp_path / "r.jsonl").write_text("".join(json.dumps(r.record()) + "\n" for r in results))
    assert bm.verify(results).confirmed == bm.verify_file(tmp_path / "r.jsonl").confirmed == 4
    unlocked = {key: value for key, value in results[2].record().items() if key != "locked"}
    checked = bm.verify([results[0].record() | {"g": "0b"}, unlocked])
    assert not checked and checked.refuted == 2
    assert checked.failures[0].counterexample == (0, 0)
    assert checked.failures[1].line == 2 and int(checked.failures[1].transform.apply(MUX)) == 0xe4
    with pytest.raises(bm.InputError):
        bm.verify([])


def test_check_signature():
    options = {"exhaustive_inputs": 3, "sampled_inputs": 6}
    report = bm.check_signature(lambda f: f.values().sum(axis=1), **options)
    assert report and report.told_apart == 9 and report.cases[6] > 0
    assert not bm.match(*report.confused)
    report = bm.check_signature(lambda f: int(f) & 1, **options)
    f, g, transform = report.counterexample
    assert not report and transform.apply(f) == g and int(f) & 1 != int(g) & 1
    with pytest.raises(ZeroDivisionError):
        bm.check_signature(lambda f: 1 / 0)


def quadratic_forms(outputs):
    """Forms of 24 inputs on cycles, whose many symmetries make the search long."""
    x = [int.from_bytes(bytes([(0xaa, 0xcc, 0xf0)[i]]) * (1 << 21) if i < 3 else
                        (bytes(1 << i - 3) + b"\xff" * (1 << i - 3)) * (1 << 23 - i), "little")
         for i in range(24)]
    return bm.Function([functools.reduce(operator.xor, (x[i] & x[i - step] for i in range(24)))
                        for step in range(1, outputs + 1)], 24)


LONG_CALLS = {
    "symmetries": lambda: bm.symmetries(quadratic_forms(4)),
    "classify": lambda: bm.classify([quadratic_forms(1)] * 32),
    "canonical_forms": lambda: bm.canonical_forms(random_words(3_000_000, 6), 6, smallest=True),
    "verify": lambda: bm.verify(bm.match(*random_words(2, 12)), pure=True),
}


@pytest.mark.parametrize("call", LONG_CALLS)
def test_ctrl_c(call):
    """The signal comes from a Python thread, so the call must also have released the GIL."""
    timer = threading.Timer(0.01, signal.raise_signal, [signal.SIGINT])
    interrupted = []

    def watch(frame, event, function):
        if event == "c_call" and function is getattr(bm._core, call):
            timer.start()

    def on_signal(number, frame):
        interrupted.append(frame)
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, on_signal)
    try:
        sys.setprofile(watch)
        with pytest.raises(KeyboardInterrupt):
            LONG_CALLS[call]()
    finally:
        sys.setprofile(None)
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    # Had the call run to its end, `watch` would have been the next Python code to run.
    assert interrupted[0].f_code.co_name.lstrip("_") == call
    if "transforms" in interrupted[0].f_locals:
        assert not interrupted[0].f_locals["transforms"].present.all()
