"""Tables 11 and 13: the radar code and the HIV model."""

from functools import partial
from typing import Any

import numpy as np

from spade_core.analysis import statistics
from spade_core.analysis.results import Results
from spade_core.experiments import spelling
from spade_core.experiments.plan import Plan
from spade_core.paper import means, study
from spade_core.paper.study import Finding, Part, Plot, Study
from spade_core.tables.table import Table

RADAR, HIV, HIV_RUNS = "table11_ssrp", "table13_hiv", 30
RADAR_DRIVER = {"max_evals": 2_000_000, "horizon": 10_000, "n_exp": 3}
HIV_DRIVER, HIV_DRIVER_RUNS = {"max_evals": 1_500_000, "swarm_size": 400}, 5
RULE = (
    f"{means.RULE} The t-test is Welch's, one-tailed at 0.1: + if SpadePSO's mean is lower, − if "
    "it is higher, and = if neither."
)


def t_test(results: Results, rival: str, problem: str) -> dict[str, Any]:
    samples = [means.errors_of(results, name, problem) for name in ("spadepso", rival)]
    if rival == "SpadePSO" or min(map(len, samples)) < 2 or np.isnan(np.concatenate(samples)).any():
        return {"our t-test": "", "p": None}
    ours, theirs = ([np.array(x) for x in (s.mean(), s.std(ddof=1), len(s))] for s in samples)
    lower, higher = (
        float(statistics.one_tailed_t(*pair)) for pair in ((ours, theirs), (theirs, ours))
    )
    mark = "+" if lower < study.LEVEL else "−" if higher < study.LEVEL else "="
    return {"our t-test": mark, "p": lower}


def judge(title: str, source: str, problem: str, rivals: bool, results: Results) -> Finding:
    rows = [row for row in study.printed(source) if rivals or row["algorithm"] == "SpadePSO"]
    found = means.records(results, rows, lambda _: problem)
    for row, record in zip(rows, found, strict=True):
        if rivals:
            record |= {"printed t-test": row["t_test"]} | t_test(results, row["algorithm"], problem)
    table = Table.of(title, found)
    series = {"ours": table.column("our mean"), "printed": table.column("printed mean")}
    plot = Plot("Mean of the best values. Lower is better", table.column("algorithm"), series)
    return Finding(table, table.column("verdict"), plot)


def plan(source: str, problem: str, runs: int) -> Plan:
    return Plan.checked(study.algorithms_in(source), spelling.cases(problem), runs)


def driver_plan(settings: dict[str, int], problem: str, runs: int) -> Plan:
    return Plan.checked([("spadepso", settings)], spelling.cases(problem), runs)


TABLE11 = Study(
    "table11",
    "The radar code",
    "20 phases, 30 runs. The paper states 200,000 evaluations. Its authors' driver gives SpadePSO "
    "2,000,000, with schedules that end at iteration 10,000, and 3 experts.",
    RULE,
    {
        "as stated": Part(
            20,
            partial(plan, RADAR, "radar", 30),
            partial(judge, "Table 11, 200,000 evaluations", RADAR, "radar", True),
        ),
        "the authors' driver": Part(
            20,
            partial(driver_plan, RADAR_DRIVER, "radar", 30),
            partial(judge, "Table 11, 2,000,000 evaluations", RADAR, "radar", False),
        ),
    },
    "Table 11",
)
TABLE13 = Study(
    "table13",
    "The HIV model",
    f"The `paper` protocol, with the stated 40 particles and 150,000 evaluations; {HIV_RUNS} runs. "
    "Its bounds, from the authors' code, give away three of the coefficients. That code runs 400 "
    f"particles for 1,500,000 evaluations, which we do with SpadePSO, {HIV_DRIVER_RUNS} times.",
    RULE,
    {
        "as stated": Part(
            15,
            partial(plan, HIV, "hiv:paper", HIV_RUNS),
            partial(judge, "Table 13, 150,000 evaluations", HIV, "hiv:paper", True),
        ),
        "the authors' driver": Part(
            15,
            partial(driver_plan, HIV_DRIVER, "hiv:paper", HIV_DRIVER_RUNS),
            partial(judge, "Table 13, 1,500,000 evaluations", HIV, "hiv:paper", False),
        ),
    },
    "Table 13",
    "Read the means as well as the verdicts: a row whose runs scatter widely can agree with a "
    "printed mean several times lower than its own.",
)
