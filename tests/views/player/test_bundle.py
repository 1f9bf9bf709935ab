import pytest

from spade_core.views.player import bundle

LIBRARY = "export const a = 1;\nexport function b() {}\nconst hidden = 2;\n"


def bundled(folder, source, library=LIBRARY):
    (folder / "main.js").write_text(source)
    (folder / "lib.js").write_text(library)
    (folder / "data.json").write_text('{"x": 1}')
    return bundle.script("main", folder)


def test_modules_are_joined_in_order_without_their_imports(tmp_path):
    source = (
        'import {\n  a,\n  b,\n} from "./lib.js";\n'
        'import DATA from "./data.json" with { type: "json" };\n'
        '/** @param {import("./lib.js").T} exported */\n'
        "export default (exported) => b(a, DATA, exported);\n"
    )
    lines = [line for line in bundled(tmp_path, source).splitlines() if line and line[0] != "/"]
    assert lines == [
        *("const a = 1;", "function b() {}", "const hidden = 2;", 'const DATA = {"x": 1};'),
        "export default (exported) => b(a, DATA, exported);",
    ]


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ('import { a as c } from "./lib.js";', "a as c"),
        ('import {a as c} from "./lib.js";', "a as c"),
        ('import {\n  a as c,\n  b,\n} from "./lib.js";', "import {"),
        ('import * as all from "./lib.js";', r"import \*"),
        ('import whole from "./lib.js";', "import whole"),
        ('import whole, { a } from "./lib.js";', "import whole"),
        ('import "./lib.js";', 'import "'),
        ("import { a } from './lib.js';", "import {"),
        ('import { a } from "a-package";', "a-package"),
        ('const late = await import("./lib.js");', "await import"),
        ("const here = import.meta.url;", "import.meta"),
        ('export { a } from "./lib.js";', "export {"),
        ('export * from "./lib.js";', r"export \*"),
        ("const c = 1;\nexport { c as d };", "c as d"),
        ('import { hidden } from "./lib.js";', "does not export hidden"),
        ('import { a } from "./gone.js";', "no such file"),
        ('import { a } from "./lib.js";\nfunction hidden() {}', "also declares hidden"),
        ('import { a } from "./lib.js";\nconst [x, b] = [1, 2];', "also declares b"),
        ('import { a } from "./lib.js";\nconst { x: b } = {};', "also declares b"),
        ('import { c } from "./main.js";\nexport const c = 1;', "imports itself"),
    ],
)
def test_what_would_change_its_meaning_in_one_scope_is_refused(tmp_path, source, reason):
    with pytest.raises(ValueError, match=f"cannot be bundled: .*{reason}"):
        bundled(tmp_path, source + "\n")


def test_only_the_entry_point_has_a_default_export(tmp_path):
    with pytest.raises(ValueError, match=r"lib\.js cannot be bundled: .*export default"):
        bundled(tmp_path, 'import { a } from "./lib.js";\n', LIBRARY + "export default 1;\n")


def test_a_style_sheet_that_would_fetch_another_is_refused(tmp_path):
    (tmp_path / "main.css").write_text('@import "part.css";\n')
    (tmp_path / "part.css").write_text("@import url(other.css);\n")
    with pytest.raises(ValueError, match=r"other\.css"):
        bundle.styles("main", tmp_path)
