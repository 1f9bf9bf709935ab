"""A function as SpadePSO's guide."""

import pickle

import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.branch import Fork, record_branch
from tests.support.mine import worst

RULES = {
    "surprise": lambda links, values: sc.spa_vote(links, values).winner,
    "plurality": lambda links, values: sc.spa_vote(links, values).votes.argmax(),
    "gbest": lambda links, values: np.argsort(values, kind="stable")[0],
}
SPHERE = sc.get_problem("sphere", 3)


def facts(result):
    return result.x.tolist(), result.fun, result.nfev, result.nit


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize(
    ("problem", "options"),
    [
        ("rastrigin", {}),
        ("step", {"swarm_size": 8, "vk": 2, "n_exp": 2}),
        ("cec2014/f4", {"k0": 30, "n_exp": 0}),
        ("ackley", {"topology": "second"}),
        ("ackley", {"topology": "third"}),
        ("schwefel", {"method": "l-spadepso"}),
    ],
)
def test_our_own_rules_as_functions_give_the_built_in_runs(name, problem, options):
    for seed in range(3):
        run = {"fun": sc.get_problem(problem), "rng": seed, "max_evals": 3_000, **options}
        assert facts(sc.minimize(guide=RULES[name], **run)) == facts(sc.minimize(guide=name, **run))


@pytest.mark.slow
def test_spa_vote_is_a_rule_as_it_stands_even_as_the_problem_moves():
    run = {"fun": sc.get_problem("cec2018/df1"), "rng": 1, "max_evals": 5_000}
    assert facts(sc.minimize(guide=sc.spa_vote, **run)) == facts(sc.minimize(**run))


def test_a_rule_sees_each_frames_links_and_leads_and_may_change_its_arguments():
    def rule(links, values):
        seen.append((links.copy(), values.copy()))
        links[:], values[:] = False, np.nan
        return np.int32(len(seen) % 40)

    seen = []
    recording = sc.record(SPHERE, guide=rule, rng=1, max_evals=2_000)
    for frame, (links, values) in zip(recording, seen, strict=True):
        assert np.array_equal(links, frame.neighbour_links | frame.expert_links)
        assert np.array_equal(values, frame.pbest_values)
        assert frame.leader == (frame.iteration + 1) % 40


def test_a_rule_that_draws_lots_replays_without_being_asked_again():
    luck, points = np.random.default_rng(1), []
    recording = sc.record(
        lambda x: points.append(x.copy()) or x @ x,
        SPHERE.bounds,
        guide=lambda links, values: luck.integers(len(values)),
        max_evals=2_000,
    )
    state = luck.bit_generator.state
    for each in (recording, pickle.loads(pickle.dumps(recording))):
        assert np.array_equal(each[-1].positions, points[-40:])
        assert "iframe" in each._repr_html_()
    assert luck.bit_generator.state == state
    branch = record_branch(SPHERE, recording, Fork(30, {"k0": 9}, winner=3))
    leaders = [[frame.leader for frame in run[:31]] for run in (recording, branch)]
    assert leaders[1] == [*leaders[0][:30], 3]


def test_ask_and_tell_take_a_rule_and_keep_it_in_a_pickle():
    options = {"guide": worst, "rng": 1, "max_evals": 800}
    optimiser = sc.SpadePSO(SPHERE.bounds, **options)
    while not optimiser.done:
        optimiser = pickle.loads(pickle.dumps(optimiser))
        optimiser.tell(SPHERE(optimiser.ask()))
    assert facts(optimiser.result) == facts(sc.minimize(SPHERE, **options))
    assert optimiser.result.fun != sc.minimize(SPHERE, rng=1, max_evals=800).fun


@pytest.mark.parametrize("answer", [None, -1, 40, 1.0, True, np.True_, "3", [1, 2], np.ones(40)])
def test_an_answer_that_is_no_particle_names_the_rule(answer):
    def my_rule(links, values):
        return answer

    with pytest.raises(ValueError, match=r"guide my_rule must return .* from 0 to 39") as caught:
        sc.minimize(SPHERE, guide=my_rule)
    assert caught.value.result.nfev == 40


def test_a_rule_that_raises_or_is_unknown():
    with pytest.raises(ValueError, match="the guide lambda raised ZeroDivisionError"):
        sc.minimize(SPHERE, guide=lambda links, values: 1 // 0)
    with pytest.raises(
        ValueError, match=r"'gbest', or a function; got 'tests/support/mine.py:worst'"
    ):
        sc.minimize(SPHERE, guide="tests/support/mine.py:worst")


@pytest.mark.parametrize("method", ["spadepso", "l-spadepso"])
def test_our_vote_as_a_rule_leaves_the_same_curve(method):
    built_in, as_rule = (
        Task(SPHERE, method=method, guide=guide, rng=1, max_evals=1_000).engine.finish(
            SPHERE.objective, marks=[10, 40, 70, 500, 999, 1_000]
        )
        for guide in ("surprise", sc.spa_vote)
    )
    np.testing.assert_array_equal(as_rule, built_in)


def test_swapped_parameters_are_refused():
    with pytest.raises(ValueError, match="must take links first"):
        sc.minimize(SPHERE, guide=lambda pbest_values, links: pbest_values.argmin() % 40)
