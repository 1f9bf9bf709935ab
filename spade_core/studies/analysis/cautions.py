"""What a reader should know before trusting a comparison, in sentences."""

import math
from collections.abc import Iterator

import numpy as np

from spade_core.base.text.wording import counted, in_words
from spade_core.studies.analysis import plugin_versions, statistics
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.results import ORDER
from spade_core.studies.analysis.samples import FAR_MORE, Samples

MOST_NAMED = 3


def cautions_on(comparison: Comparison) -> list[str]:
    samples, sentences = comparison.samples, []
    for word, counts in (("Failed", samples.failed), ("Missing", samples.missing)):
        gaps = [
            f"{counts[row, column]} of {samples.entrants[column]} on {samples.cases[row]}"
            for row, column in np.argwhere(counts)
        ]
        more = f"; and on {len(gaps) - MOST_NAMED} more" * (len(gaps) > MOST_NAMED)
        if gaps:
            sentences.append(f"{word} runs or values: {'; '.join(gaps[:MOST_NAMED])}{more}.")
    if sentences:
        sentences.append("Tests on means leave those problems out, and no verdict rests on them.")
    sentences += _on_versions(samples)
    if limits := [f"{each:g}" for each in samples.tolerances]:
        sentences.append(
            f"Errors within {in_words(limits)} of 0 count as 0, for every entrant alike."
        )
    if not comparison.rivals:
        return [*sentences, f"Only {comparison.control} has runs, so there is nothing to test."]
    return sentences + list(_pitfalls(comparison))


def _on_versions(samples: Samples) -> Iterator[str]:
    if samples.mended:
        yield f"Left out, as every run failed before a later version: {', '.join(samples.mended)}."
    entrants = plugin_versions.oldest_first(samples.runs, "entrant", samples.entrants)
    if names := ", ".join([*entrants, *samples.problem_versions]):
        order = ", oldest first" * (ORDER in samples.runs)
        yield f"The runs of several versions of a plug-in are kept apart{order}: {names}."
    if samples.problem_versions:
        which = "the newest" if ORDER in samples.runs else "one"
        yield f"The tests over all problems count only {which} version of each problem."


def _pitfalls(comparison: Comparison) -> Iterator[str]:
    samples, level, ranking = comparison.samples, comparison.level, comparison.ranking
    problems, runs = len({*samples.families}), int(samples.size.max())
    if any("max_evals=" in name for name in samples.entrants):
        yield "The entrants have different budgets. A name without max_evals has the usual one."
    is_few = samples.are_runs & (FAR_MORE * samples.tried.max(axis=0) <= runs)
    if few := [name for name, so in zip(samples.entrants, is_few, strict=True) if so]:
        yield (
            f"Far fewer runs than the others: {', '.join(few[:MOST_NAMED])}"
            f"{' and more' * (len(few) > MOST_NAMED)}. A mean of few runs usually misses the "
            "rare bad ones, so the tests over all problems take the others' typical mean of as few."
        )
    # Only our own runs have a budget among their settings. A table's values are as they are.
    below = samples.runs.settings[samples.runs.error < 0]
    if below.str.contains("max_evals").any() and not samples.higher_is_better:
        yield (
            "Some errors are negative. On a problem with no optimum they are its values. On one "
            "with an optimum, that optimum is too high."
        )
    # The lowest p that each test can give.
    if 2 * 0.5**problems >= level and not (ranking and ranking.test.p < level):
        yield (
            f"No test of two algorithms over only {counted(problems, 'problem')} can be "
            f"significant at {level:g}."
            + " Read the tests on single problems instead."
            * (runs > 1)
        )
    if (
        1 < runs < 20
        and 2 * len(samples.cases) / math.comb(2 * runs, runs) >= level
        and not any((found.holm < level).any() for found in comparison.per_problem.values())
    ):
        yield f"With only {runs} runs, the tests on single problems can hardly be significant."
    means = np.sort(samples.mean, axis=1)
    close = ((np.diff(means) > 0) & statistics.alike(means[:, 1:], means[:, :-1])).any(axis=1)
    if names := [str(samples.cases[row]) for row in np.flatnonzero(close)[:MOST_NAMED]]:
        where = "; ".join(names)
        yield f"Means that differ only after the 12th digit count as equal, as on {where}."
