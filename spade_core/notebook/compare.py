"""`compare`, which is `spadepso compare` for Python."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spade_core.plugins import registry
from spade_core.plugins.kinds import OPTIMISER, kind_of

if TYPE_CHECKING:
    import pandas as pd

    from spade_core.notebook.digest import Digest


def compare(
    runs: "pd.DataFrame | str | PathLike[str]",
    against: str | Callable[..., Any] | None = None,
    *,
    dimension: int | None = None,
    level: float = 0.05,
) -> "Digest":
    """Compare algorithms, with tests. Print the result, or let a notebook show it.

    Args:
        runs: what `benchmark` returns, or any table that `spadepso compare` reads, or the path
            of such a table or of a store.
        against: the control, of which "better" and "worse" are said. By default "spadepso".
        dimension: use only this dimension's runs.
        level: the significance level.
    """
    # Imported here, as pandas and scipy take longer than the rest of the package together.
    from spade_core.analysis import importing
    from spade_core.analysis.comparison import Comparison
    from spade_core.analysis.samples import Samples
    from spade_core.notebook.digest import Digest

    named = isinstance(runs, str | PathLike)
    results = importing.load(Path(runs).expanduser()) if named else importing.from_frame(runs)
    if dimension is not None:
        results = results.in_dimension(dimension)
    if not isinstance(against, str | None):
        against = registry.name_of(kind_of(against) or OPTIMISER, against)
    return Digest(Comparison(Samples(results), against, level), results.notes)
