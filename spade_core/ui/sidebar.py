"""The controls of a run. Each keeps its value in the session under the setting's name."""

import streamlit as st

from spade_core.figures.projection import Axes
from spade_core.locations import ASSETS
from spade_core.problems import WATCHABLE
from spade_core.problems.landscapes import LANDSCAPES
from spade_core.swarm.options import GUIDES
from spade_core.ui import settings as limits
from spade_core.ui.settings import Settings

GUIDE_LABELS = ("The surprisingly popular", "The most voted", "gbest (HCLPSO)")
PROJECTIONS = ("Principal components", "Two coordinates")


def guide_label(guide: str) -> str:
    return GUIDE_LABELS[GUIDES.index(guide)]


def current() -> Settings:
    return {name: st.session_state[name] for name in limits.NAMES}


def apply(settings: Settings, axes: Axes) -> None:
    """Move the controls. Call it before they are drawn, or from a callback."""
    first, second = axes or (0, 1)
    _set(
        settings
        | {"projection": PROJECTIONS[axes is not None], "across": first + 1, "up": second + 1}
    )


def _set(values: Settings) -> None:
    for name, value in values.items():
        st.session_state[name] = value


def _preset_chosen() -> None:
    if st.session_state.preset:
        _set(limits.with_preset(current(), st.session_state.preset))


def _problem_chosen(before: str) -> None:
    offered = limits.dimensions(st.session_state.problem)
    # Coming from a suite, a person who picks a landscape wants to see it.
    to_landscape = st.session_state.problem in LANDSCAPES and before not in LANDSCAPES
    if to_landscape or st.session_state.dimension not in offered:
        st.session_state.dimension = offered[0]
        _dimension_chosen()


def _dimension_chosen() -> None:
    budgets = {size: limits.paper_options(size)["max_evals"] for size in limits.DIMENSIONS}
    budget = budgets[st.session_state.dimension]
    if st.session_state.max_evals not in budgets.values():
        st.toast(f"The budget is now the paper's for this dimension, {budget:,}.")
    st.session_state.max_evals = budget


def _swarm_size_chosen() -> None:
    ranges = limits.whole_ranges(st.session_state.swarm_size)
    _set(
        {name: min(max(st.session_state[name], low), high) for name, (low, high) in ranges.items()}
    )


def show() -> tuple[Settings, Axes]:
    ranges = limits.whole_ranges(st.session_state.swarm_size)
    st.session_state.preset = limits.matching_preset(current(), st.session_state.get("preset"))
    with st.sidebar:
        st.selectbox(
            "Preset",
            limits.PRESETS,
            index=None,
            key="preset",
            placeholder="Your own settings",
            on_change=_preset_chosen,
        )
        st.selectbox(
            "Problem",
            WATCHABLE,
            key="problem",
            format_func=lambda name: WATCHABLE[name].title,
            on_change=_problem_chosen,
            args=(st.session_state.problem,),
        )
        left, right = st.columns(2)
        left.selectbox(
            "Dimension",
            limits.dimensions(st.session_state.problem),
            key="dimension",
            on_change=_dimension_chosen,
        )
        right.number_input("Seed", *ranges["seed"], key="seed")
        with st.container(key="graph_sliders"):
            _graph_sliders(ranges)
        with st.container():
            axes = _projection(st.session_state.dimension)
        with st.expander("Swarm, budget and guide"):
            _advanced(ranges)
        with st.popover("How to read this page", width="stretch"):
            st.markdown((ASSETS / "explorer-help.md").read_text(encoding="utf-8"))
    return current(), axes


def _graph_sliders(ranges: dict[str, tuple[int, int]]) -> None:
    st.slider(
        "**k0** · neighbours at the start",
        *ranges["k0"],
        key="k0",
        help="How many nearest particles each one sees at first, counting itself, up to all.",
    )
    st.slider(
        "**vk** · neighbours gained",
        *ranges["vk"],
        key="vk",
        help="How many more each one sees by the end: k = ⌊k0 + vk · t / T⌋.",
    )
    st.slider(
        "**n_exp** · experts",
        *ranges["n_exp"],
        key="n_exp",
        help="How many of the best particles may also be seen from afar, by chance.",
    )


def _advanced(ranges: dict[str, tuple[int, int]]) -> None:
    st.slider("Swarm size", *ranges["swarm_size"], key="swarm_size", on_change=_swarm_size_chosen)
    st.number_input(
        "Budget (evaluations)",
        *ranges["max_evals"],
        step=1_000,
        key="max_evals",
        help="A change of dimension resets it to the paper's 10,000 per dimension.",
    )
    st.slider(
        "Speed limit",
        *limits.VMAX_RANGE,
        key="vmax",
        help="The longest step in each coordinate, as a share of the box's width.",
    )
    st.selectbox(
        "Guide",
        GUIDES,
        key="guide",
        format_func=guide_label,
        help="Whose pbest the exploiters follow.",
    )


def _projection(dimension: int) -> Axes:
    if dimension == 2:
        return 0, 1
    chosen = st.radio("Draw the swarm on", PROJECTIONS, key="projection", persist_state="session")
    if chosen == PROJECTIONS[0]:
        return None
    coordinates = []
    for column, name, usual in zip(st.columns(2), ("across", "up"), (1, 2), strict=True):
        if st.session_state.get(name, dimension + 1) > dimension:
            st.session_state[name] = usual
        coordinates.append(
            column.selectbox(
                name.capitalize(), range(1, dimension + 1), key=name, format_func="x{}".format
            )
        )
    return coordinates[0] - 1, coordinates[1] - 1
