#!/usr/bin/python3
"""Show that the fuzzer can fail.

Plants one fault at a time in a scratch copy of the sources. The quick pass must catch each, and
the command that it prints must fail again. Exits with 1 if a fault survives, and with 2 if one no
longer applies to the sources.
"""
import argparse
import pathlib
import shlex
import shutil
import subprocess
import sys
import tempfile
from typing import NamedTuple

ROOT = pathlib.Path(__file__).resolve().parent.parent


class Fuzzer(NamedTuple):
    """Its command in the build directory, and what must be built for it."""

    command: tuple[str, ...]
    targets: tuple[str, ...]
    #: A GoogleTest program prints no command; its own fails again.
    prints_replay: bool = True


TABLE_FUZZER = Fuzzer(("fuzz/boolmatch-fuzz",), ("fuzz/boolmatch-fuzz",))
CIRCUIT_FUZZER = Fuzzer(("fuzz/circuits/boolmatch-fuzz-circuits",),
                        ("fuzz/circuits/boolmatch-fuzz-circuits",))
FILE_FUZZER = Fuzzer((sys.executable, "-B", "../fuzz/fuzz_files.py"),
                     ("boolmatch", "boolmatch-verify"))
CHECK_FUZZER = Fuzzer((sys.executable, "-B", "../fuzz/fuzz_checks.py"), FILE_FUZZER.targets)
MACHINE_FUZZER = Fuzzer((sys.executable, "-B", "../fuzz/fuzz_machines.py"), FILE_FUZZER.targets)
PROVER_TESTS, VERIFIER_TESTS = (
    Fuzzer((program, "--gtest_filter=*OnePoint*:*EveryPoint*"), (program,), False)
    for program in ("tests/circuits/prove/prove_test", "tests/verifier/verifier-tests"))
#: The first path that starts a fault's file gives its fuzzer.
FUZZERS = {**{f"lib/circuits/check/{name}": MACHINE_FUZZER
              for name in ("invariant", "equalities", "machine", "trace", "stepper")},
           **{f"lib/circuits/prove/{name}": PROVER_TESTS
              for name in ("algebra", "polynomial", "selects", "enumeration", "solve")},
           "verifier/": VERIFIER_TESTS,
           "lib/circuits/check/": CHECK_FUZZER, "lib/circuits/": CIRCUIT_FUZZER,
           "lib/compare/": FILE_FUZZER, "lib/": TABLE_FUZZER}


class Fault(NamedTuple):
    name: str
    file: str
    right: str
    wrong: str

    @property
    def fuzzer(self) -> Fuzzer:
        return next(fuzzer for folder, fuzzer in FUZZERS.items() if self.file.startswith(folder))


FAULTS = [
    Fault("dropped-polarity", "lib/tables/match/phase2_sensitivity.cpp",
          "return context.agree(equal,", "return context.agree(equal && !negated,"),
    Fault("sides-not-traded", "lib/tables/match/phase3_domains.cpp",
          "side_after(side, negated));", "side);"),
    Fault("inverted-permutation", "lib/tables/match/matcher.cpp",
          "  return of_f.transform.inverse().then(", "  return of_f.transform.then("),
    Fault("negation-lost-in-composition", "lib/base/core/transform.cpp",
          "wire.negated != onward[wire.pin].negated", "wire.negated || onward[wire.pin].negated"),
    Fault("eager-orbit-pruning", "lib/tables/canon/search.cpp",
          "twins_.block(input), step);", "twins_.block(input), 0) & members;"),
    Fault("jump-past-open-subtree", "lib/tables/canon/search.cpp",
          "if (jump <= step) return jump;", "if (jump <= step + 1) return jump;"),
    Fault("unmasked-word", "lib/tables/canon/canonizer.cpp",
          "table.front() &= used_bits(inputs);", ""),
    Fault("cache-forgets-negation", "lib/tables/canon/canonizer.cpp",
          "labelling.tables, found);", "labelling.tables, {found.map});"),
    Fault("locked-output-negated", "lib/tables/canon/presort.cpp",
          "Equivalence::npn && result.traits[j].lock == 0", "Equivalence::npn"),
    Fault("group-misses-equal-outputs", "lib/tables/canon/symmetries.cpp",
          "factor <= alike.size();", "factor < alike.size();"),
    Fault("output-inverters-uncounted", "lib/tables/match/fewest_inverters.cpp",
          "pin < roles.size(); ++pin) inverters", "pin < in_.size(); ++pin) inverters"),
    Fault("graph-partner-not-searched", "lib/tables/graph/isomorphism.cpp",
          "if (b_colours[v] != *tied) continue;", "if (b_colours[v] != *tied) break;"),
    Fault("flip-forgets-wires", "lib/circuits/match/analysis/flipper.cpp",
          "if (moved.any()) report(", "if (moved.any() && k != 0) report("),
    Fault("window-skips-points", "lib/circuits/prove/window.cpp",
          "if (width > most_tabled_leaves) return holds_by_solver(a, b);", "return true;"),
    Fault("sweep-proves-one-way", "lib/circuits/prove/sweep.cpp", "{true, false}", "{true}"),
    Fault("sums-not-compared", "lib/circuits/prove/algebra.cpp",
          "if (!have_same_sum(words, finder)) return;", "have_same_sum(words, finder);"),
    Fault("adder-not-proved", "lib/circuits/prove/algebra.cpp",
          "if (claims[side][at].status == Claim::Status::proved)",
          "if (claims[side][at].status != Claim::Status::refuted)"),
    Fault("rest-evaluated-in-part", "lib/circuits/prove/polynomial.cpp",
          "block * block_lanes >> own.size()", "2 * block * block_lanes >> own.size()"),
    Fault("first-case-skipped", "lib/circuits/prove/selects.cpp",
          "one = at;", "one = at + miter.claims.size();"),
    Fault("claim-solved-one-way", "lib/circuits/prove/solve.cpp",
          "{-differ, a, b}", "{-differ, a}"),
    Fault("enumeration-keeps-stale-gates", "lib/circuits/prove/enumeration.cpp",
          "run_from(first_gate_[slowest])", "run_from(first_gate_[slowest == 1 ? 0 : slowest])"),
    Fault("verifier-leaves-terms", "verifier/src/cancellation.cpp",
          "    return terms_.empty();", "    return terms_.size() < 100000;"),
    Fault("verifier-tries-half", "verifier/src/cancellation.cpp",
          "first >> inputs.size() == 0", "2 * first >> inputs.size() == 0"),
    Fault("verifier-skips-a-case", "verifier/src/arithmetic.cpp",
          "n = 0; n < proved.size()", "n = fails.size(); n < proved.size()"),
    Fault("verifier-takes-a-hard-bit", "verifier/src/sweep.cpp",
          "[next][1], conflicts) != Answer::unsatisfiable",
          "[next][1], conflicts) == Answer::satisfiable"),
    Fault("verifier-walks-half", "verifier/src/enumeration.cpp",
          "step >> walkers_ == 0", "2 * step >> walkers_ == 0"),
    Fault("latch-not-linked", "lib/circuits/match/judge.cpp",
          "if (drivers[*state] != Connection::to(*problem_.state(side_g, j), pair.negated))",
          "if (false)"),
    Fault("initial-value-ignored", "lib/circuits/match/problem.cpp",
          "starts_known, true, high}", "starts_known, true, false}"),
    Fault("outputs-used-twice", "lib/circuits/match/judge.cpp", "used[k] = true;", ""),
    Fault("flop-takes-lock", "lib/compare/locks.cpp",
          "    if (!is_port(&Locker::f, lock, lock) &&",
          "    if (flops_.by_name(lock)) return true;\n"
          "    if (!is_port(&Locker::f, lock, lock) &&"),
    Fault("no-constants", "lib/circuits/match/cegar/exhaustive.cpp",
          "if (problem.may_tie(i)) choices.in[i].push_back(Connection::constant(negated));", ""),
    Fault("clocks-not-compared", "lib/circuits/check/trial.cpp",
          "if (own.has_edge() || other.has_edge())", "if (false)"),
    Fault("forces-not-compared", "lib/circuits/check/trial.cpp",
          "std::max(own.force, other.force) != Signal()", "false"),
    Fault("z-ignored", "lib/circuits/check/trial.cpp",
          "graph.choose(theirs->floating,", "graph.choose(ours.floating,"),
    Fault("box-pins-not-compared", "lib/circuits/check/trial.cpp",
          " && product.registers[at].live && own.next == other.next", ""),
    Fault("gate-folded-for-wrong-edge", "lib/circuits/check/product.cpp",
          "clock.negated() || depth", "depth"),
    Fault("gate-folded-with-any-latch", "lib/circuits/check/product.cpp",
          "latch.force != !a ||", ""),
    Fault("revised-power-up-chosen", "lib/circuits/check/product.cpp",
          "return start != unknown &&", "return start == unknown ||"),
    Fault("revised-x-is-zero", "lib/circuits/check/product.cpp",
          "origin.line, ')')));", "origin.line, ')')));\n    sources[revised].back() = Signal();"),
    Fault("invariant-of-a-dead-state", "lib/circuits/check/invariant.cpp",
          "    if (goals_fail_in_simulation())",
          "    Row row = after_reset();\n"
          "    for (int at = 0; at < 99; ++at) row = machine_.advance(row, {});\n"
          "    Equalities late = sampled(machine_.signals, row, false);\n"
          "    if (cycles_ == 0 && lasts_and_suffices(late)) return written(late, {}, {});\n"
          "    if (goals_fail_in_simulation())"),
    Fault("reset-taken-for-granted", "lib/circuits/check/invariant.cpp",
          "if (cycles_ == 0) return written(", "return written("),
    Fault("all-clocks-share-a-tick", "lib/circuits/check/machine.cpp",
          "tick(ticks[at]) : Signal()", "tick(0) : Signal()"),
    Fault("golden-power-up-chosen", "lib/circuits/check/trace.cpp",
          "return at && scenario", "return false && at && scenario"),
    Fault("trace-ignores-forces", "lib/circuits/check/stepper.hpp",
          "blurred(one.force, one.unknown.force)", "blurred(Signal(), one.unknown.force)"),
]


class Broken(Exception):
    """The experiment cannot be made."""


def run(command: list[str], directory: pathlib.Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=directory, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, check=False)


def must_pass(command: list[str], directory: pathlib.Path) -> None:
    result = run(command, directory)
    if result.returncode != 0:
        raise Broken(f"{shlex.join(command)} failed:\n{result.stdout}")


def planted(fault: Fault) -> str:
    text = (ROOT / fault.file).read_text(encoding="utf-8")
    if text.count(fault.right) != 1:
        raise Broken(f"{fault.name}: {fault.file} holds {fault.right!r} "
                     f"{text.count(fault.right)} times, not once")
    return text.replace(fault.right, fault.wrong)


def copy_sources(scratch: pathlib.Path) -> None:
    def ignored(directory: str, names: list[str]) -> list[str]:
        return [name for name in names
                if name == ".git" or pathlib.Path(directory, name, "build.ninja").exists()]

    shutil.copytree(ROOT, scratch, ignore=ignored, symlinks=True, dirs_exist_ok=True)


def is_caught(fault: Fault, build: pathlib.Path) -> bool:
    result = run([*fault.fuzzer.command], build)
    lines = result.stdout.splitlines()
    replays = [line.removeprefix("replay: ") for line in lines if line.startswith("replay: ")]
    if not fault.fuzzer.prints_replay:
        replays = [shlex.join(fault.fuzzer.command)]
    caught = result.returncode != 0 and len(replays) == 1
    if caught and run(shlex.split(replays[0]), build).returncode != result.returncode:
        raise Broken(f"{fault.name}: the failure does not replay:\n{result.stdout}")
    print(f"{fault.name}: {'caught' if caught else 'SURVIVED'}",
          *(f"  {line:.150}" for line in lines[:3]), sep="\n", flush=True)
    return caught


def count_survivors(faults: list[Fault], scratch: pathlib.Path, options: list[str],
                    jobs: int) -> int:
    build = scratch / "build"
    fuzzers = sorted({fault.fuzzer for fault in faults})
    targets = [target for fuzzer in fuzzers for target in fuzzer.targets]
    compile_fuzzer = ["ninja", *targets] + ([f"-j{jobs}"] if jobs else [])
    copy_sources(scratch)
    must_pass(["meson", "setup", "build", *options], scratch)
    must_pass(compile_fuzzer, build)
    for fuzzer in fuzzers:
        must_pass([*fuzzer.command], build)
    survivors = 0
    for fault in faults:
        source = scratch / fault.file
        original = source.read_bytes()
        source.write_text(planted(fault), encoding="utf-8")
        must_pass(compile_fuzzer, build)
        survivors += not is_caught(fault, build)
        source.write_bytes(original)
    return survivors


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", metavar="FAULT",
                        choices=[fault.name for fault in FAULTS])
    parser.add_argument("--check", action="store_true", help="only check that each fault applies")
    parser.add_argument("-j", "--jobs", type=int, default=0, help="for the compiler")
    parser.add_argument("-D", action="append", default=[], metavar="OPTION=VALUE", help="for Meson")
    arguments = parser.parse_args()
    faults = [fault for fault in FAULTS if not arguments.only or fault.name in arguments.only]
    try:
        for fault in faults:
            planted(fault)
        if arguments.check:
            return 0
        with tempfile.TemporaryDirectory(prefix="boolmatch-faults-") as scratch:
            survivors = count_survivors(faults, pathlib.Path(scratch),
                                        ["-D" + option for option in arguments.D], arguments.jobs)
    except Broken as error:
        print(error, file=sys.stderr)
        return 2
    print(f"{len(faults) - survivors} of {len(faults)} faults caught")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
