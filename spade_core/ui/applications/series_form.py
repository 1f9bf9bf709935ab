"""Equations for a user's own time series, on the Applications page."""

from typing import Any

import numpy as np
import streamlit as st

from spade_core.charts import fitted
from spade_core.charts.flipbook import Flipbook
from spade_core.inference import series
from spade_core.inference.infer import Inference
from spade_core.inference.known_models import EXAMPLES
from spade_core.problems.ode import writing
from spade_core.progress import Progress
from spade_core.reading.columns import NO_HINTS, Columns
from spade_core.sharing.cache import Reach
from spade_core.tables.reading import Reading
from spade_core.tables.table import Table, csv_text, markdown_text
from spade_core.ui.shared import table_view, uploads
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept, kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card, spinner
from spade_core.ui.shared.table_view import table_button

FORM = (
    "Give a column of times or dates, and two or three variables. The time steps may differ, and "
    "cells may be empty. Each equation may use its own variable, one other variable, one product "
    "of two variables, and a constant."
)


def show(controls: Controls, card: Card) -> None:
    with st.container(horizontal=True):
        sources = {name: f"Example: {example.title}" for name, example in EXAMPLES.items()}
        source = controls.choice("series", "Series", sources | uploads.SOURCES, width=300)
        seed = controls.seed(width=130)
    if example := EXAMPLES.get(source):
        content, hints = example.csv(), NO_HINTS
    else:
        st.markdown(FORM)
        if not (given := uploads.table(source, "series")):
            return None
        content, hints = given

    def infer(progress: Progress) -> tuple[dict[str, Any], Flipbook]:
        found = Inference(read, seed, progress)
        true = writing.as_html(example.model, example.names) if example else ()
        return found.report(), fitted.inference_book(found, true)

    reach = Reach.ALL_PROCESSES if example else Reach.NOBODY
    try:
        table = kept(
            "series_table",
            (content, hints),
            lambda _: Columns(content, hints),
            spinner("Reading the table"),
        )
        time, names = (None, ()) if example else _roles(table)
        stated = content, hints, time, names
        read = kept(
            "series_read",
            stated,
            lambda _: series.of(table, time, names),
            spinner("Reading the numbers"),
        )
        assert read.reading
        if not example:
            uploads.reading(read.reading)
        found = kept_unless_cancelled(
            "series", (*stated, seed), infer, card, "Looking for equations", reach
        )
    except ValueError as error:
        return uploads.complain(error, "This series cannot be used")
    if found:
        controls.flipbook("series", found[1])
        _report(found[0], read.reading)
        if example:
            st.markdown(
                "The search saw only the data points, not the true equations. To use your own "
                f"data, choose it under Series. {FORM}"
            )
    return None


def _roles(table: Columns) -> tuple[str | None, tuple[str, ...]]:
    """The time and the variables, where the user has chosen them."""
    names = [table.names[j] for j in table.named]
    # Another table has other columns, and starts afresh.
    key = f"series_{hash(tuple(names))}"
    with st.container(horizontal=True):
        time = st.selectbox(
            "Time column", names, None, key=f"{key}_time", placeholder=uploads.UNSET
        )
        chosen = st.multiselect(
            "Columns of the variables", names, key=f"{key}_columns", placeholder=uploads.UNSET
        )
    return time, tuple(chosen)


def _report(report: dict[str, Any], reading: Reading) -> None:
    times, curves = report["times"], report["trajectories"]
    read = (
        f"The series has {', '.join(curves)} at {len(times):,} times, "
        f"from {min(times):g} to {max(times):g}."
    )
    st.caption(markdown_text(read))
    uploads.notes(reading.unsaid(report["notes"]))
    records = [
        {"after the": stage}
        | {f"{name.replace('_', ' ')}, %": miss and 100 * miss for name, miss in misses.items()}
        for stage, misses in report["stages"].items()
    ]
    method = (
        "A miss is the distance from a curve to the data, in percent of that variable's range (rms "
        "is the root mean square). Part of the swarm starts from the linear fits, which are quick "
        "first estimates. The polish then improves a model with small changes. The best polish "
        f"began from {report['polished_from']}."
    )
    table_view.show("stages", Table.of("How much each stage helped", records, method))
    rows = np.column_stack([times, *curves.values()])
    table_button("trajectories", lambda: csv_text([["time", *curves], *rows]), "the fitted curves")
