"""The circuit matcher on public benchmarks. The verifier checks each wiring."""

import json

import pytest


@pytest.fixture
def match(boolmatch, verify, data):
    def run(f, g, *options):
        result = boolmatch("match", data / f, data / g, "--json", "--engine", "circuits", *options)
        record = json.loads(result.stdout)
        if "transform" in record:
            check = verify("-", stdin=result.stdout)
            assert check.returncode == 0, check.stdout + check.stderr
        return record
    return run


@pytest.mark.parametrize("folder, name", [
    ("resyn", "i2c"), ("resyn", "priority"), ("resyn", "router"), ("resyn", "square"),
    ("best", "i2c"), ("best", "priority"), ("best", "sin"),
])
def test_a_scrambled_resynthesis_is_equivalent(match, folder, name):
    assert match(f"circuits/{name}.aig", f"wide/{folder}/{name}.aig")["verdict"] == "equivalent"


@pytest.mark.parametrize("name", ["s298", "s1423", "s5378"])
def test_flops_are_paired(match, name):
    assert match(f"iscas/89/{name}.bench", f"wide/latches/{name}.aig")["verdict"] == "equivalent"


@pytest.mark.parametrize("name, changed", [("i2c", [59]), ("router", [3, 9, 23])])
def test_a_fault_is_proved_and_located(match, name, changed):
    pair = f"circuits/{name}.aig", f"wide/faulty/{name}.aig"
    assert match(*pair)["verdict"] == "different"
    record = match(*pair, "--partial")
    assert record["verdict"] == "partial"
    assert {leftover["output"] for leftover in record["leftovers"]} <= set(changed)


@pytest.mark.parametrize("name, changed", [("bar", [33, 73]), ("mem_ctrl", [666])])
def test_every_unchanged_output_is_matched(match, name, changed):
    record = match(f"circuits/{name}.aig", f"wide/faulty/{name}.aig", "--partial")
    assert [leftover["output"] for leftover in record["leftovers"]] == changed


@pytest.mark.parametrize("year, case", [
    (2023, "02"), (2023, "05"), (2023, "07"), (2023, "08"), (2016, "04"),
])
def test_contest_cases_match_in_full(match, year, case):
    record = match(f"iccad{year}/case{case}_2.v.gz", f"iccad{year}/case{case}_1.v.gz", "--tie")
    assert record["verdict"] == "equivalent"


def test_ties_in_a_carry_chain_are_found_by_way_of_partial_matches(match):
    record = match("iccad2023/case06_2.v.gz", "iccad2023/case06_1.v.gz", "--tie", "--partial")
    assert record["verdict"] == "equivalent"


@pytest.mark.parametrize("f, g", [(1, 2), (2, 1)])
def test_a_bad_first_guess_is_left(match, f, g):
    record = match(f"iccad2023/case03_{f}.v.gz", f"iccad2023/case03_{g}.v.gz", "--time-limit", "60")
    assert record["verdict"] == "equivalent"


@pytest.mark.parametrize("name", ["mac16_noalumacc", "mac32_noalumacc", "smul32_booth"])
def test_unlike_builds_of_arithmetic_are_proved(boolmatch, verify, data, name):
    pair = (data / f"arith/{build}.aig" for build in (name.split("_")[0] + "_default", name))
    result = boolmatch("check", *pair, "--json", "--time-limit", 60)
    assert result.returncode == 0
    assert verify("-", "--time-limit", 60, stdin=result.stdout).returncode == 0
