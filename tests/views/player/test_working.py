"""The numbers that the player's working is made of."""

import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.replay.branch import Fork, record_branch
from spade_core.views.player import working
from spade_core.views.player.scene import Scene

TEN = {"swarm_size": 10, "vk": 2, "n_exp": 2, "max_evals": 1_500}


def scene_of(dimension=2, axes=(0, 1), **options):
    problem = sc.get_problem("rastrigin", dimension)
    return Scene(problem, sc.record(problem, rng=3, **TEN | options), axes)


@pytest.mark.parametrize("guide", ["surprise", "plurality", "gbest"])
def test_the_runner_ups_future_is_that_of_a_branch_in_which_it_wins(guide):
    scene = scene_of(guide=guide)
    frames = scene.window(0)["frames"]
    assert np.array_equal(frames["next"][:-1], frames["positions"][1:])
    for t in (0, 9, 40):
        fork = Fork(t, {}, int(frames["runnerUp"][t]))
        branch = record_branch(scene.problem, scene.recording, fork)
        assert np.array_equal(frames["otherwise"][t], branch[t + 1].positions)


@pytest.mark.parametrize("guide", ["surprise", "plurality", "gbest"])
def test_the_runner_up_is_the_best_other_by_the_guides_own_measure(guide):
    for frame in scene_of(guide=guide).recording:
        vote, second = frame.vote, working.runner_up(frame, guide)
        score = {"surprise": vote.theta, "plurality": vote.votes, "gbest": -frame.pbest_values}
        assert second != frame.leader
        assert score[guide][second] == np.delete(score[guide], frame.leader).max()


def test_an_exemplars_coordinate_is_traced_to_the_best_spot_that_lent_it():
    scene = scene_of(5, (3, 1))
    frames = scene.window(2)["frames"]
    assert (frames["mixed"] > 0).all() and frames["borrowed"].any()
    for i in range(10):
        origin = scene.recording[frames["mixed"][-1, i] - 1]
        assert origin.redrawn[i]
        for axis, j in enumerate((3, 1)):
            source = frames["lender"][-1, i, axis] if frames["borrowed"][-1, i, axis] else i
            assert origin.pbest_positions[source, j] == frames["aims"][-1, i, axis]
            assert source in (i, *frames["lenders"][-1, i, axis])


def test_distances_in_many_dimensions_lie_around_the_cut():
    scene = scene_of(5, swarm_size=20, k0=12, vk=0)
    frames, frame = scene.window(0)["frames"], scene.recording[30]
    nearest, gaps = frames["nearest"][30], frames["gaps"][30]
    seen = np.take_along_axis(frame.neighbour_links, nearest, axis=1)
    assert (seen == [True] * 6 + [False] * 2).all()
    x = frame.positions
    assert gaps == pytest.approx(np.linalg.norm(x[nearest] - x[:, None], axis=-1))
