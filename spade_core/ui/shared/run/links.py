"""A run as a link. Its settings limit each other, so they are read together, and with no widget."""

from functools import partial
from typing import Any, NamedTuple

from spade_core import checks
from spade_core.player.projection import Axes
from spade_core.ui.shared import fields
from spade_core.ui.shared.query import Query, items
from spade_core.ui.shared.run.settings import (
    Settings,
    defaults,
    dimension_field,
    dimensions,
    options,
    paper_options,
    problem_field,
)
from spade_core.ui.shared.view_link import read_view


class Link(NamedTuple):
    settings: Settings
    axes: Axes
    view: dict[str, Any]


def write(settings: Settings, axes: Axes) -> dict[str, Any]:
    """Every setting is spelled out, so that a link outlives a change of defaults."""
    if settings["dimension"] <= 2:
        return settings
    return settings | {"axes": "pca" if axes is None else f"{axes[0] + 1},{axes[1] + 1}"}


def read(query: Query, phases: bool = True) -> Link:
    settings = _read_settings(query)
    dimension, view = settings["dimension"], read_view(query, settings["swarm_size"], phases=phases)
    # In a link that names no axes, a zoom's numbers are on the principal components.
    usual = None if dimension > 2 and isinstance(view["zoom"], list) else (0, 1)
    return Link(settings, query.take("axes", usual, partial(_axes, dimension=dimension)), view)


def read_case(query: Query) -> Settings:
    """The problem, its dimension and the seed."""
    usual = defaults()
    problem = query.take("problem", usual["problem"], problem_field().check)
    dimension = query.take("dimension", dimensions(problem)[0], dimension_field(problem).check)
    seed = query.take("seed", usual["seed"], fields.seed().check)
    return {"problem": problem, "dimension": dimension, "seed": seed}


def _read_settings(query: Query) -> Settings:
    case = read_case(query)
    n = query.take("swarm_size", defaults()["swarm_size"], options()["swarm_size"].field.check)
    paper = paper_options(case["dimension"], swarm_size=n)
    return case | {
        name: query.take(name, paper[name], option.field.check)
        for name, option in options(n).items()
    }


def _axes(name: str, value: Any, dimension: int) -> Axes:
    if value == "pca":
        return None
    if len(pair := items(value)) != 2:
        raise ValueError(f"{name} must be 'pca' or two coordinates such as '1,2'; got {value!r}")
    first, second = (checks.whole(f"each of {name}", item, 1, dimension) - 1 for item in pair)
    return first, second
