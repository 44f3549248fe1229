"""`check` where the registers do not pair: invariants, resets, traces, and what is made of them."""
import copy
import json
import pathlib
import subprocess

import pytest

from designs import flop, module

pytest_plugins = ["pairs"]

EXAMPLES = pathlib.Path(__file__).resolve().parents[3] / "docs/examples"
RESET = "--reset", "e=1"
BINARY = ("reg [1:0] s; always @({}) if (e) s <= 0; else s <= s == 2 ? 0 : s + (a | s[0]); "
          "assign y = s == 2;")
ONE_HOT = ("reg [2:0] h; always @({}) if (e) h <= 1; "
           "else h <= {{h[1], h[0] & a, h[2] | h[0] & ~a}}; assign y = h[2];")
EARLY = "reg p, q; always @(posedge c) begin p <= a; q <= b; end assign y = p ^ q;"
LATE = flop("posedge c", "r <= a ^ b", "r")
TWO_STAGES = tuple(module(body, "input c, input [7:0] a, b, output [7:0] y") for body in (
    "reg [7:0] p, q, r, s; always @(posedge c) {p, q, r, s} <= {a, b, p, q}; assign y = r & ~s;",
    "reg [7:0] t, u; always @(posedge c) {t, u} <= {a & ~b, t}; assign y = u;"))
HALF = "reg half; always @(posedge c) half <= ~half; "
SYNCHRONISED = "reg m, r; always @(posedge c) begin m <= e; r <= m; end "
COUNTER = ("reg [{0}:0] n; always @(posedge c) n <= e ? 0 : n + 1; "
           "assign y = n == {1} ? b : a;")
LOCK = ("reg [3:0] n; always @(posedge c) n <= e || w != n * 40503 % 65536 ? 0 : n + 1; "
        "assign y = n == {};")


def machines(edge):
    return BINARY.format(edge), ONE_HOT.format(edge)


def with_k(body):
    """A second machine of the same kind, on the clock k."""
    other = body.replace("posedge c", "posedge k").replace(" s", " t").replace("(s", "(t")
    other = other.replace(" h", " g").replace("{h", "{g").replace("assign y", "wire v")
    return f"{body.replace('assign y', 'wire u')} {other} assign y = u ^ v;"


PROVED = {
    "flops moved forward": (EARLY, LATE),
    "flops moved back": (LATE, EARLY),
    "two stages moved": TWO_STAGES,
    "two stages moved back": TWO_STAGES[::-1],
    "another code": (*machines("posedge c"), *RESET),
    "the other way round": (*machines("posedge c")[::-1], *RESET),
    "one cycle of reset": (*machines("posedge c"), *RESET, "--reset-cycles", 1),
    "a falling edge": (*machines("negedge c"), *RESET),
    "an asynchronous reset": (*machines("posedge c or posedge e"), *RESET),
    "a derived clock": (*(HALF + one for one in machines("posedge half or posedge e")), *RESET),
    "two clocks": (*map(with_k, machines("posedge c")), *RESET),
    "a synchronised reset": (*(SYNCHRONISED + one.replace("(e)", "(r)")
                               for one in machines("posedge c")), *RESET, "--reset-cycles", 3),
    "initial values": (BINARY.format("posedge c").replace(" s;", " s = 0;"),
                       ONE_HOT.format("posedge c").replace(" h;", " h = 1;")),
    "x in a state that is not reached": (
        BINARY.format("posedge c").replace("s == 2 ? 0", "s == 3 ? 2'bx : s == 2 ? 0"),
        ONE_HOT.format("posedge c"), *RESET),
    "x into a flop that pairs": (
        *(one.replace("assign y =", f"reg q; always @(posedge c) q <= b ? a : {fill}; "
                      "assign y = q &")
          for one, fill in zip(machines("posedge c"), ("1'bx", "k"))), *RESET),
    "a box behind the machine": (*(one.replace("assign y", "wire w") + " store u (w, b, y);"
                                   for one in machines("posedge c")), *RESET),
    "a state that is not reached": (BINARY.format("posedge c"),
                                    BINARY.format("posedge c").replace("y = s == 2", "y = s[1]"),
                                    *RESET),
    "twins and a constant": (
        flop("posedge c", "q <= a"), "reg p, q, zero; always @(posedge c) begin p <= a; q <= a; "
        "zero <= zero & ~e; end assign y = p & q | zero;", *RESET),
}
TRACED = {
    "no reset": machines("posedge c"),
    "a wrong transition": (BINARY.format("posedge c"),
                           ONE_HOT.format("posedge c").replace("h[0] & a,", "h[0],"), *RESET),
    "after a thousand cycles": (COUNTER.format(9, 1000), COUNTER.format(9, 1001), *RESET),
    "behind a lock": (*(module(LOCK.format(last), "input c, e, input [15:0] w, output y")
                        for last in (9, 10)), *RESET),
    "another clock": (flop("posedge c", "q <= a"), flop("posedge k", "q <= a")),
    "one power-up state": ("assign y = a;", "reg [23:0] m; always @(posedge c) m <= m; "
                           "assign y = a ^ (m == 24'h9a31c7);"),
    "a lost asynchronous reset": (BINARY.format("posedge c or posedge e"),
                                  BINARY.format("posedge c"), *RESET),
    "a ripple counter": tuple(
        "reg p = 0, q = 0, r = 0; always @(posedge c) p <= ~p; always @(negedge p) q <= ~q; "
        f"always @({edge} q) r <= ~r; assign y = r;" for edge in ("negedge", "posedge")),
    "data that a derived edge sees": tuple(
        "reg half = 0, q = 0; always @(posedge c) half <= ~half; "
        f"always @(posedge half) q <= {data}; assign y = q;" for data in ("a", "a & ~half")),
    "behind a box": tuple(f"wire w; store u (a, b, w); {flop('posedge c', f'q <= {data}')}"
                          for data in ("w", "w & e")),
    "the pin of a box": tuple(f"reg q; always @(posedge c) q <= {data}; store u (q, b, y);"
                              for data in ("a", "a & e")),
    "a bidirectional port": tuple(
        module(f"reg q; always @(posedge c) q <= {data}; assign p = q ? a : 1'bz;",
               "input c, a, e, inout p") for data in ("e", "e & a")),
    "a memory in a generate block": tuple(
        "module part(input c, a, b, output y); generate if (1) begin : g reg [1:0] m [0:1]; "
        f"always @(posedge c) m[a] <= {{b, {data}}}; assign y = m[b][0] & b; end endgenerate\n"
        "endmodule\n" + module("part \\u.1 (c, a, b, y);") for data in ("b", "m[a][1]")),
}


def icarus(folder, *files):
    subprocess.run(["iverilog", "-g2012", "-s", "boolmatch_bench", "-o", "bench", "bench.v",
                    *files], cwd=folder, check=True)
    return subprocess.run(["vvp", "-n", "bench"], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("case", PROVED)
def test_an_invariant_proves_it(decided, case):
    record = decided("equivalent", *PROVED[case])
    assert "logic" in record and record["failing"] == record["unproved"] == []


@pytest.mark.parametrize("case", TRACED)
def test_the_bench_of_a_trace_fails_in_icarus(decided, tmp_path, case):
    record = decided("different", *TRACED[case], "--testbench", "bench.v")
    result = icarus(tmp_path, "revised.v")
    assert result.returncode == 1 and " is x" not in result.stdout
    assert int(result.stdout.split(":")[0].split()[-1]) <= len(record["trace"]["steps"]) + 1


def test_the_bench_passes_once_the_bug_is_mended(decided, tmp_path):
    decided("different", *TRACED["a wrong transition"], "--testbench", "bench.v")
    (tmp_path / "mended.v").write_text(module(ONE_HOT.format("posedge c")))
    result = icarus(tmp_path, "mended.v")
    assert (result.returncode, result.stdout) == (0, "PASS\n")


@pytest.mark.parametrize("golden, revised", [
    # Only GOLDEN's power-up decides these.
    ("reg d; always @(posedge c) d <= d | e; assign y = ~d & (a | b);",
     "reg d; always @(posedge c) d <= d | e; assign y = ~d & a & b;"),
    ("reg [23:0] m; always @(posedge c) m <= m; assign y = a & (m != 24'h9a31c7);",
     "reg q; always @(posedge c) q <= q; assign y = a & q & b;"),
    # An x that a flop holds agrees with anything.
    ("reg q = 0; always @(posedge c) q <= 1'bx; assign y = q;",
     "reg [1:0] n = 0; always @(posedge c) n <= n + 1; assign y = n == 3;"),
])
def test_it_is_not_different_where_golden_has_a_way_out(run, golden, revised):
    result = run(golden, revised)
    assert result.returncode in (0, 3) and "--reset" not in result.stdout


def test_no_proof_counts_on_the_order_of_clocks(run):
    pair = (SYNCHRONISED + one.replace("(e)", "(r)") for one in machines("posedge k"))
    assert run(*pair, *RESET).returncode != 0


def test_a_reset_that_is_too_short_proves_nothing(run):
    assert run(*PROVED["a synchronised reset"][:-1], 2).returncode != 0


def test_it_names_the_options_that_would_settle_it(run):
    golden, revised = machines("posedge c")
    assert "equivalent if you add --reset e=1\n" in run(golden, revised).stdout
    spare = " reg t{}; always @(posedge c) t <= t ^ b; assign y = t ^"
    pair = (one.replace(" assign y =", spare.format(start)).replace("^ s == 2", "^ (s == 2)")
            for one, start in ((golden, " = 0"), (revised, "")))
    assert json.loads(run(*pair, "--json").stdout)["advice"] == {
        "resets": [["e", 1]], "ignore_initial_values": True}
    assert "if you add" not in run(*TRACED["a wrong transition"][:2]).stdout


def test_it_names_no_option_where_an_unpaired_box_bars_the_proof(run):
    golden, revised = machines("posedge c")
    boxed = golden.replace(" assign y =",
                           " wire z; store u (a, b, z); assign y = (a & (z | a) | ~a) &")
    with_reset = json.loads(run(boxed, revised, *RESET, "--json").stdout)
    assert with_reset["unproved"] == [{"name": "u", "pin": "unpaired box"}]
    assert "if you add" not in run(boxed, revised).stdout


def test_the_waveform_has_ports_and_registers(decided, run, tmp_path):
    record = decided("different", *TRACED["a wrong transition"], "--vcd", "trace.vcd")
    scopes, names, values, clock_changes = [], {}, {}, 0
    for words in map(str.split, (tmp_path / "trace.vcd").read_text().splitlines()):
        if words[0] in ("$scope", "$upscope"):
            scopes = scopes + [words[2]] if words[0] == "$scope" else scopes[:-1]
        elif words[0] == "$var":
            names[words[3]] = ".".join([*scopes, words[4]])
        elif words[0][0] in "01xzb":
            value, code = (words[0][1:], words[1]) if words[1:] else (words[0][0], words[0][1:])
            values[names[code]] = value
            clock_changes += names[code] == "golden.c"
    assert {values["golden.y"], values["revised.y"]} == {"0", "1"}
    assert (len(values["golden.registers.s"]), len(values["revised.registers.h"])) == (2, 3)
    assert clock_changes == sum("c" in step["inputs"] for step in record["trace"]["steps"]) > 32
    # Without a trace, what was there stays.
    before = (tmp_path / "trace.vcd").read_text()
    assert run(EARLY, LATE, "--vcd", "trace.vcd").returncode == 0
    assert (tmp_path / "trace.vcd").read_text() == before


def spoiled(verify, record, change):
    record = copy.deepcopy(record)
    change(record)
    result = verify("-", stdin=json.dumps(record))
    assert result.returncode == 1, result
    return result.stdout


def test_the_verifier_refutes_a_spoiled_invariant(decided, run, verify):
    record = decided("equivalent", *PROVED["a synchronised reset"])
    wrong = json.loads(run(PROVED["a synchronised reset"][0], PROVED["a synchronised reset"][1]
                           .replace("h[0] & a,", "h[0],"), "--json").stdout)["revised"]
    for fields, cause in [({"resets": None}, "power up against"), ({"chains": []}, "reset can end"),
                          ({"reset_cycles": 2}, "longer than the reset"),
                          ({"resets": [["e", 0]]}, "reset"), ({"invariant": []}, "can differ"),
                          ({"in_reset": record["invariant"]}, "power up against"),
                          ({"revised": wrong}, "can be lost")]:
        assert cause in spoiled(verify, record, lambda one: one.update(fields))
    record = decided("equivalent", *PROVED["two clocks"])
    assert "order of two clocks" in spoiled(
        verify, record, lambda one: one.update(chains=[sum(one["chains"], [])]))
    assert "clocks with one tick" in spoiled(
        verify, record, lambda one: one.update(ticks=[0] * len(one["ticks"])))
    record = decided("equivalent", EARLY, LATE)
    wrong = json.loads(run(EARLY, LATE.replace("^", "|"), "--json").stdout)["revised"]
    assert "a round can break" in spoiled(verify, record, lambda one: one.update(revised=wrong))
    assert "power up against" in spoiled(
        verify, record, lambda one: one.update(power_up=one["power_up"][:1] * 2))


def test_the_verifier_refutes_a_spoiled_trace(decided, verify):
    record = decided("different", *TRACED["a wrong transition"])
    for change, cause in [
            (lambda one: one["trace"]["steps"].pop(), ""),
            (lambda one: one.update(reset_cycles=20), "whole reset"),
            (lambda one: one["trace"]["steps"][0]["inputs"].update(e=0), "whole reset"),
            (lambda one: one["trace"]["steps"].insert(1, {"inputs": {"c": 1, "e": 0}}), "together"),
            (lambda one: one.update(revised={**one["golden"]}) or one["trace"].update(
                power_up=[0, 0]), "can agree")]:
        assert cause in spoiled(verify, record, change)
    record = decided("different", *TRACED["a ripple counter"])
    assert "initial value" in spoiled(verify, record,
                                      lambda one: one["trace"].update(power_up=[1, 1, 1]))
    assert "settle" in spoiled(verify, record, lambda one: one["trace"].update(rounds=0))
    record = decided("different", flop("posedge c", "q <= q", start=" = 0"), "assign y = 1;")
    assert "do not fix" in spoiled(verify, record,
                                   lambda one: one.update(ignore_initial_values=True))


def test_synthesis_that_recodes_and_retimes_is_proved(boolmatch, verify, tmp_path):
    source = EXAMPLES / "sequencer.v"
    subprocess.run(["yosys", "-q", "-p", "synth -flatten; write_verilog -noattr netlist.v", source],
                   cwd=tmp_path, check=True)
    result = boolmatch("check", source, "netlist.v", "--reset", "rst=1", "--json", cwd=tmp_path)
    assert "logic" in json.loads(result.stdout)
    assert verify("--expect", "equivalent", "-", stdin=result.stdout).returncode == 0
