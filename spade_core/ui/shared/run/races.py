"""A race as a link, and the race that it describes."""

from typing import Any, NamedTuple

from spade_core.base import checks
from spade_core.base.progress import Progress
from spade_core.base.sharing.cache import Reach, once
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.spadepso.guides import GUIDES
from spade_core.problems import get_problem, is_watchable
from spade_core.studies.seeds.race import MOST_RACERS, TICKS, USUAL_RACERS, Race, Racer
from spade_core.studies.seeds.standings import RepeatedRace
from spade_core.ui.shared.query import VERSION, Parameters, Query, items, strictly
from spade_core.ui.shared.run import links
from spade_core.ui.shared.run.settings import Settings, controls, guides, paper_options, rivals
from spade_core.ui.shared.run.view_link import read_presenting
from spade_core.views.player.race_scene import RaceScene

# The clock needs an evaluation for each tick, as a swarm does for each particle.
BUDGET = controls(TICKS)["max_evals"]


class RaceLink(NamedTuple):
    # The problem, its dimension, the seed, `max_evals` and the `racers`.
    settings: Settings
    view: dict[str, Any]


def racers() -> dict[str, Racer]:
    """Who can race, by name. A plugged-in voting rule races as SpadePSO with that rule."""
    rules = {
        name: Racer(f"SpadePSO with {title}", {"guide": name})
        for name, title in guides().items()
        if name not in GUIDES
    }
    methods = {name: Racer(*rival) for name, rival in rivals().items()}
    return methods | {"spadepso": Racer("SpadePSO", {})} | rules


def read(query: Query) -> RaceLink:
    settings = links.read_case(query)
    budget = paper_options(settings["dimension"])["max_evals"]
    settings["max_evals"] = budget = query.take("max_evals", budget, BUDGET.check)
    settings["racers"] = query.take("racers", USUAL_RACERS, _checked_racers)
    # Early on the racers are still spread out, and can be told apart.
    spent = query.whole("evaluations", budget // 10, 0, budget)
    tick = max(-(-spent * TICKS // budget) - 1, 0)
    return RaceLink(settings, {"t": tick, "zoom": "box"} | read_presenting(query))


def write(settings: Settings) -> Settings:
    return {"v": VERSION} | settings | {"racers": ",".join(settings["racers"])}


def _checked_racers(name: str, value: Any) -> list[str]:
    chosen = [checks.one_of(f"each of {name}", str(item), racers()) for item in items(value)]
    checks.whole(f"the number of {name}", len({*chosen}), 1, MOST_RACERS)
    return [*dict.fromkeys(chosen)]


def race_of(settings: Settings) -> Race:
    problem = get_problem(settings["problem"], settings["dimension"])
    return Race(problem, [racers()[name] for name in settings["racers"]], settings["max_evals"])


def scene_of(link: Parameters, progress: Progress) -> RaceScene:
    settings = strictly(read, link).settings

    def make(report: Progress) -> RaceScene:
        return RaceScene(race_of(settings), settings["seed"], report)

    return once("race", settings, make, progress, Reach.ALL_PROCESSES)


def repeated_race(settings: Settings) -> RepeatedRace:
    """The race over other seeds, with none of its runs made yet."""
    ours = {*METHODS, "third-topology"} >= {*settings["racers"]}
    race = race_of(settings)
    return RepeatedRace(
        race, race.seeds(plugged_in=not (ours and is_watchable(settings["problem"])))
    )
