"""The Explorer's links. They are read here; the player keeps the address bar up to date."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from spade_core import checks
from spade_core.figures.projection import Axes
from spade_core.problems import REGISTRY
from spade_core.swarm.options import GUIDES
from spade_core.ui import settings as limits
from spade_core.ui import sidebar
from spade_core.ui.settings import Settings

VERSION = "1"
PHASES = ("move", "evaluate", "neighbours", "experts", "vote")
LAYERS = ("neighbours", "experts", "pbests", "trails", "numbers")
# Streamlit's own.
IGNORED = ("embed", "embed_options")
MAX_LENGTH = 100


class Link(NamedTuple):
    settings: Settings
    axes: Axes
    view: dict[str, Any]
    rejected: list[str]


def open_once() -> dict[str, Any]:
    """Apply the link that this tab was opened with. Returns the view that the player starts on."""
    if "link" not in st.session_state:
        st.session_state.link = link = read(st.query_params.to_dict())
        sidebar.apply(link.settings, link.axes)
    return st.session_state.link.view | {"notices": st.session_state.link.rejected}


def write(settings: Settings, axes: Axes) -> dict[str, str]:
    """Every setting is spelled out, so that a link outlives a change of defaults."""
    query = {"v": VERSION} | {name: str(settings[name]) for name in limits.NAMES}
    if settings["dimension"] > 2:
        query["axes"] = "pca" if axes is None else f"{axes[0] + 1},{axes[1] + 1}"
    return query


def read(query: Mapping[str, str]) -> Link:
    """A bad value gives way to the default, with a sentence that says so."""
    unread, rejected = dict(query), list[str]()

    def take(name: str, default: Any, check: Callable[[str, Any], Any]) -> Any:
        if name not in unread:
            return default
        try:
            return check(name, _typed(unread.pop(name)))
        except (TypeError, ValueError) as error:
            rejected.append(f"Ignored in this link: {error}.")
            return default

    def whole(name: str, default: Any, low: int, high: int) -> Any:
        return take(name, default, partial(checks.whole, low=low, high=high))

    take("v", None, partial(checks.whole_among, choices=(int(VERSION),)))
    settings = limits.defaults()
    problem = settings["problem"] = take("problem", settings["problem"], _problem)
    offered = limits.dimensions(problem)
    dimension = take("dimension", offered[0], partial(checks.whole_among, choices=offered))
    n = whole("swarm_size", settings["swarm_size"], *limits.whole_ranges(0)["swarm_size"])
    settings |= {"dimension": dimension} | limits.paper_options(dimension, swarm_size=n)
    for name, (low, high) in limits.whole_ranges(n).items():
        settings[name] = whole(name, settings[name], low, high)
    low_vmax, high_vmax = limits.VMAX_RANGE
    settings["vmax"] = take(
        "vmax", settings["vmax"], partial(checks.real, low=low_vmax, high=high_vmax)
    )
    settings["guide"] = take("guide", settings["guide"], partial(checks.one_of, choices=GUIDES))

    axes = take("axes", None, partial(_axes, dimension=dimension))
    particle = whole("particle", None, 1, n)
    view = {
        "t": whole("iteration", 0, 0, 10 * limits.MAX_EVALS),
        "phase": PHASES.index(take("phase", "vote", partial(checks.one_of, choices=PHASES))),
        "selected": None if particle is None else particle - 1,
        "zoom": take("zoom", "core", _zoom),
        "hidden": take("hide", [], _layers),
    }
    if unknown := [name[:MAX_LENGTH] for name in unread if name not in IGNORED]:
        rejected.append(
            f"Ignored in this link, as no setting has the name: {', '.join(unknown[:5])}."
        )
    return Link(settings, axes, view, rejected)


def _typed(text: str) -> int | float | str:
    text = text.strip().lower()
    if len(text) > MAX_LENGTH:
        return f"{text[:MAX_LENGTH]}…"
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return text


def _items(value: Any) -> list[Any]:
    return [_typed(item) for item in str(value).split(",") if item]


def _problem(name: str, value: Any) -> str:
    if value not in REGISTRY:
        raise ValueError(
            f"{name} must be a name such as 'rastrigin' or 'cec2014/f4'; got {value!r}"
        )
    return value


def _axes(name: str, value: Any, dimension: int) -> Axes:
    if value == "pca":
        return None
    if len(pair := _items(value)) != 2:
        raise ValueError(f"{name} must be 'pca' or two coordinates such as '1,2'; got {value!r}")
    first, second = (checks.whole(f"each of {name}", item, 1, dimension) - 1 for item in pair)
    return first, second


def _zoom(name: str, value: Any) -> Any:
    if value in ("core", "swarm", "box"):
        return value
    if len(square := _items(value)) != 3:
        raise ValueError(
            f"{name} must be 'core', 'swarm', 'box' or 'x,y,half-width'; got {value!r}"
        )
    x, y = (checks.real(f"the centre of {name}", item, -1e6, 1e6) for item in square[:2])
    return [x, y, checks.real(f"the half-width of {name}", square[2], 1e-300, 1e6)]


def _layers(name: str, value: Any) -> list[str]:
    return [checks.one_of(f"each of {name}", item, LAYERS) for item in _items(value)]
