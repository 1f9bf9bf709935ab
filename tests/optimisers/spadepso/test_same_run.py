"""minimize, ask/tell, record and pickles are all one run, bit for bit."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import spade_core as sc
from tests import STORED


def facts(result):
    return {**result, "x": result.x.tobytes()}


def drive(optimiser, fun, batches=-1):
    while not optimiser.done and batches:
        optimiser.tell([fun(x) for x in optimiser.ask()])
        batches -= 1
    return optimiser


@pytest.mark.parametrize(
    ("name", "dimension", "options"),
    [
        ("rastrigin", 2, {"boundary": "clip"}),
        ("sphere", 3, {"boundary": "reflect", "target": 0.1, "guide": "plurality"}),
        ("cec2014/f30", 10, {"boundary": "skip", "k0": 5, "vk": 1.5}),
        # Many of this one's iterations have nobody in the box.
        ("cec2014/f6", 30, {"boundary": "skip", "swarm_size": 5, "vmax": 0.6}),
    ],
)
def test_every_way_of_running_agrees(name, dimension, options):
    problem = sc.get_problem(name, dimension)
    options |= {"rng": 0, "max_evals": 2_023}
    expected = facts(sc.minimize(problem, **options))
    assert facts(sc.minimize(lambda x: problem(x), problem.bounds, **options)) == expected
    assert facts(drive(sc.SpadePSO(problem.bounds, **options), problem).result) == expected
    recording = sc.record(problem, **options)
    assert facts(recording.result) == expected
    assert len(recording) == expected["nit"] + 1
    assert recording[-1].pbest_values.min() == expected["fun"]


@pytest.mark.slow
@pytest.mark.parametrize("asked", [False, True])
def test_a_pickle_continues_in_another_process(asked):
    problem = sc.get_problem("cec2014/f9")
    options = {"rng": 4, "max_evals": 3_000, "boundary": "skip"}
    optimiser = drive(sc.SpadePSO(problem.bounds, **options), problem, batches=30)
    pending = optimiser.ask() if asked else None
    script = """
import pickle, sys
optimiser, problem, pending = pickle.load(sys.stdin.buffer)
if pending is not None:
    optimiser.tell(problem(pending))
while not optimiser.done:
    optimiser.tell(problem(optimiser.ask()))
pickle.dump(optimiser.result, sys.stdout.buffer)
"""
    sent = pickle.dumps((optimiser, problem, pending))
    returned = subprocess.check_output(
        [sys.executable, "-c", script], input=sent, cwd=STORED.parents[1]
    )
    assert facts(pickle.loads(returned)) == facts(sc.minimize(problem, **options))


def test_pickles_of_format_1_still_open():
    """tests/stored/README.md says how the file was made."""
    problem, optimiser, recording = pickle.loads((STORED / "format1.pickle").read_bytes())
    expected = sc.minimize(problem, swarm_size=8, max_evals=400, rng=0)
    assert optimiser.result.nfev == 80
    assert "Rastrigin" in recording._repr_html_()
    for result in (drive(optimiser, problem).result, recording.result):
        assert result.nfev == 400
        assert result.x == pytest.approx(expected.x)


def test_a_newer_format_is_refused():
    optimiser = sc.SpadePSO([(0, 1)])
    with pytest.raises(ValueError, match=r"format 4.*upgrade"):
        optimiser.__setstate__(optimiser.__getstate__() | {"format": 4})


def test_misuse_of_ask_and_tell_loses_nothing():
    optimiser = sc.SpadePSO([(0, 1)] * 2, max_evals=80, rng=0)
    with pytest.raises(RuntimeError, match="ask"):
        optimiser.tell(np.zeros(40))
    optimiser.ask()[:] = 7
    with pytest.raises(ValueError, match=r"\(40,\); got shape \(3,\)"):
        optimiser.tell([1, 2, 3])
    expected = sc.minimize(np.sum, [(0, 1)] * 2, max_evals=80, rng=0)
    assert facts(drive(optimiser, np.sum).result) == facts(expected)
    with pytest.raises(RuntimeError, match="over"):
        optimiser.ask()
