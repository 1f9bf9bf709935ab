"""What the commands print. Results go to standard output, and all else to standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

from spade_core.tables.table import Table

BAD_INPUT, UNFINISHED, INTERRUPTED = 2, 1, 130


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def refuse(message: str, status: int = BAD_INPUT) -> NoReturn:
    tell(f"Error: {message}")
    raise typer.Exit(status)


@contextmanager
def refusing() -> Iterator[None]:
    """Around whatever reads the user's input."""
    try:
        yield
    except OSError as error:
        refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except (TypeError, ValueError) as error:
        refuse(str(error))


def print_table(table: Table) -> None:
    print(table.text())
