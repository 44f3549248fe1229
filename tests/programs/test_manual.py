"""The examples of the README and the manual do what they show."""
import os
import pathlib
import re
import subprocess

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
OSU_LIBRARY = pathlib.Path("/usr/share/qflow/tech/osu035/osu035_stdcells.lib")
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


SESSIONS = [step.partition("\n")[::2] for page in PAGES for block in blocks(page, "console")
            for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]


@pytest.fixture
def shell(build, tmp_path):
    """Runs a script beside the files that the examples name."""
    (tmp_path / "osu035_stdcells.lib").symlink_to(OSU_LIBRARY)
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    (tmp_path / "pairs.txt").write_text("ca e4\nca e8\n")
    (tmp_path / "tables.hex").write_text("ca\ne4\ne8\n")
    return lambda script, stdin="": subprocess.run(
        ["bash", "-ec", script], cwd=tmp_path, input=stdin, capture_output=True, text=True,
        env={**os.environ, "PATH": f"{build}:{os.environ['PATH']}", "ROOT": ROOT, "BUILD": build})


@pytest.mark.parametrize("command, shown", SESSIONS, ids=[command for command, _ in SESSIONS])
def test_a_command_prints_what_is_shown(shell, command, shown):
    assert shell(command).stdout == shown


def test_the_verifiers_examples_confirm(shell, tmp_path):
    usage, proof = blocks(ROOT / "docs/verification.md", "sh")
    assert shell(usage).stdout.count(" confirmed, 0 refuted, 0 undecided") == 2
    write, check = proof.splitlines()
    assert shell(write).returncode == 0
    assert all((tmp_path / name).stat().st_size > 0 for name in check.split()[1:])


@pytest.mark.parametrize("page, printed", [
    ("README.md", "y0 <- x1, y1 <- x2, y2 <- x0, g <- f\n"), ("docs/mapping.md", "MUX2X1: "),
    ("docs/theorems.md", " of 222"), ("docs/fuzzing.md", 'false "equivalent"'),
    ("docs/verification.md", ""),
])
def test_a_program_compiles_and_runs(shell, page, printed):
    source, = blocks(ROOT / page, "cpp")
    result = shell('c++ -std=c++20 -Wall -Werror -xc++ - -I"$ROOT"/{lib,verifier}/include'
                   ' -L"$BUILD"/{lib,verifier} -lboolmatch -lboolmatch-verifier\n'
                   'LD_LIBRARY_PATH="$BUILD/lib:$BUILD/verifier" ./a.out', source)
    assert result.returncode == 0 and printed in result.stdout, result.stderr


def test_the_readme_program_is_five_lines():
    source, = blocks(ROOT / "README.md", "cpp")
    assert len(source.splitlines()) == 5 and source.count("#include") == 1


@pytest.mark.parametrize("block, use", [
    (0, "boolmatch::FilterFunction* filter = boolmatch::support_size;"),
    (1, "boolmatch::wide::Method* method = boolmatch::wide::try_reversed;")])
def test_the_example_filter_and_method_have_their_types(block, use):
    source = blocks(ROOT / "docs/architecture.md", "cpp")[block] + use
    assert subprocess.run(["c++", "-std=c++20", "-fsyntax-only", f"-I{ROOT}/lib/include",
                           f"-I{ROOT}/lib", "-xc++", "-"], input=source, text=True).returncode == 0


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|\n    [^\n]*", "", page.read_text(), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_command_has_help_and_is_in_the_man_page(boolmatch):
    commands = re.findall(r"^  (\w+)  ", boolmatch("--help").stdout, re.MULTILINE)
    manual = (ROOT / "docs/man/boolmatch.1").read_text()
    assert len(commands) == 10 and boolmatch("--version").stdout.startswith("boolmatch 1.")
    for command in commands:
        assert f"\n  boolmatch {command}" in boolmatch(command, "--help").stdout
        assert re.search(f"^\\.BI? {command}\\b", manual, re.MULTILINE)
