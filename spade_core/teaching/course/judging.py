"""The scenes on when the design does what it is meant to do, and when it does not."""

from bisect import bisect

import numpy as np

from spade_core.problems import dug
from spade_core.studies.diagnosis.outcome import OUT_OF_BUDGET, TRAPPED, outcome_of
from spade_core.teaching.course.scene_parts import (
    Bar,
    CourseScene,
    PageLink,
    Prediction,
    SceneView,
    percent,
    share_bar,
)
from spade_core.teaching.course.trials import (
    FEW_SEEDS,
    SEEDS,
    Trial,
    pits_along,
    run_figure,
    still_figure,
)
from spade_core.teaching.lessons import opening

BUDGET = 10_000
# A failed run is tried again with so many times its evaluations.
MORE = 3


def groups() -> CourseScene:
    trials = {
        "40 particles": Trial({"max_evals": 4_000}),
        "10 particles": Trial(opening.TEN),
        "8 particles": Trial(opening.EIGHT),
    }
    wider = {label: (trial.gaps() > 0).mean() for label, trial in trials.items()}
    many = Trial({}, 30, "rastrigin").gaps(FEW_SEEDS) > 0
    lesson = PageLink("More on the two groups", "two_swarms", {"step": "groups"})
    views = [
        SceneView(
            run_figure(trial.scene(1), paint="spread", autoplay=True),
            [trial.link(1), lesson],
            label,
        )
        for label, trial in trials.items()
    ]
    return CourseScene(
        "Not every particle follows the leader. **Exploiters** (●) do, and gather at a good spot. "
        "**Explorers** (▲) ignore the leader, so that someone keeps looking elsewhere. Both kinds "
        "also learn from the best spots of other particles, but explorers learn only from "
        "explorers. Each ring shows how spread out one group is, which is called its diversity.",
        views,
        control="Swarm",
        questions=[
            Prediction(
                "Are the explorers always the more spread-out group?",
                ("Always", "Usually", "Less than half of the time"),
                0 if min(wider.values()) == 1 else 1 if min(wider.values()) > 0.5 else 2,
                "The smaller the swarm, the less often. Among eight particles only three are "
                "explorers, and they are often close together by chance.",
            )
        ],
        finding="The order can also change late in a long run, if there are many numbers to "
        "choose (dimensions). The explorers have then agreed on one spot, while the exploiters "
        "still remember different pits.",
        bars_follow_views=True,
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


def failing() -> CourseScene:
    ten = Trial(opening.TEN)
    found = ten.found(MORE * SEEDS)
    endings: dict[str, list[int]] = {TRAPPED: [], OUT_OF_BUDGET: []}
    for seed in (np.flatnonzero(~found[:SEEDS]) + 1).tolist():
        endings[outcome_of(ten.recording(seed), ten.problem).name].append(seed)
    budget = opening.TEN["max_evals"]
    longer = Trial(opening.TEN | {"max_evals": MORE * budget}).found().mean()
    # Seeds s, s + 200 and s + 400 make one try.
    several = found.reshape(MORE, SEEDS).any(axis=0).mean()
    remedies = {
        TRAPPED: "The error stopped falling, usually in a wrong pit. Start again with another "
        "seed or more particles. A run that starts with a larger budget also looks around for "
        "longer.",
        OUT_OF_BUDGET: "The swarm had not finished when its evaluations ran out. Give it more.",
    }
    views = [
        SceneView(
            run_figure(ten.scene(seeds[0]), paint="crowd", outcome=True, autoplay=True, speed=30),
            [ten.link(seeds[0]), Trial(opening.TEN, 2, dug.EXAMPLE).link(1, "Dig your own trap")],
            name,
            f"**{name}: {len(seeds)} of the {SEEDS} seeds.** {remedies[name]}",
        )
        for name, seeds in endings.items()
    ]
    return CourseScene(
        f"A run stops when it has used its **budget**, which here is {budget:,} evaluations. Its "
        "answer is the best spot that any particle has found. That need not be the lowest point. "
        "We can tell, because we made this landscape. On a real problem you cannot, so run several "
        "seeds, and see whether their answers agree.",
        views,
        control="Kind of failure",
        questions=[
            Prediction(
                f"Here {percent(found[:SEEDS].mean())} of single runs succeed. How often does the "
                f"best of {MORE} runs, with different seeds?",
                ("Under 80%", "80% to 95%", "Over 95%"),
                bisect((0.8, 0.95), several),
                "It fails only if every one of its runs fails. Runs fail in two ways.",
            )
        ],
        bars_title="Tries that find the lowest point",
        bars=[
            share_bar(f"1 run of {budget:,}", found[:SEEDS].mean(), SEEDS, "tries"),
            share_bar(f"Best of {MORE} such runs", several, SEEDS, "tries"),
            share_bar(f"1 run of {MORE * budget:,}", longer, SEEDS, "tries"),
        ],
    )


def dimensions() -> CourseScene:
    trials = {d: Trial(opening.TEN | {"max_evals": BUDGET}, d) for d in (2, 3, 5, 10, 20, 30)}
    shares = {d: trial.found().mean() for d, trial in trials.items()}
    pits, generous = pits_along(trials[2].problem), Trial({}, 10).found(FEW_SEEDS)
    views = []
    for d, trial in trials.items():
        scene, picture = trial.scene(1), "map" if d == 2 else "coordinates"
        last = len(scene) - 1
        many = f"{pits**d:,}" if d <= 10 else f"a number with {len(str(pits**d))} digits"
        first, final = trial.problem.error(scene.recording.summary["best"][[0, -1]])
        fell = f" This run failed, but its error fell from {first:.0f} to {final:.2g}."
        views.append(
            SceneView(
                still_figure(scene, last, {"picture": picture}, paint="crowd", outcome=True),
                [trial.link(1, iteration=last, picture=picture)],
                str(d),
                f"Each dimension multiplies the pits by {pits}. With {d}, that makes {many}."
                + fell * bool(final > trial.problem.tolerance),
            )
        )
    return CourseScene(
        "A real problem has more than two numbers to choose. Each number is a **dimension**. A run "
        "succeeds only if every one of them ends in the right pit at the same time. With more "
        "than two, the picture changes: it has a column for each, and a line for each particle. "
        f"Every run here gets {BUDGET:,} evaluations, which is ten times as many as before.",
        views,
        control="Dimensions",
        questions=[
            Prediction(
                f"In 2 dimensions, {percent(shares[2])} of these runs succeed. And in 10?",
                ("Under 10%", "10% to 50%", "Over 50%"),
                bisect((0.1, 0.5), shares[10]),
                f"{percent(shares[10])} succeed. The pits multiply and the budget does not, so the "
                "swarm can try only a tiny share of them.",
            )
        ],
        finding="More dimensions need more particles and a larger budget. With 40 particles and "
        f"100,000 evaluations, {generous.sum()} of {FEW_SEEDS} runs succeed in 10 dimensions. "
        "Where no run succeeds, compare the typical final errors at an equal budget.",
        bars_follow_views=True,
        bars_title="Runs that find the lowest point",
        bars=[share_bar(f"{d} dimensions", share, SEEDS) for d, share in shares.items()],
    )
