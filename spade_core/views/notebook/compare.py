"""`compare`, which is `spadepso compare` for Python."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import OPTIMISER, kind_of
from spade_core.base.plugins.namesakes import SCRIPT

if TYPE_CHECKING:
    import pandas as pd

    from spade_core.views.notebook.digest import Digest


def compare(
    runs: "pd.DataFrame | pd.Series | str | PathLike[str] | Iterable[str | PathLike[str]]",
    against: str | Callable[..., Any] | None = None,
    *,
    dimension: int | None = None,
    level: float = 0.05,
    tolerance: float | None = None,
    higher_is_better: bool | None = None,
    columns: str | Sequence[str] | None = None,
    roles: Mapping[str, str] | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    block: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> "Digest":
    """Compare algorithms, with tests. Print the result, or let a notebook show it.

    Args:
        runs: what `benchmark` returns, or any table that `spadepso compare` reads, or the path
            of such a table, a store or a folder, or a pattern, or a list of those paths.
        against: the control, of which "better" and "worse" are said. By default "spadepso",
            or else the first algorithm.
        dimension: use only this dimension's runs.
        level: the significance level.
        tolerance: errors up to this count as 0. By default it is each problem's own, such as
            1e-8 on CEC2014.
        higher_is_better: by default, what the table says, or else False.
        columns: the columns of values to compare, or the algorithms, or a statistic.
        roles: by heading, what a column holds, as for `--role`.
        sheet, header_row, block, decimal, encoding: which table to read, and how.
    """
    # Imported here, as pandas and scipy take longer than the rest of the package together.
    import pandas as pd

    from spade_core.reading.tables.hints import Hints
    from spade_core.reading.tables.results.choices import Choices
    from spade_core.studies.analysis import importing
    from spade_core.studies.analysis.comparison import Comparison
    from spade_core.studies.analysis.samples import Samples
    from spade_core.studies.experiments.typed_plan import names_in
    from spade_core.views.notebook.digest import Digest, in_python

    if not isinstance(against, str | None):
        plugin = registry.plugin_of(kind_of(against) or OPTIMISER, against)
        file = plugin.source.removesuffix(SCRIPT)
        against = f"{file}:{plugin.name}" if file.endswith(".py") else plugin.name
    if higher_is_better not in (None, True, False):
        raise TypeError(f"higher_is_better must be True or False; got {higher_is_better!r:.80}")
    choices = Choices(
        Hints(sheet, decimal, header_row, block, encoding=encoding),
        against,
        dimension,
        None if higher_is_better is None else bool(higher_is_better),
        names_in(columns)
        if isinstance(columns, str)
        else tuple(map(str, () if columns is None else columns)),
        tuple((str(name), role) for name, role in dict(roles or {}).items()),
        tolerance=tolerance,
    )
    if isinstance(runs, pd.Series) and pd.api.types.is_numeric_dtype(runs):
        runs = runs.to_frame(runs.name or "value")
    try:
        if isinstance(runs, pd.DataFrame):
            results = importing.from_frame(runs, choices)
        else:
            results = importing.load(_paths(runs), choices)
    except ValueError as error:
        raise ValueError(in_python(str(error))) from None
    if dimension is not None:
        results = results.in_dimension(dimension)
    return Digest(Comparison(Samples(results), against, level), results)


def _paths(given: Any) -> list[Path]:
    is_one = isinstance(given, str | Mapping) or not isinstance(given, Iterable)
    paths = [given] if is_one else list(given)
    if not paths or not all(isinstance(path, str | PathLike) for path in paths):
        raise TypeError(
            f"runs must be a DataFrame or a file's path, or a list of paths; got {given!r:.80}"
        )
    return [Path(path).expanduser() for path in paths]
