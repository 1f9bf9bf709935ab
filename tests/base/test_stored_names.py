"""Stored files name modules that have since moved. tests/stored/ has pickles of each."""

import subprocess
import sys

import pytest

from tests import ROOT, STORED


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True)


@pytest.mark.slow
def test_the_pickles_open_in_a_process_that_has_not_imported_the_package():
    script = "import pickle, sys; [pickle.load(open(name, 'rb')) for name in sys.argv[1:]]"
    done = python("-c", script, *sorted(STORED.glob("*.pickle")))
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
def test_the_released_command_that_ships_results_still_starts():
    assert "--store" in python("-m", "spade_core.paper.shipped", "--help").stdout


def test_any_other_name_is_missing():
    with pytest.raises(ModuleNotFoundError):
        __import__("spade_core.swarm.vote")
