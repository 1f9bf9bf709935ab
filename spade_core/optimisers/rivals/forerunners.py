"""SpadePSO's two forerunners, which are SpadePSO with one option fixed."""

from dataclasses import replace

from spade_core.optimisers.spadepso.engine import SPADEPSO

# gbest leads whatever the vote says, so the links do not matter.
HCLPSO = replace(
    SPADEPSO,
    title="HCLPSO",
    fixed={"guide": "gbest"} | dict.fromkeys(("k0", "vk", "n_exp", "topology", "horizon")),
)
SPA_CATLEPSO = replace(
    SPADEPSO, title="SPA-CatlePSO", fixed={"topology": "second", "guide": None, "horizon": None}
)
