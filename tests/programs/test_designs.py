"""Design files through the program, with Yosys and ABC as second opinions."""

import json
import re
import subprocess
from pathlib import Path

import pytest


ADDER = """module adder(input [2:1] a, input [0:1] b, input cin, output [2:0] sum);
  assign sum = a + b + cin;
endmodule
"""
SUBTRACTOR = """module subtractor(input borrow, input [1:0] x, y, output [1:0] d, output under);
  assign {under, d} = x - y - borrow;
endmodule
"""


def to_blif(folder, name, verilog):
    (folder / f"{name}.v").write_text(verilog)
    script = f"synth -flatten -auto-top; dffunmap; write_blif {name}.blif"
    command = ["yosys", "-p", script, f"{name}.v"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / f"{name}.blif"


def yosys_proves(folder, files, gold, gate):
    script = (f"read_verilog {' '.join(files)}; hierarchy -check; "
              f"miter -equiv -flatten {gold} {gate} miter; sat -verify -prove trigger 0 miter")
    result = subprocess.run(["yosys", "-p", script], cwd=folder, capture_output=True)
    refuted = b"proof did fail" in result.stdout + result.stderr
    assert result.returncode == 0 or refuted, result.stderr
    return result.returncode == 0


def write_wrapper(boolmatch, folder, *args):
    result = boolmatch("match", *args, "--verilog", folder / "wrapper.v")
    assert result.returncode == 0, result.stderr
    return folder / "wrapper.v"


def test_wrapper_connects_the_buses_of_a_verilog_module(boolmatch, tmp_path):
    f, g = to_blif(tmp_path, "f", ADDER), to_blif(tmp_path, "g", SUBTRACTOR)
    wrapper = write_wrapper(boolmatch, tmp_path, f, g)
    proof = (tmp_path, ["f.v", "g.v", "wrapper.v"], "subtractor", "subtractor_from_adder")
    assert yosys_proves(*proof)
    wrapper.write_text(wrapper.read_text().replace("~", "", 1))
    assert not yosys_proves(*proof)


def test_wrapper_uses_one_cone_of_a_module(boolmatch, tmp_path):
    f = to_blif(tmp_path, "f", ADDER)
    g = to_blif(tmp_path, "g", "module g(input p, q, r, output [0:0] o, output [1:0] sum);"
                "assign sum = {1'b0, ~(p ^ q ^ r)}; assign o = p; endmodule")
    write_wrapper(boolmatch, tmp_path, f, g, "--output", "sum[0]")
    (tmp_path / "gold.v").write_text(
        "module gold(input p, q, r, output sum); assign sum = ~(p ^ q ^ r); endmodule")
    assert yosys_proves(tmp_path, ["f.v", "gold.v", "wrapper.v"], "gold", "g_from_adder")


def test_odd_names_stay_text(boolmatch, verify, tmp_path):
    names = ["wire", "1a", 'q"<&', "x);y", "a//b", "c/*d", "`e", "b\\s", "h[0]", "h[2]"]
    ports = ", ".join(f"\\{name} " for name in names)
    product = " & ".join(f"\\{name} " for name in names)
    for module, output, row in (("1f", "reg", "1"), ("g", "o.x", "0")):
        (tmp_path / f"{module}.blif").write_text(
            f".model {module}\n.inputs {' '.join(names)}\n.outputs {output}\n"
            f".names {' '.join(names)} {output}\n{'1' * len(names)} {row}\n.end\n")
        (tmp_path / f"{module}.v").write_text(
            f"module \\{module} (input {ports}, output \\{output} );\n"
            f"assign \\{output} = {'~' if row == '0' else ''}({product});\nendmodule\n")
    f, g = tmp_path / "1f.blif", tmp_path / "g.blif"
    write_wrapper(boolmatch, tmp_path, f, g)
    assert yosys_proves(tmp_path, ["1f.v", "g.v", "wrapper.v"], "g", "g_from_1f")
    record = boolmatch("match", f, g, "--json").stdout
    assert json.loads(record)["verdict"] == "equivalent"
    assert verify("-", stdin=record).returncode == 0


@pytest.mark.parametrize("f, inputs, rows", [
    ("0xca", "s a b", ["10- 1", "0-1 1"]),
    ("0x0a", "a b", ["11 0"]),
    ("p & q", "a idle b", ["0-1 1"]),
])
def test_wrapper_defines_a_function_that_has_no_module(boolmatch, tmp_path, f, inputs, rows):
    g = tmp_path / "g.blif"
    g.write_text("\n".join([".model g", f".inputs {inputs}", ".outputs y", f".names {inputs} y",
                            *rows, ".end\n"]))
    write_wrapper(boolmatch, tmp_path, f, g)
    result = subprocess.run(["berkeley-abc", "-q", "cec wrapper.v g.blif"], cwd=tmp_path,
                            capture_output=True, text=True)
    assert "Networks are equivalent" in result.stdout


def test_a_pla_is_never_read_as_a_list_of_tables(boolmatch):
    result = boolmatch("classify", "-", "--json", stdin="# and\n.i 2\n.o 1\n11 1\n")
    assert [json.loads(line)["g"] for line in result.stdout.splitlines()] == ["8"]


def test_dont_cares_need_the_option(boolmatch, tmp_path):
    pla = tmp_path / "open.pla"
    pla.write_text(".i 2\n.o 1\n.type fr\n11 1\n00 0\n")
    refused = boolmatch("match", pla, "a&b")
    assert refused.returncode == 2 and "--dont-cares" in refused.stderr
    for fill, code in (("zero", 0), ("one", 1)):
        result = boolmatch("match", pla, "a&b", "--equivalence", "p", "--dont-cares", fill)
        assert result.returncode == code


@pytest.mark.parametrize("name, text, line, cause", [
    ("loop.blif", ".model m\n.outputs y\n.names y y\n1 1\n.end\n", 3, "loop"),
    ("undriven.blif", ".model m\n.outputs y\n.end\n", 2, "undriven"),
    ("short.aig", "aig 3 2 0 1 1\n6\n\x02", 3, "cut short"),
    ("gates.aig", "aig 2000000000 1 0 1 1999999999\n2\n", 3, "header is wrong"),
    ("inputs.aig", "aig 2000000000 2000000000 0 1 0\n2\n", 1, "limit"),
    ("wide.aig", "aig 1000000 1000000 0 1 0\n2\n", 1, "too many inputs"),
    ("outputs.aag", "aag 4000000000 1 0 4000000000 0\n2\n", 2, "header is wrong"),
    ("rows.pla", ".i 24\n.o 100\n.p 4000000000\n", 3, ".p states"),
    ("tables.pla", ".i 24\n.o 4096\n", 1, "too many outputs"),
    ("deep.expr", "a;\n" + "(" * 10**6, 2, "nesting"),
    ("deep.lib", "library (l) {\n" + "g () {" * 10**5, 2, "nesting"),
    ("deep.genlib", "GATE g 1 O=" + "(" * 10**6 + ";", 1, "nesting"),
], ids=lambda value: str(value)[:14])
def test_broken_files_are_refused_in_little_memory(boolmatch, tmp_path, name, text, line, cause):
    path = tmp_path / name
    path.write_text(text)
    program = boolmatch.path
    # A sanitizer reserves terabytes of addresses, so it gets a cap of its own.
    sanitized = re.search(rb"__[at]san_init", Path(program).read_bytes())
    cap = ["env", "ASAN_OPTIONS=hard_rss_limit_mb=1024"] if sanitized else [
        "prlimit", f"--as={512 << 20}"]
    command = ["cells"] if name.endswith("lib") else ["match", "--engine", "tables"]
    result = subprocess.run([*cap, program, *command, path, "0x8"], capture_output=True, text=True)
    assert result.returncode == 2
    assert f"{name}:{line}: " in result.stderr and cause in result.stderr
