"""How far to trust a fit: its checks, as findings and as sentences."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from scipy import special

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, between
from spade_core.base.text.wording import counted, in_words, listed
from spade_core.fitting import widening
from spade_core.fitting.clock import OutOfTimeError
from spade_core.fitting.descent import BatchDescent
from spade_core.fitting.errors import Errors
from spade_core.fitting.patterns import Patterns
from spade_core.fitting.search import SEARCH_ROWS, STEPS, SearchResult, require_finished

# Fewer searches than this are too few to vouch for a fit.
FEWEST_AGREEING = 3
# With fewer degrees of freedom, only a glaring pattern is seen.
FEW_TO_SPARE = 10
CHI_SQUARED_LEVEL, TIED = 0.01, 0.99
# An irrational share of the way between two rows, at which no two waves meet.
BETWEEN = math.exp(-1)


class Trust:
    """The checks of a fit: `doubts` and `comforts` as sentences, and `findings` for a program.

    `found` is None without the polish. A check that time cuts short finds None.
    """

    def __init__(
        self,
        errors: Errors,
        bounds: Floats,
        found: SearchResult | None,
        seed: int,
        progress: Progress,
    ) -> None:
        self._errors, self._model, self._x, self._bounds = errors, errors.model, errors.x, bounds
        self._fun = float(self._model.squares(self._x))
        self.doubts, self.comforts, self.findings = list[str](), list[str](), dict[str, Any]()
        # What there was no time to check. The residuals of a short table take next to none.
        self._unchecked = list[str]()
        if len(self._model.observed) > SEARCH_ROWS:
            with self._checking("the residuals"):
                progress(0)
        skipped = bool(self._unchecked)
        self._patterns = Patterns(self._model, self._x, testing=not skipped)
        self.findings |= dict.fromkeys(("held", "better_outside"))
        with self._checking("the ranges"):
            self._ranges(found, seed, between(progress, 0, 0.8))
        self._agreement(found)
        self._parameters(found, between(progress, 0.8, 1))
        self._outlier()
        self._residuals(skipped)
        self._chi_squared()

    def note_time(self, search_cut_short: bool) -> None:
        """Puts what a time limit cut short before the other doubts."""
        self.findings["out_of_time"] = search_cut_short or bool(self._unchecked)
        if self._unchecked:
            self.doubts.insert(0, f"Time ran out for checking {in_words(self._unchecked)}.")
        if search_cut_short:
            self.doubts.insert(
                0,
                "Time ran out for the search, so this is only the best fit so far. A better one "
                "may exist, and the standard errors hold only at the best.",
            )

    def record(self) -> dict[str, Any]:
        return self.findings | {"doubts": self.doubts, "comforts": self.comforts}

    @contextmanager
    def _checking(self, subject: str) -> Iterator[None]:
        """Notes the check within it as not made, if time runs out."""
        try:
            yield
        except OutOfTimeError:
            self._unchecked.append(subject)

    def _names(self, indices: Iterable[int]) -> list[str]:
        return [self._model.parameters[j] for j in indices]

    def _values(self, x: Floats, indices: Iterable[int]) -> str:
        described = self._errors.described(x)
        return in_words([described[j] for j in indices])

    def _ranges(self, found: SearchResult | None, seed: int, progress: Progress) -> None:
        require_finished(found)
        model, x, bounds, fun = self._model, self._x, self._bounds, self._fun
        glance = between(progress, 0, 0.05)
        if found is None:
            (x,), (fun,) = BatchDescent(model, glance).lowered(x[None], bounds, STEPS, 1e-10)
        resting = widening.at_ends(x, bounds)
        beyond = near = widening.past_the_ends(model, x, bounds, glance)
        level = np.average(model.observed, weights=np.square(model.weights / model.weights.max()))
        poor = fun > 0.5 * np.square((model.observed - level) * model.weights).sum()
        # A single descent is not followed by a wider search.
        searched = found is not None and len(found.sums) > 1
        if searched and not self._patterns.rounding and (resting or poor or self._patterns.along):
            least = near.fun if near else fun
            beyond = widening.elsewhere(model, x, bounds, least, seed, progress) or near
        held = [j for j in resting if near and j in near.outside]
        self.findings["held"] = self._names(held)
        self.findings["better_outside"] = beyond and {
            "x": {model.parameters[j]: float(beyond.x[j]) for j in beyond.outside},
            "fun": beyond.fun,
        }
        for j in held:
            self._errors.withhold(j)
            name = model.parameters[j]
            self.doubts.append(
                f"{name} is held at the end of its range, and has no standard error."
            )
        if beyond:
            self.doubts.append(
                f"A wider range does better: with {self._values(beyond.x, beyond.outside)}, the "
                f"sum of squares falls from {fun:.6g} to {beyond.fun:.6g}. If that can be so, "
                f"widen the range of {in_words(self._names(beyond.outside))}."
            )

    def _agreement(self, found: SearchResult | None) -> None:
        self.findings |= dict.fromkeys(("starts", "agreeing", "equivalent", "ambiguous"))
        if found is None:
            self.doubts.append(
                "Without the polish, nothing checks that this is the best fit, and the standard "
                "errors hold only if it is."
            )
            return
        if len(found.sums) == 1:
            if found.finished:
                self._one_start()
            return
        tied = found.points[self._model.as_low(found.sums, found.sums.min())]
        twins, rivals = self._other_answers(tied)
        starts, agreeing = len(found.sums), len(tied)
        self.findings |= {"starts": starts, "agreeing": agreeing}
        self.findings |= {"equivalent": bool(len(twins)), "ambiguous": bool(len(rivals))}
        count = f"{agreeing} of {starts} independent starts reached this sum of squares"
        if agreeing < FEWEST_AGREEING:
            self.doubts.append(f"Only {count}, so a better fit may exist. Try another seed.")
        elif agreeing < starts:
            self.comforts.append(f"{count}, and the others ended higher.")
        else:
            self.comforts.append(f"All {starts} independent starts agree on this sum of squares.")
        if len(twins):
            self.comforts.append(
                f"Some gave the same curve with other values of {self._differing(twins[0])}. That "
                "is this fit relabelled, as when terms swap places or signs cancel."
            )
        if len(rivals):
            self.doubts.append(
                f"Other values of {self._differing(rivals[0])} fit these rows just as well, but "
                "give another curve between them. Only more rows, or ranges, can choose."
            )

    def _one_start(self) -> None:
        self.findings |= {"starts": 1, "agreeing": 1}
        if self._model.curved.any():
            self.doubts.append(
                "Only this start was tried, so a better fit may exist. To search for one, leave "
                "out the starting values."
            )
        else:
            self.comforts.append("Only this start was tried, which is enough for a linear model.")

    def _apart(self, points: Floats) -> Any:
        """Where parameters differ from the fit's. One with no standard error may be anything."""
        return np.abs(points - self._x) > self._errors.standard + 1e-5 * np.abs(self._x)

    def _differing(self, point: Floats) -> str:
        return in_words(self._names(np.flatnonzero(self._apart(point))))

    def _other_answers(self, tied: Floats) -> tuple[Floats, Floats]:
        """The other fits that have the same curve between the rows, and those that do not."""
        model, others = self._model.thinned(SEARCH_ROWS), tied[self._apart(tied).any(axis=1)]
        between = {name: x[:-1] + np.diff(x) * BETWEEN for name, x in model.inputs.items()}
        points, rows = np.vstack([self._x, others]), len(model.observed)
        with np.errstate(all="ignore"):
            curves = np.broadcast_to(model.predicted(points, between), (len(points), rows - 1))
            differ = (np.abs(curves[1:] - curves[0]) > 1e-2 * np.ptp(model.observed)).any(axis=1)
            chords = model.observed[:-1] + np.diff(model.observed) * BETWEEN
            swings = np.abs(curves - chords).sum(axis=1)
        # Any wave on even rows has faster twins. They are rivals only if the ranges ask for them.
        invited = (self._apart(others) & np.isfinite(self._bounds).all(axis=1)).any(axis=1)
        return others[~differ], others[differ & (invited | (swings[1:] < 1.5 * swings[0]))]

    def _parameters(self, found: SearchResult | None, progress: Progress) -> None:
        errors, spare = self._errors, self._model.spare
        groups = [self._names(group) for group in errors.groups]
        self.findings["indistinguishable"] = groups
        for names in groups:
            self.doubts.append(
                f"The data cannot tell {in_words(names)} apart: other values fit just as well, so "
                "they have no standard errors. Fix one of them, or simplify the model."
                if len(names) > 1
                else f"The data do not determine {names[0]} closely: the fit does not change with "
                "it here, or only in a jump, so it has no standard error."
            )
        if groups and spare:
            self.doubts.append(
                "If one of those is meant to be a column, check its spelling. The model does not "
                f"use {listed([repr(name) for name in spare])}."
            )
        if not errors.freedom:
            lost = "" if self._model.weighted else ", and there are no standard errors"
            self.doubts.append(
                "There are no degrees of freedom: with as many parameters as rows, a close fit "
                f"says nothing of the model{lost}."
            )
        unbounded, self.findings["poorly_determined"] = [], None
        with self._checking("the intervals"):
            require_finished(found)
            if found and not self._patterns.exact:
                unbounded = self._wider_than_stated(progress)
            self.findings["poorly_determined"] = self._names(unbounded)
        if unbounded:
            self.doubts.append(
                f"The data determine {in_words(self._names(unbounded))} poorly: values well "
                f"outside the interval{'s' * (len(unbounded) > 1)} fit almost as well."
            )
        self._ties()

    def _ties(self) -> None:
        """Finds pairs that are so correlated that at least one cannot even be told from 0."""
        errors = self._errors
        vague = errors.reach * errors.standard > np.abs(self._x)
        strength = np.nan_to_num(np.abs(np.triu(errors.correlations, 1)))
        pairs = np.argwhere((strength > TIED) & (vague | vague[:, None]))
        self.findings["correlated"] = [self._names(pair) for pair in pairs]
        if len(pairs):
            self.doubts.append(
                f"The data can hardly tell {in_words(self._names(np.unique(pairs)))} apart: a "
                f"change in one is made up for by another, with a correlation beyond ±{TIED}."
            )

    def _wider_than_stated(self, progress: Progress) -> list[int]:
        """The parameters that still fit twice as far out as their interval reaches."""
        # An interval assumes that the sum rises as a parabola.
        errors, model, x = self._errors, self._model, self._x
        reach = errors.reach * errors.standard
        # A narrow interval leaves the model no room to bend, unless other parameters run free.
        doubtful = np.flatnonzero(reach > (0 if errors.groups else 0.05) * np.abs(x))
        if not model.curved.any() or not doubtful.size:
            return []
        which = np.repeat(doubtful, 2)
        rows, sides = np.arange(len(which)), np.tile([-2, 2], len(doubtful))
        starts, boxes = np.tile(x, (len(which), 1)), np.tile(self._bounds, (len(which), 1, 1))
        values = x[which] + sides * reach[which]
        allowed = values == values.clip(*self._bounds[which].T)
        boxes[rows, which] = values[:, None]
        descent = BatchDescent(model, progress)
        steps = STEPS if len(model.observed) <= 10 * SEARCH_ROWS else 3
        _, sums = descent.lowered(descent.solved(starts, boxes)[0], boxes, steps, 1e-4)
        flat = sums - self._fun < errors.reach**2 * errors.variance
        return np.unique(which[flat & allowed]).tolist()

    def _outlier(self) -> None:
        model, row, self.findings["outlier"] = self._model, self._patterns.outlier, None
        if row is None:
            return
        place = {name: float(values[row]) for name, values in model.inputs.items()}
        self.findings["outlier"] = place = place | {model.subject: float(model.observed[row])}
        self.doubts.append(
            f"The row with {in_words([f'{name} = {value:.15g}' for name, value in place.items()])} "
            "is much further from the fit than the others, and pulls it. Check that row."
        )

    def _residuals(self, skipped: bool) -> None:
        patterns = self._patterns
        self.findings["pattern"] = bool(patterns.along) if patterns.tested else None
        self.findings["uneven_scatter"] = bool(patterns.uneven) if patterns.tested else None
        if patterns.along:
            self.doubts.append(
                f"The residuals show a pattern along {patterns.along}: the model misses something, "
                "or the errors are not independent. The standard errors do not allow for that."
            )
        elif patterns.uneven:
            advice = "" if self._model.weighted else " Uncertainties for the rows would help."
            self.doubts.append(
                f"The size of the residuals changes with {patterns.uneven}, so the standard errors "
                f"are only rough.{advice}"
            )
        elif patterns.tested:
            few = ", as far as so few rows can show" * (self._errors.freedom < FEW_TO_SPARE)
            which = "residuals" if patterns.outlier is None else "other residuals"
            self.comforts.append(f"The {which} look like noise{few}.")
        elif patterns.rounding and self._errors.freedom:
            self.findings |= {"pattern": False, "uneven_scatter": False}
            self.comforts.append("The residuals are as small as the rounding of the data.")
        elif self._errors.freedom and not skipped:
            self.doubts.append("There are too few rows to check the model by its residuals.")

    def _chi_squared(self) -> None:
        freedom, self.findings["sigma_agrees"] = self._errors.freedom, None
        if not self._model.weighted or not freedom:
            return
        chance = special.chdtrc(freedom, self._fun)
        agrees = bool(CHI_SQUARED_LEVEL / 2 < chance < 1 - CHI_SQUARED_LEVEL / 2)
        self.findings["sigma_agrees"] = agrees
        said = f"Chi-squared is {self._fun:.4g} for {counted(freedom, 'degree')} of freedom"
        if agrees:
            self.comforts.append(f"{said}, which agrees with the uncertainties.")
            return
        verdict = (
            "they are too small or the model is wrong, and the standard errors are too small"
            if chance < 0.5
            else "they are probably too large, and so are the standard errors"
        )
        self.doubts.append(
            f"{said}, which disagrees with the uncertainties. The scatter is "
            f"{(self._fun / freedom) ** 0.5:.2g} times what they say, so {verdict}."
        )
