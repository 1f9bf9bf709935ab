"""The controls of a run."""

from functools import cache, partial

import streamlit as st

from spade_core.charts.thumbnails import thumbnail
from spade_core.lessons import opening
from spade_core.locations import ASSETS
from spade_core.player.projection import Axes
from spade_core.problems import dug, get_problem
from spade_core.problems.landscapes import LANDSCAPES
from spade_core.ui.shared import live_player, page
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.following import follower
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.query import VERSION
from spade_core.ui.shared.run import links, presets, settings
from spade_core.ui.shared.run.settings import Settings

# The dug landscape, among the pictures.
OWN = "own"


def current(controls: Controls) -> Settings:
    return {name: controls[name] for name in settings.defaults()}


def show(controls: Controls, card: Card, effects: bool = False) -> tuple[Settings, Axes]:
    """With `effects`, it leaves room under the sliders for the player to draw theirs."""
    for name in ("seed", "axes"):
        if action := live_player.take(name):
            controls.set(**{name: action[name]})
    if action := live_player.take("dig"):
        controls.set(problem=dug.name_of(action["bumps"]), dimension=2)
    chosen, axes = current(controls), _axes(controls)
    controls.link(**links.write(chosen, axes))
    with st.sidebar.container(key="controls", gap="xsmall"):
        landscapes(controls, card)
        _swap_and_help(controls)
        drawn = effects and settings.is_built_in(chosen)
        with st.container(key="effects" if drawn else "sliders", gap=None):
            _swept(controls, drawn)
            if effects and not drawn:
                st.caption(
                    "The sliders' effects are not drawn for a plug-in. Side by side and "
                    "Benchmarks test it over many seeds."
                )
        with st.container(key="settings", gap="xsmall"):
            problem(controls)
            st.selectbox(
                "Preset",
                presets.PRESETS,
                index=None,
                placeholder="Your own settings",
                **follower(
                    "preset",
                    presets.matching_preset(chosen, st.session_state.get("preset")),
                    partial(_preset_chosen, controls),
                ),
            )
            with st.expander("Swarm, budget and guide"):
                _other_options(controls)
    return chosen, axes


def _axes(controls: Controls) -> Axes:
    """They are chosen in the player."""
    axes, dimension = controls["axes"], controls["dimension"]
    if dimension == 2 or (axes and max(axes) >= dimension):
        return 0, 1
    return axes and (axes[0], axes[1])


@cache
def _thumbnails() -> str:
    """As styles, since a picture in a label would travel with every request."""
    buttons = '[class*="st-key-landscape_"] button'
    rules = (
        f"{buttons}:nth-child({i + 1}) {{ --thumbnail: url({thumbnail(name)}) }}"
        for i, name in enumerate([*LANDSCAPES, dug.EXAMPLE])
    )
    return f"<style>{' '.join(rules)}</style>"


def landscapes(controls: Controls, card: Card) -> None:
    """As pictures. The last is the one that this visitor has dug."""
    card.compile(get_problem("sphere"))
    st.html(_thumbnails())
    before = controls["problem"]
    titles = {name: landscape.title for name, landscape in LANDSCAPES.items()}
    titles[OWN] = "Dig your own landscape" if controls.name == "explorer" else dug.TITLE

    def chosen(landscape: str) -> None:
        controls.set(problem=_last_dug(controls) if landscape == OWN else landscape)
        _problem_chosen(controls, before)

    shown = OWN if dug.is_dug(before) else before if before in LANDSCAPES else None
    st.pills(
        "Landscape",
        titles,
        required=True,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        **follower("landscape", shown, chosen),
    )
    if shown == OWN and controls.name != "explorer":
        query = {"v": VERSION, "problem": before, "zoom": "box", **opening.TEN}
        st.page_link(page.script("explorer"), label="Dig it in the Explorer", query_params=query)


def _last_dug(controls: Controls) -> str:
    if dug.is_dug(controls["problem"]):
        st.session_state.dug = controls["problem"]
    return st.session_state.get("dug", dug.EXAMPLE)


def _swap_and_help(controls: Controls) -> None:
    with st.container(horizontal=True, gap="xsmall", key="swarm_and_help"):
        small = controls["swarm_size"] < settings.SWARM_SIZE
        st.button(
            "Use the paper's 40 particles" if small else "Use ten particles",
            key="swap_swarm",
            on_click=partial(_preset_chosen, controls, presets.PAPER if small else presets.SMALL),
            width="stretch",
        )
        with st.popover("Help"):
            st.markdown((ASSETS / "explorer-help.md").read_text(encoding="utf-8"))


def _swept(controls: Controls, effects: bool) -> None:
    for name, option in settings.options(controls["swarm_size"]).items():
        if option.swept:
            controls.draw(name, option.field)
            if effects:
                st.html(f'<div class="sp-slot" data-slot="{name}"></div>')
    if effects:
        st.html('<div class="sp-slot" data-slot="study"></div>')


def problem(controls: Controls) -> None:
    """With its dimension, and the seed."""
    before = controls["problem"]
    with st.container(horizontal=True, gap="xsmall", key="dimension_and_seed"):
        sizes = settings.dimension_field(before)
        controls.draw("dimension", sizes, on_change=partial(_dimension_chosen, controls))
        controls.seed()
    names = settings.problem_field(_last_dug(controls))
    controls.draw("problem", names, on_change=partial(_problem_chosen, controls, before))


def _other_options(controls: Controls) -> None:
    for name, option in settings.options(controls["swarm_size"]).items():
        if not option.swept:
            on_change = partial(_swarm_size_chosen, controls) if name == "swarm_size" else None
            controls.draw(name, option.field, on_change=on_change)


def _preset_chosen(controls: Controls, preset: str | None) -> None:
    if preset:
        controls.set(**presets.with_preset(current(controls), preset))
        st.session_state.preset = preset  # for both pages, as the run is


def _problem_chosen(controls: Controls, before: str) -> None:
    offered = settings.dimensions(controls["problem"])
    # Coming from a suite, a person who picks a landscape wants to see it.
    was_landscape = before in LANDSCAPES or dug.is_dug(before)
    to_landscape = controls["problem"] in LANDSCAPES and not was_landscape
    if to_landscape or controls["dimension"] not in offered:
        controls.set(dimension=offered[0])
        _dimension_chosen(controls)


def _dimension_chosen(controls: Controls) -> None:
    budget, *usual = (
        settings.paper_options(size)["max_evals"]
        for size in (controls["dimension"], *settings.DIMENSIONS)
    )
    if controls["max_evals"] not in usual:
        st.toast(f"The budget is now the paper's for this dimension, {budget:,}.")
    controls.set(max_evals=budget)


def _swarm_size_chosen(controls: Controls) -> None:
    options = settings.options(controls["swarm_size"])
    controls.set(**{name: option.field.nearest(controls[name]) for name, option in options.items()})
