import numpy as np
import pytest

import spade_core as sc
from spade_core.problems.landscapes import LANDSCAPES


def rastrigin(x):
    return np.sum(x**2 - 10 * np.cos(2 * np.pi * x) + 10)


TEXTBOOK = {
    "sphere": lambda x: x @ x,
    "rosenbrock": lambda x: np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2),
    "rastrigin": rastrigin,
    "shifted-rastrigin": lambda x: rastrigin(x + 3.3),
    "ackley": lambda x: (
        20 + np.e - 20 * np.exp(-0.2 * np.mean(x**2) ** 0.5) - np.exp(np.cos(2 * np.pi * x).mean())
    ),
    "schwefel": lambda x: np.sum(418.9828872724338 - x * np.sin(np.abs(x) ** 0.5)),
    "himmelblau": lambda x: (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2,
    "step": lambda x: np.sum(np.floor(x + 0.5) ** 2),
    "needle": lambda x: min(1, 16 * np.sum((x - 1.7) ** 2)),
}


@pytest.mark.parametrize("name", LANDSCAPES)
def test_a_landscape_is_its_formula_with_its_stated_optimum(name):
    random = np.random.default_rng(0)
    for dimension in {2, 7} & set(LANDSCAPES[name].dimensions):
        problem = sc.get_problem(name, dimension)
        near = problem.minimisers[0] + random.normal(0, 0.05, (10, dimension))
        points = np.vstack([random.uniform(*problem.bounds.T, (200, dimension)), near])
        assert problem(points) == pytest.approx([TEXTBOOK[name](x) for x in points], rel=1e-10)
        assert problem(problem.minimisers) == pytest.approx(problem.optimum, abs=1e-11)
        assert np.isnan(problem([np.nan] * dimension))


def test_points_may_come_in_any_layout():
    problem = sc.get_problem("sphere", 3)
    points = np.arange(12).reshape(4, 3)
    frozen = points.astype(float)
    frozen.flags.writeable = False
    for given in (points, points.tolist(), np.asfortranarray(points), frozen):
        assert problem(given).tolist() == [5, 50, 149, 302]
    assert problem(np.empty((0, 3))).shape == (0,)
    assert type(problem(points[0])) is float


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sc.get_problem("rastrigrin"), "Did you mean 'rastrigin'"),
        (lambda: sc.get_problem("cec2014/f31"), "cec2014/f1 to cec2014/f30"),
        (lambda: sc.get_problem("himmelblau", 3), "dimension of himmelblau must be one of 2"),
        (lambda: sc.get_problem("rosenbrock", 1), "dimension.*from 2 to 10,000"),
        (lambda: sc.get_problem("sphere")([1, 2, 3]), r"\(2,\) or \(m, 2\); got \(3,\)"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
