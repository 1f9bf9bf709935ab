"""A job's progress, with Cancel and Resume, and the runs that it has stored so far."""

import threading
from collections.abc import Callable

import streamlit as st

from spade_core.analysis.results import Results
from spade_core.experiments import jobs, store
from spade_core.experiments.jobs import Job
from spade_core.experiments.plan import Plan
from spade_core.experiments.runner import time_left
from spade_core.locations import default_store
from spade_core.tables.table import markdown_text

REFRESH_SECONDS = 1.5
# On POSIX, a thread that closes the store's file would drop the lock of another that reads it.
_reading = threading.Lock()


def stored(plan: Plan | None) -> Results | None:
    """A plan's runs, or all. None if there are none, or after saying why they cannot be read."""
    try:
        with _reading, store.opened(default_store()) as connection:
            return Results.stored(connection, plan) or None
    except FileNotFoundError:
        return None
    except (OSError, ValueError) as error:
        st.error(markdown_text(str(error)))
        return None


def launch(plan: Plan, title: str) -> Job | None:
    try:
        return Job.launch(plan, title)
    except (OSError, ValueError) as error:
        st.toast(markdown_text(f"The experiment could not be started: {error}"))
        return None


def watch(job: Job | None, body: Callable[[bool], None]) -> None:
    """Show a job's state above `body`, and redraw both while it runs. `body` is told if it does."""
    running = job is not None and job.state()[0] == jobs.RUNNING

    @st.fragment(run_every=REFRESH_SECONDS if running else None)
    def refresh() -> None:
        with st.container():
            if job and (_show_state(job) == jobs.RUNNING) != running:
                st.rerun()
        body(running)

    refresh()


def _show_state(job: Job) -> str:
    state, status = job.state()
    with st.container(horizontal=True, vertical_alignment="center"):
        if state == jobs.RUNNING:
            text = f"{status.settled:,} of {status.total:,} runs · {time_left(status)}"
            st.progress(status.settled / status.total, f"{text}. It goes on if you close this tab.")
            st.button("Cancel", on_click=job.cancel)
        elif state == jobs.DONE and not status.failed:
            st.caption(f"Finished. {status.summary()}")
        else:
            st.warning(f"{state.capitalize()}. {status.summary()}")
            if st.button("Resume") and launch(job.plan, job.title):
                st.rerun()
    for note in status.notes[-3:]:
        st.warning(markdown_text(note))
    return state
