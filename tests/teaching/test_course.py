"""What the course says, against runs that are made here through the public interface."""

import re

import numpy as np
import pytest

import spade_core as sc
from spade_core.teaching import course
from spade_core.teaching.course.scene_parts import percent
from spade_core.teaching.lessons import ballot, ladder
from spade_core.ui.shared.page import TITLES
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links, races
from spade_core.views.player.packet import pack
from tests.support.browsing import NONSENSE

pytestmark = pytest.mark.slow


def opened(link):
    query = Query({name: str(value) for name, value in link["query"].items()})
    settings = (races if link["page"] == "race" else links).read(query).settings
    assert query.notices() == []
    return settings


def run_of(link, make=sc.record, **changes):
    options = opened(link) | changes
    problem = sc.get_problem(options.pop("problem"), options.pop("dimension"))
    return problem, make(problem, rng=options.pop("seed"), **options)


def answers(name):
    return [each["options"][each["right"]] for each in course.scene(name)["questions"]]


def shares(name):
    return [bar["share"] for bar in course.scene(name)["bars"]]


@pytest.mark.parametrize("name", course.SCENES)
def test_a_scene_is_short_and_leads_somewhere(name):
    scene = course.scene(name)
    assert len(scene["text"].split()) <= 70
    assert scene["text"].count("**") <= 4
    assert scene["task"] or scene["questions"]
    assert not NONSENSE.search(re.sub(r"'(packet|tile|errors)': .*", "", repr(scene), flags=re.S))
    assert len(pack(scene)) < 1e6
    for link in (link for view in scene["views"] for link in view["links"]):
        assert link["page"] in TITLES
        if link["page"] in ("explorer", "race"):
            opened(link)


@pytest.mark.parametrize("name", ["neighbours", "vote", "surprise", "experts", "groups"])
def test_the_link_opens_the_very_run_in_the_picture(name):
    for view in course.scene(name)["views"]:
        _, recording = run_of(view["links"][0])
        window = view["figure"]["packet"]["windows"][0]
        shown = window["frames"]["positions"]
        assert shown[-1] == pytest.approx(recording[window["first"] + len(shown) - 1].positions)


@pytest.mark.parametrize(("name", "view"), [("neighbours", 2), ("experts", 1), ("dimensions", 2)])
def test_a_share_is_that_of_the_linked_setting(name, view):
    link = course.scene(name)["views"][view]["links"][0]
    runs = [run_of(link, sc.minimize, seed=seed) for seed in range(1, 201)]
    assert shares(name)[view] == np.mean([problem.error(run.fun) <= 1e-3 for problem, run in runs])


@pytest.mark.parametrize("name", ["vote", "surprise"])
def test_the_leader_is_the_one_that_the_worksheet_elects(name):
    sheet = ballot.Ballot.read("", course.scene(name)["views"][0]["links"][1]["query"]["ballot"])
    vote = sc.spa_vote(sheet.adjacency, sheet.values)
    assert answers(name)[0].removeprefix("Particle ") == str(vote.winner + 1)
    assert vote.winner != (sheet.order[0] if name == "vote" else vote.votes.argmax())


def test_a_lone_particle_feels_no_other():
    problem = sc.get_problem("shifted-rastrigin")
    runs = [ladder.ALONE.start(problem, 1, {"swarm_size": 4, "max_evals": 80}) for _ in range(2)]
    runs[0].finish(problem.objective)
    while not runs[1].done:
        runs[1].step(lambda points: problem(points) * [1, -1, -1, -1][: len(points)])
    assert runs[0].state.positions[0].tolist() == runs[1].state.positions[0].tolist()


def test_the_sentences_around_the_numbers_are_true():
    """The numbers are computed, but these words are not."""
    plain, spade = shares("crowd")
    assert answers("crowd") == ["Over 50%"] and spade < plain
    plain, spade = map(int, re.findall(r"(\d+)%", course.scene("crowd")["finding"]))
    assert plain <= spade
    assert (
        course.scene("crowd")["views"][0]["figure"]["packet"]["overview"]["outcome"]["name"]
        == "Trapped"
    )
    assert shares("neighbours") == sorted(shares("neighbours"))
    one, several, longer = shares("failing")
    assert min(several, longer) > one == shares("experts")[0]
    for view in course.scene("failing")["views"]:
        assert view["figure"]["packet"]["overview"]["outcome"]["name"] == view["label"]
    assert answers("surprise")[1] == "Under 1% of votes"
    assert "100% succeed" in course.scene("experts")["finding"]
    forty, ten, eight, early, late = shares("groups")
    assert 1 > forty > ten > eight > 0.5 and late < 0.5 < early
    assert shares("dimensions") == sorted(shares("dimensions"), reverse=True)


def test_the_advice_follows_from_the_races():
    far_apart, hidden, bowl, many = course.scene("race")["views"]
    assert answers("race") == ["L-SHADE"]
    assert "behind PSO" in bowl["note"] and "ahead of PSO" in many["note"]
    for view in (far_apart, hidden, bowl, many):
        assert not re.search(r"ahead of [^,]*HCLPSO", view["note"])
    spade, pso, *_ = far_apart["figure"]["packet"]["study"]["found"]
    assert spade > 1.5 * pso
    spade, _, _, l_shade = hidden["figure"]["packet"]["study"]["found"]
    assert spade > 1.2 * l_shade


def test_the_last_scene_says_what_the_study_of_the_vote_found():
    assert "6 to 40 particles, we found no gain from the vote" in course.scene("race")["finding"]


def test_late_in_30_dimensions_the_exploiters_remember_different_pits():
    late = sc.record(sc.get_problem("rastrigin", 30), rng=1)[6_500]
    elsewhere = np.abs(late.pbest_positions - late.sbest).max(axis=1) > 0.5
    assert elsewhere[15:].mean() > 0.4 > elsewhere[:15].mean()


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (0.0004, "0.04%"), (0.265, "27%"), (0.995, "99.5%"), (1, "100%")],
)
def test_percent(share, text):
    assert percent(share) == text
