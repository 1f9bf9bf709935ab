"""A fit as people read it, in a terminal, a notebook or a page."""

import math
import textwrap

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.table import Precise, Table, aligned, cell_text
from spade_core.base.text.wording import counted
from spade_core.fitting.errors import CONFIDENCE
from spade_core.fitting.fit import Fit

INTERVAL, WIDTH = f"{CONFIDENCE:.0%} interval", 100


def text(fit: Fit) -> str:
    """The model, each parameter with its error and interval, and how far to trust them."""
    model, errors = fit.model, fit.errors
    columns = zip(model.parameters, _values(fit), errors.standard, errors.intervals(), strict=True)
    rows = [
        [f"{name} = {cell_text(x)}", f"± {error:.3g}", f"{INTERVAL} {_interval(ends, error)}"]
        if np.isfinite(error)
        else [f"{name} = {cell_text(x)}", "", "fixed" if low == high else "no standard error"]
        for (name, x, error, ends), (low, high) in zip(columns, fit.bounds, strict=True)
    ]
    verdicts = [f"! {doubt}" for doubt in fit.trust.doubts]
    verdicts += [f"- {comfort}" for comfort in fit.trust.comforts]
    lines = [
        model.text if model.left else f"{model.target} = {model.text}",
        "",
        *(f"  {line}" for line in aligned(rows)),
        "",
        *textwrap.wrap(f"{_summary(fit)} {_strongest_correlation(fit)}", WIDTH),
        "",
        "How far to trust it",
        *(textwrap.fill(v, WIDTH, initial_indent="  ", subsequent_indent="    ") for v in verdicts),
        "",
        *textwrap.wrap(f"{_effort(fit)} The seed was {fit.seed}.", WIDTH),
    ]
    return "\n".join(lines)


def _values(fit: Fit, x: Floats | None = None) -> list[Precise]:
    """The parameters, or other values of them, with the digits that their errors need."""
    x = fit.best.x if x is None else x
    return list(map(Precise, x, fit.errors.digits(9)))


def _interval(ends: Floats, error: float) -> str:
    """An interval as text, with the digits that the error makes worth giving."""
    size = np.abs(ends).max()
    digits = 3 + math.floor(math.log10(size / error)) if size and error else 9
    return " to ".join(f"{float(f'{end:.{min(digits, 15)}g}'):.15g}" for end in ends)


def _summary(fit: Fit) -> str:
    weighted = "weighted " * fit.model.weighted
    return (
        f"The {weighted}sum of squares is {fit.best.fun:.9g}, on "
        f"{counted(len(fit.model.observed), 'row')} with "
        f"{counted(fit.errors.freedom, 'degree')} of freedom."
    )


def _strongest_correlation(fit: Fit) -> str:
    above = np.nan_to_num(np.triu(fit.errors.correlations, 1))
    i, j = np.unravel_index(np.abs(above).argmax(), above.shape)
    names = fit.model.parameters
    said = f"The strongest correlation is {above[i, j]:.4f}, between {names[i]} and {names[j]}."
    return said if above.any() else ""


def _effort(fit: Fit) -> str:
    if not fit.swarm:
        reached = f"{fit.best.fun:.6g} in {fit.best.nfev:,} evaluations"
        return f"From the starting values, with no swarm, the polish reached {reached}."
    said = f"The swarm reached {fit.swarm.fun:.6g} in {fit.swarm.nfev:,} evaluations"
    if fit.polished:
        said += f", and the polish {fit.polished.fun:.6g} in {fit.polished.nfev:,}"
    return f"{said}."


def parameters(fit: Fit) -> Table:
    header = ["parameter", "value", "standard error", f"{INTERVAL}, from", "to"]
    columns = fit.model.parameters, _values(fit), fit.errors.standard, fit.errors.intervals()
    rows = [
        [name, x, float(error), *(Precise(end, x.digits) for end in ends)]
        for name, x, error, ends in zip(*columns, strict=True)
    ]
    return Table("The fit", header, rows, _summary(fit))


def correlations(fit: Fit) -> Table:
    names = fit.model.parameters
    rows = [
        [name, *map(Precise, row.round(4))]
        for name, row in zip(names, fit.errors.correlations, strict=True)
    ]
    method = "Near ±1, a change in one parameter can be made up for by the other."
    return Table("Correlations", ["parameter", *names], rows, method)


def stages(fit: Fit) -> Table:
    rows = [
        [name, *_values(fit, stage.x), Precise(stage.fun), stage.nfev]
        for name, stage in {"the swarm": fit.swarm, "the polish": fit.polished}.items()
        if stage
    ]
    return Table("Stages", ["after", *fit.model.parameters, "sum of squares", "evaluations"], rows)


def fitted_rows(fit: Fit) -> list[list[object]]:
    """A header, and each row with its fitted value. Residuals are in the left side's units."""
    model = fit.model
    curves = model.predicted(fit.best.x), *fit.errors.band()
    _, fitted, low, high = np.broadcast_arrays(model.observed, *curves)
    sigmas = {"uncertainty": 1 / model.weights} if model.weighted else {}
    added = {"fitted": fitted, "residual": model.observed - fitted, **sigmas}
    added |= {f"{CONFIDENCE:.0%} band, from": low, f"{CONFIDENCE:.0%} band, to": high}
    numbers = np.column_stack([*model.inputs.values(), model.observed, *added.values()])
    return [[*model.headings.values(), model.subject, *added], *numbers.tolist()]
