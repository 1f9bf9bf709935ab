"""Every other entrant against a control, and all of them against each other.

A p-value comes from the runs that there are. But a win or a loss must also stand if every failed
or missing run had gone against it. Otherwise it is UNSURE.
"""

from typing import NamedTuple

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Bools, Floats
from spade_core.base.plugins.namesakes import qualified
from spade_core.base.sharing.lazy import lazy
from spade_core.studies.analysis import statistics
from spade_core.studies.analysis.results import ORDER
from spade_core.studies.analysis.samples import Samples

# Each is said of the control.
BETTER, WORSE, TIED, UNSURE = "better", "worse", "not significant", "unsure"
APART = "no common problem"


class Overall(NamedTuple):
    """The signed-rank test on the means of all the problems."""

    test: statistics.Paired
    left_out: int
    verdict: str


class PerProblem(NamedTuple):
    """The tests against one rival, with an entry for each case."""

    p: Floats
    holm: Floats
    effect: Floats
    verdicts: list[str]
    t_test: Floats


class Ranking(NamedTuple):
    """Friedman's test of all the entrants."""

    test: statistics.Friedman
    left_out: int
    critical_difference: float
    # Ranks that are no further apart than this do not differ significantly.
    reach: float


class Comparison:
    """The tests on some samples. A `dimension` limits those over all problems to its cases."""

    def __init__(
        self,
        samples: Samples,
        control: str | None = None,
        level: float = statistics.LEVEL,
        dimension: int | None = None,
    ) -> None:
        self.samples, self.control = samples, _control_named(control, samples)
        self.level = checks.real("the significance level", level, 0, 0.5, above=True)
        self._chosen = np.array([dimension in (None, case.dimension) for case in samples.cases])

    @lazy
    def by_dimension(self) -> dict[int, "Comparison"]:
        """The comparison within each dimension, if some problem was run in several."""
        places = {(case.family, case.dimension) for case in self.samples.cases}
        if len(places) == len({family for family, _ in places}):
            return {}
        sizes = sorted({size for _, size in places} - {0})
        return {size: Comparison(self.samples, self.control, self.level, size) for size in sizes}

    @property
    def rivals(self) -> list[str]:
        return [name for name in self.samples.entrants if name != self.control]

    def _columns(self, rival: str) -> list[int]:
        return [self.samples.entrants.index(name) for name in (self.control, rival)]

    def _verdict(self, p: float, side: float, worst_p: float, worst_side: float) -> str:
        if p >= self.level:
            return TIED
        if worst_p >= self.level or worst_side != side:
            return UNSURE
        return BETTER if side > 0 else WORSE

    def _usable(self, columns: list[int] | slice) -> tuple[Bools, int]:
        """The cases for a test over all problems, and how many more problems had lost runs."""
        samples, shared = self.samples, self.samples.shared(columns) & self._chosen
        spoilt = np.unique(samples.families[shared & ~samples.whole[:, columns].all(axis=1)])
        return shared & ~np.isin(samples.families, spoilt), len(spoilt)

    def _by_problem(self, ranks: Floats, cases: Bools) -> Floats:
        """The mean of each problem's ranks, so that it counts once however many cases it has."""
        families = self.samples.families[cases]
        return np.array([ranks[families == each].mean(axis=0) for each in np.unique(families)])

    @lazy
    def overall(self) -> dict[str, Overall]:
        return {rival: self._overall(self._columns(rival)) for rival in self.rivals}

    def _overall(self, pair: list[int]) -> Overall:
        whole, left_out = self._usable(pair)
        leads = self._by_problem(
            statistics.signed_ranks(*self.samples.levelled(pair)[whole].T), whole
        )
        test = worst = statistics.signed_rank(np.zeros_like(leads), leads)
        if left_out and test.side:
            leads = np.r_[leads, np.full(left_out, -test.side * np.inf)]
            worst = statistics.signed_rank(np.zeros_like(leads), leads)
        verdict = self._verdict(test.p, test.side, worst.p, worst.side)
        return Overall(test, left_out, verdict if whole.any() else UNSURE if left_out else APART)

    @lazy
    def per_problem(self) -> dict[str, PerProblem]:
        """Each rival's tests, unless there is only one value for each problem."""
        repeated = self.samples.tried.max() > 1
        return {rival: self._per_problem(self._columns(rival)) for rival in self.rivals if repeated}

    def _per_problem(self, pair: list[int]) -> PerProblem:
        samples, (a, b) = self.samples, pair
        family = samples.entered[:, pair].all(axis=1)

        def tested(pairs: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats, Floats]:
            p, effect = statistics.rank_sums(pairs)
            adjusted = np.ones_like(p)
            adjusted[family] = statistics.holm(p[family])
            return p, adjusted, effect

        pairs = [(samples.sign * row[a], samples.sign * row[b]) for row in samples.errors]
        p, holm, effect = _, worst_holm, worst_effect = tested(pairs)
        sides, lost = np.sign(effect - 0.5), samples.lost[:, pair]
        if lost.any():
            against = np.where(sides < 0, -np.inf, np.inf)
            _, worst_holm, worst_effect = tested(
                [
                    (np.r_[ours, [value] * ours_lost], np.r_[theirs, [-value] * theirs_lost])
                    for (ours, theirs), value, (ours_lost, theirs_lost) in zip(
                        pairs, against, lost, strict=True
                    )
                ]
            )
        both = (samples.size[:, a] > 0) & (samples.size[:, b] > 0)
        found = map(self._verdict, holm, sides, worst_holm, np.sign(worst_effect - 0.5))
        verdicts = [verdict if run else UNSURE for verdict, run in zip(found, both, strict=True)]
        t_test = statistics.one_tailed_t(
            *([samples.costs[:, j], samples.deviation[:, j], samples.size[:, j]] for j in pair)
        )
        # A lost run could have had any value, so it leaves a mean unknown.
        t_test[lost.any(axis=1)] = p[~both] = holm[~both] = effect[~both] = np.nan
        return PerProblem(p, holm, effect, verdicts, t_test)

    @lazy
    def ranking(self) -> Ranking | None:
        """The entrants' ranks by their means, on the problems that every one has in full."""
        whole, left_out = self._usable(slice(None))
        if not (self.rivals and whole.any()):
            return None
        costs = self.samples.levelled([*range(len(self.samples.entrants))])
        ranks = self._by_problem(statistics.ranked(costs[whole]), whole)
        test = statistics.friedman(ranks)
        critical = test.critical_difference(self.level)
        # Without a significant test no gap counts, and for two entrants the test is about the gap.
        reach = np.inf if test.p >= self.level else critical * (len(self.rivals) > 1)
        return Ranking(test, left_out, critical, reach)


def _control_named(control: str | None, samples: Samples) -> str:
    """The entrant of this name, or by default SpadePSO or else the first in the table.

    Capitals, the order of the settings and the budget may be left to us, if that is clear.
    """
    entrants = samples.entrants
    if control is not None and control in entrants:
        return control
    # A plug-in may be named as it was to `bench`: with its file, and a voting rule by itself.
    file, _, typed = (control or "spadepso").casefold().rpartition(".py:")
    words = {word for name in entrants for word in name.casefold().split()}
    longer = qualified(typed, file)[::-1] if file else []
    longer += [f"./{each}" for each in longer]
    typed = next((each for each in longer if {each, f"guide={each}"} & words), typed)
    is_rule = f"guide={typed}" in words
    wanted = {"spadepso", f"guide={typed}"} if is_rule and control else set(typed.split())

    def beyond(name: str) -> set[str]:
        return {word for word in set(name.casefold().split()) - wanted if "max_evals=" not in word}

    near = [name for name in entrants if wanted <= set(name.casefold().split())]
    if control is None:
        first = entrants[0] if ORDER in samples.runs else samples.runs.entrant.iloc[0]
        return min(near, key=lambda name: (len(beyond(name)), len(name)), default=first)
    if len(matches := [name for name in near if not beyond(name)]) != 1:
        names = ", ".join(map(repr, entrants[:20]))
        raise ValueError(f"{control!r} names no one entrant to compare against; there are {names}")
    return matches[0]
