"""Tables 5 and 6: SpadePSO against other topologies and other optimisers, on all of CEC2014."""

from collections.abc import Mapping
from functools import partial

from spade_core.studies.experiments.plan import Plan, Variant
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
    50: (5, {"CLPSO", "TSLPSO"}),
    100: (1, {"CLPSO", "HCLPSO", "SPA-CatlePSO", "second", "OLPSO", "XPSO", "GL-PSO", "PSO"}),
}
MOVED = (
    "Where a row differs, we put the paper's own SpadePSO means (Table 14) in the place of ours, "
    "which gives the last column. "
    "If that restores the printed result, SpadePSO's number moved. If not, the baseline's did."
)


def _duels(title: str, source: str, rivals: Mapping[str, Variant], dimension: int) -> Duels:
    rows = [
        row
        for row in study.printed(source)
        if int(row["dimension"]) == dimension and row["against"] in rivals
    ]
    means = [float(row["mean"]) for row in table14.rows_at(dimension)]
    cases = study.cec2014(study.FUNCTIONS, dimension)
    return Duels(f"{title} at {dimension}-D", rows, rivals, cases, printed_means=means)


def _pieces(table: Duels, dimension: int) -> list[Plan]:
    runs, names = THIN[dimension]
    full = {name: rival for name, rival in table.rivals.items() if name not in names}
    return [table._replace(rivals=full).plan(), table.plan(runs)]


def _part(table: Duels, dimension: int) -> Part:
    pieces = partial(_pieces, table, dimension) if dimension in THIN else None
    return Part(dimension, table.plan, table.judge, pieces)


def _table(number: int, title: str, source: str, rivals: dict[str, Variant], remark: str) -> Study:
    label = f"Table {number}"
    return Study(
        f"table{number}",
        title,
        f"All 30 functions, with 10,000 evaluations for each dimension and 30 runs. {remark} At "
        "50-D and 100-D, some rows of the precomputed results have fewer runs.",
        f"{duels.RULE} {MOVED}",
        {f"{d}-D": _part(_duels(label, source, rivals, d), d) for d in (10, 30, 50, 100)},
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
HALVED = _duels(
    "Against HCLPSO with 20 particles", RIVAL_TABLE, {"HCLPSO": ("hclpso", {"swarm_size": 20})}, 10
)._replace(protocol=duels.INFERRED, printed_means=())
BASELINE = Study(
    "baseline",
    "Would a weaker HCLPSO explain the printed win? (not in the paper)",
    "SpadePSO against an HCLPSO with 20 particles in place of 40, on all 30 functions at 10-D, "
    "with 30 runs. The paper states 40 for every optimiser, so this is only a guess at how its "
    "baseline could have been weaker than ours.",
    duels.RULE,
    {"10-D": Part(10, HALVED.plan, HALVED.judge)},
    "A weaker baseline",
)
