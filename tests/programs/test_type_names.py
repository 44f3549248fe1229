"""Two types of one name break the one-definition rule, and the linker mixes their members silently
wherever the optimiser has not inlined them."""
import collections
import pathlib
import re

ROOT = pathlib.Path(__file__).resolve().parents[2]
DEFINITION = re.compile(r"(?:class|struct|union|enum(?: class)?) (?:[A-Z_]+_API )?(\w+)( :.*)? \{")


def defined_types(text):
    """Relies on clang-format: what stands directly in a namespace is not indented."""
    namespaces = []
    for line in text.splitlines():
        if opening := re.fullmatch(r"namespace ([\w:]*) ?\{", line):
            namespaces.append(opening[1])
        elif line.startswith("}  // namespace"):
            namespaces.pop()
        elif (definition := DEFINITION.match(line)) and all(namespaces):
            yield "::".join([*namespaces, definition[1]])


def test_no_two_types_share_a_name():
    files = collections.defaultdict(list)
    for directory in ["lib", "verifier", "tools", "fuzz"]:
        for path in (ROOT / directory).rglob("*.[ch]pp"):
            for name in defined_types(path.read_text()):
                files[name].append(str(path.relative_to(ROOT)))
    assert "boolmatch::TruthTable" in files
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}
