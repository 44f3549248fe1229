"""The readers against what Yosys, ABC and the compressors really write."""

import gzip
import json
import lzma
import subprocess
import zlib

import pytest


SUM = """module top(input [2:0] a, input [0:2] b, input s, output [3:0] y);
  assign y = s ? a + b : a - b;
endmodule
"""
COUNTER = """module top(input clk, rst, arst, en, input [1:0] d, output reg [1:0] q = 1,
                        output reg z = 0);
  always @(posedge clk) if (rst) q <= 2; else if (en) q <= q + d;
  always @(posedge clk or negedge arst) if (!arst) z <= 1; else z <= ^q;
endmodule
"""
TABLES = "s = (a ^ b) ^ !c; m = a & !b | c & d"


def run(folder, *command):
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


def is_same_pin_for_pin(boolmatch, *arguments):
    result = boolmatch("match", *arguments, "--lock", "*", "--json")
    assert result.returncode in (0, 1), result.stderr
    return json.loads(result.stdout)["verdict"] == "equivalent"


def sum_as_pla():
    rows = [f"{a:03b}"[::-1] + f"{b:03b}{s} " + f"{(a + b if s else a - b) % 16:04b}"[::-1]
            for a in range(8) for b in range(8) for s in range(2)]
    return "\n".join([".i 7", ".o 4", ".ilb a[0] a[1] a[2] b[0] b[1] b[2] s",
                      ".ob y[0] y[1] y[2] y[3]", *rows, ""])


def test_each_way_that_yosys_writes_logic(boolmatch, tmp_path):
    (tmp_path / "top.v").write_text(SUM)
    (tmp_path / "gold.pla").write_text(sum_as_pla())
    run(tmp_path, "yosys", "-p",
        "read_verilog top.v; synth; write_verilog assign.v; write_verilog -noexpr gates.v; "
        "write_blif -icells -impltf gates.blif; abc -lut 3; write_verilog shifts.v; "
        "write_verilog -noexpr -defparam luts.v; write_blif -icells -param -cname -attr luts.blif")
    for name in ("assign.v", "gates.v", "gates.blif", "shifts.v", "luts.v", "luts.blif"):
        assert is_same_pin_for_pin(boolmatch, tmp_path / name, tmp_path / "gold.pla"), name
    (tmp_path / "wrong.v").write_text((tmp_path / "assign.v").read_text().replace("~", "", 1))
    assert not is_same_pin_for_pin(boolmatch, tmp_path / "wrong.v", tmp_path / "gold.pla")


def test_flops_are_modelled_as_yosys_does(boolmatch, tmp_path):
    (tmp_path / "top.v").write_text(COUNTER)
    run(tmp_path, "yosys", "-p",
        "read_verilog top.v; synth; write_verilog always.v; write_verilog -noexpr cells.v; "
        "async2sync; techmap; dffunmap; write_verilog sync.v; aigmap; write_aiger sync.aig")
    for f, g, code in [("always.v", "cells.v", 0), ("top.v", "cells.v", 0),
                       ("sync.v", "sync.aig", 0), ("cells.v", "sync.aig", 1)]:
        result = boolmatch("match", tmp_path / f, tmp_path / g, "--equivalence", "p")
        assert result.returncode == code, (f, g, result.stdout, result.stderr)


def test_behavioural_verilog(boolmatch, tmp_path):
    (tmp_path / "rtl.v").write_text(SUM)
    (tmp_path / "gold.pla").write_text(sum_as_pla())
    assert is_same_pin_for_pin(boolmatch, tmp_path / "rtl.v", tmp_path / "gold.pla")


def test_each_way_that_abc_writes_logic(boolmatch, tmp_path):
    (tmp_path / "in.eqn").write_text(
        "INORDER = a b c d;\nOUTORDER = s m;\nt = a * !b + !a * b;\ns = t * c + !t * !c;\n"
        "m = a * !b + c * d;\n")
    (tmp_path / "cells.genlib").write_text("".join(
        f"GATE {gate}; {'' if 'CONST' in gate else 'PIN * UNKNOWN 1 9 1 0 1 0'}\n"
        for gate in ("lo 0 O=CONST0", "hi 0 O=CONST1", "bf 1 O=p", "iv 1 O=!p", "nd 2 O=!(p*q)")))
    run(tmp_path, "berkeley-abc", "-q",
        "read in.eqn; strash; write_eqn o.eqn; write_bench -l o.bench; write_verilog o.v; if -K 3; "
        "write_bench lut.bench; collapse; write_pla o.pla; read_library cells.genlib; strash; map; "
        "write_blif map.blif; write_verilog map.v")
    for name in ("o.eqn", "o.bench", "o.v", "lut.bench", "o.pla", "map.blif", "map.v"):
        assert is_same_pin_for_pin(boolmatch, tmp_path / name, TABLES,
                                   "--library", tmp_path / "cells.genlib"), name


@pytest.mark.parametrize("pack, suffix", [(gzip.compress, ".gz"), (lzma.compress, ".xz")])
def test_packed_files_read_like_plain_ones(boolmatch, tmp_path, pack, suffix):
    def packed(name, *parts):
        (tmp_path / (name + suffix)).write_bytes(b"".join(pack(part) for part in parts))
        return tmp_path / (name + suffix)

    assert boolmatch("match", packed("f.truth", b"1000\n"), "a&b").returncode == 0
    assert boolmatch("match", packed("f", b"aig 1 1 0 1 0\n3\n"), "!p").returncode == 0
    assert "and2" in boolmatch("cells", packed("l", b"GATE and2 1 O=a*b;"), "a&b").stdout
    joined = packed("list.hex", b"0001\n" * 50_000, b"6996\n")
    assert boolmatch("classify", "--count", joined).stdout == "2\n"
    whole = joined.read_bytes()
    for broken, cause in ((whole[:-9], "cut short"), (whole[:-7] + b"?!" + whole[-5:], "damaged")):
        joined.write_bytes(broken)
        result = boolmatch("classify", "--count", joined)
        assert result.returncode == 2 and cause in result.stderr


@pytest.mark.parametrize("mebibytes, matcher_reads, verifier_reads",
                         [(192, True, True), (768, False, True), (1536, False, False)])
def test_xz_dictionaries_are_read_up_to_the_limit(boolmatch, verify, tmp_path, mebibytes,
                                                  matcher_reads, verifier_reads):
    packed = bytearray(lzma.compress(b"ca e8 different\n"))
    # The block's header names the size, and ends in its checksum.
    packed[16] = {192: 31, 768: 35, 1536: 37}[mebibytes]
    packed[20:24] = zlib.crc32(packed[12:20]).to_bytes(4, "little")
    path = tmp_path / "pairs.xz"
    path.write_bytes(packed)
    for result, reads in ((boolmatch("match", "--pairs", path), matcher_reads),
                          (verify(path), verifier_reads)):
        assert (result.returncode, "memory" in result.stderr) == (0 if reads else 2, not reads)


def test_a_packed_file_past_the_limit_is_refused(boolmatch, tmp_path):
    path = tmp_path / "large.blif.gz"
    path.write_bytes(gzip.compress(b".model m\n") + gzip.compress(b" " * (1 << 20)) * 257)
    result = boolmatch("match", path, "a&b")
    assert result.returncode == 2 and "limit of 256 MiB" in result.stderr


@pytest.mark.parametrize("rows", [
    ("n1,ca", "n2,e8"), ("add ca", "sub e8"), ("my gate ca", "g2 e8")])
def test_labels_do_not_stop_the_streaming(boolmatch, rows):
    with subprocess.Popen(["timeout", "60", boolmatch.path, "classify", "-"], text=True, bufsize=1,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for number, row in enumerate(rows):
            process.stdin.write(row + "\n")
            assert process.stdout.readline().split("\t")[0] == str(number)
