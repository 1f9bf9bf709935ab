"""Whether lower or higher values are better."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from spade_core.reading.tables import known_words
from spade_core.reading.tables.hints import Question

STATED = {True: r"(higher|larger)[^.]{0,20} better|↑", False: r"(lower|smaller)[^.]{0,20} better|↓"}
HIGHER = {"higher": True, "error": False, "lower": False, "effort": False}


class Clue(NamedTuple):
    source: str
    higher: bool | None  # None if it could be either


def says_what(heading: str) -> bool:
    """Whether it names a measure, even an unknown one, and not just a statistic or a value."""
    statistic, measure = known_words.kind(heading)
    return measure != "value" and bool(measure or (heading and not statistic))


def of_table(measure: str, captions: list[str], unit: str) -> list[Clue]:
    """The clues in the heading of the values, or else in the words around them."""
    for text in (measure, *captions):
        if len(stated := [way for way in STATED if re.search(STATED[way], text.lower())]) == 1:
            return [Clue(repr(text[:120]), stated[0])]
    if says_what(measure):
        return [Clue(repr(measure), HIGHER.get(known_words.kind(measure)[1]))]
    # Papers on optimisers also call an error an "accuracy", but not alone or as a percentage.
    for text in captions:
        kinds = {known_words.kind(word)[1] for word in re.findall(r"[^\W_]+", text)}
        if kinds & {"higher", "either"}:
            is_clear = ("%" in text or all(kinds)) and not kinds & {"error", "either"}
            return [Clue(repr(text[:120]), is_clear or None)]
    return [Clue("the percentages", None)] * (unit == "%")


def of_name(name: str) -> list[Clue]:
    """The clue in a file's or a sheet's name, which can only raise the question."""
    return [Clue(f"the name {name!r}", None)] * (known_words.kind(name)[1] == "higher")


def settled(clues: Iterable[Clue], asked: bool | None) -> tuple[bool, str]:
    """Whether higher is better, and a sentence that says why."""
    said = {clue.higher: clue.source for clue in clues}
    if asked is not None:
        despite = f", despite {said[not asked]}" if (not asked) in said else ""
        return asked, f"{'Higher' if asked else 'Lower'} is better, as you asked{despite}."
    if not said:
        return False, "Lower is taken to be better. If higher is, say so with --higher-is-better."
    if (higher := True in said) == (False in said) or (None in said and not higher):
        cause = f"going by {' and '.join(said.values())}, it is unclear which values are better"
        raise Question(cause, "--higher-is-better or --lower-is-better")
    return higher, f"{'Higher' if higher else 'Lower'} is better, going by {said[higher]}."
