"""A race as the player draws it. It is small enough to travel as one window."""

from typing import Any
from uuid import uuid4

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, part, unwatched
from spade_core.studies.seeds.race import TICKS, Race
from spade_core.views.player import tiles
from spade_core.views.player.viewports import Viewport

# Every picture shows the box as this square.
SQUARE = Viewport(0.0, 0.0, 1.0)
# A small picture has room for no more of a population.
MOST_DRAWN = 60
# Samples along an edge of the landscape. Someone's own function may be slow.
SIDE, PYTHON_SIDE = 160, 48


class RaceScene:
    def __init__(self, race: Race, seed: int, progress: Progress = unwatched) -> None:
        self.id, self.race, self.seed = uuid4().hex, race, seed
        self.films = [
            race.film(racer, seed, part(progress, i, len(race.racers)))
            for i, racer in enumerate(race.racers)
        ]
        self._box = race.problem.bounds[:2]
        self._tile = self._ground()

    def __len__(self) -> int:
        return TICKS

    def overview(self) -> dict[str, Any]:
        problem = self.race.problem
        scores = np.array([film.scores for film in self.films])
        return {
            "title": problem.title,
            "dimension": problem.dimension,
            "measure": "value" if problem.optimum is None else "error",
            "seed": self.seed,
            "length": TICKS,
            "windowSize": TICKS,
            "held": [0],
            "spent": self.race.ticks,
            "names": [racer.title for racer in self.race.racers],
            "tile": self._tile,
            "optima": self._placed(problem.minimisers.reshape(-1, problem.dimension)),
            "scores": scores.T,
            "found": self.race.found(scores).T,
            "places": self.race.places(scores).T,
        }

    def window(self, index: int) -> dict[str, Any]:
        lanes = []
        for _, populations, bests in self.films:
            drawn = [points[:: -(-len(points) // MOST_DRAWN)] for points in populations]
            lanes.append(
                {
                    "points": self._placed(np.concatenate(drawn)),
                    "starts": np.cumsum([0, *map(len, drawn)]),
                    "bests": self._placed(bests),
                }
            )
        return {"index": 0, "lanes": lanes}

    def _placed(self, points: Floats) -> Any:
        """Points as shares of the box's first two sides, from 0 to `tiles.TOP`."""
        (low, high), shares = self._box.T, np.full((len(points), 2), 0.5)
        shares[:, : len(low)] = (points[:, :2] - low) / np.where(high > low, high - low, 1)
        return (tiles.TOP * shares.clip(0, 1)).round().astype(np.uint16)

    def _ground(self) -> dict[str, Any]:
        """The landscape: a slice through the optimum, or else through the box's middle."""
        problem, (low, high) = self.race.problem, self._box.T
        side = SIDE if problem.compiled else PYTHON_SIDE
        points = np.tile(next(iter(problem.minimisers), problem.bounds.mean(axis=1)), (side**2, 1))
        shares = (tiles.grid(SQUARE, side)[:, : len(low)] + 1) / 2
        points[:, :2] = (low + shares * (high - low)).clip(low, high)
        return tiles.surface(SQUARE, problem.score(problem(points)).reshape(side, side))
