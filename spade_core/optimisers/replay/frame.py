"""Everything that one iteration did."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.optimisers.contract.state import LEADER
from spade_core.optimisers.spadepso.diversity import diversities
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.optimisers.spadepso.vote import Vote, decide

PHASES = ("move", "evaluate", "neighbours", "experts", "vote")


class Diversity(NamedTuple):
    all: float
    explorers: float
    exploiters: float


class Pulls(NamedTuple):
    """The terms of each particle's last move, (n, D). Their sum is the velocity before clamping."""

    inertia: Floats
    exemplar: Floats
    sbest: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Snapshot:
    """Any optimiser's population after one iteration. Its arrays are its own."""

    iteration: int
    nfev: int
    positions: Floats
    pbest_positions: Floats
    pbest_values: Floats

    def __repr__(self) -> str:
        return f"<Snapshot of iteration {self.iteration}: {len(self.positions)} points>"


@dataclass(frozen=True, eq=False, repr=False)
class Frame(Snapshot):
    """All that SpadePSO, or a relative of it, did in one iteration."""

    velocities: Floats
    pulls: Pulls
    evaluated: Bools
    values: Floats  # NaN where not evaluated
    exemplars: Floats
    k: int
    neighbour_links: Bools
    expert_links: Bools
    vote: Vote
    leader: int  # whose pbest is sbest: the vote's winner, unless the guide is another
    sbest: Floats
    diversity: Diversity
    explorers: int
    order: Ints
    improved: Bools
    redrawn: Bools
    confidence: Floats
    doubt: Floats
    verdict: int
    rival: int

    def __repr__(self) -> str:
        return f"<Frame of iteration {self.iteration}: k={self.k}, leader={self.leader}>"


def neighbour_matrix(engine: Engine) -> Bools:
    """Every link but those to the experts."""
    return engine.work.links._replace(degrees=engine.work.plain_degrees).matrix()


def capture(engine: Engine, terms: Floats, batch_values: Floats) -> Frame:
    """The frame of the iteration that `engine` has just finished."""
    rules, state, work = engine.rules, engine.state, engine.work
    n, leader = len(state.positions), int(state.counts[LEADER])
    evaluated, values = np.zeros(n, np.bool_), np.full(n, np.nan)
    evaluated[engine.batch], values[engine.batch] = True, batch_values
    expert_links = np.zeros((n, n), np.bool_)
    expert_links[:, state.order[: engine.options.n_exp]] = work.expert_draws.T
    _, verdict, rival = decide(work.tally)
    return Frame(
        iteration=engine.iteration,
        nfev=engine.nfev,
        positions=state.positions.copy(),
        velocities=state.velocities.copy(),
        pulls=Pulls(*terms[:, :n]),
        evaluated=evaluated,
        values=values,
        pbest_positions=state.pbest_positions.copy(),
        pbest_values=state.pbest_values.copy(),
        exemplars=state.exemplars.copy(),
        k=int(work.plain_degrees[0]),  # an explorer has no reward links
        neighbour_links=neighbour_matrix(engine),
        expert_links=expert_links,
        vote=Vote.from_tally(work.tally),
        leader=leader,
        sbest=state.pbest_positions[leader].copy(),
        diversity=Diversity(*diversities(state.positions, rules.own.explorers, work.scratch)),
        explorers=rules.own.explorers,
        order=state.order.copy(),
        improved=(state.stalls == 0) & (~work.redrawn | (engine.iteration == 0)),
        redrawn=work.redrawn.copy(),
        confidence=work.tally.confidence.copy(),
        doubt=work.tally.doubt.copy(),
        verdict=verdict,
        rival=rival,
    )
