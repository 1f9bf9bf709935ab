"""Equations for a user's own time series, on the Applications page."""

from typing import Any

import numpy as np
import streamlit as st

from spade_core.base.progress import Progress
from spade_core.base.sharing.cache import Reach
from spade_core.base.text.table import Table, csv_text, markdown_text
from spade_core.fitting.equations import series
from spade_core.fitting.equations.infer import Inference
from spade_core.fitting.equations.known_models import EXAMPLES
from spade_core.fitting.equations.series import Series
from spade_core.problems.ode import writing
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.reading import Reading
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import ProgressCard, spinner
from spade_core.ui.shared.tab_cache import cached, cached_unless_cancelled
from spade_core.ui.shared.tables import table_view, uploads
from spade_core.ui.shared.tables.measurements import Measurements
from spade_core.ui.shared.tables.preview import MarkedTable
from spade_core.ui.shared.tables.table_view import table_button
from spade_core.ui.shared.visitors.held_uploads import HeldUpload
from spade_core.views.charts import fitted
from spade_core.views.charts.flipbook import Flipbook

UNUSABLE = "This series cannot be used"
FORM = (
    "Give a column of times or dates, and two or three variables. The time steps may differ, and "
    "cells may be empty. Each equation may use its own variable, one other variable, one product "
    "of two variables, and a constant."
)


def show(controls: Controls, card: ProgressCard) -> None:
    with st.container(horizontal=True):
        sources = {name: f"Example: {example.title}" for name, example in EXAMPLES.items()}
        source = controls.choice("series", "Series", sources | uploads.SOURCES, width=300)
        seed = controls.seed(width=130)
    if example := EXAMPLES.get(source):
        content, held = example.csv(), None
    else:
        st.markdown(FORM)
        if not (given := uploads.table(source, "series")):
            return None
        content, held = given
    read, stated = _read(content, held)
    if not read or not read.reading:
        return None

    def infer(progress: Progress) -> tuple[dict[str, Any], Flipbook]:
        found = Inference(read, seed, progress)
        true = writing.as_html(example.model, example.names) if example else ()
        return found.report(), fitted.inference_book(found, true)

    reach = Reach.ALL_PROCESSES if example else Reach.NOBODY
    try:
        found = cached_unless_cancelled(
            "series", (stated, seed), infer, card, "Looking for equations", reach
        )
    except ValueError as error:
        return uploads.complain(error, UNUSABLE)
    if found:
        controls.flipbook("series", found[1])
        _report(found[0], read.reading)
        if example:
            st.markdown(
                "The search saw only the data points, not the true equations. To use your own "
                f"data, choose it under Series. {FORM}"
            )
    return None


def _read(content: bytes, held: HeldUpload | None) -> tuple[Series | None, object]:
    """The series, and all that it was made from. A user's own table is shown."""
    data, roles = Measurements(content, held, UNUSABLE), dict[str, str]()
    read = stated = None
    if table := data.table:
        with data.attempting(UNUSABLE):
            given = held.choices.get("series", {}) if held else {}
            roles = {name: role for name, role in given.items() if name in table.names}
            time = next((name for name, role in roles.items() if role == "time"), None)
            names = [name for name in table.names if roles.get(name) == "variable"]
            first, *variables = (table.names[j] for j in series.columns_of(table, time, names))
            roles = dict.fromkeys(variables, "variable") | {first: "time"}
            stated, watching = (data.source, time, (*names,)), spinner("Reading the numbers")
            read = cached("series_read", stated, lambda _: series.of(table, time, names), watching)
    if held:
        data.show(_marked(table, roles, held) if table else None, read.reading if read else None)
    return read, stated


def _marked(table: Columns, roles: dict[str, str], held: HeldUpload) -> MarkedTable:
    """The table with its roles, which go by heading so that they hold in another file."""

    def give(j: int, role: str) -> None:
        others = {name: own for name, own in roles.items() if not own == role == "time"}
        held.choose(series=others | {table.names[j]: role})

    by_place = {j: roles[name] for j, name in enumerate(table.names) if name in roles}
    return MarkedTable(
        table.block, table.rows, by_place, {"time": "Time", "variable": "Variable"}, give
    )


def _report(report: dict[str, Any], reading: Reading) -> None:
    times, curves = report["times"], report["trajectories"]
    read = (
        f"The series has {', '.join(curves)} at {len(times):,} times, "
        f"from {min(times):g} to {max(times):g}."
    )
    st.caption(markdown_text(read))
    uploads.notes(reading.further_notes(report["notes"]))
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
