"""The problems, by name."""

from difflib import get_close_matches

from spade_core import checks
from spade_core.problems import cec2014, landscapes
from spade_core.problems.problem import Entry, Problem

REGISTRY: dict[str, Entry] = {**landscapes.ENTRIES, **cec2014.ENTRIES}


def get_problem(name: str, dimension: int | None = None) -> Problem:
    """A landscape such as "rastrigin" (2-D by default), or "cec2014/f1" to "cec2014/f30" (10-D).

    >>> get_problem("sphere", dimension=3)([1, 2, 2])
    9.0
    """
    if not isinstance(name, str):
        raise TypeError(f"name must be text such as 'cec2014/f4'; got {name!r}")
    key = name.strip().lower()
    if key not in REGISTRY:
        guesses = get_close_matches(key, REGISTRY, n=1, cutoff=0.8)
        hint = f" Did you mean {guesses[0]!r}?" if guesses else ""
        raise ValueError(
            f"unknown problem {name!r}.{hint} The problems are "
            f"{', '.join(landscapes.LANDSCAPES)}, and cec2014/f1 to cec2014/f30"
        )
    entry = REGISTRY[key]
    dimension = entry.usual_dimension if dimension is None else dimension
    return entry.build(checks.whole_among(f"dimension of {key}", dimension, entry.dimensions))
