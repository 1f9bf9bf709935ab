"""The runs of several tables and stores as one set of results."""

import re
from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from spade_core.analysis.importing import direction, naming, words
from spade_core.analysis.importing.choices import Choices
from spade_core.analysis.importing.parts import Part
from spade_core.analysis.readings import Readings, Source
from spade_core.analysis.results import ORDER, ORIGIN, Results
from spade_core.search.stored import REVISION
from spade_core.tables.reading import listed

MAX_ENTRANTS, MAX_PROBLEMS, MAX_PAIRS = 200, 2_000, 50_000
NUMBERED = re.compile(r"(?:.*/)?(?:f|fn|func?|function)?[ _]?0*([0-9]+)", re.IGNORECASE)


def joined(parts: Sequence[Part], choices: Choices, notes: list[str]) -> Results:
    naming.complete(parts, choices)
    runs = pd.concat(
        [part.runs.assign(part=index) for index, part in enumerate(parts)], ignore_index=True
    )
    if not all(part.is_store for part in parts):
        runs = _as_a_table(runs)
        notes += _unify(runs, "algorithm") + _unify(runs, "problem") + _match_problems(runs)
        runs["problem"] += runs.pop("split").map(lambda text: f" ({text})" if text else "")
        notes += _fill_dimensions(runs, parts, choices)
        _refuse_too_many(runs)
    runs = _chosen(runs, parts, choices)
    if len(parts) > 1:
        runs[ORIGIN] = runs.part.map(
            {i: each.file.rsplit(".", 1)[0] for i, each in enumerate(parts)}
        )
        _refuse_repeats(runs, parts)
    measures = {words.of(part.measure): part for part in parts if part.measure}
    _refuse_other_measures(list(measures.values()), choices)
    higher, why = direction.settled((part.clues for part in parts), choices.higher_is_better)
    measure = next((part.measure for part in measures.values()), "")
    readings = Readings(
        tuple(Source(part.file, part.reading, part.named) for part in parts), why, tuple(notes)
    )
    runs = runs.drop(columns=["part", *["curve"] * higher], errors="ignore")
    return Results(
        runs, readings.notes, higher, _noun(measure, higher), readings, choices.tolerance
    )


def _as_a_table(runs: pd.DataFrame) -> pd.DataFrame:
    """A store's runs lose what a table's cannot match."""
    if ORDER not in runs:
        return runs
    runs = runs.drop(columns=[ORDER, "plan_seed"]).fillna({"split": "", "revision": REVISION})
    return runs.astype({"run": str, "seed": str, "revision": int})


def _noun(measure: str, higher: bool) -> str:
    said = set(words.of(measure))
    if (
        measure
        and not said & {"error", "errors"}
        and (higher or said & (words.LOWER | words.EFFORT))
    ):
        return measure.strip("↑↓ ")
    return "value" if higher else "error"


def _chosen(runs: pd.DataFrame, parts: Sequence[Part], choices: Choices) -> pd.DataFrame:
    """Names that head no column can still be those of entrants."""
    used = {name for part in parts for name in part.used}
    for name, _ in choices.roles:
        if name not in used:
            raise ValueError(f"no column is headed {name!r}{_headings(parts)}")
    entrants = runs.algorithm.map({name: words.essence(name) for name in set(runs.algorithm)})
    for name in choices.columns:
        if name not in used and words.essence(name) not in set(entrants):
            raise ValueError(
                f"--columns names {name!r}, which is no column or algorithm{_headings(parts)}"
            )
    if set(choices.columns) <= used and len(parts) == 1:
        return runs
    named = entrants.isin([*map(words.essence, choices.columns)])
    return runs[named].reset_index(drop=True) if named.any() else runs


def _headings(parts: Sequence[Part]) -> str:
    names = dict.fromkeys(
        repr(role.column) for part in parts if part.reading for role in part.reading.columns
    )
    return f"; the columns are {listed([*names], 20)}" if names else ""


def _refuse_other_measures(parts: list[Part], choices: Choices) -> None:
    kinds = [set(words.of(part.measure)) & words.MEASURES - words.NEUTRAL for part in parts]
    timed = [bool(kind & words.EFFORT) for kind in kinds]
    if len(set(timed)) > 1 and not choices.columns:
        first, second = parts[timed.index(False)], parts[timed.index(True)]
        raise ValueError(
            f"{first.file} holds {first.measure!r}, but {second.file} holds {second.measure!r}; "
            "give only the files that hold the same kind of value"
        )


def _unify(runs: pd.DataFrame, role: str) -> list[str]:
    """Names that differ only slightly become one, in its usual spelling. Returns notes."""
    usual: dict[str, str] = {}
    commonest_first = sorted(runs[role].value_counts().items(), key=lambda x: (-x[1], x[0]))
    spelled = {name: usual.setdefault(words.essence(name), name) for name, _ in commonest_first}
    return _respell(runs, role, spelled)


def _respell(runs: pd.DataFrame, role: str, spelled: dict[str, str]) -> list[str]:
    runs[role] = runs[role].map(lambda name: spelled.get(name, name))
    return [f"{name!r} is read as {to!r}." for name, to in spelled.items() if name != to][:5]


def _match_problems(runs: pd.DataFrame) -> list[str]:
    """One file's 3 is another's F3 or cec2014/f3, unless there are two suites."""
    spellings = defaultdict(list)
    for name, parts in runs.groupby("problem").part.agg(set).items():
        if found := NUMBERED.fullmatch(name):
            spellings[found[1]].append((name, parts))
    spelled: dict[str, str] = {}
    for alike in spellings.values():
        names, parts = zip(*alike, strict=True)
        if (
            sum(map(len, parts)) == len(set().union(*parts))
            and sum("/" in name for name in names) < 2
        ):
            spelled |= dict.fromkeys(names, max(names, key=len))
    return _respell(runs, "problem", spelled)


def _fill_dimensions(runs: pd.DataFrame, parts: Sequence[Part], choices: Choices) -> list[str]:
    """A table that gives no dimension is of the one that the others give."""
    lacking = runs.groupby("part").dimension.transform("max") == 0
    if lacking.all() or not lacking.any():
        return []
    sizes = runs[~lacking].groupby("problem").dimension.agg(set)
    file = parts[runs.part[lacking].iloc[0]].file
    known = {problem: sizes[problem] for problem in set(runs.problem[lacking]) if problem in sizes}
    if choices.dimension is None and any(len(each) > 1 for each in known.values()):
        raise ValueError(
            f"{file} gives no dimension, but the others give several; name its own with --dimension"
        )
    runs.loc[lacking, "dimension"] = runs.problem[lacking].map(
        lambda problem: choices.dimension or max(known.get(problem, [0]))
    )
    return [f"{file} gives no dimension, so it is taken to have that of the others."]


def _refuse_repeats(runs: pd.DataFrame, parts: Sequence[Part]) -> None:
    """Two parts may share an entrant's runs on a problem only if those are numbered apart."""
    cell = ["entrant", "problem", "dimension"]
    runs = Results(runs).labelled()
    shared = runs[runs.groupby(cell).part.transform("nunique") > 1]
    for (entrant, problem, _), group in shared.groupby(cell):
        numbered = [name for name in ("run", "seed") if (group[name] != "").all()]
        twins = group[group.duplicated(numbered, keep=False)] if numbered else group
        if len(twins):
            first, second, *_ = (
                parts[index] for index in dict.fromkeys([*twins.part, *group.part])
            )
            what = f"{'the same run of' if numbered else 'results of'} {entrant} on {problem}"
            raise ValueError(_both_hold(first, second, what))


def _both_hold(first: Part, second: Part, what: str) -> str:
    if first.file != second.file:
        return f"{first.file} and {second.file} both hold {what}"
    if not (first.reading and second.reading) or first.reading == second.reading:
        return f"{first.file} is given twice"
    option = "--block" if first.reading.sheet == second.reading.sheet else "--sheet"
    return f"two tables in {first.file} hold {what}; choose one with {option}"


def _refuse_too_many(runs: pd.DataFrame) -> None:
    entrants = len(runs[["algorithm", "settings"]].drop_duplicates())
    problems = len(runs[["problem", "dimension"]].drop_duplicates())
    if entrants > MAX_ENTRANTS or problems > MAX_PROBLEMS or entrants * problems > MAX_PAIRS:
        raise ValueError(
            f"there are {entrants:,} algorithms and {problems:,} problems; a comparison takes "
            f"{MAX_ENTRANTS} and {MAX_PROBLEMS:,}, and {MAX_PAIRS:,} pairs of the two"
        )
