"""The last scene: a race, and when to choose which optimiser."""

from spade_core.base.text.wording import in_words
from spade_core.optimisers.contract.population import SWARM_SIZE
from spade_core.optimisers.methods import METHODS
from spade_core.problems import dug, get_problem
from spade_core.problems.problem import Problem
from spade_core.studies.seeds.race import USUAL_RACERS, Race, Racer
from spade_core.studies.seeds.standings import RepeatedRace, Standings
from spade_core.teaching.course.scene_parts import CourseScene, PageLink, Prediction, SceneView
from spade_core.teaching.course.trials import Trial
from spade_core.teaching.lessons import opening
from spade_core.teaching.paper import questions
from spade_core.views.player import clips
from spade_core.views.player.race_scene import RaceScene

# Each with its landscape, dimension and budget.
TRACKS = {
    "Far-apart pits": ("schwefel", 2, 4_000),
    "A hidden pit": (dug.EXAMPLE, 2, 4_000),
    "One smooth bowl": ("sphere", 2, 4_000),
    "10 dimensions": (opening.PROBLEM, 10, 100_000),
}


def race() -> CourseScene:
    racers = [Racer(METHODS[name].title, {"method": name}) for name in USUAL_RACERS]
    onward = Trial(opening.TEN).link(opening.SEED, "Go on to the Explorer")
    evidence = PageLink("The study of the vote", "paper", {"table": "vote", "part": "map"})
    views, results = [], []
    for label, (landscape, dimension, budget) in TRACKS.items():
        run = Race(get_problem(landscape, dimension), racers, budget)
        repeated = RepeatedRace(run, run.seeds()).run()
        results.append(repeated.standings())
        packet = clips.clip(RaceScene(run, 1), {"t": 0}) | {"study": repeated.report()}
        packet["overview"]["title"] = label
        query = {"problem": landscape, "dimension": dimension, "max_evals": budget, "seed": 1}
        link = PageLink("Set up your own race", "race", query | {"racers": ",".join(USUAL_RACERS)})
        views.append(
            SceneView(
                {"kind": "race", "packet": packet, "autoplay": True},
                [link, evidence, onward],
                label,
                _standing(results[-1]),
            )
        )
    first, *close = results[0].leaders()
    return CourseScene(
        "Four optimisers race on one landscape, with the same budget. PSO is the plain swarm. "
        "**HCLPSO** is SpadePSO without the vote: its exploiters follow the best particle. "
        "**L-SHADE** makes new points by mixing old ones.",
        views,
        control="Landscape",
        questions=[
            Prediction(
                "Which one usually reaches the lowest point first?",
                [*(racer.title for racer in racers), "No clear winner"],
                len(racers) if close else first,
                "But being first and being safe are not the same.",
            )
        ],
        finding="**Many pits, and evaluations are cheap?** SpadePSO is often safer than plain PSO. "
        "L-SHADE is quicker, but misses a hidden pit more often.\n"
        f"**Does the vote help?** HCLPSO is as safe without it. {questions.the_vote()}\n"
        "**One smooth bowl?** Do not use a swarm. Follow the slope, which solves our bowl in "
        f"{_downhill(get_problem('sphere'))} evaluations.\n"
        "**Can you afford only a few evaluations?** Do not use a swarm or L-SHADE. Bayesian "
        "optimisation is made for that.\n"
        "None is sure to find the lowest point. Test on your own problem.",
    )


def _standing(standings: Standings) -> str:
    """How the first racer finishes against each of the others."""
    beats, (ours, *others) = standings.beats, standings.titles
    sides: dict[str, list[str]] = {"ahead of": [], "behind": [], "about as early as": []}
    for i, title in enumerate(others, 1):
        sides[[*sides][0 if beats(0, i) else 1 if beats(i, 0) else 2]].append(title)
    parts = (f"{side} {in_words(titles)}" for side, titles in sides.items() if titles)
    order = ", and ".join(parts)
    given = f"With {SWARM_SIZE} particles and {standings.race.budget:,} evaluations"
    return f"{given}, {ours} usually finishes {order}."


def _downhill(problem: Problem) -> int:
    """What BFGS spends from a corner of the box. That includes measuring the slope."""
    from scipy.optimize import minimize

    result = minimize(problem, problem.bounds[:, 0], method="BFGS")
    assert result.fun <= problem.goal
    return result.nfev
