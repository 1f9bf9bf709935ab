"""Runs to compare, whether from a store or from a user's table."""

import json
import re
import sqlite3
from base64 import b64decode, b64encode
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from spade_core.base.arrays import Floats, Ints
from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.base.plugins.namesakes import distinct_name
from spade_core.base.plugins.transport import Version
from spade_core.base.text.table import csv_text
from spade_core.optimisers.contract.pickles import REVISION
from spade_core.optimisers.spadepso.guides import GUIDES
from spade_core.reading.tables.results import labels
from spade_core.studies.analysis.reading_report import Readings
from spade_core.studies.experiments.one_run import CHECKPOINTS
from spade_core.studies.experiments.plan import CODE, Cell, Plan, parted
from spade_core.studies.experiments.store import KEY

EXPORTED = ["algorithm", "settings", "problem", "dimension", "run", "seed", "error", "evaluations"]
MAX_RUNS = 5_000_000
CURVES = "spadepso_curves_1"
# A column that only a store's runs have. It rises in the order in which they were first stored.
ORDER = "stored_as"
# A column that runs from several files have. It names the file.
ORIGIN = "read_from"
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
    """`runs` has a row for each run, with at least `algorithm`, `settings`, `problem`, `dimension`
    (0 if not known) and `error` (NaN if the run failed). A store's have all its columns."""

    runs: pd.DataFrame
    # What a reader of a table assumed or left out, in sentences.
    notes: tuple[str, ...] = ()
    higher_is_better: bool = False
    # What `error` holds, as a caption would call it.
    measure: str = "error"
    reading: Readings | None = None
    # Errors up to this count as 0, if the user has said so.
    tolerance: float | None = None

    @classmethod
    def stored(
        cls, connection: sqlite3.Connection, plan: Plan | None = None, curves: bool = True
    ) -> "Results":
        """All of a store's runs, or those of one plan. The curves are half of their size."""
        results = cls(_stored_runs(connection, curves))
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

    def exported(self) -> pd.DataFrame:
        """Of a store's runs. The curves travel in its `attrs`, as text, which pandas can save."""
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
        """Of a store's runs."""
        runs = self._exportable()
        parts = (
            runs[i : i + ROWS_AT_ONCE].astype(object) for i in range(0, len(runs), ROWS_AT_ONCE)
        )
        rows = (row for part in parts for row in part.where(part.notna(), None).to_numpy().tolist())
        return csv_text(chain([EXPORTED], rows))

    def _exportable(self) -> pd.DataFrame:
        """Namesakes are told apart, so that no program pools them."""
        cells, places = distinct(self.runs, [*Cell._fields])
        named = {kind: plugins_of(cells, kind)[0] for kind in (OPTIMISER, PROBLEM)}
        runs = self.runs[EXPORTED].reset_index(drop=True).astype({"evaluations": "Int64"})
        return runs.assign(**_spread(named, places))

    def labelled(self) -> pd.DataFrame:
        """The runs, each with its `entrant`: the algorithm, and the settings that set it apart."""
        runs = self.runs if "revision" in self.runs else self.runs.assign(revision=REVISION)
        keys = [*Cell._fields, "revision"]
        cells, places = distinct(runs, keys)
        apart = _told_apart(cells)
        named = {"entrant": _labels(apart), "problem": apart.problem}
        return runs.reset_index(drop=True).assign(**_spread(named, places))


def distinct(runs: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, Ints]:
    """The first run of each kind, with these columns and its file; and each run's place there."""
    places = labels.groups(len(runs), *(runs[key] for key in keys))
    firsts = pd.Series(places).drop_duplicates().index
    return runs.iloc[firsts].filter({*keys, ORIGIN}), places


def _spread(columns: dict[str, Any], places: Ints) -> dict[str, pd.Series]:
    """Names for each run, from those for each kind. Each name is still held only once."""
    return {
        key: pd.Series(np.array(own, object)[places], dtype=object) for key, own in columns.items()
    }


def _stored_runs(connection: sqlite3.Connection, curves: bool) -> pd.DataFrame:
    """Read a few rows at a time, with each name held once, so that a large store stays small."""
    # Runs are only ever added, so these are all there even if a job adds more meanwhile.
    count, last = connection.execute("SELECT count(*), max(rowid) FROM runs").fetchone()
    columns = {name: np.empty(count, kind) for name, kind in STORED.items()}
    known: dict[str, str] = {}
    selected = ", ".join(STORED).replace(ORDER, "rowid")
    selected = selected if curves else selected.replace("curve", "NULL")
    cursor = connection.execute(
        f"SELECT {selected} FROM runs WHERE +rowid <= ? ORDER BY {KEY}", [last]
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


def options_in(settings: str) -> dict[str, Any]:
    """A store's settings are JSON. Another table's can be any text."""
    try:
        options = json.loads(settings)
    except (ValueError, RecursionError):
        options = None
    return options if isinstance(options, dict) else {"": settings} if settings else {}


def split_settings(runs: pd.DataFrame) -> dict[str, tuple[dict[str, Any], dict[str, Version]]]:
    """For each text in the column `settings`, its options and the versions of its plug-ins."""
    return {text: parted(options_in(text)) for text in set(runs.settings)}


def _identities(runs: pd.DataFrame) -> list[str]:
    rows = zip(runs.settings, runs.seed, runs.error, strict=True)
    return [f"{settings} {seed} {float(error)}" for settings, seed, error in rows]


def plugins_of(runs: pd.DataFrame, kind: str) -> tuple[pd.Series, pd.Series]:
    """Each run's name and code for this kind of plug-in. A built-in one has the code "".

    Where several files have a plug-in of one name, each gets enough of its file's path.
    """
    split = split_settings(runs)
    found = {text: versions.get(kind, Version("", "")) for text, (_, versions) in split.items()}
    guides = {text: str(options.get("guide")) for text, (options, _) in split.items()}
    names = runs.settings.map(guides) if kind == GUIDE else runs[kind]
    codes, files = (runs.settings.map({t: each[i] for t, each in found.items()}) for i in (0, 1))
    if not any(each.file for each in found.values()):
        return names, codes
    if ORIGIN in runs and kind != PROBLEM:
        # Each store names files from its own folder. Unlike code in two stores is two people's.
        stores = runs[ORIGIN].groupby([names, files, codes]).transform("min")
        shared = (stores.groupby([names, files]).transform("nunique") > 1) & (files != "")
        files = files.mask(shared, stores + "/" + files)
    sources = files.groupby(names).unique()
    titles = {
        (name, file): distinct_name(name, file, sources[name])
        for name in sources.index
        for file in sources[name]
    }
    return pd.Series([*map(titles.get, zip(names, files, strict=True))], names.index), codes


def _told_apart(cells: pd.DataFrame) -> pd.DataFrame:
    """Where several versions of a plug-in share a name, each gets its code, as in "beam@1a2b"."""
    split = split_settings(cells)
    if not any(versions for _, versions in split.values()):
        return cells

    def named(kind: str, groups: pd.Series | None = None) -> pd.Series:
        names, codes = plugins_of(cells, kind)
        # Another program's runs say nothing of versions, and join the problem of their name.
        known = codes.where(cells.settings.str.contains("max_evals") | (kind != PROBLEM))
        count = known.groupby(names if groups is None else [names, groups]).transform("nunique")
        return names.mask((count > 1) & (codes != ""), names + CODE + codes)

    guides = zip(cells.settings, named(GUIDE, cells.algorithm), strict=True)
    return cells.assign(
        algorithm=named(OPTIMISER),
        problem=named(PROBLEM, cells.dimension),
        settings=[
            json.dumps(split[text][0] | ({"guide": guide} if GUIDE in split[text][1] else {}))
            for text, guide in guides
        ],
    )


def _labels(cells: pd.DataFrame) -> list[str]:
    """Left unsaid are the options that all of an algorithm's runs share, and a shared budget.

    Someone's own voting rule is always said.
    """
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
        own_rule = name == "guide" and word.removeprefix("guide=") not in GUIDES
        return own_rule or word not in shared[algorithm]

    return [
        " ".join([algorithm, *(w for name, w in words.items() if said(algorithm, d, name, w))])
        for algorithm, _, d, words in rows
    ]


def natural(name: str) -> list[Any]:
    """A sort key that puts F2 before F10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [[part.zfill(20) if index % 2 else part for index, part in enumerate(parts)], name]
