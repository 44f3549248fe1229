"""Measures the invariants and the traces of `check`, beside ABC's `dprove`."""
import collections
import concurrent.futures
import lzma
import re
import statistics
import sys
from pathlib import Path

from checks import LIMIT, rows_of, with_cell
from dprove import dprove
from measure import expect, figure, markdown, run
from tapeout import PROVED, answer

TRACE_LIMIT = 10
RESET = ["--reset", "rst_n=0"]
TRACED = "Different and confirmed"
OWN_DESIGN = Path(__file__).resolve().parents[2] / "docs/examples/sequencer.v"
FLOWS = ("synth -flatten", "synth_ice40 -nobram", "synth_xilinx -flatten -nobram -nolutram -nosrl")


def summary(times: list[float]) -> str:
    if not times:
        return "0"
    return f"{len(times)}: {figure(statistics.median(times))}, {figure(max(times))}"


class Sequential:
    def __init__(self, build: Path, data: Path, scratch: Path) -> None:
        self.build, self.silicon, self.scratch = build, data / "silicon", scratch
        liberty = next(data.glob("liberty/sky130*"))
        self.library = ["--library", liberty]
        self.models = scratch / "cells.v"
        run(["yosys", "-q", "-p", f"read_liberty -ignore_miss_func {liberty}; "
             f"write_verilog -noattr {self.models}"])

    def icarus(self, folder: Path, bench: str, *sources: object) -> str:
        """The bench's last word: PASS or FAIL."""
        (folder / "run.v").write_text(bench)
        run(["iverilog", "-g2012", "-s", "boolmatch_bench", "-o", folder / "run", folder / "run.v",
             *sources])
        text = run(["vvp", "-n", folder / "run"], allowed=(0, 1)).output
        # An x may come of the simulator's caution, unless GOLDEN floats there.
        fails = re.search("FAIL at step.*( is [01z]|and z)", text)
        return "FAIL" if fails else text.strip()[-200:]

    def replay(self, folder: Path, netlist: str, *golden: object) -> None:
        """The bench must fail on the netlist, and GOLDEN must have the values that it asks for."""
        bench = (folder / "bench.v").read_text()
        # Models that are made from Liberty have no power pins, and there are none of fillers.
        netlist = re.sub(r"\.V(PWR|GND|PB|NB)\(\w*\)", "", netlist)
        netlist = re.sub(r"(?<=\()[\s,]+|[\s,]+(?=\))|(?<=,)[\s,]*,", " ", netlist)
        (folder / "netlist.v").write_text(re.sub(r"sky130_\w+ +\S+ +\(\s*\);", "", netlist))
        expect(self.icarus(folder, bench, folder / "netlist.v", self.models), "FAIL", "the bench")
        plain = re.sub(r"\$deposit.*|\.V\w+\(V\w+\), |, \.V\w+\(V\w+\)", "", bench)
        if golden:
            expect(self.icarus(folder, plain, *golden)[-4:], "PASS", "the bench on GOLDEN")

    def design(self, name: str, sources: Path) -> list[tuple[str, float]]:
        """The outcome and the seconds with the reset, without it, of `dprove`, and of Yosys."""
        folder = self.scratch / name
        folder.mkdir()
        netlist = self.silicon / f"tapeout/{name}.v.xz"
        command = ["check", sources / name / "sources.f", netlist, "--top", name, *self.library,
                   "--ignore-initial-values"]
        result, seconds, record = answer(self.build, folder, LIMIT, *command, *RESET,
                                         "--testbench", folder / "bench.v")
        if result == TRACED:
            files = (sources / name / "sources.f").read_text().split()
            self.replay(folder, lzma.open(netlist, "rt").read(), "-I", sources / name / "src",
                        *(sources / name / file for file in files if not file.startswith("+")))
        columns = [(result, seconds), answer(self.build, folder, LIMIT, *command)[:2],
                   dprove(record, "rst_n", 0, LIMIT, folder),
                   (result, record.get("stats", {}).get("yosys", 0))]
        print(name, *(f"{one}: {figure(time)};" for one, time in columns[:3]), file=sys.stderr)
        return columns

    def rtl(self, sources: Path) -> str:
        names = [row["design"] for row in rows_of(self.silicon / "rtl.tsv")]
        with concurrent.futures.ThreadPoolExecutor(2) as pool:
            results = list(pool.map(lambda name: self.design(name, sources), names))
        times: dict[str, list[list[float]]] = collections.defaultdict(lambda: [[], [], [], []])
        for columns in results:
            for at, (result, seconds) in enumerate(columns):
                kind = result.replace(" and confirmed", "").split(" for ")[0]
                times["Refused" if kind == "No model" else kind][at].append(seconds)
        rows = [[kind, *map(summary, times[kind][:3])]
                for kind in sorted(times, key=lambda kind: -len(times[kind][0]))]
        ours, _, _, yosys = times["Proved"]
        version = run(["yosys", "-V"]).output.split()[1].rstrip("+")
        return (markdown(["Outcome", "With the reset", "Without", "`dprove`"], rows)
                + f"\nOf the time of those that are proved, Yosys {version} takes "
                  f"{sum(yosys) / sum(ours):.0%}: {figure(statistics.median(yosys))} s at "
                  f"the median, and at most {figure(max(yosys))} s.\n")

    def traces(self) -> str:
        times: dict[str, list[list[float]]] = collections.defaultdict(lambda: [[], []])
        for row in rows_of(self.silicon / "faults.tsv"):
            if row["cycles"] == "-":
                continue
            path, faulty = self.silicon / f"tapeout/{row['design']}.v.xz", self.scratch / "faulty.v"
            text = with_cell(lzma.open(path, "rt").read(), row["instance"], row["new_cell"])
            faulty.write_text(text)
            result, seconds, record = answer(
                self.build, self.scratch, TRACE_LIMIT, "check", path, faulty, *self.library, *RESET,
                "--testbench", self.scratch / "bench.v")
            expect(record["verdict"] == "equivalent", False, f"the proof of {row['design']}")
            if result == TRACED:
                self.replay(self.scratch, text)
            peer, peer_seconds = dprove(record, "rst_n", 0, TRACE_LIMIT, self.scratch)
            print(row["design"], result, figure(seconds), peer, file=sys.stderr)
            times[result.replace(" and confirmed", "")][0].append(seconds)
            times[peer][1].append(peer_seconds)
        return markdown(["Outcome", "`check`", "`dprove`"],
                        [[kind, *map(summary, columns)] for kind, columns in times.items()])

    def flows(self) -> str:
        rows = []
        netlist = self.scratch / "netlist.v"
        for flow in FLOWS:
            run(["yosys", "-q", "-p", f"{flow}; write_verilog -noattr {netlist}", OWN_DESIGN])
            result, seconds, record = answer(self.build, self.scratch, TRACE_LIMIT, "check",
                                             OWN_DESIGN, netlist, "--reset", "rst=1")
            expect(result, PROVED, flow)
            peer, peer_seconds = dprove(record, "rst", 1, TRACE_LIMIT, self.scratch)
            rows.append([f"`{flow.split()[0]}`", *(len(record[side]["latches"])
                                                   for side in ("golden", "revised")),
                         figure(seconds), figure(peer_seconds) if peer == "Proved" else peer])
        return markdown(["Flow", "Flops of the RTL", "Of the netlist", "Seconds", "`dprove`"], rows)
