"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

import numpy as np
import typer

from spade_core.tables.columns import Hints, content_of

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Sheet = Annotated[str | None, typer.Option(help="Of a workbook with several tables.")]
Decimal = Annotated[str | None, typer.Option(help="The decimal mark, . or , if it is unclear.")]
Protocol = Annotated[
    str | None, typer.Option(help="paper (the default); archive for cec2018; blind for hiv.")
]
Read = TypeVar("Read")
Seed = Annotated[int | None, typer.Option(min=0, help="By default a fresh one.")]
Budget = Annotated[int | None, typer.Option(help="By default 10,000 a dimension.")]
Data = Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx table.")]
HeaderRow = Annotated[int | None, typer.Option(min=0, help="If it is unclear. 0 for no header.")]


def seed_or_fresh(seed: int | None) -> int:
    return int(np.random.default_rng().integers(2**32)) if seed is None else seed


def read_table(reader: Callable[[bytes, Hints], Read], path: Path, hints: Hints) -> Read:
    try:
        return reader(content_of(path), hints)
    except ValueError as error:
        raise ValueError(f"{path} cannot be read: {error}") from None
