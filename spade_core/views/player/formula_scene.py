"""A run on a user's formula, as the player draws it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import ndimage

from spade_core.base.arrays import Bools, Floats
from spade_core.base.sharing.lazy import lazy
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.constraints import Constraint
from spade_core.optimisers.contract.feasibility import Feasibility
from spade_core.optimisers.minimize.typed_problem import TypedProblem
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.reading.formulas import typeset
from spade_core.studies.diagnosis.outcome import Outcome, stopped
from spade_core.views.player.projection import Axes
from spade_core.views.player.scene import Scene
from spade_core.views.player.terrain import Terrain, Tile

# A landscape is sampled at many more points than a run, so a costlier formula gets none.
MOST_OPERATIONS = 200
# The marks in a tile's `regions`.
INFEASIBLE, UNDEFINED = 1, 2


class FormulaScene(Scene):
    def __init__(self, objective: TypedProblem, recording: Recording, axes: Axes) -> None:
        self.objective = objective
        super().__init__(None, recording, axes)

    @property
    def names(self) -> Sequence[str]:
        return self.objective.names

    @lazy
    def result(self) -> Any:
        return self.objective.judged(self.recording.result)

    def _outcome(self) -> Outcome:
        """How the run ends. An unbounded formula has nothing to settle on."""
        return stopped(self.recording) if self.result.unbounded else super()._outcome()

    def _terrain(self) -> Terrain | None:
        cheap = self.objective.operations <= MOST_OPERATIONS
        return FormulaTerrain(self.objective, self.recording.engine) if cheap else None

    def errors(self, values: Floats) -> Floats:
        hidden = domain.infeasible(values) & bool(self.objective.constraints)
        return np.where(hidden, np.nan, self.objective.sign * values)

    def standing(self, positions: Floats) -> Floats:
        """Where positions are drawn: on the equalities, from which a particle can fly far."""
        if not self.objective.feasibility.equalities:
            return positions
        points = self.recording.engine.points_at(positions.copy())
        self.objective.feasibility.onto_equalities(points)
        return points

    def overview(self) -> dict[str, Any]:
        goal = "Minimise" if self.objective.sign > 0 else "Maximise"
        return super().overview() | {
            "title": f"{goal} {typeset.plain(self.objective.formula.tree)}",
            "maximises": self.objective.sign < 0,
        }


class FormulaTerrain(Terrain):
    def __init__(self, objective: TypedProblem, engine: Engine) -> None:
        super().__init__(
            lambda points: objective(engine.points_at(points.copy())),
            lambda values: objective.sign * values,
        )
        self._objective, self._points_at = objective, engine.points_at

    def cost(self, points: Floats) -> Floats:
        costs = self._objective.cost(self._points_at(points.copy()))
        return np.where(np.isfinite(costs), costs, np.inf)

    def _marked(self, points: Floats, values: Floats) -> Tile:
        regions = np.where(np.isfinite(values), 0, UNDEFINED).astype(np.uint8)
        for constraint in self._objective.constraints:
            met = self._met(constraint, self._points_at(points), values.shape)
            regions[~met & (regions == 0)] = INFEASIBLE
        kinds = {"hatched: infeasible": INFEASIBLE, "dotted: undefined": UNDEFINED}
        shown = [words for words, kind in kinds.items() if kind in regions]
        return {"regions": regions, "key": shown} if shown else {}

    def _met(self, constraint: Constraint, grid: Floats, shape: tuple[int, ...]) -> Bools:
        """Where a constraint holds. No sample hits an equality's line, so it gets a band."""
        alone = Feasibility([constraint], self._objective.bounds, self._objective.integers)
        met = alone.violations(grid).reshape(shape) == 0
        if not alone.equalities:
            return met
        gaps, width = constraint.gaps(grid).reshape(shape), 2 * round(shape[1] / 80) + 1
        above, below = (ndimage.maximum_filter(met | side, width) for side in (gaps > 0, gaps < 0))
        return above & below
