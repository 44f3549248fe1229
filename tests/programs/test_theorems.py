"""boolmatch theorems."""
import json

import pytest

PAPER = ["Lemma 1", "Theorem 1", "Theorem 2", "Theorem 3",
         "Corollary 1", "Corollary 2", "Corollary 3"]


@pytest.fixture(scope="module")
def report(boolmatch):
    result = boolmatch("theorems", "--as-printed", "--json", "--max-inputs", 10, "--samples", 4)
    assert result.returncode == 1, result.stderr
    records = [json.loads(line) for line in result.stdout.splitlines()]
    return {record.get("name") or record["signature"]: record for record in records}


def test_only_the_printed_algorithm_fails(report):
    assert [name for name, record in report.items() if record.get("verdict") == "fails"] == [
        "Algorithm 4 as printed"]
    for name in PAPER:
        assert report[name]["verdict"] == "holds"
        assert report[name]["cases_by_inputs"][3:] == [3 * 256, 3 * 65536] + [4] * 6
    for name in ["minterms", "sensitivity", "domains", "graph"]:
        assert report["filter " + name]["cases_by_inputs"][4] == 4 * 65536


def test_the_pairs_that_algorithm_4_rejects_as_printed(report, verify):
    claim = report["Algorithm 4 as printed"]
    assert claim["cases_by_inputs"][3:] == [7632, 29337752]
    assert claim["failures_by_inputs"][3:] == [3170, 13665058]
    assert (claim["inputs"], claim["f"], claim["g"]) == (2, "1", "7")
    record = {**claim, "kind": "match", "equivalence": "npn", "verdict": "equivalent"}
    assert verify("-", stdin=json.dumps(record)).returncode == 0


def test_the_power_of_the_ordered_sensitivity_vectors(report):
    assert report["OSV"]["told_apart"] == 132
    sides = report["OSV0 and OSV1"]
    assert (sides["told_apart"], sides["f"], sides["g"]) == (196, "0018", "0180")
    assert report["filters up to sensitivity"]["told_apart"] == 196


def test_the_text_has_a_row_a_claim(boolmatch):
    result = boolmatch("theorems", "--max-inputs", 3)
    assert result.returncode == 0
    rows = {line.split("  ")[0]: line for line in result.stdout.splitlines()}
    assert all(rows[name].endswith("holds") for name in PAPER)
    assert "132 of 222" in rows["OSV"]
    assert "Algorithm 4" not in result.stdout


@pytest.mark.parametrize("words", [["--seed", "x"], ["--max-inputs", 25], ["0xca"]])
def test_bad_usage(boolmatch, words):
    result = boolmatch("theorems", *words)
    assert (result.returncode, result.stdout) == (2, "")
