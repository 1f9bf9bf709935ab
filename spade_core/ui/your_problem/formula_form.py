"""A typed formula, watched in the player."""

import shlex
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing.cache import Reach, once
from spade_core.optimisers.contract.options import MAX_WATCHED
from spade_core.optimisers.minimize.typed_problem import TypedProblem, check_variables, with_ranges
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
from spade_core.views.player.projection import Axes, units_of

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
    if controls.arriving:
        controls.set(rounded_zoom="axes" not in controls.query)
    start = controls.opening(_arrive)
    controls.link(across=None, up=None)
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
                "max_evals", "Evaluations", SWARM_SIZE, MAX_WATCHED, 20_000, step=10_000, width=110
            )
    settings = text, bounds, integers, constraints, maximise, seed, budget

    def run(progress: Progress) -> Recording:
        card.compile()
        task = objective.task(rng=seed, max_evals=budget)
        return Recording.of(task, progress)

    try:
        objective = TypedProblem(formula, bounds, integers, constraints, maximise)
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
        if controls.get("rounded_zoom"):
            start = start | {"openingView": unrounded(start["openingView"], scene)}
        if action := live_player.show(
            "explorer/live-formula", start, live_player.PlayerSource(scene_of)
        ):
            action = action | {"command": _command(*settings)}
            export.offer(action, scene_of(action["link"]), {"problem": "formula", "seed": seed})
        # Last, so that the player does not wait for it.
        answers.add_auto(settings, seed, budget, card)
    return None


def _command(
    text: str,
    bounds: list[ranges.Range],
    integers: list[str],
    constraints: str,
    maximise: bool,
    seed: int,
    budget: int,
) -> str:
    flags = [f"--formula={text}", f"--bounds={ranges.joined(bounds)}"]
    flags += [f"--integers={','.join(integers)}"] * bool(integers) + ["--maximise"] * maximise
    flags += [f"--constraint={constraints}"] * bool(constraints.strip())
    return shlex.join(["spadepso", "run", *flags, f"--seed={seed}", f"--max-evals={budget}"])


def _parsed(controls: Controls, text: str) -> Formula:
    """The formula. A link's ranges settle whether a name such as E or k_i is a variable."""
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
    """What the player opens on. `across` and `up` are another spelling of `axes`."""
    view = read_view(query, SWARM_SIZE, zoom="box", phases=True)
    across, up = (
        query.whole(name, usual, 1, range_form.MOST_VARIABLES)
        for name, usual in (("across", 1), ("up", 2))
    )
    check = partial(links.read_axes, dimension=range_form.MOST_VARIABLES)
    axes = query.take("axes", (across - 1, up - 1), check)
    return live_player.opening(
        query, {"axes": f"{axes[0] + 1},{axes[1] + 1}" if axes else "pca"}, view
    )


def _axes(link: Parameters, count: int) -> Axes:
    """The link's axes, or the first two if a formula of `count` variables lacks them."""
    if link["axes"] == "pca" and count > 2:
        return None
    with suppress(ValueError):
        return links.read_axes("axes", link["axes"], count if count > 2 else 0) or (0, 1)
    return 0, 1


def unrounded(view: dict[str, Any], scene: FormulaScene) -> dict[str, Any]:
    """Converts the `zoom` of a link that has no `axes`. Its units are rounded, and 1 up to 1.5."""
    if isinstance(view["zoom"], str) or not scene.axes:
        return view
    ratios = units_of(np.ptp(scene.objective.bounds, axis=1), scene.axes)
    rounded = [float(f"{ratio:.2g}") if ratio > 1.5 else 1.0 for ratio in ratios]
    scales = [*np.divide(rounded, scene.projection.units), 1]
    return view | {"zoom": np.multiply(view["zoom"], scales).tolist()}


def _understood(objective: TypedProblem) -> None:
    names = ", ".join(map(typeset.name, objective.names[:MOST_SHOWN]))
    names += r", \ldots" * (len(objective.names) > MOST_SHOWN)
    limits = r",\quad ".join(map(typeset.comparison, objective.comparisons))
    line = f"f({names}) = {typeset.latex(objective.formula.tree)}"
    with st.container(key="understood"):
        st.latex(line + rf"\qquad \text{{where}}\quad {limits}" * bool(limits))
        uploads.notes(objective.formula.notes)
