"""The examples of the README and the manual do what they show."""
import os
import pathlib
import re
import subprocess

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


SESSIONS = [step.partition("\n")[::2] for page in PAGES for block in blocks(page, "console")
            for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]


@pytest.mark.parametrize("command, shown", SESSIONS, ids=[command for command, _ in SESSIONS])
def test_a_command_prints_what_is_shown(build, tmp_path, command, shown):
    result = subprocess.run(["bash", "-c", command], cwd=tmp_path, capture_output=True, text=True,
                            env={**os.environ, "PATH": f"{build}:{os.environ['PATH']}"})
    assert result.stdout == shown


def test_the_readme_program_is_five_lines_and_prints_the_wiring(build, tmp_path):
    source, = blocks(ROOT / "README.md", "cpp")
    assert len(source.splitlines()) == 5
    subprocess.run(["c++", "-std=c++20", "-Wall", "-Werror", f"-I{ROOT}/lib/include", "-xc++", "-",
                    f"-L{build}/lib", f"-Wl,-rpath,{build}/lib", "-lboolmatch",
                    "-o", tmp_path / "a"], input=source, text=True, check=True)
    assert subprocess.check_output(tmp_path / "a") == b"y0 <- x1, y1 <- x2, y2 <- x0, g <- f\n"


def test_the_example_filter_has_a_filters_type():
    source, = blocks(ROOT / "docs/architecture.md", "cpp")
    source += "boolmatch::FilterFunction* filter = boolmatch::support_size;"
    assert subprocess.run(["c++", "-std=c++20", "-fsyntax-only", f"-I{ROOT}/lib/include",
                           f"-I{ROOT}/lib", "-xc++", "-"], input=source, text=True).returncode == 0


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_command_has_help_and_is_in_the_man_page(boolmatch):
    commands = re.findall(r"^  (\w+)  ", boolmatch("--help").stdout, re.MULTILINE)
    manual = (ROOT / "docs/man/boolmatch.1").read_text()
    assert len(commands) == 7 and boolmatch("--version").stdout.startswith("boolmatch 1.")
    for command in commands:
        assert f"\n  boolmatch {command}" in boolmatch(command, "--help").stdout
        assert re.search(f"^\\.BI? {command}\\b", manual, re.MULTILINE)
