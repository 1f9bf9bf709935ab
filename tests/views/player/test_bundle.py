import re
import shutil
import subprocess

import pytest

from spade_core.base.locations import ASSETS
from spade_core.views.player import bundle
from tests import ROOT

SCRIPTS = sorted(ASSETS.rglob("*.js"))
IMPORTED = {
    (path.parent / where).resolve()
    for path in SCRIPTS
    for where in bundle.IMPORT.findall(path.read_text(encoding="utf-8"))
}
ENTRIES = [f"{path.parent.name}/{path.stem}" for path in SCRIPTS if path.resolve() not in IMPORTED]


def test_modules_are_joined_in_order_without_their_imports(tmp_path):
    data = 'import DATA from "./data.json" with { type: "json" };\n'
    (tmp_path / "data.json").write_text('{"x": 1}')
    (tmp_path / "lib.js").write_text(f"{data}export const a = 1;\nexport function b() {{}}\n")
    (tmp_path / "main.js").write_text(
        f'import {{\n  a,\n  b,\n}} from "./lib.js";\n{data}export default () => b(a, DATA);\n'
    )
    assert [line for line in bundle.script("main", tmp_path).splitlines() if line] == [
        *('const DATA = {"x": 1};', "const a = 1;", "function b() {}"),
        "export default () => b(a, DATA);",
    ]


@pytest.mark.parametrize("entry", ENTRIES)
def test_an_entry_point_becomes_one_module_in_which_no_name_is_declared_twice(entry):
    script = bundle.script(entry)
    assert not re.findall(r"^(?:import|export(?! default))\b.*", script, re.MULTILINE)
    if not (node := shutil.which("node")):
        pytest.skip("Node.js is not installed")
    command = [node, "--input-type=module", "--check"]
    checked = subprocess.run(command, input=script.encode(), capture_output=True)
    assert not checked.returncode, checked.stderr.decode()


def test_the_style_sheets_are_joined():
    styles = bundle.styles("offline/offline.css")
    assert "@import" not in styles
    assert styles.index(".sp-root {") < styles.index(".sp-talk {") < styles.index(".sp-site-bar {")


def test_only_the_adapter_knows_the_markup_of_streamlit():
    sources = [*SCRIPTS, *ASSETS.rglob("*.css"), ROOT / "app.py"]
    sources += [
        path for folder in ("spade_core", "pages") for path in (ROOT / folder).rglob("*.py")
    ]
    knowing = {
        path.relative_to(ROOT).as_posix()
        for path in sources
        if re.search(r"data-testid|st-key-|data-stale|\.st[A-Z]", path.read_text(encoding="utf-8"))
    }
    assert knowing == {"assets/streamlit/markup.css", "assets/streamlit/markup.js"}
