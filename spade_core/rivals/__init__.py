"""Every optimiser, by name. To add one, write a module like pso.py and list it here."""

from typing import Any

from spade_core import checks
from spade_core.plugins import registry
from spade_core.plugins.kinds import OPTIMISER, kind_of
from spade_core.rivals import (
    auto,
    cc_rdg3,
    clpso,
    dmo,
    gl_pso,
    l_shade,
    l_spadepso,
    olpso,
    pso,
    relatives,
    tslpso,
    xpso,
)
from spade_core.search.adapter import PlainMethod
from spade_core.search.method import Method
from spade_core.swarm.engine import SPADEPSO

METHODS: dict[str, Method[Any]] = {
    method.name: method
    for method in (
        SPADEPSO,
        l_spadepso.METHOD,
        pso.METHOD,
        clpso.METHOD,
        olpso.METHOD,
        l_shade.METHOD,
        relatives.HCLPSO,
        gl_pso.METHOD,
        tslpso.METHOD,
        relatives.SPA_CATLEPSO,
        xpso.METHOD,
        dmo.METHOD,
        cc_rdg3.METHOD,
        auto.METHOD,
    )
}
registry.reserve(OPTIMISER, (*METHODS, "third-topology"))


def methods() -> dict[str, Method[Any]]:
    """Ours, then those that plug-ins have brought."""
    return METHODS | {
        registry.key_of(title): PlainMethod.of(plugin.thing, title)
        for title, (plugin,) in registry.titled(OPTIMISER).items()
    }


def method_named(name: Any, argument: str = "method") -> Method[Any]:
    """From a name, in which capitals do not matter, or from a class with `ask` and `tell`."""
    if isinstance(name, str):
        known = METHODS if name.lower() in METHODS else methods()
        return known[checks.one_of(argument, name.lower(), known)]
    if kind_of(name) == OPTIMISER:
        return PlainMethod.of(name, registry.name_of(OPTIMISER, name))
    if kind_of(type(name)) == OPTIMISER:
        raise TypeError(
            f"{argument} must be the class {type(name).__name__}, not an instance of it"
        )
    raise ValueError(
        f"{argument} must be one of {', '.join(map(repr, methods()))}, or a class with ask and "
        f"tell; got {name!r}"
    )
