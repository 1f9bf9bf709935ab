"""What the headings over a table's values say: whose they are, and which statistic of what."""

import re

import pandas as pd

from spade_core.analysis.importing import labels, words
from spade_core.analysis.importing.blocks import Block
from spade_core.analysis.importing.choices import Choices


def read(block: Block, valued: list[int], measures_only: bool, choices: Choices) -> pd.DataFrame:
    """A row for each of these columns, with its `names`, `statistic`, `measure` and perhaps more.

    `measures_only` is for a table whose rows name both the algorithm and the problem.
    """
    tiers = [list(tier) for tier in zip(*map(block.headings, valued), strict=True) if any(tier)]
    found: dict[str, list[str]] = {}
    for tier in tiers[::-1] if len(tiers) > 1 else ():
        if 2 * sum(map(bool, map(words.statistic, tier))) >= len(tier) and "statistic" not in found:
            found["statistic"] = tier
            tiers.remove(tier)
    spans = found.get("statistic")
    for index, tier in enumerate(tiers):
        if spans or index < len(tiers) - 1:
            tiers[index] = labels.spanned(tier, spans) if spans else labels.filled(tier)
    names = []
    for tier in tiers:
        facet = _facet(tier, len(tiers) > 1, measures_only)
        if facet and facet not in found:
            found[facet] = tier
        else:
            names.append(tier)
    # A name that spans a group, such as "DE variants", is needed only if the others repeat.
    others = [*found.values()]
    if len(names) > 1 and len(set(zip(names[-1], *others, strict=True))) == len(valued):
        names = names[-1:]
    if len(names) == 2 and words.likeness(names[0]) * words.likeness(names[1]) < 0:
        problems, algorithms = sorted(names, key=words.likeness, reverse=True)
        found |= {"problem": problems, "algorithm": algorithms}
        names = []
    text = [" ".join(filter(None, each)) for each in zip(*names, strict=True)] or [""] * len(valued)
    table = pd.DataFrame({"names": text, "statistic": "", "measure": ""} | found, index=valued)
    if any(text):
        _part(table, measures_only, choices)
    return table


def _facet(tier: list[str], is_one_of_several: bool, measures_only: bool) -> str | None:
    """What all of a row of headings give, if they give no names."""
    said = [text for text in tier if not words.sums_up(text) and not words.is_measure(text)]
    if len(said) > 1 and all(map(words.RUN.fullmatch, said)):
        return "run"
    if said and all(map(words.dimension, said)):
        numbers = [words.dimension(text) for text in said]
        if (
            not all(map(str.isdigit, said))
            or is_one_of_several
            and len(set(said)) < len(said)
            and 1 not in numbers
        ):
            return "dimension"
        if measures_only and numbers == [*range(1, len(said) + 1)]:
            return "run"
    if measures_only and len(said) > 1 and said == [*map(str, range(len(said)))]:
        return "run"
    if is_one_of_several and 2 * sum(map(words.is_measure, tier)) >= len(tier):
        return "measure"
    return None


def _part(table: pd.DataFrame, measures_only: bool, choices: Choices) -> None:
    """Takes apart headings such as "PSO error (std)", "PSO 30-D" and "Mean error"."""
    names = [re.sub(r" ?\(?[↑↓]\)?", "", name) or name for name in table.names]
    free = [name for name in names if not words.is_measure(name) and not words.sums_up(name)]
    proper = [
        name
        for name in names
        if set(words.of(name)) & (words.MEASURES - words.EFFORT) and words.is_measure(name)
    ]
    has_spread = any(words.statistic(name) == "deviation" for name in names)
    is_lone = len(free) == 1 and (proper or has_spread and "mean" in map(words.statistic, names))
    if measures_only or not free or is_lone and not choices.is_control(free[0]):
        if not any(table.statistic):
            plain, affixes = labels.affixed(names, words.statistic)
            table["statistic"] = [
                name if words.statistic(name) else affix
                for name, affix in zip(names, affixes, strict=True)
            ]
            names = [
                words.measure(name) if words.statistic(name) else own
                for name, own in zip(names, plain, strict=True)
            ]
        table["measure"], table["names"] = names, ""
        return
    if not any(table.statistic):
        names, table["statistic"] = labels.parted(names)
        table["measure"] = [
            words.measure(text) or own
            for text, own in zip(table.statistic, table.measure, strict=True)
        ]
    if not any(table.measure) and not any(map(choices.is_control, names)):
        names, table["measure"] = labels.affixed(
            names,
            lambda text: words.is_measure(text) and not words.statistic(text) and len(text) > 1,
        )
    sizes = [words.dimension_within(name) for name in names]
    if "dimension" not in table and all(sizes) and len(set(sizes)) > 1:
        bare = [words.DIMENSION_WITHIN.sub("", name).strip(" _-,()") for name in names]
        if len(set(bare)) < len(set(names)):
            names, table["dimension"] = bare, list(map(str, sizes))
    table["names"] = names
