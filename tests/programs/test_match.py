"""boolmatch match, signatures and symmetries, as a user runs them."""
import json
import os
import random
import subprocess

import pytest

PIPELINES = ["full", "fast", "paper", "baseline"]


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_prints_the_records_of_the_manual(boolmatch):
    head = '{"format":1,"kind":"match","inputs":3,"equivalence":"npn","f":"ca",'
    same = boolmatch("match", "0xca", "0xe4", "--json")
    assert (same.returncode, same.stdout) == (0, head + (
        '"g":"e4","verdict":"equivalent","stage":"canonical",'
        '"transform":{"in":[1,2,0],"in_neg":[0,0,0],"out":[0],"out_neg":[0]}}\n'))
    other = boolmatch("match", "0xca", "0xe8", "--json")
    assert (other.returncode, other.stdout) == (
        1, head + '"g":"e8","verdict":"different","stage":"sensitivity"}\n')


def test_a_difference_names_its_stage_and_both_values(boolmatch):
    text = boolmatch("match", "ca", "e8").stdout
    assert "'sensitivity'" in text and "F: {2x4, 1x4}" in text and "G: {2x6, 0x2}" in text


def test_wiring_is_in_pin_names(boolmatch):
    text = boolmatch("match", "y = A&B | C", "out = !(p | !sel&q)").stdout
    assert "  C <- p\n" in text and "<- !sel\n" in text and "  out <- !y\n" in text


def test_the_narrower_function_is_padded(boolmatch, verify):
    for pair in (["0x0a", "0x8"], ["0x8", "0x0a"]):
        result = boolmatch("match", *pair, "--json")
        assert {records(result)[0][side] for side in "fg"} == {"0a", "88"}
        assert verify("-", stdin=result.stdout).returncode == 0
    assert "x1 <- 0 (unused)" in boolmatch("match", "0x0a", "0x8").stdout


@pytest.mark.parametrize("arguments, code", [
    ("0100 0x4", 2), ("0100 0x4 --radix binary", 0), ("0100 0x0001 --radix hex", 0),
    ("0100 0x4 --inputs 2", 0), ("4'b1000 8", 0), ("e8,96 69,d4", 0), ("e8,96 e8", 1),
    ("0x0000 0xffff --equivalence np", 1), ("0b0001 0b0111 --equivalence P", 1),
    ("ca e4 --time-limit 0", 3), ("ca e4 --time-limit 60", 0),
    ("ca e4 --lock x2", 1), ("8 7 --lock f", 1), ("ca e4 --lock nowhere", 2),
    ("ca", 2), ("ca e4 e8", 2), ("ca e4 --pipe fast", 2), ("ca e4 --pipeline best", 2),
    ("ca e4 --threads 0", 2), ("ca e4 --time-limit soon", 2), ("ca e4 --inputs 25", 2),
    ("ca cg", 2), ("ca abc", 2), ("ca e8,8", 2), ("ca e4 --output f", 2),
])
def test_exit_codes(boolmatch, arguments, code):
    result = boolmatch("match", *arguments.split())
    assert result.returncode == code
    assert (result.stdout == "") == (code == 2) == result.stderr.startswith("boolmatch: ")


def test_lsb_first_reverses_tables(boolmatch):
    record, = records(boolmatch("match", "0b0001", "0b0010", "--lsb-first", "--json"))
    assert (record["f"], record["g"]) == ("8", "4")


def test_operands_can_be_files(boolmatch, tmp_path):
    (tmp_path / "mux.txt").write_text("# a multiplexer\nmux 0xca\n")
    (tmp_path / "two.txt").write_text("ca\ne4\n")
    (tmp_path / "e4").write_text("e8\n")
    assert boolmatch("match", "mux.txt", "-", stdin="e4", cwd=tmp_path).returncode == 0
    for operand, message in (("two.txt", "two.txt:2: a second table"), ("e4", "ambiguous"),
                             ("gone.pla", "gone.pla: cannot open: No such file")):
        result = boolmatch("match", "mux.txt", operand, cwd=tmp_path)
        assert result.returncode == 2 and message in result.stderr


def test_a_lock_follows_the_name_and_is_in_the_record(boolmatch, verify):
    result = boolmatch("match", "s&a | !s&b", "x&!s | y&s", "--lock", "s", "--json")
    record, = records(result)
    assert record["locked"] == {"in": [[0, 1]], "out": []}
    assert record["transform"]["in"] == [1, 2, 0] and record["names"]["g_in"] == ["x", "s", "y"]
    assert verify("-", stdin=result.stdout).returncode == 0


def test_fewest_inverters(boolmatch):
    record, = records(boolmatch("match", "0x6996", "0x9669", "--fewest-inverters", "--json"))
    assert sum(record["transform"]["in_neg"] + record["transform"]["out_neg"]) == 1


def test_an_output_file_is_whole_or_untouched(boolmatch, tmp_path):
    target = tmp_path / "wrapper.v"
    assert boolmatch("match", "ca", "e8", "--verilog", target).returncode == 1
    assert boolmatch("match", "ca", "e4", "--verilog", tmp_path / "no" / "w.v").returncode == 2
    assert boolmatch("match", "ca", "e4", "--verilog", "/dev/full").returncode == 2
    assert os.listdir(tmp_path) == []
    target.write_text("before")
    limited = subprocess.run(["prlimit", "--fsize=20", boolmatch.path, "match", "ca", "e4",
                              "--verilog", target], capture_output=True, text=True)
    assert limited.returncode == 2 and "wrapper.v: cannot write" in limited.stderr
    assert os.listdir(tmp_path) == ["wrapper.v"] and target.read_text() == "before"


def test_pairs_get_the_same_verdicts_from_every_pipeline(boolmatch, verify):
    rng = random.Random(1)

    def sparse():
        return f"{sum(1 << x for x in rng.sample(range(32), 4)):08x}"

    text = "".join(f"0x{sparse()} 0x{sparse()} pair{k}\n" for k in range(6000))
    runs = [boolmatch("match", "--pairs", "-", "--json", "--pipeline", pipeline, stdin=text)
            for pipeline in PIPELINES]
    verdicts = [[record["verdict"] for record in records(run)] for run in runs]
    assert set(verdicts[0]) == {"equivalent", "different"}
    assert all(other == verdicts[0] for other in verdicts)
    assert [record["label"] for record in records(runs[0])] == [f"pair{k}" for k in range(6000)]
    for run in runs:
        assert run.returncode == 0 and verify("-", stdin=run.stdout).returncode == 0
    texts = {boolmatch("match", "--pairs", "-", "--threads", threads, stdin=text).stdout
             for threads in (1, 5)}
    assert [line.split("\t")[0] for line in texts.pop().splitlines()] == verdicts[0] and not texts


def test_pairs_report_limits_and_statistics(boolmatch):
    late = boolmatch("match", "--pairs", "-", "--time-limit", "0", stdin="ca e4\n")
    assert late.returncode == 3 and late.stdout.startswith("undecided")
    counted = boolmatch("match", "--pairs", "-", "--stats", stdin="ca e4\nca 80\n")
    assert "'minterms': 2 entered, 1 decided" in counted.stderr


def test_signatures(boolmatch):
    record, = records(boolmatch("signatures", "0x07", "--json"))
    assert (record["sensitivity"], record["average_sensitivity"]) == (2, 1.25)
    assert (record["osv"], record["osv1"]) == ([1, 4, 3, 0], [0, 1, 2, 0])
    assert record["domains1"][0] == {"k": 2, "points": 2, "edges": 0, "hamming_sum": 2,
                                     "average_hamming_distance": 2}
    assert "{2x3, 1x4, 0}" in boolmatch("signatures", "0x07").stdout


def test_the_graph_of_majority_is_a_hexagon(boolmatch):
    dot = boolmatch("signatures", "--dot", "2", "e8").stdout
    assert (dot.count("label="), dot.count(" -- "), dot.count("filled")) == (6, 6, 3)
    assert boolmatch("signatures", "--dot", "2", "--side", "1", "e8").stdout.count(" -- ") == 0


def test_symmetries(boolmatch):
    text = boolmatch("symmetries", "--equivalence", "p", "!A&B&C").stdout
    assert text == "order 2\nB and C can be swapped\ngenerators:\n  B <- C, C <- B\n"
    assert records(boolmatch("symmetries", "0x96696996", "--json"))[0]["order"] == 3840
    assert boolmatch("symmetries", "e8", "--time-limit", "0").returncode == 3
