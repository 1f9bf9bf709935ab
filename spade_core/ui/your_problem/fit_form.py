"""A typed model, fitted to a user's table."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from spade_core.charts import fitted
from spade_core.charts.flipbook import Flipbook
from spade_core.fitting import limits, names, wording
from spade_core.fitting.examples import EXAMPLES
from spade_core.fitting.fit import Fit
from spade_core.fitting.model import Model
from spade_core.fitting.roles import Roles
from spade_core.formulas import ranges, typeset
from spade_core.progress import Progress
from spade_core.reading.columns import NO_HINTS, Columns, listed
from spade_core.sharing.cache import Reach
from spade_core.tables.table import Table, csv_text, markdown_text
from spade_core.ui.shared import fields, table_view, uploads
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.keeping import kept, kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card, spinner
from spade_core.ui.shared.renewals import renew, renewals
from spade_core.ui.shared.table_view import table_button
from spade_core.ui.your_problem import formula_form, range_form

ROWS_SHOWN, UNCHOSEN = 200, "auto"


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
        if not (given := uploads.table(source, "fit")):
            return None
        (content, hints), reach = given, Reach.NOBODY
    try:
        table = kept(
            "columns",
            (content, hints),
            lambda _: Columns(content, hints),
            spinner("Reading the table"),
        )
    except ValueError as error:
        return uploads.complain(error, "The table cannot be read")
    _follow_headings(controls, _numbered(table))
    with row:
        target = _column(controls, "target", "Column to predict", table, "Work it out")
        sigma = _column(controls, "sigma", "Uncertainties", table, "None")
    understood = st.container(key="understood")
    read, changing = st.columns([3, 2])
    try:
        with changing:
            ties = _ties(controls, text, table, target)
        stated = content, hints, text, target, sigma, ties
        model = kept(
            "model",
            stated,
            lambda _: Model(Roles(text, table, target, sigma, ties=dict(ties))),
            spinner("Reading the numbers"),
        )
        left = typeset.latex(model.left) if model.left else "f"
        understood.latex(f"{left} = {typeset.latex(model.formula.tree)}")
        with read:
            uploads.reading(model.reading)
        with st.sidebar:
            st.caption(
                "Each parameter's lowest, highest and starting value. Any may be left blank."
            )
            first = usual.bounds if source in EXAMPLES else ""
            bounds, _ = range_form.show(controls, "ranges", model.parameters, first, optional=True)
            x0 = controls[range_form.STARTS]
            polish = (
                controls.choice(
                    "polish", "Polish with least squares", {"on": "On", "off": "Off"}, buttons
                )
                == "on"
            )
            seed = controls.seed()
        box = limits.box(bounds, model.parameters)

        def run(progress: Progress) -> tuple[Fit, Flipbook]:
            if not x0:
                card.compile()
            fit = Fit(model, box, seed, polish, progress=progress, x0=x0)
            return fit, fitted.fit_book(fit)

        found = kept_unless_cancelled(
            "fit", (stated, bounds, x0, polish, seed), run, card, "Fitting", reach
        )
    except ValueError as error:
        uploads.complain(error, "The model cannot be fitted")
    else:
        if found:
            controls.flipbook("fit", found[1])
            _report(found[0])
    return _preview(table)


def _load(controls: Controls) -> None:
    """An example's ranges would hold back a fit to other data."""
    controls.set(target=UNCHOSEN, sigma=UNCHOSEN, columns="")
    if example := EXAMPLES.get(controls["data"]):
        range_form.load(controls, model=example.model, ranges=example.bounds)
    elif controls.get("ranges") in [_linked(each.bounds) for each in EXAMPLES.values()]:
        range_form.load(controls, ranges="")


def _linked(bounds: str) -> str:
    return ranges.joined(sorted(limits.split(bounds)))


def _numbered(table: Columns) -> dict[str, str]:
    return {str(j + 1): table.names[j] for j in table.named}


def _follow_headings(controls: Controls, now: dict[str, str]) -> None:
    """Chosen columns go by their headings. One that a new table lacks is no longer chosen."""
    before, numbers = controls.get("headings", now), {name: j for j, name in now.items()}
    controls.set(headings=now)
    if before == now:
        return
    moved = {"0": "0"} | {j: numbers[name] for j, name in before.items() if name in numbers}
    pairs = (item.partition("=") for item in controls.get("columns", "").split(","))
    controls.set(
        **{name: moved.get(controls.get(name), UNCHOSEN) for name in ("target", "sigma")},
        columns=",".join(f"{name}={moved[j]}" for name, _, j in pairs if j in moved),
    )


def _column(controls: Controls, name: str, label: str, table: Columns, usual: str) -> int | None:
    field = fields.choice(label, {UNCHOSEN: usual} | _numbered(table), width=160)
    chosen = controls.value(name, UNCHOSEN, field.check)
    controls.link(**{name: chosen})
    field.widget(label, **_showing(name, chosen, lambda j: controls.set(**{name: j})))
    return None if chosen == UNCHOSEN else int(chosen) - 1


def _ties(
    controls: Controls, text: str, table: Columns, target: int | None
) -> tuple[tuple[str, int | None], ...]:
    """The names whose columns were chosen. A link has them as t=1,k=0, with 0 for a parameter."""
    formula, choices = (
        names.parsed(text, table, target=target),
        {"0": "A parameter"} | _numbered(table),
    )
    # A bare name on the left is the column to predict, which has its own control.
    shown = [*(() if formula.subject else formula.left_variables), *formula.variables]
    pairs = (item.partition("=") for item in controls.text("columns", "").split(","))
    chosen = {name: number for name, _, number in pairs if name in shown and number in choices}

    def linked(ties: dict[str, str]) -> str:
        return ",".join(f"{name}={number}" for name, number in ties.items())

    def choose(name: str, number: str) -> None:
        controls.set(columns=linked(chosen | {name: number}))

    controls.link(columns=linked(chosen) or None)
    found = names.columns_of(formula, table, chosen)
    with st.expander("Change which column a name stands for"), st.container(horizontal=True):
        for name in list(dict.fromkeys(shown))[: range_form.MOST_VARIABLES]:
            number = chosen.get(name, str(found.get(name, -1) + 1))
            st.selectbox(
                markdown_text(f"{name} stands for"),
                list(choices),
                format_func=choices.__getitem__,
                width=160,
                **_showing(f"column of {name}", number, partial(choose, name)),
            )
    return tuple((name, None if n == "0" else int(n) - 1) for name, n in chosen.items())


def _showing(name: str, column: str, on_choice: Callable[[str], None]) -> dict[str, Any]:
    """The arguments that make a list show a column, which a new table or model can also change."""
    if st.session_state.get(f"{name}_{renewals(name)}", column) != column:
        renew(name)
    st.session_state[key := f"{name}_{renewals(name)}"] = column

    def changed() -> None:
        # Streamlit keeps the callbacks of widgets that are gone.
        if key == f"{name}_{renewals(name)}":
            on_choice(st.session_state[key])

    return {"key": key, "on_change": changed}


def _report(fit: Fit) -> None:
    if fit.trust.doubts:
        st.warning("\n\n".join(map(markdown_text, fit.trust.doubts)), icon=":material/warning:")
    table_view.show("fit", wording.parameters(fit))
    if fit.trust.comforts:
        st.markdown(f"**Checks that it passes.** {markdown_text(' '.join(fit.trust.comforts))}")
    uploads.notes(fit.model.reading.unsaid(fit.notes()))
    table_button(
        "residuals",
        lambda: csv_text(wording.fitted_rows(fit)),
        "the fitted values, residuals and band",
    )
    with st.expander("Correlations, and the stages of the search"):
        table_view.show("correlations", wording.correlations(fit))
        table_view.show("stages", wording.stages(fit))


def _preview(table: Columns) -> None:
    headings = listed([table.names[j] for j in table.named])
    with st.expander(markdown_text(f"What was read: {len(table.rows):,} rows of {headings}")):
        rows = [[row.number, *map(row.text, table.named)] for row in table.rows[:ROWS_SHOWN]]
        header = ["row", *(table.names[j] for j in table.named)]
        table_view.show(
            "read", Table("The first rows", header, rows, " ".join(table.notes)), most_rows=8
        )
