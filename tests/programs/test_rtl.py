"""RTL through Yosys, against Icarus Verilog and against netlists that are written by hand."""

import gzip
import json
import lzma
import os
import pathlib
import signal
import subprocess
import time

import pytest

PORTS = "input [3:0] a, input [2:0] b, input c"
ADDER = "module top(input [1:0] a, b, output [1:0] y); assign y = a + b; endmodule\n"
ADDER_TABLES = ["5a5a", "936c"]
NO_YOSYS = {"PATH": ""}
SLOW = """module top(input [31:0] a, output reg [31:0] y); integer i, j;
  always @* begin y = a; for (i = 0; i < 9999; i++) for (j = 0; j < 9999; j++) y = y * a; end
endmodule
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def shown(boolmatch, folder, *arguments, **options):
    result = boolmatch("show", "--json", *arguments, cwd=folder, **options)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def refusal(boolmatch, folder, *arguments, **options):
    result = boolmatch("show", *arguments, cwd=folder, **options)
    assert result.returncode == 2, result.stdout
    return result.stderr


def simulated(folder):
    """For each bit of y, its values and where they are no x."""
    (folder / "bench.v").write_text("""module bench; reg [7:0] in; wire [3:0] y; integer i;
      top dut(.a(in[3:0]), .b(in[6:4]), .c(in[7]), .y(y));
      initial for (i = 0; i < 256; i++) begin #1 in = i; #1 $display("%b", y); end endmodule""")
    subprocess.run(["iverilog", "-g2012", "bench.v", "top.sv"], cwd=folder, check=True)
    rows = subprocess.check_output(["vvp", "a.out"], cwd=folder, text=True).split()[-256:]
    return [[sum((row[3 - bit] in values) << at for at, row in enumerate(rows)) for bit in range(4)]
            for values in ("1", "01")]


@pytest.mark.parametrize("body", [
    "assign y = c ? a + b : a - b;",
    "assign y = c ? a * b : {a < b, $signed(a) >= $signed(b), a === b, a !== 3};",
    "assign y = c ? a / b : a % b;",
    "wire signed [3:0] p = a, q = $signed(b), r = p / q, s = p % q; assign y = c ? r : s;",
    "assign y = c ? a << b : a >> b;",
    "wire signed [3:0] p = $signed(a) >>> b, q = $signed(b) >> a; assign y = c ? p : q;",
    "assign y = c ? {a[1:0], 2'bx1} >> b : 4'b1x0x << b;",
    "assign y = 2 ** b;",
    "assign y = c ? a[b +: 2] : a[b -: 3];",
    "wire signed [2:0] i = b; wire [5:2] p = a; assign y = {a[i +: 3], p[b]};",
    "wire [0:3] p = a; assign y = {p[b], p[1:2], p[3]};",
    "always @* begin y = a; y[b] = c; end",
    "always @* case (b) 0: y = a; 1, 4: y = ~a; 2: y = 4'b1x0x; default: y = 'x; endcase",
    "always @* case (b[1:0]) 0: y = a; 1: y = 1; 2: y = a; 3: y = 9; endcase",
    "always @* casez (a) 4'b1???: y = 1; 4'b?1?0: y = b; 4'b??11: y = 1; default: y = b; endcase",
    "always @* case (b) 4: y = 1; 6: y = 2; 6: y = 3; default: y = a; endcase",
    "always @* (* parallel_case *) case (1'b1) b[0]: y = 1; b[1]: y = 2; default: y = 1; endcase",
    "always @* begin y <= 3; if (c) case (b) 0: y[1:0] <= a; 1: ;"
    "default: y[2:1] <= a; endcase end",
    "always @(* ) if (c) y = a; else if (b[0]) begin y = 0; if (b[1]) y[2] = 1; end else y = 5;",
    "integer i; always @* begin y = 0; for (i = 0; i < 4; i++) if (a[i]) y = y + b; end",
    "reg [3:0] m [2:6]; initial begin m[2] = 1; m[3] = 4'b1x01; m[6] = 9; end assign y = m[a];",
    "reg [3:0] m [0:3], t; integer i; assign y = m[b];"
    "initial for (i = 0; i < 4; i++) begin t = 3 * i; m[i] = t + 1; end",
    "wire [3:0] m [0:2]; assign m[0] = a; assign m[1] = ~a; assign m[2] = 5; assign y = m[b[1:0]];",
    "function [3:0] f(input [3:0] p); f = p[0] ? p + 1 : p; endfunction assign y = f(f(a));",
    "localparam P = 5; wire [3:0] p = P; assign y = p;",
    "reg [3:0] p = 6; assign y = a & p;",
    "reg [3:0] p; initial p = 6; assign y = a & p;",
    "assign y = p; wire [3:0] p = ~a;",
    "wire signed [2:0] p = b; assign y = p;",
    "wire unsigned [3:0] p = a; assign y = p;",
    "typedef enum logic [1:0] {A, B, C} state; always_comb y = a[1:0] == C ? b : B;",
    "\n`define BOTH(p, q) ((p) & (q))\nassign y = `BOTH(a, b);",
    "always @* begin y = a; if (a === 4'bx) $display(\"x\"); assert (a == y); end",
])
def test_values_and_x_are_as_in_a_simulation(boolmatch, tmp_path, body):
    kind = "reg" if "always" in body else "wire"
    write(tmp_path, {"top.sv": f"module top({PORTS}, output {kind} [3:0] y);\n{body}\nendmodule\n"})
    record = shown(boolmatch, tmp_path, "top.sv", "--dont-cares", "free")
    tables = [record["f"], record.get("f_care", ["f" * 64] * 4)]
    assert [[int(table, 16) for table in kind] for kind in tables] == simulated(tmp_path)


@pytest.mark.parametrize("body", ["parameter P = 1; wire y = P;", "assign y = P; parameter P = 1;"])
def test_a_parameter_is_not_taken_for_a_net(boolmatch, tmp_path, body):
    write(tmp_path, {"top.v": f"module top(a, y); input a; output y; {body} endmodule"})
    assert shown(boolmatch, tmp_path, "top.v")["f"] == "3"


@pytest.mark.parametrize("rtl, netlist", [
    ("initial q = 1; always @(negedge c) q <= q + d;",
     "initial q = 1; always @(negedge c) q <= {q[1] ^ d[1] ^ q[0] & d[0], q[0] ^ d[0]};"),
    ("always @(posedge c, negedge r, posedge s) if (s) q[0] <= 1; else if (!r) q <= 0;"
     "else q <= d + 0;",
     "always @(posedge c, negedge r, posedge s) if (s) q[0] <= 1; else if (!r) q <= 0;"
     "else q <= d;"),
    ("reg [1:0] p; assign q = p; always @(posedge c, posedge r) if (r) p[0] <= s; else p <= d + 0;",
     "always @(posedge c, posedge r) if (r) q[0] <= s; else q <= d;"),
    ("always @* if (c) q = r ? d : 1; else if (s) q[0] = 0;",
     "\\$_DLATCH_P_ l0(.E(c | s), .D(c & (d[0] | !r)), .Q(q[0]));"
     "\\$_DLATCH_P_ l1(.E(c), .D(r & d[1]), .Q(q[1]));"),
    ("reg m [0:1]; initial m[1] = 1; always @* q = {m[!r], m[r]};"
     "always @(posedge c) begin if (s) m[d] <= r; if (r) m[d[0]] <= !s; end",
     "reg m0, m1 = 1; assign q = r ? {m0, m1} : {m1, m0}; always @(posedge c) begin"
     " if (s & d == 0) m0 <= r; if (s & d == 1) m1 <= r;"
     " if (r) if (d[0]) m1 <= !s; else m0 <= !s; end"),
    ("always @* case (d) 0: q = {r, s}; 1: q = {1'bz, c}; default: q = 'z; endcase",
     "assign q = d[1] ? 2'bzz : d[0] ? {1'bz, c} : {r, s};"),
    ("localparam I = 1; bufif1 (q[0], d[I], r); notif1 (q[I], c, !s);",
     "assign q = {s ? 1'bz : !c, r ? d[1] : 1'bz};"),
    ("wire [1:0] p = 'z; assign q = p, q = r ? d + 0 : 'z;",
     "assign q = r ? {d[1], d[0]} : 2'bzz;"),
    ("reg [1:0] t; integer i; always @(posedge c) begin"
     " for (i = 0; i < 2; i++) t[i] = d[1 - i]; q <= t; end",
     "always @(posedge c) q <= {d[0], d[1]};"),
])
def test_registers_and_z(boolmatch, tmp_path, rtl, netlist):
    head = "module top(input c, r, s, input [1:0] d, output reg [1:0] q);"
    write(tmp_path, {"rtl.sv": f"{head} {rtl} endmodule", "net.v": f"{head} {netlist} endmodule",
                     "wrong.v": f"{head} {netlist.replace('d[1]', 'd[0]').replace('d;', '~d;')}"
                                .replace("m1 <= r", "m1 <= !r") + " endmodule"})
    shown(boolmatch, tmp_path, "net.v", env=NO_YOSYS)
    locks = [word for pin in "c r s d q".split() for word in ("--lock", pin)]
    for other, code in ("net.v", 0), ("wrong.v", 1):
        result = boolmatch("match", "rtl.sv", other, *locks, cwd=tmp_path)
        assert result.returncode == code, (other, result.stdout, result.stderr)


def test_an_item_with_an_x_is_never_taken(boolmatch, tmp_path):
    write(tmp_path, {"top.v": """module top(input [1:0] a, output reg y);
      always @* case (a) 2'b1x: y = 0; 2, 0: y = 1; default: y = 0; endcase endmodule"""})
    result = boolmatch("show", "top.v", "--json", cwd=tmp_path)
    assert "top.v:2: an item of a 'case'" in result.stderr or json.loads(result.stdout)["f"] == "5"


def test_an_x_before_a_latch_stays(boolmatch, tmp_path):
    write(tmp_path, {"top.v": """module top(input c, s, d, output reg q, output y);
      assign y = s ? d : 1'bx; always @* if (c) q = y; endmodule"""})
    record = shown(boolmatch, tmp_path, "top.v", "--output", "y", "--dont-cares", "free")
    assert record["input_names"] == ["s", "d"] and record["f_care"] == "a"


def test_registers_have_the_names_of_their_variables(boolmatch, tmp_path):
    write(tmp_path, {"top.v": """
      module leaf #(parameter W = 1) (input c, input [W:1] d, output reg [W:1] q, output y);
        reg [1:0] mem [4:5]; assign y = ^mem[{2'b10, d[1]}];
        always @(posedge c) begin q <= d; mem[{2'b10, d[2]}] <= d; end
      endmodule
      module middle(input c, input [1:0] d, output [1:0] q, output y); leaf #(2) u2(c, d, q, y);
      endmodule
      module top(input c, input [0:1] d, output [1:0] q, output y); middle u1(.*); endmodule"""})
    record = shown(boolmatch, tmp_path, "top.v")
    assert record["name"] == "top" and record["input_names"] == ["c", "d[1]", "d[0]"]
    assert sorted(record["latch_names"]) == [
        *(f"u1.u2.mem[{word}][{bit}]" for word in (4, 5) for bit in (0, 1)),
        "u1.u2.q[1]", "u1.u2.q[2]"]


def test_cells_and_primitives_stay_instances(boolmatch, tmp_path):
    write(tmp_path, {
        "cells.genlib": "GATE andn 1 O=a*!b;\n",
        "top.v": """module LUT2 #(parameter [3:0] INIT = 0) (input I0, I1, output O); endmodule
          module top(input a, b, output [2:0] y); localparam XOR = 6;
            andn u(.a(1), .b(a), .O(y[0])); LUT2 #(.INIT(XOR)) v(.I0(a), .I1(b), .O(y[1]));
            LUT1 #(.INIT(XOR[2:1] - 2'd1)) w(.I0(b), .O(y[2]));
          endmodule"""})
    assert shown(boolmatch, tmp_path, "top.v", "--library", "cells.genlib")["f"] == ["5", "6", "c"]
    assert "top.v:3: unknown cell 'andn'" in refusal(boolmatch, tmp_path, "top.v")


@pytest.mark.parametrize("mark, options", [("(* blackbox *)", []), ("", ["--black-box", "r?m"])])
def test_black_boxes_keep_their_parameters(boolmatch, tmp_path, mark, options):
    text = f"""{mark} module ram #(parameter W = 1, D = 4) (input [W-1:0] a, output [W-1:0] y);
        reg m [0:1]; initial $readmemh("absent.hex", m); assign y = m[a];
      `ifndef FAST always @(a) begin : run localparam W = 9; #1 wait (a) $finish; end `endif
      endmodule
      module top(input [2:0] a, output [4:0] y);
        ram #(.W(3)) u(a + 3'd1, y[2:0]); ram #(.W(2), .D(8)) v(a[1:0], y[4:3]);
      endmodule"""
    write(tmp_path, {"top.v": text, "same.v": text.replace("D = 4", "D = 5"),
                     "other.v": text.replace("D(8)", "D(9)")})
    for other, code in ("same.v", 0), ("other.v", 1):
        result = boolmatch("match", "top.v", other, *options, cwd=tmp_path)
        assert result.returncode == code, (other, result.stdout, result.stderr)


def test_a_list(boolmatch, tmp_path):
    write(tmp_path, {
        "chip/all.f": '// The chip\n+incdir+none+inc\n+define+OP=^+FAST # two\n\n/* a\n b */\n'
                      '-f rtl/more.f\n"rtl/the top.v" // last\n',
        "chip/none/empty": "", "chip/inc/width.vh": "`define W 2\n",
        "chip/rtl/more.f": "types.sv\nthe top.v\n",
        "chip/rtl/types.sv": "package types; localparam ONE = 1; endpackage\n",
        "chip/rtl/the top.v": """`include "width.vh"
          module top(input [`W-1:0] a, output y);
          `ifdef SYNTHESIS `ifdef FAST assign y = a[0] `OP a[types::ONE]; `endif `endif endmodule
          module unused; initial $readmemh("absent.hex", absent); endmodule"""})
    assert shown(boolmatch, tmp_path, "chip/all.f", "--top", "top")["f"] == "6"
    assert shown(boolmatch, tmp_path, "chip/all.f", "--top=top", "--define=OP=&")["f"] == "8"
    assert "no module is named 'tpo'" in refusal(boolmatch, tmp_path, "chip/all.f", "--top", "tpo")
    assert "--top" in refusal(boolmatch, tmp_path, "chip/all.f")


@pytest.mark.parametrize("text, cause", [
    ("top.v\nlost.v\n", "all.f:2: there is no file or folder 'lost.v'"),
    ("top.v\n-y cells\n", "all.f:2: the option '-y' is not read"),
    ("+define+1=2\n", "all.f:1: a macro is NAME or NAME=VALUE"),
    ("top.v -f\n", "all.f:1: '-f' needs a value"),
    ("/* top.v\n", "all.f:1: the comment is not closed"),
    ("-f all.f\n", "all.f: the list names no source file"),
])
def test_a_bad_list(boolmatch, tmp_path, text, cause):
    write(tmp_path, {"all.f": text, "top.v": ADDER})
    assert cause in refusal(boolmatch, tmp_path, "all.f")


@pytest.mark.parametrize("body, cause", [
    ("always @* y = ;", "rtl/top.v:2: Yosys: syntax error"),
    ('`include "bad.vh"', "rtl/bad.vh:3: Yosys: syntax error"),
    ("lost u(.a(a + 1), .y(y));", "rtl/top.v:2: unknown cell 'lost'"),
    ("always @* y = a ** a;", "rtl/top.v:2: '**' with a base"),
    ("always @* y = a === 2'bz;", "rtl/top.v:2: a test for x or z"),
    ("notif0 (y, a[0] + 1, a[1]);", "rtl/top.v:2: 'notif0' is refused in RTL"),
    ("wire w;\nalways @* y = a + w;", "rtl/top.v:3: signal 'w' is undriven"),
    ("always @(posedge a[0], posedge a[1]) y <= y + 1;", "rtl/top.v:2: an 'always' needs one"),
])
def test_errors_name_the_source(boolmatch, tmp_path, body, cause):
    write(tmp_path, {"all.f": "rtl/top.v", "rtl/bad.vh": "\n\nwire wire;\n",
                     "rtl/top.v": f"module top(input [1:0] a, output reg y);\n{body}\nendmodule"})
    for operand in "all.f", "rtl/top.v":
        assert cause in refusal(boolmatch, tmp_path, operand)


@pytest.mark.parametrize("name", ["a b", 'a"b', "a; write_json made;", "-a", "!touch made", "a#b",
                                  "é|ü:3", "$(touch made)", "<<END"])
def test_names_are_data(boolmatch, tmp_path, name):
    module = name.replace(" ", "")
    write(tmp_path, {f"{name}/{name}.v": '`include "op.vh"\n/*\nEND\n!touch made\n*/\n'
                     + ADDER.replace("top", f"\\{module} ").replace("+", "`OP") +
                     "module other(input a, output y); assign y = a; endmodule",
                     f"{name}/op.vh": "`define OP +\n", f"{name}/all.f": f"{name}.v\n"})
    before = sorted(tmp_path.rglob("*"))
    for operand in f"./{name}/{name}.v", f"./{name}/all.f":
        record = shown(boolmatch, tmp_path, operand, f"--top={module}", f"--define=X={name}")
        assert record["f"] == ADDER_TABLES
    assert "--define" in refusal(boolmatch, tmp_path, operand, "--define", "X=1\n!touch made")
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize("folder", ["chip/rtl", "chip", "."])
def test_where_readmemh_looks(boolmatch, tmp_path, folder):
    write(tmp_path, {"rom.hex": "0 0 0 0", "chip/all.f": "rtl/top.v", "chip/rtl/top.v": """
      module top(input [1:0] a, output y); reg m [0:3]; initial $readmemh("rom.hex", m);
      assign y = m[a]; endmodule"""} | {f"{folder}/rom.hex": "1 0 1 1"})
    assert shown(boolmatch, tmp_path, "chip/all.f")["f"] == "d"


def test_each_way_to_hand_over_a_source(boolmatch, tmp_path):
    (tmp_path / "top.v.gz").write_bytes(gzip.compress(ADDER.encode()))
    (tmp_path / "top.sv.xz").write_bytes(lzma.compress(ADDER.encode()))
    (tmp_path / "wide.v").write_text(ADDER, encoding="utf-16", newline="\r\n")
    write(tmp_path, {"all.f": "top.v.gz", "old.v": ADDER.replace("b", "bit")})
    for operand in "top.v.gz", "top.sv.xz", "wide.v", "all.f", "old.v":
        assert shown(boolmatch, tmp_path, operand)["f"] == ADDER_TABLES
    for text in ADDER, "package p;\nendpackage\n" + ADDER, "+define+A\ntop.v.gz\n":
        assert shown(boolmatch, tmp_path, "-", stdin=text)["f"] == ADDER_TABLES


def test_without_yosys(boolmatch, tmp_path):
    write(tmp_path, {"top.v": ADDER, "all.f": "top.v"})
    for operand in "top.v", "all.f":
        assert "no program 'yosys' is on the PATH" in refusal(boolmatch, tmp_path, operand,
                                                              env=NO_YOSYS)


def is_running(process):
    try:
        return " Z " not in pathlib.Path(f"/proc/{process}/stat").read_text()
    except OSError:
        return False


@pytest.mark.parametrize("ending", [None, signal.SIGINT, signal.SIGKILL])
def test_yosys_ends_with_the_call(boolmatch, tmp_path, ending):
    write(tmp_path, {"top.sv": SLOW})
    command = [boolmatch.path, "match", "top.sv", "top.sv", "--time-limit", "60" if ending else "3"]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)},
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as call:
        time.sleep(1)
        children = [child for task in pathlib.Path(f"/proc/{call.pid}/task").iterdir()
                    for child in (task / "children").read_text().split()]
        if ending:
            call.send_signal(ending)
        code = call.wait(30)
    assert ending or code == 3
    for _ in range(100):
        time.sleep(0.1 * any(map(is_running, children)))
    assert children and not any(map(is_running, children))
    assert [path.name for path in tmp_path.iterdir()] == ["top.sv"]


@pytest.mark.parametrize("included, body, cause", [
    ("notif0 (y, a, e);", '`include "part.vh"', "part.vh:1: 'notif0' is refused"),
    ("\ntran (y, a);", '`include "part.vh"', "part.vh:2: 'tran' is refused"),
    ("`define GATE notif0", '`include "part.vh"\n`GATE (y, a, e);', "top.v:3: 'notif0' is refused"),
    ("", '`include "part.vh"\n`GIVEN (y, a, e);', "top.v:3: 'notif0' is refused"),
    ("// none\rassign y = a;", '`include "part.vh"', "part.vh:1: an included file must be"),
    ("\n\0assign y = a;", '`include "part.vh"', "part.vh:2: an included file must be"),
    ("assign y = a;\u00a0", '`include "part.vh"', "part.vh:1: 'non_ASCII_text' is refused"),
])
def test_includes_and_macros_hide_nothing_that_yosys_misreads(boolmatch, tmp_path, included, body,
                                                              cause):
    write(tmp_path, {"all.f": "+define+GIVEN=notif0\ntop.v", "part.vh": included,
                     "top.v": f"module top(input a, e, output y);\n{body}\nendmodule"})
    assert cause in refusal(boolmatch, tmp_path, "all.f")


@pytest.mark.parametrize("last", [
    "q <= {b, a};", "begin q[1] <= b; {q[0]} <= a <= 0 ? 0 : 1; end",
    "for (i = 0; i <= 1; i = i + 1) q[i] <= i ? b : a;",
    "case (1'b1) a <= b: q <= {b, a}; default: \\q <= 1; endcase",
    "casez ({a, b}) 2'b1?: q <= {b, a}; 2'b0?: if (b) q <= 2; else q <= #1 0; endcase"])
def test_the_last_nonblocking_assignment_wins(boolmatch, tmp_path, last):
    head = "module top(input c, a, b, output reg [1:0] q); integer i; always @(posedge c) "
    write(tmp_path, {"all.f": "top.v", "plain.v": head + "q <= {b, a}; endmodule", "top.v": head
                     + f"begin if (a) begin if (b) q <= 0; end {last} end endmodule"})
    assert boolmatch("check", "all.f", "plain.v", cwd=tmp_path).returncode == 0


def test_included_files_read_like_listed_ones(boolmatch, tmp_path):
    box = "(* blackbox *) module ram(input a, output y); initial fork #1; join_any\nendmodule\n"
    write(tmp_path, {"all.f": "top.v", "ram.vh": "\ufeff" + box, "top.v": """`include "ram.vh"
        module top(input a, output y); ram u(.a(a), .y(y)); endmodule"""})
    result = boolmatch("check", "all.f", "all.f", cwd=tmp_path)
    assert result.returncode == 0 and "u of GOLDEN is a black box" in result.stdout, result.stderr


@pytest.mark.parametrize("opening, cause", [("/*", "a.v: a comment"),
                                            ("`ifdef NEVER", "Unterminated")])
def test_a_source_cannot_swallow_the_next(boolmatch, tmp_path, opening, cause):
    write(tmp_path, {"all.f": "a.v\nb.v", "a.v": f"{ADDER}{opening}\n", "b.v": ""})
    assert cause in refusal(boolmatch, tmp_path, "all.f")
