"""The problems, by name. One that has several protocols is listed once for each, as "hiv:blind"."""

from difflib import get_close_matches

from spade_core.base import checks
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import PROBLEM
from spade_core.problems import cec2014, cec2018, dug, hiv, landscapes, lsgo2013, radar, unlisted
from spade_core.problems.problem import Entry, Problem

# The problems that the player can draw.
WATCHABLE: dict[str, Entry] = {**landscapes.ENTRIES, **cec2014.ENTRIES}
REGISTRY = {**WATCHABLE, **lsgo2013.ENTRIES, **cec2018.ENTRIES, **radar.ENTRIES, **hiv.ENTRIES}
registry.reserve(PROBLEM, (key.partition(mark)[0] for key in REGISTRY for mark in ":/"))


def get_problem(name: str, dimension: int | None = None, protocol: str | None = None) -> Problem:
    """A problem by name, such as "rastrigin", "cec2014/f4", "lsgo2013/f1", "radar" or "hiv".

    >>> get_problem("sphere", dimension=3)([1, 2, 2])
    9.0

    Args:
        name: as in docs/api.md. The large-scale suite downloads its data the first time.
        dimension: by default 2 for a landscape, 10 for CEC2014, and the paper's for the rest.
        protocol: "paper" by default. CEC2018 also has "archive" and "running-best", and "hiv"
            has "blind".
    """
    problem = unloaded(name, dimension, protocol)
    _ = problem.objective  # so that missing data are reported here
    return problem


def unloaded(name: str, dimension: int | None = None, protocol: str | None = None) -> Problem:
    """The problem as `get_problem` gives it, but without fetching any data."""
    key = full_name(name, protocol)
    entry = entry_of(key)
    dimension = entry.usual_dimension if dimension is None else dimension
    return entry.build(checks.whole_among(f"dimension of {key}", dimension, entry.dimensions))


def entry_of(key: str) -> Entry:
    """The entry of the problem with this `full_name`."""
    if dug.is_dug(key):
        return dug.entry(key)
    return REGISTRY.get(key) or unlisted.ENTRIES.get(key) or plugged_in()[key]


def is_watchable(key: str) -> bool:
    return key in WATCHABLE or dug.is_dug(key)


def plugged_in() -> dict[str, Entry]:
    """The problems that plug-ins have brought, without their suites."""
    entries = {}
    for key, plugins in registry.listed(PROBLEM).items():
        sizes = {plugin.thing.dimension: plugin.thing for plugin in plugins}
        if len(sizes) == len(plugins) and len({plugin.name for plugin in plugins}) == 1:
            entries[key] = Entry(plugins[0].name, list(sizes), next(iter(sizes)), sizes.__getitem__)
    return entries


def full_name(name: str, protocol: str | None = None) -> str:
    if not isinstance(name, str):
        raise TypeError(f"name must be text such as 'cec2014/f4'; got {name!r}")
    if dug.is_dug(name):
        return dug.name_of(dug.bumps_of(name))
    if name in unlisted.ENTRIES:
        return name
    base, _, named = name.strip().lower().partition(":")
    offered = [key.partition(":")[2] for key in REGISTRY if key.partition(":")[0] == base]
    if not offered and registry.find(PROBLEM, name):
        if (base := registry.key_of(name)) not in plugged_in():
            raise ValueError(f"{name} is a suite of problems, and only an experiment takes a suite")
        offered, named = [""], ""
    if not offered:
        guesses = get_close_matches(base, {key.partition(":")[0] for key in REGISTRY}, 1, 0.8)
        hint = f" Did you mean {guesses[0]!r}?" if guesses else ""
        single = ", ".join([*landscapes.LANDSCAPES, *list(registry.listed(PROBLEM))[:10]])
        raise ValueError(
            f"unknown problem {name!r}.{hint} The problems are {single}, "
            "radar, hiv, cec2014/f1 to cec2014/f30, lsgo2013/f1 to f15, and cec2018/df1 to df14"
        )
    if named and protocol not in (None, named):
        raise ValueError(f"{name!r} names another protocol than {protocol!r}")
    chosen = named or protocol
    if offered == [""]:
        # The one protocol of such a problem is the paper's.
        checks.one_of(f"protocol of {base}", "paper" if chosen is None else chosen, ["paper"])
        return base
    chosen = offered[0] if chosen is None else chosen
    return f"{base}:{checks.one_of(f'protocol of {base}', chosen, offered)}"
