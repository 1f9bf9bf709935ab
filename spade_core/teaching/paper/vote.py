"""Where does the vote help? This carries out vote_plan.py. The paper has no such experiment."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.text.table import Table
from spade_core.base.text.wording import counted, in_words
from spade_core.studies.analysis import intervals, statistics
from spade_core.studies.analysis.statistics import Paired
from spade_core.studies.experiments.plan import Case
from spade_core.teaching.paper import plots, vote_plan
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import NOT_COMPARABLE
from spade_core.teaching.paper.vote_plan import BBOB, CEC2014, HINT, LEVEL, MAP, SIZES, Contrast

GAIN, LOSS, NO_EFFECT = "gain", "loss", "no clear effect"
# The cells that step 3 of the plan picks from the shipped map.
CHECKED = (
    HINT,
    Contrast("surprise", "plurality", 20, "5"),
    Contrast("surprise", "gbest", 20, "5"),
    Contrast("plurality", "gbest", 10, "2"),
)
BARS = (
    "Each point is the chance that a run of the first guide ends lower, averaged over the "
    "functions. The bars are 95% intervals, with no correction for the number of tests."
)


class Weighed(NamedTuple):
    """A contrast with its test."""

    contrast: Contrast
    chance: intervals.Estimate
    test: Paired
    holm: float

    @property
    def verdict(self) -> str:
        return NO_EFFECT if self.holm >= LEVEL else GAIN if self.test.side > 0 else LOSS

    def record(self) -> dict[str, Any]:
        return (
            _columns(self.contrast)
            | {"chance": self.chance[0], "ahead on": self.test.better, "behind on": self.test.worse}
            | {"p": self.test.p, "Holm p": self.holm, "verdict": self.verdict}
        )

    def point(self, label: str, group: str) -> Point:
        verdict = "" if self.verdict == NO_EFFECT else plots.CLEAR
        return Point(label, *self.chance, verdict=verdict, group=group)


def _columns(contrast: Contrast) -> dict[str, Any]:
    return dict(zip(("guide", "against", "particles", "k"), contrast, strict=True))


def weigh(contrasts: Sequence[Contrast], runs: PartRuns) -> list[Weighed]:
    """One family of tests. It is empty until every one of them has runs."""
    pairs = [runs.levelled(contrast.variants) for contrast in contrasts]
    if not all(pair.size for pair in pairs):
        return []
    chances = [np.array([*map(statistics.chance_of_beating, *pair)]) for pair in pairs]
    tests = [statistics.signed_rank(np.full_like(each, 0.5), each) for each in chances]
    holm = statistics.holm(np.array([test.p for test in tests]))
    return [*map(Weighed, contrasts, map(intervals.mean, chances), tests, holm)]


def judge(title: str, contrasts: Sequence[Contrast], runs: PartRuns) -> Finding:
    if not (found := weigh(contrasts, runs)):
        records = [_columns(contrast) | {"verdict": NOT_COMPARABLE} for contrast in contrasts]
        return Finding(Table.of(title, records, "Some settings have no runs yet."), [])
    table = Table.of(title, [each.record() for each in found], BARS.partition(". ")[0] + ".")
    pictures = [
        Plot(
            f"{guide.capitalize()} against {against}, by k",
            BARS,
            [
                each.point(each.contrast.k, f"{each.contrast.size} particles")
                for each in found
                if each.contrast[:2] == (guide, against)
            ],
            "percent",
            even=0.5,
        )
        for guide, against in dict.fromkeys(contrast[:2] for contrast in contrasts)
    ]
    verdicts = table.column("verdict")
    gains, losses = verdicts.count(GAIN), verdicts.count(LOSS)
    summary = (
        f"{counted(gains, 'gain') if gains else 'no gain'} and {losses or 'no'} "
        f"{'losses' if losses > 1 else 'loss'} in {counted(len(found), 'test')}"
    )
    return Finding(table, pictures, summary)


def answer(mapped: Finding, *checks: Finding) -> str:
    """What the three parts found, in words for a newcomer."""
    outcomes = zip(CHECKED, *(check.verdicts for check in checks), strict=True)
    confirmed = [
        f"{each.guide} beats {each.against} with {each.size} particles and k = {each.k}"
        for each, *verdicts in outcomes
        if {*verdicts} == {GAIN}
    ]
    tested = f"In {len(mapped.verdicts)} tests with {SIZES[0]} to {SIZES[-1]} particles"
    if confirmed:
        return f"{tested}, we found that {in_words(confirmed)}."
    return f"{tested}, we found no gain from the vote."


def _part(title: str, contrasts: Sequence[Contrast], cases: list[Case], **more: Any) -> Part:
    variants = {name: each for contrast in contrasts for name, each in contrast.variants.items()}
    return Part(variants, cases, partial(judge, title, contrasts), **more)


STUDY = Study(
    "vote",
    "Where does the vote help? (not in the paper)",
    "Three guides are compared in pairs: the surprise, the most votes (plurality), and the best "
    "particle (gbest). The map covers four swarm sizes and four rules for the number of neighbours "
    "k, on all of CEC2014 at 10-D, with 30 runs. Its most promising cells are run again with fresh "
    "seeds, and 15 times on the 24 BBOB functions, which needs `pip install ioh`. The plan was "
    "fixed before the study was run.",
    "On each function we take the chance that a run of the first guide ends lower than a run of "
    "the second. A gain or a loss counts if the signed-rank test finds those chances away from a "
    "half at 0.05, with Holm's correction over all the tests of the part.",
    {
        "map": _part("The map", MAP, CEC2014),
        "fresh seeds": _part("With fresh seeds", CHECKED, CEC2014, seed=vote_plan.FRESH_SEED),
        "BBOB": _part("On BBOB", CHECKED, BBOB, runs=vote_plan.BBOB_RUNS),
    },
    "The vote",
    "A *guide* is the rule that picks the leader: the **surprise** (the paper's vote), "
    "**plurality** (the most votes win) or **gbest** (no vote, so the best particle leads). Each "
    "particle sees k neighbours. At 50%, two guides do equally well. Among 48 bars, one or two "
    "will miss 50% by luck, so the other two parts run the most promising cases again.",
)
