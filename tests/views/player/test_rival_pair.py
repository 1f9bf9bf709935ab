"""SpadePSO beside another optimiser."""

import numpy as np
import pytest

import spade_core as sc
from spade_core.studies.seeds.repeats import repeat_engines
from spade_core.ui.shared.run.settings import rivals
from spade_core.views.player.packet import pack
from spade_core.views.player.rival_pair import RivalPair
from spade_core.views.player.scene import WINDOW, Scene
from tests.support.mine import Cloud

PROBLEM = sc.get_problem("rastrigin", 5)


def contest(name, first_budget=4_000):
    first = sc.record(PROBLEM, rng=1, max_evals=first_budget, boundary="skip")
    rival = sc.record(PROBLEM, rng=1, max_evals=4_000, **rivals()[name][1])
    return RivalPair(Scene(PROBLEM, first, (0, 1)), rival, name)


@pytest.mark.parametrize("name", rivals())
def test_b_is_on_its_last_iteration_within_what_a_has_spent(name):
    shown = contest(name)
    frames, window = list(shown.rival), shown.window(1)
    ours, theirs = window["sides"]
    for spent, flat in zip(ours["frames"]["nfev"], theirs["frames"], strict=True):
        expected = [frame for frame in frames if frame.nfev <= spent][-1]
        assert np.array_equal(flat["positions"], expected.positions[:, :2])
    has_graph = name in ("spadepso", "third-topology", "spa-catlepso", "l-spadepso")
    assert ("neighbourLinks" in theirs["frames"][0]) == has_graph
    assert pack(shown.overview()) and pack(window)


def test_the_cursor_goes_on_to_the_end_of_the_longer_run():
    shown = contest("l-shade", first_budget=1_000)
    last = shown.window((len(shown) - 1) // WINDOW)["sides"][1]["frames"][-1]
    assert (last["nfev"], last["best"]) == (4_000, shown.rival.result.fun)


def test_a_race_is_each_optimisers_runs_with_those_seeds():
    shown = contest("l-spadepso")
    found = repeat_engines(PROBLEM, (shown.first.recording.engine, shown.rival.engine), range(7, 9))
    assert found.errors.tolist() == [
        [sc.minimize(PROBLEM, rng=seed, max_evals=4_000, **way).fun for seed in (7, 8)]
        for way in ({"boundary": "skip"}, {"method": "l-spadepso"})
    ]


def test_the_view_holds_an_optimiser_that_asks_for_one_point_at_a_time():
    first = sc.record(PROBLEM, rng=1, max_evals=400)
    rival = sc.record(PROBLEM, rng=1, max_evals=400, method=Cloud, size=1)
    theirs = RivalPair(Scene(PROBLEM, first, (0, 1)), rival, "Cloud").window(0)["sides"][1]
    points = np.concatenate([frame["positions"] for frame in theirs["frames"]])
    views = theirs["views"]["coreView"]
    assert (np.abs(points - views[:, :2]).max(axis=1) < views[:, 2]).mean() > 0.8
