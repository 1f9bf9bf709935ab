"""One iteration, in two halves around the evaluation. Every way of running goes through them."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.arrays import Bools, Bytes, Floats, Ints
from spade_core.compiled.draws import stream
from spade_core.compiled.jit import helper, kernel
from spade_core.swarm import exemplars, motion, topology, vote
from spade_core.swarm.options import PLURALITY, SURPRISE, Options, Rules
from spade_core.swarm.ranking import better, rank_particles
from spade_core.swarm.state import (
    BATCH_SIZE,
    FOR_EXEMPLARS,
    FOR_EXPERTS,
    FOR_MOVING,
    ITERATION,
    LEADER,
    NFEV,
    State,
)

# Skipped particles cost nothing, so a run needs a cap of its own: this many times T iterations.
ITERATION_CAP = 10
RUNNING, TARGET_REACHED, BUDGET_SPENT, CAP_REACHED = range(4)


class Work(NamedTuple):
    """Tables that follow from the options, and what each iteration fills afresh."""

    learning_probabilities: Floats
    expert_probabilities: Floats
    redrawn: Bools  # who drew a new exemplar
    expert_draws: Bools
    links: topology.Links
    tally: vote.Tally
    scratch: Floats

    @classmethod
    def blank(cls, options: Options, dimension: int) -> "Work":
        n = options.swarm_size
        most_links = min(n, options.k0 + int(options.vk) + 1 + options.n_exp)
        return cls(
            learning_probabilities=exemplars.learning_probabilities(n),
            expert_probabilities=topology.expert_probabilities(n, options.n_exp),
            redrawn=np.zeros(n, np.bool_),
            expert_draws=np.zeros((options.n_exp, n), np.bool_),
            links=topology.Links(np.zeros((n, most_links), np.int64), np.zeros(n, np.int64)),
            tally=vote.Tally.blank(n),
            scratch=topology.neighbour_scratch(n, dimension),
        )


@kernel
def propose(rules: Rules, state: State, terms: Floats) -> int:
    """Move, and list the particles to evaluate. Returns how many there are."""
    t = state.counts[ITERATION] + 1
    seed = stream(rules.key, t, FOR_MOVING)
    if t == 0:
        motion.scatter(rules, state, seed)
    else:
        motion.move(rules, state, t, seed, terms)
    size, budget_left = 0, rules.max_evals - state.counts[NFEV]
    for i in range(len(state.positions)):
        if motion.keep_inside(rules, state, i) and size < budget_left:
            state.batch[size] = i
            size += 1
    state.counts[BATCH_SIZE] = size
    return size


@helper
def update_pbests(state: State, values: Floats) -> None:
    for i in range(len(state.stalls)):
        state.stalls[i] += 1
    for place in range(len(values)):
        i = state.batch[place]
        if better(values[place], state.pbest_values[i]):
            state.pbest_values[i], state.stalls[i] = values[place], 0
            for j in range(state.positions.shape[1]):
                state.pbest_positions[i, j] = state.positions[i, j]


@kernel
def accept(rules: Rules, state: State, work: Work, values: Floats) -> int:
    """Finish the iteration, given the batch's values. Returns the `stopping_rule`."""
    t, n = state.counts[ITERATION] + 1, len(state.positions)
    update_pbests(state, values)
    rank_particles(state.pbest_values, state.order, work.tally.ranks)

    seed = stream(rules.key, t, FOR_EXEMPLARS)
    for i in range(n):
        work.redrawn[i] = t == 0 or state.stalls[i] > exemplars.PATIENCE
        if work.redrawn[i]:
            pool = rules.explorers if i < rules.explorers else n
            exemplars.draw_exemplar(state, i, pool, work.learning_probabilities[i], seed)
            state.stalls[i] = 0

    k = topology.out_degree(rules.k0, rules.vk, t, rules.horizon, n)
    topology.link_neighbours(state.positions, k, work.scratch, work.links)
    if t > 0:
        seed = stream(rules.key, t, FOR_EXPERTS)
        topology.link_experts(
            state.order, work.expert_probabilities, seed, work.expert_draws, work.links
        )

    # Eq. 16: sbest is the leader's pbest, which cannot change before the next move has used it.
    vote.count_votes(work.links, state.order, work.tally)
    if rules.guide == SURPRISE:
        state.counts[LEADER] = vote.most_surprising(work.tally)
    elif rules.guide == PLURALITY:
        state.counts[LEADER] = vote.most_voted(work.tally)
    else:
        state.counts[LEADER] = state.order[0]

    state.counts[ITERATION] = t
    state.counts[NFEV] += len(values)
    return stopping_rule(rules, state)


@helper
def stopping_rule(rules: Rules, state: State) -> int:
    if state.pbest_values[state.order[0]] <= rules.target:
        return TARGET_REACHED
    if state.counts[NFEV] >= rules.max_evals:
        return BUDGET_SPENT
    return CAP_REACHED if state.counts[ITERATION] >= ITERATION_CAP * rules.horizon else RUNNING


class Buffers(NamedTuple):
    """What `iterate` needs to call a compiled objective."""

    data: Bytes
    scratch: Floats
    points: Floats
    values: Floats
    no_terms: Floats
    marks: Ints  # counts of evaluations
    bests: Floats  # the best value after the last iteration within each


@kernel
def iterate(
    rules: Rules, state: State, work: Work, evaluate: Any, buffers: Buffers, iterations: int
) -> None:
    """Run without returning to Python, for so many iterations or to the end."""
    for _ in range(iterations):
        size = propose(rules, state, buffers.no_terms)
        for place in range(size):
            position, point = state.positions[state.batch[place]], buffers.points[place]
            for j in range(len(point)):
                point[j] = position[j]
        evaluate(buffers.points[:size], buffers.data, buffers.scratch, buffers.values[:size])
        ending = accept(rules, state, work, buffers.values[:size])
        best, nfev = state.pbest_values[state.order[0]], state.counts[NFEV]
        for mark in range(len(buffers.marks)):
            if nfev <= buffers.marks[mark]:
                buffers.bests[mark] = best
        if ending != RUNNING:
            break
