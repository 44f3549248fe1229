#!/usr/bin/env python3
"""Fails if a C++ layout has changed while its library's soname has not.

Usage: layouts.py MATCHER.so VERIFIER.so COMPILER...

A layout is a public type's size, and the names and offsets of its members, as the debugging
information has them. layouts.json holds those of the current sonames. New types may be added to it
freely; set RECORD_LAYOUTS=1 to write it.
"""

import json
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
ENTRY = re.compile(r" <(\d+)><\w+>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)")
ATTRIBUTE = re.compile(r"\s+<\w+>\s+DW_AT_(name|byte_size|data_member_location)\s*: (?:.*: )?(.*)")


def output(*command, stdin=None):
    return subprocess.run(command, input=stdin, check=True, stdout=subprocess.PIPE,
                          text=True).stdout


def layouts(header, include, compiler):
    with tempfile.NamedTemporaryFile(suffix=".o") as compiled:
        output(*compiler, "-std=c++20", "-g", "-fno-eliminate-unused-debug-types", f"-I{include}",
               "-c", "-o", compiled.name, "-xc++", "-", stdin=f"#include <boolmatch/{header}>")
        lines = output("readelf", "--debug-dump=info", compiled.name).splitlines()
    found, path = {}, []
    for line in lines:
        if entry := ENTRY.match(line):
            path[int(entry[1]):] = [[entry[2], ""]]
        elif (attribute := ATTRIBUTE.match(line)) and attribute[1] == "name":
            path[-1][1] = attribute[2]
        elif attribute and len(path) > 2 and path[1][1] == "boolmatch":
            names = [name for _, name in path[2:]]
            if path[-1][0] == "member":
                found["::".join(names[:-1])] += f" {names[-1]}@{attribute[2]}"
            elif path[-1][0] in ("structure_type", "class_type"):
                found["::".join(names)] = attribute[2]
    return found


def main():
    matcher, verifier, *compiler = sys.argv[1:]
    if platform.machine() != "x86_64" or "Free Software" not in output(*compiler, "--version"):
        print("the recorded layouts are GCC's on x86-64")
        return 77
    now = {re.search(r"soname: \[(.*)\]", output("readelf", "-d", library))[1]:
           layouts(header, ROOT / include, compiler)
           for library, header, include in [(matcher, "boolmatch.hpp", "lib/include"),
                                            (verifier, "verifier.hpp", "verifier/include")]}
    recorded = json.loads((HERE / "layouts.json").read_text())
    changed = [f"{name} has changed, so {soname} needs a new number"
               for soname, types in recorded.items() if soname in now
               for name, layout in types.items() if now[soname].get(name) != layout]
    if changed:
        return "\n".join(changed)
    if os.environ.get("RECORD_LAYOUTS"):
        (HERE / "layouts.json").write_text(json.dumps(now, indent=1, sort_keys=True) + "\n")
    elif now != recorded:
        return "there are new types or a new soname: run this with RECORD_LAYOUTS=1"
    return 0


sys.exit(main())
