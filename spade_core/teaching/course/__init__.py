"""The course, Start here. Every number in it is measured when its scene is first asked for."""

from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any

from spade_core.base.sharing.cache import shared
from spade_core.teaching.course import choosing, judging, searching, voting
from spade_core.teaching.course.scene_parts import CourseScene

# Each name is in links, so it must not change.
SCENES: dict[str, tuple[str, Callable[[], CourseScene]]] = {
    "blind": ("Searching blind", searching.blind),
    "particle": ("One particle", searching.particle),
    "crowd": ("A crowd", searching.crowd),
    "neighbours": ("Seeing only neighbours", voting.neighbours),
    "vote": ("The vote", voting.vote),
    "surprise": ("The surprise", voting.surprise),
    "experts": ("Experts, and a growing k", voting.experts),
    "groups": ("Explorers and exploiters", judging.groups),
    "failing": ("When a run fails", judging.failing),
    "dimensions": ("More dimensions", judging.dimensions),
    "race": ("Does it work?", choosing.race),
}
CONTENTS = [{"name": name, "title": title} for name, (title, _) in SCENES.items()]


@shared()
def scene(name: str) -> dict[str, Any]:
    """A scene as plain data, for assets/course/course.js."""
    return _plain(SCENES[name][1]())


def _plain(part: Any) -> Any:
    """Dataclasses as dicts. `dataclasses.asdict` would copy the arrays that views share."""
    if is_dataclass(part):
        return {name: _plain(value) for name, value in vars(part).items()}
    return [*map(_plain, part)] if isinstance(part, list) else part
