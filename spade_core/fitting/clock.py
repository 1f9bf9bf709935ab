"""A fit's progress and its time limit. A stage hears of the limit when it reports its progress."""

import math
from time import monotonic

from spade_core.base.progress import Progress, between


class OutOfTimeError(Exception):
    """The end of a stage's time. The stage catches it, and keeps what it has found."""


class StageClock:
    """Times the stages of a fit from when it is made. The progress that it shows never falls."""

    def __init__(self, max_time: float | None, progress: Progress) -> None:
        self._seconds, self._progress = max_time or math.inf, progress
        self._began, self._shown = monotonic(), 0.0

    def stage(self, first: float, last: float) -> Progress:
        """The progress between these shares of the work. Past `last` of the time, it raises."""

        def report(share: float) -> None:
            used = (monotonic() - self._began) / self._seconds
            self._shown = max(self._shown, share, min(used, last))
            self._progress(self._shown)
            if used >= last:
                raise OutOfTimeError

        return between(report, first, last)
