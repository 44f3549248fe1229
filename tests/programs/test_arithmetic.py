"""Products that no SAT solver compares, through `check`, `match` and the verifier."""
import json
import random

import pytest


def product(width, bits, seed, faulty=False, scrambled=False):
    """AIGER for the low bits of a * b. The seed chooses the tree of adders."""
    inputs, gates, draw = 2 * width, [], random.Random(seed)

    def both(a, b):
        gates.append((a, b))
        return 2 * (inputs + len(gates))

    def odd(a, b):
        return both(both(a, b) ^ 1, both(a ^ 1, b ^ 1) ^ 1)

    pins = [2 + 2 * pin for pin in range(inputs)]
    if scrambled:
        pins = [pin + draw.randrange(2) for pin in draw.sample(pins, inputs)]
    columns = [[] for _ in range(2 * width + 1)]
    for i in range(width):
        for j in range(width):
            columns[i + j].append(both(pins[i], pins[width + j]))
    if faulty:
        there = 1
        for i in range(inputs):
            there = both(there, 2 + 2 * i + i % 2)
        columns[bits // 2][0] = odd(columns[bits // 2][0], there)
    outputs, carry = [], 0
    for column, above in zip(columns[:bits], columns[1:]):
        def add(x, y, z):
            half = odd(x, y)
            return odd(half, z), both(both(x, y) ^ 1, both(half, z) ^ 1) ^ 1

        draw.shuffle(column)
        column[:0] = [0] * (len(column) % 2)
        while len(column) > 2:
            low, high = add(column.pop(0), column.pop(0), column.pop(0))
            column.append(low)
            above.append(high)
        low, carry = add(*(column + [0, 0])[:2], carry)
        outputs.append(low)
    lines = [f"aag {inputs + len(gates)} {inputs} 0 {bits} {len(gates)}",
             *range(2, 2 * inputs + 2, 2), *outputs,
             *(f"{2 * (inputs + 1 + n)} {a} {b}" for n, (a, b) in enumerate(gates))]
    return "".join(f"{line}\n" for line in lines)


def files(folder, width, bits, **revised):
    paths = folder / "golden.aag", folder / "revised.aag"
    paths[0].write_text(product(width, bits, 1))
    paths[1].write_text(product(width, bits, 2, **revised))
    return paths


@pytest.mark.parametrize("command", ["check", "match"])
@pytest.mark.parametrize("width, bits", [(18, 36), (24, 24)])
def test_a_product_is_proved_and_confirmed(boolmatch, verify, tmp_path, command, width, bits):
    done = boolmatch(command, *files(tmp_path, width, bits, scrambled=command == "match"), "--json",
                     "--time-limit", 100)
    assert done.returncode == 0
    assert verify("-", "--time-limit", 100, stdin=done.stdout).returncode == 0


def test_a_fault_at_one_point_is_not_proved(boolmatch, tmp_path):
    done = boolmatch("check", *files(tmp_path, 18, 36, faulty=True), "--json", "--time-limit", 3)
    assert json.loads(done.stdout)["verdict"] in ("different", "undecided")
