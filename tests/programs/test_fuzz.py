"""boolmatch-fuzz on outside programs: right ones, wrong ones, and ones that break down."""
import os
import pathlib
import shlex
import signal
import subprocess
import sys
import time

import pytest
from conftest import ROOT, Program

# An exact matcher by brute force, with a choice of planted faults.
MATCHER = r'''
import functools, itertools, sys

@functools.cache
def wirings(n):
    return [[sum((x >> order[i] & 1) << i for i in range(n)) ^ flip for x in range(2**n)]
            for order in itertools.permutations(range(n)) for flip in range(2**n)]

def form(n, f):
    return min(sum((f >> y & 1) << x for x, y in enumerate(points)) for points in wirings(n))

def osv(n, f):
    return sorted(sum((f >> x ^ f >> (x ^ 1 << i)) & 1 for i in range(n)) for x in range(2**n))

def has_tie(n, f):
    ones = [sum(f >> x & x >> i & 1 for x in range(2**n)) for i in range(n)]
    light = [min(count, bin(f).count("1") - count) for count in ones]
    return n > 3 and any(light.count(count) == 3 for count in light)

for line in sys.stdin:
    n, f, *g = [int(word, 16) for word in line.split()]
    full = 2**2**n - 1
    if not g:
        print(hex(min(form(n, f), form(n, f ^ full))), flush=True)
        continue
    sides = [g[0], g[0] ^ full]
    if sys.argv[1] == "osv":
        same = osv(n, f) == osv(n, g[0])
    elif sys.argv[1] == "ties" and has_tie(n, f):
        same = f in sides
    else:
        sides = [side for side in sides if bin(side).count("1") == bin(f).count("1")]
        same = any(form(n, f) == form(n, side) for side in sides[:1 + (sys.argv[1] != "polarity")])
    print("equivalent, I think" if same else "different", flush=True)
'''


@pytest.fixture(scope="module")
def fuzz(build):
    return Program(build / "fuzz/boolmatch-fuzz")


@pytest.fixture
def matcher(tmp_path):
    script = tmp_path / "it's a matcher.py"
    script.write_text(MATCHER)
    return lambda fault: shlex.join([sys.executable, str(script), fault])


@pytest.mark.parametrize("role", ["--matcher", "--canonizer"])
def test_a_right_program_passes(fuzz, matcher, role):
    result = fuzz(role, matcher("none"), "--max-inputs", 4, "--count", 150)
    assert (result.returncode, result.stdout.split(":")[0]) == (0, "150 pairs passed")


@pytest.mark.parametrize("fault, wrong", [
    ("polarity", "different"), ("osv", "equivalent"), ("ties", "different")])
def test_a_planted_fault_is_confirmed_shrunk_and_replayed(fuzz, verify, matcher, fault, wrong):
    result = fuzz("--matcher", matcher(fault), "--max-inputs", 4)
    first, second, replay = result.stdout.splitlines()
    assert (result.returncode, first.split(":")[0]) == (1, f'false "{wrong}"')
    assert second.startswith("4 inputs") and second.endswith("confirmed by the verifier")
    again = fuzz(*shlex.split(replay)[2:])
    assert (again.returncode, again.stdout.splitlines()[0]) == (1, first)
    pair = replay.split()[-1].replace(":", " ")
    assert verify("-", stdin=f"{pair} {wrong}").returncode == 1


def test_soundness_alone_gives_the_share_of_misses(fuzz):
    answer = "while read line; do echo {}; done".format
    result = fuzz("--matcher", answer("different"), "--soundness-only", "--count", 300)
    assert (result.returncode, result.stdout.split()[-1]) == (0, "(100.00%)")
    assert fuzz("--matcher", answer("equivalent"), "--soundness-only").returncode == 1


@pytest.mark.parametrize("equivalence", ["npn", "np", "p"])
def test_emitted_pairs_are_true(fuzz, verify, equivalence):
    pairs = fuzz("--emit", "--count", 400, "--min-inputs", 0, "--equivalence", equivalence).stdout
    assert {len(line.split()) for line in pairs.splitlines()} == {4}
    result = verify("--equivalence", equivalence, "-", stdin=pairs)
    assert result.stdout.splitlines()[-1] == "400 confirmed, 0 refuted, 0 undecided"


def is_alive(pid_file):
    return pathlib.Path("/proc", pid_file.read_text().strip()).exists()


@pytest.mark.parametrize("role, command, cause", [
    ("--matcher", "sleep 600", "hung: no answer within 0.5 s"),
    ("--matcher", "exec >&-; sleep 600", "closed its output"),
    ("--matcher", "read line; kill -SEGV $$", "died of signal 11"),
    ("--matcher", "no-such-program", "exit code 127"),
    ("--matcher", "read line; echo maybe; sleep 600", "printed 'maybe', not"),
    ("--matcher", "read line; cat /dev/zero", "more than 1 MiB"),
    ("--canonizer", "read line; echo 123456789abcdefg", "not a table"),
    ("--canonizer", r"while read n f; do printf '%s\n%s\n' $f $f; done", "without being asked"),
])
def test_a_breakdown_is_reported_and_leaves_no_process(fuzz, tmp_path, role, command, cause):
    start = f"sleep 600 >/dev/null & echo $! >{tmp_path}/pid; "
    result = fuzz(role, start + command, "--timeout", 0.5 if "hung" in cause else 60)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr and "--replay" in result.stderr
    assert not is_alive(tmp_path / "pid")


def test_a_signal_leaves_no_process(fuzz, tmp_path):
    pid = tmp_path / "pid"
    command = f"sleep 600 & echo $! >{pid}.new; mv {pid}.new {pid}; wait"
    with subprocess.Popen([fuzz.path, "--matcher", command]) as process:
        while not pid.exists():
            assert process.poll() is None
            time.sleep(0.01)
        os.kill(process.pid, signal.SIGTERM)
    # On a busy machine, a process that is killed takes a while to go.
    deadline = time.monotonic() + 30
    while is_alive(pid) and time.monotonic() < deadline:
        time.sleep(0.01)
    assert (process.returncode, is_alive(pid)) == (-signal.SIGTERM, False)


def test_the_verifier_property_does_not_pass_on_checks_that_time_out(fuzz):
    options = ("--property", "verifier", "--count", 20)
    assert fuzz(*options, "--timeout", 60).returncode == 0
    result = fuzz(*options, "--timeout", "1e-12")
    assert (result.returncode, "passed" in result.stdout) == (3, False)


@pytest.mark.parametrize("words", [["--emit", "--matcher", "x"], ["--soundness-only"],
                                   ["--emit", "--max-inputs", 17], ["--emit", "--replay", "3:ca"],
                                   ["--matcher", "x", "--timeout", "nan"]])
def test_bad_usage(fuzz, words):
    result = fuzz(*words)
    assert (result.returncode, result.stdout) == (2, "")


def test_the_adapter_for_abc(fuzz):
    adapter = shlex.join([sys.executable, str(ROOT / "fuzz/abc_testnpn.py")])
    assert fuzz("--canonizer", adapter + " 11", "--count", 300).returncode == 0
    result = fuzz("--canonizer", adapter + " 5")
    assert (result.returncode, result.stdout.split(":")[0]) == (1, 'false "different"')
