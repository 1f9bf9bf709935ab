"""`record`, whose recordings a notebook shows as the player."""

from collections.abc import Callable
from typing import Any, Literal, overload

from spade_core.base import checks
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.frame import Snapshot
from spade_core.optimisers.replay.recording import Recording, record_task
from spade_core.optimisers.replay.reel import BaseRecording
from spade_core.optimisers.rivals.l_spadepso import ShrinkingEngine
from spade_core.problems import get_problem, is_watchable
from spade_core.problems.problem import Problem
from spade_core.views.player import standalone


class PlayableRecording(Recording):
    """A recording that remembers its problem, if it had one, to draw the landscape."""

    _problem_name: str | None = None  # of a built-in one
    _own_problem: Problem | None = None  # a pickle does not hold it, as it is someone's code

    def _repr_html_(self) -> str | None:
        # The player tells the story of the Euclidean topology, in a swarm of one size.
        if self.engine.options.topology != "euclidean" or isinstance(self.engine, ShrinkingEngine):
            return None
        name, dimension = self._problem_name, len(self.engine.bounds)
        problem = get_problem(name, dimension) if name else self._own_problem
        return standalone.for_notebook(problem, self)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"problem": self._problem_name}

    def __setstate__(self, saved: dict[str, Any]) -> None:
        super().__setstate__(saved)
        self._problem_name = saved["problem"]


@overload
def record(
    fun: Callable[..., Any],
    bounds: Any = None,
    *,
    method: Literal["spadepso", "hclpso", "spa-catlepso", "l-spadepso"] = "spadepso",
    **options: Any,
) -> PlayableRecording: ...
@overload
def record(
    fun: Callable[..., Any], bounds: Any = None, *, method: str | type, **options: Any
) -> BaseRecording[Any, Snapshot]: ...
def record(
    fun: Callable[..., Any], bounds: Any = None, **options: Any
) -> BaseRecording[Any, Snapshot]:
    """Run as `minimize` does, with the same arguments, and keep every iteration within reach.

    >>> recording = record(lambda x: x @ x, [(-5, 5)] * 2, max_evals=400, rng=1)
    >>> len(recording), recording[3].positions.shape
    (10, (40, 2))
    """
    box = None if bounds is None else checks.typed_box(bounds)
    recording = record_task(Task(fun, box, **options), kind=PlayableRecording)
    if isinstance(recording, PlayableRecording) and isinstance(fun, Problem):
        if recording.engine.options.maximize or recording.engine.options.logs:
            return recording  # the problem's landscape is not the one that the swarm flew over
        if not fun.compiled:
            recording._own_problem = fun
        elif is_watchable(fun.name):
            recording._problem_name = fun.name
    return recording
