"""Each version of a tiny kernel is run by a new module, as a new process would run it."""

import os
import sys
from types import ModuleType

import numba
import pytest

SHAPES = """
from typing import NamedTuple
import numpy as np
from spade_core.base.compiled.jit import helper

SCALE, TABLE = 2, np.array([0, 100])

class Pair(NamedTuple):
    first: int
    second: int

@helper
def scaled(x, shift=0):
    "Twice as large."
    return SCALE * x + shift + TABLE[0]

def unrelated():
    return 1
"""
KERNEL = """
from spade_core import shapes
from spade_core.base.compiled.jit import kernel

@kernel
def run(pair):
    return shapes.scaled(pair.first) + 1
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def edited(old="", new=""):
        """The kernel's value, and whether it came from the disk."""
        for name, source in {"spade_core.shapes": SHAPES, "spade_core.kernel": KERNEL}.items():
            monkeypatch.setitem(sys.modules, name, module := ModuleType(name))
            exec(source.replace(old, new), vars(module))
        pair = module.shapes.Pair(first=3, second=10)
        return module.run(pair), bool(module.run.stats.cache_hits)

    assert edited() == (7, False)
    return edited


@pytest.mark.parametrize(
    ("old", "new"),
    [("Twice as large", "Doubled"), ("return 1", "return 2"), ("\n@", "\n# A comment.\n\n@")],
)
def test_what_no_kernel_uses_may_change(run, old, new):
    assert run(old, new) == (7, True)


@pytest.mark.parametrize(
    ("old", "new", "value"),
    [
        (") + 1", ") + 2", 8),
        ("SCALE * x", "SCALE + x", 6),
        ("= 2, np", "= 5, np", 16),
        ("[0, 100]", "[4, 100]", 11),
        ("shift=0", "shift=20", 27),
        ("first: int\n    second: int", "second: int\n    first: int", 7),
    ],
)
def test_a_change_to_a_helper_a_constant_or_a_field_is_compiled(run, old, new, value):
    assert run(old, new) == (value, False)


@pytest.mark.parametrize("kept", [0, 100])
def test_a_damaged_file_is_compiled_again(run, tmp_path, kept):
    (path,) = tmp_path.glob("kernels/*")
    os.truncate(path, kept)
    assert [run(), run()] == [(7, False), (7, True)]
