"""The public names. They load together, since each room reserves its built-in names on import."""

from spade_core.fitting.python_api import fit as fit
from spade_core.optimisers.minimize import minimize as minimize
from spade_core.optimisers.spadepso.optimiser import SpadePSO as SpadePSO
from spade_core.optimisers.spadepso.vote import spa_vote as spa_vote
from spade_core.problems import get_problem as get_problem
from spade_core.problems.own import make_problem as make_problem
from spade_core.studies.benchmark import benchmark as benchmark
from spade_core.views.notebook.compare import compare as compare
from spade_core.views.notebook.record import record as record
