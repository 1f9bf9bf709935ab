"""What the commands print. Results go to standard output, and all else to standard error."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NoReturn

import typer
from rich.console import Console

from spade_core.base.progress import Progress
from spade_core.base.text.table import plain_value

BAD_INPUT, UNFINISHED, INTERRUPTED = 2, 1, 130


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def refuse(message: str, status: int = BAD_INPUT) -> NoReturn:
    tell(f"Error: {message}")
    raise typer.Exit(status)


@contextmanager
def refusing() -> Iterator[None]:
    """Turns an error in the user's input into a sentence and an exit status."""
    try:
        yield
    except OSError as error:
        refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except (TypeError, ValueError) as error:
        refuse(str(error))


@contextmanager
def stray_output_aside() -> Iterator[None]:
    """Sends even C's output to standard error, or a line from `milp` would spoil the JSON."""
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


@contextmanager
def status_line() -> Iterator[Progress]:
    with Console(stderr=True).status("Starting. The first time, this compiles") as line:
        # Only a new text is worth drawing.
        show = lru_cache(maxsize=1)(line.update)
        yield lambda share: show(f"Searching: {int(100 * share)}%")


def print_report(report: dict[str, Any], as_json: bool) -> None:
    for note in report.get("notes", ()):
        tell(f"Note: {note}")
    if as_json:
        print(json.dumps({name: plain_value(value) for name, value in report.items()}))
        return
    report.pop("notes", None)
    width = max(map(len, report))
    for name, value in report.items():
        print(f"{name:<{width}}  {_text(value)}")


def _text(value: Any) -> str:
    if not isinstance(value, dict):
        return ", ".join(value) if isinstance(value, tuple) else str(value)
    return ", ".join(
        f"{name}: ({_text(part)})" if isinstance(part, dict) else f"{name} = {part:.9g}"
        for name, part in value.items()
        if part is not None
    )
