"""The words that mean something as a whole heading or label. docs/files.md prints them all."""

import re
import unicodedata
from functools import lru_cache
from itertools import product

# What a column holds. "name" or "id" may follow.
ROLES = {
    "algorithm": "algorithm, algorithms, alg, algo, method, methods, optimiser, optimizer, "
    "solver, model",
    "problem": "problem, function, functions, func, fun, f, benchmark, dataset, task, instance",
    "dimension": "dimension, dimensions, dim, dims, d",
    "run": "run, trial, repeat, rep, fold",
    "seed": "seed",
    "settings": "settings",
    "statistic": "statistic, metric, measure",
    "checkpoint": "checkpoint, evaluations, function evaluation, evals, nfe, fes, iteration, "
    "generation",
    "split": "budget, noise",
    "counter": "no., #, id, index",
    "fact": "n, runs, optimum, optimal, f*, fmin, bias, best known",
}
STATISTICS = {
    "mean": "mean, average, avg, ave, all, mean ± std",
    "median": "median",
    "deviation": "std, sd, stdev, std dev, standard deviation, sem, sigma",
    "extreme": "best, worst, min, max",
    "total": "sum, total",
    # So is a label of signs alone, such as +/=/-.
    "standing": "rank, ranking, average rank, avg rank, mean rank, friedman rank, wins, losses, "
    "ties, w/t/l, p-value",
}
# What was measured. A statistic, "final" or "test" may stand before or after it.
MEASURES = {
    "error": "error, err",
    "value": "value, fitness, result, objective, raw_y, current f(x)",
    "lower": "loss, cost, regret, rmse",
    "either": "score",
    "higher": "accuracy, acc, reward, auc, hv, hypervolume, success rate",
    "effort": "time, runtime, seconds, nfev",
}
TIMES = "time, date, second, minute, hour, day, week, month, year, elapsed, duration"
MISSING = "na, n/a, nan, inf, none, null, timeout, fail, failed"


@lru_cache(maxsize=4096)
def key(label: str) -> str:
    """A label without its capitals, its punctuation, an arrow or a bracket at its end."""
    text = unicodedata.normalize("NFKC", label[:200]).casefold().strip("↑↓ ")
    return re.sub(r"(?<=.)[(\[][^()\[\]]*[)\]]$|[\s_./:-]", "", text)


def _keyed(lists: dict[str, str]) -> dict[str, str]:
    return {key(word): kind for kind, words in lists.items() for word in words.split(", ")}


_ROLES = {word + end: role for word, role in _keyed(ROLES).items() for end in ("", "name", "id")}
_STATISTICS = _keyed(STATISTICS) | dict.fromkeys(("", "final", "test"), "")
_MEASURES = _keyed(MEASURES) | {"": ""}
_KINDS = {
    both: (_STATISTICS[one], _MEASURES[other])
    for one, other in product(_STATISTICS, _MEASURES)
    for both in (one + other, other + one)
}


def role(heading: str) -> str:
    return _ROLES.get(key(heading), "")


@lru_cache(maxsize=4096)
def kind(label: str) -> tuple[str, str]:
    """The statistic and the measure that a label names. Either is "" if it names none."""
    is_signs = re.fullmatch(r"[-+−–=≈~/ ]+", label)
    return ("standing", "") if is_signs else _KINDS.get(key(label), ("", ""))


def is_time(symbol: str) -> bool:
    return symbol == "t" or key(symbol).removesuffix("s") in TIMES.split(", ")


@lru_cache(maxsize=4096)
def spelling(name: str) -> str:
    """A name as it is matched with another: any capitals and spaces will do."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
