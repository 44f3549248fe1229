"""Netlists as they were taped out. The benchmark runs all of them."""

import pathlib
import sys

import pytest

sys.path.append(str(pathlib.Path(__file__).parents[2] / "tools/benchmark"))
import checks  # noqa: E402
import sequential  # noqa: E402
import tapeout  # noqa: E402

SHARES = 20


@pytest.mark.parametrize("command", ["check", "match"])
@pytest.mark.parametrize("share", range(SHARES))
def test_a_netlist_is_proved_or_refused_by_its_cause(build, data, tmp_path, monkeypatch, share,
                                                     command):
    monkeypatch.setattr(tapeout, "LIMIT", 120)
    netlists = sorted(data.glob("silicon/tapeout/*.v.xz"))
    result, _ = tapeout.outcome(build, command, netlists[share * len(netlists) // SHARES],
                                data / "liberty/sky130hd_tt.lib.gz", tmp_path, seed=1)
    assert result.removeprefix("Refused for ") in ("Proved and confirmed",
                                                   *tapeout.REFUSALS.values())


def test_gated_clocks_and_scan_chains_are_proved(build, data, tmp_path, monkeypatch):
    monkeypatch.setattr(checks, "LIMIT", 120)
    assert checks.Checks(build, data, tmp_path, seed=1).blocks().count(tapeout.PROVED) == 2


def test_a_planted_fault_is_traced_and_its_bench_fails(build, data, tmp_path, monkeypatch):
    rows = [row for row in checks.rows_of(data / "silicon/faults.tsv") if row["cycles"] != "-"]
    monkeypatch.setattr(sequential, "TRACE_LIMIT", 120)
    monkeypatch.setattr(sequential, "rows_of", lambda _: rows[1:4])
    assert "| Different | 3: " in sequential.Sequential(build, data, tmp_path).traces()
