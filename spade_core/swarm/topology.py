"""Who sees whom: nearest neighbours (Eqs. 17 and 18) or a ring, rewards, and experts (19 to 21)."""

import math
from typing import NamedTuple

import numpy as np

from spade_core.arrays import Bools, Floats, Ints
from spade_core.compiled.draws import uniform_pair
from spade_core.compiled.jit import helper
from spade_core.compiled.lanes import (
    WIDTH,
    LanesArray,
    as_lanes,
    fma,
    lane,
    load_points,
    scratch_space,
    spread,
    where,
    with_lane,
)


class Links(NamedTuple):
    """Particle i sees `targets[i, :degrees[i]]`: neighbours, nearest first, then the others."""

    targets: Ints
    degrees: Ints

    @classmethod
    def from_matrix(cls, adjacency: Bools) -> "Links":
        linked_first = np.argsort(~adjacency, axis=1, kind="stable")
        return cls(np.ascontiguousarray(linked_first), adjacency.sum(axis=1, dtype=np.int64))

    def matrix(self) -> Bools:
        """True where the row sees the column."""
        matrix = np.zeros((len(self.degrees), len(self.degrees)), np.bool_)
        used = np.arange(self.targets.shape[1]) < self.degrees[:, None]
        matrix[used.nonzero()[0], self.targets[used]] = True
        return matrix


@helper
def out_degree(k0: int, vk: float, t: int, horizon: int, n: int) -> int:
    """Eq. 18. Multiplying before dividing puts each step on exactly the right iteration."""
    return min(n, k0 + int(vk * min(t, horizon) / horizon))


def neighbour_scratch(n: int, dimension: int) -> Floats:
    """The space that `link_neighbours` works in."""
    return scratch_space(dimension + 2 * n + math.ceil(n / WIDTH) * (n + 3))


@helper
def squared_distances(observers: LanesArray, positions: Floats, out: LanesArray) -> None:
    """Eq. 17, squared, from eight observers to every particle. Four sums run at a time."""
    last = len(positions) - 1
    for i in range(0, last + 1, 4):
        p, q = positions[i], positions[min(i + 1, last)]
        r, s = positions[min(i + 2, last)], positions[min(i + 3, last)]
        a = b = c = d = spread(0.0)
        for j in range(len(observers)):
            x = observers[j]
            a = fma(x - p[j], x - p[j], a)
            b = fma(x - q[j], x - q[j], b)
            c = fma(x - r[j], x - r[j], c)
            d = fma(x - s[j], x - s[j], d)
        out[i], out[i + 1], out[i + 2], out[i + 3] = a, b, c, d


@helper
def select_nearest(distances: LanesArray, kept: LanesArray, who: LanesArray) -> None:
    """Keep each lane's smallest distances in order, by an insertion that never branches.

    A newcomer passes only those strictly farther, so equal distances go to the lower index.
    """
    for slot in range(len(kept)):
        kept[slot] = spread(np.inf)
    for j in range(len(distances)):
        distance = moving = distances[j]
        mover = spread(j)
        for slot in range(min(j + 1, len(kept))):
            held, holder = kept[slot], who[slot]
            gives_way = distance < held
            kept[slot], moving = where(gives_way, moving, held), where(gives_way, held, moving)
            who[slot], mover = where(gives_way, mover, holder), where(gives_way, holder, mover)


@helper
def link_neighbours(positions: Floats, k: int, scratch: Floats, links: Links) -> None:
    """Replace all links: each particle sees itself and the k - 1 nearest others."""
    n, dimension = positions.shape
    lanes = as_lanes(scratch)
    observers, rest = lanes[:dimension], lanes[dimension:]
    # The table has a row for each eight observers, with room for the four sums to overrun.
    kept, who, table, width = rest[:k], rest[k : 2 * k], rest[2 * k :], n + 3
    floats = scratch[(dimension + 2 * k) * WIDTH :]
    for first in range(0, n, WIDTH):
        stop, distances = min(first + WIDTH, n), table[first // WIDTH * width :]
        load_points(positions, first, observers)
        squared_distances(observers, positions[first:], distances[first:])
        # The distances to earlier particles are in the table already, the other way round.
        for j in range(first):
            mirrored, column = (j // WIDTH * width) * WIDTH + j % WIDTH, spread(0.0)
            for i in range(WIDTH):
                column = with_lane(column, i, floats[mirrored + min(first + i, n - 1) * WIDTH])
            distances[j] = column
        for i in range(first, stop):
            # A particle comes before any other on the same spot.
            distances[i] = with_lane(distances[i], i - first, -1.0)
        select_nearest(distances[:n], kept, who)
        for i in range(first, stop):
            links.degrees[i] = k
            for slot in range(k):
                links.targets[i, slot] = int(lane(who[slot], i - first))


@helper
def link_ring(k: int, links: Links) -> None:
    """Replace all links: each particle sees itself and the k after it."""
    n = len(links.degrees)
    for i in range(n):
        links.degrees[i] = min(n, k + 1)
        for slot in range(links.degrees[i]):
            links.targets[i, slot] = i + slot - n * (i + slot >= n)


@helper
def link_rewards(links: Links, i: int, rewards: Ints, most: int, earned: int) -> None:
    """Add i's lasting links. The `earned` one, unless -1, joins them if new and there is room."""
    for slot in range(min(most, len(rewards))):
        if rewards[slot] < 0:
            if earned >= 0 and add_link(links, i, earned):
                rewards[slot] = earned
            return
        add_link(links, i, rewards[slot])


def expert_probabilities(n: int, n_exp: int) -> Floats:
    """Eq. 19: the chance of a link to the expert of each rank."""
    ranks = range(1, n_exp + 1)
    return np.array([math.comb(n - i, n_exp - 1) / math.comb(n, n_exp) for i in ranks])


@helper
def link_experts(order: Ints, chances: Floats, seed: np.uint64, drawn: Bools, links: Links) -> None:
    """Eq. 20 draws the links, into `drawn[rank, i]`. Eq. 21 unites them with the neighbours'."""
    n = len(order)
    for rank in range(len(chances)):
        for i in range(n):
            drawn[rank, i] = uniform_pair(seed, rank * n + i)[0] < chances[rank]
        for i in range(n):
            if drawn[rank, i]:
                add_link(links, i, order[rank])


@helper
def add_link(links: Links, i: int, j: int) -> bool:
    """Returns whether the link is new."""
    degree, new = links.degrees[i], True
    for slot in range(degree):
        new &= links.targets[i, slot] != j
    if new:
        links.targets[i, degree] = j
        links.degrees[i] += 1
    return new
