"""SpadePSO: a particle swarm whose leader is chosen by a surprisingly popular vote.

The names here are the public interface. The submodules are internal.
"""

import sys

from spade_core.base.stored_names import StoredNames
from spade_core.fitting.python_api import fit
from spade_core.optimisers.minimize import minimize
from spade_core.optimisers.spadepso.optimiser import SpadePSO
from spade_core.optimisers.spadepso.vote import spa_vote
from spade_core.problems import get_problem
from spade_core.problems.own import make_problem
from spade_core.studies.benchmark import benchmark
from spade_core.views.notebook.compare import compare
from spade_core.views.notebook.record import record

sys.meta_path.append(StoredNames())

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
