"""SpadePSO and another optimiser, which the player shows at equal cost."""

from typing import Any
from uuid import uuid4

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.contract.population import MIN_SWARM_SIZE
from spade_core.optimisers.replay.branch import START
from spade_core.optimisers.replay.frame import Frame, Snapshot
from spade_core.optimisers.replay.reel import BaseRecording
from spade_core.views.player.scene import Scene, span
from spade_core.views.player.terrain import Tile
from spade_core.views.player.viewports import STRETCH, Viewport

# The links of more particles than this cannot be read, and so many are enough to aim a view by.
CROWD = 100


class RivalPair:
    """Two runs on one cursor, which counts the first's iterations and keeps its pace after."""

    def __init__(self, first: Scene, rival: BaseRecording[Any, Snapshot], name: str) -> None:
        self.id = uuid4().hex
        self.first, self.rival, self.name = first, rival, name
        ours, theirs = first.recording.summary["nfev"], rival.summary["nfev"]
        later = np.arange(ours[-1], theirs[-1], ours[0]) + ours[0]
        self.spent = np.r_[ours, np.minimum(later, theirs[-1])]
        # The rival's last iteration within each count. Its start may cost more than the first.
        self.iterations = np.maximum(np.searchsorted(theirs, self.spent, side="right") - 1, 0)

    def __len__(self) -> int:
        return len(self.spent)

    def overview(self) -> dict[str, Any]:
        return {
            "sides": [
                self.first.as_a_side(),
                self.first.outline(self.rival) | {"length": len(self)},
            ],
            "names": ("SpadePSO", self.name),
            "length": len(self),
            "spent": self.spent,
            "sharedUntil": START,
            "parting": None,
            "diversityOf": "all",
            "story": "Their iterations differ in cost, so the pictures and the curves go by "
            "evaluations. B is on the last iteration that it finished within what A has spent.",
        }

    def window(self, index: int) -> dict[str, Any]:
        first, stop = span(index, len(self))
        wanted = self.iterations[first:stop].tolist()
        replayed = self.rival.frames(wanted[0], wanted[-1] + 1)
        shown = {each.iteration: each for each in replayed if each.iteration in wanted}
        flat = {t: self._flatten(each) for t, each in shown.items()}
        frames = [flat[t] for t in wanted]
        aims = _aims(frames)
        count = min(CROWD, len(aims[0]))
        samples = [points[np.arange(count) * len(points) // count] for points in aims]
        followed, tiles = self.first.follow(np.array(samples), [shown[t] for t in wanted])
        theirs = {"first": first, "frames": frames, "views": followed, "tiles": tiles}
        return {"index": index, "sides": [self.first.held_window(index), theirs]}

    def close_ups(self, view: Viewport, t: int) -> list[list[Tile]]:
        theirs = self.rival[int(self.iterations[t])]
        return [*self.first.close_ups(view, t), self.first.close_up(view, theirs)]

    def _flatten(self, frame: Snapshot) -> dict[str, Any]:
        """One frame's arrays. They travel alone, since the population's size can change."""
        scene, summary, n = self.first, self.rival.summary[frame.iteration], len(frame.positions)
        flat: dict[str, Any] = {
            "iteration": frame.iteration,
            "nfev": frame.nfev,
            "best": float(scene.errors(summary["best"])),
            "diversity": [summary["diversity"][0]],
            "positions": scene.projection(frame.positions),
            "pbests": scene.projection(frame.pbest_positions),
            "order": np.argsort(frame.pbest_values, kind="stable"),
        }
        if len(frame.pbest_values) != n:
            # Of anyone's own optimiser, only the best point is known. It stands as the first's.
            flat["pbests"] = np.r_[flat["pbests"], flat["positions"][1:]]
            flat["order"] = np.arange(n)
        if isinstance(frame, Frame):
            flat |= {"explorers": frame.explorers, "evaluated": frame.evaluated}
            if n <= CROWD and self.rival.engine.options.guide != "gbest":
                flat |= {"neighbourLinks": frame.neighbour_links, "expertLinks": frame.expert_links}
                flat |= {"choices": frame.vote.choices, "leader": frame.leader}
        return flat


def _aims(frames: list[dict[str, Any]]) -> list[Floats]:
    """The points that each frame's view is aimed at. A tiny batch is too few by itself."""
    batches = [frame["positions"] for frame in frames]
    if len(batches[0]) >= MIN_SWARM_SIZE:
        return batches
    starts = (t - t % STRETCH for t in range(len(frames)))
    return [
        np.concatenate([frame["pbests"][:1], *batches[start : start + STRETCH]])
        for frame, start in zip(frames, starts, strict=True)
    ]
