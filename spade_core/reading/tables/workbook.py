"""An xlsx workbook's sheets as grids."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from spade_core.base.text.wording import listed
from spade_core.reading.tables.cells import Cell
from spade_core.reading.tables.grid import USUAL, Grid
from spade_core.reading.tables.hints import Question
from spade_core.reading.tables.reading import spans

MAX_UNZIPPED_BYTES, MOST_TITLES = 100 << 20, 1_000
STARTS = (b"PK\x03\x04", b"PK\x05\x06")
# What openpyxl does not tell when it streams a sheet.
HIDDEN = re.compile(rb'<row (?=[^<>]*hidden="(?:1|true)")[^<>]*?\br="([0-9]+)"')
UNCALCULATED = re.compile(
    rb'<c (?![^<>]*t="str")[^<>]*?\br="(\w+)"[^<>]*><f\b[^<>]*(?:/>|>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)


def read(content: bytes, wanted: str | None) -> list[Grid]:
    """The sheet of this name alone, or else all that are not hidden."""
    import openpyxl

    with _explained(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(part.file_size for part in archive.infolist())
    if size > MAX_UNZIPPED_BYTES:
        raise ValueError(f"it unpacks to over {MAX_UNZIPPED_BYTES >> 20} MB")
    with _explained():
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    sheets = [sheet for sheet in book.worksheets if sheet.title == wanted] if wanted else shown
    if not sheets:
        names = listed([*map(repr, book.sheetnames)], 30)
        raise Question(f"it has no sheet {wanted!r}, but it has {names}", "--sheet NAME")
    return [_grid(sheet) for sheet in sheets]


def cell_of(value: Any) -> Cell:
    """A value from a workbook or from memory, as a grid takes it."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, dt.timedelta):
        return f"{value.days} days {dt.timedelta(0, value.seconds, value.microseconds)}"
    return "" if value is None else str(value)


def _grid(sheet: Any) -> Grid:
    with _explained(), sheet._get_source() as source:
        xml = source.read()
    # Before the slow parsing.
    USUAL.check(xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>") - MOST_TITLES)
    grid = Grid(_rows(sheet))
    grid.sheet = sheet.title
    if hidden := [*map(int, HIDDEN.findall(xml))]:
        grid.notes += (f"Hidden in the workbook, but read like any other: {spans(hidden)}.",)
    if places := [place.decode() for place in UNCALCULATED.findall(xml)]:
        grid.notes += (f"Formulas with no stored value, which are blanks: {listed(places)}.",)
    return grid


def _rows(sheet: Any) -> Iterator[list[Cell]]:
    sheet.reset_dimensions()  # some programs declare them wrongly
    with _explained():
        yield from ([*map(cell_of, row)] for row in sheet.values)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    # A damaged workbook can fail anywhere in the zip, the XML or openpyxl.
    except Exception as error:
        raise ValueError("it is not a whole xlsx workbook; save it again as xlsx or CSV") from error
