"""`check` through real files: each kind of register, what a failure says, and the record."""
import json
import signal
import subprocess
import time
import xml.etree.ElementTree as xml

import pytest

from designs import flop, module

pytest_plugins = ["pairs"]

ENABLED = flop("posedge c", "if (e) q <= a")
FALLING = flop("negedge c", "if (e) q <= a")
GATE = "wire g; GATE u (.CK(c), .E(e), .G(g)); "
RESET = flop("posedge c or negedge e", "if (!e) q <= 0; else q <= a")
LATCH = "$_DLATCH_P_ l (.E(e), .D(a), .Q(y));".replace("$", "\\$")
TOGGLE = flop("posedge c", "q <= q ^ a")
TWINS = "reg p{0}, q{0}; always @(posedge c) begin p <= a; q <= a; end assign y = e ? p : q;"
CROSSED = "wire n; NAND u (.A(a), .B(n), .Y(y)); {} v (.A(b), .B(y), .Y(n));"
TWO_BOXES = "wire p, q; store {} (a, b, p); store {} (b, e, q); assign y = p & ~q;"
EQUIVALENT = {
    "a clock gate": (ENABLED, GATE + flop("posedge g", "q <= a")),
    "the dual gate": (FALLING, GATE.replace("GATE", "GATEN") + flop("negedge g", "q <= a")),
    "two gates in a row": (flop("posedge c", "if (e & b) q <= a"),
                           GATE + "wire h; GATE v (.CK(g), .E(b), .G(h)); "
                           + flop("posedge h", "q <= a")),
    "a derived clock, renamed and inverted": (
        "reg half; always @(posedge c) half <= ~half; " + flop("posedge half", "q <= a"),
        "reg n; always @(posedge c) n <= ~n; " + flop("negedge n", "r <= a", "r")),
    "a flop from a statetable": (RESET, "TABLEFF u (.D(a), .CK(c), .RN(e), .Q(y));"),
    "a reset as an inverted set": (
        RESET, "reg n; always @(posedge c or negedge e) if (!e) n <= 1; else n <= ~a; "
               "assign y = ~n;"),
    "a latch": (LATCH, "LATCHN u (.D(~a), .GN(~e), .QN(y));"),
    "a latch without a gate": ("\\$_SR_PP_ l (.S(a), .R(b), .Q(y));",
                               "SR u (.T(a), .R(b), .Q(y));"),
    "a bus": ("assign y = e ? a : b;", "TRI u (.A(a), .EN(e), .Z(y)); bufif0 (y, b, e);"),
    "z": ("assign y = e ? a : 1'bz;", "TRI u (.A(a), .EN(e), .Z(y));"),
    "x filled": ("assign y = e ? a : 1'bx;", "assign y = a;"),
    "x through a flop": (flop("posedge c", "q <= e ? a : 1'bx"), flop("posedge c", "q <= a | ~e")),
    "x that cancels": ("assign y = a;", "wire u; assign y = a ^ u ^ u;"),
    "drivers that conflict": ("assign y = a; assign y = b;", "assign y = a & b;"),
    "a floating net": ("wire n = e ? a : 1'bz; assign y = ~n;", "assign y = ~a;"),
    "a loop": ("wire n = ~(b & y); assign y = ~(a & n);", CROSSED.format("NAND")),
    "a loop with other nets": ("wire n = ~(b & y); wire m = a & n; assign y = ~m | e;",
                               "wire n = ~(b & y); wire w = ~n | e; assign y = w | ~a;"),
    "twins": (TWINS.format(""), flop("posedge c", "r <= a", "r")),
    "twins that start alike": (flop("posedge c", "r <= a", "r"), TWINS.format(" = 0")),
    "a constant and an unread flop": (
        "reg one, u; always @(posedge c) begin one <= 1; u <= b; end assign y = a & one;",
        "assign y = a;"),
    "an inverted flop that keeps its name": (
        TOGGLE, "reg q; always @(posedge c) q <= q ^ a; assign y = ~q;"),
    "names that are swapped": (
        "reg p, q; always @(posedge c) begin p <= a; q <= b; end assign y = p & ~q;",
        "reg p, q; always @(posedge c) begin q <= a; p <= b; end assign y = q & ~p;"),
    "a flop that is not felt": (
        "reg q; always @(posedge c) q <= a; assign y = b & (q | b);",
        "reg q; always @(posedge c) q <= e; assign y = b;"),
    "an initial value that is gained": (TOGGLE, flop("posedge c", "q <= q ^ a", start=" = 1")),
    "a cell without a function": ("ROM u (.A(a), .B(b), .Y(y));",
                                  "ROM v (.B(b), .A(~(~a)), .Y(y));"),
    "boxes, renamed": (TWO_BOXES.format("u", "v"), TWO_BOXES.format("v", "u")),
    "a parameter of another width": ("store #(.SIZE(4)) u (a, b, y);",
                                     "store #(.SIZE(3'd4)) u (a, b, y);"),
}
#: With the pins that fail.
WRONG = {
    "a bare AND": (ENABLED, "wire g = c & e; " + flop("posedge g", "q <= a"), {"clock", "data"}),
    "a gate before a falling edge": (FALLING, GATE + flop("negedge g", "q <= a"),
                                     {"clock", "data"}),
    "another clock": (TOGGLE, flop("posedge k", "q <= q ^ a"), {"clock"}),
    "another edge": (TOGGLE, flop("negedge c", "q <= q ^ a"), {"clock"}),
    "a synchronous reset": (RESET, flop("posedge c", "q <= a & e"), {"reset"}),
    "a set that is gained": (flop("posedge c", "q <= a"), RESET.replace("<= 0", "<= 1"), {"set"}),
    "a flop for a latch": (LATCH, flop("posedge e", "q <= a"), {"clock", "gate"}),
    "a lost initial value": (flop("posedge c", "q <= q ^ a", start=" = 0"), TOGGLE,
                             {"initial value"}),
    "twins that may start apart": (flop("posedge c", "r <= a", "r"), TWINS.format(""), {"output"}),
    "a dead state": ("reg d; always @(posedge c) d <= d | e; assign y = ~d & a;",
                     "reg d; always @(posedge c) d <= d | e; assign y = ~d & b;", {"output"}),
    "x into a flop": (flop("posedge c", "q <= a"), flop("posedge c", "q <= e ? a : 1'bx"),
                      {"data"}),
    "another loop": (CROSSED.format("NAND"), CROSSED.format("NOR"), {"loop"}),
    "another parameter": ("store #(.SIZE(4)) u (a, b, y);", "store #(.SIZE(5)) u (a, b, y);",
                          {"output"}),
}
DIFFERENT = {
    "a gate": ("assign y = a & b;", "assign y = a | b;"),
    "ports are never moved": ("assign y = a & ~b;", "assign y = b & ~a;"),
    "x in REVISED": ("assign y = a;", "assign y = e ? a : 1'bx;"),
    "a net without a driver": ("assign y = 0;", "wire u; assign y = a & u;"),
    "a value for z": ("assign y = e ? a : 1'bz;", "assign y = a;"),
    "z for a value": ("assign y = a;", "TRI u (.A(a), .EN(e), .Z(y));"),
    "crossed pins of a box": ("store u (a, b, y);", "store v (b, a, y);"),
    "beside a flop": ("reg q; always @(posedge c) q <= a; assign y = q & b;",
                      "reg q; always @(posedge c) q <= a; assign y = q | ~b;"),
}


@pytest.mark.parametrize("case", EQUIVALENT)
def test_it_is_proved_and_confirmed(decided, case):
    record = decided("equivalent", *EQUIVALENT[case])
    assert (record["format"], record["kind"], record["failing"]) == (3, "check", [])


@pytest.mark.parametrize("case", WRONG)
def test_points_fail(run, decided, case):
    golden, revised, pins = WRONG[case]
    # A trace chooses the value of no cut, of no box without a partner, and of no flop of GOLDEN.
    if case in ("another loop", "another parameter", "another clock", "another edge",
                "twins that may start apart"):
        record = json.loads(run(golden, revised, "--json").stdout)
        assert record["verdict"] == "undecided"
    else:
        record = decided("different", golden, revised)
    assert {point["pin"] for point in record["failing"]} == pins


@pytest.mark.parametrize("case", DIFFERENT)
def test_a_step_that_needs_no_state_is_a_trace(decided, case):
    assert len(decided("different", *DIFFERENT[case])["trace"]["steps"]) == 1


@pytest.mark.parametrize("case", ["a derived clock, renamed and inverted", "a latch", "z", "a loop",
                                  "a reset as an inverted set", "boxes, renamed", "a bus"])
def test_match_takes_the_same_parts(decided, case):
    decided("equivalent", *EQUIVALENT[case], name="match")


@pytest.mark.parametrize("case", ["a synchronous reset", "a flop for a latch", "another clock",
                                  "another edge", "another parameter"])
def test_match_tells_them_apart(run, case):
    assert run(*WRONG[case][:2], "--lock", "*", name="match").returncode == 1


def test_match_knows_no_proof_that_other_cuts_would_not_pair(run):
    result = run(*WRONG["another loop"][:2], "--lock", "*", name="match")
    assert (result.returncode, result.stdout.splitlines()[0]) == (3, "undecided")


@pytest.mark.parametrize("case, assumed", [
    ("z", []), ("x filled", ["the x of GOLDEN at golden.v:2 is a don't-care"]),
    ("x that cancels", ["the x of REVISED at revised.v:3 is 0 or 1"]),
    ("a loop", [f"a loop of {side} is cut at {net}" for side in ("GOLDEN", "REVISED")
                for net in "ny"])])
def test_it_says_what_was_assumed(run, case, assumed):
    record = json.loads(run(*EQUIVALENT[case], "--json").stdout)
    assert sorted(record["assumptions"]) == assumed


def test_a_hold_is_assumed(run, decided):
    pair = flop("posedge c", "q <= a"), "SCAN u (.D(a), .SI(b), .SE(e), .CK(c), .Q(y));"
    assert run(*pair).returncode == 1
    assert decided("equivalent", *pair, "--hold", "e=0")["assumptions"] == ["e is held at 0"]


@pytest.mark.parametrize("options, cause", [
    (["--hold", "c=0"], "--hold stops the clock of 'q'"), (["--hold", "e"], "PORT=0 or PORT=1"),
    (["--hold", "y=0"], "neither design has an input 'y'"), (["--lock", "a=nothing"], "--lock"),
    (["--hold", "e=0", "--hold", "e=1"], "both values"), (["--junit", "golden.v"], "golden.v"),
    (["--reset", "c=0"], "--reset is on 'c', which is a clock"), (["--reset", "e"], "takes"),
    (["--reset", "e=0", "--hold", "e=1"], "which is a reset"), (["--reset", "y=1"], "an input"),
    (["--reset-cycles", "2"], "needs --reset"), (["--reset", "e=0", "--reset-cycles", "0"], "1 to"),
    (["--vcd", "out", "--testbench", "out"], "one file"), (["--vcd", "revised.v"], "revised.v"),
    (["--tie"], "--tie")])
def test_bad_options_are_refused(run, options, cause):
    result = run(ENABLED, ENABLED, *options)
    assert (result.returncode, result.stdout) == (2, "") and cause in result.stderr


def test_a_golden_design_needs_an_output(run):
    silent = module("reg q; always @(posedge c) q <= a;", "input c, a")
    assert "GOLDEN has no output" in run(silent, silent).stderr


def test_initial_values_can_be_ignored(run, decided):
    golden, revised, _ = WRONG["a lost initial value"]
    assert "add --ignore-initial-values" in run(golden, revised).stdout
    record = decided("equivalent", golden, revised, "--ignore-initial-values")
    assert record["assumptions"] == ["1 initial value of GOLDEN ignored"]
    reset = "reg q = {}; always @(posedge c) q <= q & a; assign y = q;"
    assert run(reset.format(0), reset.format(1), "--ignore-initial-values").returncode == 1


def test_match_can_ignore_initial_values(run, decided):
    golden, revised, _ = WRONG["a lost initial value"]
    assert run(golden, revised, name="match").returncode == 1
    decided("equivalent", golden, revised, "--ignore-initial-values", name="match")
    reset = "reg q = {}; always @(posedge c) q <= q & a; assign y = q;"
    assert run(reset.format(0), reset.format(1), "--ignore-initial-values",
               name="match").returncode == 3


@pytest.mark.parametrize("odd, code", [("\u0436", 2), ("/* \u0436 */", 0)])
def test_yosys_drops_no_module_behind_an_odd_byte(run, odd, code):
    design = module("assign y = a + b;")
    result = run(design,
                 f"module spare(input a, output y); assign y = a; endmodule\n{odd}\n{design}",
                 "--top", "top")
    assert result.returncode == code and ("revised.v:2:" in result.stderr) == (code == 2)


def test_no_output_replaces_a_listed_source(boolmatch, tmp_path):
    source = module("assign y = a + b;")
    (tmp_path / "sum.v").write_text(source)
    (tmp_path / "rtl.f").write_text("sum.v\n")
    for command, option in (("check", "--junit"), ("match", "--verilog")):
        assert boolmatch(command, "rtl.f", "rtl.f", option, "sum.v", cwd=tmp_path).returncode == 2
        assert (tmp_path / "sum.v").read_text() == source


def test_ports_pair_by_name_or_by_a_lock(run, decided):
    golden = module("assign y = {a[0], a[1]};", "input [1:0] a, output [1:0] y")
    revised = module("assign z = {b[0], b[1]}; assign more = VDD;",
                     "input [1:0] b, input VDD, output [1:0] z, output more")
    missing = decided("different", golden, revised)["failing"]
    assert [(point["name"], point["pin"]) for point in missing] == [
        ("y[0]", "missing output"), ("y[1]", "missing output")]
    decided("different", golden, revised, "--lock", "y=z")
    record = decided("equivalent", golden, revised, "--lock", "y=z", "--lock", "a=b")
    assert record["extra_outputs"] == ["more"]


def test_a_driven_inout_is_an_input_and_an_output(decided):
    pad = "assign p = e ? a : 1'bz; assign y = {};"
    ports = "input e, a, inout p, output y"
    decided("equivalent", module(pad.format("p"), ports),
            module(pad.format("e & a | ~e & p"), ports))
    decided("different", module(pad.format("p"), ports), module(pad.format("a"), ports))
    decided("different", module(pad.format("0"), ports), module("assign y = 0;", ports))


def test_an_output_that_is_always_x_is_not_counted(run, decided):
    ports = "input a, output y, z"
    revised = module("assign y = a, z = 0;", ports)
    assert decided("equivalent", module("assign y = a;", ports), revised)["counts"]["proved"] == 1
    assert "always x in GOLDEN, so not compared: z" in run(module("assign y = a;", ports),
                                                           revised).stdout
    assert run(module("assign y = 1'bx;", ports), revised).returncode == 3


def test_a_module_can_be_left_closed(run, decided):
    design = "module part(input a, output y); assign y = {}; endmodule\n" + module("part u (a, y);")
    assert run(design.format("a"), design.format("~a")).returncode == 1
    record = decided("equivalent", design.format("a"), design.format("~a"), "--black-box", "p*")
    assert "u of GOLDEN is a black box, of type part" in record["assumptions"]


def test_an_unpaired_box_that_is_read_bars_the_proof(run, decided):
    result = run("wire q; store u (a, b, q); assign y = a & (q | a);", "assign y = a;", "--json")
    assert json.loads(result.stdout)["unproved"] == [{"name": "u", "pin": "unpaired box"}]
    decided("equivalent", "wire q; store u (a, b, q); assign y = a;", "assign y = a;")


def test_other_formats_are_operands(boolmatch, verify, tmp_path):
    files = {"flop.v": module(flop("posedge c", "q <= a", start=" = 0"), "input c, a, output y"),
             "flop.aag": "aag 2 1 1 1 0\n2\n4 2\n4\ni0 a\no0 y\n",
             "open.pla": ".i 2\n.o 1\n.ilb a b\n.ob y\n11 1\n10 -\n", "wire.expr": "y = a",
             "latch.v": module(LATCH.replace("(e)", "(~e)"), "input e, a, output y"),
             "latch.blif": ".model m\n.inputs e a\n.outputs y\n.latch a y al e 3\n.end\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    for golden, revised, verdict in [
            ("flop.aag", "flop.v", "equivalent"), ("flop.v", "flop.aag", "equivalent"),
            ("latch.v", "latch.blif", "equivalent"), ("open.pla", "wire.expr", "equivalent"),
            ("wire.expr", "open.pla", "different")]:
        record = boolmatch("check", golden, revised, "--json", cwd=tmp_path).stdout
        assert verify("--expect", verdict, "-", stdin=record).returncode == 0, (golden, revised)


def counter(cell):
    return module("reg [3:0] n; wire low, carry; NAND u1 (.A(n[0]), .B(n[1]), .Y(low)); "
                  f"{cell} u2 (.A(low), .B(e), .Y(carry)); assign y = n; always @(posedge c) "
                  "n <= {n[3] ^ (n[2] & carry), n[2] ^ carry, n[1] ^ n[0], ~n[0]};",
                  "input c, e, unread, output [3:0] y")


def test_a_failure_names_the_values_that_matter_and_the_place(run):
    lines = run(counter("NOR"), counter("NAND")).stdout.splitlines()
    assert lines[:4] == ["undecided", "points: 10 proved, 2 failing, 0 open",
                         "registers of GOLDEN: 4 paired by name", "assumed: nothing"]
    assert "failing data: n[2..3]" in lines and "unread" not in "".join(lines)
    assert lines[-2:] == ["  look at revised.v:5: u2, which drives carry",
                          "    still equal to GOLDEN: e, low"]
    assert any(line.startswith("  with the registers: n[2:") for line in lines)


def test_the_place_is_found_without_names(run):
    revised = counter("NAND").replace("carry", "w1").replace("low", "w2").replace("n[", "r[")
    revised = revised.replace(" n;", " r;").replace("n <=", "r <=")
    first = json.loads(run(counter("NOR"), revised, "--json").stdout)["failing"][0]
    assert first["name"] == "n[2]" and first["golden"] != first["revised"]
    assert first["suspects"][0]["instance"] == "u2"
    assert {"revised": "w2", "golden": "low"} in first["suspects"][0]["equals"]


def test_junit_has_a_case_for_each_bus(run, tmp_path):
    odd = '\\<"&> '
    designs = [counter(cell).replace("[3:0] y", "[3:0] " + odd).replace("y =", odd + "=")
               for cell in ("NOR", "NAND")]
    assert run(*designs, "--junit", "cases.xml").returncode == 3
    suite = xml.parse(tmp_path / "cases.xml").getroot()[0]
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert {case.get("name"): [child.tag for child in case] for case in suite} == {
        '<"&>': [], "n": ["failure"]}
    assert run(*designs, "--junit", "cases.xml", "--time-limit", 0).returncode == 3
    assert xml.parse(tmp_path / "cases.xml").getroot()[0].get("errors") == "1"


def product(left, right, width):
    """The middle bit of a product, by rows of adders."""
    lines, total = [], ["1'b0"] * (2 * width)
    for i in range(width):
        carry = "1'b0"
        for j in range(width):
            x, y, name = total[i + j], f"({left}[{i}] & {right}[{j}])", f"{i}_{j}"
            lines.append(f"wire s{name} = {x} ^ {y} ^ {carry}, "
                         f"c{name} = {x} & {y} | {carry} & ({x} | {y});")
            total[i + j], carry = f"s{name}", f"c{name}"
        total[i + width] = carry
    return " ".join(lines) + f" assign hard = {total[width]};"


@pytest.mark.parametrize("easy, options", [("a[0]", ["--time-limit", 1]), ("~a[0]", [])])
def test_a_hard_point_stays_open_and_hides_no_other(run, easy, options):
    ports = "input [23:0] a, b, output hard, easy"
    result = run(module(product("a", "b", 24) + " assign easy = a[0];", ports),
                 module(product("b", "a", 24) + f" assign easy = {easy};", ports), "--json",
                 *options)
    record = json.loads(result.stdout)
    assert record["unproved"] == [{"name": "hard", "pin": "output"}]
    assert record["counts"]["proved" if options else "failing"] == 1
    assert record["verdict"] == ("undecided" if options else "different")


def test_ctrl_c_keeps_what_was_found(boolmatch, tmp_path):
    ports = "input [23:0] a, b, output hard, easy"
    for name, order in (("golden.v", "ab"), ("revised.v", "ba")):
        (tmp_path / name).write_text(module(product(*order, 24) + " assign easy = a[0];", ports))
    with subprocess.Popen([boolmatch.path, "check", "golden.v", "revised.v", "--threads", "1"],
                          cwd=tmp_path, stdout=subprocess.PIPE, text=True,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        # The thread that waits for the signal starts once the files are read.
        while len(open(f"/proc/{child.pid}/status").read().split("Threads:\t1\n")) > 1:
            time.sleep(0.01)
        time.sleep(0.5)
        child.send_signal(signal.SIGINT)
        text = child.communicate(timeout=60)[0]
    assert child.returncode == 3 and "1 proved, 0 failing, 1 open; a limit was reached" in text
