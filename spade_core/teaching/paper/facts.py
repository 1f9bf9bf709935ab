"""What we have measured of the two further suites themselves, as shipped."""

import json
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np

from spade_core.base import files
from spade_core.base.arrays import Ints
from spade_core.base.locations import ASSETS
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.minimize.dynamic_run import USUAL_SCHEDULE
from spade_core.optimisers.rivals import rdg3
from spade_core.problems import cec2018, get_problem, lsgo2013
from spade_core.problems.cec2018.environment import Environment

FORMAT, COMMAND = 1, "python -m spade_core.teaching.paper.shipped facts"
PATH = ASSETS / "results" / "facts.json"
FLOOR_BUDGET = 10_000


@cache
def stored() -> dict[str, Any]:
    return json.loads(PATH.read_text(encoding="utf-8"))


def floor(number: int) -> float:
    """The MIGD of the best single point in each environment, as far as L-SHADE finds it."""
    bounds, lowest = get_problem(f"cec2018/df{number}").bounds, []
    for index in range(USUAL_SCHEDULE.environments):
        search = METHODS["l-shade"].start(
            bounds, index, {"max_evals": FLOOR_BUDGET, "swarm_size": 50}
        )
        search.finish(Environment(number, "paper", index / USUAL_SCHEDULE.severity).objective)
        lowest.append(search.best[1])
    return round(float(np.mean(lowest)), 4)


def group_order(number: int) -> Ints:
    """The variables, with those of each true group together."""
    variables = np.concatenate([group.variables for group in lsgo2013.groups_of(number)])
    return np.array(list(dict.fromkeys(variables.tolist())))


def grouping(number: int) -> dict[str, Any]:
    """The true groups and RDG3's, as stretches of `group_order`. They disclose none of the data."""
    problem, places = get_problem(f"lsgo2013/f{number}"), np.argsort(group_order(number))
    found, cost = rdg3.grouping_of(problem, problem.bounds)
    rotated = [group for group in lsgo2013.groups_of(number) if group.rotation is not None]
    return {
        "true": [_stretches(places[group.variables])[0] for group in rotated],
        "found": [_stretches(places[variables]) for variables in found.sets],
        "separable": _stretches(places[found.separable]),
        "evaluations": cost,
    }


def _stretches(places: Ints) -> list[list[int]]:
    """The start and stop of each run of consecutive numbers."""
    runs = groupby(enumerate(sorted(places.tolist())), lambda pair: pair[1] - pair[0])
    return [[run[0][1], run[-1][1] + 1] for run in (list(pairs) for _, pairs in runs)]


def pack() -> None:
    measured = {
        "format": FORMAT,
        "command": COMMAND,
        "floors": [floor(number) for number in cec2018.NUMBERS],
        "groupings": [grouping(number) for number in lsgo2013.FUNCTIONS],
    }
    files.write(PATH, json.dumps(measured, separators=(",", ":")).encode() + b"\n")
