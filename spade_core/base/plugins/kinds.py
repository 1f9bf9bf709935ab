"""How to tell which kind of plug-in an object is."""

import inspect
from typing import Any

OPTIMISER, GUIDE, PROBLEM = "algorithm", "guide", "problem"


class OwnProblem:
    """The base class of what `make_problem` returns."""

    name: str
    fun: Any


def kind_of(thing: Any) -> str | None:
    """The kind of plug-in that it is, or None. A list of problems counts as a problem."""
    if inspect.isclass(thing):
        able = all(callable(getattr(thing, name, None)) for name in ("ask", "tell"))
        return OPTIMISER if able else None
    if members(thing) and all(isinstance(each, OwnProblem) for each in members(thing)):
        return PROBLEM
    return GUIDE if _takes_two(thing) else None


def members(thing: Any) -> list[Any]:
    return list(thing) if isinstance(thing, list | tuple) else [thing]


def required_parameters(function: Any) -> list[str]:
    """The names of those with no default. Empty if Python cannot tell, as for compiled code."""
    try:
        parameters = inspect.signature(function, follow_wrapped=False).parameters.values()
    except (TypeError, ValueError):
        return []
    starred = inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD
    return [p.name for p in parameters if p.default is p.empty and p.kind not in starred]


def _takes_two(thing: Any) -> bool:
    try:
        inspect.signature(thing).bind("links", "pbest_values")
    except (TypeError, ValueError):
        return False
    return True
