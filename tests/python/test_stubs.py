"""The package's types, and the compiled module's stub against the module itself."""
import ast
import pathlib
import re
import subprocess
import sys
from types import WrapperDescriptorType

from boolmatch import _core

PACKAGE = pathlib.Path(__file__).resolve().parents[2] / "lib/python/boolmatch"


def test_mypy_strict(build):
    subprocess.run([sys.executable, "-m", "mypy", "--strict", f"--cache-dir={build}/mypy", PACKAGE],
                   check=True)


def declared(body):
    """Each name with its parameters, its members or None."""
    found = {}
    for node in body:
        if isinstance(node, ast.FunctionDef):
            found[node.name] = [argument.arg for argument in node.args.args]
        elif isinstance(node, ast.ClassDef):
            found[node.name] = declared(node.body)
        elif isinstance(node, ast.AnnAssign) and node.value is None:
            found[node.target.id] = None
    return found


def defined(scope):
    """The same from the module. pybind11 gives signatures only in docstrings."""
    found = {}
    for name, value in vars(scope).items():
        # A class that only the module can make still has Python's own `__init__`.
        if name.startswith("_") and name != "__init__" or isinstance(value, WrapperDescriptorType):
            continue
        if isinstance(value, type):
            found[name] = defined(value)
        else:
            found[name] = re.findall(r"(\w+): ", value.__doc__) if callable(value) else None
    return found


def test_stub_matches_module():
    assert declared(ast.parse((PACKAGE / "_core.pyi").read_text()).body) == defined(_core)
