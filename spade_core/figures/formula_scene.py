"""A run on a user's formula, as the player draws it."""

from typing import Any

import numpy as np
from scipy import ndimage

from spade_core.arrays import Bools, Floats
from spade_core.calling.constraints import Constraint
from spade_core.calling.repair import onto_equalities
from spade_core.figures import views
from spade_core.figures.projection import Projection
from spade_core.figures.scene import Scene
from spade_core.formulas import typeset
from spade_core.formulas.objective import Objective
from spade_core.replay.recording import Recording
from spade_core.swarm import domain

# A landscape is sampled at many more points than a run, so a costlier formula gets none.
MOST_OPERATIONS = 200
# As in assets/player/backdrop.js.
INFEASIBLE, UNDEFINED = 1, 2


class FormulaScene(Scene):
    def __init__(self, objective: Objective, recording: Recording, axes: tuple[int, int]) -> None:
        self.objective = objective
        self._equalities = [each for each in objective.constraints if each.slack.any()]
        widths = np.ptp(objective.bounds, axis=1)
        widths[widths == 0] = widths.max() or 1
        # The views are square, so a much wider range is shrunk to the other's width.
        ratios = widths / widths[[axis for axis in axes if axis < len(widths)]].min()
        self._units = np.array([float(f"{r:.2g}") if r > 1.5 else 1.0 for r in ratios])
        super().__init__(None, recording, axes)

    def _projection(self) -> Projection:
        assert self.axes
        names = [
            name + f"÷{unit:g}" * (unit != 1)
            for name, unit in zip(self.objective.names, self._units.tolist(), strict=True)
        ]
        across, up = ([*names, ""][axis] for axis in self.axes)
        return Projection(super()._projection().basis / self._units[:, None], (across, up))

    def errors(self, values: Floats) -> Floats:
        hidden = domain.infeasible(values) & bool(self.objective.constraints)
        return np.where(hidden, np.nan, self.objective.sign * values)

    def placed(self, points: Floats) -> Floats:
        """Under an equality a particle can fly far from the point that it stands for."""
        if self._equalities:
            engine = self.recording._engine
            points = engine.rounded(points).copy()
            onto_equalities(self._equalities, points, engine.bounds, engine.options.integers)
        return self.projection(points)

    def overview(self) -> dict[str, Any]:
        goal = "Minimise" if self.objective.sign > 0 else "Maximise"
        return super().overview() | {
            "title": f"{goal} {typeset.plain(self.objective.formula.tree)}"
        }

    def tile(self, view: views.View, side: int = 224) -> dict[str, Any] | None:
        objective = self.objective
        if self.dimension > 2 or objective.operations > MOST_OPERATIONS:
            return None
        view, places = views.grid(view, side)
        points = self.recording._engine.rounded(places[:, : self.dimension] * self._units)
        values = objective(points)
        regions = np.where(np.isfinite(values), 0, UNDEFINED).astype(np.uint8)
        for constraint in objective.constraints:
            regions[~_met(constraint, points, side) & (regions == 0)] = INFEASIBLE
        tile = views.tile(view, values.reshape(side, side), lambda ends: objective.sign * ends)
        kinds = {"hatched: infeasible": INFEASIBLE, "dotted: undefined": UNDEFINED}
        shown = [words for words, kind in kinds.items() if kind in regions]
        return tile | {"regions": regions.reshape(side, side), "key": shown} if shown else tile


def _met(constraint: Constraint, grid: Floats, side: int) -> Bools:
    """An equality holds on a line that no sample hits, so it gets a band where its sign turns."""
    if not constraint.slack.any():
        return constraint.violations(grid) == 0
    gaps, width = constraint.gaps(grid).reshape(side, side), 2 * round(side / 80) + 1
    near_above, near_below = (ndimage.maximum_filter(s, width) for s in (gaps >= -1, gaps <= 1))
    return (near_above & near_below).ravel()
