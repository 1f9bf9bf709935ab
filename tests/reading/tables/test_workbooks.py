"""What a workbook has that a text file does not."""

import io

import openpyxl
import pytest
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from spade_core.reading.tables import workbook as workbooks
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.grid import Limits
from spade_core.reading.tables.hints import Hints
from tests.reading.tables.test_results import workbook

POINTS = [["t", "y"], *([t, 1.062 * t] for t in range(1, 7))]


def test_hidden_rows_are_read_and_named_and_so_are_formulas_with_no_value():
    book, file = openpyxl.load_workbook(io.BytesIO(workbook(Data=POINTS))), io.BytesIO()
    book["Data"].row_dimensions[3].hidden = book["Data"].row_dimensions[5].hidden = True
    book["Data"]["B7"] = "=B6+1"
    book.save(file)
    table = Columns.read(file.getvalue())
    assert table.numbers([1])[:5, 0] == pytest.approx([row[1] for row in POINTS[1:6]])
    assert table.reading({}).left_out == (
        "Hidden in the workbook, but read like any other: rows 3, 5.",
        "Formulas with no stored value, which are blanks: B7.",
    )


def test_a_stored_number_keeps_its_value_beside_text_with_decimal_commas():
    table = Columns.read(workbook(Data=[["t", "y"], [1, 1.062], [2, "2,5"], [3, "1.062"]]))
    assert table.numbers([1])[:, 0].tolist() == [1.062, 2.5, 1062]


@pytest.fixture
def parsed(monkeypatch):
    """The titles of the sheets whose cells were parsed."""
    titles, parse = [], ReadOnlyWorksheet._cells_by_row

    def noted(sheet, *args, **options):
        titles.append(sheet.title)
        return parse(sheet, *args, **options)

    monkeypatch.setattr(ReadOnlyWorksheet, "_cells_by_row", noted)
    return titles


def test_only_the_named_sheet_is_parsed(parsed):
    Columns.read(workbook(One=POINTS, Two=POINTS, Three=POINTS), Hints(sheet="Two"))
    assert parsed == ["Two"]


def test_a_sheet_past_the_limit_is_refused_before_it_is_parsed(parsed, monkeypatch):
    monkeypatch.setattr(workbooks, "USUAL", Limits(20, 5))
    with pytest.raises(ValueError, match="a table may have 5 rows"):
        Columns.read(workbook(Data=POINTS * 200))
    assert "Data" not in parsed
