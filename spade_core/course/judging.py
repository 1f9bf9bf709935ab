"""The last scenes: when the design does what it is meant to do, and when it does not."""

from bisect import bisect

from spade_core.analysis.heats import Heats
from spade_core.course.parts import Bar, Link, Question, Scene, View, percent, share_bar
from spade_core.course.trials import FEW_SEEDS, SEEDS, Trial, pits_along, run_figure, still_figure
from spade_core.experiments.racing import Race, Racer
from spade_core.lessons import opening
from spade_core.player import clips
from spade_core.player.racetrack import Racetrack
from spade_core.problems import dug, get_problem
from spade_core.rivals import METHODS

BUDGET = 10_000
RACERS = ("spadepso", "pso", "hclpso", "l-shade")
# Each with its landscape, dimension and budget.
TRACKS = {
    "Far-apart pits": ("schwefel", 2, 4_000),
    "One smooth bowl": ("sphere", 2, 4_000),
    "10 dimensions": (opening.PROBLEM, 10, 100_000),
}


def groups() -> Scene:
    trials = {
        "40 particles": Trial({"max_evals": 4_000}),
        "10 particles": Trial(opening.TEN),
        "8 particles": Trial(opening.EIGHT),
    }
    wider = {label: (trial.gaps() > 0).mean() for label, trial in trials.items()}
    many = Trial({}, 30, "rastrigin").gaps(FEW_SEEDS) > 0
    lesson = Link("More on the two groups", "two_swarms", {"step": "groups"})
    views = [
        View(
            run_figure(trial.scene(1), paint="spread", autoplay=True),
            [trial.link(1), lesson],
            label,
        )
        for label, trial in trials.items()
    ]
    return Scene(
        "Not every particle follows the leader. **Exploiters** (●) do, and they close in on a good "
        "spot. **Explorers** (▲) ignore the leader and learn only from each other, so that someone "
        "keeps looking elsewhere. Each ring shows how spread out one group is, which is called its "
        "diversity.",
        views,
        control="Swarm",
        questions=[
            Question(
                "Are the explorers always the more spread-out group?",
                ("Always", "Usually", "Less than half of the time"),
                0 if min(wider.values()) == 1 else 1 if min(wider.values()) > 0.5 else 2,
                "It is a tendency, not a rule. A swarm of eight has only three explorers, and they "
                "are often close together by chance.",
            )
        ],
        finding="It can also fail late in a long run on a problem with many numbers to choose "
        "(dimensions). The explorers have then agreed on one spot, while the exploiters still "
        "remember different pits.",
        bars_title="Iterations in which the explorers are more spread out",
        bars=[
            Bar(label, share, percent(share))
            for label, share in (
                *wider.items(),
                ("30 dimensions, first half", many[:, :50].mean()),
                ("30 dimensions, last fifth", many[:, -20:].mean()),
            )
        ],
    )


def dimensions() -> Scene:
    trials = {d: Trial(opening.TEN | {"max_evals": BUDGET}, d) for d in (2, 3, 5, 10, 20, 30)}
    shares = {d: trial.found().mean() for d, trial in trials.items()}
    pits, generous = pits_along(trials[2].problem), Trial({}, 10).found(FEW_SEEDS)
    views = []
    for d, trial in trials.items():
        scene, picture = trial.scene(1), "map" if d == 2 else "coordinates"
        last = len(scene) - 1
        many = f"{pits**d:,}" if d <= 10 else f"{len(str(pits**d))} digits long"
        views.append(
            View(
                still_figure(scene, last, {"picture": picture}, paint="crowd", outcome=True),
                [trial.link(1, iteration=last, picture=picture)],
                str(d),
                f"Each dimension multiplies the pits by {pits}. With {d}, their number is {many}.",
            )
        )
    return Scene(
        "A real problem has more than two numbers to choose. Each number is a **dimension**. A run "
        "succeeds only if every one of them ends in the right pit at the same time. With more "
        "than two, the picture has one column for each, and × marks the right value. Each run has "
        f"ten particles and the same **budget**: it stops after {BUDGET:,} evaluations.",
        views,
        control="Dimensions",
        questions=[
            Question(
                f"In 2 dimensions, {percent(shares[2])} of these runs succeed. How many do in 10?",
                ("Under 10%", "10% to 50%", "Over 50%"),
                bisect((0.1, 0.5), shares[10]),
                f"{percent(shares[10])} do. Move the slider to see why.",
            )
        ],
        finding="More dimensions need more particles and a larger budget. With 40 particles and "
        f"100,000 evaluations, {generous.sum()} of {FEW_SEEDS} runs succeed in 10 dimensions.",
        bars_title="Runs that find the lowest point",
        bars=[share_bar(f"{d} dimensions", share, SEEDS) for d, share in shares.items()],
    )


def race() -> Scene:
    racers = [Racer(METHODS[name].title, {"method": name}) for name in RACERS]
    fool = Trial(opening.TEN, landscape=dug.EXAMPLE).link(1, "Dig a landscape that fools the swarm")
    views, results = [], []
    for label, (landscape, dimension, budget) in TRACKS.items():
        run = Race(get_problem(landscape, dimension), racers, budget)
        results.append(heats := Heats(run, run.seeds()).run())
        packet = clips.clip(Racetrack(run, 1), {"t": 0}) | {"study": heats.report()}
        query = {"problem": landscape, "dimension": dimension, "max_evals": budget, "seed": 1}
        link = Link("Set up your own race", "race", query | {"racers": ",".join(RACERS)})
        views.append(
            View(
                {"kind": "race", "packet": packet, "autoplay": True},
                [link, fool],
                label,
                _standing(heats),
            )
        )
    first, *close = results[0].leaders()
    return Scene(
        "Four optimisers race on one landscape, with the same budget. PSO is the plain swarm. "
        "**HCLPSO** is SpadePSO without the vote: its exploiters follow the best particle. "
        "**L-SHADE** makes new points by mixing old ones.",
        views,
        control="Landscape",
        questions=[
            Question(
                "Which one usually reaches the lowest point first?",
                [*(racer.title for racer in racers), "No clear winner"],
                len(racers) if close else first,
                "Try each landscape.",
            )
        ],
        finding="Use SpadePSO when a problem has many pits, thousands of evaluations are cheap, "
        "and plain PSO gets trapped. On one smooth bowl, plain PSO is quicker. If you can afford "
        "only a few hundred evaluations, do not use a swarm. Try L-SHADE first, and do not expect "
        "the vote to help: HCLPSO does at least as well.",
    )


def _standing(heats: Heats) -> str:
    """How the first racer finishes against each of the others."""
    beats, (ours, *others) = heats.beats(), (racer.title for racer in heats.race.racers)
    sides: dict[str, list[str]] = {"ahead of": [], "behind": [], "level with": []}
    for i, title in enumerate(others, 1):
        sides[[*sides][0 if beats[0, i] else 1 if beats[i, 0] else 2]].append(title)
    parts = (f"{side} {' and '.join(titles)}" for side, titles in sides.items() if titles)
    return f"On speed, {ours} is {', and '.join(parts)}."
