"""Each step of an iteration, checked on recorded frames against its definition."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

import spade_core as sc
from spade_core.optimisers.spadepso.exemplars import learning_probabilities
from spade_core.optimisers.spadepso.topology import expert_probabilities
from tests.optimisers.spadepso.test_vote import assert_exact

RASTRIGIN = sc.get_problem("rastrigin", 5)


@pytest.fixture(scope="module")
def frames():
    return list(sc.record(RASTRIGIN, rng=3, max_evals=16_000, boundary="skip"))


def nearest(positions, k):
    distances = cdist(positions, positions, "sqeuclidean")
    np.fill_diagonal(distances, -1)
    return np.argsort(np.argsort(distances, axis=1, kind="stable"), axis=1) < k


@st.composite
def swarms(draw):
    n = draw(st.integers(4, 19))
    return {
        "bounds": [(-1, 1)] * draw(st.integers(1, 6)),
        "swarm_size": n,
        "explorers": draw(st.integers(1, n - 1)),
        "k0": draw(st.integers(1, n + 2)),
        "vk": draw(st.integers(0, n + 2)),
        "n_exp": draw(st.integers(0, n)),
        "max_evals": draw(st.integers(n, 12 * n)),
        "vmax": draw(st.sampled_from([0.2, 1.0])),
        "rng": draw(st.integers(0, 1000)),
    }


@settings(max_examples=60)
@given(swarms())
def test_links_and_votes_of_any_swarm(options):
    # A slope drives particles into one corner, where distances and values are equal.
    n, horizon = options["swarm_size"], options["max_evals"] // options["swarm_size"]
    for t, frame in enumerate(sc.record(np.sum, **options)):
        assert frame.k == min(n, options["k0"] + options["vk"] * min(t, horizon) // horizon)
        assert np.array_equal(frame.neighbour_links, nearest(frame.positions, frame.k))
        others = np.argsort(frame.pbest_values, kind="stable")[options["n_exp"] if t else 0 :]
        assert not frame.expert_links[:, others].any()
        assert_exact(frame.vote, frame.neighbour_links | frame.expert_links, frame.pbest_values)
        assert np.array_equal(frame.sbest, frame.pbest_positions[frame.vote.winner])


def test_the_start_is_uniform_and_is_every_pbest():
    start = sc.record(np.sum, [(2, 12)] * 100, max_evals=40, rng=0)[0]
    assert np.array_equal(start.positions, start.pbest_positions)
    for values, ends in ((start.positions, (2, 12)), (start.velocities, (-2, 2))):
        assert np.histogram(values, 4, ends)[0] == pytest.approx([1000] * 4, abs=110)


def test_moves_follow_the_velocity_equations(frames):
    draws = {"explorers": [], "exploiters": [], "sbest": []}
    for before, after in pairwise(frames):
        p = min(1, after.iteration / 400)
        inertia, exemplar, sbest = after.pulls
        assert inertia == pytest.approx((0.99 - 0.79 * p) * before.velocities)
        assert not sbest[:15].any()
        assert np.array_equal(after.velocities, np.clip(inertia + exemplar + sbest, -2.048, 2.048))
        assert np.array_equal(after.positions, before.positions + after.velocities)
        to_exemplar, to_sbest = before.exemplars - before.positions, before.sbest - before.positions
        with np.errstate(invalid="ignore"):
            draws["explorers"].append((exemplar / to_exemplar)[:15] / (3 - 1.5 * p))
            draws["exploiters"].append((exemplar / to_exemplar)[15:] / (2.5 - 2 * p))
            draws["sbest"].append((sbest / to_sbest)[15:] / (0.5 + 2 * p))
    # What is left of each pull must be a fresh uniform number.
    for r in map(np.array, draws.values()):
        r = r[~np.isnan(r)]
        assert 0 <= r.min() < 0.001 and 0.999 < r.max() < 1 + 1e-12
        assert (r.mean(), r.var()) == pytest.approx((1 / 2, 1 / 12), abs=0.006)
        assert abs(np.corrcoef(r[1:], r[:-1])[0, 1]) < 0.02
    r1, r2 = np.ravel(draws["exploiters"]), np.ravel(draws["sbest"])
    both = ~np.isnan(r1 + r2)
    assert abs(np.corrcoef(r1[both], r2[both])[0, 1]) < 0.02


def test_skipped_particles_cost_nothing_and_only_better_values_count(frames):
    assert any(not frame.evaluated.all() for frame in frames[:-1])
    for before, after in pairwise(frames[:-1]):
        inside = (np.abs(after.positions) <= 5.12).all(axis=1)
        better = inside & (RASTRIGIN(after.positions) < before.pbest_values)
        assert np.array_equal(after.evaluated, inside)
        assert after.nfev == before.nfev + inside.sum()
        assert np.array_equal(after.improved, better)
        expected = np.where(better[:, None], after.positions, before.pbest_positions)
        assert np.array_equal(after.pbest_positions, expected)
        assert np.array_equal(after.pbest_values, RASTRIGIN(expected))


def test_an_exemplar_is_frozen_until_the_sixth_stall(frames):
    stalls, redraws = np.zeros(40), 0
    for before, after in pairwise(frames):
        stalls = np.where(after.pbest_values < before.pbest_values, 0, stalls + 1)
        due = stalls > 5
        stalls[due], redraws = 0, redraws + due.sum()
        assert np.array_equal(after.redrawn, due)
        assert np.array_equal(after.exemplars[~due], before.exemplars[~due])
        for i in np.flatnonzero(due):
            teachers = after.pbest_positions[: 15 if i < 15 else 40]
            assert (teachers == after.exemplars[i]).any(axis=0).all()
    assert redraws > 1000


def test_coordinates_are_borrowed_at_each_particles_rate_from_the_better_of_two():
    assert learning_probabilities(3) == pytest.approx([0, 0.25 / (np.exp(5) + 1), 0.25])
    start = sc.record(np.sum, [(0, 1)] * 4000, max_evals=40, rng=0)[0]
    sources = (start.pbest_positions[None] == start.exemplars[:, None]).argmax(axis=1)
    borrowed = sources != np.arange(40)[:, None]
    assert borrowed.mean(axis=1) == pytest.approx(learning_probabilities(40), abs=0.025)
    assert 0 < borrowed[:3].sum() <= 3  # the forced coordinate
    ranks = np.argsort(np.argsort(start.pbest_values))
    assert ranks[sources[15:][borrowed[15:]]].mean() == pytest.approx(40 / 3 - 0.5, abs=0.8)


def test_expert_links_come_at_the_stated_rates(frames):
    stated = [0.125, 0.11218, 0.10037, 0.08952, 0.07957]
    assert expert_probabilities(40, 5) == pytest.approx(stated, abs=5e-6)
    by_rank = [f.expert_links[:, np.argsort(f.pbest_values, kind="stable")[:5]] for f in frames[1:]]
    assert np.mean(by_rank, axis=(0, 1)) == pytest.approx(stated, abs=0.008)


def test_diversity_is_each_groups_mean_distance_to_its_centre(frames):
    x = frames[90].positions
    expected = [np.linalg.norm(g - g.mean(axis=0), axis=1).mean() for g in (x, x[:15], x[15:])]
    assert frames[90].diversity == pytest.approx(expected)


@pytest.mark.parametrize(
    ("guide", "leader"),
    [("gbest", lambda f: f.pbest_values.argmin()), ("plurality", lambda f: f.vote.votes.argmax())],
)
def test_other_guides(guide, leader):
    run = list(sc.record(RASTRIGIN, rng=3, max_evals=4_000, guide=guide))
    assert all(np.array_equal(f.sbest, f.pbest_positions[leader(f)]) for f in run)
    assert any(f.leader != f.vote.winner for f in run)


@pytest.mark.parametrize("boundary", ["clip", "reflect"])
def test_walls(boundary):
    hits = 0
    for before, after in pairwise(
        sc.record(np.sum, [(0, 1)] * 3, max_evals=800, rng=0, boundary=boundary)
    ):
        velocity = np.clip(sum(after.pulls), -0.2, 0.2)
        free = before.positions + velocity
        wall = np.clip(free, 0, 1)
        hits += (wall != free).sum()
        assert after.positions == pytest.approx(wall if boundary == "clip" else 2 * wall - free)
        back = -velocity / (2 if boundary == "clip" else 1)
        assert np.array_equal(after.velocities, np.where(wall != free, back, velocity))
    assert hits > 50


def test_two_runs_with_one_seed_part_only_after_their_leaders_differ():
    one, other = (sc.record(RASTRIGIN, rng=5, max_evals=4_000, n_exp=n_exp) for n_exp in (5, 6))
    pairs = list(zip(one, other, strict=True))
    split = next(t for t, (a, b) in enumerate(pairs) if a.leader != b.leader)
    parted = next(t for t, (a, b) in enumerate(pairs) if (a.positions != b.positions).any())
    assert parted == split + 1
