"""What labels say: a run, a dimension, a name or a statistic."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from spade_core.base.arrays import Ints
from spade_core.base.text.wording import listed
from spade_core.reading.tables import known_words
from spade_core.reading.tables.hints import Question

WHOLE = r"(?i)(?<![^\W_])(?:{})(?![^\W_])"
RUN = re.compile(WHOLE.format(r"(?:run|trial|rep|seed|fold)[ _#=-]{0,2}(\d+)"))
FUNCTION = re.compile(WHOLE.format(r"(?:f|func?|function)[ _-]?(\d{1,3})"))
DIMENSION = re.compile(WHOLE.format(r"(?:d|dim|dimension) ?[=_]? ?(\d{1,6})|(\d{1,6})-?(?:d|dim)"))
# The statistics and measures that are compared without a question, the most usual first.
USUAL = [("", "error"), *product(["mean"], ["error", "", "value"]), ("", "value"), ("median", "")]
DEVIATION, CUT = ("deviation", ""), re.compile("[ _(]+")


def distinct(labels: Any) -> list[str]:
    return [*dict.fromkeys(labels.tolist())]


def mapped(labels: Any, change: Callable[[str], Any], dtype: type = object) -> Any:
    """The labels after a `change`, which is called once for each distinct one."""
    codes, names = pd.factorize(labels)
    return np.array([*map(change, names)], dtype)[codes]


def groups(size: int, *columns: Any) -> Ints:
    """A number from 0 for each distinct combination of these, in the order that they appear."""
    found = np.zeros(size, int)
    for column in map(np.asarray, columns):
        if (column != column[:1]).any():
            codes, names = pd.factorize(column)
            found = pd.factorize(found * len(names) + codes)[0] if found.any() else codes
    return found


def unified(labels: Any, places: Ints, key: Callable[[str], str]) -> tuple[Any, list[str]]:
    """The labels with each name in its commonest spelling, and notes.

    Two that are about as common and meet in some of the `places` stay apart, as jDE and JDE do.
    """
    counts, usual, spelled = Counter(labels.tolist()), dict[str, str](), {}
    rows = cache(lambda: pd.Series(places).groupby(labels).indices)
    for name in sorted(counts, key=lambda name: ("/" not in name, -counts[name])):
        if (to := usual.setdefault(key(name), name)) != name:
            one, two = places[rows()[name]], places[rows()[to]]
            if 2 * len(one) < len(two) or not np.isin(one, two).any():
                spelled[name] = to
    notes = [f"{name!r} is read as {to!r}." for name, to in spelled.items()][:5]
    return mapped(labels, lambda name: spelled.get(name, name)) if spelled else labels, notes


def dimension_within(text: str) -> int:
    """The dimension that a title or a file's name gives, or 0."""
    found = {int(a or b) for a, b in DIMENSION.findall(text)}
    return found.pop() if len(found) == 1 else 0


def is_listed(label: str) -> bool:
    return any(known_words.kind(label))


def split(names: list[str]) -> dict[str, tuple[str, str]]:
    """Labels such as "PSO mean", as a name and a statistic. A name is cut only beside its twins."""
    halves, kinds = dict[str, tuple[str, str]](), defaultdict(set)
    for label in names:
        cuts = [(label[: c.start()], label[c.end() :].strip(")")) for c in CUT.finditer(label)]
        for name, statistic in (*cuts[-3:], *(cut[::-1] for cut in cuts[:1])):
            if is_listed(statistic) and not is_listed(name) and label not in halves:
                halves[label] = name, statistic
                kinds[name].add(known_words.kind(statistic))
    bare = [label for label in names if label not in halves and not is_listed(label)]
    if len(bare) > 1 and all(DEVIATION in kinds[label] for label in bare):
        return halves | {label: (label, "mean") for label in bare}
    twinned = {name for name, each in kinds.items() if len(each) > 1 and each & {*USUAL}}
    twinned = {name for name in twinned if len(twinned) > 1 or DEVIATION in kinds[name]}
    return {label: half for label, half in halves.items() if half[0] in twinned}


def compared(names: list[str], of_runs: bool) -> str:
    """The statistic or measure to compare, of several. A run's mean may be its swarm's."""
    found = [name for name in names if known_words.kind(name)[0] not in ("deviation", "standing")]
    found = [name for name in found if known_words.kind(name)[1] != "effort"] or found
    kinds = [kind for kind in USUAL if not (of_runs and kind[0])]
    usual = ([name for name in found if known_words.kind(name) == kind] for kind in kinds)
    if len(found := next(filter(None, usual), found)) != 1:
        choices = listed([*map(repr, found or names)])
        raise Question(f"its values could be {choices}", "--columns NAME")
    return found[0]
