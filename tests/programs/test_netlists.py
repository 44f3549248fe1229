"""Netlists as they are shipped are read, and what is not modelled is refused by its cause."""

import gzip
import subprocess

import pytest

LIBRARY = """library (own) {
  type (pair) { base_type : array; data_type : bit; bit_width : 2; bit_from : 1; bit_to : 0; }
  type (rising) { bit_width : 2; bit_from : 0; bit_to : 1; }
  cell (nor2) { pg_pin (HIGH) { pg_type : primary_power; }
    pg_pin (LOW) { pg_type : primary_ground; }
    pin (A B) { direction : input; } pin (Y) { direction : output; function : "!(A+B)"; } }
  cell (mux) { pin (A, B, S) { direction : input; }
    pin (Y) { direction : output; function : "A S' + B S"; } }
  cell (less) { bus (I) { bus_type : pair; direction : input; pin (I[1:0]) { } }
    pin (Y) { direction : output; function : "!I[1] & I[0]"; } }
  cell (wide) { bus (A) { bus_type : rising; direction : input; } pin (E) { direction : input; }
    bus (Y) { bus_type : pair; direction : output; function : "A & E"; } }
  cell (bank) { ff_bank (S, SN, 2) { clocked_on : C; next_state : D; }
    pin (C) { direction : input; }
    bundle (D) { members (D0, D1); direction : input; }
    bundle (N) { members (N0, N1); direction : output; function : SN; } }
  cell (busbank) { ff_bank (S, SN, 2) { clocked_on : C; next_state : D; }
    pin (C) { direction : input; } bus (D) { bus_type : pair; direction : input; }
    bus (Q) { bus_type : pair; direction : output; pin (Q[0]) { function : "S[0]"; }
      pin (Q[1]) { function : S; } } }
  cell (chain) { ff (S, SN) { clocked_on : C; next_state : D; }
    ff (T, TN) { clocked_on : C; next_state : SN; }
    pin (C, D) { direction : input; } pin (Q) { direction : output; function : T; } }
  cell (holds) { ff (S, SN) { clocked_on : C; next_state : D; clear : R; preset : P;
      clear_preset_var1 : L; clear_preset_var2 : N; }
    pin (C, D, R, P) { direction : input; } pin (Q) { direction : output; function : SN; } }
  cell (unsaid) { ff (S, SN) { clocked_on : C; next_state : D; clear : R; preset : P; }
    pin (C, D, R, P) { direction : input; } pin (Q) { direction : output; function : S; } }
  cell (shaky) { pin (A, B) { direction : input; }
    pin (Y) { direction : output; function : A; x_function : "A B"; } }
  cell (onehot) { contention_condition : "A B"; pin (A, B) { direction : input; }
    pin (Y) { direction : output; function : A; } }
  cell (drain) { pin (A) { direction : input; }
    pin (Y) { direction : output; function : A; driver_type : open_drain; } }
  cell (sleepy) { pin (A, Z) { direction : input; }
    pin (Y) { direction : output; function : A; power_down_function : "!VDD + Z"; } }
  cell (keeper) { pin (Y) { direction : inout; } }
  cell (twice) { pin (A) { direction : input; } pin (Y) { direction : output; function : A; } }
  cell (twice) { pin (A) { direction : input; } pin (Y) { direction : output; function : "!A"; } }
}
"""
GENLIB = r"""GATE andn 1 O=a* \
  !b; PIN * UNKNOWN 1 1 \
  1 0 1 0
GATE two 1 O=a; GATE two 1 O=!a;"""
FDRE = "FDRE %s u (.C(p), .CE(1'b1), .R(r), .D(q), .Q(z));"
UDP = "primitive pick (o, s, i, j); output o; input s, i, j; table %s endtable endprimitive\n"


def module(body, before=""):
    """The body starts on line 2, unless something stands before the module."""
    return f"{before}module top (input p, q, r, output z);\n{body}\nendmodule\n"


def flop(next_state, initial="", edge="posedge"):
    return module(f"reg s{initial}; always @({edge} p) s <= {next_state}; assign z = s;")


@pytest.fixture
def compare(boolmatch, tmp_path):
    """With every port in its place, and with no Yosys to take over from the netlist reader."""
    (tmp_path / "own.lib").write_text(LIBRARY)
    (tmp_path / "own.genlib").write_text(GENLIB)

    def run(f, g, *options):
        (tmp_path / "f").write_text(f)
        (tmp_path / "g").write_text(g if "\n" in g else module(f"assign z = {g};"))
        return boolmatch("match", "./f", "./g", "--equivalence", "p", "--lock", "*", "--library",
                         "own.lib", "--library", "own.genlib", *options, cwd=tmp_path,
                         env={"PATH": ""})
    return run


@pytest.mark.parametrize("f, g", [
    # Power nets.
    (module("nor2 u (.A(p), .B(q), .Y(z), .HIGH(r)); tap t (.ANY(r));"), "!(p | q)"),
    (module("supply1 one; tap t[7:0] (one, 1'b0); buf (z, p);"), "p"),
    (module("decap t (.P(VPWR), .G(vssd1)); mux u (.A(p), .B(q), .S(r), .Y(z), .VDD(VPWR));"),
     "r ? q : p"),
    (module("ring t (rail); nor2 u (.A(p), .B(q), .Y(z), .LOW(rail));",
            "module ring (inout n); assign m = n; tap t (m); endmodule\n"), "!(p | q)"),
    # Arrays, ports and names.
    (module("wire [1:0] v; nor2 u[1:0] (.A({p, q}), .B(r), .Y(v)); assign z = v[1] & !v[0];"),
     "!p & q & !r"),
    (module("wire [0:1] v; and g[1:2] (v, {p, q}, r); assign z = v[0] & !v[1];"), "p & !q & r"),
    (module("CARRY4 c (.CI(p), .CYINIT(0), .DI(0), .S({3'b0, q}), .O(z));"), "p ^ q"),
    (module("part u (.d({p, q, r}), .y(z));", "module part (.d({i, j[1:0]}), .y(o)); input i;\n"
            "input [3:0] j; output o; assign o = i & !j[1] | j[0]; endmodule\n"), "p & !q | r"),
    (module("wire byte, logic; buf (byte, p), (logic, q); nand (z, byte, logic);"), "!(p & q)"),
    (module("pick #(1, 2) (z, p, q, r);", UDP % "00? : 0; 0 1 b : 1; 1?0:0; 1 ? 1 : 1; x 1 1 : 1;"),
     "p ? r : q"),
    (module("LUT1 #(.INIT(1)) u (.I0(p), .O(z));",
            "module LUT1 (I0, O); parameter INIT = 0; input I0; output O; endmodule\n"), "!p"),
    # Spellings.
    (module("assign z = {p, q}==2'd1?r:p;"), "!p & q ? r : p"),
    (module("specparam t = 1; assign (weak0, strong1) #1 y = p; and (pull0, pull1) (z, y, q);"),
     "p & q"),
    (module("assign z = `BOTH;", "`define BOTH (p & \\\n `OTHER) // two\n`define OTHER q\n"),
     "p & q"),
    (module("`ifdef SYNTHESIS\nbuf (z, p);\n`else\nbuf (z, q);\n`endif"), "p"),
    (module("// synopsys translate_off\nbuf (z, q);\n/* synthesis translate_on */ buf (z, p);"),
     "p"),
    (module("wire [39:0] v = '1; assign z = v[39] & p;"), "p"),
    (module("andn u (.a(p), .b(q), .O(z));"), "p & !q"),
    # Liberty's buses, banks and several flops.
    (module("less u (.I({p, q}), .Y(z));"), "!p & q"),
    (module("wire [1:0] v; wide u (.A({p, q}), .E(r), .Y(v)); assign z = v[1];"), "p & r"),
    (module("bank u (.C(p), .D0(q), .D1(r), .N0(i), .N1(j)); assign z = i & !j;"),
     module("reg s, t; always @(posedge p) {s, t} <= {q, r}; assign z = !s & t;")),
    (module("busbank u (.C(p), .D({q, r}), .Q({i, j})); assign z = i & !j;"),
     module("reg s, t; always @(posedge p) {s, t} <= {q, r}; assign z = s & !t;")),
    (module("chain u (.C(p), .D(q), .Q(z));"),
     module("reg s, t; always @(posedge p) {s, t} <= {q, !s}; assign z = t;")),
    (module("unsaid u (.C(p), .D(q), .R(0), .P(0), .Q(z));"), flop("q")),
    # Parameters and attributes.
    (module(FDRE % "#(.INIT(|2))"), flop("q & !r", " = 1")),
    (module(FDRE % "#(.INIT(1'bx), .IS_C_INVERTED(1))"), flop("q & !r", edge="negedge")),
    (module(FDRE % "#(.IS_D_INVERTED(`ON), .IS_R_INVERTED(`ON))", "`define ON 1'b1\n"),
     flop("!q & r", " = 0")),
    (module("(* INIT = \"1'b1\" *) " + FDRE % '#(.LOC("X0Y0"))'), flop("q & !r", " = 1")),
    (module("(* keep, init = ~1'b0 *) wire s; \\$_DFF_P_ u (.C(p), .D(q), .Q(s)); buf (z, s);"),
     flop("q", " = 1")),
    (module("(* init = -2 *) reg [1:0] s; always @(posedge p) s[1] <= q; buf (z, s[1]);"),
     flop("q", " = 1")),
    # An x or an open pin that nothing depends on.
    (module("LUT3 #(.INIT(8'h66)) u (.I0(p), .I1(q), .O(z));"), "p ^ q"),
    (module("mux u (.A(p), .B(p), .S(1'bx), .Y(z));"), "p"),
    (module("mux u (.A(p), .S(0), .Y(z));"), "p"),
    (flop("r ? (r ? q : 1'bx) : 0"), flop("q & r")),
    (".model m\n.inputs p q r\n.outputs z\n.names p open $undef z\n1-0 1\n1-1 1\n.end\nBye\n", "p"),
    ("aag 4 3 0 1 1\n2\n4\n6\n8\n8 2 4\ni0 p\ni1 q\ni2 r\no0 z\no7 gone\n", "p & q"),
    (".model m\n.inputs q r\n.outputs z\n.clock k\n.subckt part d=q o=z c=k\n.end\n"
     ".model part\n.inputs d\n.outputs o\n.clock c\n.latch d o re c 1\n.end\n", flop("q", " = 1")),
])
def test_it_is_read_rightly(compare, f, g):
    result = compare(f, g)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout


@pytest.mark.parametrize("f, message", [
    (module("nor2 u (.A(p), .B(q), .Y(z), .HIGH(r));\ntap t (.VPWR(p));"), "3: unknown cell 'tap'"),
    (module("buf (z, p); not (vdd, q); tap t (vdd);"), "2: unknown cell 'tap'"),
    (module("and (z, p, vdd_ok); tap t (vdd_ok);"), "2: unknown cell 'tap'"),
    (module("mux u (.A(p), .B(q), .S(r), .Y(z), .VDD(p));"), "2: 'mux' has no port 'VDD'"),
    (module("mux u (.A(p), .B(q), .S(r), .Y(z), .EN(1));"), "2: 'mux' has no port 'EN'"),
    (module("nor2 u (.A(p), .B(q), .Y(z), .HIGH(0));"),
     "2: the supply 'HIGH' of 'nor2' is switched"),
    (module("nor2 u (.A(p), .B(q), .Y(z), .LOW(p & r));"), "2: the supply 'LOW'"),
    (module("nor2 u[2:0] (.A({p, q}), .B(r), .Y());"), "2: port 'A' of 'nor2' has 1 bit"),
    (module("buf (z, p); keeper u (.Y(z));"), "2: cell 'keeper' cannot be modelled: its pin 'Y'"),
    (module("holds u (.C(p), .D(q), .R(r), .P(q), .Q(z));"), "2: cell 'holds' cannot be modelled"),
    (module("unsaid u (.C(p), .D(q), .R(r), .P(q), .Q(z));"), "2: this may leave don't-cares"),
    (module("drain u (.A(p), .Y(z));"), "2: cell 'drain' cannot be modelled: its driver_type"),
    (module("sleepy u (.A(p), .Z(q), .Y(z));"), "2: cell 'sleepy' cannot be modelled: a signal"),
    (module("twice u (.A(p), .Y(z));"), "2: cell 'twice' cannot be modelled: the library defines"),
    (module("two u (.a(p), .O(z));"), "2: cell 'two' cannot be modelled: the library defines"),
    (module("nor2 #(.INIT(1)) u (.A(p), .B(q), .Y(z));"), "2: parameter 'INIT' of 'nor2' is not"),
    (module(FDRE % "#(.IS_CE_INVERTED(1))"), "2: parameter 'IS_CE_INVERTED' of 'FDRE' is not"),
    (module(FDRE % '#(.INIT("TRUE"))'), "2: parameter 'INIT' of 'FDRE' is no number"),
    (module(FDRE % "#(.INIT(q))"), "2: 'INIT' with no constant value"),
    (module(FDRE % "#(.INIT(`ON))"), "2: '`ON' is no directive that is read, and no macro"),
    (module(FDRE % "#1"), "2: a parameter of 'FDRE' has no name"),
    (module(FDRE % "/* synthesis INIT = 1 */"), "2: an INIT in a comment"),
    (module("initial z = 1;\n" + FDRE % "#(.INIT(0))"), "2: flop 'z' has two initial values"),
    (module("LUT2 #(.INIT(~1'b0)) u (.I0(p), .I1(q), .O(z));"),
     "2: parameter 'INIT' of 'LUT2' needs"),
    (flop("q", " = r"), "2: an initial value that is no constant"),
    (module("LUT1 #(.INIT(1)) u (.I0(p), .O(z));", "module LUT1 #(parameter INIT = 0)\n"
            "(input I0, output O); assign O = INIT[!I0]; endmodule\n"),
     "1: a module with parameters"),
    (module("nor2 u (.A(p), .B(q), .Y(z));", "module nor2 (input A, B, output reg Y);\n"
            "always @* Y = A & B; endmodule\n"), "2: 'always' without a clock edge"),
    (module("ALU u (.operand(p), .result(z));"),
     "2: the built-in cell 'ALU' has no port 'operand'"),
    (module("pick (z, p, q, r);", UDP % "0 0 ? : ? : 0;"), "1: primitive 'pick' holds state"),
    (module("pick (z, p, q, r);", UDP % "00? : 0; 0?0 : 1;"), "1: this row and an earlier one"),
    (module("assign (strong0, highz1) z = p;"), "2: 'highz1' is a switch"),
    (module("reg [1:0] m [0:1];"), "2: an array of nets"),
    (module("`ifndef A\nbuf (z, p);"), "2: the `ifdef has no `endif"),
    (module("`endif"), "2: the `endif has no `ifdef"),
    (module("assign z = `A;", "`define A `A\n"), "3: the macros pass the limit"),
    (module('`include "body.v"'), "2: `include is not followed"),
    (module("always @(posedge (r ? p : 1'bx)) z <= q;"), "2: an x reaches the clock"),
    (".model m\n.inputs p\n.outputs z\n.names p z\n1 1\n", "5: the file is cut short"),
    (".model m\n.inputs p\n.outputs z\n.names p z\n.end\n1 1\n", "6: '1' stands after .end"),
    (".model m\n.inputs p\n.outputs p\n.end\n.model n\n.inputs q\n.outputs q\n.end\n",
     "5: each of"),
    (".model m\n.outputs z\n.latch z y re NIL\n.latch y z fe NIL\n.end\n",
     "4: the falling edge of the clock NIL"),
    (".model m\n.outputs z\n.latch z z\n.param INIT 1\n.end\n", "4: a .param that follows no"),
    (".model m\n.outputs z\n.names z\n.exdc\n.names z y\n1 1\n.end\n", "5: the .exdc gives"),
    (".model m\n.outputs z\n.subckt n o=z\n.end\n.model n\n.outputs o\n.names o\n.exdc\n.end\n",
     "8: an .exdc is read only in the top model"),
    ("aag 1 1 0 1 0 0 0 0 1\n2\n2\n2\n", "1: justice and fairness"),
])
def test_it_is_refused_by_its_cause(compare, f, message):
    result = compare(f, "p")
    assert result.returncode == 2 and f"./f:{message}" in result.stderr, result


@pytest.mark.parametrize("f, cared, open_points", [
    (module("assign z = !(p ? q : 1'bx);"), "!q", "!p"),
    (module("LUT2 #(.INIT(4'hb)) u (.I0(p), .O(z));"), "1", "!p"),
    (module("LUT2 #(.INIT(4'bx110)) u (.I0(p), .I1(q), .O(z));"), "p | q", "p & q"),
    (module("assign z = 4'b1x00 >> {p, q};"), "p", "p & !q"),
    (module("mux u (.A(p), .B(q), .S(1'bx), .Y(z));"), "p", "p ^ q"),
    (module("shaky u (.A(p), .B(q), .Y(z));"), "p", "p & q"),
    (module("onehot u (.A(p), .B(q), .Y(z));"), "p", "p & q"),
    (module("pick (z, p, q, r);", UDP % "0?? : 0; 11? : 1;"), "p", "p & !q"),
    (".model m\n.inputs p q r\n.outputs z\n.names p unconn z\n11 1\n.end\n", "0", "p"),
    ("aag 4 3 0 1 1 0 1\n2\n4\n6\n2\n9\n8 4 6\ni0 p\ni1 q\ni2 r\no0 z\n", "p", "q & r"),
])
def test_x_is_a_dont_care(compare, f, cared, open_points):
    def filled(value):
        return f"({open_points}) ? {value} : ({cared})"

    refused = compare(f, cared)
    assert refused.returncode == 2 and "has don't-cares" in refused.stderr
    assert compare(f, filled(0), "--dont-cares", "zero").returncode == 0
    assert compare(f, filled(1), "--dont-cares", "one").returncode == 0
    assert compare(f, filled("p ^ r"), "--dont-cares", "free").returncode == 0
    assert compare(f, f"!({cared})", "--dont-cares", "free").returncode == 1


def test_x_in_a_next_state_is_filled(compare):
    assert compare(flop("r ? q : 1'bx"), flop("q | !r"), "--dont-cares", "one").returncode == 0
    assert compare(flop("r ? q : 1'bx"), flop("q"), "--dont-cares", "free").returncode == 2


def test_macros_are_defined_on_the_command_line(compare):
    f = module("`ifdef FAST\nassign z = `PIN;\n`else\nassign z = p;\n`endif")
    assert compare(f, "p").returncode == 0
    assert compare(f, "!q", "--define", "FAST", "--define", "PIN=!q").returncode == 0
    assert "takes NAME or NAME=VALUE" in compare(f, "p", "--define", "=1").stderr


def test_a_top_module_that_is_missing_is_refused(compare):
    other = "module other (input p, q, r, output z); buf (z, q); endmodule\n"
    both = module("buf (z, p);", other)
    assert compare(both, "q", "--top", "other").returncode == 0
    assert compare(both, both, "--top", "other", "--top", "top").returncode == 1
    assert "neither F nor G has a module named 'x'" in compare(other, "q", "--top", "x").stderr
    assert "no module is named 'x'" in compare(both, "q", "--top", "x").stderr


def test_zeros_after_a_gzip_file_are_passed_over(boolmatch, verify, tmp_path):
    path = tmp_path / "and.aag.gz"
    path.write_bytes(gzip.compress(b"aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n") + bytes(512))
    record = boolmatch("match", path, path, "--json").stdout
    assert verify("--circuits", path, path, "--expect", "equivalent", "-",
                  stdin=record).returncode == 0


COUNTER = """module top(input ck, rst, en, input [3:0] i, j, output reg [3:0] n, m, output [4:0] d,
  output less);
  initial {n, m} = 8'h0f;
  assign d = i - j, less = i < j;
  always @(%s) if (rst) {n, m} <= 8'h0f; else if (en) {n, m} <= {n + i, m - 4'd1};
endmodule
"""


@pytest.mark.parametrize("family", ["ecp5", "gowin", "xilinx -noiopad"])
@pytest.mark.parametrize("edges", ["posedge ck", "negedge ck, posedge rst"])
def test_an_fpga_netlist_is_its_design(boolmatch, tmp_path, family, edges):
    (tmp_path / "top.v").write_text(COUNTER % edges)
    for flow, name in ("synth", "plain.v"), (f"synth_{family}", "mapped.v"):
        subprocess.run(["yosys", "-q", "-p", f"{flow} -top top; write_verilog {name}", "top.v"],
                       cwd=tmp_path, check=True, capture_output=True)
    result = boolmatch("match", "plain.v", "mapped.v", "--lock", "*", cwd=tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
