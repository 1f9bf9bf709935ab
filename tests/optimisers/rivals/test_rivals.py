"""Each rival's own rules, checked on the points that it evaluates."""

from contextlib import suppress
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import spade_core as sc
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.rivals import olpso, rdg3
from spade_core.optimisers.rivals.cc_rdg3 import Group


def sphere(points):
    return (points**2).sum(axis=1)


def engine_of(method, bounds, **options):
    return Task(sum, bounds, method=method, rng=1, **options).engine


def batches(engine, fun=sphere):
    """Those of the next iteration."""
    seen = []
    engine.step(lambda points: seen.append(points) or fun(points))
    return seen


@pytest.mark.parametrize(
    ("method", "first", "later"),
    [
        ("pso", 40, (40, 40)),
        ("clpso", 40, (40, 40)),
        ("xpso", 40, (40, 40)),
        ("gl-pso", 80, (80, 80)),
        ("dmo", 37, (74, 77)),
        ("olpso", 40 + 40 * 9, (40, 40 + 40 * 9)),
    ],
)
def test_what_an_iteration_costs(method, first, later):
    recording = sc.record(sc.get_problem("rastrigin", 7), method=method, max_evals=20_000, rng=1)
    costs = np.diff([frame.nfev for frame in recording])[:-1]
    assert (recording[0].nfev, costs.min()) == (first, later[0])
    assert (costs.max() > later[0]) == (later[1] > later[0])
    assert costs.max() <= later[1]


def test_with_one_seed_the_swarms_start_alike():
    starts = [
        sc.record(sum, [(0, 1)] * 2, method=method, max_evals=40, rng=5)[0].positions
        for method in ("spadepso", "pso", "xpso")
    ]
    assert np.ptp(starts, axis=0).max() == 0


def test_the_forerunners_are_spadepso_with_one_option():
    def run(**options):
        return sc.minimize(sc.get_problem("ackley", 5), max_evals=2_000, rng=1, **options).fun

    assert run(method="hclpso") == run(guide="gbest") != run()
    assert run(method="spa-catlepso") == run(topology="second", k0=8, vk=8, n_exp=3) != run()


@pytest.mark.parametrize("dimension", [1, 2, 7, 8, 30, 300])
def test_any_two_columns_of_the_orthogonal_array_are_balanced(dimension):
    rows = olpso.rows_for(dimension)
    assert rows == 2 ** np.ceil(np.log2(dimension + 1))
    signs = 1 - 2 * np.array([[olpso.level(m, j) for j in range(dimension)] for m in range(rows)])
    assert not signs.sum(axis=0).any()
    assert np.array_equal(signs.T @ signs, rows * np.eye(dimension))


def test_on_a_separable_function_olpso_finds_the_best_of_all_mixtures():
    engine = engine_of("olpso", [(-1, 2)] * 6)
    batches(engine)
    pbests, values = engine.state.pbest_positions, engine.state.pbest_values
    for i in np.argsort(values)[1:]:
        mixtures = np.array(list(product(*pbests[[i, values.argmin()]].T)))
        guide = pbests[engine.own.sources[i], range(6)]
        assert np.array_equal(guide, mixtures[sphere(mixtures).argmin()])


def test_tslpso_learns_by_dimension_as_in_its_article():
    """The start's values are set so that particle 0 is taught by particle 3."""
    engine, tried = engine_of("tslpso", [(-5, 5)] * 5, swarm_size=4, explorers=1), []

    def evaluate(points):
        if len(points) == 4:
            engine.state.positions[[0, 3]] = (1, 0, 3, 2, 4), (2, 2, 2, 4, 0)
            engine._points[:4] = engine.state.positions
            return np.array([30.0, 99, 99, 28])
        tried.append(points[0])
        return sphere(points)

    engine.step(evaluate)
    assert engine.state.exemplars[0].tolist() == engine.best[0].tolist() == [1, 0, 2, 2, 0]
    assert (len(tried), engine.best[1]) == (5, 9)


def test_clpso_counts_failures_across_successes():
    engine, counts = engine_of("clpso", [(0, 1)] * 2), []
    for value in (9, 10, 8, 10, 10, 10, 10, 10):
        batches(engine, lambda points, value=value: np.full(len(points), float(value)))
        counts.append(int(engine.state.stalls[0]))
    assert counts == [0, 1, 1, 2, 3, 4, 5, 1]


def test_xpso_makes_only_the_far_half_forget():
    engine = engine_of("xpso", [(0, 1)] * 20)
    batches(engine)
    nearest_first = np.linalg.norm(engine.state.pbest_positions - engine.best[0], axis=1).argsort()
    expected = [0] * 20 + [int(20 * (0.3 + 0.3 * beyond / 20)) for beyond in range(1, 21)]
    assert (engine.own.forgetting[nearest_first] > 0).sum(axis=2).T.tolist() == [expected] * 2


@pytest.mark.parametrize(("method", "first"), [("l-shade", 180), ("l-spadepso", 80)])
def test_a_population_shrinks_in_a_line_and_keeps_its_best(method, first):
    problem, options = sc.get_problem("rastrigin", 10), {"final_size": 4, "max_evals": 6_000}
    options |= {"swarm_size": first} if method == "l-spadepso" else {}
    frames = list(sc.record(problem, method=method, rng=1, **options))
    assert (len(frames[0].positions), len(frames[-1].positions)) == (first, 4)
    for before, frame in pairwise(frames):
        spent = (frame if method == "l-shade" else before).nfev
        assert len(frame.positions) == pytest.approx(first - (first - 4) * spent / 6_000, abs=0.5)
        assert frame.pbest_values.min() <= before.pbest_values.min()
        assert np.array_equal(problem(frame.pbest_positions), frame.pbest_values)


def test_l_spadepso_keeps_its_split_and_a_valid_graph():
    options = {"method": "l-spadepso", "final_size": 4, "max_evals": 3_000, "n_exp": 9}
    for frame in sc.record(sc.get_problem("rastrigin", 6), rng=1, **options):
        n = len(frame.positions)
        assert frame.explorers == round(3 * n / 8)
        assert set(frame.neighbour_links.sum(axis=1)) == {frame.k} and 2 <= frame.k <= n
        links = frame.neighbour_links | frame.expert_links
        assert sc.spa_vote(links, frame.pbest_values).winner == frame.leader


@pytest.mark.parametrize(("topology", "vk"), [("second", 8), ("third", 6)])
def test_reward_links_follow_their_rule(topology, vk):
    n, horizon = 40, 60
    problem = sc.get_problem("rastrigin", 5)
    frames = list(sc.record(problem, topology=topology, max_evals=n * horizon, rng=1))
    rewards = np.zeros((n, n), bool)
    for before, frame in pairwise(frames):
        t, b = frame.iteration, before.leader
        if topology == "second":
            base = (np.arange(n) - np.arange(n)[:, None]) % n <= 8
        else:
            gaps = np.linalg.norm(frame.positions - frame.positions[:, None], axis=2)
            base = gaps.argsort(axis=1).argsort(axis=1) < 2 + vk * t // horizon
        for i in np.flatnonzero(frame.pbest_values < before.pbest_values):
            if i >= 15 and not base[i, b] and rewards[i].sum() < vk * t // horizon:
                rewards[i, b] = True
        assert np.array_equal(frame.neighbour_links, base | rewards)
        links = frame.neighbour_links | frame.expert_links
        assert sc.spa_vote(links, frame.pbest_values).winner == frame.leader
    assert rewards.sum() > 25


def decomposed(fun, dimension):
    return rdg3.grouping_of(lambda points: fun(points.T), np.tile([-1.0, 2.0], (dimension, 1)))


@pytest.mark.parametrize(
    ("fun", "separable", "sizes", "cost"),
    [
        (lambda x: (x**2).sum(axis=0), 1000, [], 2998),
        (lambda x: x.sum(axis=0) ** 2, 0, [1000], 5992),
        (lambda x: (np.diff(x, axis=0) ** 2).sum(axis=0), 0, [50] * 20, 49891),
    ],
)
def test_rdg3_in_a_thousand_dimensions(fun, separable, sizes, cost):
    found, spent = decomposed(fun, 1000)
    assert (len(found.separable), list(map(len, found.sets)), spent) == (separable, sizes, cost)


def test_rdg3_follows_a_chain_and_leaves_no_variable_alone():
    found, spent = decomposed(
        lambda x: (x[0] - x[2]) ** 2 + (x[2] - x[4]) ** 2 + x[1] ** 2 + x[3] * x[5], 6
    )
    assert (found, spent) == (([1], [[0, 2, 4], [3, 5]]), 40)
    assert found.groups() == [[0, 2, 4, 1], [3, 5]]
    assert list(map(len, rdg3.Grouping(list(range(201)), []).groups())) == [101, 100]


@pytest.mark.parametrize(("schedule", "turn"), [("contribution", 50), ("round-robin", 1)])
def test_cc_rdg3_varies_one_group_for_a_whole_turn(schedule, turn):
    def pairs(x):
        return (x[:, 0] - x[:, 1] - 1) ** 2 + (x[:, 2] + x[:, 3] - 1) ** 2

    engine = engine_of("cc-rdg3", [(-2, 2)] * 4, schedule=schedule)
    seen = [batches(engine, pairs)[0] for _ in range(120)]
    varied = [tuple(np.ptp(b, axis=0).nonzero()[0]) for b in seen if len(b) == 6]
    assert varied[: 2 * turn] == [(0, 1)] * turn + [(2, 3)] * turn


def test_cc_rdg3_runs_on_long_after_it_has_converged():
    result = sc.minimize(sc.get_problem("sphere"), [(-1, 3)] * 2, method="cc-rdg3", rng=1)
    assert (result.nfev, result.fun < 1e-20) == (20_000, True)


def test_cc_rdg3_gives_the_same_run_with_any_number_of_blas_threads():
    def last_points(threads):
        box = np.tile([-1.0, 1.0], (200, 1))
        group = Group(list(range(200)), box, np.random.default_rng(1))
        with threadpool_limits(threads):
            chosen = threadpool_info()
            for _ in range(30):
                generation = group.generation(np.zeros(200))
                points = next(generation)
                with suppress(StopIteration):
                    generation.send(sphere(points.cumsum(axis=1)))
            assert threadpool_info() == chosen
        return points

    assert np.array_equal(last_points(1), last_points(2))


def test_cc_rdg3_cannot_be_recorded():
    with pytest.raises(ValueError, match="no one population"):
        sc.record(sum, [(0, 1)] * 2, method="cc-rdg3")


def test_no_two_optimisers_are_the_same():
    problem = sc.get_problem("ackley", 5)
    ends = [sc.minimize(problem, method=name, max_evals=2_000, rng=1).fun for name in METHODS]
    assert all(a != b for a, b in combinations(ends, 2))
