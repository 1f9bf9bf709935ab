"""Table 14: SpadePSO's errors on CEC2014."""

from functools import partial
from typing import Any

from spade_core.analysis.results import Results
from spade_core.experiments.plan import Plan
from spade_core.paper import study
from spade_core.paper.means import FEWEST_RUNS, PRINTED_RUNS, RULE, Z_LIMIT, agreement
from spade_core.paper.study import NOT_COMPARABLE, Finding, Part, Plot, Study
from spade_core.tables.table import Table


def judge(dimension: int, results: Results) -> Finding:
    records: list[dict[str, Any]] = []
    for row in study.printed("table14_cec2014"):
        if int(row["dimension"]) != dimension:
            continue
        errors = results.runs.error[results.runs.problem == f"cec2014/f{row['function']}"]
        best, mean, deviation = (float(row[name]) for name in ("best", "mean", "std"))
        z, verdict = agreement(errors.to_numpy(), mean, deviation)
        records.append(
            {"function": f"F{row['function']}", "runs": int(errors.count())}
            | {"printed best": best, "our best": errors.min()}
            | {"printed mean": mean, "our mean": errors.mean()}
            | {"printed deviation": deviation, "our deviation": errors.std()}
            | {"z": round(z, 2), "verdict": NOT_COMPARABLE if best > mean else verdict}
        )
    fewest = min(record["runs"] for record in records)
    method = "A negative z means that ours is lower."
    if fewest < PRINTED_RUNS:
        method += f" Provisional: a function has only {fewest} of the paper's {PRINTED_RUNS} runs."
    if fewest < FEWEST_RUNS:
        method += " With so few there is no z, and the factor of ten often fails by chance."
    table = Table.of(f"Table 14 at {dimension}-D", records, method)
    title = "z: our mean minus the printed one, in standard errors. Green agrees"
    plot = Plot(title, table.column("function"), {"z": table.column("z")}, (-Z_LIMIT, Z_LIMIT))
    return Finding(table, table.column("verdict"), plot)


def plan(dimension: int) -> Plan:
    return Plan.checked(study.SPADEPSO, study.cec2014(study.FUNCTIONS, dimension))


STUDY = Study(
    "table14",
    "Errors on CEC2014",
    "30 runs on each of the 30 functions, with 10,000 evaluations for each dimension.",
    f"{RULE} A row is not comparable if a run failed, or if its printed best is above its printed "
    "mean. Chance alone breaks a row now and then.",
    {f"{d}-D": Part(d, partial(plan, d), partial(judge, d)) for d in (10, 30, 50, 100)},
    "Table 14",
)
