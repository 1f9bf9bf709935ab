"""Runs that several versions of one plug-in have made."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from spade_core.analysis.results import ORDER, Results, split_settings
from spade_core.experiments.plan import CODE
from spade_core.plugins.kinds import GUIDE, OPTIMISER, PROBLEM

# What a name gets when several versions share it.
TAG = re.compile(CODE + "[0-9a-f]{10}")


def without_mended(results: Results) -> tuple[Results, list[str]]:
    """Leaves out, and names, each version whose every run failed before another version worked."""
    runs, dropped = results.runs, list[str]()
    if ORDER not in runs or not runs.error.isna().any():
        return results, dropped
    kept = np.ones(len(runs), bool)
    for names, codes in _plugins(runs):
        versions = runs.groupby([names, codes]).agg(last=(ORDER, "max"), good=("error", "count"))
        for (name, code), version in versions[versions.good == 0].iterrows():
            others = versions.loc[name]
            if code and (others.good[others["last"] > version["last"]] > 0).any():
                dropped.append(f"{name}{CODE}{code}")
                kept &= ((names != name) | (codes != code)).to_numpy()
    return results.where(kept), dropped


def _plugins(runs: pd.DataFrame) -> Iterator[tuple[pd.Series, pd.Series]]:
    """For each kind of plug-in, every run's name and code. A built-in one has the code ""."""
    split = split_settings(runs)
    guides = runs.settings.map({text: str(each.get("guide")) for text, (each, _) in split.items()})
    for kind, names in ((OPTIMISER, runs.algorithm), (GUIDE, guides), (PROBLEM, runs.problem)):
        codes = {text: each.get(kind, "") for text, (_, each) in split.items()}
        yield names.rename("name"), runs.settings.map(codes).rename("code")


def oldest_first(runs: pd.DataFrame, column: str, names: Sequence[str]) -> list[str]:
    """Those of the names that are versions. A table does not say which came first."""
    tagged = [name for name in names if TAG.search(name)]
    if tagged and ORDER in runs:
        tagged.sort(key=runs.groupby(column)[ORDER].min().__getitem__)
    return tagged
