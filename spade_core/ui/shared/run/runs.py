"""Records the run that the sidebar asks for. The Explorer and Side by side show the same one."""

from functools import partial

import streamlit as st

from spade_core.player.projection import Axes
from spade_core.player.scene import Scene
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.progress import Progress
from spade_core.replay.recording import Recording
from spade_core.sharing.cache import Reach
from spade_core.solving.task import Task
from spade_core.ui.shared import audience
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import keep, kept, latest
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run.links import Link
from spade_core.ui.shared.run.settings import Settings, defaults, options_of


def on_show() -> tuple[Settings, Axes] | None:
    shown = latest("scene")
    return shown.inputs if shown else None


def or_on_show(link: Link, empty: bool) -> Link:
    """An empty link leaves the run as this tab last had it."""
    shown = on_show()
    return Link(*shown, link.view) if empty and shown else link


def open_link(controls: Controls, link: Link) -> None:
    """Call it once the whole query has been read, since the player announces the rest."""
    view = link.view | {"notices": controls.query.notices()}
    controls.set(**link.settings, axes=link.axes, opening_view=view)


def record(problem: Problem, settings: Settings, progress: Progress) -> Recording:
    return Recording.of(Task(problem, rng=settings["seed"], **options_of(settings)), progress)


def scene(controls: Controls, settings: Settings, axes: Axes, card: Card) -> Scene | None:
    """The scene for these settings, or None after saying why there is none."""
    case = settings["problem"], settings["dimension"]
    try:
        problem = kept("problem", case, lambda _: get_problem(*case), reach=Reach.THIS_PROCESS)
    except (OSError, ValueError) as error:
        st.error("This problem's data could not be read. The landscapes need none.")
        st.text(audience.told(error))
        return None
    card.compile(problem)

    def cancel() -> None:
        shown = latest("scene")
        go_back(controls, (shown.inputs[0], shown.made) if shown else None)
        st.toast(f"Cancelled. Showing the {'previous' if shown else 'default'} run.")

    watching = card.tracking("Recording the run", cancel)
    recording = kept(
        "run", settings, partial(record, problem, settings), watching, Reach.ALL_PROCESSES
    )
    return kept(
        "scene",
        (settings, axes),
        lambda _: Scene(problem, recording, axes),
        reach=Reach.THIS_PROCESS,
    )


def go_back(controls: Controls, shown: tuple[Settings, Scene] | None) -> None:
    """Put the controls back to a run, which need not be recorded again, or else to the defaults."""
    if shown is None:
        controls.set(**defaults(), axes=(0, 1))
        return
    settings, scene = shown
    controls.set(**settings, axes=scene.axes)
    keep("run", settings, scene.recording)
    keep("scene", (settings, scene.axes), scene)
