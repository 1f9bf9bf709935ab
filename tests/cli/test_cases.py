"""Files and formulas as people write them. Each case in a cases.json stands for a kind."""

import json

import pytest
from typer.testing import CliRunner

from spade_core.cli import cli
from tests import ROOT

FOLDER = ROOT / "tests" / "cases"
CASES = [
    case | {"folder": folder}
    for folder in (FOLDER, FOLDER / "guesses")
    for case in json.loads((folder / "cases.json").read_text(encoding="utf-8"))
]


def at(value, path):
    """A `*` in the path stands for an object's sorted keys."""
    for step in path.split("."):
        if step == "*":
            value = sorted(value)
        else:
            value = value[int(step) if isinstance(value, list) else step]
    return value


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_a_case_is_right_or_a_fair_question(case, monkeypatch):
    monkeypatch.chdir(case["folder"])
    done = CliRunner().invoke(cli, [*case["arguments"], "--json"])
    if done.exit_code == 2 and "or_refuse_naming" in case:
        assert case["or_refuse_naming"] in " ".join(done.stderr.split())
        return
    assert done.exit_code == 0, done.stderr
    printed = json.loads(done.stdout)
    for path, right in case["expect"].items():
        expected = right if isinstance(right, list) else pytest.approx(right, rel=1e-3)
        assert at(printed, path) == expected, path
