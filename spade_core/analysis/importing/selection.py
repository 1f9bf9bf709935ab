"""Which of a table's statistics and measures are compared."""

import pandas as pd

from spade_core.analysis.importing import words
from spade_core.analysis.importing.choices import Choices
from spade_core.tables.reading import listed

NEVER = ("deviation", "test")


def narrowed(side: pd.DataFrame, choices: Choices, used: set[str]) -> pd.DataFrame:
    """Of the rows or the columns, those with one statistic of one measure. Adds to `used`."""
    wanted = {words.essence(name): name for name in choices.columns}
    is_chosen = False
    for facet in ("heading", "measure", "statistic"):
        if facet in side and wanted:
            keys = side[facet].map(words.essence)
            if (named := keys.isin(wanted.keys() - map(words.essence, used))).any():
                used |= {wanted[key] for key in set(keys[named])}
                side, is_chosen = side[named], is_chosen or facet != "measure"
    kinds = side.statistic.map({text: _kind(text) for text in set(side.statistic)})
    if not is_chosen:
        side = side[~kinds.isin(NEVER)]
    if side.empty:
        raise ValueError("it has deviations or tests, but no values")
    side = side[side.measure == _measure(side, kinds[side.index], is_chosen)]
    kinds = kinds[side.index]
    if "run" in side and (side.run != "").any() and (kinds == "").any():
        return side[kinds == ""]
    for usual in (["", "mean"], ["median"]):
        if kinds.isin(usual).any():
            return side[kinds.isin(usual)]
    if (kinds != "rank").any():
        side = side[kinds != "rank"]
    return side[side.statistic == _only([*side.statistic.unique()])]


def _kind(statistic: str) -> str:
    return words.statistic(statistic) or statistic


def _measure(side: pd.DataFrame, kinds: pd.Series, is_chosen: bool) -> str:
    measures = [*side.measure.unique()]
    if is_chosen and len(measures) > 1:
        raise ValueError(
            f"one kind of value is compared at a time; give --columns {_either(measures)}"
        )

    def standing(measure: str) -> int:
        said, statistics = words.of(measure), set(kinds[side.measure == measure])
        if (
            said in (("error",), ("errors",), ("final", "error"))
            or not measure
            and statistics & {"", "mean"}
        ):
            return 0 if measure else 1
        if set(said) & words.EFFORT or statistics == {"rank"}:
            return 4
        return 2 if set(said) & words.MEASURES or not measure else 3

    first = min(map(standing, measures))
    found = [measure for measure in measures if standing(measure) == first]
    _only(
        [measure or side.statistic[side.measure == ""].iloc[0] for measure in found]
        if len(found) > 1
        else found
    )
    return found[0]


def _only(candidates: list[str]) -> str:
    if len(candidates) > 1:
        raise ValueError(f"it has several kinds of value; give --columns {_either(candidates)}")
    return candidates[0]


def _either(names: list[str]) -> str:
    return f"one of {listed([repr(name) for name in names])}"
