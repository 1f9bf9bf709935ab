"""Charts of one optimiser's results against the options that an experiment varied."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.optimisers.methods import methods
from spade_core.problems import unloaded
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.entrants import split_settings
from spade_core.studies.analysis.samples import Case, Samples
from spade_core.views import charts
from spade_core.views.charts.comparisons import (
    COLOURS,
    DASHES,
    MOST_BANDS,
    MOST_SHOWN,
    legend_room,
    text,
)

# An axis is logarithmic once the values span this factor.
WIDE = 30


class VariedOption(NamedTuple):
    """One option's values. Each line holds the rest fixed, and has an entrant for some values."""

    option: str
    lines: dict[str, dict[Any, int]]  # by the line's name, each value's column in the samples

    @property
    def values(self) -> list[Any]:
        values = dict.fromkeys(value for line in self.lines.values() for value in line)
        return sorted(values) if self.is_numeric else [*values]

    @property
    def is_numeric(self) -> bool:
        values = (value for line in self.lines.values() for value in line)
        return all(type(value) in (int, float) and abs(value) < 1e300 for value in values)


def sweeps(samples: Samples) -> dict[str, VariedOption]:
    """Each option in which some entrants of one algorithm differ, and in nothing else."""
    firsts = samples.runs.drop_duplicates("entrant").set_index("entrant").loc[samples.entrants]
    runs, split = list(firsts.itertuples()), split_settings(firsts)
    given = [split[run.settings][0] for run in runs]
    found = {}
    for option in dict.fromkeys(name for options in given for name in options if name):
        lines: dict[str, dict[Any, int]] = {}
        for column, (run, options) in enumerate(zip(runs, given, strict=True)):
            value = options[option] if option in options else _default(run, options, option)
            words = samples.entrants[column].split()
            name = " ".join(word for word in words if not word.startswith(f"{option}="))
            if value is not None:
                lines.setdefault(name, {})[value if np.isscalar(value) else str(value)] = column
        if lines := {name: line for name, line in lines.items() if len(line) > 1}:
            found[option] = VariedOption(option, lines)
    return found


def _default(run: Any, options: dict[str, Any], option: str) -> Any:
    """An option's default, which a store leaves out. None if it cannot be known."""
    if not ((method := methods().get(run.algorithm)) and method.accepts(option)):
        return None
    try:
        protocol = unloaded(run.problem, run.dimension or None).default_options
    except ValueError:
        protocol = {}
    try:
        resolved = method.options(max(run.dimension, 2), options, protocol)
    except (TypeError, ValueError):
        return None
    return getattr(method, "defaults", {}).get(option, getattr(resolved, option, None))


def of_errors(samples: Samples, sweep: VariedOption, case: Case) -> charts.Chart:
    """The median error on one problem, against the option."""
    row, axis, floor = samples.errors[samples.cases.index(case)], charts.axis(), -np.inf
    quartiles = np.array(
        [np.quantile(each, (0.25, 0.5, 0.75)) if len(each) else [np.nan] * 3 for each in row]
    )
    if not samples.higher_is_better:
        axis, floor = charts.error_axis(quartiles.ravel())
    axis["title"]["text"] = axis["title"]["text"].replace("error", text(samples.measure), 1)
    title = f"On {text(case)}: median"
    return _curves(title, "quartiles", sweep, np.maximum(quartiles, floor), axis)


def of_ranks(comparison: Comparison, sweep: VariedOption) -> charts.Chart:
    """The mean rank against the option. The problems' errors have no common scale."""
    assert comparison.ranking
    test, _, critical, reach = comparison.ranking
    # Where no gap is significant, all the spans overlap.
    width = reach if reach < np.inf else max(critical, np.ptp(test.ranks))
    spans = test.ranks[:, None] + width * np.array([-0.5, 0, 0.5])
    title = f"On {test.problems} problems: mean rank"
    return _curves(title, "critical difference", sweep, spans, charts.axis("rank (1 is best)"))


def _curves(
    title: str, spread: str, sweep: VariedOption, spans: Any, y: dict[str, Any]
) -> charts.Chart:
    """A curve for each line. `spans` has a low, a middle and a high value for each entrant."""
    values, bands, lines = sweep.values, [], []
    places = values if sweep.is_numeric else range(len(values))
    for i, (name, line) in enumerate([*sweep.lines.items()][:MOST_SHOWN]):
        colour, dash = COLOURS[i % len(COLOURS)], DASHES[i % len(DASHES)]
        known = [(x, line[value]) for x, value in zip(places, values, strict=True) if value in line]
        x, columns = map(np.array, zip(*known, strict=True))
        low, middle, high = spans[columns].T
        if sweep.is_numeric:
            bands.append(charts.band(x, low, high, colour))
            lines.append(charts.line(x, middle, text(name), colour, marked=True, dash=dash))
        else:
            # Nothing lies between two words, so no line joins them.
            dots = charts.marks(x + 0.04 * i, middle, text(name), colour)
            lines.append(dots | charts.error_bars(low, middle, high, colour))
    ticks = {"tickvals": [*places], "ticktext": [*map(text, values)]} if len(values) < 20 else {}
    is_wide = sweep.is_numeric and 0 < WIDE * values[0] <= values[-1]
    across = charts.axis(text(sweep.option), **ticks, **charts.LOG if is_wide else {})
    if len(bands) <= MOST_BANDS:
        title = f"{title} and {spread}"
    height = 380 + legend_room([line["name"] for line in lines])
    traces = bands * (len(bands) <= MOST_BANDS) + lines
    return charts.chart(title, traces, across, y, height=height, showlegend=True)
