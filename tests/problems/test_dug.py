import pickle

import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.spadepso import seeds_loop
from spade_core.problems import dug, landscapes
from spade_core.studies.seeds.series import SeedSeries, starter


def test_the_formula_is_the_documented_one():
    problem = sc.get_problem("dug1/1_2_2_-4__1_1_1_3")
    assert problem([4, -3]) == pytest.approx(0.02 * 25)
    assert problem([1, 2]) == pytest.approx(0.02 * 5 - 4)
    assert problem([1, 1]) == pytest.approx(0.02 * 2 - 4 * 0.75**2 + 3)


def random_bumps(seed):
    rng = np.random.default_rng(seed)
    count, spread = rng.integers(1, 13), rng.choice([1, 5])
    places = rng.uniform(-spread, spread, (count, 2))
    return np.c_[places, 0.3 * 16 ** rng.random(count), rng.uniform(-10, 10, count)].tolist()


@pytest.mark.parametrize(
    "bumps",
    [
        *map(random_bumps, range(25)),
        [],
        [[0, 0, 3, 5]],
        [[5, 5, 0.3, -10]],
        [[0.02, 0.02, 5, -10], [0, 0, 2, 10]],
        [[-3.02, 0.03, 0.3, -5.1], [3, 0, 2, -5]],
    ],
)
def test_nothing_lies_below_the_optimum(bumps):
    problem = sc.get_problem(dug.name_of(bumps))
    steps = np.linspace(-5, 5, 701)
    points = np.stack(np.meshgrid(steps, steps), -1).reshape(-1, 2)
    best = points[problem(points).argmin()]
    close = (best + points / 200).clip(-5, 5)
    assert problem(close).min() >= problem.optimum - 1e-6
    assert problem(problem.minimisers) == pytest.approx(problem.optimum, abs=1e-8)


def test_equal_pits_are_all_marked():
    problem = sc.get_problem("dug1/-3_0_1_-5__3_0_1_-5")
    assert np.sort(problem.minimisers[:, 0]) == pytest.approx([-3, 3], abs=0.02)


def test_a_name_has_one_spelling_and_the_longest_fits():
    assert sc.get_problem(" DUG1/1.004_-0_2.50_-3").name == "dug1/1_0_2.5_-3"
    longest = dug.name_of([[-4.99, -4.99, 4.99, -9.9]] * 12)
    assert len(dug.bumps_of(longest)) == 12


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("dug2/0_0_1_1", "only dug landscapes that begin with dug1/"),
        ("dug1/0_0_1", "four numbers"),
        ("dug1/0,0,1,1", "written as dug1/x_y_radius_height"),
        ("dug1/9_0_1_1", "the x of a pit or hill"),
        ("dug1/0_0_0_1", "the radius of a pit or hill"),
        ("dug1/0_0_1_nan", "the height of a pit or hill"),
        ("dug1/" + "__".join(["0_0_1_1"] * 13), "number of pits and hills"),
        ("dug1/" + "__".join(["0_0_1_1"] * 10**5), "at most 12 pits"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_name_is_refused_with_its_cause(name, reason):
    with pytest.raises(ValueError, match=reason):
        sc.get_problem(name)


def test_a_change_compiles_nothing():
    def run(name):
        problem = sc.get_problem(name)
        SeedSeries(problem, starter(problem, max_evals=80)).complete(2)
        return len(landscapes.evaluate.signatures), len(seeds_loop.fill_endings.signatures)

    assert run("sphere") == run(dug.EXAMPLE) == run("dug1/") == (1, 1)


def test_it_can_be_pickled_and_benchmarked():
    recording = sc.record(sc.get_problem(dug.EXAMPLE), rng=1, max_evals=200)
    assert pickle.loads(pickle.dumps(recording)).result.fun == recording.result.fun
    runs = sc.benchmark(dug.EXAMPLE, "spadepso", runs=2, max_evals=200, jobs=1)
    assert set(runs.problem) == {dug.EXAMPLE}
