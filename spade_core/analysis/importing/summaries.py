"""The rows, or the columns, that sum up the others."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from spade_core.analysis.importing import words
from spade_core.arrays import Floats
from spade_core.tables.summaries import is_statistic

MOST_CLOSING, MOST_CHECKED = 12, 2_000
OPENINGS = words.vocabulary("average avg overall total")


def among(names: Sequence[str], values: Callable[[], Floats]) -> set[str]:
    """`values` gives a line for each name, with NaN where there is no number.

    Most are known by their words. A closing one that is named otherwise, as "Moyenne des rangs" is,
    gives itself away by its numbers, or by ending a series such as F1 to F30 after another summary.
    """
    found = {name for name in set(names) if words.sums_up(name)}
    plain = [name for name in dict.fromkeys(names) if name not in found]
    if len(plain) < 3 or len(names) > MOST_CHECKED:
        return found
    usual, count = Counter(map(words.shape, plain)).most_common(1)[0]
    is_series = "#" in usual and count > 2 and 2 * count > len(plain)
    times, last = Counter(names), range(max(2, len(names) - MOST_CLOSING), len(names))
    doubtful = [index for index in last if times[names[index]] == 1 and names[index] not in found]
    if is_series:
        ends = max((i for i, name in enumerate(names) if words.shape(name) == usual), default=0)
        doubtful = [index for index in doubtful if index > ends]
    lines = values() if doubtful else np.empty(0)
    for index in doubtful:
        name = names[index]
        body = lines[[above for above in range(index) if names[above] not in found]]
        worded = words.is_measure(name) or OPENINGS.intersection(words.of(name)[:1])
        is_likely = is_series or is_statistic(name) or bool(words.SUMMING_ALONE & {*words.of(name)})
        is_plain = _is_effort(name) or (is_series and (worded or names[index - 1] in found))
        if is_plain or _is_derived(lines[index], body, is_likely):
            found.add(name)
    return found


def competes(column: Floats, others: Floats) -> bool:
    """Whether it looks like one more entrant's results, beside a row of others for each problem.

    It is of their size and is sometimes beaten, as an optimum never is. It is not made from them.
    """
    known = np.isfinite(column) & np.isfinite(others).any(axis=1)
    column, table = column[known], pd.DataFrame(others[known])
    low, high, sizes = table.min(axis=1), table.max(axis=1), table.abs()
    is_near = (abs(column) * 5 >= sizes.min(axis=1)) & (abs(column) <= 5 * sizes.max(axis=1))
    made = (high, high - low, table.mean(axis=1), table.std(axis=1), table.std(axis=1, ddof=0))
    return bool(
        2 * is_near.sum() > len(column)
        and (column > low).any()
        and not any(np.allclose(column, each, rtol=0.006, atol=0) for each in made)
    )


def _is_effort(name: str) -> bool:
    return words.is_measure(name) and bool(words.EFFORT.intersection(words.of(name)))


def _is_derived(line: Floats, body: Floats, is_likely: bool) -> bool:
    """Whether it is the body's mean rank, sum of ranks or count of wins, or a likely one's mean.

    A problem can match a mean by chance, and whole numbers can match anything.
    """
    known = np.isfinite(line) & np.isfinite(body).all(axis=0)
    line, body = line[known], body[:, known]
    is_telling = len(body) > 3 and (is_likely or (body % 1).any())
    if len(line) < 2 or len(body) < 2 or not (is_telling or (is_likely and (line % 1).any())):
        return False
    candidates = [body.mean(axis=0), np.median(body, axis=0), body.sum(axis=0)] * is_likely
    for table in map(pd.DataFrame, (body, -body)):
        ranks, wins = table.rank(axis=1), table.rank(axis=1, method="min") == 1
        candidates += [ranks.mean(), ranks.sum(), wins.sum()]
    # Ranks are printed with two decimals, and means with three digits.
    slack = (0.006, 0) if is_likely else (0, 0.0051)
    return any(np.allclose(line, each, *slack) for each in candidates)
