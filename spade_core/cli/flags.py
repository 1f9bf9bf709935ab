"""Options that several commands share."""

import inspect
import secrets
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from spade_core.reading.tables.finding import content_of
from spade_core.reading.tables.hints import Hints

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Sheet = Annotated[str | None, typer.Option(help="Which sheet of a workbook to read.")]
Decimal = Annotated[str | None, typer.Option(help="The decimal mark, . or , if it is unclear.")]
Protocol = Annotated[
    str | None,
    typer.Option(help="paper (the default); archive or running-best for cec2018; blind for hiv."),
]
Read = TypeVar("Read")
Seed = Annotated[int | None, typer.Option(min=0, help="By default a fresh one.")]
Budget = Annotated[int | None, typer.Option(help="By default 10,000 for each unknown.")]
Data = Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx table.")]
HeaderRow = Annotated[
    int | None, typer.Option(min=0, help="The row of the headings, or 0 for none.")
]
Encoding = Annotated[
    str | None, typer.Option(help="Such as gbk, if it is not Unicode or Windows-1252.")
]
Port = Annotated[
    int | None, typer.Option(min=1, max=65535, help="By default, the first free from 8501.")
]
Plugins = Annotated[
    list[str] | None,
    typer.Option("--plugin", help="A file of your own optimisers, voting rules or problems."),
]
HINTS = {
    "encoding": Encoding,
    "sheet": Sheet,
    "decimal": Decimal,
    "header_row": HeaderRow,
    "block": Annotated[
        int | None, typer.Option(min=0, help="Which of several tables, from 1. 0 joins them.")
    ],
    "date_order": Annotated[str | None, typer.Option(help="dmy, mdy, ymd or none, if unclear.")],
    "clock": Annotated[str | None, typer.Option(help="Whether 1:30 is h:mm or m:ss.")],
    "time_unit": Annotated[
        str | None,
        typer.Option(help="Count dates and clock times in seconds, minutes, hours, days or weeks."),
    ],
}


def with_hints(command: Callable[..., None]) -> Callable[..., None]:
    """Turns the command's parameter `hints` into an option for each hint."""

    @wraps(command)
    def hinted(**options: Any) -> None:
        hints = Hints(**{name: options.pop(name) for name in HINTS})
        command(**options, hints=hints)

    keyword = inspect.Parameter.KEYWORD_ONLY
    own = [p for p in inspect.signature(command).parameters.values() if p.name != "hints"]
    added = [inspect.Parameter(n, keyword, default=None, annotation=a) for n, a in HINTS.items()]
    hinted.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    hinted.__annotations__ = {p.name: p.annotation for p in (*own, *added)}
    return hinted


def seed_or_fresh(seed: int | None) -> int:
    return secrets.randbits(32) if seed is None else seed


def read_table(reader: Callable[[bytes, Hints], Read], path: Path, hints: Hints) -> Read:
    try:
        return reader(content_of(path), hints)
    except ValueError as error:
        raise ValueError(f"{path} cannot be read: {error}") from None
