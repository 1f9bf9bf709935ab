"""Each phase of examples/plain_spadepso.py gives the engine's frames, given the same draws."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import spade_core as sc
from examples import plain_spadepso as plain
from spade_core.optimisers.spadepso import randomness


@pytest.fixture(
    params=[
        ("shifted-rastrigin", 2, {"swarm_size": 10, "k0": 2, "vk": 2, "n_exp": 2}),
        ("rastrigin", 5, {"swarm_size": 40, "k0": 2, "vk": 6, "n_exp": 5}),
        ("schwefel", 3, {"swarm_size": 6, "k0": 3, "vk": 9, "n_exp": 0, "guide": "plurality"}),
        ("step", 2, {"swarm_size": 8, "k0": 1, "vk": 2, "n_exp": 8, "guide": "gbest"}),
    ],
    ids=lambda case: case[0],
)
def run(request, monkeypatch):
    """A recording, with the program's settings made the same."""
    name, dimension, options = request.param
    problem, n = sc.get_problem(name, dimension), options["swarm_size"]
    recording = sc.record(problem, rng=7, max_evals=100 * n, **options)
    low, high = problem.bounds[0]
    settings = options | {"n": n, "explorers": recording[0].explorers, "low": low, "high": high}
    del settings["swarm_size"]
    for setting, value in (settings | {"vmax": 0.2 * (high - low)}).items():
        monkeypatch.setattr(plain, setting, value)
    return recording


def addresses(run, frame):
    n, dimension = frame.positions.shape
    t, i, j = np.array([[frame.iteration]]), np.arange(n)[:, None], np.arange(dimension)
    return run.engine.rules, t, i, j


def test_the_move(run):
    for before, frame in pairwise(run):
        draws = randomness.for_moves(*addresses(run, frame))
        state = before.positions, before.velocities, before.exemplars, before.sbest
        x, v = plain.move(frame.iteration, *state, *draws)
        assert x == pytest.approx(frame.positions, rel=1e-12, abs=1e-12)
        assert v == pytest.approx(frame.velocities, rel=1e-12, abs=1e-12)


def test_the_best_spots_and_the_exemplars(run):
    pbest, best = run[0].positions, np.full(plain.n, np.inf)
    failures, exemplars, mixed = np.zeros(plain.n, int), np.zeros_like(pbest), 0
    for frame in run:
        pbest, best, failures = plain.evaluate(frame.positions, frame.values, pbest, best, failures)
        rules, t, i, j = addresses(run, frame)
        coins, pairs = randomness.for_exemplars(rules, t, i, np.r_[j, len(j)])
        for who in np.flatnonzero((failures > 5) | (frame.iteration == 0)):
            draws = coins[who, :-1], pairs[who, :-1].T, coins[who, -1]
            exemplars[who], failures[who] = plain.mix(who, pbest, best, *draws), 0
            mixed += 1
        assert np.array_equal(pbest, frame.pbest_positions)
        assert np.array_equal(best, frame.pbest_values)
        assert np.array_equal(exemplars, frame.exemplars)
    assert mixed > 2 * plain.n


def test_the_links(run):
    for frame in run[1:]:
        rules, t, i, _ = addresses(run, frame)
        draws = randomness.for_experts(rules, t, i, np.arange(plain.n_exp), plain.n)
        assert np.array_equal(plain.experts(frame.pbest_values, draws), frame.expert_links)
        assert np.array_equal(
            plain.neighbours(frame.iteration, frame.positions), frame.neighbour_links
        )


def test_the_vote(run):
    for frame in run:
        sees = frame.neighbour_links | frame.expert_links
        leader, votes, expected = plain.vote(sees, frame.pbest_values)
        assert np.array_equal(votes, frame.vote.votes)
        assert expected == pytest.approx(plain.n * frame.vote.expected, abs=1e-12)
        # The engine also tells apart surprises that differ by less than rounding.
        theta = frame.vote.theta
        tied = plain.guide == "surprise" and theta[leader] == pytest.approx(theta.max(), rel=1e-13)
        assert leader == frame.leader or tied


def test_the_whole_program_succeeds_as_often_as_the_engine():
    options = {"swarm_size": 10, "k0": 2, "vk": 2, "n_exp": 2, "max_evals": 1_000}
    problem, seeds = sc.get_problem("rastrigin"), range(100)
    ours = np.mean([plain.minimise(seed)[1] <= 1e-3 for seed in seeds])
    engines = np.mean([sc.minimize(problem, rng=seed, **options).fun <= 1e-3 for seed in seeds])
    # Three standard errors of the difference.
    assert abs(ours - engines) < 3 * np.sqrt(2 * engines * (1 - engines) / len(seeds))


def test_it_is_under_a_hundred_lines():
    assert len(Path(plain.__file__).read_text(encoding="utf-8").splitlines()) < 100
