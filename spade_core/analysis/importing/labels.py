"""The labels along one side of a table. The same rules serve its rows and its columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from spade_core.analysis.importing import words

SEPARATOR = re.compile(r"[ _.:,/(\[-]+|(?<=[a-z]{2})(?=[A-Z][a-z])")


def parted(labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """Names and statistics, from "F1 mean", "F1 std", or from "F1", "Std"."""
    bare = [words.statistic(label) for label in labels]
    times = Counter(labels)
    if any(
        words.could_be_a_name(label) and (times[label] < 2 or min(times.values()) > 1)
        for label in times
    ):
        bare = [
            None if words.could_be_a_name(label) else kind
            for kind, label in zip(bare, labels, strict=True)
        ]
    names = ["" if kind else label for kind, label in zip(bare, labels, strict=True)]
    followed = sum(bool(name and after) for name, after in zip(names, bare[1:], strict=False))
    if 2 * followed <= len(names) - names.count(""):
        return affixed(labels, words.statistic)
    # A name's own values are its means, so a later mean is of the whole table.
    pairs = [
        (owner, label) if kind not in (None, "mean") else (label, "")
        for kind, label, owner in zip(bare, labels, filled(names), strict=True)
    ]
    names, _ = affixed([name for name, _ in pairs], words.statistic)
    return names, [statistic for _, statistic in pairs]


def affixed(
    labels: Sequence[str], is_affix: Callable[[str], object]
) -> tuple[list[str], list[str]]:
    """Parts an affix from a name where other labels bear it out, so "Mean Shift" stays whole."""
    distinct = dict.fromkeys(labels)
    cuts = {label: cut for label in distinct if (cut := _cut(label, is_affix))}
    kinds = defaultdict(list)
    for label in distinct:
        name, affix = cuts.get(label, (label, ""))
        kinds[words.essence(name)].append(words.statistic(affix) or affix)
    suffixes = Counter(
        words.statistic(cut[1]) for text, cut in cuts.items() if text.startswith(cut[0])
    )

    ways = {(words.statistic(affix), text.startswith(name)) for text, (name, affix) in cuts.items()}
    is_uniform = len(cuts) == len(distinct) > 1 and len(ways) == 1
    has_mean = {name for name, each in kinds.items() if {"", "mean"} & set(each)}
    owners = (cuts.get(label, (label, ""))[0] for label in distinct)
    are_means_kept = any(words.essence(name) in has_mean and _is_plain(name) for name in owners)

    def stands(label: str) -> bool:
        name, affix = cuts[label]
        kind, beside = words.statistic(affix), kinds[words.essence(name)]
        if is_uniform:
            return True
        # A name with no mean would be lost, so "GA median" and "ES-SE" stay whole.
        is_name = kind in ("best", "worst", "median") or (
            "-" in label and words.could_be_a_name(affix)
        )
        if is_name and are_means_kept and words.essence(name) not in has_mean:
            return False
        if len(beside) > 1:
            # "DE" and "DE best" are two algorithms.
            is_lone_mean = set(beside) == {"", "mean"} and suffixes["mean"] == 1
            return set(beside) != {"", "best"} and not is_lone_mean
        is_usual = kind == "deviation" or (kind == "mean" and suffixes["mean"] > 1)
        return is_usual and label.startswith(name)

    kept = {label: cut for label, cut in cuts.items() if stands(label)}
    pairs = [kept.get(label, (label, "")) for label in labels]
    return [name for name, _ in pairs], [affix for _, affix in pairs]


def _is_plain(name: str) -> bool:
    return not (words.MEASURES & {*words.of(name)} or words.sums_up(name) or words.describes(name))


def _cut(label: str, is_affix: Callable[[str], object]) -> tuple[str, str] | None:
    if len(label) > words.MAX_NAME or is_affix(label):
        return None
    halves = [
        (label[: gap.start()], label[gap.end() :].rstrip(")]")) for gap in SEPARATOR.finditer(label)
    ]
    for name, affix in (*halves, *(pair[::-1] for pair in reversed(halves))):
        if name and is_affix(affix):
            # "No. of best" and "Friedman rank" are nobody's.
            is_summary = words.sums_up(label) and not label.endswith(")")
            return None if is_summary else (name, affix)
    return None


def measured(labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """The statistics and the measures in labels such as "Mean", "Best error" and "Time"."""
    statistics = {label: label if words.statistic(label) else "" for label in set(labels)}
    measures = {label: words.measure(label) for label in statistics}
    return [statistics[label] for label in labels], [measures[label] for label in labels]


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


def is_designed(keys: Sequence[object], values: Sequence[str], throughout: bool = False) -> bool:
    """Whether the same values come again under several keys, as budgets do and times do not."""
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
    return planned > 0.8 * len(found) if throughout else 2 * planned > len(varied)
