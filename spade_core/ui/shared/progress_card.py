"""A card that floats over the page while work lasts."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing import turns
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.optimiser import SpadePSO
from spade_core.optimisers.spadepso.vote import spa_vote
from spade_core.problems import get_problem
from spade_core.views.player.scene import Scene

# Shorter work would only flash its progress bar.
QUIET_SECONDS = 0.15
UPDATE_SECONDS = 0.1

_compiled = threading.Event()


@contextmanager
def spinner(doing: str) -> Iterator[Progress]:
    """Shows that work goes on which cannot tell how far it has got."""
    with st.spinner(doing):
        yield unwatched


def _record() -> None:
    problem = get_problem("sphere")
    Scene(problem, Recording.of(Task(problem, max_evals=40)), (0, 1)).window(0)


class ProgressCard:
    """A place for progress. Make one in every rerun, so that what follows keeps its place."""

    def __init__(self, key: str = "page", floating: bool = True) -> None:
        self._slot = st.container(key=f"progress_{key}" if floating else None).empty()

    @contextmanager
    def tracking(
        self, doing: str, on_cancel: Callable[[], None] | None = None
    ) -> Iterator[Progress]:
        """Shows the progress of some work. `on_cancel` cannot interrupt a fragment."""
        bar, due = None, time.monotonic() + QUIET_SECONDS

        def progress(share: float) -> None:
            # Each update is also a point at which Streamlit can stop this script for a newer one.
            nonlocal bar, due
            if time.monotonic() >= due:
                if bar is None:
                    row = self._slot.container(horizontal=True, vertical_alignment="center")
                    bar = row.empty()
                    if on_cancel:
                        row.button("Cancel", key=f"cancel {doing}", on_click=on_cancel)
                bar.progress(share, f"{doing}: {share:.0%}")
                due = time.monotonic() + UPDATE_SECONDS
            turns.give_way()

        try:
            with turns.attending():
                yield progress
        finally:
            self._slot.empty()

    def compile(self) -> None:
        """Touch each kernel in turn, so that a first start can show how far it has got."""
        if _compiled.is_set():
            return
        box = [(0.0, 1.0)]
        steps: dict[str, Callable[[], object]] = {
            "the problem": lambda: get_problem("sphere")([0, 0]),
            "the move": lambda: SpadePSO(box),
            "the links and the vote": lambda: Task(sum, box, max_evals=40).run(),
            "the recorder": _record,
            "the worksheet": lambda: spa_vote([[1]], [0]),
        }
        for done, (name, step) in enumerate(steps.items()):
            text = f"Compiling {name} (step {done + 1} of {len(steps)}). This happens only once."
            self._slot.progress((done + 0.5) / len(steps), text)
            step()
        self._slot.empty()
        _compiled.set()
