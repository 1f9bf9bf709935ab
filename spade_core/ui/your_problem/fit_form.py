"""A typed model, fitted to a user's table."""

import streamlit as st

from spade_core.base.progress import Progress
from spade_core.base.sharing.cache import Reach
from spade_core.base.text.table import csv_text, markdown_text
from spade_core.fitting import parameter_ranges, wording
from spade_core.fitting.examples import EXAMPLES
from spade_core.fitting.fit import Fit
from spade_core.reading.formulas import ranges, typeset
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.tab_cache import cached_unless_cancelled
from spade_core.ui.shared.tables import table_view, uploads
from spade_core.ui.shared.tables.table_view import table_button
from spade_core.ui.your_problem import fit_table, formula_form, range_form
from spade_core.ui.your_problem.fit_table import UNCHOSEN
from spade_core.views.charts import fitted
from spade_core.views.charts.flipbook import Flipbook


def show(controls: Controls, card: ProgressCard) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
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
    content, held, reach = usual.csv(), None, Reach.THIS_PROCESS
    if source in uploads.SOURCES:
        if not (given := uploads.table(source, "fit")):
            return
        (content, held), reach = given, Reach.NOBODY
    understood = st.container(key="understood")
    # A user's own table stands before the result that rests on it, and an example's after it.
    read, outcome = st.container(), st.container()
    place = read if held else st.expander("The table")
    with outcome:
        model, stated = fit_table.model(controls, content, held, text, place)
    if not model:
        return
    left = typeset.latex(model.left) if model.left else "f"
    understood.latex(f"{left} = {typeset.latex(model.formula.tree)}")
    try:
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
        box = parameter_ranges.box(bounds, model.parameters)

        def run(progress: Progress) -> tuple[Fit, Flipbook]:
            if not x0:
                card.compile()
            fit = Fit(model, box, seed, polish, progress=progress, x0=x0)
            return fit, fitted.fit_book(fit)

        with outcome:
            inputs = stated, bounds, x0, polish, seed
            if found := cached_unless_cancelled("fit", inputs, run, card, "Fitting", reach):
                controls.flipbook("fit", found[1])
                _report(found[0])
    except ValueError as error:
        with outcome:
            uploads.complain(error, "The model cannot be fitted")


def _load(controls: Controls) -> None:
    """Resets the controls for other data, which an example's ranges would hold back."""
    controls.set(target=UNCHOSEN, sigma=UNCHOSEN, columns="")
    if example := EXAMPLES.get(controls["data"]):
        range_form.load(controls, model=example.model, ranges=example.bounds)
    elif controls.get("ranges") in [_linked(each.bounds) for each in EXAMPLES.values()]:
        range_form.load(controls, ranges="")


def _linked(bounds: str) -> str:
    return ranges.joined(sorted(parameter_ranges.split(bounds)))


def _report(fit: Fit) -> None:
    if fit.trust.doubts:
        st.warning("\n\n".join(map(markdown_text, fit.trust.doubts)), icon=":material/warning:")
    table_view.show("fit", wording.parameters(fit))
    if fit.trust.comforts:
        st.markdown(f"**Checks that it passes.** {markdown_text(' '.join(fit.trust.comforts))}")
    uploads.notes(fit.model.reading.further_notes(fit.notes()))
    table_button(
        "residuals",
        lambda: csv_text(wording.fitted_rows(fit)),
        "the fitted values, residuals and band",
    )
    with st.expander("Correlations, and the stages of the search"):
        table_view.show("correlations", wording.correlations(fit))
        table_view.show("stages", wording.stages(fit))
