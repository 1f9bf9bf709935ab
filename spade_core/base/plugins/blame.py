"""Errors that name the plug-in at fault."""

import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any


class PluginError(ValueError):
    """Someone's optimiser, voting rule or problem has failed."""


def call_plugin(who: str, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
    try:
        return function(*arguments, **named)
    except (Exception, SystemExit) as error:
        raise PluginError(f"{who} raised {cause(error)}") from error


def cause(error: BaseException) -> str:
    """What went wrong, and the last line of the plug-in's own file on the way there."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    # Code that was sent to a worker has lost its file's name.
    file = f"{Path(own[-1].filename).name}, " if own and own[-1].filename[:1] != "<" else ""
    place = f" ({file}line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {error!s:.500}".removesuffix(": ") + place
