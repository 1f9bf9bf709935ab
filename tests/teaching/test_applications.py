"""What the Applications page opens on."""

import json

import numpy as np
import pytest

from spade_core.optimisers.minimize.task import Task
from spade_core.problems import get_problem
from spade_core.teaching.applications import best_so_far, hiv


def test_the_stored_hiv_run_is_what_this_code_makes():
    """Another processor may round otherwise. That changes the end of a run, but not its start."""
    protocol, method, seed, budget = hiv.OPENING
    problem = get_problem("hiv", protocol=protocol)
    counts, points, values = zip(*json.loads(hiv.OPENING_PATH.read_bytes()), strict=True)
    assert counts[-1] == budget and problem(np.array(points)) == pytest.approx(values, rel=1e-3)
    engine = Task(problem, method=method, rng=seed, max_evals=budget).engine
    moments = engine.pausing(problem.objective, best_so_far.MOMENTS)
    for count, point, nfev in zip(counts[:12], points, moments, strict=False):
        assert nfev == count and engine.best[0] == pytest.approx(point), hiv.COMMAND
