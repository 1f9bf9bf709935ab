"""What can end a run before its budget does: a callback, the clock, or a lack of progress."""

import inspect
import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from spade_core.base import checks
from spade_core.optimisers.contract.options import MAX_EVALS
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import Search

Callback = Callable[[Any], Any]
GETS_RESULT = (
    "A callback gets one argument, the result so far, and not the point: write "
    "callback(result), and read result.x and result.fun."
)


class Stopping:
    def __init__(self, callback: Callback | None, max_time: Any, patience: Any) -> None:
        if callback is not None:
            _check(callback)
        self._callback = callback
        self._seconds = self._patience = self.deadline = math.inf
        if max_time is not None:
            self._seconds = checks.real("max_time", max_time, 0, math.inf, above=True)
        if patience is not None:
            self._patience = checks.whole("patience", patience, 1, MAX_EVALS)
        self._best, self._stalls = math.nan, 0

    @property
    def limited(self) -> bool:
        """Whether there is a limit of time or of patience."""
        return min(self._seconds, self._patience) < math.inf

    @property
    def sees_every_iteration(self) -> bool:
        return self.limited or self._callback is not None

    def start(self, engine: Search[Any]) -> None:
        if self._seconds < math.inf:
            engine.warm_up()
        self.deadline = time.monotonic() + self._seconds

    def after_iteration(self, engine: Search[Any]) -> bool:
        """Applies the limits and calls the callback. Says whether that has stopped the run."""
        if self.limited and (not engine.done or engine.skipped):
            self._check_limits(engine)
        if self._callback is None or engine.iteration <= 0:
            return False
        try:
            return bool(self._callback(engine.result()))
        except StopIteration:
            return True
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            error.add_note(GETS_RESULT)
            raise

    def _check_limits(self, engine: Search[Any]) -> None:
        value, left = engine.best[1], self.deadline - time.monotonic()
        self._stalls = 0 if better(value, self._best) or not engine.iteration else self._stalls + 1
        self._best = value
        if left <= 0:
            engine.halted = f"The time, {self._seconds:g} s, is up."
        elif self._stalls >= self._patience:
            engine.halted = (
                f"The patience ran out, as the last {self._stalls:,} iterations brought no "
                f"improvement. {1 - engine.progress:.0%} of the run was left."
            )
        elif left < math.inf:
            engine.pace(1 - left / self._seconds)


def _check(callback: Callback) -> None:
    """Refuses one that cannot take the result, before any evaluation is spent."""
    try:
        with suppress(ValueError):  # some built-in functions have no signature
            inspect.signature(callback).bind(None)
    except TypeError:
        raise TypeError(f"{GETS_RESULT} Got {callback!r}") from None
