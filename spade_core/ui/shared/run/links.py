"""The links of the Explorer and of Side by side. The player keeps the address bar up to date."""

from functools import partial
from typing import Any, NamedTuple

from spade_core import checks
from spade_core.player.projection import Axes
from spade_core.problems import WATCHABLE
from spade_core.replay.branch import START, Fork
from spade_core.swarm.options import GUIDES
from spade_core.ui.shared.query import VERSION, Check, Query, typed
from spade_core.ui.shared.run import settings as limits
from spade_core.ui.shared.run.settings import Settings

PHASES = ("move", "evaluate", "neighbours", "experts", "vote")
LAYERS = ("neighbours", "experts", "pbests", "trails", "numbers")
PICTURES = ("map", "surface", "coordinates")
# In degrees, as in assets/player/surface.js.
TILTS = (20, 90)
MAX_ITERATION = 10 * limits.MAX_EVALS


class Link(NamedTuple):
    settings: Settings
    axes: Axes
    view: dict[str, Any]
    fork: Fork | None
    rival: str  # B's optimiser
    rejected: list[str]


def write(settings: Settings, axes: Axes) -> dict[str, str]:
    """Every setting is spelled out, so that a link outlives a change of defaults."""
    query = {"v": VERSION} | {name: str(settings[name]) for name in limits.NAMES}
    if settings["dimension"] > 2:
        query["axes"] = "pca" if axes is None else f"{axes[0] + 1},{axes[1] + 1}"
    return query


def write_fork(fork: Fork) -> dict[str, str]:
    """Only what differs from the parent."""
    query = {f"b_{name}": str(value) for name, value in fork.changes.items()}
    if fork.after != START:
        query["branch"] = str(fork.after)
    if fork.winner is not None:
        query["winner"] = str(fork.winner + 1)
    return query


def read(query: Query, branching: bool = False) -> Link:
    settings = limits.defaults()
    problem = settings["problem"] = query.take("problem", settings["problem"], _problem)
    offered = limits.dimensions(problem)
    dimension = query.take("dimension", offered[0], partial(checks.whole_among, choices=offered))
    n = query.whole("swarm_size", settings["swarm_size"], *limits.whole_ranges(0)["swarm_size"])
    settings |= {"dimension": dimension} | limits.paper_options(dimension, swarm_size=n)
    for name, check in _checks(n).items():
        settings[name] = query.take(name, settings[name], check)
    view = read_view(query, n, phases=not branching)
    # In a link that names no axes, a zoom's numbers are on the principal components.
    usual = None if dimension > 2 and isinstance(view["zoom"], list) else (0, 1)
    axes = query.take("axes", usual, partial(_axes, dimension=dimension))
    fork = _read_fork(query, n) if branching else None
    rival = limits.NO_RIVAL
    if branching:
        rival = query.take("b_algorithm", rival, partial(checks.one_of, choices=limits.RIVALS))
    return Link(settings, axes, view, fork, rival, query.notices())


def read_view(query: Query, n: int, zoom: str = "core", phases: bool = False) -> dict[str, Any]:
    """What a player opens on."""
    particle = query.whole("particle", None, 1, n)
    view = {
        "t": query.whole("iteration", 0, 0, MAX_ITERATION),
        "selected": None if particle is None else particle - 1,
        "zoom": query.take("zoom", zoom, _zoom),
        "hidden": query.take("hide", [], _layers),
    }
    for name, check in (("picture", partial(checks.one_of, choices=PICTURES)), ("turn", _turn)):
        if value := query.take(name, None, check):
            view[name] = value
    if phases:
        phase = query.take("phase", "vote", partial(checks.one_of, choices=PHASES))
        view["phase"] = PHASES.index(phase)
    return view


def _read_fork(query: Query, n: int) -> Fork:
    given = {name: query.take(f"b_{name}", None, _checks(n)[name]) for name in limits.BRANCHABLE}
    after, winner = query.whole("branch", START, 0, MAX_ITERATION), query.whole("winner", 0, 1, n)
    if winner and after == START:
        query.reject("winner needs branch, the iteration whose vote it wins")
    changes = {name: value for name, value in given.items() if value is not None}
    return Fork(after, changes, winner - 1 if winner and after != START else None)


def _checks(n: int) -> dict[str, Check]:
    wholes: dict[str, Check] = {
        name: partial(checks.whole, low=low, high=high)
        for name, (low, high) in limits.whole_ranges(n).items()
    }
    return wholes | {
        "vmax": partial(checks.real, low=limits.VMAX_RANGE[0], high=limits.VMAX_RANGE[1]),
        "guide": partial(checks.one_of, choices=GUIDES),
    }


def _items(value: Any) -> list[Any]:
    return [typed(item) for item in str(value).split(",") if item]


def _problem(name: str, value: Any) -> str:
    if value not in WATCHABLE:
        raise ValueError(
            f"{name} must be a name such as 'rastrigin' or 'cec2014/f4'; got {value!r}"
        )
    return value


def _axes(name: str, value: Any, dimension: int) -> Axes:
    if value == "pca":
        return None
    if len(pair := _items(value)) != 2:
        raise ValueError(f"{name} must be 'pca' or two coordinates such as '1,2'; got {value!r}")
    first, second = (checks.whole(f"each of {name}", item, 1, dimension) - 1 for item in pair)
    return first, second


def _zoom(name: str, value: Any) -> Any:
    if value in ("core", "swarm", "box"):
        return value
    if len(square := _items(value)) != 3:
        raise ValueError(
            f"{name} must be 'core', 'swarm', 'box' or 'x,y,half-width'; got {value!r}"
        )
    x, y = (
        checks.real(f"the centre of {name}", item, -checks.MAX_BOUND, checks.MAX_BOUND)
        for item in square[:2]
    )
    return [x, y, checks.real(f"the half-width of {name}", square[2], 1e-300, checks.MAX_BOUND)]


def _turn(name: str, value: Any) -> list[float]:
    if len(angles := _items(value)) != 2:
        raise ValueError(f"{name} must be two angles such as '30,55'; got {value!r}")
    return [
        checks.real(f"the first angle of {name}", angles[0], -180, 180),
        checks.real(f"the second angle of {name}", angles[1], *TILTS),
    ]


def _layers(name: str, value: Any) -> list[str]:
    return [checks.one_of(f"each of {name}", item, LAYERS) for item in _items(value)]
