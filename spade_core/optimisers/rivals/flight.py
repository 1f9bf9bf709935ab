"""How the rivals' particles start, move, stay in the box and keep their bests."""

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.draws import stream, uniform, uniform_pair
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.state import FOR_MOVING, LEADER, State, copy, remember
from spade_core.optimisers.rivals.kernel_parts import RivalRun, evaluate_points, seed_for


@helper
def start(f: Evaluator, run: RivalRun) -> None:
    """Scatter the particles as SpadePSO would with this seed and size, and evaluate them."""
    swarm = run.swarm
    particles.scatter(run.rules, swarm, stream(run.rules.key, 0, FOR_MOVING))
    for i in range(len(swarm.positions)):
        copy(swarm.positions[i], run.points[i])
    for i in range(evaluate_points(f, run, len(swarm.positions))):
        update_bests(swarm, i, run.values[i])


@helper
def update_bests(swarm: State, i: int, value: float, ties: bool = False) -> bool:
    """Take the value at i's position, and say if i improved. The leader owns gbest."""
    if better(value, swarm.pbest_values[swarm.counts[LEADER]]):
        swarm.counts[LEADER] = i
    return remember(swarm, i, swarm.positions[i], value, ties)


@helper
def steer(
    run: RivalRun,
    i: int,
    v: Floats,
    targets: tuple[Floats, Floats],
    weights: tuple[float, float, float],
    point: Floats,
) -> None:
    """Where i would be after a move with inertia and two pulls. Its velocity goes in `steps`."""
    x, step, seed = run.swarm.positions[i], run.steps[i], seed_for(run, FOR_MOVING, i)
    (first, second), (w, c1, c2) = targets, weights
    for j in range(len(x)):
        r1, r2 = uniform_pair(seed, j)
        terms = particles.pulls(x[j], v[j], first[j], second[j], w, c1 * r1, c2 * r2)
        step[j] = particles.velocity(terms, run.rules.speed_limit[j])
    for j in range(len(x)):
        point[j] = x[j] + step[j]


@helper
def chase(run: RivalRun, i: int, w: float, c: float, point: Floats) -> None:
    """Steer with only one pull, to i's exemplar."""
    exemplar = run.swarm.exemplars[i]
    steer(run, i, run.swarm.velocities[i], (exemplar, exemplar), (w, c, 0.0), point)


@helper
def land(run: RivalRun, i: int, point: Floats) -> None:
    """Make the move that `steer` worked out."""
    copy(point, run.swarm.positions[i])
    copy(run.steps[i], run.swarm.velocities[i])


@helper
def redraw_strays(rules: Rules, x: Floats, share: float, seed: np.uint64) -> None:
    """A coordinate that crossed a bound lands within this share of its range from that bound."""
    if particles.inside(rules, x):
        return
    for j in range(len(x)):
        low, high = rules.low[j], rules.high[j]
        if not low <= x[j] <= high:
            depth = share * (high - low) * uniform(seed, j)
            x[j] = low + depth if x[j] < low else high - depth


@helper
def extent(positions: Floats, j: int) -> tuple[float, float]:
    """The swarm's lowest and highest coordinate j."""
    low = high = positions[0, j]
    for i in range(len(positions)):
        low, high = min(low, positions[i, j]), max(high, positions[i, j])
    return low, high
