"""What the form for an experiment offers: suites, their functions, optimisers and settings."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple, cast

from spade_core.base import checks
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE, PROBLEM
from spade_core.optimisers.contract.plain_classes import PlainMethod
from spade_core.optimisers.methods import method_named, methods
from spade_core.problems import cec2014, cec2018, hiv, landscapes, lsgo2013, radar
from spade_core.problems.problem import Entry, Problem
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.plan import Case
from spade_core.teaching.lessons.opening import SLIDERS

OWN = "Your problems"
USUAL_DIMENSIONS = (2, 3, 5, 10, 20, 30, 50, 100)


class SuiteFunction(NamedTuple):
    title: str
    dimensions: Sequence[int]
    usual_dimension: int
    # A plug-in's problem in each dimension. A built-in one goes by its name.
    own: dict[int, Problem] | None = None


def suites() -> dict[str, dict[str, SuiteFunction]]:
    """The suites by title, each with its functions by name."""
    fronts = {
        f"Moving fronts, {protocol}": {
            name: entry for name, entry in cec2018.ENTRIES.items() if name.endswith(f":{protocol}")
        }
        for protocol in cec2018.PROTOCOLS
    }
    ours = {
        "CEC2014": cec2014.ENTRIES,
        "Landscapes": landscapes.ENTRIES,
        "Radar and HIV": radar.ENTRIES | hiv.ENTRIES,
        "1,000 dimensions": lsgo2013.ENTRIES,
        **fronts,
    }
    found = {
        title: {name: _built_in(name, entry) for name, entry in entries.items()}
        for title, entries in ours.items()
    }
    return ({OWN: own} if (own := _plugged_in()) else {}) | found


def _built_in(name: str, entry: Entry) -> SuiteFunction:
    title = entry.title.removeprefix("CEC2014 ")
    title += f", {name.partition(':')[2]}" * name.startswith("hiv:")
    return SuiteFunction(title, entry.dimensions, entry.usual_dimension)


def _plugged_in() -> dict[str, SuiteFunction]:
    sizes: dict[str, dict[int, Problem]] = {}
    for plugins in registry.listed(PROBLEM).values():
        for plugin in plugins:
            title = registry.title_of(PROBLEM, plugin)
            sizes.setdefault(title, {})[plugin.thing.dimension] = plugin.thing
    return {name: SuiteFunction(name, [*own], next(iter(own)), own) for name, own in sizes.items()}


def dimensions(functions: Sequence[SuiteFunction]) -> list[int]:
    """The dimensions to list: usual ones, in which all the functions exist."""
    listed = {*USUAL_DIMENSIONS, *(size for each in functions for size in each.own or ())}
    return sorted(size for size in listed if all(size in each.dimensions for each in functions))


def cases(functions: dict[str, SuiteFunction], sizes: Sequence[Any]) -> list[Case]:
    """The functions in these sizes, or with none, each in its usual one."""
    found: list[Case] = []
    for size, (name, function) in product(sizes or [None], functions.items()):
        asked = function.usual_dimension if size is None else size
        asked = checks.whole_among(f"the dimension of {name}", asked, function.dimensions)
        found.append(function.own[asked] if function.own else (name, asked))
    return found


def optimisers() -> dict[str, str]:
    """Titles by name. A plug-in's voting rule stands for SpadePSO with that rule."""
    titles = {name: method.title for name, method in methods().items()}
    rules = (name for name in registry.listed(GUIDE) if name not in titles)
    return titles | {name: f"SpadePSO with {name}" for name in rules}


def settings(names: Sequence[str]) -> dict[str, tuple[str, list[str]]]:
    """The options that any of these optimisers takes, each with a label and some values."""
    found = {}
    for method in (method_named(typed_plan.entrant(name)[0]) for name in names):
        for name in method.takes:
            if option := method.declares.declared().get(name):
                values = option.choices or option.worth_trying
                found[name] = f"{option.label} · {name}", [*map(str, values)]
            else:
                found[name] = name, [str(cast(PlainMethod, method).defaults[name])]
    return {name: found[name] for name in [*SLIDERS, *found] if name in found}
