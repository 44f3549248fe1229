"""Text that has two readings is refused, and what the message names settles it."""

import pytest


@pytest.mark.parametrize("doubtful, cause, settled, meant", [
    ("t = p # q; k = p & q", "write | for OR", "t = p | q // or", "u | w"),
    ("PQ' + P'Q", "a product", "P Q' + P'Q", "u ^ w"),
    ("p & GND", "a constant", 'p & "GND"', "u & w"),
    ("even(p)", "a function", '"even"(p)', "u & w"),
    ("P.Q + P.R", "write & for AND", '"P.Q" + "P.R"', "u | w"),
])
def test_expressions(boolmatch, doubtful, cause, settled, meant):
    refused = boolmatch("match", doubtful, meant)
    assert refused.returncode == 2 and cause in refused.stderr
    result = boolmatch("match", settled, meant, "--equivalence", "p")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("name, doubtful, cause, settled", [
    ("f.pla", ".i 2\n.o 1\n#.phase 0\n1- 1\n-1 1\n.e\n", "f.pla:3: Espresso complemented",
     ".mv 3 2 1\n1- 1\n-1 1\n.e\nMade by hand.\n"),
    ("f.txt", "z = a # b\n", "f.txt:1: '# b' may be an OR", "z = a | b // one, or both\n"),
    ("f.csv", "p,q,z\n0,0,0\n0,1,1\n1,0,1\n", "f.csv:2: the outputs cannot be told",
     "p,q,|,z\n0,0,0\n0,1,1\n1,0,1\n"),
])
def test_files(boolmatch, tmp_path, name, doubtful, cause, settled):
    command = ("match", name, "u | w", "--equivalence", "p", "--dont-cares", "one")
    (tmp_path / name).write_text(doubtful)
    refused = boolmatch(*command, cwd=tmp_path)
    assert refused.returncode == 2 and cause in refused.stderr
    (tmp_path / name).write_text(settled)
    result = boolmatch(*command, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")


def test_a_list_that_may_be_decimal(boolmatch):
    text = "1024\n2048\n7777\n"
    refused = boolmatch("classify", "-", stdin=text)
    assert (refused.returncode, refused.stdout) == (2, "") and "--radix" in refused.stderr
    for options, spelt in ((["--radix", "hex"], "0x1024\n0x2048\n0x7777\n"),
                           (["--radix", "decimal", "--inputs", "4"], "0x0400\n0x0800\n0x1e61\n")):
        result = boolmatch("classify", "-", *options, stdin=text)
        assert result.returncode == 0
        assert result.stdout == boolmatch("classify", "-", stdin=spelt).stdout


def test_show_prints_what_reads_back(boolmatch):
    shown = boolmatch("show", 'y = p & q | "pq" & "VDD"').stdout.splitlines()[1]
    assert boolmatch("show", shown).stdout.splitlines()[1] == shown
    assert '"pq"' in shown and '"VDD"' in shown
