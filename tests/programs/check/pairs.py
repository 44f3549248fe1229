"""Fixtures that check a pair of designs."""
import json

import pytest

from designs import BOX, LIBRARY, module


@pytest.fixture
def run(boolmatch, tmp_path):
    """Takes the bodies of two modules, or whole files."""
    (tmp_path / "parts.lib").write_text(LIBRARY)

    def command(golden, revised, *options, name="check"):
        for file, text in (("golden.v", golden), ("revised.v", revised)):
            whole = text if "endmodule" in text else (BOX if "store" in text else "") + module(text)
            (tmp_path / file).write_text(whole)
        return boolmatch(name, "golden.v", "revised.v", "--library", "parts.lib", *options,
                         cwd=tmp_path)
    return command


@pytest.fixture
def decided(run, verify):
    """The record, once the verifier has confirmed that verdict."""
    def confirm(verdict, *arguments, **options):
        result = run(*arguments, "--json", **options)
        assert result.returncode == ["equivalent", "different"].index(verdict), result
        checked = verify("--expect", verdict, "-", stdin=result.stdout)
        assert checked.returncode == 0, checked
        return json.loads(result.stdout)
    return confirm
