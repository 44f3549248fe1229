"""Netlists as they were taped out. The benchmark runs all of them."""

import pathlib
import sys

import pytest

sys.path.append(str(pathlib.Path(__file__).parents[2] / "tools/benchmark"))
import checks  # noqa: E402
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
