"""What `fit` returns."""

import html
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.fitting import wording
from spade_core.fitting.fit import Fit


class FitResult(OptimizeResult):
    """The command's JSON, by key or as attributes."""

    _fit: Fit

    def __init__(self, fit: Fit) -> None:
        super().__init__(fit.report())
        # An ordinary attribute would become a key.
        object.__setattr__(self, "_fit", fit)

    def __reduce__(self) -> tuple[Any, ...]:
        return FitResult, (self._fit,)

    def __repr__(self) -> str:
        reading = self._fit.model.reading
        notes = [f"Note: {note}" for note in reading.further_notes(self._fit.notes())]
        return "\n".join([*reading.lines(), *notes, "", wording.text(self._fit)])

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"

    def predict(self, inputs: Any = None, /, **named: Any) -> Floats:
        """The fitted curve, as in `predict(t=[0, 1])`. With a left side, it is of that side."""
        given = self._inputs(inputs, named)
        return np.squeeze(self._fit.model.predicted(self._fit.best.x, given))[()]

    def band(self, inputs: Any = None, /, **named: Any) -> tuple[Floats, Floats]:
        """The low and the high edge of the curve's 95% confidence band, as in `band(t=[0, 1])`."""
        low, high = self._fit.errors.band(self._inputs(inputs, named))
        return np.squeeze(low)[()], np.squeeze(high)[()]

    def _inputs(self, inputs: Any, named: Mapping[str, Any]) -> dict[str, Floats]:
        """The inputs by name, from a mapping or a DataFrame, or bare if the model has only one."""
        names = list(self._fit.model.inputs)
        if hasattr(inputs, "keys"):
            named = {**inputs, **named}
        elif inputs is not None and len(names) == 1:
            named = {names[0]: inputs}
        if missing := [name for name in names if name not in named]:
            raise TypeError(f"give the values of {', '.join(missing)}, as in {missing[0]}=[0, 1]")
        return {name: checks.numbers(name, named[name]) for name in names}
