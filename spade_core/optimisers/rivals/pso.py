"""PSO (Eberhart and Kennedy, 1995), with the inertia weight of Shi and Eberhart (1998)."""

from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Flying
from spade_core.optimisers.contract.state import FOR_BOUNDS, LEADER
from spade_core.optimisers.rivals import flight
from spade_core.optimisers.rivals.engine import Rival
from spade_core.optimisers.rivals.kernel_parts import (
    RivalRun,
    end_iteration,
    evaluate_points,
    may_go_on,
    scheduled,
    seed_for,
    starting,
)

C1 = C2 = 2.0


@helper
def fly(f: Evaluator, run: RivalRun) -> None:
    swarm, weights = run.swarm, (scheduled(run, 0.9, 0.4), C1, C2)
    g = swarm.pbest_positions[swarm.counts[LEADER]]
    for i in range(len(swarm.positions)):
        targets, point = (swarm.pbest_positions[i], g), run.points[i]
        flight.steer(run, i, swarm.velocities[i], targets, weights, point)
        flight.redraw_strays(run.rules, point, 0.25, seed_for(run, FOR_BOUNDS, i))
        flight.land(run, i, point)
    for i in range(evaluate_points(f, run, len(swarm.positions))):
        flight.update_bests(swarm, i, run.values[i])


class PSO(Rival[Flying]):
    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: tuple[()]) -> None:
        while may_go_on(run):
            if starting(run):
                flight.start(f, run)
            else:
                fly(f, run)
            end_iteration(run)


METHOD = Method("PSO", PSO, Flying, parallel=True)
