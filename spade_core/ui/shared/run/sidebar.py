"""The controls of a run. Each keeps its value in the session under the setting's name."""

from functools import cache, partial

import streamlit as st

from spade_core.charts.thumbnails import thumbnail
from spade_core.locations import ASSETS
from spade_core.player.projection import Axes
from spade_core.problems import WATCHABLE, get_problem
from spade_core.problems.landscapes import LANDSCAPES
from spade_core.swarm.options import GUIDES
from spade_core.ui.shared import live_player
from spade_core.ui.shared.following import follower
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import settings as limits
from spade_core.ui.shared.run.settings import Settings

GUIDE_LABELS = ("The surprisingly popular", "The most voted", "gbest (HCLPSO)")
SLIDERS = {
    "k0": (
        "Neighbours at the start, **k0**",
        "How many of the nearest particles each one sees at first, counting itself. With more, "
        "news of a good spot reaches more voters.",
    ),
    "vk": (
        "Neighbours gained later, **vk**",
        "How many more of the nearest particles each one sees by the end of the run. They are "
        "added one by one.",
    ),
    "n_exp": (
        "Experts seen from afar, **n_exp**",
        "How many of the best particles count as experts. Any particle may see an expert, by "
        "chance, however far away it is.",
    ),
}


def guide_label(guide: str) -> str:
    return GUIDE_LABELS[GUIDES.index(guide)]


def current() -> Settings:
    return {name: st.session_state[name] for name in limits.NAMES}


def apply(settings: Settings, axes: Axes) -> None:
    """Move the controls. Call it before they are drawn, or from a callback."""
    _set(settings | {"axes": axes})


def _set(values: Settings) -> None:
    for name, value in values.items():
        st.session_state[name] = value


def _preset_chosen(preset: str | None) -> None:
    if preset:
        _set(limits.with_preset(current(), preset) | {"preset": preset})


def _landscape_chosen(before: str, landscape: str) -> None:
    st.session_state.problem = landscape
    _problem_chosen(before)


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


def show(card: Card, effects: bool = False) -> tuple[Settings, Axes]:
    """With `effects`, it leaves room under the sliders for the player to draw theirs."""
    card.compile(get_problem("sphere"))  # for the thumbnails
    for name in ("seed", "axes"):
        if action := live_player.take(name):
            st.session_state[name] = action[name]
    ranges = limits.whole_ranges(st.session_state.swarm_size)
    preset = limits.matching_preset(current(), st.session_state.get("preset"))
    with st.sidebar.container(key="controls", gap="xsmall"):
        _landscapes()
        with st.container(horizontal=True, gap="xsmall", key="swarm_and_help"):
            small = st.session_state.swarm_size < limits.defaults()["swarm_size"]
            st.button(
                "Use the paper's 40 particles" if small else "Use ten particles",
                key="swap_swarm",
                on_click=_preset_chosen,
                args=(limits.PAPER if small else limits.SMALL,),
                width="stretch",
            )
            with st.popover("Help"):
                st.markdown((ASSETS / "explorer-help.md").read_text(encoding="utf-8"))
        with st.container(key="effects" if effects else "sliders", gap=None):
            for name, (label, explanation) in SLIDERS.items():
                st.slider(label, *ranges[name], key=name, help=explanation)
                if effects:
                    st.html(f'<div class="sp-slot" data-slot="{name}"></div>')
            if effects:
                st.html('<div class="sp-slot" data-slot="study"></div>')
        with st.container(horizontal=True, gap="xsmall", key="dimension_and_seed"):
            st.selectbox(
                "Dimension",
                limits.dimensions(st.session_state.problem),
                key="dimension",
                on_change=_dimension_chosen,
            )
            st.number_input("Seed", *ranges["seed"], key="seed")
        st.selectbox(
            "Problem",
            WATCHABLE,
            key="problem",
            format_func=lambda name: WATCHABLE[name].title,
            on_change=_problem_chosen,
            args=(st.session_state.problem,),
        )
        st.selectbox(
            "Preset",
            limits.PRESETS,
            index=None,
            placeholder="Your own settings",
            **follower("preset", preset, _preset_chosen),
        )
        with st.expander("Swarm, budget and guide"):
            _advanced(ranges)
    return current(), _axes(st.session_state.dimension)


@cache
def _thumbnails() -> str:
    """As styles, since a picture in a label would travel with every request."""
    buttons = '[class*="st-key-landscape_"] button'
    rules = (
        f"{buttons}:nth-child({i + 1}) {{ --thumbnail: url({thumbnail(name)}) }}"
        for i, name in enumerate(LANDSCAPES)
    )
    return f"<style>{' '.join(rules)}</style>"


def _landscapes() -> None:
    st.html(_thumbnails())
    problem = st.session_state.problem
    shown = problem if problem in LANDSCAPES else None
    st.pills(
        "Landscape",
        LANDSCAPES,
        required=True,
        format_func=lambda name: LANDSCAPES[name].title,
        label_visibility="collapsed",
        **follower("landscape", shown, partial(_landscape_chosen, problem)),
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


def _axes(dimension: int) -> Axes:
    """They are chosen in the player."""
    axes = st.session_state.axes
    if dimension == 2 or (axes and max(axes) >= dimension):
        return 0, 1
    return axes and (axes[0], axes[1])
