#!/usr/bin/env python3
"""Prints the translation units of a build, largest first, and fails if they leave a source out.

Usage: list_units.py BUILD
"""

import json
import re
import subprocess
import sys
from pathlib import Path


def sources_of(unit: Path) -> list[Path]:
    """A unity file stands for those that it includes."""
    if "-unity" not in unit.name:
        return [unit]
    return [Path(name).resolve()
            for name in re.findall(r'#include *[<"](.*)[>"]', unit.read_text())]


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    commands = json.loads((build / "compile_commands.json").read_text())
    names = subprocess.check_output(["git", "ls-files", "*.cpp", "*.c"], text=True).split()
    left = {Path(name).resolve() for name in names}
    sizes = {}
    for unit in sorted({(build / command["file"]).resolve() for command in commands}):
        if ours := left.intersection(sources_of(unit) if unit.exists() else []):
            sizes[unit] = sum(source.stat().st_size for source in ours)
            left -= ours
    print(*sorted(sizes, key=lambda unit: -sizes[unit]), sep="\n")
    for source in sorted(left):
        print(f"{source} is in no target", file=sys.stderr)
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main())
