"""Records the run that a tab asks for, with progress and a way to cancel, and keeps it."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from spade_core.figures.projection import Axes
from spade_core.figures.scene import Scene
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.replay.recording import Recording, record, record_task
from spade_core.swarm.optimiser import SpadePSO
from spade_core.task import Task
from spade_core.ui import settings as limits
from spade_core.ui import sidebar
from spade_core.ui.settings import Settings

# Shorter work would only flash its progress bar.
QUIET_SECONDS = 0.3
UPDATE_SECONDS = 0.1

# The evaluators that this server has already run.
_compiled: set[object] = set()


def scene(settings: Settings, axes: Axes) -> Scene | None:
    """The scene for these settings, or None after saying why there is none."""
    slot = st.container(key="progress").empty()
    shown_settings, shown = st.session_state.get("shown", (None, None))
    if settings != shown_settings:
        try:
            problem = get_problem(settings["problem"], settings["dimension"])
        except (OSError, ValueError) as error:
            st.error("This problem's data could not be read. The landscapes need none.")
            st.text(str(error))
            return None
        _compile(problem, slot)
        shown = Scene(problem, _record(problem, settings, slot), axes)
        slot.empty()
    elif axes != shown.axes:
        shown = Scene(shown.problem, shown.recording, axes)
    st.session_state.shown = settings, shown
    return shown


def _compile(problem: Problem, slot: Any) -> None:
    """Touch each kernel in turn, so that a first start can show how far it has got."""
    if problem._objective.evaluate in _compiled:
        return
    box = [(0.0, 1.0)]
    steps: dict[str, Callable[[], object]] = {
        "the problem": lambda: problem(problem.bounds[:, 0]),
        "the move": lambda: SpadePSO(box),
        "the links and the vote": lambda: Task(sum, box, max_evals=40).run(),
        "the recorder": lambda: record(sum, box, max_evals=40),
    }
    for done, (name, step) in enumerate(steps.items()):
        text = f"Compiling {name} (step {done + 1} of {len(steps)}). This happens only once."
        slot.progress((done + 0.5) / len(steps), text)
        step()
    slot.empty()
    _compiled.add(problem._objective.evaluate)


def _record(problem: Problem, settings: Settings, slot: Any) -> Recording:
    bar, due = None, time.monotonic() + QUIET_SECONDS

    def progress(share: float) -> None:
        # Each update is also a point at which Streamlit can stop this script for a newer one.
        nonlocal bar, due
        if time.monotonic() >= due:
            if bar is None:
                row = slot.container(horizontal=True, vertical_alignment="center")
                bar = row.empty()
                row.button("Cancel", on_click=_cancel)
            bar.progress(share, f"Recording the run: {share:.0%} of the budget spent")
            due = time.monotonic() + UPDATE_SECONDS

    options = {name: settings[name] for name in limits.OPTIONS}
    return record_task(Task(problem, rng=settings["seed"], **options), progress)


def _cancel() -> None:
    """Put the controls back to the run on show."""
    settings, shown = st.session_state.get("shown", (limits.defaults(), None))
    sidebar.apply(settings, shown and shown.axes)
    st.toast(f"Cancelled. Showing the {'previous' if shown else 'default'} run.")
