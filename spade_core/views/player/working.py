"""The numbers behind each phase, from which assets/working/ shows how each one came about.

They are in the problem's own units, and for at most two coordinates.
"""

from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from spade_core.base.arrays import Floats, Ints
from spade_core.optimisers.contract.clock import clock
from spade_core.optimisers.contract.state import BATCH_SIZE, ITERATION, LEADER, NFEV
from spade_core.optimisers.replay.frame import Frame
from spade_core.optimisers.spadepso import loop, randomness
from spade_core.optimisers.spadepso.engine import NO_TERMS, Engine
from spade_core.optimisers.spadepso.motion import coefficients
from spade_core.optimisers.spadepso.vote import own_shares
from spade_core.views.player.projection import Axes

# A window looks back so many iterations for when its exemplars were mixed.
LOOK_BACK = 64
# Of each particle's distances, so many around the cut at k are sent.
LISTED = 8


class PhaseNumbers:
    """Collects the numbers of a stretch: `note` each iteration, then take the `arrays`."""

    def __init__(self, engine: Engine, axes: Axes) -> None:
        self._engine, dimension = engine, len(engine.bounds)
        self._axes = np.array((axes or (0, 1))[:dimension])
        n = engine.options.swarm_size
        # For each exemplar: one more than the iteration that mixed it, or 0 if that is not known.
        self._mixed = np.zeros(n, np.int64)
        self._pool = np.zeros((n, n, len(self._axes)))  # every best spot at that time
        self._rows: list[dict[str, Any]] = []

    def constants(self) -> dict[str, Any]:
        """What holds for the whole run."""
        rules, work, axes = self._engine.rules, self._engine.work, self._axes
        return {
            "axes": axes.tolist(),
            "listed": LISTED,
            "low": rules.low[axes],
            "high": rules.high[axes],
            "limit": rules.speed_limit[axes],
            "schedules": [coefficients(t, 1) for t in (0, 1)],
            "chances": work.expert_probabilities,
            "borrowing": work.learning_probabilities,
        }

    def note(self, engine: Engine, frame: Frame | None) -> None:
        """Take in the iteration that has just ended. One with no frame is not sent."""
        if (redrawn := engine.work.redrawn).any():
            self._mixed[redrawn] = engine.iteration + 1
            self._pool[redrawn] = engine.state.pbest_positions[:, self._axes]
        if frame:
            self._rows.append(self._row(engine, frame))

    def arrays(self) -> dict[str, np.ndarray]:
        """The numbers by name, with a row for each frame."""
        rows = {name: np.array([row[name] for row in self._rows]) for name in self._rows[0]}
        rules, n = self._engine.rules, len(self._mixed)
        t, i = rows.pop("t")[:, None, None], np.arange(n)[:, None]
        ranks = np.arange(self._engine.options.n_exp)
        mixed = np.maximum(rows["mixed"] - 1, 0)[..., None]
        coins, pairs = randomness.for_exemplars(rules, mixed, i, self._axes)
        explorers = rules.own.explorers
        return rows | {
            "factors": np.stack(randomness.for_moves(rules, t, i, self._axes), axis=-1),
            "expertDraws": randomness.for_experts(rules, t, i, ranks, n).astype(np.float32),
            "coins": coins.astype(np.float32),
            "lenders": (pairs * np.where(i < explorers, explorers, n)[..., None]).astype(np.int64),
        }

    def _row(self, engine: Engine, frame: Frame) -> dict[str, Any]:
        axes, n, state = self._axes, len(self._mixed), engine.state
        exemplars, own = frame.exemplars[:, axes], np.empty(n)
        own_shares(engine.work.links, frame.vote.prevalence, own)
        # A coordinate is a copy, so its value shows whose it is.
        copied = self._pool == exemplars[:, None]
        before = state.counts.copy()
        before[[ITERATION, NFEV]] -= 1, state.counts[BATCH_SIZE]
        row = {
            "t": frame.iteration,
            "clock": (now := clock(engine.rules, before)),
            "coefficients": coefficients(now, engine.rules.horizon),
            "x": frame.positions[:, axes],
            "v": frame.velocities[:, axes],
            # Without −0 they are often the very bytes of the drawn pulls, and are sent once.
            "terms": np.array(frame.pulls)[..., axes] + 0.0,
            "bestSpots": frame.pbest_positions[:, axes],
            "aims": exemplars,
            "mixed": self._mixed.copy(),
            "borrowed": ~copied[range(n), range(n)],
            "lender": copied.argmax(axis=1),
            "own": own,
        }
        return row | (_nearest(frame) if len(engine.bounds) > len(axes) else {})


def runner_up(frame: Frame, guide: object) -> int:
    """Who would lead if the leader did not. Under anyone's own rule, the most surprising other."""
    vote, ranks = frame.vote, frame.order.argsort()
    scores = {"plurality": vote.votes, "gbest": -ranks}.get(str(guide), vote.theta)
    ties = np.where(vote.votes > 0, np.arange(len(ranks)), ranks)
    if guide not in ("plurality", "gbest"):
        # In a large swarm, rounding can hide that these two are ahead of others.
        ties[vote.winner], ties[frame.rival] = -2, -1
    first, second = np.lexsort((ties, -scores))[:2]
    return int(second if first == frame.leader else first)


def next_positions(engine: Engine, leader: int) -> Floats:
    """Where the next move would end under this leader. The engine stays as it is."""
    changing = ("positions", "velocities", "batch", "counts")
    trial = engine.state._replace(**{name: getattr(engine.state, name).copy() for name in changing})
    trial.counts[LEADER] = leader
    loop.propose(engine.rules, trial, NO_TERMS)
    return trial.positions


def _nearest(frame: Frame) -> dict[str, Ints | Floats]:
    """Distances that cannot be measured in the picture, as there are more coordinates."""
    n = len(frame.positions)
    distances = cdist(frame.positions, frame.positions)
    first = max(min(frame.k + 2, n) - LISTED, 0)
    nearest = (distances - np.eye(n)).argsort(kind="stable")[:, first : first + LISTED]
    return {"nearest": nearest, "gaps": np.take_along_axis(distances, nearest, axis=1)}
