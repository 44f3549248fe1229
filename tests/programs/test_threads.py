"""Long searches give the same answer, by the same work, on any number of threads."""
import json
import random
import re

import pytest


def blocks(seed, scrambled=False, faulty=0):
    """AIGER for random logic. A scrambled copy has other pins, and builds its XORs otherwise."""
    inputs, gates, draw, mix = 40, [], random.Random(seed), random.Random(seed + 1)

    def both(a, b):
        gates.append((a, b))
        return 2 * (inputs + len(gates))

    def odd(a, b):
        if scrambled:
            return both(both(a, b ^ 1) ^ 1, both(a ^ 1, b) ^ 1) ^ 1
        return both(both(a, b) ^ 1, both(a ^ 1, b ^ 1) ^ 1)

    pool = [2 * pin + 2 for pin in range(inputs)]
    if scrambled:
        pool = [literal + mix.randrange(2) for literal in mix.sample(pool, inputs)]
    for _ in range(600):
        a, b, c = draw.sample(pool[-60:], 3)
        pool.append(odd(both(a, b ^ 1), c))
    outputs = pool[40::20]
    for at in range(faulty):
        outputs[-1 - at] = both(outputs[-1 - at], pool[at])
    lines = [f"aag {inputs + len(gates)} {inputs} 0 {len(outputs)} {len(gates)}",
             *range(2, 2 * inputs + 2, 2), *outputs,
             *(f"{2 * (inputs + 1 + n)} {a} {b}" for n, (a, b) in enumerate(gates))]
    return "".join(f"{line}\n" for line in lines)


@pytest.mark.parametrize("faulty, options", [(0, []), (2, ["--partial"])])
def test_a_match_does_not_depend_on_the_threads(boolmatch, tmp_path, faulty, options):
    f, g = tmp_path / "f.aag", tmp_path / "g.aag"
    f.write_text(blocks(1))
    g.write_text(blocks(1, True, faulty))
    one, three = (boolmatch("match", f, g, *options, "--stats", "--threads", threads)
                  for threads in (1, 3))
    assert (one.returncode, one.stdout) == (three.returncode, three.stdout)
    assert re.sub(r"\d+ us", "", one.stderr) == re.sub(r"\d+ us", "", three.stderr)
    assert "steps" in one.stderr and (one.returncode == 0) == (faulty == 0)


def test_the_first_files_error_is_reported(boolmatch, tmp_path):
    f, g = tmp_path / "f.aag", tmp_path / "g.aag"
    f.write_text(blocks(1).rpartition("\n")[0].rpartition("\n")[0] + "\nlate fault\n")
    g.write_text("aag early fault\n")
    done = boolmatch("check", f, g, "--threads", 2)
    assert done.returncode == 2 and "f.aag" in done.stderr and "g.aag" not in done.stderr


def test_a_check_does_not_depend_on_the_threads(boolmatch, tmp_path):
    f, g = tmp_path / "f.aag", tmp_path / "g.aag"
    f.write_text(blocks(2))
    g.write_text(blocks(2, faulty=3))
    one, three = (boolmatch("check", f, g, "--json", "--threads", threads) for threads in (1, 3))
    assert one.stdout == three.stdout and len(json.loads(one.stdout)["failing"]) == 3
