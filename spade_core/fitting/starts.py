"""The starting values of a fit. Any of them may be left out."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.text.wording import in_words, listed
from spade_core.fitting.model import Model
from spade_core.reading.formulas import parsing, ranges
from spade_core.reading.formulas.tokens import FormulaError


def split(text: str) -> list[tuple[str, str]]:
    """Each name in "a=1,b=2pi", with the text of its value."""
    pairs = []
    for item in filter(str.strip, ranges.SEPARATOR.split(text)):
        name, _, value = map(str.strip, item.partition("="))
        if not (name and value):
            raise ValueError(
                "a starting value must be name=number, as in a=1,b=0.5, with a decimal point; "
                f"got {item.strip()[:40]!r}"
            )
        pairs.append((name, value))
    return pairs


def point(x0: Any, model: Model, bounds: Floats) -> Floats | None:
    """The values in a text or a mapping, with NaN for those left out. None if there are none."""
    if not isinstance(x0, str | Mapping | None):
        raise TypeError(
            f"x0 must name the parameters, as in {{'a': 1, 'b': 0.5}} or 'a=1,b=0.5'; "
            f"got {x0!r:.80}"
        )
    pairs = x0.items() if isinstance(x0, Mapping) else split(x0 or "")
    if not pairs:
        return None
    start = np.full(len(bounds), np.nan)
    for written, value in pairs:
        name = _parameter(str(written), model)
        j = model.parameters.index(name)
        if not np.isnan(start[j]):
            raise ValueError(f"{name} has two starting values")
        start[j] = _number(name, value, *bounds[j])
    start = np.where(bounds[:, 0] == bounds[:, 1], bounds[:, 0], start)
    if is_complete(start, model):
        _check_defined(start, model, bounds)
    return start


def is_complete(start: Floats, model: Model) -> bool:
    """Whether only linear parameters are left out, which can be solved for."""
    return not np.isnan(start[model.curved]).any()


def _parameter(name: str, model: Model) -> str:
    try:
        return ranges.matching(name, model.parameters)
    except ValueError:
        kind = "a column" if name in (*model.inputs, model.target) else "no parameter of the model"
        raise ValueError(
            f"{name[:40]!r} has a starting value, but is {kind}; the parameters are "
            f"{listed(model.parameters)}"
        ) from None


def _number(name: str, value: Any, low: float, high: float) -> float:
    subject = f"the starting value of {name}"
    try:
        number = parsing.number(value) if isinstance(value, str) else checks.value(subject, value)
    except FormulaError:
        number = np.nan
    if not np.isfinite(number):
        raise ValueError(f"{subject} must be a finite number; got {value!r:.40}")
    if not low <= number <= high:
        raise ValueError(
            f"{subject}, {number:.15g}, is outside its range, {low:.15g} to {high:.15g}"
        )
    return number


def _check_defined(start: Floats, model: Model, bounds: Floats) -> None:
    filled = np.nan_to_num(start).clip(*bounds.T)
    if np.isfinite(model.squares(filled)):
        return
    # NaN counts as the largest.
    row = np.abs(model.residuals(filled)).argmax()
    fault = "undefined" if np.isnan(model.residuals(filled)[row]) else "infinite or too large"
    place = [f"{name} = {values[row]:.15g}" for name, values in model.inputs.items()]
    where = f", in the row with {in_words(place)}" if place else ""
    raise ValueError(f"the model is {fault} at the starting values{where}")
