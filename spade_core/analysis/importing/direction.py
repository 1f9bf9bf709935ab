"""Whether lower or higher values are better."""

import re
from typing import NamedTuple

from spade_core.analysis.importing import words

ASK = "say which with --higher-is-better or --lower-is-better"
_BETTER = (
    r"\b(?:{})\b(?: [^ .;,]+){{0,4}},? (?:the |is |are )?(?:better|best|preferred|preferable)\b"
)
OUTRIGHT = {
    True: re.compile(_BETTER.format("higher|larger|greater|bigger|more") + r"|↑|⬆|\bmaximi[sz]"),
    False: re.compile(_BETTER.format("lower|smaller|less|fewer") + r"|↓|⬇|\bminimi[sz]"),
}
# Among optimisers, these are errors.
ERRORS = re.compile(r"(?:solution|convergence|search|optimi[sz]ation) (?:accuracy|precision)")


class Clue(NamedTuple):
    text: str
    higher: bool | None  # None if it could be either
    # Of several clues, only the strongest count.
    strength: int


STORED = Clue("error", False, 2)


def of_measure(heading: str) -> list[Clue]:
    """From the heading of the values themselves, which must settle it."""
    said = set(words.of(heading))
    if outright := _outright(heading):
        return outright
    if re.fullmatch(r"f[ _-]?1|map(?:@.*)?", heading.casefold()):
        return [Clue(heading, True, 2)]
    if said & words.HIGHER:
        doubt = said & words.LOWER or ERRORS.search(heading.casefold()) or heading[:1] in "1-"
        return [Clue(heading, None if doubt else True, 2)]
    if said & (words.LOWER | words.EFFORT):
        return [Clue(heading, False, 2)]
    plain = said & words.NEUTRAL or said <= words.STATISTICS.keys() | words.QUALIFYING
    return [] if plain and "score" not in said else [Clue(heading, None, 0)]


def of_caption(text: str) -> list[Clue]:
    """From a caption or a footnote."""
    said = set(words.of(ERRORS.sub("error", text.casefold())))
    if outright := _outright(text):
        return outright
    # Such a sentence could be about a test's verdicts or an error bar.
    lower = (
        said & words.LOWER - {"difference", "negative"} and "standard error" not in text.casefold()
    )
    if said & words.HIGHER:
        return [Clue(text, None if lower else True, 1)]
    if said & {"score", "scores", "highest", "largest"} and not lower:
        return [Clue(text, None, 0)]
    return [Clue(text, False, 1)] if lower else []


def of_label(text: str) -> list[Clue]:
    """From the name of a row or a column, as in "Accuracy ↑" or "PSO (accuracy)"."""
    return [Clue(text, arrow == "↑", 3) for arrow in "↑↓" if arrow in text] or [
        clue for clue in of_caption(text) if clue.higher is not False and clue.strength
    ]


def of_name(name: str) -> list[Clue]:
    """A file's or a sheet's name can only raise the question."""
    return [Clue(name, None, 0)] if set(words.of(name)) & words.HIGHER else []


def _outright(text: str) -> list[Clue]:
    found = [higher for higher, form in OUTRIGHT.items() if form.search(text.casefold())]
    # A footnote that explains both arrows is about the marks of a test.
    return [Clue(text, found[0], 3)] if len(found) == 1 else []


def settled(clues: list[Clue], asked: bool | None) -> tuple[bool, str]:
    """Whether higher is better, and a sentence that says why."""
    strongest = max((clue.strength for clue in clues), default=0)
    said = {
        clue.higher: _short(clue.text) for clue in reversed(clues) if clue.strength == strongest
    }
    if asked is not None:
        against = f", although the table says {said[not asked]}" if (not asked) in said else ""
        return asked, f"{'Higher' if asked else 'Lower'} is better, as you asked{against}."
    if None in said:
        raise ValueError(f"{said[None]} does not say whether higher or lower is better; {ASK}")
    if len(said) > 1:
        raise ValueError(
            f"higher is better for {said[True]}, but lower for {said[False]}; compare one of them "
            f"with --columns, or {ASK}"
        )
    if not said:
        return False, "Lower is taken to be better. If it is not, use --higher-is-better."
    ((higher, text),) = said.items()
    return bool(higher), f"{'Higher' if higher else 'Lower'} is better, going by {text}."


def _short(text: str) -> str:
    return repr(text if len(text) <= 80 else f"{text[:79]}…")
