"""What a further column does to the runs: it numbers them, keeps them apart, or describes them."""

import re

import pandas as pd

from spade_core.analysis.importing import cells, labels, words
from spade_core.analysis.importing.blocks import SECTION
from spade_core.analysis.importing.roles import OTHER, VALUE
from spade_core.analysis.importing.sides import FEWEST_RUNS, Sides
from spade_core.tables.reading import listed

POOLED = "pooled"
# What a run took is no outcome if it recurs throughout, as a budget does.
OUTCOMES = (words.MEASURES - words.EFFORT) | words.vocabulary(
    "status converged feasible solved ok message reason termination stop host node worker job pid "
    "date timestamp started finished note notes comment comments unnamed"
)
OPTIONS = words.vocabulary(
    "pop popsize population swarm particles np w inertia c cr lr topology config configuration "
    "params parameters version mutation crossover"
)


def is_outcome(heading: str) -> bool:
    """Whether it says how a run went, or where and when."""
    said = set(words.of(heading))
    return bool(said & OUTCOMES - {"f", "y"}) and not said & {"limit", "max", "budget", "noise"}


def find_numeric_labels(sides: Sides) -> None:
    """Numbers that recur by design are no results, whatever their heading."""
    block, roles, choices = sides.block, sides.roles, sides.choices
    valued, keys = roles.having(VALUE), sides.keys()
    if len(set(keys)) == len(keys):
        return
    designed = [
        j
        for j in valued
        if not (is_outcome(name := block.heading(j)) or words.statistic(name))
        if not (choices.is_control(name) or choices.has_column(name))
        if labels.is_designed(keys, sides.texts(j), throughout=True)
    ]
    rest = [block.heading(j) for j in valued if j not in designed]
    is_long = len(sides.naming) > 1 or any(map(words.is_measure, rest))
    if len(rest) >= (1 if is_long else 2):
        roles.update({j: OTHER for j in designed if _role(sides, j) != POOLED})


def keep_apart(sides: Sides) -> None:
    rows, roles, block = sides.rows, sides.roles, sides.block
    _refuse_unclear_steps(sides)
    is_wide = sides.across("algorithm") or sides.across("problem")
    spare = [j for j in roles.having(VALUE) if j not in sides.columns.index and not is_wide]
    spare = [j for j in spare if not words.is_measure(block.heading(j))]
    pooled = []
    for j in [*roles.having("split", "variant"), *roles.having(OTHER), *spare]:
        name, role, texts = block.name(j), _role(sides, j), _levels(sides, j)
        if role is None and roles[j] == "split":
            cases = rows.groupby(["problem", "dimension", "split"]).ngroup().tolist()
            if labels.splits(cases, texts):
                sides.notes.append(f"The algorithms differ in {name!r}, which may be unfair.")
        if role == POOLED:
            pooled.append(repr(name))
        elif role == "run":
            rows["run"] = texts
        elif role:
            pairs = zip(rows[role], texts, strict=True)
            rows[role] = [f"{old} {name}={text}".strip() if text else old for old, text in pairs]
        roles[j] = OTHER if role in (None, POOLED) else str(role)
    if pooled:
        sides.notes.append(f"Runs that differ in {listed(pooled)} are pooled.")
    _refuse_mixed_sections(sides)
    if sides.down("checkpoint"):
        steps = rows.checkpoint.map(lambda text: cells.number(text) or 0)
        sides.rows = rows[steps == steps.groupby(sides.keys("run", "seed")).transform("max")]


def _levels(sides: Sides, j: int) -> list[str]:
    texts = sides.texts(j)
    return labels.filled(texts) if labels.is_merged(texts) else texts


def _role(sides: Sides, j: int) -> str | None:
    """None if the column has one value for each entrant and case."""
    heading, known = sides.block.heading(j), sides.roles[j]
    keys, values = sides.keys(), _levels(sides, j)
    if j in sides.roles.given:
        return "split"
    if not labels.splits(keys, values):
        return None
    said, levels = set(words.of(heading)), set(values)
    is_option = known == "variant" or (said & OPTIONS and said <= OPTIONS | {"size", "rate"})
    apart = "settings" if is_option else "split"
    if known in ("split", "variant"):
        return apart
    if is_outcome(heading):
        return POOLED
    if (
        words.describes(heading)
        and not said <= words.ABOUT_A_NAME
        and 2 * len(levels) <= len(values) + 1
    ):
        return apart
    _refuse_unknown_statistics(sides, j, levels)
    pairs = len(set(zip(keys, values, strict=True)))
    if sides.down("run") or sides.down("seed"):
        if labels.splits(sides.keys("run", "seed"), values):
            return apart if 2 * len(levels) <= len(values) else POOLED
        # The runs may be numbered on from one level to the next.
        in_groups = 2 * pairs <= len(keys) and not said & words.EFFORT
        return apart if in_groups and labels.is_designed(keys, values) else POOLED
    if not labels.is_designed(keys, values, throughout=bool(said & words.EFFORT)):
        return POOLED
    if all(map(words.RUN.fullmatch, levels)):
        return "run"
    counting = [set(map(str, range(start, start + len(levels)))) for start in (0, 1)]
    if is_option or levels not in counting or pairs < len(keys):
        return apart
    if len(levels) < FEWEST_RUNS:
        raise _question(sides.block.name(j), "number the runs, or keep them apart", "run", "split")
    return "run"


def _question(name: str, meanings: str, one: str, other: str) -> ValueError:
    return ValueError(
        f"the column {name!r} could {meanings}; say which with --role '{name}={one}' or "
        f"--role '{name}={other}'"
    )


def _refuse_unknown_statistics(sides: Sides, j: int, levels: set[str]) -> None:
    """Under a merged name, papers print statistics, whatever they call them."""
    named = [
        bool(sides.block.rows[i].text(k))
        for k in sides.roles.having(*sides.naming)
        for i in sides.rows.index
    ]
    if not all(named) and not any(re.search("[0-9]", level) for level in levels):
        raise _question(sides.block.name(j), "name statistics, or cases", "statistic", "split")


def _refuse_unclear_steps(sides: Sides) -> None:
    """Many call a run an iteration. Steps that jump about are how many each run took."""
    is_numbered = sides.down("run") or sides.down("seed") or sides.across("run")
    for j in set(sides.roles.having("checkpoint")) - sides.roles.given.keys():
        keys, texts = sides.keys(), sides.texts(j)
        if is_numbered or not labels.splits(keys, texts):
            continue
        moves = pd.Series(sides.numbers([j])[:, 0]).groupby(keys).diff()
        rises, falls = (moves > 0).sum(), (moves < 0).sum()
        if labels.is_designed(keys, texts) or max(rises, falls) >= 3 * min(rises, falls):
            meanings = "number the runs, or the steps of one run"
            raise _question(sides.block.name(j), meanings, "run", "checkpoint")
        sides.rows["checkpoint"], sides.roles[j] = "", OTHER


def _refuse_mixed_sections(sides: Sides) -> None:
    titles = sides.rows[SECTION].tolist()
    if sides.choices.hints.block != 0 and labels.splits(sides.keys("run", "seed"), titles):
        names = listed([repr(title[:40]) for title in dict.fromkeys(titles)], 3)
        one = ", or choose one table with --block" * bool(sides.block.repeats)
        raise ValueError(
            f"the same rows stand under {names}; keep them apart with --role '{SECTION}=split', "
            f"or pool them with --role '{SECTION}=ignore'{one}"
        )
