"""A lock holds or the command fails, and exit codes and records mean what they say."""

import json
import random

import pytest

REGISTERED = """module top(input ck, p, q, output reg u, v);
  always @(posedge ck) begin u <= p; v <= q; end
endmodule
"""
BUFFERED = """module top(input ck, p, q, output u, v);
  reg r, s;
  always @(posedge ck) begin r <= p; s <= q; end
  assign {u, v} = {%s};
endmodule
"""
FLOP = """module top(input ck, d, output y);
  reg r = 0; always @(%s ck) r <= d; assign y = r;
endmodule
"""
P = ("--equivalence", "p")
MOVED = "pins of the same name were moved or inverted: "


@pytest.fixture
def match(boolmatch, tmp_path):
    """Verilog text becomes a file."""
    def run(f, g, *options):
        sides = []
        for name, text in (("f.v", f), ("g.v", g)):
            (tmp_path / name).write_text(text)
            sides.append(name if text.startswith("module") else text)
        return boolmatch("match", *sides, *options, cwd=tmp_path)
    return run


@pytest.mark.parametrize("locks", [["p", "q", "u", "v"], ["*"], ["p=p", "q", "u=u"]])
@pytest.mark.parametrize("order, code", [("r, s", 0), ("s, r", 1)])
def test_a_name_means_the_port_and_not_its_flop(match, verify, locks, order, code):
    options = [word for lock in locks for word in ("--lock", lock)]
    for pair in (REGISTERED, BUFFERED % order), (BUFFERED % order, REGISTERED):
        result = match(*pair, *P, *options, "--json")
        assert result.returncode == code, result.stderr
        assert [0, 0] in json.loads(result.stdout)["locked"]["out"]
        assert verify("-", stdin=result.stdout).returncode == 0


def test_a_star_locks_every_port(match):
    record = json.loads(match(REGISTERED, REGISTERED, "--lock", "*", "--json").stdout)
    assert record["verdict"] == "equivalent"
    assert record["locked"] == {"in": [[0, 0], [1, 1], [2, 2]], "out": [[0, 0], [1, 1]]}


@pytest.mark.parametrize("lock", ["r", "r=r", "r*"])
def test_a_flop_is_locked_by_a_name_that_no_port_has(match, lock):
    pair = BUFFERED % "r, s", BUFFERED % "s, r"
    assert match(*pair, "--lock", "u").returncode == 0
    assert match(*pair, "--lock", "u", "--lock", "p", "--lock", lock).returncode == 1
    record = json.loads(match(*pair, "--lock", lock, "--json").stdout)
    assert record["locked"]["in"] == [[3, 3]]


def test_flops_are_not_listed_as_pins(match):
    lines = match(REGISTERED, FLOP % "posedge").stdout.splitlines()
    assert "F was read with inputs ck p q; outputs u v; 2 flops" in lines


@pytest.mark.parametrize("f, g, lock, cause", [
    ("y = p & !q", "y = Q & !P", "p", "G has no such port"),
    ("y = p & !q", "y = Q & !P", "P", "F has no such port"),
    ("y = p & !q", "y = Q & !P", "*", "share no name"),
    ("y = p & !q", "z = p & !q", "y", "G has no such port"),
    ("y = p & !q", "p = y & !q", "p", "an input on one side and an output on the other"),
    ("y = in_p & !in_q", "y = in_p & !q", "in_*", "no partner for in_q"),
    ("y = in_p & !q", "y = in_p & !in_q", "in_*", "no partner for in_q"),
    ("y = p & q; z = p", "0x8", "z", "whose number the other side does not have"),
    ("y = p & !q", "module m(input x0, x1, output f); and (f, x0, x1); endmodule", "p", "G has no"),
    (REGISTERED, BUFFERED % "r, s", "u=r", "G has no such port"),
])
def test_a_lock_that_cannot_hold_is_refused(match, f, g, lock, cause):
    result = match(f, g, "--lock", lock)
    assert result.returncode == 2 and cause in result.stderr, result.stdout + result.stderr


@pytest.mark.parametrize("table, code", [("0x2", 0), ("0x4", 1)])
@pytest.mark.parametrize("lock", ["p", "*"])
def test_numbers_stand_in_on_a_side_without_names(match, table, code, lock):
    assert match("p & !q", table, *P, "--lock", lock).returncode == code
    assert match(table, "p & !q", *P, "--lock", lock).returncode == code


def test_a_bus_is_locked_below_index_zero_too(match):
    module = "module m(input [0:-2] v, output y); assign y = v[0] & v[%d] & !v[%d]; endmodule"
    assert match(module % (-1, -2), module % (-2, -1), *P, "--lock", "v").returncode == 1


def test_the_record_has_its_locks_where_the_outputs_cannot_pair(match, verify):
    result = match("y = p & q; z = p", "y = p & q", "--lock", "y", "--json")
    assert result.returncode == 1 and json.loads(result.stdout)["locked"]["out"] == [[0, 0]]
    assert verify("-", stdin=result.stdout).returncode == 0


@pytest.mark.parametrize("engine", ["tables", "circuits"])
@pytest.mark.parametrize("g, second_line", [
    ("y = !rst & q & p", None),
    ("y = rst & q & p", MOVED + "rst inverted"),
    ("y = !(!rst & q & p)", MOVED + "y inverted"),
    ("z = !r & s & t", None),
])
def test_the_second_line_names_what_was_inverted(match, engine, g, second_line):
    lines = match("y = p & q & !rst", g, "--engine", engine).stdout.splitlines()
    assert lines[:2] == ["equivalent", second_line or "inputs of F, from those of G:"]


def test_the_second_line_names_crossed_outputs(match):
    lines = match(REGISTERED, BUFFERED % "s, r", "--lock", "p").stdout.splitlines()
    assert lines[1] == MOVED + "u v moved"


def test_ports_stay_in_place_where_only_the_flops_are_renamed(match):
    module = """module top(input ck, spare, idle, p, q, output y, low, zero);
      reg %s; always @(posedge ck) begin %s end assign y = %s, low = 0, zero = 0; endmodule"""
    f = module % ("r, s, t", "r <= p; s <= q; t <= r ^ s;", "t")
    g = module % ("i, j, k", "k <= q; j <= p; i <= j ^ k;", "i")
    assert match(f, g).stdout.splitlines()[:2] == ["equivalent", "inputs of F, from those of G:"]


def test_a_record_holds_the_clocks(match, verify):
    pair = FLOP % "posedge", FLOP % "negedge"
    locked = match(*pair, "--lock", "ck", "--json")
    assert locked.returncode == 1 and verify("-", stdin=locked.stdout).returncode == 0
    record = json.loads(match(*pair, "--json").stdout)
    assert verify("-", stdin=json.dumps(record)).returncode == 0
    record["transform"]["in_neg"][0] ^= 1
    assert verify("-", stdin=json.dumps(record)).returncode == 1


def test_a_partial_match_of_unequal_widths_is_confirmed(match, verify):
    result = match("s = p^q^r; t = p&q", "u = i|j; v = i&!j", "--partial", "--json")
    assert result.returncode == 1 and verify("-", stdin=result.stdout).returncode == 0


def test_a_partial_match_exits_with_1_only_after_a_proof(match):
    """The rows of one product are added in another order, which takes SAT far too long."""
    def multiplier(rows):
        lines, total = [], ["1'b0"] * 48
        for row in rows:
            carry = "1'b0"
            for bit in range(row, 48):
                term = f"(v[{bit - row}] & w[{row}])" if bit - row < 24 else "1'b0"
                lines.append(f"assign s{row}_{bit} = {total[bit]} ^ {term} ^ {carry};")
                lines.append(f"assign c{row}_{bit} = {total[bit]} ^ {term} ? {carry} : {term};")
                total[bit], carry = f"s{row}_{bit}", f"c{row}_{bit}"
        return "\n".join(["module m(input [23:0] v, w, output low, middle);", *lines,
                          f"assign low = {total[0]}, middle = {total[23]}; endmodule"])

    pair = multiplier(range(24)), multiplier(reversed(range(24)))
    result = match(*pair, "--partial", "--lock", "*", "--time-limit", "3")
    assert result.returncode == 3 and result.stdout.startswith("partial\n1 of 2 outputs")


def test_tables_that_were_proved_different_stay_so(boolmatch, tmp_path):
    bits = random.Random(1).getrandbits
    for outputs in 1, 2:
        for name in "f.truth", "g.truth":
            (tmp_path / name).write_text(f"{bits(1 << 18):0{1 << 18}b}\n" * outputs)
        result = boolmatch("match", "f.truth", "g.truth", "--partial", "--time-limit", 2,
                           cwd=tmp_path)
        assert result.returncode == 1 and result.stdout.startswith("different\n")


def test_a_word_that_is_a_table_and_a_pin_is_refused(match):
    result = match("e", "!e")
    assert result.returncode == 2 and "write 0xe for the table, or (e)" in result.stderr
