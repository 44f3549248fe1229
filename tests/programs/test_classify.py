"""boolmatch classify, and how bulk commands stream and fail."""
import json
import os
import pty
import random
import subprocess

import pytest

ALL_OF_FOUR = "".join(f"{table:04x}\n" for table in range(1 << 16))


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("equivalence, classes", [("npn", 222), ("np", 402), ("p", 3984)])
def test_counts_the_known_classes(boolmatch, equivalence, classes):
    for form in ([], ["--smallest"]):
        result = boolmatch("classify", "--count", "--equivalence", equivalence, *form, "-",
                           stdin=ALL_OF_FOUR)
        assert (result.returncode, result.stdout) == (0, f"{classes}\n")


def test_neither_threads_nor_order_change_a_form_or_a_transform(boolmatch, verify):
    rng = random.Random(2)
    lines = [f"0x{rng.getrandbits(bits) & rng.getrandbits(bits):0{bits // 4}x}\n"
             for bits in rng.choices([8, 16, 32, 128, 1024], k=8000)]
    one = boolmatch("classify", "--json", "--threads", 1, "-", stdin="".join(lines))
    assert boolmatch("classify", "--json", "--threads", 7, "-",
                     stdin="".join(lines)).stdout == one.stdout
    backwards = boolmatch("classify", "--json", "-", stdin="".join(reversed(lines)))
    assert ([(r["f"], r["transform"]) for r in records(one)]
            == [(r["f"], r["transform"]) for r in reversed(records(backwards))])
    numbers = list(dict.fromkeys(record["class"] for record in records(one)))
    assert numbers == list(range(len(numbers)))
    assert boolmatch("classify", "--count", "-", stdin="".join(lines)).stdout == f"{len(numbers)}\n"
    assert verify("-", stdin=one.stdout).returncode == 0


def test_classes_run_on_across_files_and_designs(boolmatch, tmp_path):
    (tmp_path / "a.csv").write_text("name,table\nmux,ca\nmaj,e8\n")
    (tmp_path / "b.hex").write_text("01\ne4\n")
    (tmp_path / "c.txt").write_text(".i 3\n.o 1\n111 1\n")
    lines = boolmatch("classify", "a.csv", "b.hex", "c.txt", cwd=tmp_path).stdout.splitlines()
    assert [line.split("\t")[0] for line in lines] == ["0", "1", "2", "0", "2"]
    assert [line.split("\t")[3:] for line in lines] == [["mux"], ["maj"], [], [], ["c.txt"]]
    rows = records(boolmatch("classify", "--summary", "--json", "a.csv", "b.hex", cwd=tmp_path))
    assert [(row["count"], row.get("label")) for row in rows] == [(2, "mux"), (1, "maj"), (1, None)]


def test_widths_stay_apart_unless_shrunk(boolmatch, verify):
    assert boolmatch("classify", "--count", "-", stdin="8\n0a\n").stdout == "2\n"
    result = boolmatch("classify", "--shrink", "--json", "-", stdin="8\n0a\n")
    shrunk = records(result)[1]
    assert [shrunk[key] for key in ("class", "g", "original", "support")] == [0, "2", "0a", [0, 2]]
    assert verify("-", stdin=result.stdout).returncode == 0


def test_smallest_forms(boolmatch):
    forms = records(boolmatch("classify", "--smallest", "--json", "-", stdin="ca\ne8\n"))
    assert [(record["f"], record["form"]) for record in forms] == [("1b", "smallest"),
                                                                   ("17", "smallest")]
    wide = boolmatch("classify", "--smallest", "-", stdin="ca\n" + "a" * 32)
    assert wide.returncode == 2 and "<stdin>:2: --smallest" in wide.stderr


def test_odd_labels_stay_text(boolmatch, tmp_path):
    path = tmp_path / "odd.txt"
    path.write_bytes(b'0xca "a\\b ""c"" \x01 \xc3\xa9 \xe9"\n')
    assert records(boolmatch("classify", "--json", path))[0]["label"] == 'a\\b "c" \x01 \xe9 \xe9'


def test_a_time_limit_gives_no_class(boolmatch):
    result = boolmatch("classify", "--json", "--time-limit", 0, "-", stdin="ca\n")
    record, = records(result)
    assert result.returncode == 3 and record["verdict"] == "undecided" and "class" not in record
    counted = boolmatch("classify", "--count", "--time-limit", 0, "-", stdin="ca\n")
    assert counted.returncode == 3 and "1 of 1 function undecided" in counted.stderr


@pytest.mark.parametrize("line, cause", [
    ("0xcg", "'g' is no hex digit"), ("abc", "no power of two"), ("a" * (1 << 23), "24 inputs"),
], ids=["digit", "length", "width"])
def test_a_bad_line_is_named(boolmatch, tmp_path, line, cause):
    path = tmp_path / "tables.txt"
    path.write_text(ALL_OF_FOUR + line + "\n" + ALL_OF_FOUR)
    result = boolmatch("classify", "--threads", 3, path)
    assert result.returncode == 2 and f"{path}:65537: " in result.stderr and cause in result.stderr
    assert len(result.stdout.splitlines()) == 65536


def test_a_missing_file_stops_the_run_before_it_starts(boolmatch, tmp_path):
    result = boolmatch("classify", "-", tmp_path / "gone.hex", stdin="ca\n")
    assert (result.returncode, result.stdout) == (2, "")
    assert "gone.hex: cannot open" in result.stderr


@pytest.mark.parametrize("command", ["classify -", "match --pairs -"])
@pytest.mark.parametrize("script, cause", [
    ("tr '\\0' a < /dev/zero | {}", "<stdin>:1: the line is longer than"),
    ("{} < /dev/zero", "<stdin>:1: a NUL byte"),
    ("yes $line | {} > /dev/full", "No space left"),
    ("yes $line | {} | head -1", "Broken pipe"),
])
def test_endless_input_and_failed_output_end_the_run(boolmatch, command, script, cause):
    run = script.format(f'{{ "$0" {command}; echo "exit $?" >&2; }}')
    line = "ca e4" if "pairs" in command else "ca"
    result = subprocess.run(["bash", "-c", run, boolmatch.path], env={**os.environ, "line": line},
                            capture_output=True, text=True, timeout=120)
    assert cause in result.stderr and "exit 2" in result.stderr


def test_answers_and_errors_do_not_wait_for_the_end_of_the_input(boolmatch):
    with subprocess.Popen([boolmatch.path, "classify", "--threads", "2", "-"], text=True, bufsize=1,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for table, number in (("ca", "0"), ("e8", "1"), ("e4", "0")):
            process.stdin.write(table + "\n")
            assert process.stdout.readline().split("\t")[0] == number
        process.stdin.write("zz\n")
        assert process.wait(timeout=120) == 2


def test_progress_shows_on_a_terminal(boolmatch):
    screen, terminal = pty.openpty()
    with subprocess.Popen(["yes", "ca"], stdout=subprocess.PIPE) as source, subprocess.Popen(
            [boolmatch.path, "classify", "--count", "-"], stdin=source.stdout,
            stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(screen, 100)
        process.kill()
        source.kill()
    os.close(screen)
    assert b"functions done" in shown
