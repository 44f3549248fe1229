"""boolmatch.distributed on real worker processes, against `boolmatch classify`."""
import json
import os
import pathlib
import random
import re
import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest
from distributed import Client

import boolmatch as bm
from boolmatch import _core, distributed

# Pieces are whole blocks of the reader, so this gives the smallest ones.
SMALL = {"piece_bytes": 1}


@pytest.fixture(scope="module")
def client():
    with distributed._local_cluster(2) as cluster, Client(cluster.scheduler_address) as connected:
        yield connected


def test_a_local_cluster_listens_on_loopback_only(client):
    processes = map(psutil.Process, [os.getpid(), *client.run(os.getpid).values()])
    assert {socket.laddr.ip for process in processes for socket in process.connections()} == {
        "127.0.0.1"}


def hex_tables(count, digits, seed=1):
    generator = random.Random(seed)
    sparse = (generator.getrandbits(4 * digits) & generator.getrandbits(4 * digits)
              for _ in range(count))
    return [f"{table:0{digits}x}" for table in sparse]


def expect_equal(found, boolmatch, *arguments):
    printed = boolmatch("classify", *arguments)
    assert printed.returncode == 0, printed.stderr
    rows = [line.split("\t") for line in printed.stdout.splitlines()]
    classes = [int(row[0]) for row in rows]
    assert np.concatenate(found.classes).tolist() == classes
    assert found.counts.tolist() == np.bincount(classes).tolist() and found.undecided == 0
    forms = {row[0]: row[1].replace("0x", "") for row in rows}
    assert [",".join(form.hex()) for form in found.forms] == list(forms.values())


def test_every_kind_of_file_in_pieces(client, boolmatch, tmp_path):
    tables = hex_tables(30_000, 4)
    rows = "".join(f"{table},cell {row}\n" for row, table in enumerate(tables[:15_000]))
    # Only other pieces say that these digits are hex, or which column holds the table.
    ambiguous = "0110\n" * 20_000
    files = {
        "plain.hex": "\n".join(hex_tables(20_000, 8) + hex_tables(100, 64)).encode(),
        "windows.csv": ("table,name\n" + rows).replace("\n", "\r\n").encode("utf-8-sig"),
        "wide.csv": rows.encode("utf-16"),
        "columns.csv": ("#\n" * 40_000 + "id,table\n" + "cafe,0777\n" * 20_000).encode(),
        "radix.txt": ("0xe8\n" * 30_000 + ambiguous + "cafe\n" + ambiguous * 2).encode(),
        "empty.txt": b"",
        "adder.pla": b".i 2\n.o 2\n01 10\n10 10\n11 01\n",
    }
    paths = [tmp_path / name for name in files]
    for path in paths:
        path.write_bytes(files[path.name])
    for path in paths[:5]:
        assert len(_core.pieces((bytes(path), None, None, False, "reject"), 1)) > 2
    found = distributed.classify(paths, client, **SMALL)
    expect_equal(found, boolmatch, *paths)
    assert [len(classes) for classes in found.classes[-3:]] == [90_001, 0, 1]


def test_options_and_an_address(client, boolmatch, tmp_path):
    path = tmp_path / "words.tt"
    (np.arange(40_000, dtype=np.uint64) * np.uint64(3) % np.uint64(65536)).tofile(path)
    options = {"inputs": 4, "equivalence": "np", "shrink": True, **SMALL}
    found = distributed.classify(path, client.scheduler.address, **options)
    expect_equal(found, boolmatch, path, "--inputs=4", "--equivalence=np", "--shrink")
    counted = distributed.classify(path, client, per_table=False, **options)
    assert counted.classes is None and (counted.counts == found.counts).all()
    limited = distributed.classify(path, client, time_limit=0, **options)
    assert limited.undecided == 40_000 and set(limited.classes[0]) == {-1} and not limited.forms


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_bad_input_names_file_and_line(client, boolmatch, tmp_path, ending):
    path = tmp_path / "bad.hex"
    with pytest.raises(bm.InputError, match="bad.hex: cannot open"):
        distributed.classify(path, client)
    tables = hex_tables(40_000, 8)
    tables[30_000] = tables[39_000] = "0xcafg"
    path.write_text(ending.join(tables))
    with pytest.raises(bm.InputError) as caught:
        distributed.classify(path, client, **SMALL)
    assert (caught.value.file, caught.value.line) == (str(path), 30_001)
    assert str(caught.value) in boolmatch("classify", path).stderr


def test_a_worker_is_killed_midway(client, boolmatch, tmp_path):
    path = tmp_path / "tables.hex"
    path.write_text("\n".join(hex_tables(500, 256) * 20))
    workers = set(client.run(os.getpid).values())
    seen = []

    def progress(tables):
        seen.append(tables)
        if len(seen) == 3:
            held = client.has_what()
            os.kill(client.run(os.getpid)[max(held, key=lambda name: len(held[name]))],
                    signal.SIGKILL)

    found = distributed.classify(path, client, progress=progress, **SMALL)
    assert len(seen) > 30 and seen[-1] == 10_000
    assert len(workers & set(client.run(os.getpid).values())) == 1
    expect_equal(found, boolmatch, path)


def test_the_manuals_example_on_a_local_cluster(boolmatch, tmp_path):
    page = pathlib.Path(__file__).resolve().parents[2] / "docs/clusters.md"
    code = re.search("```python\n(.*?)```", page.read_text(), re.DOTALL)[1]
    (tmp_path / "example.py").write_text(code)
    for seed in (1, 2):
        (tmp_path / f"cuts-{seed}.hex").write_text("\n".join(hex_tables(300, 4, seed)))
    printed = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, check=True, text=True,
                             stdout=subprocess.PIPE).stdout
    rows = boolmatch("classify", "--summary", "--json", "cuts-1.hex", "cuts-2.hex", cwd=tmp_path)
    assert printed.splitlines() == [f"Function(0x{row['f']}, 4) {row['count']}"
                                    for row in map(json.loads, rows.stdout.splitlines())]
