"""Runs to compare, whether from a store or from a user's table."""

import json
import sqlite3
from base64 import b64decode, b64encode
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spade_core.base.arrays import Floats, Ints
from spade_core.base.plugins.kinds import OPTIMISER, PROBLEM
from spade_core.base.text.table import csv_text
from spade_core.optimisers.contract.pickles import REVISION
from spade_core.studies.analysis import entrants
from spade_core.studies.analysis.entrants import distinct, options_in
from spade_core.studies.analysis.reading_report import ReadingReport
from spade_core.studies.experiments import store
from spade_core.studies.experiments.one_run import CHECKPOINTS
from spade_core.studies.experiments.plan import Cell, Plan

EXPORTED = ["algorithm", "settings", "problem", "dimension", "run", "seed", "error", "evaluations"]
MAX_RUNS = 5_000_000
CURVES = "spadepso_curves_1"
# A column that only a store's runs have. It rises in the order in which they were first stored.
ORDER = "stored_as"
# The columns of a store's runs. A failed run has no error and no evaluations.
STORED = {
    **dict.fromkeys(("algorithm", "settings", "problem"), object),
    **dict.fromkeys(("dimension", "run", "seed"), int),
    **dict.fromkeys(("error", "evaluations"), float),
    **dict.fromkeys(("plan_seed", "revision", ORDER), int),
    **dict.fromkeys(("failure", "curve", "probe"), object),
}
ROWS_AT_ONCE = 2_000


@dataclass(frozen=True, eq=False)
class Results:
    """Runs, with how they were read.

    `runs` has a row for each, with at least `algorithm`, `settings`, `problem`, `dimension` (0 if
    not known) and `error` (NaN if the run failed). A store's have all its columns.
    """

    runs: pd.DataFrame
    # What a reader of a table assumed or left out, in sentences.
    notes: tuple[str, ...] = ()
    higher_is_better: bool = False
    # What `error` holds, as a caption would call it.
    measure: str = "error"
    reading: ReadingReport | None = None
    # Errors up to this count as 0, if the user has said so.
    tolerance: float | None = None

    @classmethod
    def stored(
        cls, source: Path | bytes, plan: Plan | None = None, curves: bool = True, name: str = ""
    ) -> "Results":
        """A store's runs, or those of one plan. The curves are half of their size.

        `source` is the store's path, or else the content of the file with this `name`.
        """
        opened = (
            store.opened(source) if isinstance(source, Path) else store.opened_from(source, name)
        )
        with opened as connection:
            if plan:
                return cls(_stored_runs(connection, curves)).of(plan)
            store.check_size(connection, name or source, MAX_RUNS)
            return cls(_stored_runs(connection, curves))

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

    def exported(self) -> pd.DataFrame:
        """A store's runs as a table. The curves travel in `attrs`, as text that pandas can save."""
        table = self._exportable().infer_objects()
        rows = zip(_identities(self.runs), self.runs.curve, strict=True)
        kept = {run: b64encode(curve).decode() for run, curve in rows if isinstance(curve, bytes)}
        table.attrs[CURVES] = json.dumps(kept)
        return table

    def with_curves_of(self, table: pd.DataFrame) -> "Results":
        """Takes back what `exported` left in a table, for the runs that are unchanged."""
        kept = json.loads(table.attrs.get(CURVES, "{}"))
        found = [b64decode(kept[run]) if run in kept else None for run in _identities(self.runs)]
        return replace(self, runs=self.runs.assign(curve=found)) if kept else self

    def csv(self) -> str:
        """A store's runs as CSV."""
        runs = self._exportable()
        parts = (
            runs[i : i + ROWS_AT_ONCE].astype(object) for i in range(0, len(runs), ROWS_AT_ONCE)
        )
        rows = (row for part in parts for row in part.where(part.notna(), None).to_numpy().tolist())
        return csv_text(chain([EXPORTED], rows))

    def _exportable(self) -> pd.DataFrame:
        """The columns to export, with namesakes told apart so that no program pools them."""
        cells, places = distinct(self.runs, [*Cell._fields])
        named = {kind: entrants.plugins_of(cells, kind)[0] for kind in (OPTIMISER, PROBLEM)}
        runs = self.runs[EXPORTED].reset_index(drop=True).astype({"evaluations": "Int64"})
        return runs.assign(**_spread(named, places))

    def labelled(self) -> pd.DataFrame:
        """The runs, each with its `entrant`: the algorithm, and the settings that set it apart."""
        runs = self.runs if "revision" in self.runs else self.runs.assign(revision=REVISION)
        keys = [*Cell._fields, "revision"]
        cells, places = distinct(runs, keys)
        apart = entrants.with_versions(cells)
        named = {"entrant": entrants.names_of(apart), "problem": apart.problem}
        return runs.reset_index(drop=True).assign(**_spread(named, places))


def _spread(columns: dict[str, Any], places: Ints) -> dict[str, pd.Series]:
    """Names for each run, from those for each kind. Each name is still held only once."""
    return {
        key: pd.Series(np.array(own, object)[places], dtype=object) for key, own in columns.items()
    }


def _stored_runs(connection: sqlite3.Connection, curves: bool) -> pd.DataFrame:
    """All runs. They are read a few at a time, and each name is held once, to save memory."""
    # Runs are only ever added, so these are all there even if a job adds more meanwhile.
    count, last = connection.execute("SELECT count(*), max(rowid) FROM runs").fetchone()
    columns = {name: np.empty(count, kind) for name, kind in STORED.items()}
    known: dict[str, str] = {}
    selected = ", ".join(STORED).replace(ORDER, "rowid")
    selected = selected if curves else selected.replace("curve", "NULL")
    cursor = connection.execute(
        f"SELECT {selected} FROM runs WHERE +rowid <= ? ORDER BY {store.KEY}", [last]
    )
    for start in range(0, count, ROWS_AT_ONCE):
        rows = cursor.fetchmany(ROWS_AT_ONCE)
        for name, values in zip(STORED, zip(*rows, strict=True), strict=True):
            own = [*map(known.setdefault, values, values)] if name in Cell._fields else values
            columns[name][start : start + len(rows)] = own
    series = {name: pd.Series(own, dtype=own.dtype, copy=False) for name, own in columns.items()}
    return pd.DataFrame(series, copy=False)


def curves(runs: pd.DataFrame) -> tuple[Floats, Floats] | None:
    """The evaluations and the best errors at each run's checkpoints, if all runs have them."""
    if "curve" not in runs or runs.empty or runs.curve.isna().any():
        return None
    budgets = runs.settings.map(
        {text: options_in(text)["max_evals"] for text in set(runs.settings)}
    )
    errors = np.frombuffer(b"".join(runs.curve), "<f4").reshape(len(runs), -1).astype(float)
    return np.outer(budgets, CHECKPOINTS), errors


def _identities(runs: pd.DataFrame) -> list[str]:
    rows = zip(runs.settings, runs.seed, runs.error, strict=True)
    return [f"{settings} {seed} {float(error)}" for settings, seed, error in rows]
