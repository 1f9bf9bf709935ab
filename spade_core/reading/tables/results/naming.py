"""What the names of files and sheets say about their runs: mine.csv, mine/F3.csv, PSO_5_30.txt."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from spade_core.reading.tables.results import direction, labels
from spade_core.reading.tables.results.choices import NAMING, Wishes
from spade_core.reading.tables.results.layout import TableRuns

# AlgorithmName_FunctionNo_D, which is then read as AlgorithmName_F5_D30.
COMPETITION = re.compile(r"(?i)(?<![^_])f?(\d{1,3})_(\d{1,4})$")
BARE_DIMENSION = re.compile(r"(?<![^_])(2|5|10|15|20|30|50|100)$")
# IOHprofiler files a log as ALGORITHM/data_f1_Sphere/IOHprofiler_f1_DIM2.dat.
IOH = re.compile(r"data_f\d+[^/]*/IOHprofiler_")


def complete(parts: Sequence[TableRuns], wishes: Wishes) -> None:
    """Gives each part what its table does not say."""
    several = len(parts) > 1
    # A heading that stands alone over the values in every file is no algorithm's name.
    if several and len({part.lone_heading for part in parts}) == 1 and parts[0].lone_heading:
        for part in parts:
            part.runs.pop("algorithm", None)
            part.clues += direction.of_table(part.lone_heading, [], "")
    paths = _with_dimensions([*map(_path, parts)], wishes)
    for part, path in zip(parts, paths, strict=True):
        if "problem" not in part.runs and (number := _taken(labels.FUNCTION, path)) is not None:
            part.named["problem"] = f"F{number}"
        if (several or "problem" not in part.runs) and (size := _taken(labels.DIMENSION, path)):
            part.named["dimension"] = size
        if several and (number := _taken(labels.RUN, path)) is not None:
            part.named["seed"] = str(number)
    lacking = [tuple(k for k in NAMING if k not in part.runs | part.named) for part in parts]
    for lacks in set(lacking) - {()}:
        alike = [i for i, each in enumerate(lacking) if each == lacks]
        levels = _differing_levels([paths[i] for i in alike], wishes)
        found = _algorithms_and_problems(levels, wishes) if len(lacks) == 2 else levels
        for facet, names in zip(lacks, found, strict=False):
            for i, name in zip(alike, names, strict=True):
                parts[i].named[facet] = name or "results"
    for part in parts:
        part.named = {facet: own for facet, own in part.named.items() if facet not in part.runs}
        part.runs |= part.named


def _path(part: TableRuns) -> list[str]:
    *folders, name = PurePath(IOH.sub("", part.file.replace("\\", "/"))).parts
    stem = re.sub(r"\.[a-zA-Z]\w{0,7}$", "", name)
    stem = stem if "problem" in part.runs else COMPETITION.sub(r"F\1_D\2", stem)
    return [*folders, stem, *filter(None, [part.sheet])]


def _taken(form: re.Pattern[str], path: list[str]) -> int | None:
    """The last number in a path that is written in this form. Each is taken out of the path."""
    number = None
    for level, found in enumerate(map(form.search, path)):
        if found:
            number = int(found[found.lastindex or 0])
            path[level] = re.sub("__+", "_", form.sub("", path[level])).strip("_-., ")
    return number


def _with_dimensions(paths: list[list[str]], wishes: Wishes) -> list[list[str]]:
    """The paths with a D before a usual dimension that several share, as in mine_30."""
    for level in range(-min(map(len, paths), default=0), 0):
        texts = [path[level] for path in paths]
        sizes = [found[1] for found in map(BARE_DIMENSION.search, texts) if found]
        is_taken = any(labels.RUN.search(text) or wishes.is_control(text) for text in texts)
        if len(sizes) == len(texts) and min(map(sizes.count, {*sizes})) > 1 and not is_taken:
            for path in paths:
                path[level] = BARE_DIMENSION.sub(r"D\1", path[level])
    return paths


def _differing_levels(paths: list[list[str]], wishes: Wishes) -> list[list[str]]:
    """The levels at which the paths differ: the one that names the control, then the deepest.

    Words that they all share are dropped, if the control is named without them.
    """
    found = []
    for level in (level for level in zip(*map(reversed, paths), strict=False) if len({*level}) > 1):
        shared = set.intersection(*({*text.split("_")} for text in {*level}))
        short = ["_".join(word for word in text.split("_") if word not in shared) for text in level]
        found.append(short if any(map(wishes.is_control, {*short})) else [*level])
    found.sort(key=lambda level: not any(map(wishes.is_control, {*level})))
    return found or [[next(filter(None, path[::-1]), "") for path in paths]]


def _algorithms_and_problems(levels: list[list[str]], wishes: Wishes) -> list[list[str]]:
    """The algorithms and the problems of files that hold only runs. The algorithm comes first."""
    own = levels[0]
    firsts, _, seconds = map(list, zip(*(text.partition("_") for text in own), strict=True))
    # In a grid of the two, each name comes several times.
    for way in (levels[1::-1], [firsts, seconds]):
        if len(way) == 2 and all(1 < len({*side}) < len(own) for side in way):
            return way[::-1] if any(map(wishes.is_control, {*way[1]})) else way
    return [own, ["the problem"] * len(own)]
