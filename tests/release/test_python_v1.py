"""Python as a user of release 1.0 wrote it. It passes against that release, and must not change."""
import inspect
import pickle

import numpy as np

import boolmatch as bm

PARAMETERS = {
    bm.match: "f g inputs equivalence pipeline locked_inputs locked_outputs fewest_inverters "
              "time_limit",
    bm.canonical_form: "f inputs equivalence time_limit",
    bm.smallest_form: "f inputs equivalence",
    bm.symmetries: "f inputs equivalence time_limit",
    bm.classify: "tables inputs equivalence time_limit",
    bm.canonical_forms: "tables inputs equivalence smallest",
    bm.match_pairs: "f g inputs equivalence pipeline time_limit",
    bm.read_tables: "path inputs radix lsb_first",
    bm.read_design: "path output dont_cares lsb_first",
    bm.parse_expression: "text",
    bm.read_library: "path",
    bm.verify: "records pure time_limit threads",
    bm.verify_file: "path pure time_limit threads",
    bm.check_signature: "signature equivalence exhaustive_inputs sampled_inputs samples seed",
    bm.Function: "tables inputs radix lsb_first",
    bm.Transform: "in_ in_neg out out_neg",
    bm.Design: "name input_names output_names function warnings",
    bm.Cell: "name area function input_names output_names",
    bm.CellIndex: "cells equivalence",
    bm.MatchResult: "verdict stage transform f g equivalence locked_inputs locked_outputs",
}


def test_calls_keep_their_parameters_and_need_no_new_ones():
    for call, names in PARAMETERS.items():
        now = inspect.signature(call).parameters
        assert [name for name in now if name in names.split()] == names.split()
        assert all(now[name].default is not inspect.Parameter.empty
                   for name in now.keys() - set(names.split()))


def test_a_program():
    result = bm.match("0xca", 0xe4, 3, equivalence="p")
    assert result.record() == {
        "format": 1, "kind": "match", "inputs": 3, "equivalence": "p", "f": "ca", "g": "e4",
        "verdict": "equivalent", "stage": "canonical",
        "transform": {"in": [1, 2, 0], "in_neg": [0, 0, 0], "out": [0], "out_neg": [0]}}
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and copy.record() == result.record() and bm.verify(copy)

    form, transform = bm.canonical_form("0xca")
    assert (int(form), int(transform.apply(form)), bm.CANONICAL_FORM_VERSION) == (0xd8, 0xca, 1)
    found = pickle.loads(pickle.dumps(bm.classify(np.array([0xca, 0xe8, 0xe4]), 3)))
    assert (found.classes.tolist(), found.forms.tolist()) == ([0, 1, 0], [0xd8, 0xe8])
    assert bm.verify(found).classes == 2
    index = bm.CellIndex([bm.Cell("and", 1.0, bm.Function("0x8"))])
    (cell, wiring), = index.find(pickle.loads(pickle.dumps(bm.parse_expression("a | b"))))
    assert (cell.name, int(wiring.apply(cell.function))) == ("and", 0xe)
