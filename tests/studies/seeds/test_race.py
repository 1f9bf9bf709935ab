import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.minimize.task import Task
from spade_core.studies.seeds import repeats
from spade_core.studies.seeds.race import TICKS, Race, Racer
from spade_core.studies.seeds.standings import RepeatedRace, Standings
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import races
from spade_core.views.player import clips
from spade_core.views.player.packet import pack
from spade_core.views.player.race_scene import RaceScene
from tests.support import mine

RACERS = [Racer(name, {"method": name}) for name in ("spadepso", "pso", "l-shade")]
OWN = [Racer("Cloud", {"method": mine.Cloud}), Racer("worst", {"guide": mine.worst})]


@pytest.mark.parametrize("racer", RACERS + OWN, ids=lambda racer: racer.title)
def test_the_clock_counts_single_evaluations(racer):
    problem, seen = sc.get_problem("ackley"), []

    def watched(x):
        seen.append(problem(x))
        return seen[-1]

    sc.minimize(watched, problem.bounds, rng=3, max_evals=2_601, **racer.arguments)
    race = Race(problem, [racer], 2_601)
    film = race.film(racer, 3)
    stopped = race.scores(race.series(race.starter(racer), 3).complete(2).curves[0])
    assert film.scores.tolist() == np.minimum.accumulate(seen)[race.ticks - 1].tolist()
    assert ((stopped == film.scores) | race.found(stopped) & race.found(film.scores)).all()
    # A picture never runs ahead of the clock, once the start has been paid for.
    assert (problem.error(problem(film.bests))[4:] >= film.scores[4:]).all()
    assert len(film.populations) == TICKS


def test_those_that_found_it_first_stay_ahead():
    race = Race(sc.get_problem("sphere"), RACERS, 400)
    scores = np.array([[5, 1e-4, 1e-4], [3, 1, 0], [3, 2, 1e-9], [np.inf, 9, 0.5]])
    assert race.places(scores).T.tolist() == [[3, 1, 1, 4], [1, 2, 3, 4], [1, 2, 2, 4]]
    assert race.places(np.array([[2 + 1e-12], [2], [2.01]])).T.tolist() == [[1, 1, 3]]


def test_the_shares_are_those_of_minimize():
    problem = sc.get_problem("schwefel")
    report = RepeatedRace(Race(problem, RACERS, 2_000), 25).run().report()
    for racer, found in zip(RACERS, report["found"], strict=True):
        runs = [
            sc.minimize(problem, rng=s, max_evals=2_000, **racer.arguments) for s in range(1, 26)
        ]
        assert found == sum(run.fun <= 1e-3 for run in runs)
    assert report["wins"].sum() <= report["seeds"] == 25


def judged(*endings):
    """Each racer's runs are given as the tick at which they succeed, or None."""
    race = Race(sc.get_problem("sphere"), RACERS[: len(endings)], 400)
    ticks = np.array([[tick or TICKS for tick in runs] for runs in endings])
    return Standings(race, 1.0 * (np.arange(TICKS) < ticks[..., None])).verdict()


def test_a_winner_is_named_only_if_luck_would_not_do():
    assert judged([5] * 30, [9] * 30).startswith("spadepso wins")
    assert judged([5] * 18 + [12] * 12, [9] * 30).startswith("No clear winner")
    assert judged([5] * 30, [5] * 30).startswith("No clear winner")
    assert judged([5] * 30, [9] * 30, [4] * 14 + [6] * 16).endswith("ahead of l-shade.")
    quick_but_unsafe = judged([9] * 200, [5] * 150 + [None] * 50)
    assert quick_but_unsafe.startswith("pso wins")
    assert quick_but_unsafe.endswith("But spadepso finds the lowest point more often than pso.")
    level_but_unsafe = judged([9] * 200, [5] * 98 + [None] * 102)
    assert level_but_unsafe.startswith("No clear winner") and level_but_unsafe.endswith("than pso.")


@pytest.mark.parametrize("problem", [mine.beam, mine.unknown, mine.line], ids=lambda p: p.name)
def test_anyones_problem_can_be_raced_on(problem):
    race = Race(problem, [RACERS[0], *OWN], 200)
    packet = clips.clip(RaceScene(race, 1), {}) | {"study": RepeatedRace(race, 2).run().report()}
    best = sc.minimize(problem, method=mine.Cloud, rng=1, max_evals=200).fun
    assert packet["overview"]["scores"][-1, 1] == problem.score(best)
    assert pack(packet)


@pytest.mark.parametrize("budget", [200, 999, 4_000, 1_000_000])
def test_a_link_opens_the_step_that_it_was_copied_at(budget):
    ticks = Race(sc.get_problem("sphere"), [], budget).ticks
    for t in (0, 1, 77, TICKS - 1):
        link = races.read(Query({"max_evals": str(budget), "evaluations": str(ticks[t])}))
        assert link.view["t"] == t


@pytest.mark.parametrize(
    "racers", ["", "pso,nobody", "cc-rdg3", "pso,clpso,olpso,dmo,xpso,hclpso,tslpso"]
)
def test_a_bad_list_of_racers_gives_way_to_the_usual_one(racers):
    query = Query({"racers": racers})
    assert races.read(query).settings["racers"] == races.USUAL_RACERS
    assert "racers" in query.notices()[0]


def test_five_wins_to_none_could_be_luck():
    assert judged([5] * 5 + [9] * 25, [9] * 30).startswith("No clear winner")
    assert judged([5] * 6 + [9] * 24, [9] * 30).startswith("spadepso wins")


@pytest.mark.parametrize("name", ["schwefel", "rosenbrock"])
def test_side_by_side_places_its_pairs_as_the_race_does(name):
    problem = sc.get_problem(name)
    racers, seeds = RACERS[:2], range(1, 13)
    engines = [Task(problem, max_evals=2_000, **racer.arguments).engine for racer in racers]
    repeated = RepeatedRace(Race(problem, racers, 2_000), len(seeds)).run()
    places = repeats.repeat_engines(problem, engines, seeds).places
    assert (places < places[::-1]).sum(axis=1).tolist() == repeated.report()["wins"].tolist()
