"""A CSV or xlsx file as rows of cells."""

import datetime as dt
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple

from spade_core.tables import dialects
from spade_core.tables.decoding import decoded
from spade_core.tables.numbers import Cell as Cell

MAX_BYTES, MAX_UNZIPPED_BYTES = 20 << 20, 100 << 20
MAX_ROWS, MAX_COLUMNS = 200_000, 1_000
# Rows that are no data, such as headers, comments and footers, come on top.
MAX_OTHER_ROWS = 50_000
# With the empty ones: as many as a spreadsheet has.
MAX_LINES = 1 << 20
TOO_MANY = f"a table may have {MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns"
ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
# Strict workbooks differ from the usual ones in little but these names.
STRICT = b"http://purl.oclc.org/ooxml/"
USUAL_NAMES = {
    STRICT + part: b"http://schemas.openxmlformats.org/" + part.replace(b"/", b"/2006/")
    for part in (b"spreadsheetml/main", b"officeDocument/relationships", b"drawingml/main")
}
# A terminal's colour codes, control characters, and marks of width or direction.
INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)


class Row(NamedTuple):
    number: int  # as an editor shows it
    cells: list[Cell]  # with no blanks at the end

    def at(self, j: int) -> Cell:
        return self.cells[j] if j < len(self.cells) else ""

    def text(self, j: int) -> str:
        return cell if isinstance(cell := self.at(j), str) else f"{cell:.15g}"

    def texts(self) -> list[str]:
        return [self.text(j) for j in range(len(self.cells))]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def start(self) -> int:
        """The first cell that is not blank."""
        return next(j for j, cell in enumerate(self.cells) if cell != "")


class Sheet(NamedTuple):
    name: str
    rows: list[Row]  # with no blank ones
    notes: tuple[str, ...] = ()
    delimiter: str = ""  # none in a workbook
    quoted_labels: bool = False  # whether rows start with a number in quotes, as R's names do


class TooLarge(ValueError):
    """Past one of the limits."""


def read(content: bytes) -> list[Sheet]:
    """The file's first bytes say what it is, whatever its name."""
    if len(content) > MAX_BYTES:
        raise ValueError(f"it is larger than the {MAX_BYTES >> 20} MB that a table may have")
    if content.startswith(ZIP_STARTS):
        return _workbook(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("it is an old or protected Excel file; save it as plain xlsx or as CSV")
    text, notes = decoded(content)
    if max(map(text.count, "\r\n")) > MAX_LINES:
        raise TooLarge(TOO_MANY)
    numbered, delimiter = dialects.rows(text)
    return [Sheet("", tidy(numbered, _texts), notes, delimiter, dialects.quotes_labels(text))]


def check_length(data_rows: int) -> None:
    """For whoever has found the table in a sheet, since `read` leaves room for other rows."""
    if data_rows > MAX_ROWS:
        raise TooLarge(TOO_MANY)


def chosen(
    found: list[Sheet], wanted: str | None, has_table: Callable[[Sheet], bool], lack: str
) -> Sheet:
    """The named sheet, or the only one with a table. `lack` is the message if there is none."""
    names = ", ".join(repr(sheet.name) for sheet in found)
    if wanted and not (found := [sheet for sheet in found if sheet.name == wanted]):
        raise ValueError(f"it has no sheet {wanted!r}; it has {names}")
    tables = list(filter(has_table, found))
    if len(tables) > 1:
        raise ValueError(
            f"several of its sheets hold a table; give the sheet option (--sheet) one of {names}"
        )
    if not tables:
        raise ValueError(lack if any(sheet.rows for sheet in found) else "it is empty")
    return tables[0]


def _cells(values: Iterable[Any]) -> list[Cell]:
    return list(map(_cell, islice(values, 16 * MAX_COLUMNS)))


def _texts(values: list[Any]) -> list[Cell]:
    """Most lines of a text file need no cleaning."""
    line = "".join(values)
    return values if line.isascii() and line.isprintable() and " " not in line else _cells(values)


def tidy(
    numbered: Iterable[tuple[int, Any]], cleaned: Callable[[Any], list[Cell]] = _cells
) -> list[Row]:
    rows = []
    for number, values in numbered:
        cells = cleaned(values)
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
        too_long = len(rows) > MAX_ROWS + MAX_OTHER_ROWS or number > MAX_LINES + 1
        if too_long or len(cells) > MAX_COLUMNS:
            raise TooLarge(TOO_MANY)
    return rows


def _workbook(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(_checked(content), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs declare them wrongly
            return [Sheet(sheet.title, tidy(enumerate(sheet.values, 1))) for sheet in sheets]
    except TooLarge:
        raise
    # A damaged workbook can fail anywhere in the zip, the XML or openpyxl.
    except Exception as error:
        raise ValueError("it is not a whole xlsx workbook; save it again as xlsx or CSV") from error


def _checked(content: bytes) -> io.BytesIO:
    """The workbook as openpyxl can read it. Its size is checked before the slow parsing."""
    book = zipfile.ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in book.infolist()) > MAX_UNZIPPED_BYTES:
        raise TooLarge(f"it unpacks to over {MAX_UNZIPPED_BYTES >> 20} MB")
    parts = {}
    for part in book.infolist():
        with book.open(part) as file:
            parts[part.filename] = xml = file.read(part.file_size)
        if xml.count(b"</row>") > MAX_ROWS:
            check_length(_data_rows(xml))
    if STRICT not in parts.get("xl/workbook.xml", b""):
        return io.BytesIO(content)
    usual = io.BytesIO()
    with zipfile.ZipFile(usual, "w") as copy:
        for name, xml in parts.items():
            for strict, plain in USUAL_NAMES.items():
                xml = xml.replace(strict, plain)
            copy.writestr(name, xml)
    return usual


def _data_rows(xml: bytes) -> int:
    """The fewest that a sheet can have: rows with a number and the same count of texts are data."""
    texts, filled = Counter[int](), 0
    for row in xml.split(b"</row>"):
        values, worded = row.count(b"</v>"), row.count(b' t="s')
        filled += bool(values)
        texts[worded + row.count(b"</is>")] += values > worded
    return max(filled - MAX_OTHER_ROWS, *texts.values())


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        if value.isascii() and value.isprintable():
            return " ".join(value.split()) if " " in value else value
        return " ".join(unicodedata.normalize("NFC", INVISIBLE.sub("", value)).split())
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, dt.timedelta):
        return f"{value.days} days {dt.timedelta(0, value.seconds, value.microseconds)}"
    if isinstance(value, dt.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else _cell(str(value))
