"""Tables 7 and 8: the CEC2013 large-scale suite."""

from spade_core.base.text.table import Table
from spade_core.problems.unlisted import UNDISTORTED_F3
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.plan import Variant
from spade_core.teaching.paper import duels, means, study
from spade_core.teaching.paper.means import Mean
from spade_core.teaching.paper.study import OURS, Finding, Part, PartRuns, Study

SOURCE, SMALL_BUDGET = "table07_cec2013lsgo", 100_000
CASES = typed_plan.cases("lsgo2013")
SMALL = f"all, {SMALL_BUDGET:,} evaluations"
DATA = "Running it downloads the suite's data (1.5 MB), the first time."
# The suite's own budget, and the one that the paper states.
F3_BUDGETS: dict[str, Variant] = {
    f"{budget:,}": ("spadepso", {"max_evals": budget}) for budget in (3_000_000, 10_000_000)
}
F3_RUNS = 5


def judge(runs: PartRuns) -> Finding:
    full, records, points = runs.part.variants == study.SPADEPSO, [], []
    for row in study.printed(SOURCE, algorithm=OURS) if full else study.printed(SOURCE):
        name, case = f"F{row['function']}", int(row["function"]) - 1
        mean = Mean(row, runs.errors(row["algorithm"], case), full)
        records.append({"function": name} | mean.record())
        points += [mean.point(name)] * (row["algorithm"] == OURS)
    if full:
        table = Table.of("Table 7, SpadePSO", records, "Errors below 1e-8 count as equal.")
    else:
        method = "Ours have a hundredth of the printed budget, so the two cannot be compared."
        table = Table.of(f"Table 7, at {SMALL_BUDGET:,} evaluations", records, method)
    agreeing = "They agree if they are within a factor of ten of the printed mean." * full
    plot = means.plot("SpadePSO's error", points, agreeing=agreeing)._replace(
        bars="Ours are single runs."
    )
    return Finding(table, [plot])


def judge_f3(runs: PartRuns) -> Finding:
    (row,) = study.printed(SOURCE, function=3, algorithm=OURS)
    # The paper's runs end at an error of 1e-8, which we report as 0.
    solved = row | {"mean": "0", "std": "0"}
    found = {budget: Mean(solved, runs.errors(budget)) for budget in F3_BUDGETS}
    records = [
        {"evaluations": budget, "solved": int((mean.errors == 0).sum())} | mean.record()
        for budget, mean in found.items()
    ]
    method = f"The printed mean, {row['mean']}, is below 1e-8 and so counts as 0."
    table = Table.of("Table 7, F3 without its distortions", records, method)
    points = [mean.point(f"{budget} evaluations") for budget, mean in found.items()]
    return Finding(table, [means.plot("SpadePSO's mean error", points)])


EVERY_ALGORITHM = Part(study.algorithms_in(SOURCE, max_evals=SMALL_BUDGET), CASES, judge, runs=1)
DUELS = duels.Duels(
    f"Table 8, at {SMALL_BUDGET:,} evaluations", study.printed("table08_lsgo_wilcoxon"), duels.OWN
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
        "SpadePSO, full budget": Part(study.SPADEPSO, CASES, judge, runs=1),
        SMALL: EVERY_ALGORITHM,
        "F3 undistorted": Part(F3_BUDGETS, [(UNDISTORTED_F3, 1_000)], judge_f3, F3_RUNS),
    },
    "Table 7",
)
TABLE8 = Study(
    "table8",
    "SpadePSO against ten rivals in 1,000 dimensions",
    f"The runs of Table 7 with {SMALL_BUDGET:,} evaluations, one on each function. {DATA}",
    "The signed-rank test of Table 6. At a hundredth of the paper's budget it says who starts "
    "fastest, and no row is comparable with the printed one.",
    {SMALL: EVERY_ALGORITHM._replace(assess=DUELS.judge)},
    "Table 8",
)
