"""A typed model, fitted to a user's table."""

import numpy as np
import streamlit as st

from spade_core.charts import fitted
from spade_core.charts.flipbook import Flipbook
from spade_core.fitting.examples import EXAMPLES
from spade_core.fitting.fit import Fit
from spade_core.fitting.model import Model
from spade_core.formulas import ranges, typeset
from spade_core.problems import get_problem
from spade_core.progress import Progress
from spade_core.sharing.cache import Reach
from spade_core.tables.columns import NO_HINTS, Columns, listed
from spade_core.tables.table import Precise, Table, csv_text, markdown_text
from spade_core.ui.shared import table_view, uploads
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.keeping import kept, kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card, spinner
from spade_core.ui.shared.table_view import table_button
from spade_core.ui.your_problem import formula_form, range_form

ROWS_SHOWN = 200


def show(controls: Controls, card: Card) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        sources = {name: f"Made-up data: {example.title}" for name, example in EXAMPLES.items()}
        source = controls.choice(
            "data", "Data", sources | uploads.SOURCES, width=270, on_change=_load, args=(controls,)
        )
        usual = EXAMPLES.get(source, EXAMPLES["decay"])
        text = controls.text_input(
            "model",
            "Model",
            usual.model,
            help="Any name that is not a column of the table is a parameter: a number that the "
            f"search must find. {formula_form.SYNTAX}",
        )
    content, hints, reach = usual.csv(), NO_HINTS, Reach.THIS_PROCESS
    if source in uploads.SOURCES:
        if not (given := uploads.content(source, "fit")):
            return None
        content, hints, reach = given, uploads.hints("fit"), Reach.NOBODY
    try:
        table = kept(
            "columns",
            (content, hints),
            lambda _: Columns(content, hints),
            spinner("Reading the table"),
        )
    except ValueError as error:
        return uploads.complain(error, "The table cannot be read")
    with row:
        names = {str(j + 1): table.names[j] for j in table.named}
        choices = {"auto": "The model's, or the last"} | names
        target = names.get(controls.choice("target", "Column to predict", choices, width=220))
    try:
        stated = content, hints, text, target
        model = kept(
            "model", stated, lambda _: Model(text, table, target), spinner("Reading the numbers")
        )
        with st.sidebar:
            st.caption("Each parameter's range")
            bounds, _ = range_form.show(controls, "ranges", model.parameters, usual.bounds)
            polish = (
                controls.choice(
                    "polish", "Polish with least squares", {"on": "On", "off": "Off"}, buttons
                )
                == "on"
            )
            seed = controls.seed()
        box = ranges.box(bounds, model.parameters)

        def run(progress: Progress) -> tuple[Fit, Flipbook]:
            card.compile(get_problem("sphere"))
            fit = Fit(model, box, seed, polish, progress=progress)
            return fit, fitted.fit_book(fit)

        with st.container(key="understood"):
            st.latex(f"f = {typeset.latex(model.formula.tree)}")
        found = kept_unless_cancelled(
            "fit", (stated, bounds, polish, seed), run, card, "Fitting", reach
        )
    except ValueError as error:
        uploads.complain(error, "The model cannot be fitted")
    else:
        if found:
            controls.flipbook("fit", found[1])
            _report(found[0])
    return _preview(table)


def _load(controls: Controls) -> None:
    if example := EXAMPLES.get(controls["data"]):
        range_form.load(controls, model=example.model, ranges=example.bounds)


def _report(fit: Fit) -> None:
    model = fit.model
    uploads.notes(fit.notes())
    stages = {"the swarm": fit.swarm, "the polish": fit.polished}
    rows = [
        [stage, *(Precise(x) for x in (*result.x, result.fun)), result.nfev]
        for stage, result in stages.items()
        if result
    ]
    header = ["after", *model.parameters, "sum of squares", "evaluations"]
    inputs = listed([*model.headings.values()]) or "nothing"
    method = f"The model predicts {model.target} from {inputs}, on {len(model.observed):,} rows."
    table_view.show("fit", Table("The fit", header, rows, method))

    def numbers() -> str:
        residuals = model.residuals(fit.best.x)
        columns = *model.inputs.values(), model.observed, model.observed - residuals, residuals
        header = [*model.headings.values(), model.target, "fitted", "residual"]
        return csv_text([header, *np.column_stack(columns)])

    table_button("residuals", numbers, "the fitted values and residuals")


def _preview(table: Columns) -> None:
    names = listed([table.names[j] for j in table.named])
    with st.expander(markdown_text(f"What was read: {len(table.rows):,} rows of {names}")):
        rows = [[row.number, *map(row.text, table.named)] for row in table.rows[:ROWS_SHOWN]]
        header = ["row", *(table.names[j] for j in table.named)]
        table_view.show(
            "read", Table("The first rows", header, rows, " ".join(table.notes)), most_rows=8
        )
