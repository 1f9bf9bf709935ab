"""What the lessons compute."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spade_core as sc
from spade_core.teaching.lessons import (
    ballot,
    diversity,
    exemplar,
    ladder,
    neighbours,
    philadelphia,
    schedules,
    small_worlds,
    stability,
    surprise_rate,
    worksheet,
)
from spade_core.teaching.lessons.exercises import EXERCISES
from spade_core.teaching.paper import shipped, table2
from spade_core.ui.shared.lessons import prose


@st.composite
def ballots(draw):
    n = draw(st.integers(ballot.MIN_SIZE, ballot.MAX_SIZE))
    row = st.sets(st.integers(0, n - 1), min_size=1).map(sorted)
    return ballot.Ballot(
        draw(st.lists(row, min_size=n, max_size=n)), draw(st.permutations(range(n)))
    )


def values(sheet, step, shape):
    ids = ("-".join([step, *(str(i + 1) for i in index)]) for index in np.ndindex(shape))
    return np.reshape([sheet["cells"][name]["value"] for name in ids], shape)


def test_a_knowing_minority_wins_only_by_beating_its_forecast():
    poll = philadelphia.Poll(0.2, 0.95, 0.7)
    assert poll.theta == pytest.approx((0.8 / 0.9, 2))
    assert (philadelphia.winner(poll.actual), philadelphia.winner(poll.theta)) == ("Yes", "No")
    assert philadelphia.winner(philadelphia.Poll(0.2, 0.8, 0.8).theta) == "A tie"
    assert philadelphia.Poll(0, 0.5, 0.5).theta == (2, 0)


def test_the_worksheet_opens_on_the_papers_numbers():
    sheet = worksheet.work_out(ballot.PAPER)
    assert values(sheet, "theta", 5) == pytest.approx(
        [1.653439, 0.862366, 2.810568, 0, 0], abs=1e-6
    )
    assert sheet["cells"]["alpha-4-1"]["says"].endswith("(1 − 0.0576) / 4 = 0.2356")
    assert sheet["cells"]["kp-3"]["lit"] == [[1, 2], [3, 2]]
    assert "overrules" in worksheet.work_out(ballot.PRESETS["Surprise overrules"])["verdict"]


@given(ballots())
def test_the_worksheets_sums_are_the_engines(chosen):
    sheet, n = worksheet.work_out(chosen), len(chosen.order)
    vote = sc.spa_vote(chosen.adjacency, chosen.values)
    alpha = values(sheet, "alpha", (n, n))
    assert alpha.sum(axis=1) == pytest.approx(np.ones(n))
    assert alpha.mean(axis=0) == pytest.approx(vote.expected)
    assert values(sheet, "theta", n) == pytest.approx(vote.theta)
    assert sheet["winner"] == vote.winner
    for cell in json.loads(json.dumps(sheet, allow_nan=False))["cells"].values():
        assert all(chosen.adjacency[i, j] for i, j in cell["lit"] + cell["votes"])
        assert set(cell["uses"]) <= set(sheet["cells"])


def test_blind_particles_get_a_message():
    sheet = worksheet.work_out(ballot.Ballot.read("ballot", ",1,_1-2-3"))
    assert sheet["winner"] is None and "particles 1, 3" in sheet["verdict"]


@pytest.mark.parametrize(
    "text", ["", 7, "1,2_1-2", "1,2,4_1-2-3", "1,2,3", "1,2,3_1-2-2", "1,2,x_1-2-3", "1," * 11]
)
def test_a_bad_ballot_is_refused_by_name(text):
    with pytest.raises(ValueError, match="ballot"):
        ballot.Ballot.read("ballot", text)


def test_the_surprise_rate_is_that_of_the_same_runs_recorded():
    problem = sc.get_problem("rastrigin", 10)
    runs = (sc.record(problem, rng=s, swarm_size=8, n_exp=2, max_evals=4_000) for s in (5, 6, 7))
    frames = [frame for run in runs for frame in run]
    rates = surprise_rate.measure(8, 2, 2, 5)
    assert (
        rates.overruled
        == np.mean([f.vote.votes[f.leader] < f.vote.votes.max() for f in frames])
        > 0
    )
    assert rates.not_gbest == np.mean([f.leader != f.pbest_values.argmin() for f in frames])


@pytest.mark.parametrize("k", range(1, 9))
def test_dragged_particles_link_to_their_nearest(k):
    places = np.random.default_rng(k).uniform(-1, 1, (8, 2))
    ranks = np.linalg.norm(places[:, None] - places, axis=-1).argsort().argsort()
    assert np.array_equal(neighbours.nearest(places, k), ranks < k)


@pytest.mark.parametrize("text", [3, "0,0", "0," * 15 + "2", "0," * 15 + "nan", "0," * 15 + "x"])
def test_bad_places_are_refused_by_name(text):
    with pytest.raises(ValueError, match="places must be 16 numbers"):
        neighbours.checked_places("places", text)


def test_the_third_panel_is_the_union_of_the_first_two():
    panels = neighbours.union_panels(3, 1, neighbours.ITERATIONS - 1)
    for near, far, both in (panels[:3], panels[3:]):
        united = {*map(tuple, near["solid"] + far["dashed"])}
        assert sorted(map(tuple, both["solid"] + both["dashed"])) == sorted(united)


def test_the_schedules_at_the_papers_settings():
    assert sorted(set(schedules.staircase_chart(2, 6, 40)["data"][0]["y"])) == [2, 3, 4, 5, 6, 7, 8]
    chances = schedules.experts_chart(40, 5)["data"][0]["y"]
    assert chances == pytest.approx([0.125, 0.11218, 0.10037, 0.08952, 0.07957], abs=1e-5)


def test_small_worlds_move_or_add_links_and_are_recognised():
    ring, moved, added = (
        small_worlds.model_links(model, 6, chance)
        for model, chance in (("Watts–Strogatz", 0), ("Watts–Strogatz", 0.1), ("Newman–Watts", 0.1))
    )
    # A ring's clustering is 3 (degree - 2) / (4 (degree - 1)).
    assert small_worlds.Measures.of(ring).clustering == pytest.approx(0.6)
    assert moved.sum() == ring.sum() and (moved != ring).any()
    assert added.sum() > ring.sum() and added[ring].all()
    assert small_worlds.verdict(moved).endswith("So it is a small world.")
    assert small_worlds.verdict(ring).endswith("So it is not a small world.")
    assert "separate pieces" in small_worlds.verdict(small_worlds.swarm_links(2)[0])


def test_each_rung_of_the_ladder_is_what_it_says():
    problem = sc.get_problem("rastrigin")
    coasting, plain, learning, hclpso, spade = (
        ladder.record_rung(rung, problem, seed=4) for rung in ladder.RUNGS
    )
    assert not np.any([frame.pulls[1:] for frame in coasting])
    before, now = plain[69], plain[70]
    gbest = before.pbest_positions[before.pbest_values.argmin()]
    for pull, goal in ((now.pulls.exemplar, before.pbest_positions), (now.pulls.sbest, gbest)):
        assert np.array_equal(np.sign(pull), np.sign(goal - before.positions))
    assert (learning[0].exemplars != learning[0].pbest_positions).any()
    for run, guide in ((hclpso, "gbest"), (spade, "surprise")):
        public = sc.record(problem, rng=4, swarm_size=24, max_evals=24 * 201, guide=guide)
        assert np.array_equal(run[-1].positions, public[-1].positions)
    assert np.array_equal(hclpso[-1].positions[:9], spade[-1].positions[:9])


def test_an_exemplars_sources_rebuild_it_and_explorers_borrow_from_explorers():
    frame = exemplar.start(seed=2)
    for i in range(exemplar.N):
        sources = exemplar.sources(frame, i)
        assert np.array_equal(frame.pbest_positions[sources, range(12)], frame.exemplars[i])
        assert i >= exemplar.EXPLORERS or sources.max() < exemplar.EXPLORERS


def test_the_diversity_curves_are_medians_of_real_runs():
    seed = shipped.results("table2").runs.query("problem == 'cec2014/f4'").seed.iloc[0]
    start = sc.record(sc.get_problem("cec2014/f4", 30), rng=int(seed), max_evals=40)[0].diversity
    probes = table2.probes(shipped.results("table2"), 4)
    assert [curve[0] for curve in probes[0]["diversity"]] == pytest.approx(start, rel=5e-3)
    explorers = diversity.chart(4, False)["data"][1]
    assert explorers["y"][20] == np.median([probe["diversity"][1][20] for probe in probes])


@given(st.floats(-0.99, 0.99), st.floats(0.05, 3), st.floats(0.05, 3))
def test_eq_3_holds_where_the_mean_square_of_the_motion_shrinks(w, c1, c2):
    # One step is x' = a x - w x_before, with a = 1 + w - c1 r1 - c2 r2.
    a = 1 + w - (c1 + c2) / 2
    moments = [[a * a + (c1**2 + c2**2) / 12, -2 * a * w, w * w], [a, -w, 0], [1, 0, 0]]
    growth = np.abs(np.linalg.eigvals(moments)).max()
    assert abs(growth - 1) < 1e-6 or stability.Coefficients(w, c1, c2).stable == (growth < 1)


def test_the_edge_for_equal_pulls_is_the_known_curve():
    ws = np.linspace(-0.9, 0.9, 19)
    assert stability.edge(0.5, ws) == pytest.approx(24 * (1 - ws**2) / (7 - 5 * ws), abs=0.003)


def test_one_particle_settles_inside_and_diverges_far_outside():
    assert stability.distances(stability.Coefficients(0.5, 1.5, 1.5))[-1].max() < 1e-6
    assert stability.distances(stability.Coefficients(1.0, 3.0, 3.0))[-1].min() > 1e3
    assert stability.Coefficients(0, 3, 0).moved_to(5, 7) == (1, 3, 2)


def test_the_exercises_answers():
    answers = {
        page: [exercise.options[exercise.solve()[0]] for exercise in exercises]
        for page, exercises in EXERCISES.items()
    }
    assert answers == {
        "vote": ["Yes", "Particle 3"],
        "topology": ["None", "7", "Over 50%"],
        "two_swarms": ["At most 2", "Up to half"],
        "side_by_side": ["Exploiters only", "Never"],
    }


def test_the_glossary_marks_symbols_and_leaves_words_alone():
    text = prose.glossed("It isn't at all like θ = at / et, for k0 pbests with c₁ and n_exp.")
    assert re.findall(">([^<]+)</abbr", text) == ["θ", "at", "et", "k0", "pbests", "c₁", "n_exp"]
    assert 'title="Actual turnout' in text
