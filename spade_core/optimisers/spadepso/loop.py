"""One iteration, in two halves around the evaluation. Every way of running goes through them."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Bytes, Floats, Ints
from spade_core.base.compiled.draws import stream
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.clock import RUNNING, clock, stopping_rule
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.ranking import better, rank_particles
from spade_core.optimisers.contract.state import (
    BATCH_SIZE,
    FOR_EXEMPLARS,
    FOR_EXPERTS,
    FOR_MOVING,
    ITERATION,
    LEADER,
    NFEV,
    State,
    copy,
    remember,
)
from spade_core.optimisers.spadepso import exemplars, motion, topology, vote
from spade_core.optimisers.spadepso.guides import PLURALITY, SURPRISE
from spade_core.optimisers.spadepso.options import EUCLIDEAN, SECOND, SwarmOptions


class Work(NamedTuple):
    """Tables that follow from the options, and what each iteration fills afresh."""

    learning_probabilities: Floats
    expert_probabilities: Floats
    redrawn: Bools  # who drew a new exemplar
    sources: Ints
    plain_degrees: Ints  # before the experts' links
    expert_draws: Bools
    takers: Ints  # of a link to one expert
    links: topology.Links
    tally: vote.Tally
    scratch: Floats

    @classmethod
    def blank(cls, options: SwarmOptions, dimension: int) -> "Work":
        n = options.swarm_size
        most_links = min(n, options.k0 + 2 * int(options.vk) + 1 + options.n_exp)
        return cls(
            learning_probabilities=exemplars.learning_probabilities(n),
            expert_probabilities=topology.expert_probabilities(n, options.n_exp),
            redrawn=np.zeros(n, np.bool_),
            sources=np.zeros(dimension, np.int64),
            plain_degrees=np.zeros(n, np.int64),
            expert_draws=np.zeros((options.n_exp, n), np.bool_),
            takers=np.zeros(n, np.int64),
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
        particles.scatter(rules, state, seed)
    else:
        motion.move(rules, state, clock(rules, state.counts), seed, terms)
    size, budget_left = 0, rules.max_evals - state.counts[NFEV]
    for i in range(len(state.positions)):
        inside = particles.keep_inside(rules, state.positions[i], state.velocities[i])
        if inside and size < budget_left:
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
        if remember(state, i, state.positions[i], values[place]):
            state.stalls[i] = 0


@helper
def link_particles(rules: Rules, state: State, work: Work) -> None:
    """Every link but those to the experts."""
    t, n = clock(rules, state.counts), len(state.positions)
    if rules.own.topology == SECOND:
        topology.link_ring(rules.own.k0, work.links)
    else:
        k = topology.out_degree(rules.own.k0, rules.own.vk, t, rules.horizon, n)
        topology.link_neighbours(state.positions, k, work.scratch, work.links)
    if rules.own.topology != EUCLIDEAN:
        most = topology.out_degree(0, rules.own.vk, t, rules.horizon, n)
        for i in range(rules.own.explorers, n):
            earned = state.counts[LEADER] if state.stalls[i] == 0 else -1
            topology.link_rewards(work.links, i, state.rewards[i], most, earned)


@helper
def elect(rules: Rules, state: State, work: Work) -> None:
    # Eq. 16: sbest is the leader's pbest, which cannot change before the next move has used it.
    vote.count_votes(work.links, state.order, work.tally)
    if rules.own.guide == SURPRISE:
        state.counts[LEADER] = vote.most_surprising(work.tally)
    elif rules.own.guide == PLURALITY:
        state.counts[LEADER] = vote.most_voted(work.tally)
    else:
        # Under anyone's own rule, the engine then puts that rule's leader in its place.
        state.counts[LEADER] = state.order[0]


@kernel
def vote_again(rules: Rules, state: State, work: Work) -> None:
    """Hold the vote again on the same links, after the pbests' values have changed."""
    rank_particles(state.pbest_values, state.order, work.tally.ranks)
    elect(rules, state, work)


@kernel
def accept(rules: Rules, state: State, work: Work, values: Floats) -> int:
    """Finish the iteration, given the batch's values. Returns the `stopping_rule`."""
    t, n = state.counts[ITERATION] + 1, len(state.positions)
    update_pbests(state, values)
    rank_particles(state.pbest_values, state.order, work.tally.ranks)

    link_particles(rules, state, work)
    copy(work.links.degrees, work.plain_degrees)
    if t > 0:
        seed = stream(rules.key, t, FOR_EXPERTS)
        topology.link_experts(
            state.order, work.expert_probabilities, seed, work.expert_draws, work.takers, work.links
        )

    seed = stream(rules.key, t, FOR_EXEMPLARS)
    for i in range(n):
        work.redrawn[i] = t == 0 or state.stalls[i] > exemplars.PATIENCE
        if work.redrawn[i]:
            pool = state.pbest_values[: rules.own.explorers if i < rules.own.explorers else n]
            exemplars.draw_sources(pool, i, work.learning_probabilities[i], seed, work.sources)
            exemplars.assemble(state.pbest_positions, work.sources, state.exemplars[i])
            state.stalls[i] = 0

    elect(rules, state, work)
    state.counts[ITERATION] = t
    state.counts[NFEV] += len(values)
    return stopping_rule(rules, state.counts, state.pbest_values[state.order[0]])


class Buffers(NamedTuple):
    """What `iterate` needs to call a compiled objective."""

    data: Bytes
    scratch: Floats
    points: Floats
    values: Floats
    no_terms: Floats
    marks: Ints  # counts of evaluations
    bests: Floats  # the best value within each


@helper
def advance(evaluate: Evaluator, rules: Rules, state: State, work: Work, buffers: Buffers) -> int:
    """One whole iteration. Returns the `stopping_rule`."""
    size = propose(rules, state, buffers.no_terms)
    for place in range(size):
        copy(state.positions[state.batch[place]], buffers.points[place])
    evaluate(buffers.points[:size], buffers.data, buffers.scratch, buffers.values[:size])
    return accept(rules, state, work, buffers.values[:size])


@kernel
def iterate(
    evaluate: Evaluator,
    rules: Rules,
    state: State,
    work: Work,
    buffers: Buffers,
    iterations: int,
    until_nfev: int,
) -> None:
    """Run without returning to Python, until either count is reached or the run ends."""
    marks, mark = buffers.marks, 0
    for _ in range(iterations):
        best, spent = state.pbest_values[state.order[0]], state.counts[NFEV]
        if stopping_rule(rules, state.counts, best) != RUNNING:
            break
        advance(evaluate, rules, state, work, buffers)
        while mark < len(marks) and marks[mark] <= state.counts[NFEV]:
            if marks[mark] > spent:
                for value in buffers.values[: marks[mark] - spent]:
                    best = value if better(value, best) else best
                buffers.bests[mark] = best
            mark += 1
        if state.counts[NFEV] >= until_nfev:
            break
