"""The manual's examples print what it shows, its commands exist, and its links lead somewhere.

A page's `python` blocks and the commands of its `sh` blocks run in order, in an empty folder with a
copy of examples/. A block under the line `<!-- file: NAME -->` is saved there instead. Slow
commands belong in `text` blocks, which are not run.

An `output` block is compared with the standard output of the block just before it. Spacing does not
count, and `...` stands for anything. Show few digits, since the last ones depend on the processor.
"""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path
from urllib.parse import unquote

import pytest
from typer.testing import CliRunner

from spade_core.cli import COMMANDS, cli, load
from tests import ROOT
from tests.docs import pages

# These install, start a server or run the checks.
SKIPPED = (
    *("pip", "python3 run.py", ".ci/run", "npm", ".venv/"),
    *("streamlit", "spadepso app", "spadepso serve", "dask"),
)
# A block marked like this would escape the test unnoticed.
MISMARKED = ("bash", "shell", "console", "py", "python3", "pycon")
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", pages.PAGES, ids=lambda page: page.name)


def read(page):
    return page.read_text(encoding="utf-8")


def commands(code):
    """The words of each command of an `sh` block."""
    lines = code.replace("\\\n", " ").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def is_skipped(words):
    line = " ".join(words) + " "
    return line.startswith(tuple(start if start[-1] == "/" else f"{start} " for start in SKIPPED))


def run_command(words, place):
    """Returns its standard output."""
    about = f"{place}: {shlex.join(words)}"
    match words:
        case _ if is_skipped(words):
            return ""
        case ["spadepso", *arguments]:
            result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
            assert result.exit_code == 0, f"{about}\n{result.output}"
        case ["python" | "python3", file, *arguments] if not file.startswith("-"):
            path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
            result = subprocess.run(
                [sys.executable, file, *arguments],
                env=os.environ | {"PYTHONPATH": path},
                capture_output=True,
                text=True,
                timeout=600,
            )
            assert result.returncode == 0, f"{about}\n{result.stderr}"
        case _:
            pytest.fail(f"{about}\nThis cannot be run here. Put it in a text block.")
    return result.stdout


def run_block(block, name, namespace):
    """Returns what it printed, or None if it is not a block that runs."""
    if block.file:
        Path(block.file).parent.mkdir(parents=True, exist_ok=True)
        Path(block.file).write_text(block.code, encoding="utf-8")
    elif block.language == "python":
        with redirect_stdout(io.StringIO()) as printed:
            # The blank lines make a traceback give the page's own line numbers.
            exec(compile("\n" * block.line + block.code, name, "exec"), namespace)
        return printed.getvalue()
    elif block.language == "sh":
        place = f"{name}, line {block.line}"
        return "".join(run_command(words, place) for words in commands(block.code))
    return None


def run_page(text, name):
    namespace, printed = {"__name__": "__main__"}, None
    for block in pages.blocks(text):
        place = f"{name}, line {block.line}"
        assert block.language not in MISMARKED, f"{place}: mark the block python, sh or text"
        if block.language == "output":
            assert printed, f"{place}: the block before this output printed nothing"
            same = doctest.OutputChecker().check_output(block.code, printed, LOOSELY)
            assert same, f"{place}: the page shows\n{block.code}but the code printed\n{printed}"
        printed = run_block(block, name, namespace)


def unrun_commands(text):
    """The `spadepso` commands that are only shown. An indented line continues the one above."""
    for block in pages.blocks(text):
        if block.language == "sh":
            skipped = filter(is_skipped, commands(block.code))
            yield from (" ".join(words) for words in skipped if words[0] == "spadepso")
        elif block.language == "text":
            lines = re.sub(r"\\\n|\n +", " ", re.sub(r" #.*", "", block.code))
            yield from re.findall(r"^(?:\$ )?(spadepso .*)", lines, re.MULTILINE)


def unknown_words(text):
    known = {name: load(name) for name in COMMANDS}
    for line in unrun_commands(text):
        name = line.split()[1]
        if name not in known:
            yield from [name] * (name not in ("--help", "COMMAND"))
            continue
        flags = {flag for each in known[name].params for flag in (*each.opts, *each.secondary_opts)}
        used = re.findall(r"(?<![\w-])--[a-z][\w-]*", line)
        yield from (f"{name} {flag}" for flag in used if flag not in {*flags, "--help"})


def broken_links(page):
    for link in pages.relative_links(read(page)):
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        has_headings = anchor and target.suffix == ".md"
        if not target.exists() or (has_headings and anchor not in pages.anchors(read(target))):
            yield link


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A reader's working folder, with a data folder of its own."""
    (work := tmp_path / "work").mkdir()
    if (ROOT / "examples").is_dir():
        shutil.copytree(ROOT / "examples", work / "examples")
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(work)
    monkeypatch.syspath_prepend(work)
    yield work
    # Another page may save a module of the same name.
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__dict__", {}).get("__file__")).startswith(str(work)):
            del sys.modules[name]


@pytest.mark.slow
@each_page
def test_the_snippets_run_and_print_what_is_shown(page, folder):
    run_page(read(page), str(page))


@each_page
def test_the_commands_that_are_not_run_exist(page):
    assert list(unknown_words(read(page))) == []


@each_page
def test_the_links_resolve(page):
    assert list(broken_links(page)) == []


def test_files_code_and_commands_take_their_turns(folder):
    text = (
        "<!-- file: mine.py -->\n```python\nopen('out', 'a').write('b')\n```\n"
        "```python\nopen('out', 'w').close()\nfirst = 'a'\n```\n"
        "```sh\npip install .  # not run\npython \\\n    mine.py\n```\n"
        "- In a list:\n\n  ```python\n  with open('out', 'a') as f: f.write(first)\n  ```\n"
    )
    run_page(text, "page")
    assert (folder / "out").read_text() == "ba"


@pytest.mark.parametrize(
    "block", ["sh\nspadepso run nowhere", "sh\npython absent.py", "sh\npipe", "bash\nspadepso app"]
)
def test_a_bad_snippet_fails(block, folder):
    with pytest.raises((AssertionError, pytest.fail.Exception), match="page, line 1"):
        run_page(f"```{block}\n```\n", "page")


@pytest.mark.parametrize(
    ("code", "right", "wrong"),
    [
        ("python\nprint('a third is', 1 / 3)", "a third  is 0.33...", "a third is 0.34..."),
        ("python\nprint(1)\nprint(2)", "1\n2", "1"),
        ("sh\nspadepso run step --max-evals 80", "...\nnfev 80\n...", "...\nnfev 81\n..."),
        ("sh\npython mine.py\npython mine.py", "out\nout", "out\nout\nout"),
    ],
)
def test_a_wrong_output_fails(code, right, wrong, folder):
    (folder / "mine.py").write_text("print('out')")
    run_page(f"```{code}\n```\n```output\n{right}\n```\n", "page")
    with pytest.raises(AssertionError, match="but the code printed"):
        run_page(f"```{code}\n```\n```output\n{wrong}\n```\n", "page")


@pytest.mark.parametrize("block", ["text\nspadepso run step", "sh\nspadepso app"])
def test_the_output_of_a_block_that_is_not_run_fails(block, folder):
    with pytest.raises(AssertionError, match="printed nothing"):
        run_page(f"```python\nprint(1)\n```\n```{block}\n```\n```output\n1\n```\n", "page")


def test_unknown_commands_and_flags_are_found():
    text = (
        "```text\nspadepso fit DATA [--no-polish]\n    [--shine]\nspadepso fly\n```\n"
        "```sh\nspadepso app --port 1 --door 2\n```\n"
    )
    assert list(unknown_words(text)) == ["fit --shine", "fly", "app --door"]


def test_broken_links_are_found(tmp_path):
    (page := tmp_path / "a.md").write_text(
        "# The `run`, again\n[a](#the-run-again) [b](a.md#no) [c](b.md) `x[1](2)` [d](https://a)\n"
    )
    assert list(broken_links(page)) == ["a.md#no", "b.md"]
