"""Tables 7 and 8: the CEC2013 large-scale suite."""

from functools import partial

from spade_core.base.text.table import Table
from spade_core.problems.unlisted import UNDISTORTED_F3
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.plan import Plan, Variant
from spade_core.teaching.paper import duels, means, study
from spade_core.teaching.paper.means import Mean
from spade_core.teaching.paper.study import Errors, Finding, Part, Study

SOURCE, DIMENSION, SMALL_BUDGET = "table07_cec2013lsgo", 1_000, 100_000
CASES = typed_plan.cases("lsgo2013")
SMALL = f"all, {SMALL_BUDGET:,} evaluations"
DATA = "Running it downloads the suite's data (1.5 MB), the first time."
# The suite's own budget, and the one that the paper states.
F3_BUDGETS: dict[str, Variant] = {
    f"{budget:,}": ("spadepso", {"max_evals": budget}) for budget in (3_000_000, 10_000_000)
}
F3_CASE, F3_RUNS = (UNDISTORTED_F3, DIMENSION), 5


def variants(full: bool) -> dict[str, Variant]:
    if full:
        return {"SpadePSO": study.SPADEPSO}
    return study.algorithms_in(SOURCE, max_evals=SMALL_BUDGET)


def plan(full: bool) -> Plan:
    return Plan.checked([*variants(full).values()], CASES, runs=1)


def judge(full: bool, results: Results) -> Finding:
    errors, run, records, points = Errors(results), variants(full), [], []
    for row in (row for row in study.printed(SOURCE) if row["algorithm"] in run):
        name, case = f"F{row['function']}", CASES[int(row["function"]) - 1]
        mean = Mean(row, errors.of(run[row["algorithm"]], case), full)
        records.append({"function": name} | mean.record())
        points += [mean.point(name)] * (row["algorithm"] == "SpadePSO")
    if full:
        table = Table.of("Table 7, SpadePSO", records, "Errors below 1e-8 count as equal.")
    else:
        method = "Ours have a hundredth of the printed budget, so the two cannot be compared."
        table = Table.of(f"Table 7, at {SMALL_BUDGET:,} evaluations", records, method)
    agreeing = "They agree if they are within a factor of ten of the printed mean." * full
    plot = means.plot("SpadePSO's error", points, agreeing=agreeing)._replace(
        bars="Ours are single runs."
    )
    return Finding(table, table.column("verdict"), [plot])


def plan_f3() -> Plan:
    return Plan.checked([*F3_BUDGETS.values()], [F3_CASE], F3_RUNS)


def judge_f3(results: Results) -> Finding:
    (row,) = (
        r for r in study.printed(SOURCE) if (r["function"], r["algorithm"]) == ("3", "SpadePSO")
    )
    # The paper's runs end at an error of 1e-8, which we report as 0.
    solved, errors = row | {"mean": "0", "std": "0"}, Errors(results)
    found = {budget: Mean(solved, errors.of(v, F3_CASE)) for budget, v in F3_BUDGETS.items()}
    records = [
        {"evaluations": budget, "solved": int((mean.errors == 0).sum())} | mean.record()
        for budget, mean in found.items()
    ]
    method = f"The printed mean, {row['mean']}, is below 1e-8 and so counts as 0."
    table = Table.of("Table 7, F3 without its distortions", records, method)
    points = [mean.point(f"{budget} evaluations") for budget, mean in found.items()]
    return Finding(table, table.column("verdict"), [means.plot("SpadePSO's mean error", points)])


DUELS = duels.Duels(
    f"Table 8, at {SMALL_BUDGET:,} evaluations",
    study.printed("table08_lsgo_wilcoxon"),
    variants(full=False),
    CASES,
    variants(full=False)["SpadePSO"],
    duels.OWN,
)
TABLE7 = Study(
    "table7",
    "Errors in 1,000 dimensions",
    "One run of SpadePSO on each of the 15 functions, with the paper's 10,000 evaluations for each "
    f"dimension. And one of each of the eleven algorithms, with {SMALL_BUDGET:,} in all. The suite "
    f"distorts Ackley's function to make F3, and the last part makes {F3_RUNS} runs without those "
    f"distortions. {DATA}",
    f"{means.RULE} A smaller budget is not comparable.",
    {
        "SpadePSO, full budget": Part(DIMENSION, partial(plan, True), partial(judge, True)),
        SMALL: Part(DIMENSION, partial(plan, False), partial(judge, False)),
        "F3 undistorted": Part(DIMENSION, plan_f3, judge_f3),
    },
    "Table 7",
)
TABLE8 = Study(
    "table8",
    "SpadePSO against ten rivals in 1,000 dimensions",
    f"The runs of Table 7 with {SMALL_BUDGET:,} evaluations, one on each function. {DATA}",
    "The signed-rank test of Table 6. At a hundredth of the paper's budget it says who starts "
    "fastest, and no row is comparable with the printed one.",
    {SMALL: Part(DIMENSION, partial(plan, False), DUELS.judge)},
    "Table 8",
)
