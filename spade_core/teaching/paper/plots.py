"""The picture of a finding: our results with their uncertainty, beside the printed ones."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats
from spade_core.base.tolerances import SOLVED
from spade_core.teaching.paper import verdicts
from spade_core.views import charts

CLEAR, CONTEXT = "significant", "no claim"
# Each verdict has a shape as well as a colour.
LOOKS = {
    "": ("exploiter", "circle"),
    verdicts.AGREES: ("exploiter", "circle"),
    verdicts.CONFIRMED: ("gbest", "circle"),
    CLEAR: ("expert", "square"),
    verdicts.DIFFERS: ("explorer", "square"),
    verdicts.NOT_CONFIRMED: ("explorer", "square"),
    verdicts.CONTRADICTED: ("sbest", "diamond"),
    CONTEXT: ("faint", "triangle-up"),
    verdicts.NOT_TESTABLE: ("faint", "circle-open"),
    verdicts.NOT_COMPARABLE: ("faint", "circle-open"),
}
SCALES: dict[str, dict[str, Any]] = {
    "plain": {},
    "log": charts.LOG,
    "share": charts.PERCENT | {"range": [-0.08, 1.08], "dtick": 0.5},
    "percent": charts.PERCENT | {"rangemode": "normal"},
}
Shape = dict[str, Any]


class Point(NamedTuple):
    label: str
    ours: float
    low: float = math.nan
    high: float = math.nan
    printed: float = math.nan
    verdict: str = ""  # which it is drawn by
    group: str = ""
    claim: str = ""  # the verdict on what the paper claims here, if it claims anything
    why: str = ""


class Plot(NamedTuple):
    title: str
    bars: str  # what they span
    points: Sequence[Point]
    scale: str = "plain"  # one of SCALES
    even: float | None = None  # where a line marks no difference
    band: tuple[float, float] | None = None  # of the acceptable values
    agreeing: str = ""  # what it takes for a point to agree


def side_by_side(parts: Mapping[str, Plot]) -> Plot:
    points = [point._replace(group=name) for name, plot in parts.items() for point in plot.points]
    return next(iter(parts.values()))._replace(points=points)


def chart(plot: Plot, **layout: Any) -> charts.Chart:
    points, (shapes, shown) = plot.points, _references(plot)
    places, names, start = np.arange(len(points)), [], -0.5
    for group, members in groupby(point.group for point in points):
        stop = start + len([*members])
        above: Shape = {"yref": "paper", "yanchor": "bottom", "font": {"size": 13}}
        names += [charts.note((start + stop) / 2, 1, group, **above)] * bool(group)
        wall = {"x0": start, "x1": start, "yref": "paper", "y0": 0, "y1": 1}
        shapes += [_rule(wall, color=charts.COLOURS["rule"])] * (start > 0)
        start = stop
    labels = [point.label for point in points]
    ticks: dict[str, Any] = {
        "tickvals": places.tolist(),
        "ticktext": labels,
        "range": [-0.5, start],
        "ticklabeloverflow": "allow",
    }
    x = charts.axis(showgrid=False, tickfont={"size": 12}, **ticks)
    y = charts.axis(
        autorangeoptions={"include": shown}, tickfont={"size": 12}, **SCALES[plot.scale]
    )
    figure = charts.chart(
        plot.title, _traces(plot), x, y, shapes=shapes, annotations=names, **layout
    )
    figure["layout"]["margin"]["t"] += 16 * bool(names)
    return figure


def _traces(plot: Plot) -> list[charts.Trace]:
    floor, traces = SOLVED if plot.scale == "log" else -np.inf, []
    ours, low, high, printed = np.maximum([point[1:5] for point in plot.points], floor).T
    labels, drawn = (
        np.array([getattr(p, name) for p in plot.points]) for name in ("label", "verdict")
    )
    # The two marks of a point stand side by side, or one would hide the other.
    places, apart = np.arange(len(ours)), min(0.17, 0.015 * len(ours)) * np.isfinite(printed).any()

    def marks(rows: Bools, values: Floats, shift: float, *looks: str, **style: Any) -> charts.Trace:
        hover = {"text": labels[rows].tolist(), "hovertemplate": "%{text}: %{y}"}
        return charts.marks(places[rows] + shift, values[rows], *looks, **style) | hover

    if apart:
        cross = {"symbol": "x-thin-open", "size": 8, "line": {"width": 1.6}}
        traces.append(marks(np.isfinite(printed), printed, -apart, "printed", "ink", **cross))
    for verdict, (colour, symbol) in LOOKS.items():
        if (rows := drawn == verdict).any():
            name = f"ours: {verdict}" if verdict else "ours" * bool(apart)
            bars = charts.error_bars(low[rows], ours[rows], high[rows], colour)
            traces.append(marks(rows, ours, apart, name, colour, symbol=symbol) | bars)
    return traces


def _references(plot: Plot) -> tuple[list[Shape], list[float]]:
    """The line and the band, with the values that the axis needs in order to show them."""
    across, shapes, shown = {"xref": "paper", "x0": 0, "x1": 1}, [], []
    if plot.even is not None:
        level = across | {"y0": plot.even, "y1": plot.even}
        shapes.append(_rule(level, color=charts.COLOURS["faint"], dash="dash"))
        shown.append(plot.even)
    if plot.band:
        low, high = plot.band
        area = {"type": "rect", "y0": low, "y1": high, "fillcolor": charts.tint("gbest", 0.14)}
        shapes.append(_rule(across, width=0) | area)
        # Some room shows that the band has edges.
        shown += [low - (high - low) / 5, high + (high - low) / 5]
    return shapes, shown


def _rule(place: Shape, **style: Any) -> Shape:
    return place | {"type": "line", "layer": "between", "line": {"width": 1, **style}}
