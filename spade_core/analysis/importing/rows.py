"""What the labels of a table's rows say, and which rows hold no results."""

import pandas as pd

from spade_core.analysis.importing import cells, labels, summaries, words
from spade_core.analysis.importing.blocks import SECTION
from spade_core.analysis.importing.roles import NAMES, VALUE
from spade_core.analysis.importing.sides import FACETS, FEWEST_RUNS, Sides

MAX_SETTINGS = 2_000


def read(sides: Sides) -> None:
    block, roles = sides.block, sides.roles
    sides.rows = rows = pd.DataFrame(dict.fromkeys(FACETS, "") | {SECTION: block.sections})
    for j, role in roles.items():
        if role in FACETS and role != "split":
            rows[role] = sides.texts(j)
    places = [j for j, role in roles.items() if role not in (VALUE, "statistic")]
    rows["is_unnamed"] = [bool(places) and not any(map(row.text, places)) for row in block.rows]
    _check_widths(sides)
    if sides.down("statistic"):
        for facet in (*sides.naming, "dimension"):
            rows[facet] = labels.spanned(rows[facet].tolist(), rows.statistic.tolist())
    elif sides.naming:
        _find_statistics(sides)
    _read_sections(sides)
    rows["statistic"], rows["measure"] = labels.measured(rows.statistic.tolist())
    _drop_summaries(sides)


def _check_widths(sides: Sides) -> None:
    width = sides.block.width
    for row in sides.block.rows:
        if any(str(cell).strip(cells.MARKS) for cell in row.cells[width:]):
            raise ValueError(
                f"row {row.number} has {len(row.cells)} cells under {width} headings; a name or a "
                "number with a comma in it needs quotes"
            )


def _find_statistics(sides: Sides) -> None:
    """With no column of their own, they are in the names, or in brackets under the means."""
    rows, valued = sides.rows, sides.roles.having(VALUE)
    for facet in sides.naming:
        if not sides.down("statistic"):
            rows[facet], rows["statistic"] = labels.parted(rows[facet].tolist())
    for facet in (*sides.naming, "dimension"):
        if labels.is_merged(texts := rows[facet].tolist()):
            rows[facet] = labels.filled(texts)
    keys = pd.Series(sides.keys("run", "seed"))
    for index in rows.index[rows.is_unnamed | (keys == keys.shift())]:
        found = [cell for j in valued if (cell := sides.block.rows[index].at(j)) != ""]
        if found and all(map(cells.is_deviation, found)):
            rows.loc[index, "statistic"] = "deviation"


def _read_sections(sides: Sides) -> None:
    """Titles between the rows are labels too."""
    titles = [*sides.rows[SECTION].unique()]
    role = dict(sides.choices.roles).get(SECTION)
    if len(titles) == 1:
        return
    sides.roles.used.add(SECTION)
    sizes = {title: words.dimension_within(title) for title in titles}
    if role in (None, "dimension") and all(sizes.values()) and not sides.down("dimension"):
        sides.rows["dimension"] = sides.rows[SECTION].map(sizes).map(str)
        sides.notes.append("The titles between the rows give the dimension.")
    elif role := role or _role_of_titles(sides, titles):
        if role in FACETS:
            sides.rows[role] = sides.rows[SECTION]
            sides.notes.append(f"The titles between the rows give the {role}.")
        sides.rows[SECTION] = ""


def _role_of_titles(sides: Sides, titles: list[str]) -> str | None:
    if all(map(words.is_measure, titles)) and not sides.down("statistic"):
        return "statistic" if any(map(words.statistic, titles)) else None
    if all(map(words.RUN.search, titles[1:])) and not sides.down("run"):
        return "run"
    if not sides.naming:
        return NAMES
    is_long = all(words.is_measure(sides.block.heading(j)) for j in sides.roles.having(VALUE))
    repeat = labels.splits(sides.keys("run", "seed"), sides.rows[SECTION].tolist())
    if is_long and repeat and sides.naming in (["problem"], ["algorithm"]):
        return "problem" if sides.down("algorithm") else "algorithm"
    return None


def _drop_summaries(sides: Sides) -> None:
    rows, roles = sides.rows, sides.roles
    dropped = pd.Series(False, rows.index)
    for facet in filter(sides.down, (*sides.naming[:1], "run", "seed")):
        names = rows[facet].tolist()
        found = summaries.among(names, lambda: sides.numbers(roles.having(VALUE)))
        # GAP is a problem if it stands among the others, and a summary if it comes after them.
        last = max((index for index, name in enumerate(names) if name not in found), default=0)
        found -= {*filter(words.is_seldom_a_name, names[:last])} - {*names[last:]}
        dropped |= rows[facet].isin({name for name in found if not sides.choices.is_control(name)})
    # Such a label may stand in any column, if the row lacks a name.
    for index in rows.index[-summaries.MOST_CLOSING :]:
        row = sides.block.rows[index]
        if not all(map(row.text, roles.having(*sides.naming))) and row.start in roles:
            is_label = roles[row.start] not in ("statistic", VALUE)
            dropped[index] |= is_label and words.sums_up(row.text(row.start))
    if sides.down("statistic"):
        # A second round of statistics under one name is of the whole table.
        again = pd.Series(sides.keys("run", "seed", SECTION), rows.index).duplicated()
        dropped |= again & rows.is_unnamed & (rows.statistic != "")
    sides.leave_out("as totals or remarks", dropped)


def check(sides: Sides) -> None:
    """Every row has its names, and no run is listed twice."""
    rows, block = sides.rows, sides.block
    for j in sides.roles.having(*FACETS):
        role = sides.roles[j]
        for index, text in rows[role].drop_duplicates().items():
            if fault := _fault(role, text):
                raise ValueError(f"{sides.place(index, j)} {fault}")
    keys = pd.Series(sides.keys("run", "seed"), rows.index)
    repeats = keys.duplicated() & ((rows.run != "") | (rows.seed != ""))
    # What the user has pooled may well be numbered alike.
    is_pooled = "ignore" in dict(sides.choices.roles).values() or sides.choices.hints.block == 0
    if repeats.any() and not is_pooled:
        again = repeats.idxmax()
        first = (keys == keys[again]).idxmax()
        numbers = block.rows[first].number, block.rows[again].number
        raise ValueError("rows {} and {} are the same run".format(*numbers))
    unnamed, most = keys.duplicated() & rows.is_unnamed, keys.value_counts().max()
    if unnamed.any() and most <= FEWEST_RUNS:
        said = {words.STATISTICS.get(word) for text in block.prose for word in words.of(text)}
        if most > 2 or "deviation" not in said:
            raise ValueError(
                f"row {block.rows[unnamed.idxmax()].number} has no label, so it could be a run or "
                "a statistic; add a column that says which, such as Mean and Std"
            )
        sides.leave_out("as deviations", unnamed)


def _fault(role: str, text: str) -> str | None:
    longest = MAX_SETTINGS if role in ("settings", "split") else words.MAX_NAME
    if len(text) > longest:
        return f"is longer than {longest:,} characters"
    if role in ("algorithm", "problem") and not text:
        return f"is blank; every row needs its {role}"
    if role == "dimension" and text and words.dimension(text) is None:
        return f"holds {text!r}, which is no whole number"
    return None
