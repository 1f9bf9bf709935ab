"""A stored run replays as it ran, or says that it does not."""

import pickle

import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.contract import pickles
from spade_core.optimisers.spadepso.engine import Engine
from tests import STORED
from tests.support.mine import Cloud, worst

PROBLEM = sc.get_problem("rastrigin")
WAYS = [{}, {"method": "pso"}, {"method": "l-spadepso"}, {"guide": worst}, {"method": Cloud}]


def reopened(thing, **changes):
    copy = object.__new__(type(thing))
    copy.__setstate__(thing.__getstate__() | changes)
    return copy


@pytest.fixture
def nudged(monkeypatch):
    """Makes the engine's arithmetic differ in the last digit, from iteration 5."""

    def propose(engine, *terms, real=Engine.propose):
        size = real(engine, *terms)
        if engine.iteration >= 4:
            engine.state.positions[0, 0] = np.nextafter(engine.state.positions[0, 0], 0)
        return size

    return lambda: monkeypatch.setattr(Engine, "propose", propose)


def test_other_arithmetic_is_found_in_a_replay_and_in_a_pickle(nudged, monkeypatch):
    recording = sc.record(PROBLEM, rng=1, max_evals=400)
    saved = pickle.dumps(recording)
    nudged()
    assert recording[4].iteration == 4
    with pytest.raises(ValueError, match="iteration 5 fails its checksum"):
        recording[5]
    monkeypatch.setattr(pickles, "REVISION", 2)
    with pytest.raises(ValueError, match=r"iteration 5 .* revision 1 .* this is revision 2"):
        pickle.loads(saved)


@pytest.mark.parametrize("way", WAYS)
def test_a_changed_value_is_found(way):
    recording = sc.record(PROBLEM, rng=1, max_evals=400, **way)
    values = recording.__getstate__()["values"]
    values[-1] += 1
    with pytest.raises(ValueError, match=f"iteration {len(recording) - 1} fails .* damaged"):
        reopened(recording, values=values)


def test_a_revision_that_leaves_a_run_as_it_was_is_no_obstacle():
    recording = sc.record(PROBLEM, rng=1, max_evals=400)
    assert reopened(recording, revision=7).result.fun == recording.result.fun


def test_an_optimiser_is_checked_and_says_if_it_goes_on_under_another_revision():
    optimiser = sc.SpadePSO(PROBLEM.bounds, rng=1)
    with pytest.warns(UserWarning, match="revision 7"):
        assert np.array_equal(reopened(optimiser, revision=7).ask(), optimiser.ask())
    state = optimiser.__getstate__()["state"]
    state["velocities"][0, 0] += 1
    with pytest.raises(ValueError, match="damaged"):
        reopened(optimiser, state=state)


def test_pickles_of_format_2_still_open():
    """tests/stored/README.md says how the file was made."""
    optimiser, *recordings = pickle.loads((STORED / "format2.pickle").read_bytes())
    assert optimiser.result.nfev == 8
    for recording in recordings:
        last = recording[-1]
        assert (last.nfev, last.pbest_values.min()) == (160, recording.result.fun)
        assert PROBLEM(recording.result.x) == pytest.approx(recording.result.fun)
    assert [frame.leader for frame in recordings[2]] == [3] * 20


def test_pickles_of_format_3_still_open():
    optimiser, timed, patient = pickle.loads((STORED / "format3.pickle").read_bytes())
    for result in (optimiser.result, timed.result, patient.result):
        assert result.fun == pytest.approx(-((result.x[0] - 2) ** 2) - result.x[1])
    assert timed.result.message == "The time, 0.2 s, is up."
    assert timed[-1].pbest_values.min() == -timed.result.fun
    assert "patience" in patient.result.message and patient.result.stage == "local descent"


def test_an_option_that_is_newer_than_a_pickle_gets_its_default():
    recording = sc.record(PROBLEM, rng=1, swarm_size=4, max_evals=80)
    saved, restored = recording.__getstate__(), object.__new__(type(recording))
    del saved["options"]["n_exp"]
    restored.__setstate__(saved)
    assert restored.engine.options == recording.engine.options


@pytest.mark.parametrize("options", [{}, {"guide": "gbest"}, {"swarm_size": 7, "max_evals": 9_001}])
def test_the_compiled_recorder_notes_what_the_stepping_one_does(options, monkeypatch):
    options = {"rng": 3, "max_evals": 3_000} | options
    leapt = sc.record(PROBLEM, **options)
    monkeypatch.setattr(Engine, "unattended", lambda *_: 0)
    stepped = sc.record(PROBLEM, **options)
    assert leapt._rows.tobytes() == stepped._rows.tobytes()
    assert leapt._values.tobytes() == stepped._values.tobytes()
    # A frame is checked against zlib's own checksum.
    assert np.array_equal(leapt[-1].positions, stepped[-1].positions)
