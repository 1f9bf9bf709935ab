"""The built wheel works away from the checkout."""

import json
import os
import subprocess
import sys

import pytest

from tests.support.live_app import ROOT, serve, visit


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The `spadepso` command of a fresh install, and the environment that puts it first."""
    target = tmp_path_factory.mktemp("installed")
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.check_call(
        [sys.executable, "-m", "pip", "install", "-q", *offline, "-t", target, ROOT]
    )
    return str(target / "bin" / "spadepso"), {"PYTHONPATH": str(target)}


@pytest.mark.slow
def test_the_installed_command_runs(installed, tmp_path):
    command, env = installed
    line = [command, "run", "sphere", "--seed", "1", "--json"]
    printed = subprocess.check_output(line, cwd=tmp_path, env=os.environ | env)
    assert json.loads(printed)["fun"] < 1e-12


def test_the_installed_app_opens(installed, tmp_path, page):
    command, env = installed
    with serve([command, "app", "--no-browser", "--port"], tmp_path, **env) as url:
        visit(page, url)
        assert "Ten particles" in page.get_by_role("heading").inner_text()
        # The packaged config.toml was read, or there would be a Deploy button.
        assert page.get_by_role("button", name="Deploy").count() == 0
