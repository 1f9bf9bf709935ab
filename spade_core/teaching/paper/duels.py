"""SpadePSO against one rival at a time over a whole suite, as in Tables 5, 6, 8 and 10."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.table import Table
from spade_core.base.text.wording import counted
from spade_core.studies.analysis import intervals, statistics
from spade_core.studies.analysis.comparison import BETTER, WORSE
from spade_core.studies.analysis.statistics import Paired
from spade_core.teaching.paper import verdicts
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import OURS, Finding, PartRuns
from spade_core.teaching.paper.verdicts import PRINTED_RUNS, THIN, UNKNOWN_PROTOCOL

# How our protocol stands to the paper's.
STATED, INFERRED, OWN = range(3)
AGREEING = (
    "A rival agrees if our test and the paper's find the same winner, or both find none. The tests "
    "also weigh the size of each win, so two marks can be level and still differ."
)
RULE = (
    "Wilcoxon's two-sided signed-rank test on the functions' means, as in the paper. A row agrees "
    "if both tests are significant at 0.1 in the same direction, or neither is, so it can differ "
    "through a small change in p. The paper makes a claim where its own test is significant. With "
    "fewer than its 30 runs, a row is not testable."
)


class Duels(NamedTuple):
    """A printed table of duels, which judges our runs of them."""

    title: str
    rows: Sequence[dict[str, str]]  # each with a rival, the functions won, lost and tied, and a p
    protocol: int = STATED
    # SpadePSO's, to tell whose number moved.
    printed_means: Sequence[float] = ()

    def judge(self, runs: PartRuns) -> Finding:
        records, points = zip(*(self._duel(row, runs) for row in self.rows), strict=True)
        method = "On how many functions SpadePSO's mean is lower (+), higher (−) or equal."
        table = Table.of(self.title, records, method)
        bars = "The bars are 90% intervals. Above 50%, SpadePSO wins more functions than it loses."
        agreeing = AGREEING * (self.protocol != OWN)
        plot = Plot("Functions that SpadePSO wins", bars, points, "share", 0.5, agreeing=agreeing)
        return Finding(table, [plot], self._summary(table))

    def _summary(self, table: Table) -> str:
        if self.protocol == OWN:
            wins, losses = map(table.column("ours").count, (BETTER, WORSE))
            standing = f"SpadePSO beats {counted(wins, 'rival')} and loses to {losses}"
            return f"our own experiment, in which {standing}"
        first, *others = table.records()
        if others or not first["runs"]:
            return ""
        counts, p = first["our + / − / ="], first["our p"]
        return f"SpadePSO's wins, losses and ties are {counts} (p = {p:.2g})"

    def _duel(self, row: dict[str, str], made: PartRuns) -> tuple[dict[str, Any], Point]:
        wins, losses = int(row["better"]), int(row["worse"])
        printed = verdicts.outcome(float(row["p"]), wins - losses)
        both = made.levelled([OURS, row["against"]])
        runs = both.shape[2]
        test = statistics.signed_rank(*both.mean(axis=2)) if runs else None
        ours = verdicts.outcome(test.p, test.side) if test else ""
        why = THIN if runs < PRINTED_RUNS else "" if self.protocol == STATED else UNKNOWN_PROTOCOL
        claim = verdicts.on_claim(printed, ours, why)
        comparable = self.protocol != OWN and runs > 0
        verdict = verdicts.on_test(printed, ours, runs) if comparable else verdicts.NOT_COMPARABLE
        record = (
            {"against": row["against"], "runs": runs}
            | {"printed + / − / =": "{better} / {worse} / {tied}".format(**row)}
            | {"printed p": row["p"], "printed": printed}
            | {"our + / − / =": _counts(test), "our p": test.p if test else math.nan, "ours": ours}
            | {"verdict": verdict, "claim": claim}
        )
        swapped = self._with_printed_means(both[1]) if self.printed_means and not why else None
        if swapped and verdict == verdicts.DIFFERS:
            restored = verdicts.outcome(swapped.p, swapped.side) == printed
            why = verdicts.who_moved(restored, not restored)
        record["why"] = why = "" if why == UNKNOWN_PROTOCOL and not claim else why
        if self.printed_means:
            record["with printed means"] = _counts(swapped)
        won = intervals.UNKNOWN
        if test:
            won = intervals.share(test.better, test.better + test.worse, 1 - verdicts.LEVEL)
        point = Point(row["against"], *won, wins / (wins + losses), verdict, claim=claim, why=why)
        return record, point

    def _with_printed_means(self, rival: Floats) -> Paired:
        """The test with the paper's own means of SpadePSO in the place of ours."""
        # The rival's are rounded likewise, or rounding would decide the ties.
        rounded = [float(f"{mean:.3g}") for mean in rival.mean(axis=1)]
        return statistics.signed_rank(np.array(self.printed_means), np.array(rounded))


def _counts(test: Paired | None) -> str:
    return " / ".join(map(str, test[:3])) if test else ""
