"""`fit`, which is `spadepso fit` for Python."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from spade_core.base import checks
from spade_core.base.progress import bar
from spade_core.optimisers.contract.options import random_key

if TYPE_CHECKING:
    from spade_core.fitting.result import FitResult


def fit(
    table_or_path: Any,
    model: str,
    bounds: Mapping[str, Any] | str | None = None,
    target: str | None = None,
    sigma: Any = None,
    rng: Any = None,
    *,
    x0: Mapping[str, Any] | str | None = None,
    max_time: float | None = None,
    progress: bool = False,
) -> "FitResult":
    """Fit a model to a table by least squares, with standard errors and checks. Print the result.

    Args:
        table_or_path: the path of a file, a DataFrame, or a mapping of names to columns.
        model: such as "a*exp(-b*t)" or "log(y) = a - b*t". A name that is no column is a parameter.
        bounds: ranges for any of the parameters, as {"a": (0, 10), "b": (0, None)} or "a=0:10".
        target: the column to predict, if the model and the table leave that unclear.
        sigma: known standard deviations: a column's name, one number, or one for each row.
            A pandas Series is matched to the table's rows by its index.
        rng: a seed from 0 up, or a NumPy Generator.
        x0: starting values for any of the parameters, as {"a": 1, "b": 0.5} or "a=1,b=0.5". With
            one for each parameter that is not linear, the fit only descends from them.
        max_time: the most seconds that the fit may take. It then gives the best so far.
        progress: whether to show a bar on standard error.
    """
    # Imported here, as they take longer than the rest of the package together.
    from spade_core.fitting import parameter_ranges
    from spade_core.fitting.column_choice import ColumnChoice
    from spade_core.fitting.fit import Fit
    from spade_core.fitting.model import Model
    from spade_core.fitting.result import FitResult
    from spade_core.reading.formulas import ranges
    from spade_core.reading.tables.columns import Columns
    from spade_core.reading.tables.finding import content_of

    if not isinstance(model, str):
        raise TypeError(
            f'model must be a formula as text, such as "a*exp(-b*t)"; got {model!r:.80}'
        )
    key, given = random_key(rng), parameter_ranges.given(bounds)
    seed = int(rng) if isinstance(rng, int | np.integer) else key % 2**32
    if in_memory := not isinstance(table_or_path, str | PathLike):
        from spade_core.fitting import memory_tables

        table = memory_tables.columns_of(table_or_path)
    else:
        table = Columns.read(content_of(Path(table_or_path).expanduser()))
    column = sigma if isinstance(sigma, str) else None
    roles = ColumnChoice(
        model, table, None if target is None else str(target), column, ranges.names(given)
    )
    if sigma is None or column is not None:
        sigmas = None
    elif in_memory:
        # Its blank rows are not read, but have their places among the numbers.
        _, first_column = next(iter(table_or_path.items()))
        sigma = memory_tables.aligned("sigma", sigma, memory_tables.index_of(table_or_path))
        sigmas = _sigmas(sigma, len(first_column))[table.lines - 1]
    else:
        sigmas = _sigmas(sigma, len(table.rows))
    bound, box = Model(roles, sigmas), parameter_ranges.box(given, roles.parameters)
    with bar(100, checks.flag("progress", progress)) as move:

        def show(share: float) -> None:
            move(int(100 * share), "")

        return FitResult(Fit(bound, box, seed, progress=show, x0=x0, max_time=max_time))


def _sigmas(sigma: Any, rows: int) -> Any:
    values = checks.numbers("sigma", sigma)
    if values.shape not in ((), (rows,)):
        raise ValueError(
            f"sigma must be a column's name, one number, or one for each of the {rows:,} rows; "
            f"got shape {values.shape}"
        )
    return np.broadcast_to(values, rows)
