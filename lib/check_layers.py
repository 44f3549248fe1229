#!/usr/bin/env python3
"""Fails the build if a module includes a header from a module above or beside it, or if a face
includes anything but public headers and its own."""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
FACES = ("tools/boolmatch", "lib/c", "lib/python")
# Headers of other projects that one module alone may know.
OWNERS = {"hwy/": "base/kernels", "cadical": "base/sat"}


def includes(directory: Path) -> Iterator[tuple[str, str]]:
    """Each include's place and header."""
    for path in sorted(directory.rglob("*")):
        if path.suffix in (".cpp", ".hpp", ".inc", ".h"):
            text = path.read_text(encoding="utf-8")
            for found in INCLUDE.finditer(text):
                line = text.count("\n", 0, found.start(1)) + 1
                yield f"{path}:{line}", found[1]


def faults(root: Path, layers: list[list[str]]) -> Iterator[str]:
    height = {module: h for h, layer in enumerate(layers) for module in layer}
    for name in [*FACES, "lib/include", *(f"lib/{module}" for module in height)]:
        module = name.removeprefix("lib/")
        for place, header in includes(root / name):
            used = next((other for other in height if header.startswith(f"{other}/")), "")
            if ".." in header:
                yield f"{place}: {header} reaches outside its directory"
            elif used in height and used != module and height[used] >= height.get(module, 0):
                yield f"{place}: {name} may not use {header}"
            elif any(header.startswith(h) and module != owner for h, owner in OWNERS.items()):
                yield f"{place}: {name} may not know {header}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path)
    parser.add_argument("stamp", type=Path, help="a file to create if all is well")
    parser.add_argument("layers", nargs="+", help="lowest first; modules parted by commas")
    arguments = parser.parse_args()
    found = list(faults(arguments.root, [layer.split(",") for layer in arguments.layers]))
    if found:
        print("\n".join(found), file=sys.stderr)
        return 1
    if not arguments.stamp.exists():
        arguments.stamp.touch()
    return 0


if __name__ == "__main__":
    sys.exit(main())
