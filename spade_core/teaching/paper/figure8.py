"""The paper's convergence curves. The figure prints no numbers, so we judge what its text says."""

from collections.abc import Iterable

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.table import Table
from spade_core.base.text.wording import in_words
from spade_core.studies.analysis import intervals, statistics
from spade_core.studies.analysis.comparison import BETTER
from spade_core.studies.analysis.results import curves
from spade_core.studies.experiments.one_run import CHECKPOINTS
from spade_core.teaching.paper import cec2014_duels, study, table14, verdicts
from spade_core.teaching.paper.means import Mean
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import CONFIRMED, DIFFERS, PRINTED_RUNS

DIMENSION, FUNCTIONS = 30, (1, 4, 17, 23)
VARIANTS = study.SPADEPSO | cec2014_duels.RIVALS
# The text sets out to explain SpadePSO's lead over the other swarms, and L-SHADE is none.
SWARMS = [name for name in VARIANTS if name != "L-SHADE"]
# The checkpoint nearest to the 250,000 evaluations that the text names.
LATE = int(np.abs(CHECKPOINTS - 250_000 / 300_000).argmin())
# An error is still falling if it halves. The text's "many" is at least as many as it names on F1.
FALL, MANY, PLATEAU_SLACK = 2, 3, 0.05


class Curves:
    """The best error so far of each optimiser's runs on each function."""

    def __init__(self, made: PartRuns) -> None:
        self.made, groups = made, made.results.runs.groupby(["algorithm", "problem"])
        self._curves = {key: found[1] for key, runs in groups if (found := curves(runs))}

    def at(self, name: str, function: int, checkpoint: int) -> Floats:
        return self._curves[VARIANTS[name][0], f"cec2014/f{function}"][:, checkpoint]

    def median(self, name: str, function: int, checkpoint: int = -1) -> float:
        return float(np.median(self.at(name, function, checkpoint)))

    def stuck(self, function: int, names: Iterable[str] = VARIANTS) -> list[str]:
        """The optimisers whose curve ends level, above the optimum."""
        ends = {name: [self.median(name, function, at) for at in (LATE, -1)] for name in names}
        return [name for name, (late, last) in ends.items() if late < FALL * last]


def _named(names: list[str]) -> str:
    return in_words(names) if names else "none"


def _three_are_stuck(runs: Curves) -> tuple[bool, str]:
    named = ("OLPSO", "GL-PSO", "TSLPSO")
    stuck = runs.stuck(1, named)
    return len(stuck) == len(named), f"Stuck, of those: {_named(stuck)}"


def _two_are_slow(runs: Curves) -> tuple[bool, str]:
    ends = {name: runs.median(name, 1) for name in VARIANTS}
    slow = [name for name, end in ends.items() if end > np.median([*ends.values()])]
    return {"PSO", "DMO"} <= {*slow}, f"Slow: {_named(slow)}"


def _three_escape(runs: Curves) -> tuple[bool, str]:
    falling = [name for name in SWARMS if name not in runs.stuck(4)]
    counts = {name: (runs.at(name, 4, LATE) > FALL * runs.at(name, 4, -1)).sum() for name in SWARMS}
    single = [f"{name} {count}" for name, count in counts.items() if count]
    found = f"Median curves: {_named(falling)}. Single runs: {_named(single)}"
    return {*falling} == {"SpadePSO", "HCLPSO", "DMO"}, found


def _ends_lowest(runs: Curves) -> tuple[bool, str]:
    rivals = _final_errors(runs.made).points[1:]
    beaten = [point.label for point in rivals if point.claim == CONFIRMED]
    return len(beaten) == len(rivals), f"It ends significantly below: {_named(beaten)}"


def _many_are_stuck(runs: Curves) -> tuple[bool, str]:
    stuck = runs.stuck(17)
    return len(stuck) >= MANY, f"Stuck: {len(stuck)} of {len(VARIANTS)}"


def _one_plateau(runs: Curves) -> tuple[bool, str]:
    plateau = float(table14.rows_at(DIMENSION)[23 - 1]["mean"])
    ends = np.array([runs.median(name, 23) for name in VARIANTS])
    found = f"All end between {ends.min():.0f} and {ends.max():.0f}. Table 14 prints {plateau:.0f}"
    return bool((abs(ends / plateau - 1) <= PLATEAU_SLACK).all()), found


# Each has its function, its words, and a test that gives whether it holds and what we see.
STATEMENTS = (
    (1, "OLPSO, GL-PSO and TSLPSO get stuck", _three_are_stuck),
    (1, "PSO and DMO are slow to converge", _two_are_slow),
    (4, "Late in the run, only SpadePSO, HCLPSO and DMO escape", _three_escape),
    (4, "SpadePSO ends far below the other swarms", _ends_lowest),
    (17, "Many optimisers get stuck", _many_are_stuck),
    (23, "All reach the same level, which it calls the optimum", _one_plateau),
)


def _final_errors(made: PartRuns) -> Plot:
    """The picture of the swarms' final errors on F4, with SpadePSO first."""
    ours, *rivals = made.levelled(SWARMS)[:, FUNCTIONS.index(4)]
    own = Mean(table14.rows_at(DIMENSION)[4 - 1], ours)
    # The rivals' numbers are not printed, so they are what moved if SpadePSO's did not.
    moved = verdicts.who_moved(own.verdict == DIFFERS, own.verdict != DIFFERS)
    obstacle = verdicts.THIN if len(ours) < PRINTED_RUNS else ""
    points = [own.point(SWARMS[0])._replace(verdict="")]
    ps, chances = statistics.rank_sums([(ours, theirs) for theirs in rivals])
    for name, theirs, p, chance in zip(
        SWARMS[1:], rivals, statistics.holm(ps), chances, strict=True
    ):
        claim = verdicts.on_claim(BETTER, verdicts.outcome(p, chance - 0.5), obstacle)
        why = "" if claim == CONFIRMED else obstacle or moved
        points.append(Point(name, *intervals.mean(theirs), verdict=claim, claim=claim, why=why))
    bars = "The bars are 95% intervals. The dashed line is at our SpadePSO's mean."
    return Plot("Mean final error on F4", bars, points, even=ours.mean())


def judge(made: PartRuns) -> Finding:
    runs, is_begun = Curves(made), made.levelled(VARIANTS).size > 0
    records = []
    for function, text, test in STATEMENTS:
        holds, found = test(runs) if is_begun else (False, "")
        verdict = verdicts.on_number(holds, is_begun)
        records.append(
            {"function": f"F{function}", "the paper's reading": text}
            | {"ours": found, "verdict": verdict}
        )
    table = Table.of("The convergence curves", records)
    plots = [_final_errors(runs.made)] if is_begun else []
    return Finding(table, plots, curves=made.compared("spadepso"))


STUDY = Study(
    "figure8",
    "Convergence on F1, F4, F17 and F23",
    "The eleven optimisers of Table 6 at 30-D, 30 runs. This is Fig. 8 of the paper's source, "
    "which prints as Figure 7.",
    "The figure has no numbers, so each row tests one statement of the paper's text on our median "
    "curves, by thresholds of our own. An optimiser is stuck if its error does not halve after "
    "250,000 evaluations, and slow if it ends above most others. Many means three or more. One "
    "ends below another if the rank-sum test says so at 0.1, with Holm's correction. On F23, all "
    "must end within 5% of the plateau that Table 14 prints.",
    {"30-D": Part(VARIANTS, study.cec2014(DIMENSION, FUNCTIONS), judge)},
    "Convergence",
    "The paper does not say whether its curves are single runs or averages. Nearly every curve "
    "ends level, so being stuck is a weak statement.",
)
