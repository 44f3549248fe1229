"""Each claim of a record beside its verdict: true ones are confirmed, and spoiled ones refuted."""

import gzip
import json
import random

import pytest

from test_verify import claim, lines, parse


def aiger(inputs, outputs, gates=(), latches=()):
    """Gates are pairs of literals, and latches pairs of a next state and an initial value."""
    first = inputs + len(latches) + 1
    rows = [("aag", first - 1 + len(gates), inputs, len(latches), len(outputs), len(gates))]
    rows += [(2 * i + 2,) for i in range(inputs)]
    rows += [(2 * (inputs + 1 + k), *latch) for k, latch in enumerate(latches)]
    rows += [(output,) for output in outputs]
    rows += [(2 * (first + k), *gate) for k, gate in enumerate(gates)]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def wiring(ins, outs, in_neg=None, out_neg=None):
    return {"in": list(ins), "in_neg": in_neg or [0] * len(ins),
            "out": list(outs), "out_neg": out_neg or [0] * len(outs)}


def on_circuits(f, g, verdict, **more):
    return {"format": 2, "f": {"aiger": f}, "g": {"aiger": g}, "verdict": verdict, **more}


@pytest.fixture
def expect(verify):
    def check(*options, **records_by_verdict):
        for verdict, records in records_by_verdict.items():
            assert records
            result = verify("--json", *options, "-", stdin=lines(records))
            assert result.returncode == {"confirmed": 0, "refuted": 1, "undecided": 3}[verdict]
            for record, found in zip(records, parse(result.stdout)[:-1], strict=True):
                assert found["verdict"] == verdict, (found["reason"], record)
    return check


def random_aiger(rng, inputs, latches, outputs):
    sources = inputs + latches
    gates = [[rng.randrange(2, 2 * (sources + k + 1)) for _ in "ab"]
             for k in range(rng.randrange(8))]
    sinks = [rng.randrange(2 * (sources + len(gates) + 1)) for _ in range(outputs + latches)]
    return aiger(inputs, sinks[:outputs], gates, [(s, rng.randrange(2)) for s in sinks[outputs:]])


@pytest.fixture(scope="module")
def real_records(boolmatch, tmp_path_factory):
    """Of small circuits of unequal widths, some with latches, ties and locks."""
    rng = random.Random(11)
    f, g = (tmp_path_factory.mktemp("circuits") / name for name in ("f.aag", "g.aag"))
    records = []
    for _ in range(400):
        latches = rng.choice([0, 0, 1, 2])
        widths = [rng.randint(1, 4), rng.randint(1, 4)]
        for path, inputs in zip((f, g), widths):
            text = random_aiger(rng, inputs, latches + (rng.random() < 0.05), rng.randint(1, 3))
            path.write_text(text + "".join(f"i{i} a{i}\n" for i in range(inputs)))
        options = rng.choice([[], ["--partial"], ["--partial"], ["--tie"], ["--tie", "--partial"]])
        options += [f"--lock=a{i}" for i in range(rng.choice([0, 0, min(widths)]))]
        result = boolmatch("match", f, rng.choice([f, g, g]), "--json", "--engine=circuits",
                           "--equivalence", rng.choice(["npn", "np", "p"]), *options)
        assert result.returncode in (0, 1), result.stderr
        records += parse(result.stdout)
    return records


def without(record, *keys):
    return {key: value for key, value in record.items() if key not in keys}


def test_real_records_are_confirmed(expect, real_records):
    expect(confirmed=real_records)


def test_the_search_finds_the_second_transform_of_real_records(expect, real_records):
    expect(confirmed=[without(record, "interchangeable", "another")
                      for record in real_records if record.get("one_of_many")])


def test_an_optimal_transform_with_an_output_less_is_refuted(expect, real_records):
    def spoiled(record):
        transform = record["transform"]
        out = transform["out"]
        return [{**record, "transform": {**transform, "out": out[:j] + [-1] + out[j + 1:]}}
                for j in range(len(out)) if out[j] >= 0]

    expect(refuted=[one for record in real_records if record.get("optimal")
                    for one in spoiled(record)])


def test_a_leftover_may_leave_out_the_pads_and_no_more(expect):
    # f = (a ^ b ^ c, a & b), and g = (p & q, p | q).
    record = claim(3, ["96", "88"], ["88", "ee"], "partial", format=2, partial=True,
                   transform=wiring([0, 1, 2], [1, -1]))

    def left(**fields):
        return {**record, "leftovers": [{"output": 1, "nearest": 0, **fields}]}

    expect(confirmed=[left(input="11"), left(input="110"), left()],
           refuted=[left(input="10"), left(input="111"), left(input="1100"), left(output=0),
                    left(input="0", nearest_neg=1), left(nearest=1), left(nearest=2)])


def chains(inputs, outputs):
    """Each output is the AND of the inputs from its own number on."""
    gates = [(2 * (inputs - k - 1), 2 * (inputs + k)) for k in range(inputs - 1)]
    return gates, [2 * (2 * inputs - 1 - j) for j in range(outputs)]


def test_optimal_is_settled_on_wide_circuits(expect):
    gates, (all_of, all_but_one) = chains(30, 2)

    locked = {"in": [[i, i] for i in range(30)]}

    def record(f_outputs, g_outputs, out, **more):
        return on_circuits(aiger(30, f_outputs, gates), aiger(30, g_outputs, gates), "partial",
                           optimal=True, transform=wiring(range(30), out), **more)

    expect(confirmed=[record([all_of], [all_of, 2, 4], [0, -1, -1]),
                      record([all_of, 2], [all_of, all_but_one], [0, -1]),
                      record([all_of, 2, 4], [all_of, all_of, 6], [0, -1, -1], locked=locked)],
           refuted=[record([all_of, 2], [all_of, 4], [0, -1]),
                    record([all_of, 2, 4], [all_of, 6, 5], [0, -1, -1], locked=locked)])


def test_optimal_that_is_not_settled_is_undecided(expect):
    rng = random.Random(3)
    tables = [f"{rng.getrandbits(1 << 17):032768x}" for _ in range(4)]
    record = claim(17, tables[:2], tables[2:], "partial", format=2, f_care=["f" * 32768] * 2,
                   transform=wiring(range(17), [-1, -1]))
    expect(confirmed=[record], undecided=[{**record, "optimal": True}])


def test_an_open_output_keeps_its_locked_partner(expect):
    record = claim(2, ["8", "6"], ["e", "8"], "partial", format=2,
                   transform=wiring([0, 1], [-1, 0]))
    expect(confirmed=[record], refuted=[{**record, "locked": {"out": [[0, 0]]}}])


def test_different_speaks_of_latches_that_pair_one_to_one(expect):
    spare = aiger(1, [2], latches=[(2, 0)])
    expect(confirmed=[on_circuits(spare, aiger(1, [2]), "different", tie=True)],
           refuted=[on_circuits(spare, spare, "different", tie=True)])


FLOP = aiger(2, [6], latches=[(4, 0)])  # inputs: the clock, then d


def clocked(verdict, f_neg, g_neg, g=0, **more):
    clocks = {"f": 0, "f_neg": f_neg, "g": g, "g_neg": g_neg}
    return on_circuits(FLOP, FLOP, verdict, clocks=clocks, **more)


def test_a_transform_must_wire_the_clocks(expect):
    plain, inverted = wiring([0, 1, 2], [0, 1]), wiring([0, 1, 2], [0, 1], [1, 0, 0])
    expect(confirmed=[clocked("equivalent", 0, 1, transform=inverted),
                      clocked("equivalent", 1, 1, transform=plain),
                      without(clocked("equivalent", 0, 1, transform=plain), "clocks")],
           refuted=[clocked("equivalent", 0, 1, transform=plain),
                    clocked("equivalent", 1, 1, transform=inverted),
                    clocked("equivalent", 0, 0, g=1, transform=plain),
                    clocked("equivalent", 0, 1, transform=inverted, equivalence="p")])


@pytest.mark.parametrize("options", [(), ("--pure",)])
@pytest.mark.parametrize("tie", [False, True])
def test_the_searches_obey_the_clocks(expect, options, tie):
    locked = {"in": [[0, 0]]}
    partial = {"transform": wiring([1, 0, 2], [0, -1]), "optimal": True, "tie": False}
    expect(*options,
           confirmed=[clocked("different", 0, 1, locked=locked, tie=tie),
                      clocked("different", 1, 0, equivalence="p", tie=tie),
                      clocked("equivalent", 0, 1, tie=tie),
                      clocked("partial", 0, 0, g=1, **partial)],
           refuted=[clocked("different", 0, 1, tie=tie),
                    clocked("different", 1, 1, locked=locked, tie=tie),
                    without(clocked("partial", 0, 0, g=1, **partial), "clocks"),
                    clocked("equivalent", 0, 0, one_of_many=True)])


@pytest.mark.parametrize("record", [clocked("different", 0, 0, g=2),
                                    {**clocked("different", 0, 0), "g": {"aiger": aiger(3, [2])}}])
def test_clocks_that_cannot_be_are_an_error(verify, record):
    result = verify("-", stdin=lines([record]))
    assert result.returncode == 2 and '<stdin>:1: "clocks"' in result.stderr


def test_interchangeable_pins(expect):
    # a & !b twice, its complement, and c.
    net = aiger(3, [8, 8, 9, 6], [(2, 5)])
    straight = wiring(range(3), range(4))
    for record in (on_circuits(net, net, "equivalent", transform=straight),
                   claim(3, ["22", "22", "dd", "f0"], ["22", "22", "dd", "f0"], "equivalent",
                         transform=straight)):
        def sets(ins=(), outs=(), record=record, **more):
            return {**record, "interchangeable": {"in": ins, "out": outs}, **more}

        expect(confirmed=[sets([[0, 1]], [[0, 1, 2]]), sets(outs=[[0, 1]], equivalence="p")],
               refuted=[sets([[0, 2]]), sets([[0, 1, 2]]), sets([[0, 0]]), sets([[0, 3]]),
                        sets([[0, 1]], equivalence="p"), sets([[0, 1]], locked={"in": [[1, 1]]}),
                        sets(outs=[[0, 3]]), sets(outs=[[0, 2]], equivalence="np"),
                        sets(outs=[[0, 4]]), sets(outs=[[0, 1]], locked={"out": [[0, 0]]})])


def test_interchangeable_latches_take_their_next_states_along(expect):
    def record(latches, pins=(2, 3)):
        net = aiger(2, [10], [(6, 8)], latches)
        return on_circuits(net, net, "equivalent", interchangeable={"in": [pins]})

    expect(confirmed=[record([(2, 0), (2, 0)]), record([(8, 1), (6, 1)])],
           refuted=[record([(2, 0), (4, 0)]), record([(2, 0), (2, 1)]), record([(6, 0), (9, 0)]),
                    record([(2, 0), (2, 0)], (1, 2))])


def test_one_of_many(expect):
    straight, crossed = wiring([0, 1], [0]), wiring([1, 0], [0])
    many = claim(2, "8", "8", "equivalent", equivalence="p", transform=straight, one_of_many=True)
    single = {**many, "f": "2", "g": "2"}
    tied = {**many, "format": 2, "tie": True, "g": "a", "transform": wiring([0, 0], [0]),
            "locked": {"in": [[0, 0]]}}
    with_care = {**many, "format": 2, "g_care": "f"}
    expect(confirmed=[many, {**many, "another": crossed}, tied, {**with_care, "another": crossed},
                      {**with_care, "interchangeable": {"in": [[0, 1]]}}],
           refuted=[single, {**single, "another": crossed}, {**many, "another": straight},
                    {**many, "another": wiring([0, 0], [0])}, {**many, "locked": {"in": [[0, 0]]}},
                    {**many, "g": "6", "verdict": "different"}],
           undecided=[with_care])


def test_a_failing_input(expect):
    # f = (a & b, a), and g = (a | b, a).
    f, g = aiger(2, [6, 2], [(2, 4)]), aiger(2, [7, 2], [(3, 5)])
    for record in (claim(2, ["8", "a"], ["e", "a"], "different", format=2),
                   on_circuits(f, g, "different")):
        def reason(output, bits, outs=([0, 0],), ins=([0, 0], [1, 1]), record=record):
            return {**record, "equivalence": "np", "locked": {"in": ins, "out": outs},
                    "reason": {"kind": "failing-input", "output": output, "input": bits}}

        expect(confirmed=[reason(0, "10"), reason(0, "01", outs=[])],
               refuted=[reason(0, "11"), reason(0, "00", outs=[]), reason(0, "1"), reason(2, "10"),
                        reason(1, "10", outs=[]), reason(0, "10", ins=[[0, 0]])])


@pytest.mark.parametrize("equivalence", ["npn", "np", "p"])
def test_the_smallest_form(boolmatch, expect, equivalence):
    rng = random.Random(5)
    tables = "".join(f"0x{rng.getrandbits(4 * digits):0{digits}x}\n"
                     for digits in [1, 2, 4, 8, 16] * 8)
    options = ["classify", "-", "--json", "--equivalence", equivalence]
    smallest = parse(boolmatch(*options, "--smallest", stdin=tables).stdout)
    usual = parse(boolmatch(*options, stdin=tables).stdout)
    assert {record["form"] for record in smallest} == {"smallest"}
    expect(confirmed=smallest, refuted=[{**record, "form": "smallest"} for record, other
                                        in zip(usual, smallest) if record["f"] != other["f"]])


def test_claims_on_a_missing_transform_are_undecided(expect):
    expect(undecided=[claim(2, "8", "e", "equivalent", inverters=0),
                      claim(2, "8", "6", "different", free=[0])])


@pytest.mark.parametrize("tail, code",
                         [(bytes(1), 0), (bytes(200_000), 0), (bytes(9) + b"junk", 2)],
                         ids=["one zero", "many zeros", "junk"])
def test_zeros_may_follow_gzip_data(verify, tmp_path, tail, code):
    path = tmp_path / "claims.gz"
    path.write_bytes(2 * (gzip.compress(b"0x8 0xe equivalent\n") + tail))
    result = verify(path)
    assert result.returncode == code
    assert "2 confirmed" in result.stdout if code == 0 else "damaged" in result.stderr


@pytest.mark.parametrize("text, cause", [("aag 1 1 0 1 0 0 1\n2\n2\n2\n", "constraints"),
                                         ("aag 1 1 0 1 0 0 0 1\n2\n2\n1\n2\n", "justice"),
                                         ("aag 1 1 0 1 0 0 0 0 1\n2\n2\n2\n", "fairness")])
def test_aiger_properties_are_refused(verify, tmp_path, text, cause):
    path = tmp_path / "f.aag"
    path.write_text(text)
    inside = verify("-", stdin=lines([on_circuits(aiger(1, [2]), text, "equivalent")]))
    named = verify("--circuits", path, path, "-", stdin=json.dumps({"verdict": "equivalent"}))
    for result, place in ((inside, "<stdin>:1: the circuit g:1: "), (named, f"{path}:1: ")):
        assert result.returncode == 2 and place in result.stderr and cause in result.stderr
