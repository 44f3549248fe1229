"""boolmatch-verify as it is used: in CI, on others' claims, on circuits, and among other files."""

import gzip
import json
import lzma
import random
import resource
import signal
import subprocess
import time

import pytest
from test_verify import claim, clauses_in, lines, parse, proves_unsatisfiable, table

# A multiplexer, as (s & a) | (!s & b), and with its pins turned as (!s | a) & (s | b).
MUX = "aag 6 3 0 1 3\n2\n4\n6\n13\n8 2 4\n10 3 6\n12 9 11\n"
TURNED = "aag 6 3 0 1 3\n2\n4\n6\n12\n8 4 7\n10 5 3\n12 9 11\n"
TURN = {"in": [1, 2, 0], "in_neg": [0, 0, 0], "out": [0], "out_neg": [0]}
ON_CIRCUITS = claim(3, {"aiger": MUX}, {"aiger": TURNED}, "equivalent", format=2, transform=TURN)


def test_expect_fails_a_true_record_with_another_verdict(verify):
    records = lines([claim(3, "ca", "e4", "equivalent"),
                     claim(3, "ca", "e8", "different", label='u1 "é"\n')])
    assert verify("-", stdin=records).returncode == 0
    result = verify("--expect", "equivalent", "-", stdin=records)
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        '<stdin>:2: unexpected: the verdict is true, but it is "different"'
        ' (label "u1 \\"é\\"\\n")',
        "true verdicts: 1 equivalent, 1 different; 1 unexpected",
        "2 confirmed, 0 refuted, 0 undecided",
    ]
    result = verify("--json", "--expect=different", "-", stdin=records)
    first, second, summary = parse(result.stdout)
    assert (first["unexpected"], second["label"]) == (True, 'u1 "é"\n')
    assert [summary[key] for key in ("confirmed", "equivalent", "different", "unexpected")] == [
        2, 1, 1, 1]
    assert verify("--expect", "different", "-", stdin="ca e8 different").returncode == 0
    assert verify("--expect", "different", "-", stdin="ca e8 undecided").returncode == 3


@pytest.mark.parametrize("text, code", [
    ("0xca 0xe4 equivalent", 0),
    ("CA\te8\tNot equivalent\tmux and majority", 0),
    ('sep=,\nf,g,verdict\n// first run\n# checked\n"ca","e8",FALSE\n,,\n', 0),
    ("3 0x1 0x80 true", 0),
    ("0b11001010;0b11100100;yes", 0),
    ('{"f":"0xca","g":"0xE8","equivalent":false,"transform":null}', 0),
    ('{"f":"8","g":"4","verdict":true,'
     '"transform":{"in":[0,1],"in_neg":[true,false],"out":[0],"out_neg":false}}', 0),
    ("0xca 0xe8 equivalent", 1),
    ("ca e4 not_equivalent", 1),
    ("0x1 0x80 equivalent", 2),
    ("ca e4 same\nca e4 equivalent", 2),
    ("ca e4 e8 equivalent", 2),
])
def test_claims_are_read_as_people_write_them(verify, text, code):
    assert verify("-", stdin=text).returncode == code


def test_options_supply_what_a_claim_leaves_out(verify):
    assert verify("--inputs", 3, "-", stdin="0x1 0x80 equivalent").returncode == 0
    assert verify("--equivalence", "p", "-", stdin="8 1 different").returncode == 0
    stated = lines([claim(2, "8", "1", "different")])
    assert verify("--equivalence", "p", "-", stdin=stated).returncode == 1


@pytest.mark.parametrize("more", [{"tie": True}, {"partial": True}, {"f_care": "7"},
                                  {"g_care": "7"}, {"f": {"aiger": MUX}, "g": {"aiger": MUX}}])
def test_format_1_takes_no_field_of_format_2(verify, more):
    result = verify("-", stdin=lines([{**claim(2, "8", "6", "different"), **more}]))
    assert result.returncode == 2
    assert '"format":2' in result.stderr


def test_the_fields_of_format_2_are_read(verify):
    part = claim(2, ["a", "6"], ["a", "e"], "partial", format=2, partial=True,
                 transform={"in": [0, 1], "in_neg": [0, 0], "out": [0, -1], "out_neg": [0, 0]})
    leftover = {"output": 1, "nearest": 1, "nearest_neg": 0, "input": "11", "rate": 0.25}
    true = [{**part, "leftovers": [leftover, {"output": 1}], "free": [1], "optimal": True},
            claim(2, "8", "6", "different", format=2, tie=True), ON_CIRCUITS]
    false = [{**part, "leftovers": [{**leftover, "nearest_neg": 1}]}, {**part, "free": [0]},
             {**part, "inverters": 1}, {**part, "g": ["a", "9"], "optimal": True},
             claim(2, "8", "a", "different", format=2, tie=True),
             claim(2, "8", "6", "different", format=2, f_care="e"),
             claim(2, "6", "8", "different", format=2, g_care="e"),
             {**ON_CIRCUITS, "verdict": "different", "reason": {"kind": "supports"}}]
    *results, _ = parse(verify("--json", "-", stdin=lines(true + false)).stdout)
    assert [r["verdict"] for r in results] == ["confirmed"] * len(true) + ["refuted"] * len(false)


def test_a_shrunk_member_is_tied_to_its_original(boolmatch, verify):
    member = boolmatch("classify", "--shrink", "--json", "-", stdin="0x8888\n").stdout
    assert verify("-", stdin=member).returncode == 0
    assert verify("-", stdin=member.replace("8888", "6996")).returncode == 1


def test_circuits_come_from_the_files_that_are_named(verify, tmp_path):
    f, g = tmp_path / "f.aag", tmp_path / "g.aag.gz"
    f.write_text(MUX)
    g.write_bytes(gzip.compress(TURNED.encode()))
    records = lines([ON_CIRCUITS, claim(3, "00", "ff", "equivalent", transform=TURN),
                     {"verdict": "equivalent", "transform": TURN}])
    assert verify("--circuits", f, g, "-", stdin=records).returncode == 0
    *results, summary = parse(verify("-", "--json", "--circuits", f, f, stdin=records).stdout)
    assert summary["refuted"] == 3
    assert results[0]["counterexample"]["input"] in ("010", "011", "001", "100", "110", "101")
    result = verify("-", "--circuits", f, tmp_path / "none.aig", stdin=records)
    assert (result.returncode, "none.aig: cannot open" in result.stderr) == (2, True)


def test_the_proof_for_circuits_checks(verify, tmp_path):
    assert verify("--proof", tmp_path, "-", stdin=lines([ON_CIRCUITS])).returncode == 0
    formula, proof = (clauses_in(tmp_path / f"line-1.{end}") for end in ("cnf", "drat"))
    assert proves_unsatisfiable(formula, proof)
    assert not proves_unsatisfiable(formula, [set()])


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress])
def test_compressed_records_are_read_whole_or_refused(verify, tmp_path, pack):
    path = tmp_path / "records"
    packed = pack(b"ca e8 different " + b"x" * 100_000 + b"\n")
    path.write_bytes(packed * 3)
    assert verify(path).stdout.splitlines()[-1] == "3 confirmed, 0 refuted, 0 undecided"
    for damaged in (packed[:-5], packed[:-20] + b"?" * 20, packed + b"more text here"):
        path.write_bytes(damaged)
        result = verify(path)
        assert (result.returncode, "data is" in result.stderr) == (2, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_files_from_other_systems_are_read(verify, tmp_path, encoding, end):
    text = "\ufeff" * ("16" in encoding) + f"ca e8 different{end}ca e8 equivalent é😀{end}"
    (tmp_path / "claims").write_bytes(text.encode(encoding))
    results = parse(verify("--json", tmp_path / "claims").stdout)
    assert (results[1]["line"], results[1]["label"], results[2]["confirmed"]) == (2, "é😀", 1)


def hard_claim(inputs):
    f = table(random.Random(3).getrandbits(2**inputs), inputs)
    same = {"in": [*range(inputs)], "in_neg": [0] * inputs, "out": [0], "out_neg": [0]}
    return lines([claim(inputs, f, f, "equivalent", transform=same)])


def test_a_limit_on_file_size_is_an_error(verify, tmp_path):
    result = verify("--proof", tmp_path, "-", stdin=hard_claim(12),
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
    assert (result.returncode, "File too large" in result.stderr) == (2, True)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_unfinished_file(verify, tmp_path, number):
    (tmp_path / "claims").write_text(hard_claim(17) * 50)
    proofs = tmp_path / "proofs"
    with subprocess.Popen([verify.path, "--proof", proofs, tmp_path / "claims"],
                          stdout=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        while not any(proofs.glob("*.part")):
            assert process.poll() is None
            time.sleep(0.002)
        process.send_signal(number)
        assert (process.wait(60), process.stdout.read()) == (-number, b"")
    assert not any(proofs.glob("*.part"))


def test_no_input_or_stream_is_replaced(verify, tmp_path):
    path = tmp_path / "line-1.cnf"
    path.write_text(json.dumps(ON_CIRCUITS))
    assert verify("--dimacs", tmp_path, path).returncode == 2
    assert json.loads(path.read_text()) == ON_CIRCUITS
    closed = subprocess.run(["sh", "-c", '"$0" --dimacs "$1" - >&-', verify.path, tmp_path],
                            input=b"ca e8 different", capture_output=True, check=False)
    assert closed.returncode == 2
    assert "confirmed" not in path.read_text()
