"""Writes docs/api.md's table of options from the declarations: python -m tests.docs.options"""

import re

from spade_core.optimisers.spadepso.options import SwarmOptions
from tests import ROOT

PAGE = ROOT / "docs" / "api.md"
TABLE = re.compile(r"(?<=tests\.docs\.options -->\n)(\|.*\n)+")


def page() -> str:
    rows = [option.row(f"`{name}`") for name, option in SwarmOptions.declared().items()]
    lines = [("Option", "Default", "Allowed", "Meaning"), ("---",) * 4, *rows]
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    text, tables = TABLE.subn(lambda _: table, PAGE.read_text(encoding="utf-8"))
    assert tables == 1
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
