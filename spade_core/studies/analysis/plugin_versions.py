"""Runs that several versions of one plug-in have made."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.studies.analysis.entrants import ORIGIN, distinct, plugins_of
from spade_core.studies.analysis.results import ORDER, Results
from spade_core.studies.experiments.plan import CODE, Cell

# What a name gets when several versions share it.
TAG = re.compile(CODE + "[0-9a-f]{10}")


def without_mended(results: Results) -> tuple[Results, list[str]]:
    """Leaves out, and names, each version whose every run failed before another version worked."""
    runs, dropped = results.runs, list[str]()
    if ORDER not in runs or not runs.error.isna().any():
        return results, dropped
    cells, places = distinct(runs, [*Cell._fields, *runs.filter([ORIGIN])])
    last, good = runs[ORDER].groupby(places).max(), runs.error.groupby(places).count()
    cells = cells.assign(last=last.to_numpy(), good=good.to_numpy())
    kept = np.ones(len(cells), bool)
    for kind in (OPTIMISER, GUIDE, PROBLEM):
        names, codes = plugins_of(cells, kind)
        versions = cells.groupby([names, codes]).agg({"last": "max", "good": "sum"})
        for (name, code), version in versions[versions.good == 0].iterrows():
            others = versions.loc[name]
            if code and (others.good[others["last"] > version["last"]] > 0).any():
                dropped.append(f"{name}{CODE}{code}")
                kept &= ((names != name) | (codes != code)).to_numpy()
    return results.where(kept[places]) if dropped else results, dropped


def oldest_first(runs: pd.DataFrame, column: str, names: Sequence[str]) -> list[str]:
    """The names that are versions, oldest first if a store says which that is."""
    tagged = [name for name in names if TAG.search(name)]
    if tagged and ORDER in runs:
        tagged.sort(key=runs.groupby(column)[ORDER].min().__getitem__)
    return tagged
