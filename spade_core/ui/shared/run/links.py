"""A run as a link. Its settings limit each other, so they are read together."""

from functools import partial
from typing import Any, NamedTuple

from spade_core.base import checks
from spade_core.ui.shared import fields
from spade_core.ui.shared.query import VERSION, Query, items
from spade_core.ui.shared.run.settings import (
    Settings,
    checked_problem,
    controls,
    defaults,
    dimensions,
    paper_options,
)
from spade_core.ui.shared.run.view_link import read_view
from spade_core.views.player.projection import Axes


class RunLink(NamedTuple):
    settings: Settings
    axes: Axes
    view: dict[str, Any]


def write(settings: Settings, axes: Axes) -> dict[str, Any]:
    """A run's parameters. All are spelled out, so that a link outlives a change of defaults."""
    link = {"v": VERSION} | settings
    if settings["dimension"] <= 2:
        return link
    return link | {"axes": "pca" if axes is None else f"{axes[0] + 1},{axes[1] + 1}"}


def read(query: Query, phases: bool = True) -> RunLink:
    settings = _read_settings(query)
    axes = query.take("axes", (0, 1), partial(read_axes, dimension=settings["dimension"]))
    return RunLink(settings, axes, read_view(query, settings["swarm_size"], phases=phases))


def read_case(query: Query) -> Settings:
    """The problem, its dimension and the seed."""
    usual = defaults()
    problem = query.take("problem", usual["problem"], checked_problem)
    sizes = dimensions(problem)
    dimension = query.take("dimension", sizes[0], partial(checks.whole_among, choices=sizes))
    seed = query.take("seed", usual["seed"], fields.between(*fields.SEEDS))
    return {"problem": problem, "dimension": dimension, "seed": seed}


def _read_settings(query: Query) -> Settings:
    case = read_case(query)
    n = query.take("swarm_size", defaults()["swarm_size"], controls()["swarm_size"].check)
    paper = paper_options(case["dimension"], swarm_size=n)
    return case | {
        name: query.take(name, paper[name], option.check) for name, option in controls(n).items()
    }


def read_axes(name: str, value: Any, dimension: int) -> Axes:
    if value == "pca":
        return None
    if len(pair := items(value)) != 2:
        raise ValueError(f"{name} must be 'pca' or two coordinates such as '1,2'; got {value!r}")
    first, second = (checks.whole(f"each of {name}", item, 1, dimension) - 1 for item in pair)
    return first, second
