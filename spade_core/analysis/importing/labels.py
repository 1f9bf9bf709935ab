"""The labels along one side of a table. The same rules serve its rows and its columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from spade_core.analysis.importing import words

SEPARATOR = re.compile(r"[ _.:,/(\[-]+")


def parted(labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """Names and statistics, from "F1 mean", "F1 std", or from "F1", "Std". "" where there is none."""
    bare = [words.statistic(label) for label in labels]
    names = sum(not each for each, label in zip(bare, labels, strict=True) if label)
    followed = sum(not this and bool(after) for this, after in pairwise(bare))
    if 2 * followed > names:
        owners = filled(["" if each else label for each, label in zip(bare, labels, strict=True)])
        # A name's own row is its mean, so any later one is of the whole table.
        return (
            [
                label if each == "mean" else owner
                for each, label, owner in zip(bare, labels, owners, strict=True)
            ],
            [
                label if each and each != "mean" else ""
                for each, label in zip(bare, labels, strict=True)
            ],
        )
    return affixed(labels, words.statistic)


def affixed(
    labels: Sequence[str], is_affix: Callable[[str], object]
) -> tuple[list[str], list[str]]:
    """Parts an affix from a name where other labels bear it out, so "Mean Shift" stays whole."""
    distinct = dict.fromkeys(labels)
    cuts = {label: cut for label in distinct if (cut := _cut(label, is_affix))}
    stems = Counter(words.essence(cuts.get(label, (label,))[0]) for label in distinct)
    means = sum(words.statistic(affix) == "mean" for _, affix in cuts.values())

    def stands(label: str) -> bool:
        name, affix = cuts[label]
        kind = words.statistic(affix)
        if kind in ("best", "worst") and not means and stems[words.essence(name)] < 3:
            # "DE" and "DE best" are two algorithms.
            return name not in distinct and len(cuts) == len(distinct) > 1
        alone = label.startswith(name) and (kind == "deviation" or (kind == "mean" and means > 1))
        return stems[words.essence(name)] > 1 or alone or len(cuts) == len(distinct) > 1

    kept = {label: cut for label, cut in cuts.items() if stands(label)}
    pairs = [kept.get(label, (label, "")) for label in labels]
    return [name for name, _ in pairs], [affix for _, affix in pairs]


def _cut(label: str, is_affix: Callable[[str], object]) -> tuple[str, str] | None:
    if len(label) > words.MAX_NAME or is_affix(label) or words.sums_up(label):
        return None
    gaps = list(SEPARATOR.finditer(label))
    ends = [(label[: gap.start()], label[gap.end() :].rstrip(")]")) for gap in gaps]
    starts = [(label[gap.end() :].rstrip(")]"), label[: gap.start()]) for gap in reversed(gaps)]
    return next((cut for cut in ends + starts if cut[0] and is_affix(cut[1])), None)


def filled(labels: Sequence[str]) -> list[str]:
    """A merged cell is saved once, and then as blanks."""
    last = ""
    return [last := label or last for label in labels]


def is_merged(labels: Sequence[str]) -> bool:
    pairs = [after for label, after in pairwise([*labels, "end"]) if label]
    return 2 * pairs.count("") > len(pairs)


def spanned(labels: Sequence[str], statistics: Sequence[str]) -> list[str]:
    """Each name over its round of Mean, Std and so on, beside whichever of them it is printed.

    A round with no name continues the one before if the labels are merged further, as a problem's
    name is over several dimensions.
    """
    rounds: list[list[int]] = []
    for index, statistic in enumerate(statistics):
        if not rounds or statistic in (statistics[0], ""):
            rounds.append([])
        rounds[-1].append(index)
    spread = list(labels)
    for members in rounds:
        names = [labels[index] for index in members]
        if not names[0]:
            spread[members[0]] = next(filter(None, names), "")
    return filled(spread)


def splits(keys: Sequence[object], values: Sequence[str]) -> bool:
    """Whether rows with the same key differ in these values."""
    return len(set(zip(keys, values, strict=True))) > len(set(keys))


def is_designed(keys: Sequence[object], values: Sequence[str]) -> bool:
    """Whether the same few values come again under most keys, as a budget does and a time does not."""
    found: dict[object, Counter[str]] = defaultdict(Counter)
    for key, value in zip(keys, values, strict=True):
        found[key][value] += 1
    varied = [each for each in found.values() if len(each) > 1]
    times = Counter(map(frozenset, varied))
    planned = sum(
        times[frozenset(each)] > 1 and 5 * min(each.values()) >= 4 * max(each.values())
        for each in varied
        if "" not in each
    )
    return 2 * planned > len(varied)
