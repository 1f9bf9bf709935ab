"""SpadePSO: a particle swarm whose leader is chosen by a surprisingly popular vote.

The names here are the public interface. They are imported at the first use of one, so that the
command's help needs no numba. The submodules are internal.
"""

# ruff: noqa: F403, F405
import sys
from importlib import import_module
from typing import TYPE_CHECKING

from spade_core.base.stored_names import StoredNames

sys.meta_path.append(StoredNames())

__all__ = [
    "SpadePSO",
    "benchmark",
    "compare",
    "fit",
    "get_problem",
    "make_problem",
    "minimize",
    "record",
    "spa_vote",
]

if TYPE_CHECKING:
    from spade_core.views.public_names import *
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("spade_core.views.public_names"), name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
