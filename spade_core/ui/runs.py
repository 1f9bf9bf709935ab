"""Records the run that the sidebar asks for, with progress and a way to cancel, and keeps it."""

import streamlit as st

from spade_core.figures.projection import Axes
from spade_core.figures.scene import Scene
from spade_core.problems import get_problem
from spade_core.replay.recording import Recording
from spade_core.task import Task
from spade_core.ui import links, sidebar
from spade_core.ui import settings as limits
from spade_core.ui.progress import Card
from spade_core.ui.query import Query
from spade_core.ui.settings import Settings


def arrive(query: Query) -> None:
    open_link(links.read(query), query.empty)


def open_link(link: links.Link, empty: bool) -> None:
    """Set the sidebar as a link asks. If it asks for nothing, as this tab last left it."""
    sidebar.apply(*(_shown() if empty else (link.settings, link.axes)))
    st.session_state.opening_view = link.view | {"notices": link.rejected}


def scene(settings: Settings, axes: Axes, card: Card) -> Scene | None:
    """The scene for these settings, or None after saying why there is none."""
    shown_settings, shown = st.session_state.get("shown", (None, None))
    if settings != shown_settings:
        try:
            problem = get_problem(settings["problem"], settings["dimension"])
        except (OSError, ValueError) as error:
            st.error("This problem's data could not be read. The landscapes need none.")
            st.text(str(error))
            return None
        card.compile(problem)
        task = Task(problem, rng=settings["seed"], **limits.options_of(settings))
        with card.tracking("Recording the run", _cancel) as progress:
            shown = Scene(problem, Recording._of(task, progress), axes)
    elif axes != shown.axes:
        shown = Scene(shown.problem, shown.recording, axes)
    st.session_state.shown = settings, shown
    return shown


def _shown() -> tuple[Settings, Axes]:
    settings, shown = st.session_state.get("shown", (limits.defaults(), None))
    return settings, shown.axes if shown and shown.dimension > 2 else None


def _cancel() -> None:
    """Put the controls back to the run on show."""
    sidebar.apply(*_shown())
    st.toast(
        f"Cancelled. Showing the {'previous' if 'shown' in st.session_state else 'default'} run."
    )
