"""Which of a table's statistics and measures are compared."""

import pandas as pd

from spade_core.analysis.importing import words
from spade_core.analysis.importing.sides import Sides
from spade_core.tables.reading import listed

NEVER = ("deviation", "test")
# Whatever stands beside one of these, such as a violation or a success, only adds to it.
USUAL = ("value", "fitness", "result")


def narrow(sides: Sides) -> set[str]:
    """Keeps one statistic of one measure. Returns the words of the measures that it passes over."""
    rows, columns = sides.rows, sides.columns
    sides.columns, sides.rows = _narrowed(columns, sides), _narrowed(rows, sides)
    dropped = rows.drop(sides.rows.index)
    if kinds := [*dict.fromkeys(dropped.statistic.where(dropped.statistic != "", dropped.measure))]:
        sides.notes.append(f"Left out: the rows of {listed([*map(repr, kinds)])}.")

    def said(*tables: pd.DataFrame) -> set[str]:
        return {word for table in tables for text in set(table.measure) for word in words.of(text)}

    return said(rows, columns) - said(sides.rows, sides.columns)


def _narrowed(side: pd.DataFrame, sides: Sides) -> pd.DataFrame:
    side, is_chosen = _chosen(side, sides)
    kinds = side.statistic.map({text: words.statistic(text) or "" for text in set(side.statistic)})
    side = side.assign(kind=kinds)[is_chosen | ~kinds.isin(NEVER)]
    if side.empty:
        raise ValueError("it has deviations or tests, but no values")
    side = side[side.measure == _measure(side, is_chosen, sides)]
    # A run's mean may be that of its swarm, or of its episodes.
    is_of_runs = (sides.down("run") or sides.down("seed")) and "heading" in side
    if is_of_runs and set(side.kind) >= {"best", "mean"} and "" not in set(side.kind):
        if sides.down("checkpoint") or not side.measure.isin(["", "error"]).all():
            raise _several([*side.heading[side.kind.isin(["best", "mean"])].unique()])
        sides.notes.append("Each run's mean is compared; --columns can choose its best.")
    # The runs themselves come before their mean, and a rank is the last resort.
    firsts = [[""]] if (side.run != "").any() else []
    for usual in (*firsts, ["", "mean"], ["median"], ["best", "worst"]):
        if (found := side.kind.isin(usual)).any():
            side = side[found]
            break
    if side.kind.replace("", "mean").nunique() > 1:
        raise _several([*side.statistic.unique()])
    return side.copy()


def _chosen(side: pd.DataFrame, sides: Sides) -> tuple[pd.DataFrame, bool]:
    """What the user's columns name of it, and whether that leaves us no choice."""
    wanted = {words.essence(name): name for name in sides.choices.columns}
    is_chosen = False
    for facet in ("heading", "measure", "statistic"):
        if facet in side and wanted:
            keys = side[facet].map({text: words.essence(text) for text in set(side[facet])})
            if (named := keys.isin(wanted)).any():
                sides.roles.used |= {wanted.pop(key) for key in set(keys[named])}
                side, is_chosen = side[named], is_chosen or facet != "measure"
    return side, is_chosen


def _measure(side: pd.DataFrame, is_chosen: bool, sides: Sides) -> str:
    kinds = side.groupby("measure", sort=False).kind.agg(set)
    standings = {name: 0 if is_chosen else _standing(name, each) for name, each in kinds.items()}
    found = [name for name in standings if standings[name] == min(standings.values())]
    usual = [name for name in found if name.casefold() in USUAL]
    if len(found) > len(usual) == 1 and not sides.choices.higher_is_better:
        sides.notes.append(f"{usual[0]!r} is compared; --columns can choose another measure.")
        return usual[0]
    if len(found) > 1:
        raise _several([name or side.statistic[side.measure == ""].iloc[0] for name in found])
    return found[0]


def _standing(measure: str, kinds: set[str]) -> int:
    """The lowest is compared. What a run took, such as its time, comes last."""
    said = words.of(measure)
    if set(said) & words.EFFORT or kinds == {"rank"}:
        return 5
    if said in (("error",), ("errors",), ("final", "error")):
        return 0
    if not measure:
        return 1 if kinds & {"", "mean"} else 3
    return 2 if set(said) & words.MEASURES or measure.upper() == "F1" else 4


def _several(names: list[str]) -> ValueError:
    choices = listed([*map(repr, names)])
    return ValueError(f"it has several kinds of value; choose with --columns one of {choices}")
