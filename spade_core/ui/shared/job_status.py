"""A job's progress, with Cancel and Resume, and the runs that it has stored so far."""

import threading
from collections.abc import Callable

import streamlit as st

from spade_core.base.locations import store_in
from spade_core.base.text.table import markdown_text
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments import jobs
from spade_core.studies.experiments.jobs import Job
from spade_core.studies.experiments.plan import Plan
from spade_core.studies.experiments.runner import time_left
from spade_core.ui.shared.visitors import audience, job_queue

REFRESH_SECONDS, CROWDED_REFRESH_SECONDS = 1.5, 6
# On POSIX, a thread that closes the store's file would drop the lock of another that reads it.
# There are several, so that a visitor seldom waits for another's store.
_reading = [threading.Lock() for _ in range(61)]


def stored(plan: Plan | None) -> Results | None:
    """A plan's runs, or all. None if there are none, or after saying why they cannot be read."""
    path = store_in(audience.home())
    try:
        with _reading[hash(path) % len(_reading)]:
            return Results.stored(path, plan) or None
    except FileNotFoundError:
        return None
    except (OSError, ValueError) as error:
        st.error(markdown_text(audience.without_paths(error)))
        return None


def launch(plan: Plan, title: str) -> Job | None:
    try:
        if audience.is_shared():
            return job_queue.submit(plan, title, audience.home())
        return Job.launch(plan, title)
    except (OSError, ValueError) as error:
        reason = audience.without_paths(error).rstrip(".")
        st.toast(markdown_text(f"The experiment was not started: {reason}."), duration="long")
        return None


def watch(job: Job | None, body: Callable[[bool], None]) -> None:
    """Show a job's state above `body`, and redraw both while it is active, which `body` is told."""
    active = job is not None and job.active
    seconds = CROWDED_REFRESH_SECONDS if audience.is_crowded() else REFRESH_SECONDS

    @st.fragment(run_every=seconds if active else None)
    def refresh() -> None:
        with st.container():
            if job and (_show_state(job) in jobs.ACTIVE) != active:
                st.rerun()
        body(active)

    refresh()


def _show_state(job: Job) -> str:
    state, status = job.state()
    with st.container(horizontal=True, vertical_alignment="center"):
        if state in jobs.ACTIVE:
            pace = "waiting for its turn" if state == jobs.QUEUED else time_left(status)
            text = f"{status.settled:,} of {status.total:,} runs · {pace}"
            st.progress(status.settled / status.total, f"{text}. It goes on if you close this tab.")
            st.button("Cancel", on_click=job.cancel)
        elif state == jobs.DONE and not status.failed:
            st.caption(f"Finished. {status.summary()}")
        else:
            st.warning(f"{state.capitalize()}. {status.summary()}")
            if st.button("Resume") and launch(job.plan, job.title):
                st.rerun()
    for note in status.notes[-3:]:
        st.warning(markdown_text(audience.without_paths(note)))
    return state
