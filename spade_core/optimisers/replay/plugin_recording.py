"""A recording of anyone's own optimiser. That cannot be rewound, so every point is kept."""

from array import array

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.plugins.blame import PluginError
from spade_core.optimisers.contract import pickles
from spade_core.optimisers.contract.ask_tell import AskTellSearch
from spade_core.optimisers.contract.plain_classes import PlainOptions
from spade_core.optimisers.replay.frame import Snapshot
from spade_core.optimisers.replay.reel import BaseRecording

# 400 MB.
MAX_COORDINATES = 50_000_000


class Script(AskTellSearch[PlainOptions]):
    """Asks for the recorded batches again."""

    points: Floats
    ends: Floats  # the evaluations spent after each batch

    def ask(self) -> Floats:
        return self.points[self.nfev : int(self.ends[self.iteration + 1])]

    def tell(self, values: Floats) -> None:
        """Nothing depends on them any more."""


class BatchRecording(BaseRecording[AskTellSearch[PlainOptions], Snapshot]):
    """A recording whose frames each hold one batch, with the best point so far as their pbest."""

    def __init__(self, engine: AskTellSearch[PlainOptions]) -> None:
        dimension = len(engine.bounds)
        if engine.options.max_evals * dimension > MAX_COORDINATES:
            raise PluginError(
                f"a recording of {engine.options.method} keeps every point, so in {dimension} "
                f"dimensions its budget can be {MAX_COORDINATES // dimension:,} at most"
            )
        super().__init__(engine)
        self._points = array("d")

    def _append(self, values: Floats) -> None:
        self._points.frombytes(self.engine.population.tobytes())
        super()._append(values)

    def _next_frame(self, engine: AskTellSearch[PlainOptions], kept: Floats) -> Snapshot:
        engine.replay(kept)
        best = (np.array([part]) for part in engine.best)
        return Snapshot(engine.iteration, engine.nfev, engine.population.copy(), *best)

    def _replayer(self) -> Script:
        script = Script(self.engine.bounds, self.engine.options, self.engine.rules.key)
        script.points = np.frombuffer(self._points).reshape(-1, len(script.bounds))
        script.ends = self.summary["nfev"]
        return script

    def _restored(self, saved: pickles.Stored) -> Script:
        self._points = array("d")
        options = PlainOptions.restored(len(saved["bounds"]), saved["options"])
        script = Script(saved["bounds"], options, saved["key"])
        script.points, script.ends = saved["points"], saved["ends"]
        return script

    def __getstate__(self) -> pickles.Stored:
        script = self._replayer()
        return super().__getstate__() | {"points": script.points.copy(), "ends": script.ends.copy()}
