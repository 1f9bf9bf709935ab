"""Compiles the kernels that the pages need, into the cache on disk."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import psutil

from spade_core.base.locations import PACKAGE
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.minimize import minimize
from spade_core.optimisers.minimize.pools import end_with
from spade_core.problems import get_problem, hiv, radar
from spade_core.problems.lsgo2013 import archive
from spade_core.teaching.applications import fronts
from spade_core.views.notebook.record import record

Step = tuple[str, Callable[[], object]]


def steps() -> Iterator[Step]:
    """Each piece of the work, with the words that announce it."""
    yield "Compiling the recorder", partial(_run, "sphere", "pso", record)
    for name, method in METHODS.items():
        yield f"Compiling {method.title}", partial(_run, "sphere", name)
    yield "Compiling the problems", _compile_problems


def _compile_problems() -> None:
    for name in ("cec2014/f1", "radar", "hiv"):
        _run(name, "spadepso")
    radar.lobes(get_problem("radar").bounds[:, 0])
    hiv.data()
    fronts.chase(1, "archive", "spadepso", 1)
    record(sum, [(0, 1)], max_evals=80)
    with suppress(OSError):
        if archive.at_hand():
            _run("lsgo2013/f1", "spadepso")


def before_first_use() -> None:
    """Loads the first picture's kernels here, and then has another process compile the rest.

    A thread would hold Python and numba's lock, and so keep the pages waiting.
    """
    _run("sphere", "spadepso", record)
    line = [sys.executable, "-m", __name__, str(os.getpid())]
    # If it fails, the page that needs the kernel meets the same fault and reports it.
    compiler = psutil.Popen(line, cwd=PACKAGE.parent, stderr=subprocess.DEVNULL)
    compiler.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", compiler.nice() + 10))
    compiler.wait()


def _run(problem: str, method: str, how: Callable[..., object] = minimize) -> None:
    # The suite of a plain install may lack its data. Its page then says so.
    with suppress(OSError):
        how(get_problem(problem), method=method, rng=1, max_evals=400)


if __name__ == "__main__":
    end_with(int(sys.argv[1]))
    for _, step in steps():
        step()
