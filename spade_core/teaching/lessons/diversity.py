"""The diversity curves of the runs behind our Table 2 (the paper's Fig. 7)."""

import numpy as np

from spade_core.studies.experiments.one_run import DIVERSITY_SPACING
from spade_core.teaching.paper import shipped, table2
from spade_core.views import charts

GROUPS = (
    ("all", "ink", "dot"),
    ("explorers", "explorer", "solid"),
    ("exploiters", "exploiter", "dash"),
)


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
