"""Records the run that the sidebar asks for, with progress and a way to cancel, and keeps it."""

import streamlit as st

from spade_core.experiments.sweep import Sweep
from spade_core.player.projection import Axes
from spade_core.player.scene import Scene
from spade_core.problems import get_problem
from spade_core.replay.recording import Recording
from spade_core.solving.task import Task
from spade_core.ui.explorer.background_study import Study
from spade_core.ui.shared import live_player
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links, sidebar
from spade_core.ui.shared.run import settings as limits
from spade_core.ui.shared.run.settings import Settings


def arrive(query: Query) -> None:
    link = links.read(query)
    if query.empty and st.session_state.get("shown", [limits.opening()])[0] == limits.opening():
        link = link._replace(settings=limits.opening(), view=link.view | limits.OPENING_VIEW)
        return open_link(link, empty=False)
    return open_link(link, query.empty)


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
            shown = Scene(problem, Recording.of(task, progress), axes)
    elif axes != shown.axes:
        shown = Scene(shown.problem, shown.recording, axes)
    st.session_state.shown = settings, shown
    return shown


def study(settings: Settings, scene: Scene) -> Study:
    """The runs over other seeds, which are the same whatever this run's seed."""
    if "study" not in st.session_state:
        assert scene.problem
        ranges = limits.whole_ranges(settings["swarm_size"])
        swept = {name: range(ranges[name][0], ranges[name][1] + 1) for name in limits.SWEPT}
        sweep = Sweep(scene.problem, limits.options_of(settings), swept)
        st.session_state.study = settings | {"seed": None}, Study(sweep)
    found = st.session_state.study[1]
    if action := live_player.take("study"):
        found.obey(action["order"])
    return found


def drop_study_unless(settings: Settings) -> None:
    """Call it first, so that the picture does not share a core with stale work."""
    if "study" in st.session_state and st.session_state.study[0] != settings | {"seed": None}:
        st.session_state.pop("study")[1].drop()


def _shown() -> tuple[Settings, Axes]:
    settings, shown = st.session_state.get("shown", (limits.defaults(), None))
    return settings, shown.axes if shown else (0, 1)


def _cancel() -> None:
    """Put the controls back to the run on show."""
    sidebar.apply(*_shown())
    st.toast(
        f"Cancelled. Showing the {'previous' if 'shown' in st.session_state else 'default'} run."
    )
