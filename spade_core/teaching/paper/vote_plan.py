"""Where does the vote help? The plan of that study, which was fixed before it was run.

Only its three settings with the paper's parameters had been run before, for other tables.

1. The map. Three guides are compared in pairs, at four swarm sizes and four rules for k: 48 tests,
   on all of CEC2014 at 10-D, with 30 runs of the usual budget.
2. The test. On each function, take the chance that a run of the first guide ends lower than a run
   of the second. Wilcoxon's two-sided signed-rank test asks whether those chances lean away from
   a half. A result counts if p is below 0.05 after Holm's correction over all 48.
3. The check. Every gain that counts is run again, with fresh seeds and on BBOB at 10-D with 15
   runs. So is the most promising cell of a pair that has no such gain, and so is HINT. Each of the
   two checks has a Holm correction of its own. A gain is confirmed if it counts in both.
"""

from itertools import combinations, product
from typing import NamedTuple

from spade_core.optimisers.spadepso.guides import GUIDES
from spade_core.problems import unlisted
from spade_core.studies.experiments.plan import Case, Variant
from spade_core.teaching.paper import study

DIMENSION, LEVEL, BBOB_RUNS, FRESH_SEED = 10, 0.05, 15, 1
SIZES = (6, 10, 20, 40)
GROWING = "2 to 8"
DEGREES = {**{str(k): {"k0": k, "vk": 0} for k in (2, 3, 5)}, GROWING: {}}
PAIRS = list(combinations(GUIDES, 2))
CEC2014 = study.cec2014(DIMENSION)
BBOB: list[Case] = [(name, DIMENSION) for name in unlisted.BBOB]


class Contrast(NamedTuple):
    """Two guides, to be compared at one swarm size and one rule for k."""

    guide: str
    against: str
    size: int
    k: str

    @property
    def variants(self) -> dict[tuple[str, int, str], Variant]:
        return {(guide, self.size, self.k): self._variant(guide) for guide in self[:2]}

    def _variant(self, guide: str) -> Variant:
        if guide == "gbest":
            # The links change nothing then, so one setting serves every k.
            return "hclpso", {"swarm_size": self.size}
        # With five experts among six particles, nearly all would see the best one.
        experts = {"n_exp": min(5, self.size // 2)}
        return "spadepso", {"guide": guide, "swarm_size": self.size} | experts | DEGREES[self.k]


MAP = [Contrast(*pair, size, k) for pair, size, k in product(PAIRS, SIZES, DEGREES)]
# An earlier try, with no plan, suggested a gain here.
HINT = Contrast("surprise", "plurality", 10, GROWING)
