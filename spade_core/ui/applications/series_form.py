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
from spade_core.tables.columns import NO_HINTS
from spade_core.tables.table import Table, csv_text, markdown_text
from spade_core.ui.shared import table_view, uploads
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.table_view import table_button

FORM = (
    "Time goes in the first column, then two or three variables. Times may be uneven, and cells "
    "blank. Each equation may have its own variable, one other, one product of two, and a constant."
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

    try:
        found = kept_unless_cancelled(
            "series", (content, hints, seed), infer, card, "Looking for equations"
        )
    except ValueError as error:
        return uploads.complain(error, "This series cannot be used")
    if found:
        controls.flipbook("series", found[1])
        _report(found[0])
        if example:
            st.markdown(
                f"The search saw only the points. To use your own, choose it under Series. {FORM}"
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
        "Misses are in percent of each variable's range. Part of the swarm starts from the linear "
        f"fits, and the polish that did best began from {report['polished_from']}."
    )
    table_view.show("stages", Table.of("What each stage contributed", records, method))
    rows = np.column_stack([times, *curves.values()])
    table_button("trajectories", lambda: csv_text([["time", *curves], *rows]), "the fitted curves")
