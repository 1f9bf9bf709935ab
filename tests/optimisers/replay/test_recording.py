import pickle
import tracemalloc

import numpy as np
import pytest

import spade_core as sc


def test_any_frame_is_what_the_objective_saw_and_needs_no_further_call():
    batches, noise = [], np.random.default_rng(0)

    def noisy(points):
        batches.append((points.copy(), points.sum(axis=1) + noise.normal(size=len(points))))
        return batches[-1][1]

    recording = sc.record(noisy, [(0, 1)] * 2, batch=True, swarm_size=4, max_evals=12_000, rng=0)
    for t in (2999, 0, 1, 63, 64, 65, 1023, 1024, 2048, 17, -1):
        assert np.array_equal(recording[t].positions, batches[t][0])
        assert np.array_equal(recording[t].values, batches[t][1])
    assert len(batches) == len(recording) == 3000


def test_large_states_keep_few_checkpoints_and_still_replay(monkeypatch):
    run = {"fun": sc.get_problem("rastrigin"), "max_evals": 8_000, "rng": 0}
    roomy = sc.record(**run)
    monkeypatch.setattr("spade_core.optimisers.replay.reel.CHECKPOINT_BYTES", 1)
    tight = sc.record(**run)
    assert len(tight._checkpoints) == 2 < len(roomy._checkpoints)
    assert all(np.array_equal(tight[f.iteration].positions, f.positions) for f in roomy)


def test_indexing():
    recording = sc.record(sc.get_problem("sphere"), max_evals=400, rng=0)
    assert [frame.iteration for frame in recording] == list(range(10))
    assert [frame.iteration for frame in recording[7:1:-3]] == [7, 4]
    assert recording[np.int64(3)].iteration == 3
    with pytest.raises(IndexError, match="0 to 9"):
        recording[10]
    with pytest.raises(TypeError):
        recording[1.5]


def test_changing_a_frame_changes_nothing_else():
    recording = sc.record(sc.get_problem("sphere"), max_evals=1_600, rng=0)
    before = pickle.dumps(recording[16])
    for frame in recording:
        frame.positions[:] = frame.pbest_positions[:] = frame.values[:] = frame.vote.theta[:] = 0
    assert pickle.dumps(recording[16]) == before


@pytest.mark.slow
def test_memory_does_not_grow_with_iterations_times_dimensions():
    problem = sc.get_problem("sphere", 100)
    sc.record(problem, max_evals=40)

    def held(iterations):
        tracemalloc.start()
        recording = sc.record(problem, max_evals=40 * iterations, rng=0)
        size = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert len(recording) == iterations
        return size

    # One value a particle is 320 bytes an iteration; its positions alone would be 32,000.
    assert (held(8_000) - held(1_000)) / 7_000 < 1_000


def test_a_recording_past_its_limit_is_refused():
    with pytest.raises(ValueError, match=r"max_evals.*20,000,000"):
        sc.record(lambda x: pytest.fail("evaluated"), [(0, 1)], max_evals=20_000_001)
