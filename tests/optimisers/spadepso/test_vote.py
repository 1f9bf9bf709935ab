from fractions import Fraction
from math import prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from spade_core import spa_vote


def adjacency(*seen):
    """From the particles that each one sees, numbered from 1."""
    return [[j + 1 in row for j in range(len(seen))] for row in seen]


def exact_vote(links, values):
    """The equations as written, alpha matrix and all, in fractions."""
    n = len(values)
    seen = [np.flatnonzero(row).tolist() for row in links]
    standing = [(1, 0) if np.isnan(value) else (0, value) for value in values]
    choices = [min(row, key=standing.__getitem__) for row in seen]
    kp = [Fraction(int(count), n) for count in np.sum(links, axis=0)]
    own = [prod(kp[j] for j in row) for row in seen]
    alpha = [
        [own[i] if j == choices[i] else (1 - own[i]) / (n - 1) for j in range(n)] for i in range(n)
    ]
    et = [sum(column) / n for column in zip(*alpha, strict=True)]
    at = [Fraction(choices.count(j), n) for j in range(n)]
    theta = [a / e if a else 0 for a, e in zip(at, et, strict=True)]
    return choices, {"prevalence": kp, "actual": at, "expected": et, "theta": theta}


def assert_exact(vote, links, values):
    choices, shares = exact_vote(links, values)
    assert vote.choices.tolist() == choices
    for name, expected in shares.items():
        assert getattr(vote, name) == pytest.approx(
            [float(x) for x in expected], rel=1e-9, abs=1e-15
        )
    assert vote.winner == shares["theta"].index(max(shares["theta"]))
    assert vote.theta[vote.winner] == vote.theta.max()


def test_the_five_particle_example():
    vote = spa_vote(adjacency({1, 2}, {2, 3, 5}, {1, 4}, {1, 3, 4, 5}, {2, 5}), [2, 3, 1, 4, 5])
    assert (vote.choices + 1).tolist() == [1, 3, 1, 3, 2]
    assert vote.prevalence == pytest.approx([0.6, 0.6, 0.4, 0.4, 0.6])
    assert vote.actual == pytest.approx([0.4, 0.2, 0.4, 0, 0])
    assert vote.expected == pytest.approx([0.24192, 0.23192, 0.14232, 0.19192, 0.19192])
    assert vote.theta == pytest.approx([1.653439, 0.862366, 2.810568, 0, 0], abs=1e-6)
    assert vote.winner == 2


def test_the_surprise_can_overrule_the_majority():
    vote = spa_vote(adjacency({1}, {2, 3}, {1, 3}, {1, 4}, {2, 5}), [1, 2, 3, 4, 5])
    assert vote.votes.tolist() == [3, 2, 0, 0, 0]
    assert vote.theta[:2] == pytest.approx([2.1429, 2.6667], abs=5e-5)
    assert vote.winner == 1


@st.composite
def elections(draw):
    n = draw(st.integers(1, 9))
    links = draw(arrays(bool, (n, n), fill=st.nothing()))
    links[range(n), draw(arrays(int, n, elements=st.integers(0, n - 1)))] = True
    awkward = st.sampled_from([0.0, -0.0, 1.0, -1.0, np.inf, -np.inf, np.nan])
    return links, draw(arrays(float, n, elements=awkward | st.floats(), fill=st.nothing()))


@settings(max_examples=400)
@given(elections())
def test_any_vote_matches_exact_arithmetic(election):
    vote = spa_vote(*election)
    assert_exact(vote, *election)


def test_with_every_link_the_best_wins_unsurprisingly():
    vote = spa_vote(np.ones((6, 6)), [3, -2, 0, -7, np.inf, np.nan])
    assert vote.winner == 3
    assert vote.theta.tolist() == [0, 0, 0, 1, 0, 0]


def test_a_tie_is_broken_even_where_theta_cannot_show_it():
    links = np.kron(np.eye(4), np.ones((30, 30))).astype(bool)
    links[[70, 100], 50] = True  # two voters who see more, and so expect less of their own choice
    values = np.tile(np.arange(30.0), 4)
    assert spa_vote(links, values).winner == 60
    assert_exact(spa_vote(links, values), links, values)


@pytest.mark.parametrize(
    ("links", "values", "cause"),
    [
        ([[1, 0], [0, 0]], [1, 2], "row 1 has none"),
        ([[1, 2], [0, 1]], [1, 2], "only 0 and 1"),
        ([[1, 1], [0, 1]], [1, 2, 3], r"shape \(3, 3\)"),
        ([[1, 1], [1]], [1, 2], "equal length"),
        ([[1]], [], "values"),
        ([[1]], [None], "values must be real numbers"),
    ],
)
def test_a_bad_vote_is_refused(links, values, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        spa_vote(links, values)
