"""What can end a run before its budget does: a callback, the clock, or a lack of progress."""

import inspect
import math
import time
import warnings
from collections.abc import Callable
from typing import Any

from spade_core.base import checks
from spade_core.optimisers.contract.options import MAX_EVALS
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import Search

Callback = Callable[[Any], Any]
GETS_RESULT = (
    "callback gets one argument, the result so far, and not the point: write "
    "callback(result), and read result.x and result.fun"
)
# What people call a callback's argument when they take it for the point.
POINT_NAMES = ("x", "xk", "xi", "x_k", "point", "params", "pos", "position", "theta")


class Stopping:
    def __init__(self, callback: Callback | None, max_time: Any, patience: Any) -> None:
        self._callback, self._argument = callback, _argument_of(callback)
        self._seconds = self._patience = self.deadline = math.inf
        if max_time is not None:
            self._seconds = checks.real("max_time", max_time, 0, math.inf, above=True)
        if patience is not None:
            self._patience = checks.whole("patience", patience, 1, MAX_EVALS)
        self._best, self._stalls = math.nan, 0

    @property
    def limited(self) -> bool:
        """By time or by patience."""
        return min(self._seconds, self._patience) < math.inf

    @property
    def attentive(self) -> bool:
        """Whether it must see every iteration."""
        return self.limited or self._callback is not None

    def start(self, engine: Search[Any]) -> None:
        if self._seconds < math.inf:
            engine.warm_up()
        self.deadline = time.monotonic() + self._seconds

    def follow(self, engine: Search[Any]) -> bool:
        """Call it after each iteration. Says whether the callback has stopped the run."""
        if self.limited and (not engine.done or engine.skipped):
            self._check_limits(engine)
        if self._callback is None or engine.iteration <= 0:
            return False
        try:
            return bool(self._callback(engine.result()))
        except StopIteration:
            return True
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            if self._took_for_point(error):
                raise TypeError(f"{GETS_RESULT}. It raised {error!r}") from error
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

    def _took_for_point(self, error: Exception) -> bool:
        # The result is a dictionary, so an index is a missing key to it.
        indexed = isinstance(error, KeyError) and not all(isinstance(x, str) for x in error.args)
        traceback = error.__traceback__
        own_line = traceback and traceback.tb_next and not traceback.tb_next.tb_next
        misused = "OptimizeResult" in str(error) or bool(indexed and own_line)
        return misused or self._argument in POINT_NAMES


def _argument_of(callback: Callback | None) -> str:
    """Its name, once it is known that the callback can take the result."""
    if callback is None:
        return ""
    if not callable(callback):
        raise TypeError(f"callback must be a function or None; got {callback!r}")
    try:
        signature = inspect.signature(callback)
    except ValueError:  # as for some built-in functions
        return ""
    try:
        name = next(iter(signature.bind(None).arguments))
    except TypeError:
        raise TypeError(f"{GETS_RESULT}. Yours takes {signature}") from None
    # scipy's name for the point. It could still be read as a result, so this is no error.
    if name == "xk":
        warnings.warn(f"The {GETS_RESULT}.", stacklevel=5)
    return name
