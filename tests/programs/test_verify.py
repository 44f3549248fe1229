"""boolmatch-verify on the records of boolmatch: as they are, and corrupted in every field."""

import json
import random
from collections import defaultdict

import pytest

INPUTS = 5


def table(bits, inputs=INPUTS):
    return f"{bits:0{2**inputs // 4}x}"


def wire(bits, transform):
    """The table of g, by the definition of a transform."""
    wiring = list(enumerate(zip(transform["in"], transform["in_neg"])))
    result = 0
    for x in range(2 ** len(wiring)):
        y = sum(((x >> source & 1) ^ negated) << i for i, (source, negated) in wiring)
        result |= ((bits >> y & 1) ^ transform["out_neg"][0]) << x
    return result


def scrambling(inputs=INPUTS):
    """A transform that uses every freedom."""
    order = [*range(1, inputs), 0]
    return {"in": order, "in_neg": [i % 2 for i in range(inputs)], "out": [0], "out_neg": [1]}


def lopsided_tables(count):
    """Unbalanced random tables. Those of this seed have no symmetry, so just one transform."""
    rng = random.Random(7)
    return [sum(1 << x for x in rng.sample(range(2**INPUTS), 11 + k)) for k in range(count)]


def parse(text):
    return [json.loads(line) for line in text.splitlines()]


def lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


def claim(inputs, f, g, verdict, **more):
    record = {"format": 1, "kind": "match", "inputs": inputs, "equivalence": "npn"}
    return {**record, "f": f, "g": g, "verdict": verdict, **more}


def one_bit_off(text):
    return table(int(text, 16) ^ 1 << 9)


@pytest.fixture
def matches(boolmatch):
    """An equivalent pair, then a different one."""
    f, other = lopsided_tables(2)
    pairs = "".join(f"0x{table(f)} 0x{table(g)}\n" for g in (wire(f, scrambling()), other))
    records = parse(boolmatch("match", "--pairs", "-", "--json", stdin=pairs).stdout)
    assert [record["verdict"] for record in records] == ["equivalent", "different"]
    return records


@pytest.fixture
def members(boolmatch):
    """Three classes, each met twice."""
    first = lopsided_tables(3)
    text = "".join(f"0x{table(f)}\n" for f in first + [wire(f, scrambling()) for f in first])
    records = parse(boolmatch("classify", "-", "--json", stdin=text).stdout)
    assert [record["class"] for record in records] == [0, 1, 2, 0, 1, 2]
    return records


def refutations(verify, records, *options):
    result = verify("--json", *options, "-", stdin=lines(records))
    *results, summary = parse(result.stdout)
    refuted = [r for r in results if r["verdict"] == "refuted"]
    assert (summary["refuted"], summary["undecided"]) == (len(refuted), 0)
    assert result.returncode == (1 if refuted else 0)
    return refuted


def corruptions(record):
    """The record with one field changed, for each field that bears on an equivalence."""
    transform = record["transform"]
    a, b, *rest = transform["in"]
    yield {**record, "f": one_bit_off(record["f"])}
    yield {**record, "g": one_bit_off(record["g"])}
    yield {**record, "equivalence": "p"}
    for change in (
        {"in": [b, a, *rest]},
        {"in": [a, a, *rest]},
        {"in": [a, INPUTS, *rest]},
        {"in": [a, b]},
        {"in_neg": [1 - transform["in_neg"][0], *transform["in_neg"][1:]]},
        {"out": [1]},
        {"out_neg": [1 - transform["out_neg"][0]]},
    ):
        yield {**record, "transform": {**transform, **change}}


@pytest.mark.parametrize("options", [(), ("--pure",)])
def test_real_records_are_confirmed(verify, matches, members, options):
    result = verify(*options, "-", stdin=lines(matches + members))
    assert result.returncode == 0
    assert result.stdout.splitlines() == [
        "true verdicts: 1 equivalent, 1 different",
        "8 confirmed, 0 refuted, 0 undecided; no two of the 3 classes are equivalent"
    ]


@pytest.mark.parametrize("equivalence, classes", [("npn", 222), ("np", 402), ("p", 3984)])
def test_the_classification_of_four_inputs_is_confirmed(boolmatch, verify, equivalence, classes):
    tables = "".join(f"0x{bits:04x}\n" for bits in range(2**16))
    records = boolmatch("classify", "-", "--json", "--equivalence", equivalence, stdin=tables)
    result = verify("-", stdin=records.stdout)
    assert result.returncode == 0
    assert result.stdout.startswith("65536 confirmed")
    assert f"the {classes} classes" in result.stdout


@pytest.mark.parametrize("options", [(), ("--pure",)])
def test_a_match_is_refuted_when_any_field_is_corrupted(verify, matches, options):
    equivalent, different = matches
    wrong = [
        *corruptions(equivalent),
        {**equivalent, "equivalence": "np"},
        {**equivalent, "verdict": "different"},
        {**equivalent, "locked": {"in": [[0, 0]]}},
        {**equivalent, "locked": {"out": [[0, 0]]}},
        {**different, "verdict": "equivalent"},
        {**different, "g": equivalent["g"]},
        {**different, "f": table(wire(int(different["g"], 16), scrambling()))},
    ]
    assert len(refutations(verify, wrong, *options)) == len(wrong)


def test_a_member_is_refuted_when_any_field_is_corrupted(verify, members):
    for wrong in [*corruptions(members[5]), {**members[5], "class": 0}, {**members[5], "class": 3}]:
        assert [r["line"] for r in refutations(verify, [*members[:5], wrong])] == [6], wrong


@pytest.mark.parametrize("change", [{"format": 3}, {"kind": "class"}, {"inputs": INPUTS + 1}])
def test_a_corrupted_header_field_is_an_error(verify, matches, members, change):
    for record in (*matches, members[0]):
        result = verify("-", stdin=lines([record, {**record, **change}]))
        assert (result.returncode, result.stdout) == (2, "")
        assert "<stdin>:2: " in result.stderr


def test_refutations_carry_their_evidence(verify, matches):
    record = matches[0]
    wrong = [{**record, "g": one_bit_off(record["g"])}, {**record, "verdict": "different"}]
    first, second = refutations(verify, wrong)
    assert first["counterexample"] == {"input": 9, "output": 0}
    assert second["transform"] == scrambling()
    text = verify("-", stdin=lines(wrong)).stdout.splitlines()
    assert text[0].endswith("output 0 differs on input 9 (x0 = x3 = 1, any others 0)")
    assert text[1].endswith(json.dumps(scrambling(), separators=(",", ":")))


def test_a_time_limit_gives_undecided_and_a_refutation_outranks_it(verify):
    rng = random.Random(1)
    hard = claim(12, *(table(rng.getrandbits(4096), 12) for _ in "fg"), "different")
    options = ("--pure", "--time-limit", "0.5", "-")
    result = verify(*options, stdin=lines([hard]))
    assert result.returncode == 3
    assert "<stdin>:1: undecided: the time limit was reached" in result.stdout
    assert verify(*options, stdin=lines([hard, claim(2, "8", "1", "different")])).returncode == 1


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ((), "expected a file"),
        (("-",), "no record"),
        (("no-such-file",), "no-such-file: cannot open"),
        ((".",), ".:1: cannot read"),
        (("/dev/zero",), "/dev/zero:1: the line is longer"),
        (("--threads", "0", "-"), "--threads"),
        (("--time-limit", "nan", "-"), "--time-limit"),
        (("--proof", "", "-"), "--proof"),
    ],
)
def test_bad_usage_and_input_exit_with_2(verify, arguments, cause):
    result = verify(*arguments, stdin="")
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def clauses_in(path):
    """Deletions are left out, which is sound for proofs by unit propagation."""
    rows = [line.split() for line in path.read_text().splitlines()]
    return [{int(word) for word in row[:-1]} for row in rows if row[0] not in "pd"]


def proves_unsatisfiable(formula, proof):
    """Whether each lemma follows by reverse unit propagation, down to the empty clause."""
    holding = defaultdict(list)
    units = []

    def add(clause):
        for literal in clause:
            holding[literal].append(clause)
        if len(clause) == 1:
            units.extend(-literal for literal in clause)

    def follows(lemma):
        queue = [*lemma, *units]
        false = set(queue)
        for literal in queue:
            for clause in holding[literal]:
                rest = clause - false
                if not rest:
                    return True
                if len(rest) == 1 and (forced := -rest.pop()) not in false:
                    false.add(forced)
                    queue.append(forced)
        return False

    for clause in formula:
        add(clause)
    for lemma in proof:
        if not follows(lemma):
            return False
        if not lemma:
            return True
        add(lemma)
    return False


def test_the_proof_checker_can_fail():
    formula = [{1, 2}, {1, -2}, {-1, 2}, {-1, -2}]
    assert proves_unsatisfiable(formula, [{1}, set()])
    assert not proves_unsatisfiable(formula, [set()])
    assert not proves_unsatisfiable(formula, [{1}])
    assert not proves_unsatisfiable(formula[1:], [{1}, set()])


@pytest.mark.parametrize("options", [(), ("--pure",)])
def test_proofs_check(verify, tmp_path, options):
    f, transform = random.Random(2).getrandbits(2**7), scrambling(7)
    swap = {"in": [1, 0], "in_neg": [0, 0], "out": [1, 0], "out_neg": [0, 0]}
    records = [
        claim(7, table(f, 7), table(wire(f, transform), 7), "equivalent", transform=transform),
        claim(4, "1ee1", "17e8", "different"),
        claim(2, ["2", "6"], ["6", "4"], "equivalent", transform=swap),
    ]
    assert verify(*options, "--proof", str(tmp_path), "-", stdin=lines(records)).returncode == 0
    names = ["line-1", "line-2", "line-3-output-0", "line-3-output-1"]
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        name + ending for name in names for ending in (".cnf", ".drat")
    ]
    for name in names:
        formula, proof = (clauses_in(tmp_path / (name + end)) for end in (".cnf", ".drat"))
        variables = max(abs(literal) for clause in formula for literal in clause)
        header = (tmp_path / f"{name}.cnf").read_text().split()[:4]
        assert header == ["p", "cnf", str(variables), str(len(formula))]
        assert proves_unsatisfiable(formula, proof), name
        if name == "line-1" or (name == "line-2" and options):
            assert not proves_unsatisfiable(formula, [set()]), "the formula is trivial"


def test_a_refuted_claim_leaves_no_proof(verify, tmp_path):
    options = ("--dimacs", str(tmp_path / "formulas"), "--proof", str(tmp_path / "proofs"), "-")
    for g, code, proofs in (("e8", 0, ["line-1.drat"]), ("e4", 1, [])):
        assert verify(*options, stdin=lines([claim(3, "ca", g, "different")])).returncode == code
        assert [path.name for path in (tmp_path / "formulas").iterdir()] == ["line-1.cnf"]
        assert [path.name for path in (tmp_path / "proofs").iterdir()] == proofs


def test_a_directory_that_cannot_be_written_is_an_error(verify, tmp_path):
    (tmp_path / "file").touch()
    records = lines([claim(3, "ca", "e8", "different")])
    result = verify("--dimacs", str(tmp_path / "file"), "-", stdin=records)
    assert result.returncode == 2
    assert "cannot write" in result.stderr
