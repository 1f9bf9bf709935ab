"""Eight particles and their links (Figs. 5 and 6)."""

from contextlib import suppress
from typing import Any

import numpy as np

from spade_core.base.arrays import Bools, Floats
from spade_core.base.sharing.cache import Reach, shared
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.frame import neighbour_matrix
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import SPADEPSO, Engine
from spade_core.problems import get_problem
from spade_core.views.charts import networks
from spade_core.views.player import viewports

N, EXPLORERS = 8, 3
# Two huddles, one particle between them and a loner, in [-1, 1]^2.
PLACES = "-0.8,0.6,-0.25,0.8,-0.7,0,-0.05,0.15,0.55,0.5,0.8,-0.05,0.3,-0.4,-0.75,-0.85"
# Short enough for k to grow every few iterations.
ITERATIONS = 12


def places_of(text: str) -> Floats:
    """The places in a link's text, which has x and y of each particle in turn."""
    return np.array(text.split(","), float).reshape(N, 2)


def checked_places(name: str, text: Any) -> str:
    with suppress(ValueError):
        if (np.abs(places_of(str(text))) <= 1).all():
            return text
    raise ValueError(f"{name} must be {2 * N} numbers from -1 to 1, with commas between them")


def nearest(places: Floats, k: int) -> Bools:
    """Who sees whom, by having an engine finish its start with the particles in these places."""
    options = SPADEPSO.options(2, {"swarm_size": N, "k0": k})
    engine = Engine(np.array([[-1.0, 1.0]] * 2), options, key=0)
    engine.propose()
    engine.state.positions[:] = places
    engine.accept(np.zeros(N))
    return neighbour_matrix(engine)


def degrees_panel(places: Floats, links: Bools) -> networks.Panel:
    notes = [f"in {seen} · out {sees}" for seen, sees in zip(*map(links.sum, (0, 1)), strict=True)]
    return networks.panel("", places, links, explorers=EXPLORERS, notes=notes)


@shared()
def short_run(n_exp: int, seed: int) -> Recording:
    problem, budget = get_problem("himmelblau"), N * (ITERATIONS + 1)
    return Recording.of(Task(problem, rng=seed, swarm_size=N, vk=3, n_exp=n_exp, max_evals=budget))


@shared(Reach.THIS_PROCESS)
def union_panels(n_exp: int, seed: int, t: int) -> list[networks.Panel]:
    """Neighbour links, expert links and both, for iterations t and t + 1."""
    panels = []
    for frame in short_run(n_exp, seed)[t : t + 2]:
        x, y, half = viewports.around(frame.positions)
        places = networks.parted((frame.positions - (x, y)) / half, gap=0.48)
        near, far = frame.neighbour_links, frame.expert_links
        experts = frame.order[:n_exp].tolist()
        for title, solid, dashed in (
            (f"Iteration {frame.iteration}: neighbours, k = {frame.k}", near, None),
            ("+ experts (circled)", None, far),
            ("= the voting graph", near, far & ~near),
        ):
            rings = [] if dashed is None else experts
            panels.append(
                networks.panel(title, places, solid, dashed, explorers=EXPLORERS, rings=rings)
            )
    return panels
