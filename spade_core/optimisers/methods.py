"""Every optimiser, by name. To add one, write a module like pso.py and list it here."""

from typing import Any

from spade_core.base import checks
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import OPTIMISER, kind_of
from spade_core.optimisers import auto
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.plain_classes import PlainMethod
from spade_core.optimisers.rivals import (
    cc_rdg3,
    clpso,
    dmo,
    forerunners,
    gl_pso,
    l_shade,
    l_spadepso,
    olpso,
    pso,
    tslpso,
    xpso,
)
from spade_core.optimisers.spadepso.engine import SPADEPSO

METHODS: dict[str, Method[Any]] = {
    method.name: method
    for method in (
        SPADEPSO,
        l_spadepso.METHOD,
        pso.METHOD,
        clpso.METHOD,
        olpso.METHOD,
        l_shade.METHOD,
        forerunners.HCLPSO,
        gl_pso.METHOD,
        tslpso.METHOD,
        forerunners.SPA_CATLEPSO,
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
    """The method of a name, in any case, or of a class with `ask` and `tell`."""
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
