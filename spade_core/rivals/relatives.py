"""SpadePSO's two forerunners, which are SpadePSO with one option fixed."""

from spade_core.search.method import FLYING, VOTING, Method
from spade_core.swarm.engine import Engine

HCLPSO = Method(
    "HCLPSO",
    Engine,
    (*FLYING, "boundary", "explorers"),
    lambda *_: {"guide": "gbest"},
    parallel=True,
)
SPA_CATLEPSO = Method(
    "SPA-CatlePSO", Engine, VOTING, lambda *_: {"topology": "second"}, parallel=True
)
