"""The diversity curves of the runs behind our Table 2 (the paper's Fig. 7)."""

from functools import cache

import numpy as np

from spade_core import charts
from spade_core.experiments.execute import DIVERSITY_SPACING
from spade_core.paper import shipped, table2
from spade_core.paper.study import Finding
from spade_core.tables.table import Strong, Table

GROUPS = (
    ("all", "ink", "dot"),
    ("explorers", "explorer", "solid"),
    ("exploiters", "exploiter", "dash"),
)


@cache
def chart(function: int, logarithmic: bool) -> charts.Chart:
    runs = [
        np.array(probe["diversity"]) for probe in table2.probes(shipped.results("table2"), function)
    ]
    # Particles outside the box cost nothing, so runs differ in length.
    shortest = min(run.shape[1] for run in runs)
    medians = np.median([run[:, :shortest] for run in runs], axis=0)
    return charts.chart(
        f"F{function} in {table2.DIMENSION}-D",
        [
            charts.line(DIVERSITY_SPACING * np.arange(shortest), curve, name, colour, dash=dash)
            for curve, (name, colour, dash) in zip(medians, GROUPS, strict=True)
        ],
        charts.axis("iteration"),
        charts.axis("diversity", **(charts.LOG if logarithmic else {"rangemode": "tozero"})),
        height=260,
    )


@cache
def finding() -> Finding:
    return table2.judge(shipped.results("table2"))


def compact(table: Table) -> Table:
    """Table 2 with each printed number and ours in one cell."""
    records = [
        {"paper · ours": row["function"]}
        | {
            w: f"{row[f'printed {w}']:.1f} · {row[f'our {w}']:.1f}"
            for w in table2.MEASURES.values()
        }
        | {"range of our means": f"{row['our lowest mean']:.1f} to {row['our highest mean']:.1f}"}
        | {"verdict": Strong(row["verdict"])}
        for row in table.records()
    ]
    return Table.of(table.title, records)
