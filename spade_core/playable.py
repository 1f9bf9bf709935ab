"""`record`, whose recordings a notebook shows as the player."""

from collections.abc import Callable
from typing import Any

from spade_core.player import standalone
from spade_core.problems import WATCHABLE, get_problem
from spade_core.problems.problem import Problem
from spade_core.replay.recording import Recording, record_task
from spade_core.solving.task import Task


class PlayableRecording(Recording):
    """A recording that remembers its built-in problem, if it had one, to draw the landscape."""

    _problem_name: str | None = None

    def _repr_html_(self) -> str | None:
        options = self.engine.options
        # The player tells the story of the Euclidean topology, in a swarm of one size.
        if options.topology != "euclidean" or options.final_size:
            return None
        name, dimension = self._problem_name, len(self.engine.bounds)
        return standalone.for_notebook(get_problem(name, dimension) if name else None, self)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"problem": self._problem_name}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        super().__setstate__(stored)
        self._problem_name = stored["problem"]


def record(fun: Callable[..., Any], bounds: Any = None, **options: Any) -> Any:
    """Run as `minimize` does, with the same arguments, and keep every iteration within reach.

    >>> recording = record(lambda x: x @ x, [(-5, 5)] * 2, max_evals=400, rng=1)
    >>> len(recording), recording[3].positions.shape
    (10, (40, 2))
    """
    recording = record_task(Task(fun, bounds, **options), kind=PlayableRecording)
    if isinstance(recording, PlayableRecording) and isinstance(fun, Problem):
        recording._problem_name = fun.name if fun.name in WATCHABLE else None
    return recording
