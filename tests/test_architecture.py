import ast
import subprocess
import sys

import pytest

import spade_core
from tests import ROOT

# Lowest first. A part may import only itself and the layers before its own.
LAYERS = [
    {"arrays", "locations", "progress"},
    {"checks", "compiled"},
    {"tables", "plugins"},
    {"problems"},
    {"search"},
    {"swarm"},
    {"rivals"},
    {"replay", "formulas"},
    {"solving"},
    {"fitting", "inference"},
    {"experiments"},
    {"analysis"},
    {"player"},
    {"charts"},
    {"applications", "lessons", "paper", "notebook", "playable"},
    {"cli"},
    {"ui"},
    {"pages", "app", "__init__", "__main__"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
SOURCES = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("spade_core/**/*.py")]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_point_one_way(path):
    part = next(p for p in path.relative_to(ROOT).with_suffix("").parts if p != "spade_core")
    assert part in LEVEL
    for package, *inside in imports(path):
        if package == "spade_core":
            assert inside[0] == part or LEVEL[inside[0]] < LEVEL[part], inside
        if package == "streamlit":
            assert part in ("ui", "pages", "app") or (part, inside[:2]) == ("cli", ["web", "cli"])


def test_the_library_loads_no_interface():
    script = "import sys, spade_core.cli; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"


def test_the_public_names():
    assert spade_core.__all__ == ["SpadePSO", "get_problem", "minimize", "record", "spa_vote"]
