"""A formula's two answers, side by side: the swarm's, and that of `method="auto"`."""

from typing import Any

import streamlit as st

from spade_core.base.progress import Progress
from spade_core.base.sharing.cache import Reach
from spade_core.base.text.digits import to_within
from spade_core.base.text.table import markdown_text
from spade_core.studies.diagnosis.outcome import negligible_change
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.tab_cache import cached_unless_cancelled
from spade_core.views.player.formula_scene import FormulaScene

# auto's batches are small, so a formula costs it more for each evaluation than it does the swarm.
MOST_EVALUATIONS = 50_000
MOST_IN_A_SENTENCE = 10
AUTO = "Our best solver, auto,"
ABOUT = (
    "The swarm is what this app teaches, but it is often not the best tool. `auto` runs several "
    "solvers in turn: local descents, CMA-ES, L-SHADE and linear programming. A search cannot "
    "prove that there is no better point. On the command line, add `--algorithm auto`."
)


class Answers:
    """The two answers. The swarm's shows at once, and leaves room for the other."""

    def __init__(self, scene: FormulaScene) -> None:
        self._objective, self._swarm = scene.objective, scene.result
        self._place = st.container(key="answers").empty()
        self._negligible = negligible_change(scene.recording)
        # The change in f that its digits show.
        self._step = 100 * self._negligible
        if self._swarm.unbounded:
            self._warn(self._swarm)
            return
        first, self._beside = self._place.columns(2)
        with first:
            if self._swarm.success:
                self._show("**The run ends at", self._swarm, scene.recording.engine.on_undefined())
            else:
                st.warning(markdown_text(self._swarm.message))

    def add_auto(self, settings: object, seed: int, budget: int, card: ProgressCard) -> None:
        if self._swarm.unbounded:
            return
        evaluations = min(budget, MOST_EVALUATIONS)

        def solve(progress: Progress) -> Any:
            task = self._objective.task(method="auto", rng=seed, max_evals=evaluations)
            task.run(lambda _: progress(task.engine.progress))
            return self._objective.judged(task.engine.result())

        with self._beside:
            auto = cached_unless_cancelled(
                "auto", settings, solve, card, "Checking", Reach.THIS_PROCESS
            )
            if auto is not None and not auto.unbounded:
                self._compare(auto, f" in {evaluations:,} evaluations" * (evaluations < budget))
        if auto is not None and auto.unbounded:
            self._warn(auto)

    def _warn(self, result: Any) -> None:
        """Shows a warning in place of both answers."""
        self._place.warning(markdown_text(result.message))

    def _compare(self, auto: Any, fewer: str) -> None:
        swarm = self._swarm
        gain = self._objective.sign * (swarm.fun - auto.fun)
        if abs(gain) > self._negligible:
            self._step = min(self._step, abs(gain))
        if auto.success and (gain > self._negligible or not swarm.success):
            opening = f":orange-badge[Better] **{AUTO} ends at"
            return self._show(opening, auto, f"It came from {auto.stage}.", help=ABOUT)
        if not auto.success:
            verdict = f"finds no answer{fewer}{' either' * (not swarm.success)}"
        elif gain < -self._negligible:
            verdict = f"does worse here{fewer}, with f = {to_within(auto.fun, self._step)}"
        else:
            verdict = f"agrees, with f = {to_within(auto.fun, self._step)}"
        st.markdown(f"{AUTO} {verdict}.", help=ABOUT)
        return None

    def _show(self, opening: str, result: Any, note: str, **more: Any) -> None:
        """Shows an answer after `opening`, which is Markdown that has begun the bold type."""
        point = self._objective.point_text(result.x)
        place = f"{point}," if len(result.x) <= MOST_IN_A_SENTENCE else "a point"
        answer = markdown_text(f"{place} where f = {to_within(result.fun, self._step)}.")
        notes = filter(None, [note, *self._objective.notes_on(result.x)])
        remarks = (f":small[{markdown_text(each)}]" for each in notes)
        st.markdown(" ".join([f"{opening} {answer}**", *remarks]), **more)
        if len(result.x) > MOST_IN_A_SENTENCE:
            st.expander("The point").text(point)
