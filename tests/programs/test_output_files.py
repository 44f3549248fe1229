"""An output never replaces an input or a stream, and a signal leaves nothing behind."""
import json
import os
import random
import signal
import subprocess
import time

import pytest

TOGGLE = "aag 5 1 1 1 3\n2\n4 10\n10\n6 2 4\n8 3 5\n10 7 9\n"


@pytest.fixture
def shell(boolmatch, tmp_path):
    (tmp_path / "c.aag").write_text(TOGGLE)
    (tmp_path / "in.pla").write_text(".i 2\n.o 1\n11 1\n")
    (tmp_path / "cells.genlib").write_text("GATE and 1 Y=A*B;\n")
    (tmp_path / "link").symlink_to("in.pla")
    return lambda script: subprocess.run(["bash", "-c", script, boolmatch.path], cwd=tmp_path,
                                         capture_output=True, text=True)


@pytest.mark.parametrize("command, start",
                         [("match ca e4 --verilog", "module"), ("cuts c.aag -k 2 --tables", "0x")])
@pytest.mark.parametrize("target", ["/dev/stdout >>", "/dev/fd/1 >>", "log >>", "/dev/stderr 2>>",
                                    "/dev/fd/5 5>>"])
def test_a_stream_is_appended_to(shell, tmp_path, command, start, target):
    assert shell(f'echo before >log; "$0" {command} {target}log').returncode == 0
    assert (tmp_path / "log").read_text().startswith(f"before\n{start}")


@pytest.mark.parametrize("command", [
    "match in.pla 8 --verilog in.pla", "match 8 in.pla --verilog link",
    "match - 8 --verilog in.pla <in.pla",
    "match ./link 8 --verilog ./in.pla", "match 8 8 --library cells.genlib --verilog cells.genlib",
    "cuts c.aag -k 2 --plot c.aag", "cuts c.aag -k 2 --tables new --plot ./new"])
def test_an_input_is_never_replaced(shell, tmp_path, command):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = shell(f'"$0" {command}')
    assert result.returncode == 2 and "named twice" in result.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_closed_stream_is_a_failed_write(shell, tmp_path):
    result = shell('"$0" cuts c.aag -k 2 --tables t.hex >&-')
    assert result.returncode == 2 and "<stdout>: cannot write" in result.stderr
    assert not list(tmp_path.glob("t.hex*"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_nothing(boolmatch, tmp_path, number):
    with subprocess.Popen([boolmatch.path, "cuts", "-", "-k", "4", "--tables", "t", "--plot", "p"],
                          cwd=tmp_path, stdin=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        while len(os.listdir(tmp_path)) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait(timeout=120) == -number
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize("command", [
    "match big.pla big.pla --json", "classify big.pla", "symmetries big.pla", "show big.pla",
    "cells cells.genlib big.pla", "cells cells.genlib 8", "cuts c.aag -k 2 --library cells.genlib",
    "find c.aag 8"])
def test_the_time_limit_covers_reading_and_lookups(shell, verify, tmp_path, command):
    rng = random.Random(1)
    (tmp_path / "big.pla").write_text(".i 24\n.o 1\n" + "".join(
        "".join(rng.choices("01-----", k=24)) + " 1\n" for _ in range(3000)))
    result = shell(f'"$0" {command} --time-limit 0')
    assert result.returncode == 3
    if "--json" in command:
        assert json.loads(result.stdout)["verdict"] == "undecided"
        assert verify("-", stdin=result.stdout).returncode == 3
