"""An experiment as people type it, on the command line or in Python."""

import csv
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import product
from typing import Any

from spade_core.base import checks
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE, PROBLEM
from spade_core.base.text.wording import counted
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.methods import method_named, methods
from spade_core.problems import REGISTRY, entry_of, full_name
from spade_core.problems.problem import Problem
from spade_core.studies.experiments.plan import Case, Plan, Variant, grid, problem_of

MAX_NUMBERS = 1_000
# As text, "false" would be true to a plug-in.
WORDS = {"true": True, "false": False, "none": None}


def whole_numbers(name: str, text: str) -> list[int]:
    """The numbers in a text such as "1-5,17"."""
    found: list[int] = []
    for item in _items(re.sub(r"\s*[-–]\s*", "-", text.lower())) or [""]:
        span = re.fullmatch(r"(?:d?f)?([0-9]{1,9})(?:-(?:d?f)?([0-9]{1,9}))?", item)
        numbers = range(int(span[1]), int(span[2] or span[1]) + 1) if span else range(0)
        if not 0 < len(numbers) <= MAX_NUMBERS - len(found):
            raise ValueError(
                f"{name} must be up to {MAX_NUMBERS:,} numbers or rising ranges, such as 1-5,17; "
                f"got {text[:60]!r}"
            )
        found += numbers
    return list(dict.fromkeys(found))


def cases(
    problems: str,
    dimensions: str | None = None,
    functions: str | None = None,
    protocol: str | None = None,
) -> list[Case]:
    """The cases of some suites and problems, each perhaps with a protocol, as in "hiv:blind".

    `functions` picks from the suites.
    """
    sizes: list[Any] = whole_numbers("the dimension", dimensions) if dimensions else [None]
    names = _items(problems.lower())
    own = {name: [each.thing for each in registry.find(PROBLEM, name)] for name in names}
    suites = {name: _members(name, functions, protocol) for name in names if not own[name]}
    if not names:
        raise ValueError("name a suite or problems, such as cec2014 or rastrigin,ackley")
    if functions and not any(suites.values()) and max(map(len, own.values())) < 2:
        raise ValueError(
            f"functions can only be picked from a suite such as cec2014, not {problems!r}"
        )
    found: list[Case] = []
    for name in filter(own.get, own):
        found += picked(own[name], name, dimensions, functions if len(own[name]) > 1 else None)
    for size, (name, members) in product(sizes, suites.items()):
        if members and not functions:
            # Some of a suite's functions do not exist in every dimension.
            members = [
                key for key in members if _size(key, size) in REGISTRY[key].dimensions
            ] or members
        for key in members or [full_name(name, protocol)]:
            asked = _size(key, size) if members else size
            problem = problem_of(key, asked or entry_of(key).usual_dimension)
            found.append((problem.name, problem.dimension))
    return found


def picked(
    suite: list[Problem], name: str, dimensions: str | None, functions: str | None
) -> Iterator[Problem]:
    """Some of a plug-in's problems. In each dimension they count from 1, in the list's order."""
    for size in whole_numbers("the dimension", dimensions) if dimensions else [None]:
        members = [problem for problem in suite if size in (None, problem.dimension)]
        if not members:
            offered = sorted({problem.dimension for problem in suite})
            checks.whole_among(f"dimension of {name}", size, offered)
        if size is None and len({problem.name for problem in suite}) < len(suite):
            # The same functions in several dimensions: the first is the usual one.
            members = [problem for problem in suite if problem.dimension == suite[0].dimension]
        numbers = whole_numbers("the functions", functions) if functions else None
        for number in numbers or range(1, len(members) + 1):
            yield members[checks.whole(f"a function of {name}", number, 1, len(members)) - 1]


def _members(name: str, functions: str | None, protocol: str | None) -> list[str]:
    """The problems of a suite, or none if the name is not a suite's."""
    suite, colon, named = name.partition(":")
    bases = dict.fromkeys(key.partition(":")[0] for key in REGISTRY if key.startswith(f"{suite}/"))
    if bases and functions:
        stem = next(iter(bases)).removesuffix("1")
        bases = dict.fromkeys(f"{stem}{f}" for f in whole_numbers("the functions", functions))
    return [full_name(f"{base}{colon}{named}", protocol) for base in bases]


def _size(key: str, size: int | None) -> int | None:
    """The dimension to ask for. In lsgo2013, 1,000 also stands for the 905 of two functions."""
    return REGISTRY[key].usual_dimension if key.startswith("lsgo2013/") and size == 1_000 else size


def choices(assignments: Iterable[str]) -> dict[str, list[Any]]:
    """Each option's values, from texts such as "k0=3", "guide=surprise,gbest" and "n_exp=0-5"."""
    found: dict[str, list[Any]] = {}
    for assignment in assignments:
        name, _, values = (part.strip() for part in assignment.partition("="))
        if not (name and _items(values)):
            raise ValueError(f"a setting must look like k0=3 or k0=1,2,4; got {assignment[:60]!r}")
        for item in _items(values):
            is_range = re.fullmatch(r"[0-9]+-[0-9]+", item)
            meant = whole_numbers(name, item) if is_range else [typed(item)]
            found.setdefault(name.replace("-", "_"), []).extend(meant)
    return found


def single_choices(algorithm: str, assignments: Iterable[str]) -> dict[str, Any]:
    found = _as_taken(method_named(algorithm), choices(assignments))
    for name, values in found.items():
        if len(values) > 1:
            raise ValueError(f"one run takes one value of {name}; bench takes several")
    return {name: value for name, (value,) in found.items()}


def variants(lines: Iterable[str], common: dict[str, list[Any]]) -> list[Variant]:
    """The variants that lines such as "spadepso k0=1,2 n_exp=0" ask for."""
    found: list[Variant] = []
    for line in lines:
        if words := re.sub(r"\s*([=,])\s*", r"\1", line).split():
            found += shared_out(_items(words[0]), common | choices(words[1:]))
    if not found:
        raise ValueError("name at least one algorithm, such as spadepso")
    return found


def shared_out(names: list[str], options: dict[str, list[Any]]) -> list[Variant]:
    """Each algorithm with the options that it takes. One that none takes is left to be refused."""
    entries = [entrant(name) for name in names]
    chosen = [method_named(algorithm, "the algorithm") for algorithm, _ in entries]
    taken = {o for o in options for method in chosen if method.accepts(_spelled(method, o))}
    found = []
    for (algorithm, fixed), method in zip(entries, chosen, strict=True):
        own = {
            o: x
            for o, x in options.items()
            if method.accepts(_spelled(method, o)) or o not in taken
        }
        found += grid([algorithm], _as_taken(method, own) | {o: [x] for o, x in fixed.items()})
    return found


def entrant(name: str) -> tuple[str, dict[str, Any]]:
    """The algorithm and options that a name means. A voting rule's means SpadePSO with it."""
    is_rule = registry.find(GUIDE, name) and name.lower() not in methods()
    return ("spadepso", {"guide": name.lower()}) if is_rule else (name.lower(), {})


def _spelled(method: Method[Any], option: str) -> str:
    """An option's name as the method takes it. Capitals matter only where a plug-in needs them."""
    alike = [name for name in method.takes if name.lower() == option.lower()]
    if alike:
        return option if option in alike else alike[0]
    return option if method.accepts(option) else option.lower()


def _as_taken(method: Method[Any], options: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The options as the method takes them: words in lower case, unless they are a plug-in's."""
    found: dict[str, list[Any]] = {}
    for option, values in options.items():
        name = _spelled(method, option)
        words = {"none": None} if name == "target" else {}
        ours = name in method.declares.declared()
        for value in values:
            if isinstance(value, str) and ours:
                value = words.get(value.lower(), value.lower())
            elif isinstance(value, str):
                value = WORDS.get(value.lower(), value)
            found.setdefault(name, []).append(value)
    return found


def _items(text: str) -> list[str]:
    return re.findall(r"[^,;\s]+", text)


def typed(text: str) -> Any:
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return text


def title(plan: Plan) -> str:
    """A line that tells one experiment from another."""
    budgets = {json.loads(cell.settings)["max_evals"] for cell in plan.cells}
    problems = list(dict.fromkeys(cell.problem for cell in plan.cells))
    dimensions = ", ".join(map(str, sorted({cell.dimension for cell in plan.cells})))
    settings = len(plan.cells) // len({(cell.problem, cell.dimension) for cell in plan.cells})
    others = f" and {len(problems) - 1} more" * (len(problems) > 1)
    budget = f" of {min(budgets):,} evaluations" * (len(budgets) == 1)
    return (
        f"{counted(settings, 'setting')} on {problems[0]}{others} in {dimensions}-D, "
        f"{counted(plan.runs, 'run')}{budget}, seed {plan.seed}"
    )


def names_in(text: str) -> tuple[str, ...]:
    """The names in "A,B". One with a comma in it has quotes."""
    names = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return tuple(filter(None, map(str.strip, names)))
