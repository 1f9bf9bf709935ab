"""Tables 5 and 6: SpadePSO against other topologies and other optimisers, on all of CEC2014."""

from spade_core.studies.experiments.plan import Variant
from spade_core.teaching.paper import duels, study, table14
from spade_core.teaching.paper.duels import Duels
from spade_core.teaching.paper.study import Part, Study

TOPOLOGY_TABLE, RIVAL_TABLE = "table05_topologies", "table06_cec2014_wilcoxon"
# As each table prints them. The second topology is SPA-CatlePSO, so the two share their runs.
TOPOLOGIES: dict[str, Variant] = {
    "second": ("spa-catlepso", {}),
    "third": ("spadepso", {"topology": "third"}),
}
RIVALS: dict[str, Variant] = {
    row["against"]: (row["against"].lower(), {}) for row in study.printed(RIVAL_TABLE)
}
# In these dimensions, these rivals are shipped with only so many runs. The time went first to the
# rows in which the paper claims a win.
THIN = {
    50: ({"CLPSO", "TSLPSO"}, 5),
    100: ({"CLPSO", "HCLPSO", "SPA-CatlePSO", "second", "OLPSO", "XPSO", "GL-PSO", "PSO"}, 1),
}
MOVED = (
    "Where a row differs, we put the paper's own SpadePSO means (Table 14) in the place of ours, "
    "which gives the last column. "
    "If that restores the printed result, SpadePSO's number moved. If not, the baseline's did."
)


def _part(label: str, source: str, rivals: dict[str, Variant], dimension: int) -> Part:
    means = [float(row["mean"]) for row in table14.rows_at(dimension)]
    judge = Duels(
        f"{label} at {dimension}-D", study.printed(source, dimension=dimension), printed_means=means
    ).judge
    return Part(study.SPADEPSO | rivals, study.cec2014(dimension), judge, thin=THIN.get(dimension))


def _table(number: int, title: str, source: str, rivals: dict[str, Variant], remark: str) -> Study:
    label = f"Table {number}"
    return Study(
        f"table{number}",
        title,
        f"All 30 functions, with 10,000 evaluations for each dimension and 30 runs. {remark} At "
        "50-D and 100-D, some rows of the precomputed results have fewer runs.",
        f"{duels.RULE} {MOVED}",
        {f"{d}-D": _part(label, source, rivals, d) for d in (10, 30, 50, 100)},
        label,
    )


TABLE5 = _table(
    5,
    "The Euclidean topology against two others",
    TOPOLOGY_TABLE,
    TOPOLOGIES,
    "The other two topologies are reconstructed from the paper's description.",
)
TABLE6 = _table(
    6,
    "SpadePSO against ten rivals",
    RIVAL_TABLE,
    RIVALS,
    "Each rival has its own authors' parameters, where Table 3 has others.",
)
SMALL_HCLPSO = {"HCLPSO": ("hclpso", {"swarm_size": 20})}
HALVED = Duels(
    "Against HCLPSO with 20 particles at 10-D",
    study.printed(RIVAL_TABLE, dimension=10, against="HCLPSO"),
    duels.INFERRED,
)
BASELINE = Study(
    "baseline",
    "Would a weaker HCLPSO explain the printed win? (not in the paper)",
    "SpadePSO against an HCLPSO with 20 particles in place of 40, on all 30 functions at 10-D, "
    "with 30 runs. The paper states 40 for every optimiser, so this is only a guess at how its "
    "baseline could have been weaker than ours.",
    duels.RULE,
    {"10-D": Part(study.SPADEPSO | SMALL_HCLPSO, study.cec2014(10), HALVED.judge)},
    "A weaker baseline",
)
