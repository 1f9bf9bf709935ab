import re

from spade_core.optimisers.methods import METHODS
from tests import ROOT


def test_the_table_has_each_optimiser_with_its_options():
    page = (ROOT / "docs" / "optimisers.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(.+?)` \|.*\|(.*)\|$", page, re.MULTILINE)
    listed = {name: {"max_evals", "target", *re.findall("`(.+?)`", cell)} for name, cell in rows}
    taken = {name: set(method.takes) for name, method in METHODS.items()}
    # SpadePSO's row links to the table of its options.
    assert listed == taken | {"spadepso": {"max_evals", "target"}}
