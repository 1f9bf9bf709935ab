"""The paper's convergence curves. The figure prints no numbers, so we judge what its text says."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from spade_core.analysis.comparison import BETTER
from spade_core.analysis.results import Results
from spade_core.analysis.samples import Case
from spade_core.experiments.plan import Plan
from spade_core.paper import duels, study
from spade_core.paper.study import AGREES, DIFFERS, NOT_COMPARABLE, Finding, Part, Plot, Study
from spade_core.rivals import METHODS
from spade_core.tables.table import Table

DIMENSION = 30
RIVALS = [algorithm for algorithm, _ in duels.RIVALS.values()]


class Reading(NamedTuple):
    text: str
    # Given the rivals that SpadePSO ends significantly below, and the highest median error.
    holds: Callable[[set[str], float], bool]


READINGS = {
    1: Reading(
        "SpadePSO ends below OLPSO, GL-PSO, TSLPSO, PSO and DMO",
        lambda beaten, _: beaten >= {"olpso", "gl-pso", "tslpso", "pso", "dmo"},
    ),
    4: Reading(
        "SpadePSO ends below all others (we exempt L-SHADE)",
        lambda beaten, _: beaten >= {*RIVALS} - {"l-shade"},
    ),
    17: Reading("SpadePSO ends below most others", lambda beaten, _: 2 * len(beaten) > len(RIVALS)),
    23: Reading("All reach the optimum", lambda _, highest: highest == 0),
}


def judge(results: Results) -> Finding:
    comparison = study.compared(results)
    records: list[dict[str, Any]] = []
    for function, reading in READINGS.items():
        record: dict[str, Any] = {"function": f"F{function}", "the paper's reading": reading.text}
        case, found, verdict = Case(f"cec2014/f{function}", DIMENSION), "", NOT_COMPARABLE
        if comparison and len(comparison.per_problem) == len(RIVALS):
            samples = comparison.samples
            if case in samples.cases and samples.whole[row := samples.cases.index(case)].all():
                tests = comparison.per_problem
                beaten = {name for name in RIVALS if tests[name].verdicts[row] == BETTER}
                lowest = METHODS[samples.entrants[samples.median[row].argmin()]].title
                found = (
                    f"Below {len(beaten)} of {len(RIVALS)}. Lowest median: {lowest}, "
                    f"{samples.median[row].min():.3g}"
                )
                holds = reading.holds(beaten, float(np.max(samples.median[row])))
                verdict = AGREES if holds else DIFFERS
        records.append(record | {"ours": found, "verdict": verdict})
    table = Table.of("The convergence curves", records)
    return Finding(table, table.column("verdict"), comparison or Plot("", [], {}))


def plan() -> Plan:
    variants = [*study.SPADEPSO, *duels.RIVALS.values()]
    return Plan.checked(variants, study.cec2014(READINGS, DIMENSION))


STUDY = Study(
    "figure8",
    "Convergence on F1, F4, F17 and F23",
    "The eleven optimisers of Table 6 at 30-D, 30 runs. This is Fig. 8 of the paper's source, "
    "which prints as Figure 7.",
    "The figure has no numbers to compare, so each row tests what the paper's text reads from it. "
    "SpadePSO ends below a rival if the rank-sum test on the final errors says so at 0.1, with "
    "Holm's correction over the four functions.",
    {"30-D": Part(DIMENSION, plan, judge)},
    "Convergence",
)
