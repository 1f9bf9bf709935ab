"""The text and controls of the lesson on the topology."""

import numpy as np
import streamlit as st

from spade_core.lessons import neighbours, schedules, small_worlds
from spade_core.ui.shared import components
from spade_core.ui.shared.lesson import Lesson
from spade_core.ui.shared.prose import equation, say

INTRODUCTION = (
    "Who can see whom? A particle votes only among those it sees, so this graph decides how fast "
    "good news spreads. It is drawn afresh in every iteration."
)
SUMMARY = (
    "A particle sees its k nearest, and now and then an expert. k grows during the run, so the "
    "graph goes from scattered pieces to a single network in which the best is widely known."
)


def nearest(lesson: Lesson) -> None:
    text = lesson.value("places", neighbours.PLACES, neighbours.checked_places)
    lesson.link(places=text)
    figure, words = st.columns([1, 1], gap="medium")
    with words:
        say(
            "Each particle sees its k nearest particles, **itself included**. An arrow points to "
            "the one that is seen. **Drag a particle** and watch the arrows change."
        )
        k = lesson.slider("k", "**k** · particles seen", 1, neighbours.N, 4)
        places = neighbours.places_of(text)
        links = neighbours.nearest(places, k)
        seen_by = links.sum(axis=0)
        say(
            f"A particle's out-degree is k = {k}: how many it sees. Its in-degree is how many see "
            "it, which depends on the company it keeps. The vote turns that into kp:"
        )
        equation(
            *(
                f"kp({i + 1}) = in-degree / n = {seen_by[i]} / {neighbours.N}"
                for i in np.unique([seen_by.argmax(), seen_by.argmin()])
            )
        )
        resets = lesson.get("resets", 0)
        st.button(
            "Put them back",
            disabled=text == neighbours.PLACES,
            on_click=lambda: lesson.set(places=neighbours.PLACES, resets=resets + 1),
        )
        st.caption(
            "Explorers (▲) and exploiters (●) link alike. A particle's link to itself is counted "
            "but not drawn. By keyboard: focus the picture, type a number, then use the arrows."
        )
    with figure:
        components.networks(
            # The picture keeps the dragged places, so putting them back takes a new one.
            f"neighbours-{resets}" if resets else "neighbours",
            "Eight particles that can be dragged",
            [neighbours.degrees_panel(places, links)],
            columns=1,
            height=440,
            on_drag=lambda moved: lesson.set(places=neighbours.checked_places("places", moved)),
        )


def union(lesson: Lesson) -> None:
    say(
        "Neighbours alone can cut a huddle off. So the n_exp best particles are **experts**, whom "
        "anyone may see by chance, for one iteration. The vote uses both sets of links."
    )
    with st.container(horizontal=True, gap="medium"):
        t = lesson.slider("t", "Iteration", 1, neighbours.ITERATIONS - 1, 4)
        experts = lesson.slider("experts", "**n_exp** · experts", 0, neighbours.N, 3)
        seed = lesson.seed(width=150)
    components.networks(
        "union",
        "Neighbour links, expert links and their union, in two consecutive iterations",
        neighbours.union_panels(neighbours.short_run(experts, seed), t),
        columns=3,
        height=600,
    )
    st.caption(
        "A short real run with k0 = 2 and vk = 3. Each row is zoomed to fit the swarm, and "
        "particles that would overlap are nudged apart."
    )


def growth(lesson: Lesson) -> None:
    columns = st.columns(4, gap="medium")
    with columns[0]:
        k0 = lesson.slider("k0", "**k0** · starting k", 1, 20, 2)
    with columns[1]:
        vk = lesson.slider("vk", "**vk** · neighbours gained", 0, 20, 6)
    with columns[2]:
        n = lesson.slider("n", "**n** · swarm size", 4, 100, 40)
    with columns[3]:
        n_exp = min(lesson.slider("n_exp", "**n_exp** · experts", 0, 10, 5), n)
    left, right = st.columns(2, gap="medium")
    with left:
        components.chart("staircase", schedules.staircase_chart(k0, vk, n))
        say(
            "A small k keeps opinions apart, and a large one lets the swarm agree. ⌊ ⌋ rounds down."
        )
        halfway = schedules.k_at(0.5, k0, vk, n)
        equation(
            "k = min(n, ⌊k0 + vk × t / T⌋)", f"Halfway: min({n}, ⌊{k0} + {vk} × 0.5⌋) = {halfway}"
        )
    with right:
        components.chart("experts", schedules.experts_chart(n, n_exp))
        missed = schedules.no_expert_chance(n, n_exp)
        say(f"In one iteration, a particle draws no expert link with a chance of {missed:.0%}.")
        equation(
            "rank i: C(n − i, n_exp − 1) / C(n, n_exp)",
            f"Rank 1: n_exp / n = {n_exp} / {n}" if n_exp else "There is no rank to draw.",
        )


def small_world(lesson: Lesson) -> None:
    say(
        "The paper's model is a **small world**: your friends know each other (high *clustering*), "
        "yet anyone is a few links away (a short mean *path*). Watts and Strogatz get there by "
        "moving some of a ring's links, and Newman and Watts by adding some."
    )
    columns = st.columns(3, gap="medium")
    with columns[0]:
        chance = lesson.stepped("p", "Chance of a shortcut", small_worlds.CHANCES, 0.1)
    with columns[1]:
        t = lesson.slider("at", "The swarm's iteration", 0, small_worlds.ITERATIONS - 1, 250)
    with columns[2]:
        dimension = lesson.stepped("dimension", "The swarm's dimension", (2, 10, 30), 2)
    swarm = small_worlds.swarm_links(dimension)[t]
    left, right = st.columns(2, gap="medium")
    with left:
        components.networks(
            "small-worlds",
            "A ring, two small worlds and the swarm's graph",
            small_worlds.panels(swarm, chance),
            columns=2,
            height=470,
        )
    with right:
        components.chart("small-world-map", small_worlds.chart(dimension, t, chance))
        say(small_worlds.verdict(swarm))
        st.caption(
            "The swarm is the paper's, on Rastrigin with seed 1, and directions are ignored. The "
            "ring takes the swarm's mean degree. Squares mark your chance on each model's curve."
        )
