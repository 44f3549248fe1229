"""`match` beyond complete tables: locks by name, don't-cares, ties, wrappers and interruptions."""
import json
import pathlib
import signal
import subprocess
import time

import pytest


def record_of(result):
    return json.loads(result.stdout)


def ripple(path, bits, a="a", b="b", broken=False):
    """An adder as BLIF, with the buses `a`, `b` and s."""
    lines = [f".model {path.stem}", ".inputs "
             + " ".join(f"{bus}[{i}]" for bus in (b, a) for i in range(bits)),
             ".outputs " + " ".join(f"s[{i}]" for i in range(bits)), ".names c0"]
    for i in range(bits):
        pins = f".names {a}[{i}] {b}[{i}] c{i}"
        lines += [f"{pins} s[{i}]", "100 1", "010 1", "001 1",
                  *([] if broken and i == 2 else ["111 1"]),
                  f"{pins} c{i + 1}", "11- 1", "1-1 1", "-11 1"]
    path.write_text("\n".join(lines) + "\n.end\n")
    return path


@pytest.mark.parametrize("bits", [3, 20])
@pytest.mark.parametrize("locks, pairs", [
    (["a=y"], lambda n: [[n + i, i] for i in range(n)]),
    (["b[*]=x[*]"], lambda n: [[i, n + i] for i in range(n)]),
    (["a[1]=x[1]", "s[0]"], lambda n: [[n + 1, n + 1]]),
])
def test_locks_take_pairs_buses_and_patterns(boolmatch, verify, tmp_path, bits, locks, pairs):
    f, g = ripple(tmp_path / "f.blif", bits), ripple(tmp_path / "g.blif", bits, "x", "y")
    result = boolmatch("match", f, g, "--json", *(f"--lock={lock}" for lock in locks))
    record = record_of(result)
    assert (record["format"], record["locked"]["in"]) == (1 if bits == 3 else 2, pairs(bits))
    assert verify("--expect", "equivalent", "-", stdin=result.stdout).returncode == 0


@pytest.mark.parametrize("locks, message", [
    (["a=x[0]"], "names 3 pins of F, but 1 of G"), (["a=s"], "an output on the other"),
    (["a*=x"], "as many '*'"), (["a=x", "b=x"], "another lock holds"), (["z*"], "no such pin"),
    (["*"], "share no")])
def test_a_bad_lock_is_named(boolmatch, tmp_path, locks, message):
    f, g = ripple(tmp_path / "f.blif", 3), ripple(tmp_path / "g.blif", 3, "x", "y")
    result = boolmatch("match", f, g, *(f"--lock={lock}" for lock in locks))
    assert result.returncode == 2 and "--lock" in result.stderr and message in result.stderr


@pytest.mark.parametrize("bits", [3, 20])
def test_a_difference_leads_to_the_wrong_output(boolmatch, verify, tmp_path, bits):
    f, g = ripple(tmp_path / "f.blif", bits), ripple(tmp_path / "g.blif", bits, broken=True)
    plain = boolmatch("match", f, g)
    assert plain.returncode == 1 and "--partial" in plain.stdout and "s[2]" in plain.stdout
    assert f"inputs b[0..{bits - 1}] a[0..{bits - 1}]" in plain.stdout
    failing = boolmatch("match", f, g, "--lock", "*").stdout.split("failing input of G: ")[1]
    assert {"a[2]=1", "b[2]=1"} <= set(failing.splitlines()[0].split())
    partial = boolmatch("match", f, g, "--partial", "--json")
    assert partial.returncode == 1 and record_of(partial)["verdict"] == "partial"
    assert [left["output"] for left in record_of(partial)["leftovers"]] == [2]
    assert verify("-", stdin=partial.stdout).returncode == 0


@pytest.mark.parametrize("arguments, verdict, record_format", [
    (["0b1110-0-0", "0xe8", "--dont-cares=free"], "equivalent", 2),
    (["0b1110-0-0", "0x96", "--dont-cares=free"], "different", 2),
    (["0b1110-0-0", "0xe8", "--dont-cares=zero"], "different", 1),
    (["0xca", "0xe4", "--dont-cares=free"], "equivalent", 1),
    (["0b1-,0b-0", "0b0-1-,0b-1-0", "--dont-cares=free"], "equivalent", 2),
    (["0x80", "0b1-00", "--dont-cares=free", "--tie"], "equivalent", 2),
    (["0xca", "0x8", "--tie"], "equivalent", 2), (["0x80", "0x6", "--tie"], "different", 2),
    (["0x8", "0x0a", "--tie"], "equivalent", 2),
    (["0xca", "0x8", "--tie", "--engine=tables"], "equivalent", 2),
    (["p=a&b; q=a^b", "p=a&b", "--partial"], "equivalent", 2),
    (["0xca", "0xe4", "--partial"], "equivalent", 1),
    (["0xca", "0xe8", "--partial"], "different", 1),
    (["0xca", "0xe4", "--engine=circuits"], "equivalent", 2),
])
def test_a_record_has_the_lowest_format_and_is_confirmed(boolmatch, verify, arguments, verdict,
                                                         record_format):
    result = boolmatch("match", *arguments, "--json")
    assert (record_of(result)["verdict"], record_of(result)["format"]) == (verdict, record_format)
    assert verify("--expect", verdict, "-", stdin=result.stdout).returncode == 0


def test_a_filling_says_that_it_is_one(boolmatch):
    assert "that filling" in boolmatch("match", "0b1110-0-0", "0xe8", "--dont-cares=one").stdout
    assert "filling" not in boolmatch("match", "0xca", "0xe8", "--dont-cares=one").stdout


def test_pairs_take_dont_cares(boolmatch, verify):
    result = boolmatch("match", "--pairs", "-", "--dont-cares=free", "--json",
                       stdin="0b1110-0-0 0xe8\n0xca 0xe8\n")
    assert [(r["format"], r["verdict"]) for r in map(json.loads, result.stdout.splitlines())] == [
        (2, "equivalent"), (1, "different")]
    assert verify("-", stdin=result.stdout).returncode == 0


def test_interchangeable_pins_are_named(boolmatch, tmp_path):
    for bits in (3, 20):
        f = ripple(tmp_path / "f.blif", bits)
        text = boolmatch("match", f, f).stdout
        assert "one of many" in text and "b[1] a[1]" in text


def simulated(folder, bench):
    (folder / "bench.v").write_text(bench)
    subprocess.run(["iverilog", "-g2012", "-o", "bench", *sorted(folder.glob("*.v"))], cwd=folder,
                   check=True)
    return subprocess.run(["vvp", "bench"], cwd=folder, check=True, capture_output=True,
                          text=True).stdout


def test_the_wrapper_shows_straps_and_escapes_keywords(boolmatch, tmp_path):
    boolmatch("match", "wreal = bool ? logic : int", "chandle = !let & soft", "--tie", "--verilog",
              tmp_path / "w.v")
    assert simulated(tmp_path, """module bench; reg [1:0] x; wire y; g_from_f dut(x[0], x[1], y);
        initial for (integer i = 0; i < 4; i++) begin x = i; #1 $write(y); end
        endmodule""") == "0010"


def test_an_output_that_is_an_input_gets_no_port(boolmatch, tmp_path):
    blif = tmp_path / "m.blif"
    blif.write_text(".model m\n.inputs a b\n.outputs a y\n.names a b y\n11 1\n.end\n")
    subprocess.run(["yosys", "-q", "-p", f"read_blif {blif}; write_verilog {tmp_path}/m.v"],
                   check=True)
    boolmatch("match", blif, "u = !p; v = p&q", "--verilog", tmp_path / "w.v")
    assert simulated(tmp_path,
                     """module bench; reg [1:0] x; wire u, v; g_from_m dut(x[0], x[1], u, v);
        initial for (integer i = 0; i < 4; i++) begin x = i; #1 $write(u, v); end
        endmodule""") == "10001001"


def test_a_wrapper_clocks_the_flops_of_an_unnamed_circuit(boolmatch, tmp_path):
    # A toggle, and the same with its flop negated.
    (tmp_path / "f.aag").write_text("aag 5 1 1 1 3\n2\n4 10\n4\n6 2 4\n8 3 5\n10 7 9\n")
    (tmp_path / "g.aag").write_text("aag 5 1 1 1 3\n2\n4 10 1\n5\n6 2 4\n8 3 5\n10 7 9\n")
    result = boolmatch("match", "f.aag", "g.aag", "--verilog", "w.v", cwd=tmp_path)
    assert "flops of F, from those of G:" in result.stdout
    assert simulated(tmp_path, """module bench; reg t, c = 0; wire q; g_from_f dut(t, c, q);
        initial for (integer i = 0; i < 4; i++) begin t = i != 1; #1 c = 1; #1 c = 0; $write(q); end
        endmodule""") == "1101"


def test_ctrl_c_keeps_what_was_found(boolmatch, tmp_path):
    """A tree of ANDs has millions of cuts of 16 leaves."""
    (tmp_path / "tree.aag").write_text("\n".join([
        "aag 8191 4096 0 1 4095", *(str(2 * i) for i in range(1, 4097)), "16382",
        *(f"{2 * (4096 + g)} {4 * g - 2} {4 * g}" for g in range(1, 4096)), ""]))
    with subprocess.Popen([boolmatch.path, "find", "--count", tmp_path / "tree.aag",
                           "&".join(f"x{i}" for i in range(16))], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as process:
        # It catches the signal once the search has begun.
        status = pathlib.Path(f"/proc/{process.pid}/status")
        while not int(status.read_text().split("SigCgt:")[1].split()[0], 16) & 2:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        printed, said = process.communicate(timeout=120)
    assert process.returncode == 3 and printed.strip().isdigit() and "may have hidden" in said


def test_statistics_follow_json(boolmatch):
    result = boolmatch("match", "ca", "e8", "--stats", "--json")
    assert [(r["kind"], r["stage"], r["decided"])
            for r in map(json.loads, result.stderr.splitlines())
            ] == [("statistics", "minterms", 0), ("statistics", "sensitivity", 1)]


@pytest.mark.parametrize("arguments", [
    "match ca e4 --pipeline fast --max-iter 2", "match ca e4 --engine circuits --pipeline fast",
    "match --pairs - --top chip", "classify - --pipeline fast", "show ca --threads 2"])
def test_an_option_that_is_not_used_is_a_usage_error(boolmatch, arguments):
    result = boolmatch(*arguments.split(), stdin="ca e4\n")
    assert (result.returncode, result.stdout) == (2, "")
    assert arguments.split()[-2] in result.stderr


def test_a_name_that_looks_like_an_option_stays_as_it_is(boolmatch):
    result = boolmatch("match", "ca", "e4", "--lock", 'option "top"')
    assert result.returncode == 2 and 'option "top"' in result.stderr


def test_methods_are_measured_seeded_and_switched_off(boolmatch, tmp_path):
    pair = ripple(tmp_path / "f.blif", 20), ripple(tmp_path / "g.blif", 20, "q", "p")

    def winner(*options):
        result = boolmatch("match", *pair, "--json", "--stats", *options)
        rows = [json.loads(line) for line in result.stderr.splitlines()]
        [won] = [row for row in rows if row["decided"]]
        assert (won["stage"], won["gains"]) == (record_of(result)["stage"], 20)
        return won["stage"], sum(row["work"] for row in rows)

    assert winner()[0] == "names"
    method, work = winner("--without", "names")
    assert method != "names" and winner("--without", "names") == (method, work)
    assert winner("--without", "names", "--seed", "7")[1] != work
    assert winner("--without", "names", "--without", method)[0] not in ("names", method)
    assert "1 decided" in boolmatch("match", *pair, "--stats").stderr
    refused = boolmatch("match", *pair, "--without", "luck")
    assert refused.returncode == 2 and "'luck'" in refused.stderr and "overlay" in refused.stderr
