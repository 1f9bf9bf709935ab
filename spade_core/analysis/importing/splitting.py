"""What a further column does to the runs: it numbers them, keeps them apart, or only describes them."""

from collections.abc import Sequence

import pandas as pd

from spade_core.analysis.importing import labels, words

KEYS = ["names", "algorithm", "problem", "dimension", "settings", "split", "statistic", "measure"]
# These say how a run went, or where and when.
OUTCOMES = words.MEASURES | words.vocabulary(
    "status converged feasible solved ok message reason termination stop host node worker job pid "
    "date timestamp started finished note notes comment comments unnamed"
)
OPTIONS = words.vocabulary(
    "pop popsize population swarm particles np w inertia c cr lr topology config configuration "
    "params parameters version variant mutation crossover"
)
FEWEST_RUNS = 5


def keys_of(rows: pd.DataFrame, *more: str) -> list[int]:
    return rows.groupby([*KEYS, *more], sort=False).ngroup().tolist()


def role(rows: pd.DataFrame, heading: str, values: Sequence[str], is_known: bool) -> str | None:
    """ "split", "settings" or "run"; "pooled" if the runs differ in it by chance; or else None.

    `is_known` says that the heading is that of a budget, an instance or the like.
    """
    keys = keys_of(rows)
    if not labels.splits(keys, values):
        return None
    said = set(words.of(heading))
    apart = "settings" if said & OPTIONS and said <= OPTIONS | {"size", "rate"} else "split"
    if is_known:
        return apart
    is_numbered = bool((rows.run != "").any() or (rows.seed != "").any())
    runs = keys_of(rows, "run", "seed")
    is_spent = bool(said & words.EFFORT) and not said & {"time", "seconds", "runtime"}
    if said & OUTCOMES and not is_spent or not heading:
        return "pooled"
    is_designed = labels.is_designed(keys, values)
    if is_numbered:
        repeats = labels.splits(runs, values) and 2 * len(set(values)) <= len(values)
        is_grouped = 2 * len(set(zip(keys, values, strict=True))) <= len(keys)
        return apart if repeats or is_designed and is_grouped and not is_spent else "pooled"
    if not is_designed:
        return "pooled"
    levels = set(values)
    if all(map(words.RUN.fullmatch, levels)):
        return "run"
    counting = [set(map(str, range(start, start + len(levels)))) for start in (0, 1)]
    if (
        levels in counting
        and len(set(zip(keys, values, strict=True))) == len(keys)
        and apart == "split"
    ):
        if len(levels) < FEWEST_RUNS:
            raise ValueError(
                f"the column {heading!r} could number the runs, or keep them apart; say which with "
                f"--role '{heading}=run' or --role '{heading}=split'"
            )
        return "run"
    return apart
