"""The readers, `cells` and `cuts` on public benchmarks."""

import json
import re
import subprocess

import pytest


def records(result):
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def pins(text, directive, count, stem):
    named = re.search(rf"^\.{directive} (.*)", text, re.M)
    if named:
        return named[1].split()
    return ["f"] if (stem, count) == ("f", 1) else [f"{stem}{pin}" for pin in range(count)]


def abc_circuit(path, inputs, outputs, folder):
    """ABC's reading of a PLA, as AIGER. It refuses rows with further gaps or line breaks, so a
    file that has them is given to it with one row a line."""
    text = path.read_text()
    circuit, tidy = folder / f"{path.stem}.aig", folder / "tidy.pla"
    cells = re.sub(r"[#.].*|[\s|]", "", text)
    rows = re.findall(f"(.{{{inputs}}})(.{{{outputs}}})", cells)
    tidy.write_text(f".i {inputs}\n.o {outputs}\n" + "".join(f"{i} {o}\n" for i, o in rows))
    for source in (path, tidy):
        script = f"read_pla {source}; strash; write_aiger {'-s' * ('.ilb' in text)} {circuit}"
        subprocess.run(["berkeley-abc", "-q", script], check=False, capture_output=True)
        if circuit.exists():
            break
    return circuit


def test_every_pla_reads_as_in_abc(boolmatch, data, tmp_path):
    paths = sorted((data / "pla").glob("*.pla"))
    assert paths
    for path in paths:
        text = path.read_text()
        inputs, outputs = (int(re.search(rf"^\.{d} +(\d+)", text, re.M)[1]) for d in "io")
        if inputs > 24:
            refused = boolmatch("match", path, "0x8", "--engine", "tables")
            assert refused.returncode == 2 and "too many inputs" in refused.stderr
            continue
        # With every pin locked, equivalent means equal.
        names = pins(text, "ilb", inputs, "x") + pins(text, "ob", outputs, "f")
        result = boolmatch("match", path, abc_circuit(path, inputs, outputs, tmp_path),
                           "--dont-cares", "zero", "--pipeline", "fast",
                           *(f"--lock={name}" for name in names))
        assert result.returncode == 0, (path, result.stderr)


@pytest.mark.parametrize("contest, pla, equivalence, verdict", [
    *((contest, pla, "p", "equivalent") for contest, pla in [
        ("ex28", "5xp1"), ("ex28", "Z5xp1"), ("ex29", "9sym"), ("ex29", "Z9sym"), ("ex30", "alu4"),
        ("ex33", "bw"), ("ex35", "con1"), ("ex37", "ex5"), ("ex39", "misex3"), ("ex40", "pdc"),
        ("ex41", "rd53")]),
    ("ex39", "table3", "np", "different")])
def test_one_function_from_two_sources(boolmatch, verify, data, contest, pla, equivalence, verdict):
    result = boolmatch("match", data / "iwls2022" / f"{contest}.truth", data / "pla" / f"{pla}.pla",
                       "--dont-cares", "zero", "--equivalence", equivalence, "--json")
    assert json.loads(result.stdout)["verdict"] == verdict
    assert verify("-", stdin=result.stdout).returncode == 0


@pytest.mark.parametrize("name", ["asap7", "mcnc", "multioutput", "sky130"])
def test_each_class_of_a_library_finds_its_cells(boolmatch, verify, data, name):
    path = data / "genlib" / f"{name}.genlib"
    classes = records(boolmatch("cells", path, "--json"))
    gates = set(re.findall(r"^GATE +(\S+)", path.read_text(), re.M))
    assert sorted(cell for row in classes for cell in row["cells"]) == sorted(gates)
    claims = ""
    for row in classes:
        tables = row["f"] if isinstance(row["f"], list) else [row["f"]]
        query = ",".join(f"{2 ** row['inputs']}'h{table}" for table in tables)
        result = boolmatch("cells", path, query, "--json")
        assert sorted(r["cell"] for r in records(result)) == sorted(row["cells"])
        claims += result.stdout
    assert verify("-", stdin=claims).returncode == 0


def test_cuts_of_every_circuit(boolmatch, data):
    paths = sorted((data / "circuits").glob("*.aig"))
    assert paths
    for path in paths:
        gates = int(path.read_bytes().split(maxsplit=6)[5])
        result = boolmatch("cuts", path, "-k", "6")
        assert result.returncode == 0 and result.stdout.startswith(f"{gates} gates, "), path
