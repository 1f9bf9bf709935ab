"""Runs to compare, whether from a store or from a user's table."""

import json
import re
import sqlite3
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from spade_core.arrays import Floats
from spade_core.experiments.execute import CHECKPOINTS
from spade_core.experiments.plan import REVISION, Cell, Plan
from spade_core.tables.table import csv_text

EXPORTED = ["algorithm", "settings", "problem", "dimension", "run", "seed", "error", "evaluations"]


@dataclass(frozen=True, eq=False)
class Results:
    """`runs` has a row for each run, with at least `algorithm`, `settings`, `problem`, `dimension`
    (0 if not known) and `error` (NaN if the run failed). A store's have all its columns."""

    runs: pd.DataFrame
    # What a reader of a table assumed or left out, in sentences.
    notes: tuple[str, ...] = ()

    @classmethod
    def stored(cls, connection: sqlite3.Connection, plan: Plan | None = None) -> "Results":
        """All of a store's runs, or those of one plan."""
        columns = ", ".join([*EXPORTED, "plan_seed", "revision", "failure", "curve", "probe"])
        runs = pd.read_sql(f"SELECT {columns} FROM runs", connection, dtype={"error": float})
        results = cls(runs.sort_values([*Cell._fields, "plan_seed", "run"], ignore_index=True))
        return results.of(plan) if plan else results

    def __len__(self) -> int:
        return len(self.runs)

    def where(self, chosen: Any) -> "Results":
        return replace(self, runs=self.runs[chosen])

    def of(self, plan: Plan) -> "Results":
        runs = self.runs
        planned = pd.MultiIndex.from_frame(runs[list(Cell._fields)]).isin(plan.cells)
        current = (runs.plan_seed == plan.seed) & (runs.revision == REVISION)
        return self.where(planned & current & (runs.run <= plan.runs))

    @property
    def dimensions(self) -> list[int]:
        return sorted(set(self.runs.dimension.tolist()) - {0})

    def in_dimension(self, dimension: int) -> "Results":
        if dimension not in self.dimensions:
            known = self.dimensions or "none"
            raise ValueError(f"no run has dimension {dimension}; the runs have {known}")
        return self.where(self.runs.dimension == dimension)

    def csv(self) -> str:
        """Of a store's runs."""
        runs = self.runs.astype({"evaluations": "Int64"})[EXPORTED].astype(object)
        return csv_text([EXPORTED, *runs.where(runs.notna(), None).itertuples(index=False)])

    def labelled(self) -> pd.DataFrame:
        """The runs, each with its `entrant`: the algorithm, and the settings that set it apart."""
        runs = self.runs if "revision" in self.runs else self.runs.assign(revision=REVISION)
        keys = [*Cell._fields, "revision"]
        cells = runs[keys].drop_duplicates()
        return runs.merge(cells.assign(entrant=_labels(cells)), on=keys)


def curves(runs: pd.DataFrame) -> tuple[Floats, Floats] | None:
    """The evaluations and the best errors at each run's checkpoints, if all runs have them."""
    if "curve" not in runs or runs.empty or runs.curve.isna().any():
        return None
    budgets = runs.settings.map(
        {text: options_in(text)["max_evals"] for text in set(runs.settings)}
    )
    errors = np.frombuffer(b"".join(runs.curve), "<f4").reshape(len(runs), -1).astype(float)
    return np.outer(budgets, CHECKPOINTS), errors


def options_in(settings: str) -> dict[str, Any]:
    """A store's settings are JSON. Another table's can be any text."""
    try:
        options = json.loads(settings)
    except (ValueError, RecursionError):
        options = None
    return options if isinstance(options, dict) else {"": settings} if settings else {}


def _labels(cells: pd.DataFrame) -> list[str]:
    """Left unsaid are the options that all of an algorithm's runs share, and a shared budget."""
    parsed = {text: options_in(text) for text in set(cells.settings)}
    spelled = [
        {name: f"{name}={value}".lstrip("=") for name, value in parsed[text].items()}
        | ({} if revision == REVISION else {"revision": f"revision={revision}"})
        for text, revision in zip(cells.settings, cells.revision, strict=True)
    ]
    shared: dict[str, set[str]] = {}
    budgets: dict[tuple[str, int], set[str | None]] = {}
    rows = list(zip(cells.algorithm, cells.problem, cells.dimension, spelled, strict=True))
    for algorithm, problem, dimension, words in rows:
        budgets.setdefault((problem, dimension), set()).add(words.get("max_evals"))
        shared[algorithm] = shared.get(algorithm, set(words.values())) & set(words.values())
    budget_varies = any(len(found - {None}) > 1 for found in budgets.values())

    def said(algorithm: str, dimension: int, name: str, word: str) -> bool:
        if name == "max_evals":
            return budget_varies and word != f"max_evals={10_000 * dimension}"
        return word not in shared[algorithm]

    return [
        " ".join([algorithm, *(w for name, w in words.items() if said(algorithm, d, name, w))])
        for algorithm, _, d, words in rows
    ]


def natural(name: str) -> list[Any]:
    """A sort key that puts F2 before F10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [[part.zfill(20) if index % 2 else part for index, part in enumerate(parts)], name]
