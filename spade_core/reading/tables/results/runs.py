"""A table's runs. The rows of one algorithm on one problem are its runs, or their checkpoints."""

import re
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.reading.tables import known_words
from spade_core.reading.tables.results import column_roles, labels, matrices
from spade_core.reading.tables.results.choices import NAMING, Wishes, asking
from spade_core.reading.tables.results.column_roles import FACT
from spade_core.reading.tables.results.direction import Clue
from spade_core.reading.tables.results.matrices import RunsAsRead
from spade_core.reading.tables.results.records import Records

CASE, NUMBERS = (*NAMING, "dimension", "settings", "split"), ("run", "seed")
# What IOHprofiler calls the values in its logs, which have a block of rows for each run.
LOGGED = {"rawy", "currentf"}


def of(records: Records, found: dict[int, str], values: Floats, wishes: Wishes) -> RunsAsRead:
    """The runs in a table's records. `found` has the columns' roles."""
    facets, lines = records.facets, records.block.grid.lines[records.row]
    if {*found.values()} <= {"value", FACT} and {*facets} <= {
        "run",
        "checkpoint",
        column_roles.SECTION,
    }:
        return matrices.read(values.reshape(len({*lines}), -1), bool(records.block.header), wishes)
    if "checkpoint" in (wishes.role("rows"), *facets):
        raise asking("one of its columns must count the checkpoints", "HEADING", "checkpoint")
    for key in sorted(facets.keys() & {*NAMING}):
        for i in np.flatnonzero(facets[key] == "")[:1]:
            cause = f"row {lines[i]}, column {records.column[i] + 1} has no {key}"
            raise asking(cause, column_roles.UNLABELLED, "ignore")
    cases, runs = records.groups(*CASE), records.groups(*CASE, *NUMBERS)
    is_numbered, twins, steps = bool(facets.keys() & {*NUMBERS}), _twins(runs), None
    step = next((j for j, role in found.items() if role == "checkpoint"), None)
    if step is not None and len(twins):
        steps = np.nan_to_num(records.typed(np.full(len(runs), step)).values)
        if not is_numbered:
            runs = _restarted(records, step, steps, cases, wishes)
            facets["run"] = labels.mapped(runs + 1, str)
        twins = _twins(labels.groups(len(runs), runs, steps if is_numbered else lines))
    if len(_twins(cases)):
        are_numbered = (is_numbered or steps is not None) and not len(twins)
        # A count of evaluations that is no checkpoint may be a budget, unless the settings give it.
        counts = {step: FACT} if step and steps is None and "settings" not in facets else {}
        _ask_of_the_rest(records, found | counts, cases, are_numbered, wishes)
    if len(twins) and lines[twins[0]] == lines[twins[1]]:
        raise ValueError("columns {} and {} have one heading".format(*records.column[twins] + 1))
    is_pooled = "ignore" in found.values() and steps is None
    if len(twins) and (is_numbered or "statistic" in facets) and not is_pooled:
        cause = "rows {} and {} are the same run, unless a column sets them apart"
        raise asking(cause.format(*lines[twins]), "HEADING", "split", "checkpoint")
    kept = {key: facets[key] for key in facets.keys() & {*CASE, *NUMBERS}}
    if "dimension" in kept:
        kept["dimension"] = labels.mapped(kept["dimension"], _dimension, int)
    if steps is None:
        return kept | {"lowest": values, "highest": values}, [], []
    order = np.lexsort([steps, runs])
    return _of_log({key: own[order] for key, own in kept.items()}, runs[order], values[order])


def _of_log(facets: dict[str, Any], runs: Ints, values: Floats) -> RunsAsRead:
    """The runs of a log, whose checkpoints come run by run, and in order."""
    is_first = np.diff(runs, prepend=-1) != 0
    firsts, changes = np.flatnonzero(is_first), np.diff(values)[~is_first[1:]]
    found = {key: own[firsts] for key, own in facets.items()}
    found["lowest"] = np.fmin.reduceat(values, firsts)
    found["highest"] = np.fmax.reduceat(values, firsts)
    rises = bool((changes > 0).sum() > 2 * (changes < 0).sum())
    return found, [Clue("the values that rise during a run", None)] * rises, [matrices.BEST]


def _twins(groups: Ints) -> Ints:
    """The first two places that share a group, or none."""
    again = np.flatnonzero(groups != np.arange(len(groups)))[:1]
    return np.concatenate([groups[again], again])


def _restarted(records: Records, j: int, steps: Floats, cases: Ints, wishes: Wishes) -> Ints:
    """The runs of a log that numbers none. One begins wherever the checkpoints start again."""
    name = column_roles.name(records.block, j)
    if not LOGGED & {*map(known_words.key, records.chosen)} and not wishes.role(
        name, column_roles.by_place(j)
    ):
        cause = f"rows that differ in {name!r} could be a run's checkpoints, or runs"
        raise asking(cause, name, "checkpoint", "ignore")
    order, runs = np.argsort(cases, kind="stable"), np.zeros_like(cases)
    rises = np.diff(steps[order], prepend=np.inf)
    runs[order] = np.cumsum((rises < 0) | ((rises == 0) & (steps[order] <= 1)))
    return labels.groups(len(runs), cases, runs)


def _ask_of_the_rest(
    records: Records, found: dict[int, str], cases: Ints, are_numbered: bool, wishes: Wishes
) -> None:
    """Asks before rows are pooled over a column with the same few labels in every case.

    It also asks of a column before the values, unless the runs are numbered.
    """
    block, first, count = records.block, records.column[0], cases.max() + 1
    spare = {column_roles.SECTION: (records.facets.get(column_roles.SECTION, cases), True)}
    rows, is_wide = len({*records.row}), len({*records.column}) > 2 and not are_numbered
    for j, name in ((j, column_roles.name(block, j)) for j in found):
        is_spare = found[j] in (FACT, column_roles.LABEL) and not labels.is_listed(name)
        if is_spare or (j == first and is_wide and not wishes.names(name)):
            own = records.facets.get(column_roles.by_place(j), block.grid.codes[records.row, j])
            spare[name] = own, j < first
    for name, (own, is_before) in spare.items():
        kinds, pairs = (labels.groups(len(own), *each).max() + 1 for each in ([own], [cases, own]))
        varies = pairs > count and kinds < rows
        is_crossed = pairs == count * kinds and count > 1
        if varies and (is_crossed or (is_before and not are_numbered)):
            cause = f"rows that differ in {name!r} could be runs of one case, or different cases"
            raise asking(cause, name, "dimension", "split", "settings", "checkpoint", "ignore")


def _dimension(label: str) -> int:
    is_whole = re.fullmatch(r"\d{1,3}[ ,.]?\d{3}|\d{1,9}", label)
    size = int(re.sub(r"\D", "", label)) if is_whole else labels.dimension_within(label)
    if label and not size:
        raise ValueError(f"the dimension {label[:40]!r} is no whole number above 0")
    return size
