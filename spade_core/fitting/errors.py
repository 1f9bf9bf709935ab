"""Standard errors, intervals, correlations and a band, from the model's slopes at the fit."""

from collections.abc import Mapping

import numpy as np
from scipy import special
from scipy.sparse.csgraph import connected_components

from spade_core.base.arrays import Floats
from spade_core.base.text.digits import resolving
from spade_core.fitting.model import FLAT, Model

CONFIDENCE = 0.95
# A parameter with more than this part in a flat direction is not determined.
INVOLVED = 1e-5


class Errors:
    """The uncertainty of the parameters `x`. NaN stands for an error that cannot be given."""

    def __init__(self, model: Model, x: Floats, bounds: Floats) -> None:
        self.model, self.x, free = model, x, bounds[:, 0] < bounds[:, 1]
        both = model.linearised(x, model.parameters)
        usable = free & np.isfinite(both[:, :-1]).all(axis=0)
        slopes = np.where(usable, both[:, :-1], 0.0)
        sizes = np.abs(slopes).max(axis=0)
        # In these units the singular values say what can be told apart, not what is large.
        self._sizes = np.where(sizes > 1e-290, sizes, np.inf)
        _, values, directions = np.linalg.svd(slopes / self._sizes, full_matrices=False)
        steep = values > FLAT * values[0]
        linked = np.abs(directions[~steep].T @ directions[~steep]) > INVOLVED**2
        lost = linked.diagonal() & free
        _, labels = connected_components(linked & lost & lost[:, None])
        # Each holds the parameters that can make up for each other, or one that has no effect.
        self.groups = [np.flatnonzero(labels == label) for label in np.unique(labels[lost])]
        # A parameter with no slope, such as the place of a step, has still been fitted.
        spent = steep.sum() + (free & np.isinf(self._sizes)).sum()
        self.freedom = int(len(model.observed) - spent)
        self.variance, self.reach = 1.0, float(special.ndtri((1 + CONFIDENCE) / 2))
        if not model.weighted:
            self.variance = float(model.squares(x)) / self.freedom if self.freedom else np.nan
            self.reach = float(special.stdtrit(self.freedom, (1 + CONFIDENCE) / 2))
        self._root = directions[steep].T / values[steep]
        lengths = np.where(free & ~lost, np.linalg.norm(self._root, axis=1), np.nan)
        self.standard = self.variance**0.5 * lengths / self._sizes
        unit = self._root / lengths[:, None]
        self.correlations = (unit @ unit.T).clip(-1, 1)
        np.fill_diagonal(self.correlations, lengths / lengths)

    def withhold(self, j: int) -> None:
        self.standard[j] = self.correlations[j] = self.correlations[:, j] = np.nan

    def digits(self, least: int) -> list[int]:
        """The digits to show of each parameter, so that its standard error is in the last two."""
        return [resolving(x, e / 10, least) for x, e in zip(self.x, self.standard, strict=True)]

    def described(self, x: Floats) -> list[str]:
        """Values of the parameters, each as "a = 1.5"."""
        named = zip(self.model.parameters, x, self.digits(6), strict=True)
        return [f"{name} = {value:.{digits}g}" for name, value, digits in named]

    def intervals(self) -> Floats:
        return self.x[:, None] + np.outer(self.standard, [-self.reach, self.reach])

    def band(self, inputs: Mapping[str, Floats] | None = None) -> tuple[Floats, Floats]:
        """Where the true curve is likely to be, at the table's rows or at these values."""
        model = self.model
        values, slopes = model.slopes(self.x, model.parameters, inputs)
        values, *slopes = np.broadcast_arrays(values, *slopes)
        with np.errstate(all="ignore"):
            scaled = np.stack(slopes, axis=-1) / self._sizes
            scaled[..., np.isinf(self._sizes)] = 0
            width = self.reach * self.variance**0.5 * np.linalg.norm(scaled @ self._root, axis=-1)
            return values - width, values + width
