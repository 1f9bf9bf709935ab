import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import wilcoxon

import spade_core as sc
from spade_core.optimisers.replay.branch import START, Fork, parting, record_branch
from spade_core.studies.analysis.statistics import signed_rank
from spade_core.studies.seeds.repeats import repeat_branch
from spade_core.ui.side_by_side import repeat_report
from spade_core.views.player.pair import Pair
from spade_core.views.player.scene import Scene

PROBLEM = sc.get_problem("rastrigin", 5)
OPTIONS = {"swarm_size": 12, "max_evals": 1_200}
CHANGES = st.fixed_dictionaries(
    {},
    optional={
        "k0": st.integers(1, 12),
        "vk": st.integers(0, 12),
        "n_exp": st.integers(0, 12),
        "vmax": st.sampled_from([0.01, 0.2, 1.0]),
        "guide": st.sampled_from(["surprise", "plurality", "gbest"]),
    },
)


@pytest.fixture(scope="module")
def parent():
    return sc.record(PROBLEM, rng=3, **OPTIONS)


def same(a, b):
    names = "positions", "velocities", "pbest_values", "neighbour_links", "expert_links", "leader"
    return [
        all(np.array_equal(getattr(f, n), getattr(g, n)) for n in names)
        for f, g in zip(a, b, strict=True)
    ]


@pytest.mark.parametrize("after", [START, 0, 15, 16, 99])
def test_a_branch_with_no_change_is_its_parent(parent, after):
    branch = record_branch(PROBLEM, parent, Fork(after, {}))
    assert all(same(parent, branch))
    assert parting(parent, branch) is None


@settings(max_examples=15)
@given(changes=CHANGES)
def test_a_branch_from_the_start_is_the_run_with_those_options(parent, changes):
    branch = record_branch(PROBLEM, parent, Fork(START, changes))
    assert all(same(branch, sc.record(PROBLEM, rng=3, **OPTIONS, **changes)))


@settings(max_examples=25)
@given(changes=CHANGES, after=st.integers(0, 99), t=st.integers(0, 99))
def test_a_branch_shares_the_past_and_parts_where_it_says(parent, changes, after, t):
    branch = record_branch(PROBLEM, parent, Fork(after, changes))
    frames = list(branch)
    assert all(same(parent, frames)[: after + 1])
    assert same([branch[t]], [frames[t]]) == [True]
    moved = [
        not np.array_equal(f.positions, g.positions) for f, g in zip(parent, frames, strict=True)
    ]
    assert parting(parent, branch) == (moved.index(True) if any(moved) else None)


def test_changed_options_hold_from_the_next_iteration(parent):
    branch = record_branch(PROBLEM, parent, Fork(31, {"k0": 9, "vk": 0, "n_exp": 0}))
    assert (branch[31].k, branch[32].k) == (parent[31].k, 9)
    assert not any(frame.expert_links.any() for frame in branch[32:])


def test_a_forced_winner_leads_one_move(parent):
    worst = int(parent[31].pbest_values.argmax())
    branch = record_branch(PROBLEM, parent, Fork(31, {}, worst))
    assert np.array_equal(branch[31].sbest, parent[31].pbest_positions[worst])
    assert parting(parent, branch) == 32
    assert branch[32].leader == branch[32].vote.winner


def test_a_pair_holds_the_shorter_run_on_its_last_window():
    problem = sc.get_problem("sphere")
    short, long = (sc.record(problem, rng=1, max_evals=budget) for budget in (400, 8_000))
    pair = Pair(Scene(problem, short, (0, 1)), long, ("", ""))
    assert len(pair) == 200
    assert [side["index"] for side in pair.window(3)["sides"]] == [0, 3]


def test_repeats_from_the_start_are_the_runs_of_those_seeds(parent):
    found = repeat_branch(PROBLEM, parent, Fork(START, {"k0": 6}), range(3, 6))
    expected = [
        [sc.minimize(PROBLEM, rng=s, k0=k0, **OPTIONS).fun for s in (3, 4, 5)] for k0 in (2, 6)
    ]
    assert found.scores.tolist() == expected


def test_repeats_of_a_branch_keep_its_past_and_vary_its_future(parent):
    fork = Fork(60, {"vmax": 0.01}, 0)
    errors = repeat_branch(PROBLEM, parent, fork, range(3, 9)).errors
    assert errors[:, 0].tolist() == [
        parent.result.fun,
        record_branch(PROBLEM, parent, fork).result.fun,
    ]
    assert errors.max() <= parent[60].pbest_values.min()
    assert len(set(errors[0])) > 1


def test_solved_runs_are_compared_by_their_evaluations():
    problem = sc.get_problem("sphere")
    found = repeat_branch(problem, sc.record(problem, rng=1), Fork(START, {}), range(1, 4))
    assert found.scores[0].tolist() == [
        sc.minimize(problem, rng=s, target=1e-3).nfev for s in (1, 2, 3)
    ]
    assert repeat_report.verdict(found).startswith("**No difference**")


def test_a_branch_after_the_problem_is_solved_changes_nothing():
    problem = sc.get_problem("sphere")
    parent = sc.record(problem, rng=1)
    found = repeat_branch(problem, parent, Fork(400, {"k0": 9}), range(1, 4))
    assert not found.errors.any() and (found.places == 1).all()


def test_the_verdict_names_the_better_side(parent):
    found = repeat_branch(PROBLEM, parent, Fork(START, {"vmax": 1e-4}), range(30))
    assert repeat_report.verdict(found).startswith("**A is better")
    assert repeat_report.verdict(found._replace(places=found.places[::-1])).startswith(
        "**B is better"
    )


def test_the_signed_rank_test_drops_ties_and_takes_its_side_from_the_ranks():
    gaps = np.array([0, 0, -1, -2, -3, -4, 50, 60, 70.0])
    test = signed_rank(np.ones(9), 1 + gaps)
    assert test == (3, 4, 2, wilcoxon(gaps[2:]).pvalue, 1)
    assert signed_rank(gaps, gaps).p == 1
