"""The paper's claims, each judged only in the cases for which the paper makes it."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from spade_core.base.text.wording import counted, in_words
from spade_core.teaching.paper import dynamic, shipped, verdicts
from spade_core.teaching.paper.plots import CONTEXT, Plot, Point
from spade_core.teaching.paper.verdicts import CONFIRMED, CONTRADICTED, NOT_CONFIRMED, NOT_TESTABLE

PARTLY_CONFIRMED, PARTLY_CONTRADICTED = "partly confirmed", "partly contradicted"
SCORED_FROM = {dynamic.SCORINGS[0].name: "from 50", dynamic.SCORINGS[1].name: "from 10"}
# What a number's move means where the paper claims a win.
MEANINGS = {
    verdicts.BASELINE_MOVED: ", so our version of the rival seems stronger than the paper's",
    verdicts.OURS_MOVED: ", so ours seems weaker here than the paper's",
}
# More labels such as "100-D" do not fit side by side.
MOST_LABELS = 12
RULE = (
    "Each claim is tested only where the paper makes it, at its level of 0.1, and with its test if "
    "it names one. A case is **confirmed** if we find the same significant difference, "
    "**contradicted** if we find the opposite one, and **not confirmed** if we find none. It is "
    "**not testable** if we have fewer than the paper's 30 runs, or do not know its protocol. A "
    "claim's verdict comes from its testable cases. Where we differ from the paper, we say whose "
    "number moved away from the printed one: SpadePSO's, or that of the baseline (the rival). "
    "Where the paper's own result was only just significant, luck alone can move it that far."
)


class Claim(NamedTuple):
    text: str
    study: str
    # Both are all of the study's, unless some are named.
    rivals: Sequence[str] = ()
    parts: Sequence[str] = ()
    note: str = ""
    see_also: str = ""  # another study
    # Whether its picture also has the cases in which the paper claims nothing.
    with_context: bool = True


CLAIMS = (
    Claim(
        "On CEC2014, SpadePSO beats PSO, OLPSO, GL-PSO, XPSO and DMO in all four dimensions.",
        "table6",
        ("PSO", "OLPSO", "GL-PSO", "XPSO", "DMO"),
    ),
    Claim(
        "It beats HCLPSO, which it extends, at 10-D and 50-D, and TSLPSO at 100-D.",
        "table6",
        ("HCLPSO", "TSLPSO"),
        see_also="baseline",
    ),
    Claim("It beats CLPSO at 10-D.", "table6", ("CLPSO",)),
    Claim("L-SHADE beats it in all four dimensions.", "table6", ("L-SHADE",)),
    Claim(
        "Its nearest-neighbour topology beats the paper's third topology at 100-D.",
        "table5",
        note="In the table's other seven cases, the paper finds no significant difference.",
    ),
    Claim("Its explorers stay more spread out than its exploiters.", "table2"),
    Claim(
        "On the function F4, it ends far below the other swarms.",
        "figure8",
        note="The paper shows this in a figure, which has no numbers and may be of single runs.",
    ),
    Claim(
        "It designs a better radar code than seven rivals.",
        "table11",
        parts=["as stated"],
        note="Here all get the stated budget. The authors' code gives SpadePSO ten times as much.",
    ),
    Claim(
        "It finds a better HIV model than six rivals.",
        "table13",
        parts=["as stated"],
        note="Here all get the stated budget. The authors' code uses ten times as much.",
    ),
    Claim(
        "In 1,000 dimensions, it beats seven rivals.",
        "table8",
        note="We have one run of each, with a hundredth of the paper's budget.",
        with_context=False,
    ),
    Claim(
        "On moving fronts, it beats CLPSO, OLPSO, HCLPSO and SPA-CatlePSO.",
        "table10",
        parts=[*SCORED_FROM],
        note="The picture uses a protocol that we inferred from the paper's table, scored from "
        "iteration 50 and from iteration 10.",
        with_context=False,
    ),
)


class JudgedClaim(NamedTuple):
    verdict: str
    reasons: str
    plot: Plot
    part: str  # the one with the most to explain


def verdict(cases: Collection[str]) -> str:
    """The verdict on a claim, from those on its cases."""
    tested = {*cases} - {NOT_TESTABLE}
    if len(tested) <= 1:
        return next(iter(tested), NOT_TESTABLE)
    return PARTLY_CONTRADICTED if CONTRADICTED in tested else PARTLY_CONFIRMED


def judged(claim: Claim) -> JudgedClaim:
    findings = shipped.findings(claim.study)
    parts = claim.parts or [*findings]
    found = [
        (part, _as_case(point, SCORED_FROM.get(part, part) if len(parts) > 1 else ""))
        for part in parts
        for point in findings[part].plots[-1].points
        if (point.label in claim.rivals or not claim.rivals) and (point.claim or claim.with_context)
    ]
    rivals = [*claim.rivals, *(point.group for _, point in found)]
    points = sorted((point for _, point in found), key=lambda point: rivals.index(point.group))
    cases = [point for point in points if point.claim]
    telling = min(
        found, key=lambda each: (not each[1].claim, each[1].claim in (CONFIRMED, NOT_TESTABLE))
    )[0]
    plot = findings[telling].plots[-1]._replace(points=points)
    if len(points) > MOST_LABELS:
        bare = [point._replace(label=point.label.removesuffix("-D")) for point in points]
        plot = plot._replace(title=f"{plot.title}, by dimension", points=bare)
    return JudgedClaim(verdict([case.claim for case in cases]), _reasons(cases), plot, telling)


def _as_case(point: Point, part: str) -> Point:
    """The point, marked by its claim's verdict. With several parts, each rival is a group."""
    if not point.claim and point.why == verdicts.THIN:
        point = point._replace(ours=math.nan)
    point = point._replace(verdict=point.claim or CONTEXT)
    return point._replace(label=part, group=point.label) if part else point


def _reasons(points: Sequence[Point]) -> str:
    """Each kind of case in a sentence, with whose number moved."""
    confirmed, kinds = sum(point.claim == CONFIRMED for point in points), defaultdict(list)
    for point in points:
        kinds[point.claim, point.why].append(point)
    sentences = [f"Confirmed in {confirmed} of {counted(len(points), 'case')}."] * bool(confirmed)
    unsaid = dict(MEANINGS)
    for kind in (CONTRADICTED, NOT_CONFIRMED, NOT_TESTABLE):
        for why, members in ((why, members) for (of, why), members in kinds.items() if of == kind):
            where = f" against {_listed(members)}" * (len(members) < len(points))
            cause = f": {why}{unsaid.pop(why, '')}" * bool(why)
            sentences.append(f"{kind.capitalize()}{where}{cause}.")
    return " ".join(sentences)


def _listed(points: Sequence[Point]) -> str:
    by_rival = defaultdict[str, list[str]](list)
    for point in points:
        by_rival[point.group or point.label] += [point.label] * bool(point.group)
    return in_words(
        [f"{rival} ({', '.join(parts)})" if parts else rival for rival, parts in by_rival.items()]
    )
