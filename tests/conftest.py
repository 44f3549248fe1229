"""Fixtures for the tests that drive the built programs."""
import pathlib
import subprocess

import pytest

ROOT = pathlib.Path(__file__).resolve().parent.parent


def pytest_addoption(parser):
    parser.addoption("--build", default=str(ROOT / "build"), help="the build directory")
    parser.addoption("--data", help="the directory of public circuits, tables and libraries")


class Program:
    def __init__(self, path):
        self.path = str(path)

    def __call__(self, *args, stdin=None, **options):
        options.setdefault("timeout", 300)
        return subprocess.run([self.path, *map(str, args)], input=stdin or "", capture_output=True,
                              encoding="utf-8", errors="replace", check=False, **options)


@pytest.fixture(scope="session")
def build(request):
    return pathlib.Path(request.config.getoption("--build")).resolve()


@pytest.fixture(scope="session")
def boolmatch(build):
    return Program(build / "boolmatch")


@pytest.fixture(scope="session")
def verify(build):
    return Program(build / "boolmatch-verify")


@pytest.fixture(scope="session")
def data(request):
    path = request.config.getoption("--data")
    if path is None:
        pytest.skip("needs --data")
    return pathlib.Path(path).resolve()
