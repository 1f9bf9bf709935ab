"""The runs of several tables and stores as one set of results."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from spade_core.optimisers.contract.pickles import REVISION
from spade_core.reading.tables import known_words
from spade_core.reading.tables.hints import Question
from spade_core.reading.tables.results import direction, labels, naming
from spade_core.reading.tables.results.choices import Wishes
from spade_core.reading.tables.results.layout import TableRuns
from spade_core.studies.analysis.entrants import ORIGIN
from spade_core.studies.analysis.reading_report import ReadingReport, Source
from spade_core.studies.analysis.results import EXPORTED, ORDER, Results

MAX_ENTRANTS, MAX_PROBLEMS, MAX_PAIRS = 200, 2_000, 50_000
UNKNOWN = dict.fromkeys(("algorithm", "problem", "run", "seed", "settings", "split"), "")
# One file's 3 is another's F3 or cec2014/f3, unless there are two suites.
NUMBERED = re.compile(r"^(?:.*/)?(?:f|func?|function)?0*(?=\d+$)")


def joined(
    parts: Sequence[TableRuns],
    stores: Sequence[tuple[str, pd.DataFrame]],
    wishes: Wishes,
    notes: list[str],
) -> Results:
    """The results of these tables and `stores`, which has the name and the runs of each."""
    naming.complete(parts, wishes)
    clues = [clue for part in parts for clue in part.clues]
    clues += [direction.Clue("a store's errors", False)] * bool(stores)
    higher, why = direction.settled(clues, wishes.choices.higher_is_better)
    sources = [Source(part.file, part.reading, part.named) for part in parts]
    sources += [Source(name, None, {}) for name, _ in stores]
    frames = [runs.assign(part=n) for n, (_, runs) in enumerate(stores, len(parts))]
    frames = [_frame(parts, higher), *frames] if parts else frames
    runs = pd.concat(frames, ignore_index=True) if frames[1:] else frames[0]
    if parts and stores:
        runs = runs.drop(columns=[ORDER, "plan_seed"]).fillna({"revision": REVISION, "split": ""})
        runs = runs.astype({"run": str, "seed": str, "revision": int})
    # An export is as exact as its store, and may be as large.
    if any([role.column for role in part.reading.columns] != EXPORTED for part in parts):
        _refuse_too_many(runs)
        notes += _unify(runs, "algorithm", "problem") + _unify(runs, "problem", "algorithm")
        notes += _fill_dimensions(runs, sources, wishes.choices.dimension)
        if runs.split.nunique() > 1:
            varies = (runs.groupby("problem").split.transform("nunique") > 1) & (runs.split != "")
            runs.loc[varies, "problem"] = runs.problem + " (" + runs.split + ")"
    if (is_wanted := labels.mapped(runs.algorithm, wishes.wants, bool)).any():
        runs = runs[is_wanted].reset_index(drop=True)
    wishes.check()
    if len(sources) > 1:
        runs[ORIGIN] = runs.part.map(dict(enumerate(s.file.rsplit(".", 1)[0] for s in sources)))
        _refuse_repeats(Results(runs).labelled(), sources)
    readings = ReadingReport(tuple(sources), why, tuple(notes))
    runs = runs.drop(columns=["part", "split", *["curve"] * higher], errors="ignore")
    measure = next((part.measure for part in parts if part.measure), "")
    if known_words.kind(measure)[1] not in ("lower", "higher", "effort"):
        measure = "value" if higher else "error"
    return Results(runs, readings.notes, higher, measure, readings, wishes.choices.tolerance)


def _frame(parts: Sequence[TableRuns], higher: bool) -> pd.DataFrame:
    """The tables' runs in one frame. Names stay Python's strings, so each is held only once."""
    errors = [part.runs["highest" if higher else "lowest"] for part in parts]
    sizes = [*map(len, errors)]
    found = {"error": np.concatenate(errors), "part": np.repeat(range(len(parts)), sizes)}
    for facet, unknown in (UNKNOWN | {"dimension": 0, "tolerance": 0.0}).items():
        kind = object if facet in UNKNOWN else type(unknown)
        each = [
            np.full(n, p.runs.get(facet, unknown), kind) for p, n in zip(parts, sizes, strict=True)
        ]
        found[facet] = pd.Series(np.concatenate(each), dtype=kind)
    return pd.DataFrame(found, copy=False)


def _unify(runs: pd.DataFrame, facet: str, other: str) -> list[str]:
    """Make the files' spellings of one name into one, and give notes on that."""
    suites = {name.split("/")[0] for name in runs[facet].unique() if "/" in name}

    def key(name: str) -> str:
        is_numbered = facet == "problem" and len(suites) < 2
        return (
            NUMBERED.sub("", known_words.spelling(name))
            if is_numbered
            else known_words.spelling(name)
        )

    places = labels.groups(len(runs), runs[other], runs.dimension)
    names, notes = labels.unified(runs[facet].to_numpy(), places, key)
    runs[facet] = pd.Series(names, dtype=object)
    return notes


def _fill_dimensions(runs: pd.DataFrame, sources: Sequence[Source], given: int | None) -> list[str]:
    """Give a table with no dimension the one that the others have, and a note on that."""
    lacking = runs.groupby("part").dimension.transform("max") == 0
    if lacking.all() or not lacking.any():
        return []
    file, sizes = sources[runs.part[lacking].iloc[0]].file, runs.dimension[~lacking].unique()
    if given is None and len(sizes) > 1:
        raise Question(f"{file} gives no dimension, but the others give several", "--dimension N")
    runs.loc[lacking, "dimension"] = given or sizes[0]
    return [f"{file} gives no dimension, so it is taken to have that of the others."]


def _refuse_repeats(runs: pd.DataFrame, sources: Sequence[Source]) -> None:
    """Refuse two tables that hold an entrant's runs on a problem, unless numbered apart."""
    cells = labels.groups(len(runs), runs.entrant, runs.problem, runs.dimension)
    for number in (runs.run, runs.seed):
        is_numbered = np.bincount(cells, number == "")[cells] == 0
        cells = labels.groups(len(runs), cells, number.where(is_numbered, 0))
    firsts = runs.part.groupby(cells).transform("first")
    for i in np.flatnonzero(runs.part != firsts)[:1]:
        both = " and ".join(sources[n].file for n in (firsts[i], runs.part[i]))
        raise ValueError(f"{both} both hold results of {runs.entrant[i]} on {runs.problem[i]}")


def _refuse_too_many(runs: pd.DataFrame) -> None:
    entrants = len(runs[["algorithm", "settings"]].drop_duplicates())
    problems = len(runs[["problem", "dimension", "split"]].drop_duplicates())
    if entrants > MAX_ENTRANTS or problems > MAX_PROBLEMS or entrants * problems > MAX_PAIRS:
        raise ValueError(
            f"there are {entrants:,} algorithms and {problems:,} problems; a comparison takes "
            f"{MAX_ENTRANTS} and {MAX_PROBLEMS:,}, and {MAX_PAIRS:,} pairs of the two"
        )
