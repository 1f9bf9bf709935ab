"""Tables 7 and 8: the CEC2013 large-scale suite."""

from functools import partial

from spade_core.analysis.results import Results
from spade_core.experiments import spelling
from spade_core.experiments.plan import Plan
from spade_core.paper import duels, means, study
from spade_core.paper.study import Finding, Part, Study

SOURCE, DIMENSION, SMALL_BUDGET = "table07_cec2013lsgo", 1_000, 100_000
SMALL = f"all, {SMALL_BUDGET:,} evaluations"
DATA = "Running it downloads the suite's data (1.5 MB), the first time."


def plan(full: bool) -> Plan:
    variants = study.SPADEPSO if full else study.algorithms_in(SOURCE, max_evals=SMALL_BUDGET)
    return Plan.checked(variants, spelling.cases("lsgo2013"), runs=1)


def judge(full: bool, results: Results) -> Finding:
    rows = [row for row in study.printed(SOURCE) if not full or row["algorithm"] == "SpadePSO"]
    found = means.records(results, rows, lambda row: f"lsgo2013/f{row['function']}", lambda _: full)
    if full:
        return means.by_function("Table 7, SpadePSO", found, "Errors below 1e-8 count as equal.")
    method = "Ours have a hundredth of the printed budget, so the two cannot be compared."
    return means.by_function(f"Table 7, at {SMALL_BUDGET:,} evaluations", found, method)


def judge_duels(results: Results) -> Finding:
    title = f"Table 8, at {SMALL_BUDGET:,} evaluations"
    return duels.duel(title, study.printed("table08_lsgo_wilcoxon"), results, comparable=False)


TABLE7 = Study(
    "table7",
    "Errors in 1,000 dimensions",
    "One run of SpadePSO on each of the 15 functions, with the paper's 10,000 evaluations for each "
    f"dimension. And one of each of the eleven algorithms, with {SMALL_BUDGET:,} in all. {DATA}",
    f"{means.RULE} A smaller budget is not comparable.",
    {
        "SpadePSO, full budget": Part(DIMENSION, partial(plan, True), partial(judge, True)),
        SMALL: Part(DIMENSION, partial(plan, False), partial(judge, False)),
    },
    "Table 7",
)
TABLE8 = Study(
    "table8",
    "SpadePSO against ten rivals in 1,000 dimensions",
    f"The runs of Table 7 with {SMALL_BUDGET:,} evaluations, one on each function. {DATA}",
    "The signed-rank test of Table 6. At a hundredth of the paper's budget it says who starts "
    "fastest, and no row is comparable with the printed one.",
    {SMALL: Part(DIMENSION, partial(plan, False), judge_duels)},
    "Table 8",
)
