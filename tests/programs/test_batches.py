"""classify on runs of tables, which share vector lanes, against one table at a time."""
import random

import pytest


def sparse_lines(bits, count, prefix=""):
    rng = random.Random(bits)
    return [f"{prefix}{rng.getrandbits(bits) & rng.getrandbits(bits) | 0xa:0{bits // 4}x}"
            for _ in range(count)]


def text(lines):
    return "".join(line + "\n" for line in lines)


@pytest.mark.parametrize("bits, prefix", [(16, "0x"), (32, ""), (64, ""), (256, "0x"), (4096, "")])
def test_a_run_gives_what_single_tables_give(boolmatch, bits, prefix):
    lines = sparse_lines(bits, 75, prefix) * 2
    labelled = [f"{line} t{k}" if k % 7 == 3 else line for k, line in enumerate(lines)]
    for given in (lines, labelled):
        for style in ([], ["--json"], ["--summary"], ["--count"]):
            # A time limit is for each table, and so takes them one by one.
            alone = boolmatch("classify", *style, "--time-limit", 1000, "-", stdin=text(given))
            together = boolmatch("classify", *style, "-", stdin=text(given))
            assert (together.returncode, together.stdout) == (0, alone.stdout)


@pytest.mark.parametrize("bad", ["0x00000000000000g1", "1x0000000000000001"])
def test_a_bad_line_among_plain_ones_is_named_after_those_before_it(boolmatch, bad):
    lines = sparse_lines(64, 30, "0x")
    lines[20] = bad
    result = boolmatch("classify", "-", stdin=text(lines))
    assert result.returncode == 2 and ":21:" in result.stderr
    assert len(result.stdout.splitlines()) == 20


def test_lines_of_other_lengths_may_add_up_to_a_plain_one(boolmatch):
    lines = [*sparse_lines(64, 3, "0x"), "0x000000e8", "0xca #x", *sparse_lines(64, 3, "0x")]
    assert len(text(lines)) % len(text(lines[:1])) == 0
    assert boolmatch("classify", "--count", "-", stdin=text(lines)).stdout == "5\n"


def test_counts_designs_by_their_cones(boolmatch, tmp_path):
    def design(name, outputs):
        (tmp_path / name).write_text(text(outputs))
        return tmp_path / name

    ring = design("ring.expr", [f"x{i} & x{(i + 1) % 18}" for i in range(18)])
    turned = design("turned.expr", [f"!x{5 * i % 18} | !x{5 * (i + 1) % 18}" for i in range(18)])
    two = design("two.expr", [f"x{i} & x{i - i % 9 + (i + 1) % 9}" for i in range(18)])
    assert boolmatch("classify", "--count", ring, turned, two).stdout == "2\n"
