"""Netlists as they were taped out. The benchmark runs all of them."""

import pathlib
import sys

import pytest

sys.path.append(str(pathlib.Path(__file__).parents[2] / "tools/benchmark"))
import tapeout  # noqa: E402

SHARES = 20


@pytest.mark.parametrize("share", range(SHARES))
def test_a_netlist_is_proved_or_refused_by_its_cause(build, data, tmp_path, monkeypatch, share):
    monkeypatch.setattr(tapeout, "LIMIT", 120)
    netlists = sorted(data.glob("silicon/tapeout/*.v.xz"))
    result, _ = tapeout.outcome(build, netlists[share * len(netlists) // SHARES],
                                data / "liberty/sky130hd_tt.lib.gz", tmp_path, seed=1)
    assert result.removeprefix("Refused for ") in ("Proved and confirmed",
                                                   *tapeout.REFUSALS.values())
