"""SpadePSO: a particle swarm whose leader is chosen by a surprisingly popular vote.

The names here are the public interface. The submodules are internal.
"""

from spade_core.fitting.library import fit
from spade_core.notebook.benchmark import benchmark
from spade_core.notebook.compare import compare
from spade_core.playable import record
from spade_core.problems import get_problem
from spade_core.problems.own import make_problem
from spade_core.solving.minimize import minimize
from spade_core.swarm.optimiser import SpadePSO
from spade_core.swarm.vote import spa_vote

__all__ = [
    "SpadePSO",
    "benchmark",
    "compare",
    "fit",
    "get_problem",
    "make_problem",
    "minimize",
    "record",
    "spa_vote",
]
