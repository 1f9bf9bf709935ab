"""The moment that a link opens a player on. The player keeps the address bar up to date."""

import json
from collections.abc import Collection
from functools import partial
from typing import Any

from spade_core.base import checks
from spade_core.base.locations import ASSETS
from spade_core.optimisers.contract.options import MAX_WATCHED
from spade_core.optimisers.replay.frame import PHASES
from spade_core.ui.shared import fields
from spade_core.ui.shared.query import Query, items

# What a link may say of a view, with the labels that the player gives it. Tilts are in degrees.
TERMS = json.loads((ASSETS / "player" / "link-terms.json").read_text(encoding="utf-8"))
# "picture" is always shown, and stands for no other panel.
PANELS = ["picture", *TERMS["panels"]]
MAX_ITERATION = 10 * MAX_WATCHED


def read_view(query: Query, n: int, zoom: str = "core", phases: bool = False) -> dict[str, Any]:
    """What a player opens on."""
    particle = query.whole("particle", None, 1, n)
    view = {
        "t": query.whole("iteration", 0, 0, MAX_ITERATION),
        "selected": None if particle is None else particle - 1,
        "zoom": query.take("zoom", zoom, _zoom),
        "hidden": query.take("hide", [], partial(_some_of, choices=TERMS["layers"])),
    }
    for name, check in (("picture", fields.named(TERMS["pictures"])), ("turn", _turn)):
        if value := query.take(name, None, check):
            view[name] = value
    if phases:
        phase = query.take("phase", "vote", fields.named(PHASES))
        view["phase"] = PHASES.index(phase)
    return view | read_presenting(query)


def read_presenting(query: Query) -> dict[str, Any]:
    """How a view is presented, and which controls it leaves out. Only what the link gives."""
    given = {
        "presenting": query.whole("present", 0, 0, 1) == 1 or None,
        "panels": query.take("panels", None, partial(_some_of, choices=PANELS)),
        "without": query.take("without", None, partial(_some_of, choices=TERMS["controls"])),
    }
    return {name: value for name, value in given.items() if value is not None}


def _zoom(name: str, value: Any) -> Any:
    if value in TERMS["zooms"]:
        return value
    if len(square := items(value)) != 3:
        raise ValueError(
            f"{name} must be 'core', 'swarm', 'box' or 'x,y,half-width'; got {value!r}"
        )
    x, y = (
        checks.real(f"the centre of {name}", item, -checks.MAX_BOUND, checks.MAX_BOUND)
        for item in square[:2]
    )
    return [x, y, checks.real(f"the half-width of {name}", square[2], 1e-300, checks.MAX_BOUND)]


def _turn(name: str, value: Any) -> list[float]:
    if len(angles := items(value)) != 2:
        raise ValueError(f"{name} must be two angles such as '30,55'; got {value!r}")
    return [
        checks.real(f"the first angle of {name}", angles[0], -180, 180),
        checks.real(f"the second angle of {name}", angles[1], *TERMS["tilts"]),
    ]


def _some_of(name: str, value: Any, choices: Collection[str]) -> list[str]:
    return [checks.one_of(f"each of {name}", item, choices) for item in items(value)]
