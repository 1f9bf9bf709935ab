import csv

import numpy as np
import pytest

import spade_core as sc
from spade_core.problems import lsgo2013
from spade_core.problems.unlisted import UNDISTORTED_F3
from tests import GOLDEN

pytestmark = pytest.mark.usefixtures("large_scale_data")
every = pytest.mark.parametrize("number", range(1, 16))


def golden(name, number):
    with (GOLDEN / name).open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["function"]) == number]
    assert len(rows) == 4
    for row in rows:
        j, p = np.arange(1, int(row["dimension"]) + 1), int(row["p"])
        yield p, (j * 0.6180339887498949 + 0.37 * p) % 1, float(row["value"])


@every
def test_matches_the_reference_across_the_box(number):
    problem = sc.get_problem(f"lsgo2013/f{number}")
    low, high = problem.bounds.T
    for _, unit, expected in golden("cec2013lsgo.csv", number):
        assert problem(low + (high - low) * unit) == pytest.approx(expected, rel=1e-9, abs=0)


@every
def test_matches_the_reference_near_the_optimum(number):
    problem = sc.get_problem(f"lsgo2013/f{number}")
    centre = np.zeros(problem.dimension)
    for group in lsgo2013.groups_of(number):
        centre[group.variables] = group.shift + (number == 12)
    slack = {10: 1e-7, 5: 1e-8, 6: 1e-8, 9: 1e-8}.get(number, 1e-12)
    for p, unit, expected in golden("cec2013lsgo_near.csv", number):
        value = problem(centre + (0, 1e-6, 1e-3, 1)[p] * (2 * unit - 1))
        assert abs(value - expected) <= 1e-9 * abs(expected) + slack


@every
def test_a_value_does_not_depend_on_its_batch(number):
    problem = sc.get_problem(f"lsgo2013/f{number}")
    points = np.random.default_rng(number).uniform(*problem.bounds.T, (11, problem.dimension))
    assert problem(points).tolist() == [problem(x) for x in points]


def test_the_undistorted_f3_is_ackleys_function_around_the_same_optimum():
    problem = sc.get_problem(UNDISTORTED_F3)
    z = np.random.default_rng(1).normal(size=(9, 1_000)) * np.logspace(-3, 1, 9)[:, None]
    funnel, ripples = np.sqrt((z**2).mean(axis=1)), np.cos(2 * np.pi * z).mean(axis=1)
    expected = 20 - 20 * np.exp(-0.2 * funnel) + np.e - np.exp(ripples)
    assert problem(lsgo2013.groups_of(3)[0].shift + z) == pytest.approx(expected, rel=1e-9)
