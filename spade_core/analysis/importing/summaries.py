"""The rows, or the columns, that sum up the others."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from spade_core.analysis.importing import words
from spade_core.arrays import Floats

MOST_CLOSING, MOST_CHECKED = 12, 2_000
OPENINGS = words.vocabulary("average avg overall total")


def among(names: Sequence[str], values: Callable[[], Floats]) -> set[str]:
    """`values` gives a line for each name, with NaN where there is no number.

    Most are known by their words. A closing one that is named otherwise, as "Moyenne des rangs" is,
    gives itself away by its numbers, or by ending a series such as F1 to F30 after another summary.
    """
    found = {name for name in set(names) if words.sums_up(name)}
    plain = [name for name in dict.fromkeys(names) if name not in found]
    if len(plain) < 4 or len(names) > MOST_CHECKED:
        return found
    usual, count = Counter(map(words.shape, plain)).most_common(1)[0]
    is_series = "#" in usual and count > 2 and 2 * count > len(plain)
    times, closing = Counter(names), len(names)
    while closing > max(3, len(names) - MOST_CLOSING):
        name = names[closing - 1]
        odd = words.shape(name) != usual if is_series else words.may_sum_up(name)
        odd |= _is_effort(name)
        if name not in found and not (odd and times[name] == 1):
            break
        closing -= 1
    if set(names[closing:]) <= found:
        return found
    lines = values()
    body = lines[[index for index in range(closing) if names[index] not in found]]
    for index in range(closing, len(names)):
        follows = is_series and index > closing and names[index - 1] in found
        name = names[index]
        worded = is_series and (words.is_measure(name) or OPENINGS.intersection(words.of(name)[:1]))
        if follows or worded or _is_effort(name) or _is_derived(lines[index], body):
            found.add(name)
    return found


def _is_effort(name: str) -> bool:
    return words.is_measure(name) and bool(words.EFFORT.intersection(words.of(name)))


def _is_derived(line: Floats, body: Floats) -> bool:
    """Whether it is the body's mean, median, sum, mean rank, sum of ranks or count of wins."""
    known = np.isfinite(line) & np.isfinite(body).all(axis=0)
    if known.sum() < 2:
        return not np.isfinite(line).any()
    line, body = line[known], body[:, known]
    candidates = [body.mean(axis=0), np.median(body, axis=0), body.sum(axis=0)]
    for values in (body, -body):
        beaten = (values[:, :, None] > values[:, None, :]).sum(axis=2)
        equal = (values[:, :, None] == values[:, None, :]).sum(axis=2)
        ranks = beaten + (equal + 1) / 2
        candidates += [ranks.mean(axis=0), ranks.sum(axis=0), (beaten == 0).sum(axis=0)]
    return any(np.allclose(line, each, rtol=0.006, atol=0) for each in candidates)
