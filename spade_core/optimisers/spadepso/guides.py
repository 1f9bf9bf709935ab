"""Whom the exploiters follow: one of our three rules, or anyone's own."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from spade_core.base.arrays import Bools, Floats
from spade_core.base.plugins import registry
from spade_core.base.plugins.blame import PluginError, call_plugin
from spade_core.base.plugins.kinds import GUIDE, required_parameters

GUIDE_LABELS = {
    "surprise": "The surprisingly popular",
    "plurality": "The most voted",
    "gbest": "gbest (HCLPSO)",
}
GUIDES = tuple(GUIDE_LABELS)
SURPRISE, PLURALITY, GBEST = range(3)
registry.reserve(GUIDE, GUIDES)


@dataclass(frozen=True)
class Guide:
    """Someone's own voting rule."""

    name: str
    rule: Callable[[Bools, Floats], Any]

    def __post_init__(self) -> None:
        if required_parameters(self.rule)[1:2] == ["links"]:
            raise PluginError(f"the guide {self.name} must take links first, then pbest_values")

    def __str__(self) -> str:
        return self.name

    def leader(self, links: Bools, pbest_values: Floats) -> int:
        who, n = f"the guide {self.name}", len(links)
        returned = call_plugin(who, self.rule, links, pbest_values.copy())
        # So that `spa_vote` is a rule as it stands.
        index = getattr(returned, "winner", returned)
        try:
            if not isinstance(index, bool) and 0 <= operator.index(index) < n:
                return operator.index(index)
        except TypeError:
            pass
        raise PluginError(
            f"{who} must return the leader's index, a whole number from 0 to {n - 1}; "
            f"got {returned!r:.80}"
        )


def checked_guide(guide: Any) -> str | Guide:
    if isinstance(guide, Guide) or (isinstance(guide, str) and guide in GUIDES):
        return guide
    if callable(guide):
        return Guide(registry.name_of(GUIDE, guide), guide)
    if found := registry.find(GUIDE, guide):
        return Guide(registry.title_of(GUIDE, found[0]), found[0].thing)
    names = ", ".join(map(repr, [*GUIDES, *registry.listed(GUIDE)]))
    raise ValueError(f"guide must be one of {names}, or a function; got {guide!r}")
