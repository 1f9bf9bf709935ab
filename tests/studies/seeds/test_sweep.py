"""Runs over many seeds, and what is said of them."""

import re

import numpy as np
import pytest
from scipy import stats

import spade_core as sc
from spade_core.studies.seeds import effects
from spade_core.studies.seeds.sweep import Sweep
from spade_core.ui.explorer.shared_sweep import Interest, SharedSweep
from spade_core.views.player import other_seeds
from tests.support.browsing import TEN_OPTIONS
from tests.support.waiting import until

PROBLEM = sc.get_problem("shifted-rastrigin")
OPTIONS = TEN_OPTIONS | {"guide": "surprise"}


def test_a_sweep_counts_the_seeds_that_minimize_finds_the_optimum_with():
    sweep = Sweep(PROBLEM, OPTIONS, {"n_exp": range(3)})
    list(sweep.steps())
    ends = [
        [sc.minimize(PROBLEM, rng=s, **OPTIONS | {"n_exp": n}).fun for s in range(1, 201)]
        for n in range(3)
    ]
    found, effect, others = (
        np.array(ends) <= 1e-3,
        other_seeds.effect(sweep, "n_exp"),
        other_seeds.others(sweep),
    )
    assert (effect["seeds"], effect["measure"], sweep.share_done) == (200, "share", 1)
    assert effect["share"][0].tolist() == found.mean(axis=1).tolist()
    assert effect["error"][0, 0] == np.median(ends[0])
    assert effect["words"].startswith("It matters a lot")
    assert others["failed"] == (np.flatnonzero(~found[2]) + 1).tolist()
    assert others["error"][:, -1] == pytest.approx(np.quantile(ends[2], [0.1, 0.9]))


def test_a_sweep_that_is_broken_off_goes_on_where_it_was():
    sweep = Sweep(PROBLEM, OPTIONS | {"max_evals": 990}, {"k0": range(1, 3)})
    with pytest.raises(ZeroDivisionError):
        list(sweep.steps(progress=lambda _: 1 / (10 - sweep.seeds("k0"))))
    assert sweep.seeds("k0") == 10
    list(sweep.steps())
    assert np.array_equal(sweep.series["k0"][1].found, sweep.present.found)


def test_long_runs_get_fewer_values_and_wait_to_be_asked():
    ranges = {"k0": range(1, 41), "vk": range(41), "n_exp": range(41)}
    paper = {"swarm_size": 40, "k0": 7, "vk": 6, "n_exp": 5}
    flat = Sweep(PROBLEM, paper | {"max_evals": 20_000}, ranges)
    assert (flat.costly, flat.rounds[-1], flat.values["vk"]) == (False, 200, list(range(41)))
    deep = Sweep(sc.get_problem("sphere", 30), paper | {"max_evals": 300_000}, ranges)
    assert (deep.costly, deep.values["k0"]) == (True, [1, 2, 3, 5, 7, 8, 13, 20, 40])


def study_of(budget):
    return SharedSweep(Sweep(PROBLEM, OPTIONS | {"max_evals": budget}, {"vk": range(3)}))


def at_rest(made):
    until(lambda: not made.ask()["running"])
    return made.ask()


def test_a_study_runs_when_asked_stops_when_told_and_goes_on_again():
    made = Interest(study_of(980))
    made.want("stop")
    assert at_rest(made)["done"] == 0
    made.want("run")
    report = at_rest(made)
    assert (report["done"], report["effects"]["vk"]["seeds"]) == (1, 200)
    assert report["seconds"] > 0


def test_one_visitors_stop_leaves_a_shared_study_running_for_another():
    study = study_of(960)
    staying, leaving = Interest(study), Interest(study)
    staying.ask()
    leaving.want("stop")
    assert not leaving.ask()["running"]
    assert at_rest(staying)["effects"]["vk"]["seeds"] == 200
    assert leaving.ask()["done"] == 1


def test_a_study_that_nobody_asks_after_takes_no_further_turn():
    made = study_of(970)
    made.take_turn()
    assert made.sweep.share_done == 0 and not made._queued


def test_the_intervals_are_scipys():
    costs = np.random.default_rng(1).random((2, 60))
    costs[1, :7] = np.inf
    effect = effects.effect_of("k0", [1, 2], 0 * costs[[0, 0]], costs)
    wilson = stats.binomtest(53, 60).proportion_ci(method="wilson")
    assert effect.share[:, 1].tolist() == [53 / 60, *wilson]
    assert effect.evaluations[1:, 0].tolist() == [
        *stats.quantile_test(costs[0]).confidence_interval()
    ]
    few = effects.effect_of("k0", [1], 0 * costs[:1, :4], costs[:1, :4])
    assert few.evaluations[1:, 0].tolist() == [costs[0, :4].min(), costs[0, :4].max()]


def effect_with(shares, costs=(500, 500, 500), errors=(1, 1, 1), seed=0, final=True):
    rng = np.random.default_rng(seed)
    found = rng.random((len(shares), 200)) < np.array(shares)[:, None]
    spent, ends = (np.c_[list(x)] * rng.uniform(0.9, 1.1, found.shape) for x in (costs, errors))
    return effects.effect_of("k0", [1, 2, 3], ends * ~found, np.where(found, spent, np.inf), final)


@pytest.mark.parametrize(
    ("made", "measure", "words"),
    [
        ({"shares": (0.3, 0.5, 0.8)}, "share", r"a lot here: \d+% succeed at k0 = 1, .* k0 = 3"),
        ({"shares": (1, 1, 1), "costs": (600, 500, 550)}, "evaluations", "a little.*1, and .* = 3"),
        ({"shares": (0, 0, 0.02), "errors": (1, 9, 3)}, "error", "a lot.*k0 = 1, and .* k0 = 3"),
        ({"shares": (0.3, 0.5, 0.8), "final": False}, "share", "It matters here: "),
        ({"shares": (0.5, 0.9, 0.5)}, "share", "its two ends do not clearly differ"),
        ({"shares": (0.05, 0.9, 0.2)}, "share", "It matters here: "),
    ],
)
def test_the_measure_suits_how_many_succeed(made, measure, words):
    effect = effect_with(**made)
    assert effect.measure == measure
    assert re.search(words, effect.words)


def test_luck_is_seldom_called_an_effect():
    said = [effect_with((0.7, 0.7, 0.7), seed=seed).words for seed in range(200)]
    assert sum(words.startswith("No clear effect") for words in said) >= 194
