"""What the names of files and sheets say about their runs: mine.csv, mine/F3.csv, PSO_5_30.txt."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from spade_core.analysis.importing import direction, orientation, words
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
NUMBERED = re.compile(r"(?:(.+)_)?([0-9]{1,3})")
GENERIC = re.compile(r"runs|data|out|output|final|table|log|raw|summary|cec[0-9]*", re.I)
DATE = re.compile(r"[_ -]20[0-9]{2}-?[01][0-9]-?[0-3][0-9](?:[T_ -][0-9-]{4,8})?$")
USUAL_DIMENSIONS = {2, 5, 10, 15, 20, 30, 50, 100}


class Name(NamedTuple):
    # Its folders, and what is left of its own name and its sheet's.
    rest: tuple[str, ...]
    problem: str = ""
    dimension: int = 0
    run: str = ""


def complete(parts: Sequence[Part], choices: Choices) -> None:
    """Gives each part what its table does not say."""
    tables, several = [part for part in parts if not part.is_store], len(parts) > 1
    _take_for_a_measure(tables, choices)
    paths = _with_dimensions(tables, choices)
    names = _in_order([_parsed(*pair, several) for pair in zip(tables, paths, strict=True)])
    for lacks in {part.lacks for part in tables}:
        alike = [pair for pair in zip(tables, names, strict=True) if pair[0].lacks == lacks]
        found = _missing(lacks, [name for _, name in alike], choices)
        for (part, name), missing in zip(alike, found, strict=True):
            part.named = {**missing}
            size = (several and words.dimension_within(part.caption)) or name.dimension
            if size and (several or "problem" in lacks) and not part.runs.dimension.any():
                part.named["dimension"] = size
            if name.run and not part.runs.drop(columns="error").duplicated().any():
                part.named |= {"run": name.run} if (part.runs.run == "").all() else {}
            part.runs = part.runs.assign(**part.named)


def _take_for_a_measure(tables: list[Part], choices: Choices) -> None:
    """A heading over other values of the same problems in each file is no algorithm's name."""
    if len({part.file for part in tables}) < max(2, len(tables)):
        return
    names = {name for part in tables for name in part.runs.algorithm.unique()}
    name, first, second = min(names), *(part.runs for part in tables[:2])
    is_heading = all(
        part.reading and name in [role.column for role in part.reading.columns] for part in tables
    )
    if len(names) > 1 or not is_heading or choices.is_control(name) or words.likeness([name]):
        return
    are_alike = first.drop(columns="error").equals(second.drop(columns="error"))
    if (
        are_alike
        and not tables[0].lacks
        and not first.equals(second)
        and not words.dimension_within(tables[0].file)
    ):
        for part in tables:
            part.lacks, part.measure = ("algorithm", *part.lacks), name
            part.clues += direction.of_measure(name)


def _path(part: Part) -> list[str]:
    path = PurePath(part.file.replace("\\", "/"))
    stem = path.stem if re.fullmatch(r"\.[a-zA-Z][a-zA-Z0-9]{0,7}", path.suffix) else path.name
    return [*path.parts[:-1], stem]


def _with_dimensions(tables: list[Part], choices: Choices) -> list[list[str]]:
    """The paths, with a D before a bare dimension, as in mine_30.csv or 30/mine.csv."""
    paths = [*map(_path, tables)]
    if len(tables) < 2 or any(
        part.runs.dimension.any() or words.dimension_within(part.file) for part in tables
    ):
        return paths
    for level in range(-1, -1 - min(map(len, paths)), -1):
        texts = [path[level] for path in paths]
        found = [each for each in map(NUMBERED.fullmatch, texts) if each]
        sizes = Counter(int(each[2]) for each in found)
        is_taken = any(
            RUN.search(t) or FUNCTION.fullmatch(t) or choices.is_control(t) for t in texts
        )
        # In PSO_30 and GA_50, it belongs to the algorithm's name.
        is_shared = 1 not in sizes.values() or "algorithm" not in tables[0].lacks
        if (
            len(found) == len(texts)
            and set(sizes) <= USUAL_DIMENSIONS
            and is_shared
            and not is_taken
        ):
            for path, each in zip(paths, found, strict=True):
                path[level] = f"{each[0][: each.start(2)]}D{each[2]}"
            break
    return paths


def _parsed(part: Part, texts: list[str], several: bool) -> Name:
    if part.reading and part.is_one_of_the_sheets:
        texts.append(part.reading.sheet)
    elif "problem" in part.lacks and (found := COMPETITION.fullmatch(texts[-1])):
        algorithm, before, function, after, size = found.groups("")
        code = f" ({before or after})" * bool(before or after)
        if not words.DIMENSION_WITHIN.search(algorithm):
            return Name((*texts[:-1], algorithm), f"F{int(function)}{code}", int(size))
    problem, dimension, run = "", 0, ""
    for index, whole in enumerate(texts):
        text = whole
        if "problem" in part.lacks and (found := FUNCTION.search(text)):
            problem, text = f"F{int(found[1])}", FUNCTION.sub("", text)
        if words.dimension_within(text):
            dimension, text = words.dimension_within(text), words.DIMENSION_WITHIN.sub("", text)
        if several and (found := RUN.search(text)):
            run, text = found[1], RUN.sub("", text)
        texts[index] = whole if text == whole else re.sub("__+", "_", text).strip("_-., ()")
    if len(part.lacks) == 2 and not problem and (found := NUMBERED.fullmatch(texts[-1])):
        texts[-1], problem = found[1] or "", f"F{int(found[2])}"
    return Name(tuple(texts), problem, dimension, run)


def _in_order(names: list[Name]) -> list[Name]:
    """Some put the dimension before the function's number. No suite has 1 dimension."""
    usual = {f"F{size}" for size in USUAL_DIMENSIONS}
    if {name.problem for name in names} <= usual and min(
        (n.dimension for n in names), default=0
    ) == 1:
        return [
            name._replace(problem=f"F{name.dimension}", dimension=int(name.problem[1:]))
            for name in names
        ]
    return names


def _missing(lacks: tuple[str, ...], names: list[Name], choices: Choices) -> list[dict[str, str]]:
    if not lacks:
        return [{}] * len(names)
    depth = min(len(name.rest) for name in names)
    levels = [[name.rest[-1 - up] for name in names] for up in range(depth)]
    # A file's own name tells it from the others, or else the nearest folder that does.
    telling = [level for level in levels if len(set(level)) > 1]
    telling += [[next(filter(None, name.rest[::-1]), "results") for name in names]] * (not telling)
    own = _shortened(telling[0], choices)
    problems = [name.problem for name in names]
    if len(lacks) == 2 and not all(problems):
        own, problems = _both(own, telling[1:], choices)
    found = [
        {"algorithm": text or "results", "problem": problem or text}
        for text, problem in zip(own, problems, strict=True)
    ]
    return [{facet: each[facet] for facet in lacks} for each in found]


def _shortened(texts: list[str], choices: Choices) -> list[str]:
    """Without dates, or shared words such as "results", unless the control is named with them."""
    distinct = set(texts)
    if any(map(choices.is_control, distinct)):
        return texts
    undated = {text: DATE.sub("", text) for text in distinct}
    if len(set(undated.values()) - {""}) == len(distinct) and set(undated.values()) != distinct:
        return _shortened([undated[text] for text in texts], choices)
    shared = set.intersection(*({*re.split("[_ .-]", text)} - {""} for text in distinct))
    generic = {word for word in shared if GENERIC.fullmatch(word) or words.is_measure(word)}

    def without(padding: set[str]) -> dict[str, str]:
        alone = rf"(?<![^_ .-])(?:{'|'.join(map(re.escape, padding))})(?:[_ .-]|$)"
        return {
            text: (padding and re.sub(alone, "", text).strip("_ .-")) or text for text in distinct
        }

    short = without(shared)
    short = short if any(map(choices.is_control, short.values())) else without(generic)
    return [short[text] for text in texts]


def _both(
    own: list[str], folders: list[list[str]], choices: Choices
) -> tuple[list[str], list[str]]:
    """The algorithms and the problems of files that hold only runs."""
    ways = [(own, folders[0])] if folders else []
    for cut in (str.partition, str.rpartition):
        if all("_" in text for text in own):
            ways.append(([cut(text, "_")[0] for text in own], [cut(text, "_")[2] for text in own]))
    # In a grid of the two, each name comes several times.
    grids = [way for way in ways if all(1 < len(set(side)) < len(own) for side in way)]
    if not grids:
        return own, ["the problem"] * len(own)
    first, second = grids[0]
    return (
        (first, second)
        if orientation.are_entrants(first, second, None, choices)
        else (second, first)
    )
