"""Plotly figures as plain dicts, which take no time to build. `go.Figure(chart)` shows one.

They are written in the light theme's colours, and the page swaps those for the dark theme's.
"""

import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spade_core.base.arrays import Floats
from spade_core.base.locations import ASSETS
from spade_core.base.tolerances import SOLVED

Chart = dict[str, Any]
Trace = dict[str, Any]
PALETTE = json.loads((ASSETS / "common" / "palette.json").read_text(encoding="utf-8"))
COLOURS = PALETTE["light"]
LOG = {"type": "log", "exponentformat": "power", "minorloglabels": "none"}
PERCENT = {"tickformat": ".0%", "hoverformat": ".2%", "rangemode": "tozero"}


def plain(values: ArrayLike) -> list[Any]:
    """Lists for JSON, with gaps for what is not finite."""
    array = np.asarray(values)
    if array.dtype.kind == "f":
        array = np.where(np.isfinite(array), array.astype(object), None)  # type: ignore[call-overload]
    return array.tolist()


def tint(colour: str, opacity: float) -> str:
    return f"{COLOURS[colour]}{round(255 * opacity):02x}"


def line(
    x: ArrayLike, y: ArrayLike, name: str, colour: str, *, marked: bool = False, **style: Any
) -> Trace:
    """A line, which is in the legend if it has a name."""
    return {
        "type": "scatter",
        "x": plain(x),
        "y": plain(y),
        "name": name,
        "showlegend": bool(name),
        "mode": "lines+markers" if marked else "lines",
        "line": {"color": COLOURS[colour], "width": 2, **style},
    }


def marks(x: ArrayLike, y: ArrayLike, name: str, colour: str, **style: Any) -> Trace:
    marker = {"color": COLOURS[colour], "size": 9, **style}
    return line(x, y, name, colour) | {"mode": "markers", "marker": marker}


def band(
    x: Floats, low: Floats, high: Floats, colour: str, name: str = "", opacity: float = 0.16
) -> Trace:
    edge = line(np.r_[x, x[::-1]], np.r_[low, high[::-1]], name, colour, width=0)
    return edge | {"fill": "toself", "fillcolor": tint(colour, opacity), "hoverinfo": "skip"}


def error_bars(low: Floats, middle: Floats, high: Floats, colour: str) -> Trace:
    """Error bars, to merge into the trace of the middle values."""
    reach = {"array": plain(high - middle), "arrayminus": plain(middle - low)}
    return {"error_y": reach | {"color": COLOURS[colour], "thickness": 1.5, "width": 0}}


def bars(x: ArrayLike, y: ArrayLike, name: str, colour: str, text: str, **style: Any) -> Trace:
    """A bar chart. `text` is a plotly template for the label on each bar."""
    return {
        "type": "bar",
        "x": plain(x),
        "y": plain(y),
        "name": name,
        "showlegend": bool(name),
        "marker": {"color": COLOURS[colour], **style},
        "texttemplate": text,
        "textposition": "outside",
        "cliponaxis": False,
    }


def box(values: ArrayLike, name: str, colour: str) -> Trace:
    """A box plot that lies down, with a dot for each value unless there are very many."""
    return {
        "type": "box",
        "x": plain(values),
        "name": name,
        "showlegend": False,
        "marker": {"color": COLOURS[colour], "size": 5},
        "fillcolor": tint(colour, 0.12),
        "boxpoints": "all" if np.size(values) <= 200 else "outliers",
        "pointpos": 0,
        "jitter": 0.7,
    }


def axis(title: str = "", **settings: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6},
        "gridcolor": COLOURS["rule"],
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,
        **settings,
    }


def span(values: Floats, room: float = 0.05) -> list[float]:
    """A range for an axis, with room around the finite values."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = room * ((high - low) or abs(high) or 1)
    return [low - margin, high + margin]


def error_axis(errors: Floats, title: str = "error") -> tuple[dict[str, Any], float]:
    """A log axis where the errors span decades; then zeros stand at the floor that is returned."""
    errors = errors[np.isfinite(errors)]
    above = errors[errors > 0]
    if not above.size or errors.min() < 0 or errors.max() < 100 * errors.min():
        return axis(title), -np.inf
    floor = min(SOLVED, above.min())
    title += f" (0 is drawn at {floor:.0e})" if errors.min() == 0 else ""
    return axis(title, **LOG), floor


def note(x: Any, y: Any, text: str, colour: str = "ink", **settings: Any) -> dict[str, Any]:
    font = {"color": COLOURS[colour], "size": 14}
    return {"x": x, "y": y, "text": text, "showarrow": False, "font": font, **settings}


def chart(
    title: str, traces: list[Trace], x: dict[str, Any], y: dict[str, Any], **layout: Any
) -> Chart:
    return {
        "data": traces,
        "layout": {
            "title": {"text": title, "x": 0, "y": 1, "pad": {"t": 6}, "font": {"size": 15}},
            "xaxis": x,
            "yaxis": y,
            "height": 320,
            "margin": {"l": 10, "r": 12, "t": 34, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container"},
            "font": {"color": COLOURS["ink"], "size": 13},
            "paper_bgcolor": COLOURS["paper"],
            "plot_bgcolor": COLOURS["paper"],
            **layout,
        },
    }
