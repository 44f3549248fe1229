#!/usr/bin/env python3
"""Fails if the verifier or its program includes or links anything from lib/.

It asks the build what it really used, so no spelling of an include gets past it.
Usage: test_independence.py SOURCE_DIR BUILD_DIR
"""

import json
import shlex
import subprocess
import sys
import unittest
from pathlib import Path

SOURCE, BUILD = (Path(argument).resolve() for argument in sys.argv[1:3])
OWN = [SOURCE / "verifier", SOURCE / "tools/verify", BUILD / "verifier"]
PROGRAM = "boolmatch-verify"
LIBRARY = "verifier/libboolmatch-verifier.so"


def output(*command, cwd=BUILD):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, text=True).stdout


def is_own(path):
    return any(path.is_relative_to(directory) for directory in OWN)


def is_foreign(path):
    """Whether the file is the project's but not the verifier's."""
    in_project = path.is_relative_to(SOURCE) or path.is_relative_to(BUILD)
    in_program = path.is_relative_to(BUILD / f"{PROGRAM}.p")
    return in_project and not in_program and not is_own(path)


def files_read(entry):
    """The source and all headers of one entry of compile_commands.json."""
    words = shlex.split(entry["command"])
    rule = output(*words[: words.index("-MD")], "-M", entry["file"])
    return {(BUILD / name).resolve() for name in shlex.split(rule.replace("\\\n", " "))[1:]}


class Independence(unittest.TestCase):
    def test_includes_only_its_own_files(self):
        entries = json.loads((BUILD / "compile_commands.json").read_text())
        entries = [e for e in entries if e["output"].startswith(("verifier/", f"{PROGRAM}.p/"))]
        read = set().union(*map(files_read, entries))
        self.assertIn(SOURCE / "verifier/src/table.hpp", read)
        self.assertIn(SOURCE / "tools/verify/report.hpp", read)
        self.assertEqual([path for path in read if is_foreign(path)], [])

    def test_links_only_its_own_files(self):
        for target in (PROGRAM, str((BUILD / LIBRARY).resolve().relative_to(BUILD))):
            link = shlex.split(output("ninja", "-t", "commands", target).splitlines()[-1])
            inputs = [(BUILD / word).resolve() for word in link[1:] if not word.startswith("-")]
            inputs.remove(BUILD / target)
            self.assertTrue(any(map(is_own, inputs)))
            self.assertEqual([path for path in inputs if is_foreign(path)], [])
            self.assertEqual([word for word in link if word.startswith("-lboolmatch")], [])

    def test_exports_only_its_interface(self):
        symbols = output("nm", "--dynamic", "--defined-only", "--demangle", LIBRARY).splitlines()
        self.assertTrue(any("check_stream" in symbol for symbol in symbols))
        self.assertEqual([s for s in symbols if "boolmatch::verifier::" not in s], [])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
