"""What the player's settings offer, as assets/settings/ draws them."""

from functools import cache
from typing import Any

from spade_core.optimisers.contract.population import WATCHED_SIZES
from spade_core.problems import dug, landscapes
from spade_core.teaching.lessons import ballot
from spade_core.ui.shared.run import presets, settings
from spade_core.views.charts.thumbnails import thumbnail


def of_a_problem() -> dict[str, Any]:
    """The choice of a problem, which every player with settings has."""
    return {
        "problems": {name: offered._asdict() for name, offered in settings.problems().items()},
        "pictures": _pictures(),
        "dug": {
            "title": dug.TITLE,
            "example": dug.EXAMPLE,
            "prefix": dug.PREFIX,
            "limits": [*dug.LIMITS.values()],
            "most": landscapes.MOST_BUMPS,
        },
    }


def of_a_run() -> dict[str, Any]:
    options = {
        name: option.described() | {"spans": _spans()[name]}
        for name, option in settings.controls().items()
    }
    return of_a_problem() | {
        "options": options,
        "usual": settings.defaults(),
        "presets": presets.PRESETS,
        "largestBallot": ballot.MAX_SIZE,
    }


@cache
def _pictures() -> dict[str, str]:
    return {name: thumbnail(name) for name in (*landscapes.LANDSCAPES, dug.EXAMPLE)}


@cache
def _spans() -> dict[str, dict[int, Any] | None]:
    """Each option's range at each size of the swarm."""
    low, high = WATCHED_SIZES
    by_size = {n: settings.controls(n) for n in range(low, high + 1)}
    return {
        name: option.span and {n: each[name].span for n, each in by_size.items()}
        for name, option in settings.controls().items()
    }
