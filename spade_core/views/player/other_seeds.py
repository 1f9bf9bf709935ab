"""A sweep as the player draws it: each slider's effect, and the other seeds behind the curves."""

from typing import Any

import numpy as np

from spade_core.studies.seeds.effects import effect_of
from spade_core.studies.seeds.sweep import Sweep

# The band leaves out a tenth of the seeds on each side.
BAND = (0.1, 0.9)


def effect(sweep: Sweep, name: str) -> dict[str, Any] | None:
    if not (seeds := sweep.seeds(name)):
        return None
    errors = sweep.problem.error([series.endings.values[:seeds] for series in sweep.series[name]])
    costs = np.array([series.costs[:seeds] for series in sweep.series[name]])
    found = effect_of(name, sweep.values[name], errors, costs, seeds == sweep.rounds[-1])
    if sweep.options["guide"] == "gbest":
        found = found._replace(words="It does not matter here: the swarm ignores the vote.")
    return found._asdict() | {"values": sweep.values[name], "seeds": seeds}


def others(sweep: Sweep) -> dict[str, Any] | None:
    """The runs of the present setting."""
    best, *_, traces = sweep.present.endings
    if not len(best):
        return None
    running = np.isfinite(traces[:, :, 0])
    # Past the last run's end, every run stands at its final error.
    shown = running.any(axis=0).sum() + 1
    errors = sweep.problem.error(np.where(running, traces[:, :, 0], best[:, None]))[:, :shown]
    failed = np.flatnonzero(~sweep.present.found)
    # Diversity has no meaning after a run has ended, so its bands stop when half have.
    lasting = running.mean(axis=0) >= 0.5
    return {
        "seeds": len(best),
        "iterations": sweep.traced[:shown],
        "error": np.quantile(errors, BAND, axis=0),
        "explorers": _band(traces[:, lasting, 1]),
        "exploiters": _band(traces[:, lasting, 2]),
        "failed": (failed + 1).tolist(),
        "failedErrors": sweep.problem.error(best[failed]),
    }


def _band(values: np.ndarray) -> np.ndarray:
    """The band of each column, without its NaN. `nanquantile` would loop in Python."""
    last = np.isfinite(values).sum(axis=0) - 1
    places = np.outer(BAND, last).round().astype(np.int64)
    return np.take_along_axis(np.sort(values, axis=0), places, axis=0)
