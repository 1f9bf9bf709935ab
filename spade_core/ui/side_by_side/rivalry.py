"""Side by side, where B is another optimiser."""

import streamlit as st

from spade_core.player.contest import Contest
from spade_core.player.scene import Scene
from spade_core.replay.recording import record_task
from spade_core.solving.task import Task
from spade_core.swarm.options import SWARM_SIZE
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import settings as limits
from spade_core.ui.shared.run.settings import Settings


def choose() -> str:
    return st.selectbox(
        "B's optimiser",
        limits.RIVALS,
        format_func=lambda name: limits.RIVALS[name][0],
        key="rival",
        persist_state="session",
        width=240,
    )


def contest(settings: Settings, parent: Scene, rival: str, card: Card) -> Contest:
    """B has A's problem, seed and budget, and its own settings."""
    title, arguments = limits.RIVALS[rival]
    shown = st.session_state.get("contest")
    if shown is None or shown.first is not parent or shown.name != title:
        assert parent.problem
        budget = max(settings["max_evals"], SWARM_SIZE)
        task = Task(parent.problem, rng=settings["seed"], max_evals=budget, **arguments)
        with card.tracking(f"Recording {title}", _cancel) as progress:
            card.say(f"Starting {title}. The first time, this compiles it.")
            shown = st.session_state.contest = Contest(parent, record_task(task, progress), title)
    return shown


def _cancel() -> None:
    st.session_state.rival = limits.NO_RIVAL
