"""The role of each column in a table of results, and the labels along its rows and columns."""

from typing import Any

import numpy as np

from spade_core.analysis.importing import labels
from spade_core.analysis.importing.choices import LABELLING, NAMING, Wishes
from spade_core.reading import words
from spade_core.reading.blocks import Block
from spade_core.reading.cells import NUMBER

# The role of a column of words that has none yet.
LABEL = "label"
# What the user calls the values' headings, the titles between rows, and the rows with no label.
COLUMNS, SECTION, UNLABELLED = "columns", "section", "unlabelled"


def name(block: Block, j: int) -> str:
    """A column's lowest heading, or else its number."""
    return next(filter(None, (block.headings(i)[j] for i in block.header[::-1])), f"column {j + 1}")


def of_columns(block: Block, wishes: Wishes) -> dict[int, str]:
    """For each column that is not empty: as the user says, or else its heading, or its cells."""
    grid, found = block.grid, dict[int, str]()
    has_number = (grid.kinds[block.rows] == NUMBER).any(axis=0)
    for j in np.flatnonzero(grid.kinds[block.rows].any(axis=0)).tolist():
        own, follows_value = name(block, j), found.get(j - 1) == "value"
        role, is_headed = words.role(own), own != f"column {j + 1}"
        # An algorithm may be called RUN or D, but no run is numbered 2.5.
        is_fraction = (
            role in LABELLING[:5] and (grid.plain[grid.codes[block.rows, j]] % 1 > 0).any()
        )
        if given := wishes.role(f"column {j + 1}", own) or "value" * bool(
            has_number[j] and wishes.names(own)
        ):
            found[j] = given
        elif block.is_text[j] and role not in LABELLING and not (follows_value and has_number[j]):
            names = {*grid.labels(block.rows, j)} - {""}
            found[j] = "statistic" if 2 * sum(map(labels.is_listed, names)) > len(names) else LABEL
        elif role and not is_fraction and not (follows_value and len(own) == 1):
            found[j] = (
                "split" if words.key(own) == "instance" and "problem" in found.values() else role
            )
        else:
            is_index = block.header and not found
            found[j] = "value" if is_headed or (has_number[j] and not is_index) else "fact"
    values = [j for j, role in found.items() if role == "value"]
    levels = [block.headings(i, spanning=True) for i in block.header]
    named = [j for j, role in found.items() if role in (*NAMING, "statistic")] or [0]
    # The user's choice, or else all but the numbers that stand between a row's labels.
    kept = [j for j in values if any(wishes.wants(level[j]) for level in levels)]
    kept = kept or [
        j for j in values if not named[0] < j < named[-1] or wishes.names(name(block, j))
    ]
    return found | dict.fromkeys({*values} - {*(kept or values)}, "fact")


def down(block: Block, roles: dict[int, str], wishes: Wishes) -> dict[str, Any]:
    """The rows' labels by their role. Those with none yet go by their column's name."""
    grid, found = block.grid, dict[str, Any]()
    labelling = [j for j, role in roles.items() if role in (*LABELLING, LABEL)]
    has_label = grid.kinds[block.rows][:, labelling].any(axis=1)
    for j in labelling:
        own = grid.labels(block.rows, j)
        # A merged cell leaves many blanks. Its label stands at its top, or in its middle.
        if 3 * (is_merged := (own == "") & has_label).sum() >= len(own):
            places, late = np.arange(len(own)) * (own != ""), (own != "").argmax()
            own[is_merged] = own[np.maximum.accumulate(np.roll(places, -late))][is_merged]
        key = name(block, j) if roles[j] == LABEL else roles[j]
        _add(found, key, f"{name(block, j)}=" + own if key == "split" else own)
    titles = {
        i: "".join(grid.row(i)) for i in block.others() if np.count_nonzero(grid.codes[i]) == 1
    }
    sizes = {i: title for i, title in titles.items() if labels.dimension_within(title)}
    role = wishes.role(SECTION)
    kinds = (
        {role: titles}
        if role
        else {"dimension": sizes, SECTION: dict(titles.items() - sizes.items())}
    )
    for key, each in kinds.items():
        if each and key not in (*found, "ignore") and min(each) < block.rows[-1]:
            above = np.searchsorted(lines := sorted(each), block.rows)
            found[key] = np.array(["", *map(each.get, lines)], object)[above]
    return found


def across(block: Block, places: list[int], wishes: Wishes, are_measures: bool) -> dict[str, Any]:
    """The headings of the values, by what each row of the header tells them apart by."""
    found: dict[str, Any] = {}
    for i in block.header:
        has_lower = any(any(block.headings(k)[j] for j in places) for k in block.header if k > i)
        own = np.array(block.headings(i, spanning=has_lower), object)[places]
        names = [each for each in labels.distinct(own) if each]
        key = _facet(names, wishes, are_measures) if names else None
        # One heading over all of them is a title, and a group matters only if the names repeat.
        if key and (
            len(names) > 1 or i == block.names_row or all(map(labels.DIMENSION.search, names))
        ):
            if len(names) == len(places):
                found.pop(key, None)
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
    leads = words.kind(names[0])[1] or len(names) - len(unlisted) > 1 == labels.is_listed(names[0])
    return "measure" if are_measures or leads or not unlisted else COLUMNS


def _add(found: dict[str, Any], key: str, own: Any) -> None:
    """Labels with the same role are joined."""
    found[key] = labels.mapped(found[key] + " " + own, str.strip) if key in found else own
