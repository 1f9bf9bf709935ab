"""What the names of files and sheets say about their runs: mine.csv, mine/F3.csv, PSO_5_30.txt."""

import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from spade_core.analysis.importing import words
from spade_core.analysis.importing.choices import Choices
from spade_core.analysis.importing.parts import Part

# AlgorithmName_FunctionNo_D. In 2021 a code such as (010) says how the function was transformed.
CODE = r"(?:_\(?([01]{3})\)?)?"
COMPETITION = re.compile(
    rf"(?:(.+?){CODE}[_ -])?(?:f|func?)?([0-9]{{1,3}})\.?{CODE}[_ -]d?([0-9]{{1,4}})d?", re.I
)
FUNCTION = re.compile(
    r"(?<![^\W_])(?:f|fn|func?|function|problem)[_ ]?([0-9]{1,3})(?![^\W_])", re.I
)
RUN = re.compile(rf"(?<![^\W_]){words.RUN.pattern}(?![^\W_])", re.I)
GENERIC = words.vocabulary("result results runs data output out final errors error table log raw")
USUAL_DIMENSIONS = {2, 5, 10, 15, 20, 30, 50, 100}


class Name(NamedTuple):
    # The folders that set it apart, and what is left of its own name, or its sheet's.
    rest: tuple[str, ...]
    problem: str = ""
    dimension: int = 0
    run: str = ""


def complete(parts: Sequence[Part], choices: Choices) -> None:
    """Gives each part what its table does not say."""
    tables = [part for part in parts if not part.is_store]
    names = [_parsed(part, several=len(parts) > 1) for part in tables]
    names = _put_in_order(names)
    varying = [
        depth
        for depth in range(-max((len(name.rest) for name in names), default=0), 0)
        if len(
            {name.rest[depth:][:1] for part, name in zip(tables, names, strict=True) if part.lacks}
        )
        > 1
    ]
    for part, name in zip(tables, names, strict=True):
        found: dict[str, str | int] = {}
        pieces = [
            name.rest[depth] for depth in varying if -depth <= len(name.rest) and name.rest[depth]
        ]
        own = next(filter(None, reversed(name.rest)), "results")
        if len(part.lacks) == 2:
            found["algorithm"], found["problem"] = _both(name, pieces, own, names, choices)
        elif part.lacks == ("problem",):
            found["problem"] = name.problem or " ".join(pieces) or own
        elif part.lacks:
            found["algorithm"] = _shortened(pieces, names, choices) or own
        if (part.lacks or len(parts) > 1) and not part.runs.dimension.any():
            found["dimension"] = (
                len(parts) > 1 and words.dimension_within(part.caption) or name.dimension
            )
        if (
            len(parts) > 1
            and (part.runs.run == "").all()
            and len(part.runs)
            == len(part.runs.drop_duplicates(["algorithm", "problem", "dimension"]))
        ):
            found["run"] = name.run
        found = {facet: value for facet, value in found.items() if value}
        part.runs = part.runs.assign(**found)
        part.named = found


def _parsed(part: Part, several: bool) -> Name:
    path = PurePath(part.file.replace("\\", "/"))
    stem = path.stem if re.fullmatch(r"\.[a-zA-Z][a-zA-Z0-9]{0,7}", path.suffix) else path.name
    texts = [*path.parts[:-1], stem, *[part.reading.sheet] * part.is_one_of_the_sheets]
    if "problem" in part.lacks and (found := COMPETITION.fullmatch(stem)):
        algorithm, before, function, after, size = found.groups()
        code = f" ({before or after})" * bool(before or after)
        if not words.DIMENSION_WITHIN.search(algorithm or ""):
            return Name((*texts[:-1], algorithm or ""), f"F{int(function)}{code}", int(size))
    problem, size, run = "", 0, ""
    for index, text in enumerate(texts):
        if "problem" in part.lacks and (found := FUNCTION.search(text)):
            problem, text = f"F{int(found[1])}", FUNCTION.sub("", text)
        if words.dimension_within(text):
            size, text = words.dimension_within(text), words.DIMENSION_WITHIN.sub("", text)
        if several and (found := RUN.search(text)):
            run, text = found[1], RUN.sub("", text)
        texts[index] = re.sub("__+", "_", text).strip("_-., ()") if text != texts[index] else text
    if (
        len(part.lacks) == 2
        and not problem
        and (found := re.fullmatch(r"(?:(.+)_)?([0-9]{1,3})", texts[-1]))
    ):
        texts[-1], problem = found[1] or "", f"F{int(found[2])}"
    return Name(tuple(texts), problem, size, run)


def _put_in_order(names: list[Name]) -> list[Name]:
    """Some put the dimension before the function's number."""
    numbered = [re.fullmatch("F([0-9]+)", name.problem) for name in names]
    functions = {int(found[1]) for found in numbered if found}
    sizes = {name.dimension for name in names}
    if all(numbered) and functions <= USUAL_DIMENSIONS and 1 in sizes and 0 not in sizes:
        return [
            name._replace(problem=f"F{name.dimension}", dimension=int(name.problem[1:]))
            for name in names
        ]
    return names


def _shortened(pieces: list[str], names: list[Name], choices: Choices) -> str:
    """Without a word such as "results", unless the control is named with it."""
    whole = " ".join(pieces)
    if any(choices.is_control(piece) for name in names for piece in name.rest if _words(piece)[1:]):
        return whole
    shared = set.intersection(*(set(_words(" ".join(name.rest))) for name in names))
    short = {" ".join(w for w in _words(name.rest[-1]) if w not in shared) for name in names}
    by_control = any(map(choices.is_control, short))

    def is_padding(word: str) -> bool:
        generic = (
            word.casefold() in GENERIC
            or word.casefold().startswith("cec")
            or words.is_measure(word)
        )
        return (
            word in shared and (generic or by_control) or word.casefold() in ("result", "results")
        )

    for word in filter(is_padding, _words(whole)):
        whole = re.sub(rf"[_ .-]{re.escape(word)}(?![^\W_])|^{re.escape(word)}[_ .-]", "", whole)
    return whole


def _words(text: str) -> list[str]:
    return [word for word in re.split("[_ .-]", text) if word]


def _both(
    name: Name, pieces: list[str], own: str, names: list[Name], choices: Choices
) -> tuple[str, str]:
    """The algorithm and the problem of a file that holds only runs."""
    if name.problem:
        return _shortened(pieces, names, choices) or own, name.problem
    text = _shortened(pieces, names, choices) or own
    halves = pieces if len(pieces) == 2 else text.split("_")
    if len(halves) < 2:
        return text, "the problem"
    first, last = halves[0], halves[-1]
    firsts, lasts = (
        [
            (
                each.rest[-2:]
                if len(pieces) == 2
                else _shortened([each.rest[-1]], names, choices).split("_")
            )[end]
            for each in names[:200]
        ]
        for end in (0, -1)
    )
    if len(set(firsts)) == len(names) or len(set(lasts)) == len(names) or len(set(firsts)) == 1:
        return text, "the problem"
    if (
        any(map(choices.is_control, firsts))
        or not any(map(choices.is_control, lasts))
        and words.likeness(lasts) > words.likeness(firsts)
    ):
        return first, "_".join(halves[1:])
    if any(map(choices.is_control, lasts)) or words.likeness(lasts) < words.likeness(firsts):
        return last, "_".join(halves[:-1])
    raise ValueError(
        f"in the names of the files, the algorithm could be {first!r} or {last!r}; name one with --against"
    )
