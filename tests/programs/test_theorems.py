"""boolmatch theorems."""
import json
import xml.dom.minidom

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


def test_the_further_claims_are_checked(report):
    for name in ["block sensitivity", "certificate complexity", "s <= bs <= C"]:
        assert report[name]["cases_by_inputs"][3:] == [3 * 256, 3 * 65536] + [4] * 6
    assert any("bound" in name for name in report)


def powers(boolmatch, *words, stdin=None):
    result = boolmatch("theorems", "--max-inputs", 1, "--json", *words, stdin=stdin)
    assert result.returncode == 0, result.stderr
    records = map(json.loads, result.stdout.splitlines())
    return {record["signature"]: record for record in records if record["kind"] == "power"}


def test_signatures_are_ranked_on_a_list(boolmatch, tmp_path):
    tables, plot = tmp_path / "tables.csv", tmp_path / "power.svg"
    tables.write_text("name,table\nu1,0x0018\nu2,0x0180\nu3,0x1800\nu4,0x6996\nu5,0xe8\n")
    osv = powers(boolmatch, "--tables", tables, "--plot", plot)["OSV"]
    assert [osv[key] for key in ("functions", "classes", "told_apart", "f", "g")] == [
        5, 4, 3, "0018", "0180"]
    assert osv["seconds"] > 0
    assert "OSV: 3" in xml.dom.minidom.parse(str(plot)).toxml()
    assert boolmatch("theorems", "--tables", tables, "--plot", tables).returncode == 2
    assert tables.read_text().startswith("name")


def test_a_census_takes_every_class(boolmatch):
    osv = powers(boolmatch, "--census", 3)["OSV"]
    assert (osv["functions"], osv["classes"], osv["told_apart"]) == (256, 14, 14)


def graphs_of(f):
    """The K-sensitivity graphs of 5 inputs, as neighbours by point."""
    local = [sum((f >> x ^ f >> (x ^ 1 << i)) & 1 for i in range(5)) for x in range(32)]
    for k in range(6):
        for side in ((0,), (1,), (0, 1)):
            points = [x for x in range(32) if local[x] == k and f >> x & 1 in side]
            yield {x: {y for y in points if bin(x ^ y).count("1") == 1} for x in points}


def are_isomorphic(a, b, images):
    """Extends `images`, along edges where it can."""
    if len(a) != len(b) or len(images) == len(a):
        return len(a) == len(b)
    x = max(a.keys() - images.keys(), key=lambda x: (len(a[x] & images.keys()), len(a[x])))
    return any(are_isomorphic(a, b, {**images, x: y}) for y in b.keys() - images.values()
               if len(a[x]) == len(b[y])
               and all((u in a[x]) == (v in b[y]) for u, v in images.items()))


def test_the_graphs_do_not_separate_all_classes_of_five_inputs(boolmatch, verify):
    f, g = 0x00011696, 0x0001833c
    assert verify("-", stdin=f"{f:08x} {g:08x} different").returncode == 0
    assert all(are_isomorphic(a, b, {}) for a, b in zip(graphs_of(f), graphs_of(g)))
    graphs = powers(boolmatch, "--tables", "-", stdin=f"{f:#010x}\n{g:#010x}\n")
    assert graphs["K-sensitivity graphs"]["told_apart"] == 1


def test_signatures_prints_block_sensitivity_up_to_its_limit(boolmatch):
    record = json.loads(boolmatch("signatures", "--json", "0xd18b").stdout)
    assert [record[key] for key in ("sensitivity", "block_sensitivity", "certificate_complexity")
            ] == [2, 3, 3]
    assert sum(record["obv0"]) == sum(record["ocv1"]) == 8
    wide = boolmatch("signatures", "0x" + "e8" * 1024)
    assert (wide.returncode, "OBV" in wide.stdout) == (0, False)


@pytest.mark.parametrize("words", [["--seed", "x"], ["--max-inputs", 25], ["0xca"], ["--census", 6],
                                   ["--tables", "-"], ["--inputs", 3]])
def test_bad_usage(boolmatch, words):
    result = boolmatch("theorems", *words)
    assert (result.returncode, result.stdout) == (2, "")
