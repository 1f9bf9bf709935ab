"""A CSV or xlsx file as rows of cells."""

import codecs
import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple

MAX_BYTES, MAX_UNZIPPED_BYTES = 20 << 20, 100 << 20
MAX_ROWS, MAX_COLUMNS = 200_000, 1_000
# With the empty ones: as many as a spreadsheet has.
MAX_LINES = 1 << 20
TOO_MANY = f"a table may have {MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns"
DELIMITERS = "\t;,|"
# UTF-32's marks come first, because one of them starts like UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A terminal's colour codes, control characters, and marks of width or direction.
INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)

# Text is trimmed, and a blank is "". Only a spreadsheet gives numbers as numbers.
Cell = str | float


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


class TooLarge(ValueError):
    """Past one of the limits."""


def read(content: bytes) -> list[Sheet]:
    """The file's first bytes say what it is, whatever its name."""
    if len(content) > MAX_BYTES:
        raise ValueError(f"it is larger than the {MAX_BYTES >> 20} MB that a table may have")
    if content.startswith(b"PK"):
        return _workbook(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("it is an old or protected Excel file; save it as plain xlsx or as CSV")
    text, notes = decoded(content)
    return [Sheet("", _delimited(text), notes)]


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
            f"several of its sheets hold a table; give the sheet option one of {names}"
        )
    if not tables:
        raise ValueError(lack if any(sheet.rows for sheet in found) else "it is empty")
    return tables[0]


def decoded(content: bytes) -> tuple[str, tuple[str, ...]]:
    marked = [name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark)]
    # Without a mark, UTF-16 shows in the zero half of each Latin letter.
    unmarked = {0: "utf-16-be", 1: "utf-16-le"}.get(content.find(0, 0, 2), "utf-8")
    notes: tuple[str, ...] = ()
    try:
        text = content.decode(marked[0] if marked else unmarked)
    except UnicodeDecodeError as error:
        if marked or not content.decode("utf-8", "ignore").isascii():
            line = content[: error.start].decode(error.encoding, "ignore").count("\n") + 1
            raise ValueError(
                f"line {line} is not valid {error.encoding}; save it as UTF-8"
            ) from None
        text = content.decode("cp1252", "replace")
        notes = ("The file is not UTF-8, so it was read as Windows-1252. Check accented names.",)
    if "\0" in text.rstrip("\0"):
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"line {line} holds a NUL byte, so it is no CSV or xlsx table")
    return text.lstrip("\ufeff"), notes


def _delimited(text: str) -> list[Row]:
    if max(map(text.count, "\r\n")) > MAX_LINES:
        raise TooLarge(TOO_MANY)
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text)
    delimiter = declared[1] if declared else _delimiter(text[:50_000])
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = _tidy((reader.line_num, cells) for cells in reader)
    except csv.Error:
        raise ValueError(f"line {reader.line_num} is too long, or a quote is not closed") from None
    return rows[1:] if declared else rows


def _delimiter(start: str) -> str:
    """The one that cuts the most lines into the same number of cells. A comma can be a decimal."""
    lines = start.splitlines()[:200]

    def regularity(delimiter: str) -> int:
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    best = max(DELIMITERS, key=regularity)
    return best if regularity(best) else " "


def _workbook(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        _check_size(zipfile.ZipFile(io.BytesIO(content)))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs declare them wrongly
            return [Sheet(sheet.title, _tidy(enumerate(sheet.values, 1))) for sheet in sheets]
    except TooLarge:
        raise
    # A damaged workbook can fail anywhere in the zip, the XML or openpyxl.
    except Exception as error:
        raise ValueError("it is not a whole xlsx workbook; save it again as xlsx or CSV") from error


def _check_size(book: zipfile.ZipFile) -> None:
    """Before the slow parsing."""
    if sum(part.file_size for part in book.infolist()) > MAX_UNZIPPED_BYTES:
        raise TooLarge(f"it unpacks to over {MAX_UNZIPPED_BYTES >> 20} MB")
    for part in book.infolist():
        with book.open(part) as file:
            # A row that ends on a value is not empty.
            if file.read(part.file_size).count(b"</v></c></row>") > MAX_ROWS:
                raise TooLarge(TOO_MANY)


def _tidy(numbered: Iterable[tuple[int, Iterable[Any]]]) -> list[Row]:
    rows = []
    for number, values in numbered:
        cells = list(map(_cell, islice(values, 16 * MAX_COLUMNS)))
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
        if len(rows) > MAX_ROWS or len(cells) > MAX_COLUMNS or number > MAX_LINES + 1:
            raise TooLarge(TOO_MANY)
    return rows


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else str(value)
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", INVISIBLE.sub("", text))
    return " ".join(text.split())
