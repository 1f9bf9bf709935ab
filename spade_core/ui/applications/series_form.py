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
from spade_core.sharing.cache import Reach
from spade_core.tables.columns import NO_HINTS
from spade_core.tables.table import Table, csv_text, markdown_text
from spade_core.ui.shared import table_view, uploads
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.table_view import table_button

FORM = (
    "Put the time in the first column, then two or three variables. The time steps may differ, and "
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
        if not (given := uploads.content(source, "series")):
            return None
        content, hints = given, uploads.hints("series")

    def infer(progress: Progress) -> tuple[dict[str, Any], Flipbook]:
        found = Inference(series.read(content, hints), seed, progress)
        true = writing.as_html(example.model, example.names) if example else ()
        return found.report(), fitted.inference_book(found, true)

    reach = Reach.ALL_PROCESSES if example else Reach.NOBODY
    try:
        found = kept_unless_cancelled(
            "series", (content, hints, seed), infer, card, "Looking for equations", reach
        )
    except ValueError as error:
        return uploads.complain(error, "This series cannot be used")
    if found:
        controls.flipbook("series", found[1])
        _report(found[0])
        if example:
            st.markdown(
                "The search saw only the data points, not the true equations. To use your own "
                f"data, choose it under Series. {FORM}"
            )
    return None


def _report(report: dict[str, Any]) -> None:
    times, curves = report["times"], report["trajectories"]
    read = (
        f"The series has {', '.join(curves)} at {len(times):,} times, "
        f"from {min(times):g} to {max(times):g}."
    )
    st.caption(markdown_text(read))
    uploads.notes(report["notes"])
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
