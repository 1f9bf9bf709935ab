"""A model's curves over its data. Names from a user's table stay text."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.fitting.equations.infer import Inference
from spade_core.fitting.errors import CONFIDENCE, Errors
from spade_core.fitting.fit import Fit
from spade_core.fitting.model import Model
from spade_core.problems.ode import writing
from spade_core.views import charts
from spade_core.views.charts import Chart, flipbook
from spade_core.views.player.tiles import ranked

MOST_POINTS, CURVE_POINTS, HEIGHT, LANDSCAPE_SIDE = 400, 240, 340, 80
# An axis is logarithmic if half the rows lie within 1 / HEAPED of its length.
HEAPED = 20


def curve_over_points(
    title: str, across: str, data: tuple[Floats, Floats], curve: tuple[Floats, Floats]
) -> Chart:
    """A curve over its data. The axes fit the data, so they stand still while it moves."""
    x, y = (
        charts.axis(html.escape(name), range=charts.span(v))
        for name, v in zip((across, ""), data, strict=True)
    )
    traces = [
        charts.marks(*data, "data", "faint", size=6),
        charts.line(curve[0], _near(curve[1], y), "model", "exploiter", width=2.5),
    ]
    return charts.chart(html.escape(title), traces, x, y, height=HEIGHT)


def _near(heights: Floats, axis: dict[str, Any]) -> Floats:
    """Heights clipped, since a browser cannot draw to a point very far outside the plot."""
    low, high = axis["range"]
    return heights.clip(low - 50 * (high - low), high + 50 * (high - low))


def series_charts(
    time: str, names: Sequence[str], data: tuple[Floats, Floats], curves: tuple[Floats, Floats]
) -> list[Chart]:
    """A chart for each name. `data` and `curves` are times, and a column for each name."""
    return [
        curve_over_points(name, time, (data[0], data[1][:, i]), (curves[0], curves[1][:, i]))
        for i, name in enumerate(names)
    ]


def inference_book(found: Inference, true: Sequence[str] = ()) -> flipbook.Flipbook:
    series, scaled, pages = found.series, found.scaled.thinned(MOST_POINTS), []
    fine = np.linspace(0, 1, CURVE_POINTS)
    data = scaled.first_time + scaled.times * scaled.span, scaled.values * scaled.scales
    for stage, detail, candidate in found.steps:
        curves = (
            scaled.first_time + fine * scaled.span,
            scaled.curves(candidate, fine) * scaled.scales,
        )
        equations = {"Found": writing.as_html(found.model(candidate), series.names)}
        pages.append(
            flipbook.Page(
                f"{stage.capitalize()}, {detail}. {_quality(found.largest_miss(candidate))}.",
                series_charts(series.time, series.names, data, curves),
                equations | ({"True": true} if true else {}),
            )
        )
    return flipbook.bound(pages, [1] * len(series.names))


def _quality(miss: float) -> str:
    if not miss < 1:
        return "The curves stray far from the data"
    share = f"{100 * miss:.3g}%" if miss > 1e-5 else "under 0.001%"
    return f"The largest miss is {share} of its variable's range"


def fit_book(fit: Fit) -> flipbook.Flipbook:
    shown, played = fit.model.thinned(MOST_POINTS), fit.flight.moments if fit.flight else []
    moments = [(f"The swarm, after {m.nfev:,} evaluations", m.best, m.positions) for m in played]
    particles = played[-1].positions if played else np.empty((0, len(fit.bounds)))
    if fit.start is not None:
        moments.append(("At the start", fit.start, particles))
    if fit.polished:
        moments.append(("After the polish", fit.polished.x, particles))
    reach = 1.5 * np.abs(shown.residuals(fit.best.x)).max() or 1.0
    landscape = _landscape(shown, fit) if len(fit.bounds) == 2 else None
    pages = []
    for index, (when, best, positions) in enumerate(moments, 1):
        figures = _model_charts(shown, best, reach, fit.errors if index == len(moments) else None)
        if landscape:
            swarm = charts.marks(positions[:, 0], positions[:, 1], "particles", "exploiter", size=6)
            star = charts.marks(best[:1], best[1:], "best", "sbest", size=14, symbol="star")
            figures.append(landscape | {"data": [*landscape["data"], swarm, star]})
        values = ", ".join(fit.errors.described(best))
        caption = f"{when}: {values}. The sum of squares is {fit.model.squares(best):.6g}."
        pages.append(flipbook.Page(caption, figures))
    return flipbook.bound(pages, (4, 3, 3) if landscape else (3, 2))


def _model_charts(model: Model, x: Floats, reach: float, errors: Errors | None) -> list[Chart]:
    """The curve and the residuals. With several inputs, the rows stand in order of value."""
    if len(model.inputs) == 1:
        ((name, places),), across = model.inputs.items(), next(iter(model.headings.values()))
        # As for doses, which a linear axis would heap up at one end.
        wide = places.min() > 0 and np.median(places) < places.max() / HEAPED
        along = (np.geomspace if wide else np.linspace)(places.min(), places.max(), CURVE_POINTS)
        inputs = {name: along}
    else:
        order, wide = np.argsort(model.observed), False
        places, across = np.argsort(order) + 1.0, f"rows, in order of {model.subject}"
        along, inputs = np.sort(places), {name: v[order] for name, v in model.inputs.items()}
    curve = along, np.broadcast_to(model.predicted(x, inputs), len(along))
    over = curve_over_points(model.subject, across, (places, model.observed), curve)
    if wide:
        over["layout"]["xaxis"] |= charts.LOG | {"range": charts.span(np.log10(places))}
    if model.weighted:
        bars = {"array": charts.plain(1 / model.weights), "width": 0, "thickness": 1}
        over["data"][0]["error_y"] = bars | {"color": charts.COLOURS["faint"]}
    edges = _edges(errors, inputs, len(along))
    over["data"].insert(0, _band(along, _near(edges, over["layout"]["yaxis"])))
    return [over, _residual_chart(model, x, places, over["layout"]["xaxis"], reach, errors)]


def _residual_chart(
    model: Model,
    x: Floats,
    places: Floats,
    across: dict[str, Any],
    reach: float,
    errors: Errors | None,
) -> Chart:
    """The residuals, with the band, which round the curve is often too thin to see."""
    residuals, order = model.residuals(x), np.argsort(places)
    symbols = np.select(
        [residuals > reach, residuals < -reach], ["triangle-up", "triangle-down"], "circle"
    )
    dots = charts.marks(
        places, residuals.clip(-reach, reach), "", "exploiter", size=7, symbol=symbols.tolist()
    )
    y = charts.axis(range=[-1.06 * reach, 1.06 * reach], zeroline=True)
    title = f"Residuals{' ÷ uncertainty' * model.weighted} (▲▼ off scale)"
    edges = (_edges(errors, model.inputs, len(places)) - model.predicted(x)) * model.weights
    band = _band(places[order], _near(edges[:, order], y))
    return charts.chart(title, [band, dots], across, y, height=HEIGHT)


def _edges(errors: Errors | None, inputs: dict[str, Floats], count: int) -> Floats:
    """The band's edges, (2, count), or (0, count) while the search goes on."""
    edges = errors.band(inputs) if errors else ()
    return np.reshape([np.broadcast_to(edge, count) for edge in edges], (-1, count))


def _band(along: Floats, edges: Floats) -> charts.Trace:
    """The band's trace. It may be empty, since every page of a book needs the same traces."""
    x, low, high = (along, *edges) if edges.size else np.empty((3, 0))
    return charts.band(x, low, high, "exploiter", f"{CONFIDENCE:.0%} band", 0.22)


def _searched(fit: Fit) -> tuple[Floats, Any]:
    """The swarm's ranges and which have a log scale, or else ranges round the start and fit."""
    if fit.flight:
        return fit.flight.box, fit.flight.wide
    ends = np.sort([fit.best.x if fit.start is None else fit.start, fit.best.x], axis=0).T
    margins = np.abs(ends).max(axis=1) / 2
    return ends + np.outer(np.where(margins, margins, 1), [-1, 1]), np.zeros(len(ends), bool)


def _landscape(model: Model, fit: Fit) -> Chart:
    """The sum of squares over the searched ranges, widened to hold the polished point."""
    sides, axes = [], []
    for name, best, box, wide in zip(model.parameters, fit.best.x, *_searched(fit), strict=True):
        ends = np.array([min(box[0], best - abs(best) / 9), max(box[1], best + abs(best) / 9)])
        ends = box if box[0] <= best <= box[1] else ends
        wide &= ends[0] > 0
        sides.append((np.geomspace if wide else np.linspace)(ends[0], ends[1], LANDSCAPE_SIDE))
        scale = charts.LOG if wide else {}
        axes.append(charts.axis(name, range=(np.log10(ends) if wide else ends).tolist(), **scale))
    x, y = sides
    ranks = ranked(model.squares(np.stack(np.meshgrid(x, y), axis=-1))).round(3)
    contours = {
        "type": "contour",
        **{name: charts.plain(values) for name, values in zip("xyz", (x, y, ranks), strict=True)},
        "colorscale": [[0, charts.COLOURS["paper"]], [1, charts.COLOURS["rule"]]],
        "line": {"width": 0.5, "color": charts.COLOURS["faint"]},
        "ncontours": 11,
        "showscale": False,
        "hoverinfo": "skip",
    }
    return charts.chart("The sum of squares, by rank", [contours], *axes, height=HEIGHT)
