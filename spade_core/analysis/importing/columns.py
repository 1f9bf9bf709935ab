"""What the headings over a table's values say: whose they are, and which statistic of what."""

import re

import numpy as np
import pandas as pd

from spade_core.analysis.importing import cells, labels, summaries, words
from spade_core.analysis.importing.roles import NAMES, VALUE
from spade_core.analysis.importing.sides import FACETS, FEWEST_RUNS, Sides

ROWS_SAMPLED = 200
LAYOUTS = (
    "a table needs the columns algorithm, problem and error; or a column problem and one for "
    "each algorithm"
)


def read(sides: Sides) -> None:
    if not (valued := sides.roles.having(VALUE)):
        raise ValueError(f"it has no column error; {LAYOUTS}")
    headings = [sides.block.heading(j) for j in valued]
    if max(map(len, headings)) > words.MAX_NAME:
        raise ValueError(f"a heading is longer than {words.MAX_NAME} characters")
    tiers = [[*tier] for tier in zip(*map(sides.block.headings, valued), strict=True) if any(tier)]
    # Whether the algorithm and the problem are named elsewhere.
    is_long = len(sides.naming) > 1 or (sides.is_one_of_several and sides.down("problem"))
    found = _facets(tiers, is_long)
    sides.columns = pd.DataFrame(dict.fromkeys(FACETS, "") | found | {"heading": headings}, valued)
    if sides.across(NAMES):
        _part_names(sides)
    elif not tiers and len(valued) > 1:
        if len(valued) < FEWEST_RUNS:
            raise ValueError(f"it has several columns of values, but no headings; {LAYOUTS}")
        sides.columns["run"] = [str(run + 1) for run in range(len(valued))]
    columns = sides.columns
    columns["statistic"], measures = labels.measured(columns.statistic.tolist())
    columns["measure"] = [own or said for own, said in zip(columns.measure, measures, strict=True)]
    for facet in filter(sides.across, ("run", "dimension")):
        sides.columns = columns[~columns[facet].map(_is_aside)]
    if sides.across(NAMES):
        _drop_asides(sides)


def _facets(tiers: list[list[str]], is_long: bool) -> dict[str, list[str]]:
    """What each row of headings gives."""
    found: dict[str, list[str]] = {}
    if len(tiers) > 1:
        if statistics := next((tier for tier in tiers[::-1] if _are_statistics(tier)), None):
            tiers.remove(statistics)
            rounds = found["statistic"] = labels.filled(statistics)
            tiers = [labels.spanned(tier, rounds) for tier in tiers]
        tiers = [*map(labels.filled, tiers[:-1]), tiers[-1]]
    names = []
    for tier in tiers:
        facet = _facet(tier, len(tiers) + len(found) > 1, is_long)
        if facet and facet not in found:
            found[facet] = tier
        else:
            names.append(tier)
    # A name that spans a group, such as "DE variants", is needed only if those under it repeat.
    if names and len(set(zip(names[-1], *found.values(), strict=True))) == len(names[-1]):
        names = names[-1:]
    if len(names) == 2 and words.likeness(names[0]) * words.likeness(names[1]) < 0:
        found["algorithm"], found["problem"] = sorted(names, key=words.likeness)
    elif names:
        found[NAMES] = [" ".join(filter(None, each)) for each in zip(*names, strict=True)]
    return found


def _are_statistics(tier: list[str]) -> bool:
    said = [text for text in tier if text]
    return any(map(words.statistic, said)) and 2 * sum(map(words.is_measure, said)) >= len(said)


def _facet(tier: list[str], is_one_of_several: bool, is_long: bool) -> str | None:
    """What a row of headings gives, if it gives no names."""
    said = [text for text in tier if not _is_aside(text)]
    counting = [[str(start + step) for step in range(len(said))] for start in (0, 1)]
    if len(said) > 1 and (all(map(words.RUN.fullmatch, said)) or (is_long and said in counting)):
        return "run"
    if said and all(map(words.dimension, said)):
        recur = is_one_of_several and len(set(said)) < len(said) and "1" not in said
        if recur or not all(map(str.isdigit, said)):
            return "dimension"
    if is_one_of_several and 2 * sum(map(words.is_measure, tier)) >= len(tier):
        return "measure"
    return None


def _is_aside(name: str) -> bool:
    return words.sums_up(name) or words.is_measure(name)


def _part_names(sides: Sides) -> None:
    """Takes apart headings such as "PSO error (std)", "PSO 30-D" and "Mean error"."""
    columns = sides.columns
    names = [re.sub(r" ?\(?[↑↓]\)?", "", name) or name for name in columns[NAMES]]
    if _are_measures(sides, names):
        if not sides.across("statistic"):
            names, affixes = labels.affixed(names, words.statistic)
            own, names = labels.measured(names)
            columns["statistic"] = [a or b for a, b in zip(affixes, own, strict=True)]
        columns["measure"], columns[NAMES] = names, ""
        return
    if not sides.across("statistic"):
        names, columns["statistic"] = labels.parted(names)
    kinds = columns.statistic.map(words.statistic).fillna("mean")
    compared = [name for name, kind in zip(names, kinds, strict=True) if kind == "mean"]
    if not sides.across("measure") and not any(map(sides.choices.is_control, compared)):
        names, columns["measure"] = labels.affixed(names, _is_measure_proper)
    sizes = [words.dimension_within(name) for name in names]
    bare = [words.DIMENSION_WITHIN.sub("", name).strip(" _-,()") for name in names]
    if all(sizes) and len(set(bare)) < len(set(names)):
        names, columns["dimension"] = bare, [*map(str, sizes)]
    columns[NAMES] = names


def _is_measure_proper(text: str) -> bool:
    return (
        len(text) > 1 and words.is_measure(text) and not words.statistic(re.sub("[0-9]", "", text))
    )


def _are_measures(sides: Sides, names: list[str]) -> bool:
    """Whether the headings say what was measured, and not whose values they are."""
    if len(sides.naming) > 1:
        return True
    are_letters = len(names) > 1 and all(map(words.could_be_a_name, names))
    if are_letters or any(map(sides.choices.is_control, names)):
        return False
    names, _ = labels.affixed(names, words.statistic)
    free = [name for name in names if not _is_aside(name)]
    measures = [name for name in names if _is_surely_a_measure(name) and not words.describes(name)]
    said = {word for name in measures for word in words.of(name)}
    has_values = said & (words.MEASURES - words.EFFORT) or {"mean", "std"} <= said
    # Beside `error` and a column of runs, any other heading is one more thing that was logged.
    is_log = sides.is_one_of_several and (sides.down("run") or sides.down("seed"))
    return not free or (bool(has_values) and (len(free) == 1 or is_log))


def _is_surely_a_measure(name: str) -> bool:
    return words.is_measure(name) and not words.could_be_a_name(name)


def _drop_asides(sides: Sides) -> None:
    """The columns that sum up the others, and those with no name."""
    columns, choices = sides.columns, sides.choices
    names = columns[NAMES].tolist()
    found = summaries.among(names, lambda: sides.numbers(columns.index, ROWS_SAMPLED).T)
    found |= {name for name in names if _is_surely_a_measure(name) or words.describes(name)}
    seldom = {*filter(words.is_seldom_a_name, names)}
    found |= seldom
    found = {name for name in found if not (choices.is_control(name) or choices.has_column(name))}
    sure = ~columns[NAMES].isin({*found, ""})
    found -= {
        name for name in sorted(seldom & found) if not sure.any() or _competes(sides, name, sure)
    }
    for j in columns.index[columns[NAMES] == ""]:
        marks = (cells.is_deviation(text) or not text.strip(cells.MARKS) for text in sides.texts(j))
        if not choices.columns and not all(marks):
            raise ValueError(f"column {j + 1} has values but no heading")
    sides.columns = columns[~columns[NAMES].isin({*found, ""})]
    if sides.columns.empty:
        raise ValueError(f"it has no column error; {LAYOUTS}")
    if not choices.columns:
        _refuse_numbering(sides)


def _competes(sides: Sides, name: str, rivals: pd.Series) -> bool:
    """Whether a column whose heading leaves it open holds results. If so, a note says that."""
    columns = sides.columns
    own = columns.index[columns[NAMES] == name]
    values = sides.numbers(own[:1], ROWS_SAMPLED)[:, 0]
    others = sides.numbers(columns.index[rivals], ROWS_SAMPLED)
    # An optimum can also be the highest value.
    is_bound = words.essence(name) in ("best", "opt") or sides.choices.higher_is_better
    found = summaries.competes(values, others) and not (
        is_bound and not summaries.competes(-values, -others)
    )
    # Each entrant has its own deviation or gap, so those headings recur.
    if found := found and len(own) <= columns[NAMES][rivals].value_counts().max():
        sides.notes.append(f"{name!r} is compared like the others; --columns can leave it out.")
    return found


def _refuse_numbering(sides: Sides) -> None:
    """Whole numbers before measured ones could be the problems' numbers, optima or sizes."""
    names = sides.columns[NAMES]
    first = names.iloc[0]
    if names.nunique() < 3 or sides.choices.is_control(first) or words.likeness([first]):
        return
    found = sides.numbers(sides.columns.index, ROWS_SAMPLED)
    is_whole = (found > np.floor(found)).sum(axis=0) == 0
    if len(found) < 4 or not is_whole[0] or not found[:, 0].any() or is_whole[-2:].any():
        return
    is_sorted = (np.diff(found[:, 0]) >= 0).all()
    if is_sorted or not _competes(sides, first, names != first):
        raise ValueError(
            f"the column {first!r} holds whole numbers, so it may describe the problems; name the "
            "columns to compare with --columns"
        )


def check(sides: Sides) -> None:
    twins = sides.columns[FACETS].map(str.casefold).duplicated()
    if twins.any():
        raise ValueError(f"two columns are headed {sides.columns.heading[twins.idxmax()]!r}")
