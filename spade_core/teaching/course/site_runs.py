"""The runs that the static site's Explorer chooses among, each with its sliders' effects."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from spade_core.optimisers.spadepso.options import SwarmOptions
from spade_core.problems import get_problem
from spade_core.studies.seeds.sweep import Sweep
from spade_core.teaching.course.trials import Trial
from spade_core.teaching.lessons import opening
from spade_core.views.charts.thumbnails import thumbnail
from spade_core.views.player import clips, other_seeds, viewports

LANDSCAPES = (opening.PROBLEM, "schwefel", "rosenbrock")
# Even steps, so that a plain slider can move over them.
VALUES = {"k0": range(1, 6), "vk": range(0, 5, 2), "n_exp": range(5)}
# The arrays of a frame that have much in common in all runs of one seed.
SHARED = (
    *("positions", "x", "v", "next", "otherwise", "pulls", "terms", "errors"),
    *("factors", "expertDraws", "coefficients"),
)


def described() -> dict[str, Any]:
    """The grid of runs, for assets/site/grid.js."""
    choices = {"problem": LANDSCAPES} | {name: [*values] for name, values in VALUES.items()}
    first = {"problem": opening.PROBLEM, "dimension": 2, "seed": opening.SEED} | opening.TEN
    return {"choices": choices, "opening": first}


def form() -> dict[str, Any]:
    """What the site's settings offer, in the shape of the app's."""
    problems = {name: {"title": get_problem(name).title, "dimensions": [2]} for name in LANDSCAPES}
    options = {
        name: {
            "label": SwarmOptions.declared()[name].label,
            "span": (values[0], values[-1]),
            "step": values.step,
            "swept": True,
        }
        for name, values in VALUES.items()
    }
    pictures = {name: thumbnail(name) for name in LANDSCAPES}
    return {"problems": problems, "pictures": pictures, "options": options}


def packets() -> Iterator[tuple[str, clips.Packet]]:
    """The site's packets, by name. All the runs on a landscape share its ground."""
    for landscape in LANDSCAPES:
        yield f"ground-{landscape}", _ground(landscape)
        for n_exp in VALUES["n_exp"]:
            base_name, base = _run(landscape, {"n_exp": n_exp})
            for k0, vk in product(VALUES["k0"], VALUES["vk"]):
                name, packet = _run(landscape, {"k0": k0, "vk": vk, "n_exp": n_exp})
                if name != base_name:
                    packet |= {"base": base_name, "windows": _differences(packet, base)}
                yield name, packet


def count() -> int:
    return len(LANDSCAPES) * (1 + len([*product(*VALUES.values())]))


def _run(landscape: str, changes: dict[str, int]) -> tuple[str, clips.Packet]:
    trial = Trial(opening.TEN | changes, 2, landscape)
    packet = clips.light(clips.clip(trial.scene(opening.SEED, worked=True), {}))
    packet["overview"]["tile"] = None
    name = "-".join(["run", landscape, *(str(trial.options[slider]) for slider in VALUES)])
    return name, packet | {"study": _study(trial)}


def _differences(packet: clips.Packet, base: clips.Packet) -> list[clips.Packet]:
    """A run's windows, with some arrays XORed with the base's. assets/site/grid.js undoes it.

    Runs of one seed share their draws and their explorers, which then take no room once zipped.
    """
    windows = []
    for ours, theirs in zip(packet["windows"], base["windows"], strict=True):
        pairs = ((name, ours["frames"][name], theirs["frames"][name]) for name in SHARED)
        xored = {name: a.view(np.uint32) ^ b.view(np.uint32) for name, a, b in pairs}
        windows.append(ours | {"frames": ours["frames"] | xored, "xored": SHARED})
    return windows


def _ground(landscape: str) -> clips.Packet:
    """A landscape's tiles: the whole, and closer views of its best pit, where most runs end."""
    scene = Trial(opening.TEN, 2, landscape).scene(opening.SEED)
    x, y = get_problem(landscape).minimisers[0].tolist()
    closer = [
        viewports.Viewport(x, y, scene.whole.half / zoom).within(scene.whole) for zoom in (3, 8)
    ]
    return {"whole": scene.tiles([scene.whole], fine=True)[0], "closer": scene.tiles(closer)}


def _study(trial: Trial) -> clips.Packet:
    sweep = Sweep(trial.problem, trial.options | {"guide": "surprise"}, VALUES)
    for _ in sweep.steps():
        pass
    return {
        "effects": {name: other_seeds.effect(sweep, name) for name in VALUES},
        "others": clips.shortened(other_seeds.others(sweep) or {}),
        "id": repr(trial),
        **{"running": False, "whole": True, "goal": sweep.rounds[-1], "done": 1},
    }
