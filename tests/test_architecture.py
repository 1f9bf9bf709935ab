import ast
import re
import subprocess
import sys
from collections import defaultdict
from functools import cache

import pytest

import spade_core
from tests import ROOT

# Lowest first. A room may import only itself and those on the levels before its own.
LAYERS = [
    {"base"},
    {"reading"},
    {"problems"},
    {"optimisers"},
    {"studies", "fitting"},
    {"views"},
    {"teaching"},
    {"ui"},
    {"cli"},
    {"pages", "app", "__init__", "__main__"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
SOURCES = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("spade_core/**/*.py")]


def part_of(path):
    return next(p for p in path.relative_to(ROOT).with_suffix("").parts if p != "spade_core")


@cache
def nodes(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def imports(path):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_point_one_way(path):
    part = part_of(path)
    assert part in LEVEL
    for package, *inside in imports(path):
        if package == "spade_core":
            assert inside[0] == part or LEVEL[inside[0]] < LEVEL[part], inside
        if package == "streamlit":
            assert part in ("ui", "pages", "app")


def test_ten_rooms_hold_all_the_code_and_each_has_its_tests_and_its_paragraph():
    rooms = {part_of(path) for path in ROOT.glob("spade_core/**/*.py")} - {"__init__", "__main__"}
    assert len(rooms) <= 10
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    for room in rooms:
        assert (ROOT / "spade_core" / room).is_dir() and (ROOT / "tests" / room).is_dir()
        assert f"**`{room}/`**" in page


@pytest.mark.parametrize("page", ["docs/architecture.md", "CONTRIBUTING.md"])
def test_the_files_that_a_guide_to_the_code_names_exist(page):
    folders = [ROOT / name for name in ("spade_core", "assets", "pages", "tests", "examples")]
    paths = [path.as_posix() for top in folders for path in (top, *top.rglob("*"))]
    for name in re.findall(r"`([\w/-]+(?:/|\.py|\.js))`", (ROOT / page).read_text("utf-8")):
        assert (ROOT / name).exists() or any(p.endswith(f"/{name.rstrip('/')}") for p in paths), (
            name
        )


def test_a_page_uses_only_its_own_folder_and_the_shared_one():
    for path in SOURCES:
        if part_of(path) in ("ui", "pages"):
            own = path.stem if part_of(path) == "pages" else path.relative_to(ROOT).parts[2]
            used = {name[2] for name in imports(path) if name[:2] == ["spade_core", "ui"]}
            assert used <= {own, "shared"} or own == "server", path


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def defined(path):
    for node in nodes(path):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            yield getattr(node, "id", None) or getattr(node, "attr", "")


def test_no_module_uses_another_packages_private_names():
    """Not even through `self`, by inheriting them."""
    owned = defaultdict(set)
    for path in SOURCES:
        owned[part_of(path)] |= set(filter(is_private, defined(path)))
    ours = set().union(*owned.values())
    for path in SOURCES:
        used = {node.attr for node in nodes(path) if isinstance(node, ast.Attribute)}
        assert not (used & ours) - owned[part_of(path)], path
        assert not [n for n in imports(path) if n[0] == "spade_core" and is_private(n[-1])], path


def test_only_the_command_line_turns_a_path_into_code():
    loaders = {
        path.relative_to(ROOT).as_posix()
        for path in SOURCES
        for node in nodes(path)
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("File", "File.read")
    }
    assert loaders == {"spade_core/cli/plugin_files.py"}


def test_the_library_loads_no_interface_and_no_detector_of_encodings():
    script = (
        "import sys; from spade_core import *; from spade_core.cli import COMMANDS, load;"
        "[*map(load, COMMANDS)]; print({'streamlit', 'plotly', 'chardet'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"


def test_the_public_names():
    assert spade_core.__all__ == [
        *("SpadePSO", "benchmark", "compare", "fit", "get_problem", "make_problem"),
        *("minimize", "record", "spa_vote"),
    ]
