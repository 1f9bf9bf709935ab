"""The kernels' shortcuts, against the plain way to the same answer."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from spade_core.base.checks import MAX_BOUND, MAX_DIMENSION
from spade_core.base.compiled import draws
from spade_core.base.compiled.jit import kernel
from spade_core.base.compiled.lanes import as_lanes, transpose
from spade_core.optimisers.spadepso.topology import Links, link_neighbours, neighbour_scratch


@kernel
def search(positions, k, scratch, links):
    link_neighbours(positions, k, scratch, links)


@kernel
def transpose_first_square(floats):
    transpose(as_lanes(floats), 0, 8)


@kernel
def fill_by_stepping(seed, out):
    for i in range(len(out)):
        out[i, 0], out[i, 1] = draws.uniform_pair(seed, 0)
        seed = draws.after(seed, 1)


@pytest.mark.parametrize("n", [4, 7, 8, 9, 16, 21, 40, 67])
@pytest.mark.parametrize("levels", [1, 3, 1000])
def test_neighbours_come_nearest_first_and_equal_ones_by_index(n, levels):
    positions = np.random.default_rng(n).integers(levels, size=(n, 3)).astype(float)
    distances = cdist(positions, positions, "sqeuclidean")
    np.fill_diagonal(distances, -1)
    scratch = neighbour_scratch(n, 3)
    for k in (1, 2, n // 2, n):
        scratch[:] = -5.0  # what others leave there must not matter
        links = Links(np.zeros((n, k), np.int64), np.zeros(n, np.int64))
        search(positions, k, scratch, links)
        assert np.array_equal(links.targets, np.argsort(distances, kind="stable")[:, :k])
        assert (links.degrees == k).all()


def test_opposite_corners_of_the_widest_box_can_be_neighbours():
    positions = np.outer([-1, 1, 1, -1], np.full(MAX_DIMENSION, MAX_BOUND))
    links = Links(np.zeros((4, 4), np.int64), np.zeros(4, np.int64))
    search(positions, 4, neighbour_scratch(*positions.shape), links)
    assert links.targets.tolist() == [[0, 3, 1, 2], [1, 2, 0, 3], [2, 1, 0, 3], [3, 0, 1, 2]]


def test_transpose():
    squares = np.arange(128.0).reshape(2, 8, 8)
    transpose_first_square(squares.ravel())
    assert np.array_equal(squares[0].ravel(), np.arange(64))
    assert np.array_equal(squares[1], squares[0].T)


def test_a_stepped_seed_gives_the_halves_of_each_indexed_word():
    seed, drawn = np.uint64(2**64 - 3), np.zeros((101, 2))
    fill_by_stepping(seed, drawn)
    with np.errstate(over="ignore"):
        halves = [divmod(int(draws.bits(seed, i)), 2**32) for i in range(len(drawn))]
    assert np.array_equal(drawn * 2**32, halves)


@pytest.mark.parametrize("word", [0, 1, 2**31, 2**32 - 1])
def test_a_fraction_is_exact(word):
    assert draws.fraction(np.uint64(word)) == word / 2**32
