"""The reader behind `fit`, `infer-ode` and their uploads."""

import io
import zipfile

import numpy as np
import pytest

from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import NO_HINTS, Hints
from tests.reading.tables.test_results import workbook

CLEAN = "t,größe\n0,1.5\n1,-2.25\n2,1234.5\n"
VALUES = [[0, 1.5], [1, -2.25], [2, 1234.5]]


def values(content, hints=NO_HINTS):
    table = Columns.read(content.encode() if isinstance(content, str) else content, hints)
    return table.numbers([table.find("t"), table.find("größe")]).tolist()


SAVED = {
    "a byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "spaces": CLEAN.replace(",", "   "),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "a title": f"Run 3\n{CLEAN}",
    "a title with a comma": f"Run 3, second try\n{CLEAN}",
    "a title with a number": f"Exported,2024\n\n{CLEAN}",
    "empty rows and trailing separators": CLEAN.replace("\n", ",,\n,,\n"),
    "other names": CLEAN.replace("t,größe", " T (s) ,GRÖ ßE"),
    "units": CLEAN.replace("größe", "größe\n(s),[m]"),
    "dashes": CLEAN.replace("größe", "größe\n-,-"),
    "a comment as header": f"# {CLEAN}",
    "totals and a remark": f"{CLEAN}Total,1233.75\nmeasured twice\n",
    "pandas": ",t,größe\n0,0,1.5\n1,1,-2.25\n2,2,1234.5\n",
    "a column of labels": "who,t,größe\na,0,1.5\nmean one,1,-2.25\nc,2,1234.5\n",
    "xlsx": workbook(notes=[["hello"]], data=[["A title"], [], ["t", "größe"], *VALUES]),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_saved_reads_like_a_clean_one(name):
    assert values(SAVED[name]) == VALUES


def test_every_row_that_is_left_out_is_named():
    table = Columns.read(f"A title\n{CLEAN}t,größe\n3,4\nTotal,5\n".encode())
    assert table.lines.tolist() == [3, 4, 5, 7]
    assert table.reading({}).left_out == ("Left out, as no part of the table: rows 1, 6, 8.",)


@pytest.mark.parametrize(
    ("content", "message", "hints", "first"),
    [
        (
            "t;größe\n0;1,234\n1;2,500\n",
            "could be 1.234 or 1234.*--decimal",
            Hints(decimal=","),
            1.234,
        ),
        (f"a,b\n1,2\n2,3\n3,4\n\n{CLEAN}", "its tables.*--block", Hints(block=2), 1.5),
        (workbook(a=[["x"], [1]], b=[["t", "größe"], [0, 2]]), "--sheet", Hints(sheet="b"), 2),
    ],
    ids=["decimal", "block", "sheet"],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, message, hints, first):
    with pytest.raises(ValueError, match=message):
        values(content)
    assert values(content, hints)[0][1] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1.5", "high"), "row 2, column 'größe' holds 'high'"),
        (CLEAN.replace("-2.25", "-2,25"), "row 3 has a number beyond"),
        ("t,größe,t\n1,2,3\n", "columns 1 and 3 could both be 't'"),
        ("", "it is empty"),
        ("t,größe\n", "no numbers"),
    ],
)
def test_a_fault_names_its_place(content, message):
    with pytest.raises(ValueError, match=message):
        values(content)


def test_a_table_with_no_header_keeps_its_first_row():
    table = Columns.read(b"1,\n2,3\n4,5\n")
    np.testing.assert_equal(table.numbers([0, 1]), [[1, np.nan], [2, 3], [4, 5]])
    assert table.names == ["x", "y"]


@pytest.mark.slow
def test_what_is_too_large_is_refused():
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes((100 << 20) + 1))
    too_long = b"1,2\n" * 200_001
    for content, message in (
        (bomb.getvalue(), "unpacks to over"),
        (too_long, "200,000 rows"),
        (b"\n" * 2_000_000, "200,000 rows"),
    ):
        with pytest.raises(ValueError, match=message):
            Columns.read(content)
