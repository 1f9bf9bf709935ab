"""The text and controls of the lesson on the topology."""

import numpy as np
import streamlit as st

from spade_core.teaching.lessons import neighbours, schedules, small_worlds
from spade_core.ui.shared import components
from spade_core.ui.shared.lessons.lesson import Lesson
from spade_core.ui.shared.lessons.prose import equation, say

INTRODUCTION = (
    "Who can see whom? The *topology* is the graph of links that shows this. A particle votes only "
    "for the best one that it sees directly, so the graph limits how many votes a good particle "
    "can get. The graph is made again in every iteration (one move of the whole swarm)."
)
SUMMARY = (
    "A particle sees its k nearest particles, and sometimes an expert. k grows during the run. So "
    "the graph changes from separate pieces to one network, in which more particles can see the "
    "best one directly."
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
            f"A particle's out-degree is k = {k}: the number of particles that it sees. Its "
            "in-degree is the number that see it, which depends on where the others are. The vote "
            "uses kp, the share of all n particles that see it:"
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
            "Explorers (▲) and exploiters (●) get their links in the same way. A particle's link "
            "to itself is counted but not drawn. To use the keyboard, go to the picture with Tab, "
            "type a particle's number, then press the arrow keys."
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
        "With only neighbours, a close group of particles may see nobody outside it. So the n_exp "
        "best particles are **experts**. Any particle may see an expert by chance, for one "
        "iteration. The vote uses both kinds of link."
    )
    with st.container(horizontal=True, gap="medium"):
        t = lesson.slider("t", "Iteration", 1, neighbours.ITERATIONS - 1, 4)
        experts = lesson.slider("experts", "**n_exp** · experts", 0, neighbours.N, 3)
        seed = lesson.seed(width=150)
    components.networks(
        "union",
        "Neighbour links, expert links and both together, in one iteration and the next",
        neighbours.union_panels(experts, seed, t),
        columns=3,
        height=600,
    )
    st.caption(
        "This is a short real run. k starts at 2 (k0) and grows by 3 (vk). Each row is zoomed to "
        "fit the swarm. Particles that would cover each other are drawn a little apart."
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
        components.shared_chart("staircase", schedules.staircase_chart, k0, vk, n)
        say(
            "With a small k, the votes go to many different particles. With a large k, the swarm "
            "can agree. Below, t / T is the share of the run that has passed, and ⌊ ⌋ means “round "
            "down”."
        )
        halfway = schedules.k_at(0.5, k0, vk, n)
        equation(
            "k = min(n, ⌊k0 + vk × t / T⌋)", f"Halfway: min({n}, ⌊{k0} + {vk} × 0.5⌋) = {halfway}"
        )
    with right:
        components.chart("experts", schedules.experts_chart(n, n_exp))
        missed = schedules.no_expert_chance(n, n_exp)
        say(
            f"In one iteration, the chance that a particle gets no expert link is {missed:.0%}. "
            "The best expert has rank 1. The chance of a link to each expert is:"
        )
        equation(
            "rank i: C(n − i, n_exp − 1) / C(n, n_exp)",
            f"Rank 1: n_exp / n = {n_exp} / {n}" if n_exp else "There are no experts.",
        )


def small_world(lesson: Lesson) -> None:
    say(
        "The paper's idea comes from **small worlds**. In such a graph, your friends know each "
        "other (high *clustering*), but everyone is only a few links away (a short mean *path*). "
        "Two models make one from a ring, with random links called *shortcuts*. Watts–Strogatz "
        "moves some of the ring's links, and Newman–Watts adds new ones."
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
            small_worlds.panels(dimension, t, chance),
            columns=2,
            height=470,
        )
    with right:
        components.shared_chart("small-world-map", small_worlds.chart, dimension, t, chance)
        say(small_worlds.verdict(swarm))
        st.caption(
            "The swarm has the paper's settings, and runs on the Rastrigin function with seed 1. "
            "The direction of a link is ignored. The ring has about the same *degree* (links per "
            "node) as the swarm. On each model's curve, a square marks the chance that you chose."
        )
