"""Who sees whom: nearest neighbours (Eqs. 17 and 18) or a ring, rewards, and experts (19 to 21)."""

import math
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.base.compiled.draws import after, uniform
from spade_core.base.compiled.hints import keep_rolled, unsigned
from spade_core.base.compiled.jit import helper
from spade_core.base.compiled.lanes import (
    WIDTH,
    Lanes,
    LanesArray,
    as_lanes,
    fma,
    lane,
    load_points,
    scratch_space,
    spread,
    transpose,
    where,
)

# A squared distance, and the index of the particle that is so far away.
Candidate = tuple[Lanes, Lanes]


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
    return scratch_space(dimension + math.ceil(n / WIDTH) ** 2 * WIDTH)


@helper
def squared_distances(observers: LanesArray, positions: Floats, out: LanesArray) -> None:
    """Eq. 17, squared, from eight observers to every particle. Four sums run at a time."""
    last = len(positions) - 1
    for i in range(0, last + 1, 4):
        p, q = positions[unsigned(i)], positions[unsigned(min(i + 1, last))]
        r, s = positions[unsigned(min(i + 2, last))], positions[unsigned(min(i + 3, last))]
        a = b = c = d = spread(0.0)
        for j in range(len(observers)):
            keep_rolled()
            x = observers[j]
            a = fma(x - p[j], x - p[j], a)
            b = fma(x - q[j], x - q[j], b)
            c = fma(x - r[j], x - r[j], c)
            d = fma(x - s[j], x - s[j], d)
        out[i], out[i + 1], out[i + 2], out[i + 3] = a, b, c, d


@helper
def nearer(a: Candidate, b: Candidate) -> Candidate:
    """The nearer of two in each lane, and a if they tie."""
    wins = b[0] < a[0]
    return where(wins, b[0], a[0]), where(wins, b[1], a[1])


@helper
def nearest(distances: LanesArray) -> Lanes:
    """The index of each lane's least distance, the lowest if tied. Distances come in fours."""
    best, first = (spread(np.inf), spread(0.0)), spread(0.0)
    # Each four plays off first, so that few comparisons wait for the one before.
    for four in range(len(distances) // 4):
        keep_rolled()
        j = 4 * four
        left = nearer((distances[j], spread(0.0)), (distances[j + 1], spread(1.0)))
        right = nearer((distances[j + 2], spread(2.0)), (distances[j + 3], spread(3.0)))
        distance, place = nearer(left, right)
        best = nearer(best, (distance, first + place))
        first += 4.0
    return best[1]


@helper
def link_neighbours(positions: Floats, k: int, scratch: Floats, links: Links) -> None:
    """Replace all links: each particle sees itself and the k - 1 nearest others.

    Squared distances must be finite, as `checks.MAX_BOUND` keeps them.
    """
    n, dimension = positions.shape
    # The table has a row for each eight observers, padded to whole squares of eight by eight.
    width = (n + WIDTH - 1) // WIDTH * WIDTH
    observers, table = as_lanes(scratch)[:dimension], as_lanes(scratch)[dimension:]
    for first in range(0, n, WIDTH):
        row, count = first // WIDTH * width, min(WIDTH, n - first)
        distances, floats = table[row : row + width], scratch[(dimension + row) * WIDTH :]
        load_points(positions, first, observers)
        squared_distances(observers, positions[first:], distances[first:])
        # Later rows need the same distances, the other way round.
        for later in range(first + WIDTH, n, WIDTH):
            transpose(table, row + later, later // WIDTH * width + first)
        for j in range(n, width):
            distances[j] = spread(np.inf)
        # Whoever is linked is put out of reach, and the search is made again. A particle takes
        # itself first, before any other on the same spot.
        for i in range(count):
            keep_rolled()
            links.degrees[unsigned(first + i)] = k
            links.targets[unsigned(first + i), 0] = first + i
            floats[unsigned((first + i) * WIDTH + i)] = np.inf
        for slot in range(1, k):
            who = nearest(distances)
            # A loop of fixed length is unrolled, so the lanes need not pass through memory.
            for i in range(WIDTH):
                if i < count:
                    j = links.targets[unsigned(first + i), slot] = int(lane(who, i))
                    floats[unsigned(j * WIDTH + i)] = np.inf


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
def link_experts(
    order: Ints, chances: Floats, seed: np.uint64, drawn: Bools, takers: Ints, links: Links
) -> None:
    """Eq. 20 draws the links, into `drawn[rank, i]`. Eq. 21 unites them with the neighbours'."""
    for rank in range(len(chances)):
        chance, count = chances[rank], 0
        for i in range(len(order)):
            drawn[rank, i], seed = uniform(seed, 0) < chance, after(seed, 1)
        # Listed without a branch, as the processor cannot foresee a draw.
        for i in range(len(order)):
            takers[unsigned(count)] = i
            count += drawn[rank, i]
        for i in takers[:count]:
            add_link(links, i, order[rank])


@helper
def add_link(links: Links, i: int, j: int) -> bool:
    """Returns whether the link is new."""
    row, new = unsigned(i), True
    for slot in range(links.degrees[row]):
        keep_rolled()
        new &= links.targets[row, slot] != j
    if new:
        links.targets[row, links.degrees[row]] = j
        links.degrees[row] += 1
    return new
