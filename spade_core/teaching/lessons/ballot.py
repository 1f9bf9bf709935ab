"""A small vote that a person can edit: who sees whom, and who is fitter."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Bools, Floats

MIN_SIZE, MAX_SIZE = 3, 10


class Ballot(NamedTuple):
    sees: list[list[int]]  # for each particle
    order: list[int]  # the particles, best first

    @classmethod
    def read(cls, name: str, text: Any) -> "Ballot":
        """The ballot in a link's "1-2,2-3,1_3-1-2": whom each sees, then the order, from 1."""
        rows, _, ranking = str(text).partition("_")
        lists = [[item for item in row.split("-") if item] for row in (*rows.split(","), ranking)]
        n = checks.whole(f"the number of particles in {name}", len(lists) - 1, MIN_SIZE, MAX_SIZE)
        numbers = [str(i + 1) for i in range(n)]
        *sees, order = (
            [numbers.index(checks.one_of(f"each particle in {name}", i, numbers)) for i in items]
            for items in lists
        )
        if sorted(order) != list(range(n)):
            raise ValueError(f"{name} must end with '_' and each of its {n} particles, best first")
        return cls([sorted(set(seen)) for seen in sees], order)

    @property
    def text(self) -> str:
        """The ballot as a link has it."""
        *rows, order = ("-".join(str(i + 1) for i in row) for row in (*self.sees, self.order))
        return f"{','.join(rows)}_{order}"

    @property
    def adjacency(self) -> Bools:
        return np.array([np.isin(range(len(self.order)), seen) for seen in self.sees])

    @property
    def values(self) -> Floats:
        """The particles' ranks, which can stand for their values since a vote needs only order."""
        return np.argsort(self.order).astype(float)


PAPER = Ballot.read("", "1-2,2-3-5,1-4,1-3-4-5,2-5_3-1-2-4-5")
PRESETS = {
    "The paper's example": PAPER,
    "Surprise overrules": Ballot.read("", "1,2-3,1-3,1-4,2-5_1-2-3-4-5"),
    "Everyone sees everyone": Ballot([list(range(5))] * 5, PAPER.order),
}
