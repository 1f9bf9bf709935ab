"""The options that every method has, and the rules of a run that follow from them."""

import math
from dataclasses import dataclass, fields
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.declaration import Derived, Given, Known, Option, real, whole

# The largest budget, and the largest that the app offers.
MAX_EVALS, MAX_WATCHED = 10**12, 1_000_000
# Skipped particles cost nothing, so a run needs a cap of its own: this many times T iterations.
ITERATION_CAP = 10


class Rules(NamedTuple):
    """What stays fixed during a run, in the form that kernels read."""

    key: int
    low: Floats
    high: Floats
    starts: Floats  # of the first particles
    max_evals: int
    horizon: int  # the paper's T
    most_iterations: int
    target: float  # NaN for none
    speed_limit: Floats
    boundary: int = 0
    own: Any = ()  # a method's further options, as a named tuple of numbers
    elapsed: float = 0.0  # the share of `max_time` that is used, which does change


def budget(least: Any) -> Any:
    return whole(
        "Budget (evaluations)",
        "The most evaluations that a run may use.",
        Derived("10,000 D", lambda known: 10_000 * known.dimension),
        least,
        MAX_EVALS,
        span=(least, MAX_WATCHED),
        worth_trying=(1_000, 3_000, 10_000, 30_000, 100_000),
    )


@dataclass(frozen=True, kw_only=True)
class Options:
    """A run's settings. Each method has a subclass, which declares its further options."""

    max_evals: int = budget(1)
    target: float | None = real(
        "Stop at this value",
        "The run stops when it finds this value or a lower one.",
        None,
        -math.inf,
        math.inf,
        in_explorer=False,
    )
    # The plain fields are not for a user to set.
    method: str
    horizon: int | None = None  # T, if not the planned iterations
    # What `x0`, `integrality`, `log_scale`, `constraints` and `maximize` leave for it to know.
    starts: tuple[tuple[float, ...], ...] = ()
    integers: tuple[int, ...] = ()
    logs: tuple[int, ...] = ()
    constrained: bool = False
    maximize: bool = False

    @classmethod
    @cache
    def declared(cls) -> dict[str, Option]:
        return {each.name: each.metadata[Option] for each in fields(cls) if each.metadata}

    @classmethod
    def checked(cls, dimension: int, given: Given, **plain: Any) -> Self:
        """Fill in the defaults, and refuse what is out of range."""
        known = Known(cls.declared(), dimension, given)
        return cls(**{name: getattr(known, name) for name in cls.declared()}, **plain)

    @classmethod
    def restored(cls, dimension: int, described: Given) -> Self:
        """A pickle's options. One that is newer than the pickle gets its default."""
        known = Known(cls.declared(), dimension, described)
        newer = {name: getattr(known, name) for name in cls.declared() if name not in described}
        # Format 1 lists every method's options, whichever method it is of.
        kept = {each.name: described[each.name] for each in fields(cls) if each.name in described}
        return cls(**kept, **newer)

    def described(self) -> Given:
        """The options as plain data, which holds no one's code."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def sign(self) -> int:
        """The factor of the function's values, whose product an engine minimises."""
        return -1 if self.maximize else 1

    @property
    def planned_iterations(self) -> int:
        """How many iterations the budget lasts."""
        return self.max_evals

    @property
    def most_starts(self) -> int:
        """How many points `x0` may hold."""
        return 0

    def rules(self, bounds: Floats, key: int) -> Rules:
        low, high = domain.searched(bounds, self.integers, self.logs)
        starts = np.array(self.starts, float).reshape(-1, len(bounds))
        return Rules(
            key=key,
            low=low,
            high=high,
            starts=domain.positions_of(starts, self.logs).clip(low, high),
            max_evals=self.max_evals,
            horizon=self.horizon or self.planned_iterations,
            most_iterations=ITERATION_CAP * max(self.horizon or 0, self.planned_iterations),
            target=math.nan if self.target is None else self.sign * self.target,
            speed_limit=high - low,
        )


def random_key(rng: Any) -> int:
    """The one number that all of a run's random numbers derive from."""
    message = f"rng must be a whole number from 0 up, a NumPy Generator or None; got {rng!r}"
    if isinstance(rng, bool):
        raise TypeError(message)
    try:
        return int(np.random.default_rng(rng).integers(2**63))
    except (TypeError, ValueError) as error:
        raise type(error)(message) from None
