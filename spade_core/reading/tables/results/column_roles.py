"""The role of each column in a table of results, and the labels along its rows and columns."""

from collections import defaultdict
from typing import Any

import numpy as np

from spade_core.reading.tables import known_words
from spade_core.reading.tables.blocks import Block
from spade_core.reading.tables.cells import NUMBER
from spade_core.reading.tables.results import labels
from spade_core.reading.tables.results.choices import LABELLING, NAMING, Wishes

# The roles of a column of words that has none yet, and of numbers that are not compared.
LABEL, FACT = "label", "fact"
MAY_BE_FRACTIONS = (FACT, "split", "checkpoint")
# What the user calls the values' headings, the titles between rows, and the rows with no label.
COLUMNS, SECTION, UNLABELLED = "columns", "section", "unlabelled"


def by_place(j: int) -> str:
    """What the user may call any column, whatever its heading."""
    return f"column {j + 1}"


def name(block: Block, j: int) -> str:
    """A column's lowest listed heading, or else the one in the row of names, or its number."""
    found = [level[j] for level in block.levels.values() if level[j]][::-1]
    return next(
        filter(None, [*filter(known_words.role, found), block.names[j], *found]), by_place(j)
    )


def of_columns(block: Block, wishes: Wishes) -> dict[int, str]:
    """The role of each column that is not empty."""
    found: dict[int, str] = {}
    for j in np.flatnonzero(block.grid.kinds[block.rows].any(axis=0)).tolist():
        found[j] = wishes.role(by_place(j), name(block, j)) or _role(block, j, found, wishes)
    values = [j for j, role in found.items() if role == "value"]
    levels = [block.spanning(i) for i in block.header]
    wanted = [j for j in values if any(wishes.wants(level[j]) for level in levels)]
    runs = [j for j in values if labels.RUN.fullmatch(name(block, j))]
    wanted = wanted or runs * (len(runs) > 1)
    # Numbers that stand between a row's labels describe it.
    named = [j for j, role in found.items() if role in (*NAMING, "statistic")] or [0]
    outer = [j for j in values if not named[0] < j < named[-1] or wishes.names(name(block, j))]
    return found | dict.fromkeys({*values} - {*(wanted or outer or values)}, FACT)


def _role(block: Block, j: int, earlier: dict[int, str], wishes: Wishes) -> str:
    grid, own, follows_value = block.grid, name(block, j), earlier.get(j - 1) == "value"
    role, has_number = known_words.role(own), (grid.kinds[block.rows, j] == NUMBER).any()
    if has_number and wishes.names(own):
        return "value"
    if block.is_text[j] and role not in LABELLING and not (follows_value and has_number):
        names = {*grid.labels(block.rows, j)} - {""}
        return "statistic" if 2 * sum(map(labels.is_listed, names)) > len(names) else LABEL
    if known_words.key(own) == "instance" and "problem" in earlier.values():
        return "split"
    # An algorithm may be called RUN or D, but no run is numbered 2.5, and C is followed by D.
    has_fraction = (np.modf(grid.plain[grid.codes[block.rows, j]])[0] > 0).any()
    is_name = (has_fraction and role not in MAY_BE_FRACTIONS) or (follows_value and len(own) == 1)
    if role and not is_name:
        return FACT if role == "counter" else role
    is_index = block.header and not earlier
    return "value" if own != by_place(j) or (has_number and not is_index) else FACT


def down(block: Block, roles: dict[int, str], wishes: Wishes) -> dict[str, Any]:
    """The rows' labels by their role. Those with none yet go by their column's place."""
    grid, found = block.grid, dict[str, Any]()
    labelling = [j for j, role in roles.items() if role in (*LABELLING, LABEL)]
    has_label = grid.kinds[block.rows][:, labelling].any(axis=1)
    for j in labelling:
        own = grid.labels(block.rows, j)
        # A merged cell leaves many blanks. Its label stands at its top, or in its middle.
        if 3 * (is_merged := (own == "") & has_label).sum() >= len(own):
            places, late = np.arange(len(own)) * (own != ""), (own != "").argmax()
            own[is_merged] = own[np.maximum.accumulate(np.roll(places, -late))][is_merged]
        key = by_place(j) if roles[j] == LABEL else roles[j]
        _add(found, key, f"{name(block, j)}=" + own if key == "split" else own)
    titles = defaultdict[str, dict[int, str]](dict)
    for i in block.others().tolist():
        if i < block.rows[-1] and np.count_nonzero(grid.codes[i]) == 1:
            title = "".join(grid.row(i))
            usual = "dimension" if labels.dimension_within(title) else SECTION
            titles[wishes.role(SECTION) or usual][i] = title
    for key in titles.keys() - {*found, "ignore"}:
        last_above = np.searchsorted([*titles[key]], block.rows)
        found[key] = np.array(["", *titles[key].values()], object)[last_above]
    return found


def across(block: Block, places: list[int], wishes: Wishes, are_measures: bool) -> dict[str, Any]:
    """The headings of the values, by what each row of the header tells them apart by."""
    found: dict[str, Any] = {}
    for i in block.header:
        has_lower = any(any(block.levels[k][j] for j in places) for k in block.header if k > i)
        own = np.array(block.spanning(i) if has_lower else block.levels[i], object)[places]
        names = [each for each in labels.distinct(own) if each]
        # One heading over all of them is a title, unless it is wanted or gives their dimension.
        is_meant = len(names) > 1 or i == block.names_row or any(map(wishes.wants, names))
        if names and (is_meant or labels.DIMENSION.search(names[0])):
            key = _facet(names, wishes, are_measures)
            # A group above them, or a unit below them, matters only if they repeat.
            if i <= block.names_row and len(names) == len(places):
                found[key] = own
            elif len({*found.get(key, ())}) < len(places):
                _add(found, key, own)
    numbers = np.array([str(j + 1) for j in places], object)
    return found or ({"run" if are_measures else COLUMNS: numbers} if len(places) > 1 else {})


def _facet(names: list[str], wishes: Wishes, are_measures: bool) -> str:
    if not are_measures and (any(map(wishes.is_control, names)) or labels.split(names)):
        return COLUMNS
    unlisted = [each for each in names if not labels.is_listed(each)]
    for key, form in {"dimension": labels.DIMENSION, "run": labels.RUN}.items():
        if unlisted and all(map(form.fullmatch, unlisted)):
            return key
    # Where the first heading says what was measured, the others are no algorithms.
    has_statistics = labels.is_listed(names[0]) and len(names) - len(unlisted) > 1
    is_measure = are_measures or not unlisted or known_words.kind(names[0])[1] or has_statistics
    return "measure" if is_measure else COLUMNS


def _add(found: dict[str, Any], key: str, own: Any) -> None:
    """Adds labels under a role, joined to any that it has."""
    found[key] = labels.mapped(found[key] + " " + own, str.strip) if key in found else own
