"""A formula's two answers, side by side: the swarm's, and that of `method="auto"`."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from spade_core.formulas.objective import Objective
from spade_core.progress import Progress
from spade_core.replay.recording import Recording
from spade_core.sharing.cache import Reach
from spade_core.tables.table import markdown_text
from spade_core.ui.shared.keeping import kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card

# auto's batches are small, so a formula costs it more for each evaluation than it does the swarm.
MOST_EVALUATIONS = 50_000
# Two values are the same if they differ by less than this share of their size, or this amount.
RELATIVE, ABSOLUTE = 1e-6, 1e-9
MOST_IN_A_SENTENCE = 10
AUTO = "Our best solver, auto,"
ABOUT = (
    "The swarm is what this app teaches, but it is often not the best tool. `auto` runs several "
    "solvers in turn: local descents, CMA-ES, L-SHADE and linear programming. A search cannot "
    "prove that there is no better point. On the command line, add `--algorithm auto`."
)


def show_swarm(objective: Objective, result: Any) -> DeltaGenerator:
    """Returns the place for the other answer."""
    swarm, beside = st.container(key="answers").columns(2)
    with swarm:
        if result.success:
            _show("**The run ends at", objective, result)
        else:
            st.warning(result.message)
    return beside


def show_auto(
    objective: Objective, run: Recording, settings: object, seed: int, budget: int, card: Card
) -> None:
    swarm, evaluations = run.result, min(budget, MOST_EVALUATIONS)

    def solve(progress: Progress) -> Any:
        task = objective.task(method="auto", rng=seed, max_evals=evaluations)
        task.run(lambda _: progress(task.engine.progress))
        return task.engine.result()

    auto = kept_unless_cancelled("auto", settings, solve, card, "Checking", Reach.ALL_PROCESSES)
    if auto is None:
        return
    fewer = f" in {evaluations:,} evaluations" * (evaluations < budget)
    # A function whose values are all tiny gets a margin to match.
    size = min(1, abs(objective.sign * float(run.summary["best"][0]) - auto.fun))
    gain = objective.sign * (swarm.fun - auto.fun)
    margin = RELATIVE * abs(auto.fun) + ABSOLUTE * size
    if auto.success and (gain > margin or not swarm.success):
        opening = f":orange-badge[Better] **{AUTO} ends at"
        _show(opening, objective, auto, f"It came from {auto.stage}.", help=ABOUT)
        return
    if not auto.success:
        verdict = f"finds no answer{fewer}{' either' * (not swarm.success)}"
    elif gain < -margin:
        verdict = f"does worse here{fewer}, with f = {_number(auto.fun)}"
    else:
        verdict = f"agrees, with f = {_number(auto.fun)}"
    st.markdown(f"{AUTO} {verdict}.", help=ABOUT)


def _show(opening: str, objective: Objective, result: Any, *notes: str, **more: Any) -> None:
    """`opening` is Markdown that has begun the bold type."""
    point = ", ".join(f"{n} = {_number(x)}" for n, x in zip(objective.names, result.x, strict=True))
    place = f"{point}," if len(result.x) <= MOST_IN_A_SENTENCE else "a point"
    answer = markdown_text(f"{place} where f = {_number(result.fun)}.")
    remarks = (f":small[{markdown_text(note)}]" for note in (*notes, *objective.notes_on(result.x)))
    st.markdown(" ".join([f"{opening} {answer}**", *remarks]), **more)
    if len(result.x) > MOST_IN_A_SENTENCE:
        st.expander("The point").text(point)


def _number(x: float) -> str:
    """A whole number keeps all its digits."""
    return str(int(x)) if float(x).is_integer() and abs(x) < 1e15 else f"{x:.7g}"
