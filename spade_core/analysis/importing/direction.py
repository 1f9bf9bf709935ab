"""Whether lower or higher values are better."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from spade_core.analysis.importing import words
from spade_core.arrays import Bools, Floats

ASK = "say which with --higher-is-better or --lower-is-better"
# As in "the larger the value, the better", but not in "a lower rank is better".
BETTER = r"\b(?:{})\b(?: (?!rank|p\b|than|signif)[^ .;]+){{0,5}} (?:better|best|preferred)\b"
OUTRIGHT = {
    True: re.compile(BETTER.format("higher|larger|greater|bigger|more") + r"|[↑⬆]|\bmaximi[sz]"),
    False: re.compile(BETTER.format("lower|smaller|less|fewer") + r"|[↓⬇]|\bminimi[sz]"),
}
# Papers print each problem's best value in bold, or follow it with its rank.
WINNER = re.compile(r"^\*\*|[(\[]1[)\]]$")
# Among optimisers, these are errors.
ERRORS = re.compile(r"(?:solution|convergence|search|optimi[sz]ation) (?:accuracy|precision)")
# In a caption these seldom name the values, as in "sensitivity analysis", and the next may not.
INCIDENTAL = words.vocabulary("sensitivity efficiency gain correlation difference negative")
UNSURE = words.vocabulary(
    "success successes sr precision return returns yield coverage utility likelihood speedup "
    "score scores highest largest"
)


class Weight(IntEnum):
    """Of a table's clues, only the weightiest count."""

    HINT, CAPTION, MIXED_HEADING, STATEMENT = range(4)


class Clue(NamedTuple):
    source: str
    higher: bool | None  # None if it could be either
    weight: Weight


STORED = Clue("a store's errors", False, Weight.STATEMENT)


def of_measure(heading: str) -> list[Clue]:
    """From the heading of the values themselves. One that we do not know could be either."""
    said, text, source = set(words.of(heading)), heading.casefold(), _quoted(heading)
    if outright := _outright(heading):
        return outright
    if said & words.HIGHER or re.fullmatch(r"f[ _-]?1|map(?:@.*)?", text):
        if said & words.LOWER or ERRORS.search(text) or re.match("1 ?-|-|neg", text):
            return [Clue(source, None, Weight.MIXED_HEADING)]
        return [Clue(source, True, Weight.STATEMENT)]
    if said & (words.LOWER | words.EFFORT):
        return [Clue(source, False, Weight.STATEMENT)]
    is_plain = said & words.NEUTRAL or said <= words.QUALIFYING
    return [] if is_plain and "score" not in said else [Clue(source, None, Weight.HINT)]


def of_caption(text: str, passed_over: set[str]) -> list[Clue]:
    """From a caption or a footnote, which may also speak of measures that are not compared."""
    if outright := _outright(text):
        return outright
    plain = ERRORS.sub("error", text.casefold()).replace("standard error", "")
    if passed_over & {"sr", "success"}:
        plain = plain.replace("success", "")
    said, source = set(words.of(plain)) - passed_over - INCIDENTAL, _quoted(text)
    if said & words.HIGHER - UNSURE:
        return [Clue(source, None if said & words.LOWER else True, Weight.CAPTION)]
    if said & words.LOWER:
        return [Clue(source, False, Weight.CAPTION)]
    return [Clue(source, None, Weight.HINT)] if said & UNSURE else []


def of_labels(labels: list[str]) -> list[Clue]:
    """From the names of the columns, as in "PSO ↑", or of rows that are measures themselves."""
    clues = [clue for label in labels if set(label) & set("↑↓") for clue in _outright(label)]
    higher = [label for label in labels if set(words.of(label)) & words.HIGHER - INCIDENTAL]
    if len(higher) == len(labels):
        return clues + of_caption(higher[0], set())
    if 3 * sum(map(words.is_measure, labels)) < len(labels):
        return clues  # a problem may be called Coverage
    return clues + [
        Clue(_quoted(text), None, Weight.HINT) for text in higher if words.is_measure(text)
    ]


def of_winners(values: Floats, marked: Bools) -> list[Clue]:
    """From the values that are printed as the best. The arrays have a row for each problem."""
    highest, lowest = (
        (marked & (values == extreme.reduce(values, axis=1, keepdims=True))).sum()
        for extreme in (np.fmax, np.fmin)
    )
    return (
        [Clue("the values marked as best", None, Weight.HINT)] if highest > 2 * lowest + 1 else []
    )


def of_statistic(label: str) -> list[Clue]:
    """Few would compare their worst runs."""
    is_highest = {"max", "maximum"} & set(words.of(label))
    return [Clue(_quoted(label), None, Weight.HINT)] if is_highest else []


def of_percentages(values: Floats) -> list[Clue]:
    is_high = (values > 50).sum() > (values <= 50).sum()
    return [Clue("the high percentages", None, Weight.HINT)] if is_high else []


def of_name(name: str) -> list[Clue]:
    """A file's or a sheet's name can only raise the question."""
    is_higher = set(words.of(name)) & words.HIGHER - INCIDENTAL - {"sr"}
    return [Clue(f"the name {name!r}", None, Weight.HINT)] if is_higher else []


def doubted(clues: list[Clue], values: Floats) -> list[Clue]:
    """An "accuracy" of 3e-12 or of 5,000 is an error."""
    if not ((values > 100) | ((values > 0) & (values < 1e-4))).any():
        return clues
    return [
        clue._replace(higher=None)
        if {"accuracy", "precision"} & set(words.of(clue.source)) and not _outright(clue.source)
        else clue
        for clue in clues
    ]


def _outright(text: str) -> list[Clue]:
    plain = text.casefold()
    if re.search("signific|wilcoxon|statistical", plain):
        plain = re.sub("[↑↓]", "", plain)  # they are the marks of a test
    found = [higher for higher, form in OUTRIGHT.items() if form.search(plain)]
    return [Clue(_quoted(text), found[0], Weight.STATEMENT)] if len(found) == 1 else []


def settled(tables: Iterable[list[Clue]], asked: bool | None) -> tuple[bool, str]:
    """Whether higher is better, and a sentence that says why."""
    said: dict[bool | None, str] = {}
    for clues in filter(None, tables):
        most = max(clue.weight for clue in clues)
        said = {clue.higher: clue.source for clue in clues[::-1] if clue.weight == most} | said
    if asked is not None:
        despite = f", despite {said[not asked]}" if (not asked) in said else ""
        return asked, f"{'Higher' if asked else 'Lower'} is better, as you asked{despite}."
    if None in said:
        raise ValueError(f"going by {said[None]}, higher values could be the better ones; {ASK}")
    if len(said) > 1:
        raise ValueError(f"higher is better by {said[True]}, but lower by {said[False]}; {ASK}")
    if not said:
        return False, "Lower is taken to be better. If higher is, say so with --higher-is-better."
    ((higher, source),) = said.items()
    return bool(higher), f"{'Higher' if higher else 'Lower'} is better, going by {source}."


def _quoted(text: str) -> str:
    return repr(text if len(text) <= 120 else f"{text[:119]}…")
