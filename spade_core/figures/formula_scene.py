"""A run on a user's formula, as the player draws it."""

from typing import Any

import numpy as np

from spade_core.arrays import Floats
from spade_core.calling.constraints import violations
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
        if objective.constraints:
            regions[(violations(objective.constraints, points) != 0) & (regions == 0)] = INFEASIBLE
        tile = views.tile(view, values.reshape(side, side), lambda ends: objective.sign * ends)
        kinds = {"hatched: infeasible": INFEASIBLE, "dotted: undefined": UNDEFINED}
        shown = [words for words, kind in kinds.items() if kind in regions]
        return tile | {"regions": regions.reshape(side, side), "key": shown} if shown else tile
