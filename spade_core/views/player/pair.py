"""Two runs that the player shows in step. It answers the same requests as a single scene."""

from typing import Any
from uuid import uuid4

from spade_core.optimisers.replay.branch import START, parting
from spade_core.optimisers.replay.recording import Recording
from spade_core.views.player.scene import Scene
from spade_core.views.player.terrain import Tile
from spade_core.views.player.viewports import Viewport


class Pair:
    def __init__(
        self, first: Scene, second: Recording, names: tuple[str, str], shared_until: int = START
    ) -> None:
        self.id = uuid4().hex
        self.sides = first, first.beside(second)
        self.names, self.shared_until = names, shared_until
        self.parting = parting(first.recording, second)

    def __len__(self) -> int:
        return max(map(len, self.sides))

    def overview(self) -> dict[str, Any]:
        explorers = {side.recording.engine.options.explorers for side in self.sides}
        branched = self.sides[0].recording[max(self.shared_until, 0)]
        return {
            "sides": [side.as_a_side() for side in self.sides],
            "names": self.names,
            "length": len(self),
            "sharedUntil": self.shared_until,
            "parting": self.parting,
            "branchVote": {"order": branched.order, "leader": branched.leader},
            # Where both runs have the same explorers, the whole swarm's diversity hides the change.
            "diversityOf": "exploiters" if len(explorers) == 1 and 0 not in explorers else "all",
            "story": self.story(),
        }

    def window(self, index: int) -> dict[str, Any]:
        return {"index": index, "sides": [side.held_window(index) for side in self.sides]}

    def close_ups(self, view: Viewport, t: int) -> list[list[Tile]]:
        return [side.close_ups(view, t)[0] for side in self.sides]

    def story(self) -> str:
        if self.shared_until == len(self) - 1:
            return "A and B never part: the branch is at the last iteration, so no move is left."
        if not self.parting:
            return f"A and B never part: they make the same {len(self) - 1:,} moves."
        sentence = f"A and B part at iteration {self.parting:,}."
        a, b = (side.recording[self.parting - 1].leader + 1 for side in self.sides)
        if a == b:
            return sentence
        return f"{sentence} For that move, A's leader is particle {a} and B's is particle {b}."
