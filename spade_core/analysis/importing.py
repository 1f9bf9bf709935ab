"""Results from a file: a store, or a user's table."""

import re
import unicodedata
from pathlib import Path

import pandas as pd

from spade_core.analysis.layout import HEADINGS, LAYOUTS, Layout, header_index
from spade_core.analysis.results import Results
from spade_core.experiments import store
from spade_core.tables import numbers, sheets
from spade_core.tables.sheets import Row, Sheet

MAX_ENTRANTS, MAX_PROBLEMS, MAX_PAIRS, MAX_NAME = 200, 2_000, 50_000, 200
MAX_SETTINGS = 2_000
# Such as 30, 30.0, 1,000, D=30 or 30-D.
DIMENSION = re.compile(r"(?:d ?=? ?)?([0-9]{1,3}[ ,.][0-9]{3}|[0-9]{1,9})(?:[.,]00?)?(?:[- ]?d)?")


def load(path: Path, sheet: str | None = None, decimal: str | None = None) -> Results:
    with path.open("rb") as file:
        start = file.read(100)
        if not store.is_database(start):
            return parse(start + file.read(sheets.MAX_BYTES), str(path), sheet, decimal)
    with store.opened(path) as connection:
        return Results.stored(connection)


def parse(
    content: bytes, name: str, sheet: str | None = None, decimal: str | None = None
) -> Results:
    if store.is_database(content):
        with store.opened_from(content, name) as connection:
            return Results.stored(connection)
    try:
        found = sheets.chosen(sheets.read(content), sheet, _has_table, LAYOUTS)
        return _results(Layout(found), decimal)
    except ValueError as error:
        raise ValueError(f"{name} cannot be read: {error}") from None


def from_frame(table: pd.DataFrame) -> Results:
    """It is read as its CSV would be. An index of names becomes a column."""
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"runs must be a DataFrame or a file's path; got {table!r:.80}")
    named = any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)
    content = table.to_csv(index=named, lineterminator="\n").encode()
    return parse(content, "the table", decimal=".").with_curves_of(table)


def _has_table(sheet: Sheet) -> bool:
    return header_index(sheet.rows) is not None


def _results(layout: Layout, decimal: str | None) -> Results:
    rows, valued = layout.rows, layout.valued
    table = pd.DataFrame({role: _texts(layout, role) for role in HEADINGS if role != "error"})
    table["dimension"] = table.dimension.map(_dimension)
    _refuse_repeats(table, rows)
    table = table.loc[table.index.repeat(len(valued))].reset_index(drop=True)
    if layout.wide:
        table["algorithm"] = [layout.header[j] for j in valued] * len(rows)
    notes = layout.notes + _unify(table, "algorithm") + _unify(table, "problem")
    _refuse_too_many(table)
    spots = [(row, j) for row in rows for j in valued]
    errors = numbers.read(
        [row.at(j) for row, j in spots], lambda i: layout.place(*spots[i]), decimal
    )
    return Results(table.assign(error=errors), tuple(notes))


def _texts(layout: Layout, role: str) -> list[str]:
    if (j := layout.columns.get(role)) is None:
        return [""] * len(layout.rows)
    texts = [row.text(j) for row in layout.rows]
    for text in dict.fromkeys(texts):
        if fault := _fault(role, text):
            raise ValueError(f"{layout.place(layout.rows[texts.index(text)], j)} {fault}")
    return texts


def _fault(role: str, text: str) -> str | None:
    if len(text) > (longest := MAX_SETTINGS if role == "settings" else MAX_NAME):
        return f"is longer than {longest:,} characters"
    if role in ("algorithm", "problem") and not text:
        return f"is blank; every row needs its {role}"
    if role == "dimension" and text and not DIMENSION.fullmatch(text.casefold()):
        return f"holds {text!r}, which is no whole number"
    return None


def _dimension(text: str) -> int:
    found = DIMENSION.fullmatch(text.casefold())
    return int(re.sub("[ ,.]", "", found[1])) if found else 0


def _refuse_repeats(table: pd.DataFrame, rows: list[Row]) -> None:
    """A run that is listed twice would count twice."""
    repeats = table.duplicated() & ((table.run != "") | (table.seed != ""))
    if repeats.any():
        again = repeats.idxmax()
        first = (table == table.iloc[again]).all(axis=1).idxmax()
        raise ValueError(f"rows {rows[first].number} and {rows[again].number} are the same run")


def _refuse_too_many(table: pd.DataFrame) -> None:
    entrants = len(table[["algorithm", "settings"]].drop_duplicates())
    problems = len(table[["problem", "dimension"]].drop_duplicates())
    if entrants > MAX_ENTRANTS or problems > MAX_PROBLEMS or entrants * problems > MAX_PAIRS:
        raise ValueError(
            f"it has {entrants:,} algorithms and {problems:,} problems; a comparison takes "
            f"{MAX_ENTRANTS} and {MAX_PROBLEMS:,}, and {MAX_PAIRS:,} pairs of the two"
        )


def _unify(table: pd.DataFrame, role: str) -> list[str]:
    """Names that differ only slightly become one, in its usual spelling. Returns notes."""
    usual: dict[str, str] = {}
    commonest_first = sorted(table[role].value_counts().items(), key=lambda x: (-x[1], x[0]))
    spelled = {name: usual.setdefault(_essence(name), name) for name, _ in commonest_first}
    table[role] = table[role].map(spelled)
    return [f"{name!r} is read as {to!r}." for name, to in spelled.items() if name != to][:5]


def _essence(name: str) -> str:
    """Without capitals, spaces, wide letters or a closing full stop."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").rstrip(".")
