"""Charts of a comparison."""

import html
from itertools import cycle

import numpy as np

from spade_core.base.text.wording import counted
from spade_core.studies.analysis import results
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.samples import Case
from spade_core.views import charts

COLOURS = ("exploiter", "explorer", "gbest", "sbest", "expert", "second")
DASHES = ("solid", "dash", "dot", "dashdot")
# More lines or bands than these cannot be told apart.
MOST_SHOWN, MOST_BANDS = 12, 4
# Five to a decade, as in COCO.
TARGETS = np.logspace(2, -8, 51)


def text(name: object) -> str:
    """A name as plain text, since plotly reads tags in its labels."""
    return html.escape(str(name), quote=False)


def legend_room(names: list[str]) -> int:
    """The extra height for a legend whose long names get a line each."""
    return 19 * max(len(names) - 3, 0) * (max(map(len, names)) > 20)


def _styles(comparison: Comparison) -> list[tuple[str, str, str]]:
    """The control and the best-ranked rivals, each with a colour and a dash."""
    rivals = comparison.rivals
    if comparison.ranking and len(rivals) >= MOST_SHOWN:
        ranks = dict(zip(comparison.samples.entrants, comparison.ranking.test.ranks, strict=True))
        rivals = sorted(rivals, key=ranks.__getitem__)
    return list(zip([comparison.control, *rivals][:MOST_SHOWN], cycle(COLOURS), cycle(DASHES)))


def boxes(comparison: Comparison, case: Case, about: str = "") -> charts.Chart:
    """The final errors on one problem. `about` goes before the title."""
    samples, styles = comparison.samples, _styles(comparison)
    row = samples.errors[samples.cases.index(case)]
    errors = [row[samples.entrants.index(name)] for name, _, _ in styles]
    measure = text(samples.measure)
    what = "errors" if measure == "error" else "values"
    title = f"{about}: final {what}" if about else f"Final {what}"
    if samples.higher_is_better:
        axis, floor = charts.axis(f"{measure} (higher is better)"), -np.inf
    else:
        axis, floor = charts.error_axis(np.concatenate(errors), measure)
    traces = [
        charts.box(np.maximum(sample, floor), text(name), colour)
        for sample, (name, colour, _) in zip(errors, styles, strict=True)
    ]
    names = charts.axis(autorange="reversed", type="category")
    return charts.chart(title, traces, axis, names, height=380)


def convergence(
    comparison: Comparison, case: Case, title: str = "Best error"
) -> charts.Chart | None:
    """The median error over the evaluations, or None if the runs have no checkpoints."""
    samples, found = comparison.samples, []
    for name, colour, dash in _styles(comparison):
        if curves := results.curves(samples.runs[samples.rows(case, name)]):
            quartiles = np.quantile(curves[1], (0.25, 0.5, 0.75), axis=0)
            known = np.isfinite(quartiles).all(axis=0)
            found.append((text(name), colour, dash, curves[0][0, known], quartiles[:, known]))
    if not found:
        return None
    axis, floor = charts.error_axis(np.concatenate([quartiles.ravel() for *_, quartiles in found]))
    bands, lines = [], list[charts.Trace]()
    for name, colour, dash, x, quartiles in found:
        low, median, high = np.maximum(quartiles, floor)
        bands.append(charts.band(x, low, high, colour))
        # The control comes first, and must stand out among many.
        lines.append(charts.line(x, median, name, colour, dash=dash, width=2 if lines else 3.5))
    traces, what = (lines, "") if len(lines) > MOST_BANDS else (bands + lines, " and quartiles")
    return charts.chart(
        f"{title}: median{what}",
        traces,
        charts.axis("evaluations"),
        axis,
        height=380 + legend_room([name for name, *_ in found]),
        showlegend=True,
    )


def targets_reached(comparison: Comparison) -> charts.Chart | None:
    """The share of targets reached, averaged over the problems that every entrant has in full."""
    samples, traces = comparison.samples, []
    whole = {case for case, row in zip(samples.cases, samples.whole, strict=True) if row.all()}
    for name, colour, dash in _styles(comparison):
        runs = samples.runs[samples.rows(None, name)]
        runs = runs.loc[[case in whole for case in zip(runs.problem, runs.dimension, strict=True)]]
        if not (curves := results.curves(runs)):
            continue
        spent = curves[0] / runs.dimension.to_numpy()[:, None]
        reached = np.searchsorted(-TARGETS, -np.nan_to_num(curves[1], nan=np.inf), side="right")
        weights = 1 / runs.groupby(["problem", "dimension"]).error.transform("size").to_numpy()
        gains = np.diff(reached, prepend=0) * weights[:, None] / len(whole) / len(TARGETS)
        x, places = np.unique(spent, return_inverse=True)
        shares = np.bincount(places.ravel(), gains.ravel()).cumsum()
        traces.append(charts.line(x, shares, text(name), colour, dash=dash, shape="hv"))
    if not traces:
        return None
    return charts.chart(
        f"Share of targets reached, on {counted(len(whole), 'problem')}",
        traces,
        charts.axis("evaluations / dimension", **charts.LOG),
        charts.axis(**charts.PERCENT),
        height=420,
        showlegend=True,
    )


def critical_difference(comparison: Comparison) -> charts.Chart:
    """Demšar's diagram: a bar joins the entrants whose mean ranks are too close to tell apart."""
    assert comparison.ranking
    (test, _, _, reach), k = comparison.ranking, len(comparison.samples.entrants)
    order = np.argsort(test.ranks, kind="stable")
    ranks = test.ranks[order]
    ends = np.searchsorted(ranks, ranks + reach, side="right") - 1
    groups = [(i, j) for i, j in enumerate(ends) if j > i and (i == 0 or j > ends[i - 1])]
    traces = [
        charts.line(
            ranks[[i, j]] + [-0.02 * k, 0.02 * k], [1 + 0.45 * line] * 2, "", "sbest", width=5
        )
        for line, (i, j) in enumerate(groups)
    ]
    labels, top, half = [], 1.4 + 0.45 * len(groups), (k + 1) // 2
    for place, (rank, column) in enumerate(zip(ranks, order, strict=True)):
        left = place < half
        x, y = 1 if left else k, top + (place if left else k - 1 - place)
        traces.insert(0, charts.line([rank, rank, x], [0, y, y], "", "faint", width=1.2))
        name = f"{text(comparison.samples.entrants[column])} ({rank:.2f})"
        labels.append(charts.note(x, y, name, xanchor="right" if left else "left"))
    longest = min(max(map(len, comparison.samples.entrants)) + 8, 44)
    return charts.chart(
        "Mean rank, 1 is best" + f". Critical difference {reach:.2f}" * (0 < reach < np.inf),
        traces,
        charts.axis(side="top", range=[1, k], showline=True, ticks="outside", showgrid=False),
        charts.axis(visible=False, range=[top + half - 0.4, 0]),
        height=int(90 + 26 * (top + half)),
        margin={"l": 7 * longest, "r": 7 * longest, "t": 64, "b": 4},
        annotations=labels,
        hovermode=False,
    )
