"""The text and controls of the lesson on the two swarms."""

import streamlit as st

from spade_core.problems import REGISTRY
from spade_core.problems.landscapes import LANDSCAPES
from spade_core.teaching.lessons import diversity, exemplar, ladder, stability
from spade_core.teaching.paper import shipped, table2
from spade_core.ui.shared import components, page
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.lessons.lesson import Lesson
from spade_core.ui.shared.lessons.prose import equation, say
from spade_core.ui.shared.run import export, live_player
from spade_core.ui.shared.run.view_link import read_view

INTRODUCTION = (
    "This lesson builds SpadePSO from plain PSO, one rule at a time, with the equations. If swarms "
    "are new to you, take the course Start here first."
)
SUMMARY = (
    "SpadePSO is HCLPSO with an elected leader. Explorers usually keep the search wide, exploiters "
    "close in, and both slow down as their inertia falls. The Race shows whether the vote helps."
)

# What each step of the ladder adds: its label, what to notice, and the velocity that results.
STEPS = {
    "pulls": (
        "1. Two pulls",
        "In A, each particle only keeps its velocity, v. In B, it is also pulled to its own best "
        "spot, pbest, and to the best of all, gbest. B is plain PSO.",
        "v = w v + c₁ r₁ (pbest − x) + c₂ r₂ (gbest − x)",
    ),
    "exemplars": (
        "2. Exemplars",
        "In B, an exemplar takes the place of a particle's own pbest. It borrows coordinates "
        "from other pbests. Click a particle to see its exemplar, □.",
        "v = w v + c₁ r₁ (exemplar − x) + c₂ r₂ (gbest − x)",
    ),
    "groups": (
        "3. Explorers",
        "In B, three in eight particles become explorers (▲). They ignore gbest and borrow only "
        "from each other, so they usually gather later than the exploiters (●).",
        "explorers: v = w v + c r (exemplar − x)",
    ),
    "sbest": (
        "4. sbest",
        "In B, the exploiters follow the winner of a vote and not gbest. That is all that SpadePSO "
        "adds to HCLPSO: the explorers move exactly as before.",
        "exploiters: v = w v + c₁ r₁ (exemplar − x) + c₂ r₂ (sbest − x)",
    ),
}


def ingredients(lesson: Lesson) -> None:
    with st.container(horizontal=True):
        labels = {name: label for name, (label, _, _) in STEPS.items()}
        step = lesson.choice("step", "Add one ingredient at a time", labels, buttons)
        titles = {name: REGISTRY[name].title for name in ("rastrigin", *LANDSCAPES)}
        landscape = lesson.choice("problem", "Landscape", titles)
        seed = lesson.seed(width=80)
    _, notice, velocity = STEPS[step]
    words, formula = st.columns([1, 1], vertical_alignment="center")
    with words:
        say(notice)
    with formula:
        equation(f"{velocity},  then x = x + v")
    pair = ladder.before_and_after(list(STEPS).index(step) + 1, landscape, seed)
    view = read_view(lesson.query, ladder.SWARM_SIZE, zoom="box")
    start, source = (
        live_player.opening(lesson.query, {}, view),
        live_player.PlayerSource(lambda *_: pair),
    )
    if action := live_player.show("side-by-side/live-pair", start, source):
        export.offer_gif(action, f"spadepso-{step}")
    st.caption(
        f"Every run has {ladder.SWARM_SIZE} particles, the same luck, and SpadePSO's schedule for "
        "w, c₁ and c₂. One run shows how they move, not which is better."
    )


def borrowing(lesson: Lesson) -> None:
    controls, figure = st.columns([1, 3], gap="medium")
    with controls:
        i = lesson.slider("learner", "Particle", 1, exemplar.N, exemplar.N) - 1
        done = lesson.slider(
            "coordinates", "Coordinates assembled", 0, exemplar.DIMENSION, exemplar.DIMENSION
        )
        frame = exemplar.start(lesson.seed("draw"))
    with figure:
        components.chart("exemplar", exemplar.chart(frame, i, done))
    pool = "explorers" if i < exemplar.EXPLORERS else "particles"
    say(
        f"Particle {i + 1} borrows each coordinate with a chance of {exemplar.chance(i):.1%}, "
        f"from the better of two random {pool}. In any swarm that chance rises from 0 "
        "for the first particle to 25% for the last, but each borrows at least one. It keeps "
        "the result until it has failed to improve six times in a row."
    )


def spread(lesson: Lesson) -> None:
    words, switch = st.columns([4, 1], vertical_alignment="center")
    with words:
        say(
            "A group's **diversity** is its mean distance to its own centre. The paper chose these "
            "four CEC2014 functions to show that the explorers' is the higher."
        )
    with switch:
        scales = {"linear": "Linear", "log": "Log"}
        scale = lesson.choice("scale", "Scale", scales, buttons, label_visibility="collapsed")
    for function, column in zip(table2.FUNCTIONS, 2 * st.columns(2, gap="medium"), strict=True):
        with column:
            components.shared_chart(
                f"diversity-f{function}", diversity.chart, function, scale == "log"
            )
    st.caption(f"Each curve is the median of 30 runs, made by `{shipped.command('table2')}`.")
    st.page_link(
        page.script("start_here"),
        label="They are not always the wider group. See when, in Start here →",
        query_params={"scene": "groups"},
    )


def settling(lesson: Lesson) -> None:
    columns = st.columns(3, gap="medium")
    with columns[0]:
        w = lesson.slider("w", "**w** · inertia", -1.0, 1.0, 0.7)
    with columns[1]:
        c1 = lesson.slider("c1", "**c₁** · pull to the exemplar", 0.0, stability.MAX_PULL, 1.5)
    with columns[2]:
        c2 = lesson.slider("c2", "**c₂** · pull to sbest", 0.0, stability.MAX_PULL, 1.5)
    point = stability.Coefficients(w, c1, c2)
    left, right = st.columns(2, gap="medium")
    with left:
        components.shared_chart(
            "stable-region",
            stability.region_chart,
            point,
            on_pick=lambda place: lesson.set(**point.moved_to(*place)._asdict()),
        )
        exploiters, explorers = map(stability.stable_from, ("exploiters", "explorers"))
        say(
            "The darker green is stable however the pull is split, and the lighter only if it is "
            "split evenly enough. A run starts **unstable** (hollow marks), held together by its "
            f"speed limit. The exploiters become stable after {exploiters:.0%} of it, and the "
            f"explorers after {explorers:.0%}."
        )
    with right:
        components.shared_chart("one-particle", stability.particle_chart, point)
        equation("Stable if (1 − w) μ² + (1 + w) σ² < (1 + w)² (1 − w)", stability.working(point))
        say(stability.verdict(point))
