"""Workloads whose classes are known, and the contest's functions against copies of themselves."""
import json
import lzma
import random

import numpy as np
import pytest

WORKLOADS = ([f"cuts{n}" for n in (4, 5, 6, 7, 8, 10, 12, 14, 16)]
             + [f"hard{n}" for n in range(6, 17, 2)])


def unpacked(path):
    return lzma.decompress(path.read_bytes()).decode()


@pytest.mark.parametrize("name", WORKLOADS)
def test_partition_is_the_known_one(boolmatch, verify, data, name):
    result = boolmatch("classify", "--json", "-", stdin=unpacked(data / f"tables/{name}.hex.xz"))
    classes = [str(json.loads(line)["class"]) for line in result.stdout.splitlines()]
    assert classes == unpacked(data / f"tables/{name}.classes.xz").split()
    assert verify("-", stdin=result.stdout).returncode == 0


@pytest.mark.parametrize("pipeline", ["full", "fast", "paper", "baseline"])
def test_every_pipeline_decides_hard_pairs(boolmatch, data, pipeline):
    tables = unpacked(data / "tables/hard12.hex.xz").split()
    classes = unpacked(data / "tables/hard12.classes.xz").split()
    pairs = [(a, b) for a in range(0, len(tables), 4) for b in range(1, len(tables), 4)]
    result = boolmatch("match", "--pairs", "-", "--pipeline", pipeline,
                       stdin="".join(f"0x{tables[a]} 0x{tables[b]}\n" for a, b in pairs))
    assert ([line.split("\t")[0] for line in result.stdout.splitlines()]
            == ["equivalent" if classes[a] == classes[b] else "different" for a, b in pairs])


def test_each_contest_function_matches_a_transformed_copy(boolmatch, verify, data, tmp_path):
    rng = random.Random(3)
    paths = sorted((data / "iwls2022").glob("*.truth"))
    found = []
    for path in paths:
        outputs = [np.frombuffer(line, dtype=np.uint8) for line in path.read_bytes().split()]
        inputs = len(outputs[0]).bit_length() - 1
        source = np.array([rng.getrandbits(inputs)])
        for i in rng.sample(range(inputs), inputs):
            source = np.concatenate([source, source ^ 1 << i])
        rng.shuffle(outputs)
        copy = tmp_path / "copy.truth"
        copy.write_bytes(b"\n".join((bits[source] ^ rng.getrandbits(1)).tobytes()
                                    for bits in outputs))
        result = boolmatch("match", "--json", path, copy)
        assert result.returncode == 0, path
        found.append(result.stdout)
    assert len(paths) == 100 and verify("-", stdin="".join(found)).returncode == 0
