"""Users' tables, as they really save them."""

import io

import numpy as np
import openpyxl
import pytest

from spade_core.reading.tables.hints import Hints
from spade_core.reading.tables.results.choices import Choices
from spade_core.studies.analysis import importing
from spade_core.studies.analysis.importing.results_files import ResultsFile

CLEAN = "algorithm,problem,error\nÉvo,F1,1234.5\nPSO,F1,-2e-12\nÉvo,F2,0.25\nPSO,F2,3\n"
RUNS = {("Évo", "F1", 1234.5), ("PSO", "F1", -2e-12), ("Évo", "F2", 0.25), ("PSO", "F2", 3)}
WIDE = [["problem", "Évo", "PSO"], ["F1", 1234.5, -2e-12], ["F2", 0.25, 3]]


def workbook(**pages):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in pages.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def read(content, sheet=None):
    file = ResultsFile("f", content.encode() if isinstance(content, str) else content)
    return importing.parse([file], Choices(Hints(sheet)))


def runs(results):
    return set(results.runs[["algorithm", "problem", "error"]].itertuples(index=False, name=None))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , ").replace("-2e-12", "−2×10⁻¹²"),
        "sep=;\r\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace("1234.5", "1.234,5").replace("0.25", "0,25"),
        CLEAN.replace("1234.5", '"1,234.5"').replace("PSO,F2", "pso.,F2"),
        CLEAN.replace("algorithm,problem,error", "Method,Function name,Error (final)"),
        f"My results, 2024\nProblem,mine\n,,\n{CLEAN}\n,,\nMeasured in May\n",
        "Function,Évo,PSO,\nF1,1 234.5,-2E-12,\nF2,.25,3,\nAverage rank,1.5,1.5,\n",
        "problem,Évo mean,Évo std,PSO (mean),PSO best\nF1,1234.5,1,-2e-12,1\nF2,0.25,1,3,1\n",
        ",PSO,Évo\nF2,3,0.25\nF1,-2e-12,1234.5\n",
        ",problem,Évo,PSO\n0,F1,1234.5,-2e-12\n1,F2,0.25,3\n",
        workbook(
            Notes=[["About this file"]], Data=[["Title"], [], *([None, *row] for row in WIDE)]
        ),
    ],
    ids=lambda content: "",
)
def test_every_way_of_saving_gives_the_same_runs(content):
    assert runs(read(content)) == RUNS


def test_what_was_assumed_is_said():
    content = CLEAN.replace("error", "mean,note").encode("cp1252") + b"Total,,1237.75\n"
    assert read(content).reading.lines()[:-1] == [
        "f: Read 4 rows, from row 2 to row 5, as cp1252.",
        "  Algorithm: 'algorithm'.",
        "  Problem: 'problem'.",
        "  Values: 'mean'.",
        "  Left out, for their labels: row 6.",
    ]


def test_blanks_are_failed_runs_and_dimensions_are_read():
    found = read("problem,dim,run,a,b\nF1,30-D,1,,#N/A\nF1,30.0,2,inf,1e-9\n").runs
    assert found.dimension.tolist() == [30] * 4
    assert np.array_equal(found.error, [np.nan, np.nan, np.nan, 1e-9], equal_nan=True)


def test_two_spellings_that_stand_side_by_side_are_two_algorithms():
    assert set(read("problem,jDE,JDE\nF1,1,2\nF2,3,4\n").runs.algorithm) == {"jDE", "JDE"}


def test_a_sheet_can_be_named():
    book = workbook(Old=[["problem", "a"], ["F1", 1]], New=WIDE)
    assert runs(read(book, "New")) == RUNS
    with pytest.raises(ValueError, match=r"several of its sheets.*'Old', 'New'"):
        read(book)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("algorithm,problem,error\n", "no numbers"),
        ("algorithm,problem,run\na,F1,1\n", "like this:\nalgorithm,problem,error\n.*\n.*$"),
        ("a,b\n1,2\n3,4\n", "could be runs or problems"),
        ("problem,a,a\nF1,1,2\n", "columns 2 and 3 have one heading"),
        ("problem,a,,b\nF1,1,2,3\n", "column 3 has no algorithm"),
        (CLEAN.replace("0.25", "0,25"), "row 4 has a number beyond"),
        (CLEAN.replace("0.25", "0.2 or 1"), "row 4, column 'error' .* no number"),
        (CLEAN.replace("Évo,F2", ",F2"), "row 4, column 3 has no algorithm"),
        ('problem,a\nF1,"1,234"\n', "could be 1.234 or 1234"),
        ("problem;a\nF1;1,5\nF2;2.5\n", "'2.5', but the decimal mark is ','"),
        ("problem,run,a\nF1,1,5\nF1,1,6\n", "rows 2 and 3 are the same run"),
        ("problem,dimension,a\nF1,ten,5\n", "'ten' is no whole number"),
        ("problem,a\nF1,1e999\n", "beyond"),
        ("algorithm,problem,error\na,F1,crashed\nb,F1,2\n", "row 2, .* 'crashed'"),
        (CLEAN.replace("0.25", "crashed"), "row 4, .* 'crashed'"),
        (b"\xd0\xcf\x11\xe0", "save it as CSV or xlsx"),
        (workbook(Data=WIDE)[:900], "not a whole xlsx"),
        (b"1" * ((20 << 20) + 1), "20 MB"),
        ("problem,a\n" + "".join(f"F{f},1\n" for f in range(2_001)), "2,001 problems"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "bytes",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)
