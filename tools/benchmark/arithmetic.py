"""Measures `check`, `match` and the verifier on builds of one product, beside ABC's `&cec`."""
import json
import random
from pathlib import Path

from circuits_runs import Runner, write_wired
from measure import expect, figure, markdown, run


def write_scrambled(path: Path, aiger: str, rng: random.Random) -> None:
    """A record's circuit with its pins permuted, negated and unnamed."""
    inputs, _, outputs = map(int, aiger.split(maxsplit=5)[2:5])
    wiring = {}
    for name, pins in (("in", inputs), ("out", outputs)):
        wiring[name] = rng.sample(range(pins), pins)
        wiring[f"{name}_neg"] = [rng.randrange(2) for _ in range(pins)]
    write_wired(path, aiger, inputs, wiring)


def table(runner: Runner, data: Path, seed: int) -> str:
    """Each `arith/NAME_BUILD.aig` is compared with `arith/NAME_default.aig`."""
    rows = []
    over = f"over {runner.limit:g}"
    for revised in sorted((data.resolve() / "arith").glob("*_*.aig")):
        golden = revised.with_name(revised.stem.rpartition("_")[0] + "_default.aig")
        if golden == revised:
            continue
        row = [f"`{revised.stem}`"]
        scrambled = runner.scratch / "scrambled.aig"
        itself = run([runner.build / "boolmatch", "match", revised, revised, "--json", "--engine",
                      "circuits"])
        write_scrambled(scrambled, json.loads(itself.output)["f"]["aiger"], random.Random(seed))
        for outcome in (runner.check(golden, revised), runner.match(golden, scrambled)):
            expect(outcome.verdict == "different", False, f"'different' on {revised.name}")
            row += [figure(outcome.seconds) if outcome.verdict == "equivalent" else over,
                    runner.verify(outcome)]
        rows.append([*row, runner.abc(f"&cec {golden} {revised}", "Networks are equivalent")])
    return markdown(["Build", "`check`", "Verifier", "`match`, scrambled", "Verifier", "`&cec`"],
                    rows)
