"""Every optimiser, by name. To add one, write a module like pso.py and list it here."""

from typing import Any

from spade_core import checks
from spade_core.rivals import (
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
from spade_core.search.method import SPADEPSO, Method

METHODS = {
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
    )
}


def method_named(name: Any, argument: str = "method") -> Method:
    """Capitals do not matter."""
    return METHODS[
        checks.one_of(argument, name.lower() if isinstance(name, str) else name, METHODS)
    ]
