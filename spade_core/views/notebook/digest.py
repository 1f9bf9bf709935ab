"""A comparison as a program reads it, and as a notebook shows it."""

import html
import re
from functools import cached_property

import pandas as pd
from plotly.graph_objects import Figure

from spade_core.base.text.table import Table
from spade_core.studies.analysis import report
from spade_core.studies.analysis.cautions import cautions_on
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.results import Results
from spade_core.views.charts import Chart, comparisons

# A notebook shows the curves of so many problems. `charts` has them all.
MOST_CURVES = 6
FRAME = '<iframe title="Charts" style="width: 100%; height: {}px; border: 0" srcdoc="{}"></iframe>'
PAGE = (
    '<!doctype html><meta charset="utf-8"><body style="margin: 0; background: white">{}'
    '<div style="display: grid; grid-template-columns: 50% 50%">{}</div>'
)
CHART_PIXELS = 340
# A message names the command's flags, and `compare` has these for them.
ARGUMENTS = {
    "--higher-is-better": "higher_is_better=True",
    "--lower-is-better": "higher_is_better=False",
    r"--role '([^=]{1,200})=([a-z]+)'": r"roles={'\1': '\2'}",
    "--role HEADING=([a-z]+)": r"roles={HEADING: '\1'}",
    "--(against|columns|dimension|sheet|block|encoding) ": r"\1=",
    "--decimal ([.,])": r"decimal='\1'",
}


def in_python(message: str) -> str:
    for flag, argument in ARGUMENTS.items():
        message = re.sub(flag, argument, message)
    return message


class Digest:
    def __init__(self, comparison: Comparison, results: Results) -> None:
        self._comparison, self._tables = comparison, report.tables(comparison)
        self._cautions = cautions_on(comparison)
        self.notes = [*results.notes, *self._cautions]
        self.reading = (
            [in_python(line) for line in results.reading.lines()] if results.reading else []
        )

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables, by the names that `spadepso compare --table` takes."""
        return {name: pd.DataFrame(t.rows, columns=t.header) for name, t in self._tables.items()}

    @cached_property
    def charts(self) -> dict[str, Figure]:
        """The charts: "ranks", "targets", and each problem's "convergence: …" and "errors: …"."""
        comparison = self._comparison
        found: dict[str, Chart | None] = {
            "ranks": comparison.ranking and comparisons.critical_difference(comparison),
            "targets": comparisons.targets_reached(comparison),
        }
        for case in comparison.samples.cases:
            title = html.escape(str(case), quote=False)
            found[f"convergence: {case}"] = comparisons.convergence(comparison, case, title)
            found[f"errors: {case}"] = comparisons.boxes(comparison, case, title)
        return {name: Figure(chart, _validate=False) for name, chart in found.items() if chart}

    @property
    def _usual(self) -> list[Table]:
        return [self._tables[name] for name in report.USUAL if name in self._tables]

    def __repr__(self) -> str:
        notes = "".join(f"Note: {note}\n" for note in self._cautions)
        reading = "".join(f"{line}\n" for line in [*self.reading, ""])
        return reading + "".join(f"{table.text()}\n" for table in self._usual) + notes

    def _repr_html_(self) -> str:
        notes = (f"<p><i>{html.escape(note)}</i></p>" for note in self._cautions)
        reading = "<pre>{}</pre>".format(html.escape("\n".join(self.reading)))
        return "".join([reading, *(table.html() for table in self._usual), *notes, self._frame()])

    def _frame(self) -> str:
        """The charts in a frame that holds plotly.js, so it needs no network or extension."""
        cases = tuple(f": {case}" for case in self._comparison.samples.cases[:MOST_CURVES])
        wide = [chart for name, chart in self.charts.items() if ":" not in name]
        paired = [chart for name, chart in self.charts.items() if name.endswith(cases)]
        parts = [
            Figure(chart, _validate=False)
            .update_layout(height=CHART_PIXELS, template="none")
            .to_html(
                config={"displaylogo": False, "showSendToCloud": False},
                include_plotlyjs=not index,
                full_html=False,
                validate=False,
            )
            for index, chart in enumerate(wide + paired)
        ]
        page = PAGE.format("".join(parts[: len(wide)]), "".join(parts[len(wide) :]))
        rows = len(wide) + (len(paired) + 1) // 2
        return FRAME.format(CHART_PIXELS * rows + 8, html.escape(page))
