"""A typed formula, watched in the player."""

import shlex
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from spade_core.base import checks
from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing.cache import Reach, once
from spade_core.optimisers.contract.options import MAX_WATCHED
from spade_core.optimisers.minimize.typed_problem import Objective, check_variables, with_ranges
from spade_core.optimisers.replay.recording import Recording
from spade_core.reading.formulas import parsing, ranges, typeset
from spade_core.reading.formulas.parsing import Formula
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.query import Parameters, Query
from spade_core.ui.shared.run import export, links, live_player
from spade_core.ui.shared.run.settings import SWARM_SIZE
from spade_core.ui.shared.run.view_link import read_view
from spade_core.ui.shared.tab_cache import cached_unless_cancelled
from spade_core.ui.shared.tables import uploads
from spade_core.ui.your_problem import range_form
from spade_core.ui.your_problem.answers import Answers
from spade_core.views.player.formula_scene import FormulaScene
from spade_core.views.player.projection import Axes

BLANK = {"bounds": "*=-5:5", "integers": "", "constraints": "", "goal": "min"}
EXAMPLES = {
    "A curved valley": BLANK | {"formula": "(x-1)^2 + 100*(y-x^2)^2", "bounds": "x=-2:2,y=-1:3"},
    "With constraints": BLANK
    | {"formula": "(x-2)² + (y-2)² + sin(3x)", "constraints": "x + y <= 2; x² + y² <= 9"},
    "Whole numbers": {
        "formula": "5 chairs + 8 tables",
        "bounds": "chairs=0:7,tables=0:7",
        "integers": "chairs,tables",
        "constraints": "chairs + tables <= 6; 5 chairs + 9 tables <= 45",
        "goal": "max",
    },
    "Partly undefined": BLANK | {"formula": "sqrt(|x y| - 1) + ln(20 - x² - y²)", "goal": "max"},
}
OPENING = EXAMPLES["A curved valley"]
# Evaluations times operations.
MOST_WORK = 10**9
MOST_SHOWN = 12
UNLABELLED: dict[str, Any] = {"label_visibility": "collapsed"}
SYNTAX = (
    "Write `x^2` for a power, `2x` or `2*x` to multiply, and `|x|` for the absolute value. You can "
    "use pi and e. Functions include sin, cos, exp, ln, log10, sqrt, floor, min, max, erf and "
    "gamma. Write a sum as `sum(x_i^2, i=1..10)`, a product with `prod`, and cases as "
    "`if(x < 0, a, b)`. To name the variables yourself, begin with `f(x, y) =`. To give a name a "
    "value, end with `where n = 10`."
)


def show(controls: Controls, card: ProgressCard) -> None:
    start = controls.opening(_arrive)
    with st.container(horizontal=True, vertical_alignment="center", key="formula_row"):
        goals = {"min": "Minimise", "max": "Maximise"}
        maximise = controls.choice("goal", "Goal", goals, buttons, **UNLABELLED) == "max"
        text = controls.text_input("formula", "Formula", OPENING["formula"], **UNLABELLED)
        st.selectbox(
            "Or an example",
            EXAMPLES,
            None,
            key="formula_example",
            placeholder="Or an example",
            width=170,
            on_change=_load,
            args=(controls,),
            **UNLABELLED,
        )
        st.popover("Syntax").markdown(SYNTAX)
    try:
        formula = _parsed(controls, text)
        check_variables(formula)
        with st.sidebar:
            st.caption("Each variable's range")
            bounds, integers = range_form.show(
                controls, "bounds", formula.variables, OPENING["bounds"], "integers"
            )
    except ValueError as error:
        return uploads.complain(error, "The formula cannot be read")
    with st.sidebar:
        constraints = controls.text_input(
            "constraints",
            "Constraints, with ; between",
            "",
            st.text_area,
            placeholder="x + y <= 2; y >= 0",
        )
        with st.container(horizontal=True):
            seed = controls.seed(width=100)
            budget = controls.whole(
                "max_evals",
                "Evaluations",
                SWARM_SIZE,
                MAX_WATCHED,
                20_000,
                step=10_000,
                width=110,
            )
    settings = text, bounds, integers, constraints, maximise, seed, budget

    def run(progress: Progress) -> Recording:
        card.compile()
        task = objective.task(rng=seed, max_evals=budget)
        return Recording.of(task, progress)

    try:
        objective = Objective(formula, bounds, integers, constraints, maximise)
        if objective.operations * budget > MOST_WORK:
            raise ValueError(
                "this formula is so long that it can have at most "
                f"{MOST_WORK // objective.operations:,} evaluations"
            )
    except ValueError as error:
        return uploads.complain(error, "The ranges, constraints or budget cannot be used")
    _understood(objective)
    # What a visitor types is never written to a shared server's disk.
    if recording := cached_unless_cancelled(
        "formula", settings, run, card, "Recording the run", Reach.THIS_PROCESS
    ):

        def scene_of(link: Parameters, _: Progress = unwatched) -> FormulaScene:
            axes = _axes(link, len(formula.variables))
            return once(
                "formula_scene",
                (settings, axes),
                lambda _: FormulaScene(objective, recording, axes),
            )

        scene = scene_of(start["link"])
        answers = Answers(scene)
        scaled = start | {"openingView": _scaled(start["openingView"], scene)}
        if action := live_player.show(
            "explorer/live-formula", scaled, live_player.PlayerSource(scene_of)
        ):
            flags = [f"--formula={text}", f"--bounds={ranges.joined(bounds)}"]
            flags += [f"--integers={','.join(integers)}"] * bool(integers) + [
                "--maximise"
            ] * maximise
            flags += [f"--constraint={constraints}"] * bool(constraints.strip())
            command = shlex.join(
                ["spadepso", "run", *flags, f"--seed={seed}", f"--max-evals={budget}"]
            )
            named = {"problem": "formula", "seed": seed}
            export.offer(action | {"command": command}, scene_of(action["link"]), named)
        # Last, so that the player does not wait for it.
        answers.add_auto(settings, seed, budget, card)
    return None


def _parsed(controls: Controls, text: str) -> Formula:
    """A link's ranges name its variables, which settles whether a name such as E or k_i is one."""
    if "bounds" in controls.query:
        controls.set(linked={text: controls.query.peek("bounds")})
    with suppress(KeyError, ValueError):
        given = ranges.split(controls.get("linked", {})[text])
        formula = with_ranges(text, given)
        if set(formula.variables) == set(ranges.names(given)):
            return formula
    return parsing.formula(text)


def _load(controls: Controls) -> None:
    if name := st.session_state.formula_example:
        range_form.load(controls, **EXAMPLES[name])
        st.session_state.formula_example = None


def _arrive(query: Query) -> dict[str, Any]:
    """The player owns the axes, and has them in the form of the Explorer's links."""
    view = read_view(query, SWARM_SIZE, zoom="box", phases=True)
    across, up = (
        query.whole(name, usual, 1, range_form.MOST_VARIABLES)
        for name, usual in (("across", 1), ("up", 2))
    )
    projected = query.take("axes", None, partial(checks.one_of, choices=["pca"]))
    return live_player.opening(query, {"axes": projected or f"{across},{up}"}, view)


def _axes(link: Parameters, count: int) -> Axes:
    """Those that a formula of fewer variables no longer has give way to the first two."""
    if link["axes"] == "pca" and count > 2:
        return None
    with suppress(ValueError):
        return links.read_axes("axes", link["axes"], count if count > 2 else 0) or (0, 1)
    return 0, 1


def _scaled(view: dict[str, Any], scene: FormulaScene) -> dict[str, Any]:
    if isinstance(view["zoom"], str):
        return view
    return view | {"zoom": np.divide(view["zoom"], [*scene.link_scale, 1]).tolist()}


def _understood(objective: Objective) -> None:
    names = ", ".join(map(typeset.name, objective.names[:MOST_SHOWN]))
    names += r", \ldots" * (len(objective.names) > MOST_SHOWN)
    limits = r",\quad ".join(map(typeset.comparison, objective.comparisons))
    line = f"f({names}) = {typeset.latex(objective.formula.tree)}"
    with st.container(key="understood"):
        st.latex(line + rf"\qquad \text{{where}}\quad {limits}" * bool(limits))
        uploads.notes(objective.formula.notes)
