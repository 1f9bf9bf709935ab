"""How a run ended. On Rastrigin the pits are known squares, so the causes can be checked."""

import re
from collections import Counter

import numpy as np
import pytest

import spade_core as sc
from spade_core.studies.diagnosis import coordinates
from spade_core.studies.diagnosis.outcome import outcome_of
from spade_core.studies.diagnosis.pits import BestPit
from tests.support.browsing import TEN_OPTIONS

PROBLEM = sc.get_problem("shifted-rastrigin")


def pit_of(points):
    """The ridges lie a little past the half-way lines."""
    return np.round((points + 3.3) / 1.005)


def at_home(points):
    return (pit_of(points) == 0).all(axis=-1)


def best_in(frame):
    return frame.pbest_positions[frame.pbest_values.argmin()]


def outcome(name, dimension=2, **options):
    problem = sc.get_problem(name, dimension)
    return outcome_of(sc.record(problem, **{"rng": 1} | options), problem)


def test_every_name_and_cause_is_true_of_its_run():
    told = Counter()
    for seed in range(1, 121):
        recording = sc.record(
            PROBLEM, rng=seed, **TEN_OPTIONS | {"swarm_size": 6, "max_evals": 480}
        )
        ending, frames = outcome_of(recording, PROBLEM), list(recording)
        errors = np.array([frame.pbest_values.min() for frame in frames])
        visits = [at_home(frame.positions) for frame in frames]
        kind = re.search("closing in|No particle|too few|too high|shrank|$", ending.cause)[0]
        told[ending.name, kind] += 1
        assert (ending.name == "Found") == (errors[-1] <= 1e-3)
        if ending.name == "Found":
            assert errors[ending.decided] <= 1e-3 < errors[ending.decided - 1]
            continue
        assert at_home(best_in(frames[-1])) == (kind in ("closing in", "shrank"))
        assert (kind == "No particle") == (not np.any(visits))
        if kind in ("too few", "too high", "closing in"):
            frame, i = frames[ending.moment], ending.particle
            assert visits[ending.moment][i]
            assert at_home(frame.pbest_positions[i]) == (kind != "too high")
        if kind == "too few":
            seen = (frame.neighbour_links | frame.expert_links)[:, i].sum() - 1
            assert f"at iteration {frame.iteration}, but too few saw it ({seen} of" in ending.cause
        if "wrong pit" in ending.detail:
            pits = [tuple(pit_of(best_in(frame))) for frame in frames[ending.decided :]]
            assert set(pits) == {pits[-1]}
    kinds = [("Trapped", cause) for cause in ("No particle", "too few", "too high")]
    assert told.keys() >= {("Found", ""), ("Out of budget", "closing in"), *kinds}


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("rastrigin", [0.49, -0.49], [0.52, 0]),
        ("ackley", [0.4, 0.1], [0.9, 0]),
        ("schwefel", [499, 310], [290, 420]),
        ("needle", [1.9, 1.7], [2, 1.7]),
    ],
)
def test_the_best_pit_ends_at_its_ridge(name, inside, outside):
    problem = sc.get_problem(name)
    pit = BestPit(problem, problem.bounds, problem.minimisers)
    assert pit.holds(np.array([inside, outside])).tolist() == [True, False]


@pytest.mark.parametrize(
    "name", ["sphere", "rosenbrock", "himmelblau", "cec2014/f1", "cec2014/f13"]
)
def test_a_landscape_with_no_wrong_pit_is_never_said_to_have_one(name):
    for seed in range(15):
        ending = outcome(name, rng=seed, swarm_size=4, max_evals=160)
        assert "wrong pit" not in ending.detail and "sampled" not in ending.cause


def test_other_endings():
    assert outcome("rastrigin", max_evals=80).name == "Out of budget"
    plain = outcome("needle", swarm_size=4, max_evals=200)
    assert plain.detail.startswith(" on flat ground") and plain.cause.startswith("No particle")
    assert "1e-08" in outcome("cec2014/f4").detail
    assert outcome("sphere", target=1).name == "Stopped"
    assert outcome("sphere", bounds=[(1, 2)] * 2).name == "Settled"
    assert outcome("sphere", 10, max_evals=2_000).name == "Out of budget"
    assert (
        "no usable" in outcome_of(sc.record(lambda x: np.nan, [(0, 1)], max_evals=80), None).detail
    )


def test_in_many_dimensions_the_coordinates_in_a_wrong_pit_are_counted():
    problem = sc.get_problem("rastrigin", 10)
    recording = sc.record(problem, rng=1, max_evals=10_000)
    ending = outcome_of(recording, problem)
    assert ending.name == "Trapped"
    assert f"in {np.count_nonzero(recording.result.x.round())} of the 10" in ending.cause


@pytest.mark.parametrize("optimum", [np.zeros(3), None])
def test_coordinates_are_settled_searching_or_in_a_wrong_pit(optimum):
    problem, best = sc.get_problem("rastrigin", 3), np.array([0, 1.99, 0.995])
    pbests = best + np.outer(np.linspace(-1, 1, 9), [0.01, 0.01, 2])
    states = coordinates.Coordinates(problem.bounds, problem, optimum).states(pbests, best)
    assert states.tolist() == [coordinates.SETTLED, coordinates.WRONG_PIT, coordinates.SEARCHING]


def test_a_swarm_that_left_its_best_spot_alone_was_not_closing_in():
    problem = sc.get_problem("dug1/-2_1.5_3_-4__3_-2.8_1.1_-7__1_-0.8_1.6_3__3.86_3.74_0.3_-10")
    recording = sc.record(problem, rng=28, swarm_size=10, vk=2, n_exp=2, max_evals=1_000)
    outcome = outcome_of(recording, problem)
    assert outcome.name == "Trapped" and "stayed in other pits" in outcome.cause


@pytest.mark.parametrize("guide", ["surprise", "gbest"])
def test_being_unseen_is_not_blamed_where_it_did_not_matter(guide):
    problem, blamed = sc.get_problem("schwefel"), []
    for seed in range(1, 41):
        recording = sc.record(problem, rng=seed, swarm_size=10, max_evals=1_000, guide=guide)
        if "too few saw" in (outcome := outcome_of(recording, problem)).cause:
            blamed.append(recording[outcome.moment].leader == outcome.particle)
    assert not any(blamed) and bool(blamed) == (guide == "surprise")
