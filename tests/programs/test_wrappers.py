"""A wrapper fits F's ports and has G's, as the files declare them. Icarus is the judge."""

import subprocess

import pytest

G = "module g(input [0:2] i, output o); assign o = i[0] & !i[1] | i[2]; endmodule"


def simulated(folder, bench, *files):
    (folder / "bench.v").write_text(bench)
    built = subprocess.run(["iverilog", "-g2005", "-Wall", "-Wno-timescale", "bench.v", *files],
                           cwd=folder, capture_output=True, text=True)
    assert built.returncode == 0 and not built.stderr, built.stderr
    return subprocess.run(["vvp", "a.out"], cwd=folder, capture_output=True, text=True).stdout


@pytest.mark.parametrize("f", [
    r"(\v[0] , \v[1] , \v[2] , \y[0] ); input \v[0] , \v[1] , \v[2] ; output \y[0] ;"
    r"assign \y[0] = \v[0] & \v[1] | \v[2] ;",
    r"(input [1:0] v, input \v[2] , output y); assign y = v[0] & v[1] | \v[2] ;",
    r"(input [1:0] v, input \v[1] , output y); assign y = v[0] & v[1] | \v[1] ;",
    "(output [-3:-3] y, input [-1:1] v); assign y = v[-1] | v[0] & !v[1];",
    "(.v({p, q}), .w(r), .y(s)); input p, q, r; output s; assign s = p & q | r;",
    "(inout VDD, input [2:0] v, output y); assign y = v[0] & v[1] | v[2];",
    "(byte, int, bit, y); input byte, int, bit; output y; assign y = byte & int | bit;",
])
def test_the_ports_are_those_that_were_declared(boolmatch, tmp_path, f):
    (tmp_path / "f.v").write_text(f"module f{f} endmodule")
    (tmp_path / "g.v").write_text(G)
    assert boolmatch("match", "f.v", "g.v", "--verilog", "w.v", cwd=tmp_path).returncode == 0
    bench = """module bench; reg [3:0] k; wire ours, theirs;
      g one (k[2:0], theirs); g_from_f other (k[2:0], ours);
      initial for (k = 0; k < 8; k = k + 1) #1 $write("%b", ours === theirs); endmodule"""
    assert simulated(tmp_path, bench, "f.v", "g.v", "w.v") == "1" * 8


@pytest.mark.parametrize("g, options, printed, clock", [
    ("aag 3 2 1 1 0\n2\n4\n6 4\n6\ni0 ck\ni1 d\no0 y\n", ["--lock", "ck"], "ck <- ck", "ck"),
    ("aag 2 1 1 1 0\n2\n4 2\n4\ni0 d\no0 y\n", [], "ck <- the clock", "clock"),
    ("aag 2 1 1 1 0\n2\n4 2\n4\ni0 d\no0 y\n", ["--tie"], "ck <- the clock", "clock"),
])
def test_the_clock_is_wired_as_it_was_printed(boolmatch, tmp_path, g, options, printed, clock):
    (tmp_path / "f.v").write_text(
        "module f(input ck, d, output reg y = 0); always @(posedge ck) y <= d; endmodule")
    (tmp_path / "g.aag").write_text(g)
    result = boolmatch("match", "f.v", "g.aag", "--equivalence", "p", *options, "--verilog", "w.v",
                       cwd=tmp_path)
    assert printed in result.stdout
    bench = """module bench; reg k = 0; wire y; g_from_f u (.%s(k), .d(1'b1), .y(y));
      initial begin #1 $write(y); k = 1; #1 $write(y); end endmodule""" % clock
    assert simulated(tmp_path, bench, "f.v", "w.v") == "01"
