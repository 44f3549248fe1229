#!/usr/bin/env python3
"""Fails unless a library exports what its headers declare, and nothing else.

Usage: exports.py SHARED STATIC INCLUDE_DIRECTORY
"""

import re
import subprocess
import sys
from pathlib import Path


def output(*command, stdin=None):
    return subprocess.run(command, input=stdin, check=True, capture_output=True, text=True).stdout


def name_of(symbol):
    """`boolmatch::Class::member` for a member, and the class's name for its vtable or type."""
    plain = re.sub(r"^(typeinfo name|typeinfo|vtable) for |\[abi:\w+\]", "", symbol)
    return re.split(r"\(|::operator", plain)[0]


def demangled(symbols):
    return set(output("c++filt", stdin="\n".join(symbols)).splitlines())


shared, static, include = sys.argv[1:]
headers = re.sub(r"//.*|/\*(?s:.*?)\*/", "", "".join(
    path.read_text() for path in Path(include).glob("boolmatch/*.h*")))
words = set(re.findall(r"\w+", headers))
exported = demangled(output("nm", "--dynamic", "--defined-only", "-j", shared).split())
names = set(map(name_of, exported))

faults = [f"exported but not public: {name}" for name in names
          if not re.fullmatch(r"boolmatch(_\w+|(::~?\w+)*)", name)
          or not set(re.findall(r"\w+", name)) <= words]

declared = re.findall(r"^(?:BOOLMATCH\w*_API [^(;]*?|\w[\w *]* (?=boolmatch_))(\w+)\(",
                      headers, re.MULTILINE)
assert declared
faults += [f"declared but not exported: {name}" for name in declared
           if name not in {full.split("::")[-1] for full in names}]

# An archive holds every symbol, but the private ones must stay hidden in whatever links it.
rows = [line.split() for line in output("readelf", "--wide", "--syms", static).splitlines()]
visible = [row[7] for row in rows if row[3:6] == ["FUNC", "GLOBAL", "DEFAULT"] and row[6] != "UND"]
assert visible
faults += [f"visible in the archive: {symbol}" for symbol in demangled(visible) - exported]

sys.exit("\n".join(sorted(faults)) or 0)
