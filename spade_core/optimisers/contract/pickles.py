"""What a pickle says of its run, and the checks that it is still that run."""

import warnings
import zlib
from typing import Any

import numpy as np

from spade_core.optimisers.contract.search import Search

# Raise it when a change to the code alters results. Stores then keep older runs, but do not reuse
# them, and pickles say which revision made them.
REVISION = 1
# Format 2 added the revision and the checksums, and left out other methods' options. Format 3
# added log scales, maximising, and how time or patience shaped and ended a run.
FORMAT = 3

Stored = dict[str, Any]


def checksum(*arrays: np.ndarray, start: int = 0) -> int:
    for array in arrays:
        start = zlib.crc32(np.ascontiguousarray(array).data, start)
    return start


def describe(search: Search[Any]) -> Stored:
    """The run's identity in plain data."""
    identity = {"bounds": search.bounds, "options": search.options.described()}
    return {"format": FORMAT, "revision": REVISION, **identity, "key": search.rules.key}


def revision_of(stored: Stored) -> int:
    """The engine's revision in a pickle. A format that is too new is refused."""
    if stored["format"] > FORMAT:
        raise ValueError(
            f"this run was saved in format {stored['format']}, and this release reads up to format "
            f"{FORMAT}; upgrade spadepso"
        )
    return stored.get("revision", 1)


def warn_if_revised(stored: Stored) -> None:
    """Warn if the engine has changed since a run was stored that no checksum can vouch for."""
    if (revision := revision_of(stored)) != REVISION:
        warnings.warn(
            f"This run was made by revision {revision} of the engine, and goes on with revision "
            f"{REVISION}, whose arithmetic differs.",
            stacklevel=3,
        )
