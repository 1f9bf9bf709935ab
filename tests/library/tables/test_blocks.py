"""The table is found among whatever surrounds it."""

import io
import os
import zipfile
from pathlib import Path

import numpy as np
import pytest

from spade_core.reading.columns import NO_HINTS, Columns, Hints
from spade_core.tables import sheets
from tests.experiments.analysis.test_importing import workbook

POINTS = [[0, 4], [1, 2.43], [2, 1.47], [3, 0.89], [4, 0.54], [5, 0.33]]


def rows(form="{t},{y}", points=POINTS):
    lines = (form.format(t=t, y=y, n=n, name="abcdef"[n - 1]) for n, (t, y) in enumerate(points, 1))
    return "".join(f"{line}\n" for line in lines)


def read(content, hints=NO_HINTS):
    return Columns(content.encode() if isinstance(content, str) else content, hints)


def points(table, names=("t", "y")):
    return table.numbers([table.find(name) for name in names]).tolist()


BODY, SPACED, LABELLED = rows(), rows("{t} {y}"), rows("{name},{t},{y}")
TABLE, START, END = f"t,y\n{BODY}", rows(points=POINTS[:3]), rows(points=POINTS[3:])
SETTINGS = "".join(f"Setting {chr(65 + n)},{n}\n" for n in range(20))
AROUND = {
    "settings longer than the table": f"{SETTINGS}\n{TABLE}",
    "settings with no blank line": f"{SETTINGS}{TABLE}",
    "settings with two numbers": f"Range,200,800\nSlit,1,2\nLamp,3,4\nDevice,UV\n\n{TABLE}",
    "settings with colons": "Gain: 4\nRange: 200 800\n" * 9 + TABLE,
    "settings with equals signs": "gain = 4\nfrom = 1 2\n" * 9 + f"t y\n{SPACED}",
    "settings with other delimiters": SETTINGS + "t\ty\n" + rows("{t}\t{y}"),
    "settings in sections": f"[Header]\nDate,2024-02-26\nTime,12:30\nBy,Lab\n[Data]\n{TABLE}",
    "a setting just above": f"Operator,Bob\n{TABLE}",
    "a setting below the header": f"t,y\n# gain = 4\n{BODY}",
    "very many settings": SETTINGS * 40 + "t;y\n" + rows("{t};{y}"),
    "prose": f"We took 6 samples, 2 of them, at 20 degrees.\nSee page 3, 4 and 5.\n\n{TABLE}",
    "a title that names a time": f"My run, second try\n{TABLE}",
    "a header of letters that are units too": "Run 3, again\nt,y,m,V\n" + rows("{t},{y},1,1"),
    "a sentence below": f"t y\n{SPACED}6 points in 2 runs\n",
    "a date below": f"{TABLE}\n2024-02-26,12:30\n",
    "each line in quotes": '"t,y"\n' + rows('"{t},{y}"'),
    "units after spaces": "t y\n" + rows("{t} s {y} mV"),
    "a title above a commented header": f"Decay run\n# t y\n{SPACED}",
    "a remark after the numbers": TABLE.replace("2.43", "2.43 # checked, 2"),
    "a summary above the rows": f"t,y\nMean,1.6\nMax,4\n{BODY}",
    "a summary with its own header": f"{TABLE}Mean,SD\n6.6,1.4\n",
    "results under a title": f"{TABLE}\nFit results\n7,0.5\n",
    "more statistics": f"who,t,y\n{LABELLED}Mean ± SD,2 ± 1,2 ± 1\nSkew,0,0.4\n",
    "a summary's label last": "t,y,who\n" + rows("{t},{y},{name}") + "2.5,1.61,mean\n",
    "a count above": f"6,2\n{TABLE}",
    **{
        f"comments after {mark}": f"{mark} one, two\n{mark} 1, 2, 3\nt y\n{SPACED}{mark} 9, 9\n"
        for mark in ("#", "%", "//", "!", ";")
    },
    **{f"a header after {mark}": f"{mark} a run\n{mark} t y\n{SPACED}" for mark in "#%!"},
    "a comment under the header": f"t,y\n# first, second\n{BODY}",
    "a row commented out": f"t,y\n{START}#2.5,9\n{END}",
    "units": f"t,y\nmin,mg/L\n{BODY}",
    "units in brackets": f"t,y\n[s],[furlongs]\n{BODY}",
    "one unit": f"t,y\ns,\n{BODY}",
    "a unit of one": f"t,y\ns,1\n{BODY}",
    "units and a third row": f"t,y\ns,V\nSmp,Avg\n{BODY}",
    "long names above": f"Elapsed,Signal\n{TABLE}",
    "long names below": f"t,y\nelapsed,signal\n{BODY}",
    "a group above": ",Measured,\nt,y,z\n" + rows("{t},{y},1"),
    "a heading that spans two rows": "t,Measured,\n,y,z\n" + rows("{t},{y},1"),
    "blank lines": f"t,y\n\n{START}\n\n{END}",
    "a blank line after each": TABLE.replace("\n", "\r\r\n"),
    "a header on each page": f"t,y\ns,V\n{START}\nPage 2\nt,y\ns,V\n{END}",
    "a remark within": f"t,y\n{START}lamp changed\n{END}",
    "a remark in two cells": f"t,y\n{START}sensor,offline\n{END}",
    "a subtotal": f"t,y\n{START}Subtotal,7.9\n{END}",
    "summaries": f"{TABLE}Mean,1.6\nSD,1.4\nn,6\nHalf-life,1.39\n",
    "summaries of both": f"{TABLE}\nMean,2.5,1.61\nSD,1.87,1.39\nMax,5,4\n",
    "sums with no label": f"{TABLE}15,9.66\n",
    "means with no label": f"{TABLE}\n2.5,1.61\n",
    "a label after the summary": f"{TABLE}2.5,1.61,mean\n",
    "labelled summaries": f"who,t,y\n{LABELLED}Mean,2.5,1.61\nSD,1.87,1.39\n",
    "labelled extremes": f"who,t,y\n{LABELLED}min,0,0.33\nmax,5,4\n",
    "a sum in Finnish": f"who,t,y\n{LABELLED}Yhteensä,15,9.66\n",
    "settings below labels": f"who,t,y\n{LABELLED}\nGain,4\nSlit,2\n",
    "a table of results below": f"{TABLE}\nParameter,Value,Error\na,4,0.1\nb,0.5,0.01\n",
    "a footer": f"{TABLE}\nExported 2024-02-26, 12:30\n6 rows\nEND\n",
    "a side note": TABLE.replace("2.43", "2.43,,check this"),
    "a remark at the end of a row": TABLE.replace("2.43", "2.43,check this"),
    "settings at the side": TABLE.replace("t,y", "t,y,,Gain,4").replace("0,4\n", "0,4,,Slit,2\n"),
    "a table at the side": TABLE.replace("t,y", "t,y,,Name,Value").replace("0,4\n", "0,4,,k,2\n"),
    "an empty column": "t,,y\n" + rows("{t},,{y}"),
    "Markdown": "Results:\n\n| t | y |\n|--:|:--|\n" + rows("| {t} | {y} |"),
    "LaTeX": "\\hline\nt & y \\\\\n\\hline\n" + rows("{t} & {y} \\\\"),
    "R's write.table": '"t" "y"\n' + rows('"{n}" {t} {y}'),
    "R's names": "t\ty\n" + rows("{name}\t{t}\t{y}"),
    "R's print": "  t    y\n" + rows("{n} {t} {y:4}"),
    "pandas' print": "   t     y\n" + rows("{t}  {t}  {y:4}"),
    "aligned, with units": "t (s)   y (mg/L)\n-----   --------\n" + rows("{t:5}   {y:8}"),
    "aligned, with labels": "Sample name   t   y\n" + rows("Tube {name} 1      {t}   {y}"),
    "single spaces, with units": f"t (s) y [mV]\n{SPACED}",
    "several tabs": "t\t\ty\n" + rows("{t}\t{y}"),
    "a word before the header": f"Data:   t   y\n{SPACED}",
    "spaces and decimal commas": f"t y\n{SPACED}".replace(".", ","),
    "labels with a hash": "no,t,y\n" + rows("#{n},{t},{y}"),
    "a variable in each row": "t,0,1,2,3,4,5\ny,4,2.43,1.47,0.89,0.54,0.33\n",
    "text that starts like a zip": f"PK profile\n{TABLE}",
    "a workbook": workbook(
        About=[["Gain", 4], ["Slit", 2]],
        Data=[[None, "Gain", 4], [], [None, "t", "y"], *([None, *p] for p in POINTS), ["Sum", 15]],
    ),
}


@pytest.mark.parametrize("name", AROUND)
def test_the_table_is_found_whole_and_alone(name):
    assert points(read(AROUND[name])) == POINTS


@pytest.mark.parametrize(
    "content",
    [
        "who,t,y\nAnn,0,4\nMax,1,2\nSD,2,1\nBo,3,0.5\nCy,4,0.2\nMin,5,0.1\n",
        "t,y\n0,0\n1,2\n3,6\n4,8\n5,10\n2.6,5.2\n",
        "t,y\n0,4\n1,2\n2,1\n\n0,4.1\n1,2.1\n2,1.1\n",
        "t,y\n0,4\n1,2\n2,1\nt,y\n0,4.1\n1,2.1\n2,1.1\n",
        "g,t,y\n1,0,4\n1,1,2\n2,0,4\n2,1,1\nctl,0,5\nctl,1,3\n",
        "t,y,z\n0,4,\n1,2,\n\n,1,1\n\n3,1,1\n4,,\n5,,1\n",
    ],
    ids=["names", "a centre point", "a repeat", "joined files", "named groups", "gaps"],
)
def test_no_row_of_data_is_taken_for_something_else(content):
    assert len(read(content).rows) == 6


def test_each_row_that_is_not_read_is_named():
    table = read(f"{SETTINGS}t,y\n{START}lamp changed\n{END}Mean,1.6\n")
    assert table.reading({}).left_out == (
        "Left out, above the table: rows 1 to 20.",
        "Left out, as blanks, remarks, totals or a repeated header: row 25.",
        "Left out, below the table: row 29.",
    )


def test_a_gap_in_aligned_columns_stays_in_its_column():
    table = read("t     a     b\n0   1.5   2.5\n1         3.5\n2   1.7   4.5\n")
    np.testing.assert_equal(table.numbers([1, 2])[1], [np.nan, 3.5])


def test_headings_may_be_numbers_or_span_columns():
    assert read("t,10 mM,20 mM\n" + rows("{t},{y},1")).names == ["t", "10 mM", "20 mM"]
    table = read(",Control,,Treated,\nt,mean,sd,mean,sd\n" + rows("{t},{y},1,2,3"))
    assert table.names == ["t", "Control mean", "Control sd", "Treated mean", "Treated sd"]
    assert table.uncertainty_of(4) == 3


OTHER = rows(points=[[0, 9], [1, 8], [2, 7]])


@pytest.mark.parametrize(
    "content",
    [
        f"c,A\n{OTHER}\n{TABLE}",
        f"c,A\n{OTHER}{TABLE}",
        f"Sample A\nt,y\n{OTHER}\nSample B\n{TABLE}",
        "t,y,,t,y\n" + rows("{t},{n},,{t},{y}"),
        "c,A,,t,y\n" + rows("{n},1,,{t},{y}").replace("6,1,,", ",,,"),
        f"t,y\nh,V\n-3,1\n-2,1\n-1,1\nt,y\ns,V\n{BODY}",
        f"y,t\n-3,1\n-2,1\n-1,1\n{TABLE}",
    ],
    ids=["apart", "together", "titled", "side by side", "uneven", "other units", "swapped"],
)
def test_a_second_table_is_a_question(content):
    with pytest.raises(ValueError, match=r"several tables: block 1, .* block 2, .*--block"):
        read(content)
    assert points(read(content, Hints(block=2))) == POINTS
    with pytest.raises(ValueError, match="no block 3"):
        read(content, Hints(block=3))


def test_tables_with_the_same_headings_can_be_joined():
    assert len(read(f"A\nt,y\n{OTHER}\nB\n{TABLE}", Hints(block=0)).rows) == 9


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,y,note\n" + rows("{t},{y},ok").replace("ok", '"about', 1), "line 2 has a quote"),
        ("t,y\n0,4,1\n1,2,4\n2,1,5\n", "row 2 has 3 cells under 2"),
        ("t,y\n1,4,1\n2,2,4\n3,1,5\n", "row 2 has 3 cells under 2"),
        (TABLE.replace("2,1.47", "two,1.47"), "row 4, column 't' holds 'two'"),
        (TABLE.replace("0,4", "zero,4"), "row 2, column 't' holds 'zero'"),
    ],
)
def test_a_broken_row_is_refused(content, message):
    with pytest.raises(ValueError, match=message):
        points(read(content))


def test_a_file_of_nist_is_read_as_it_is_published():
    folder = os.environ.get("SPADEPSO_NIST_DATA")
    if not folder or not (path := Path(folder).parent / "nist-hard" / "Nelson.dat").exists():
        pytest.skip("Nelson.dat is not in nist-hard, beside SPADEPSO_NIST_DATA")
    table = read(path.read_bytes())
    assert table.names == ["y", "x1", "x2"]
    np.testing.assert_equal(table.numbers([0, 1, 2]), np.loadtxt(path, skiprows=60))


def test_a_strict_workbook_is_read_with_its_dates():
    usual = zipfile.ZipFile(io.BytesIO(workbook(Data=[["t", "y"], [77, 4], [88, 2]])))
    strict = io.BytesIO()
    with zipfile.ZipFile(strict, "w") as book:
        for name in usual.namelist():
            xml = usual.read(name)
            for own, plain in sheets.USUAL_NAMES.items():
                xml = xml.replace(plain, own)
            xml = xml.replace(b't="n"><v>77<', b't="d"><v>2024-02-28<')
            book.writestr(name, xml.replace(b't="n"><v>88<', b't="d"><v>2024-03-01T12:00:00<'))
    assert points(read(strict.getvalue())) == [[0, 4], [2.5, 2]]


@pytest.mark.parametrize("save", ["csv", "xlsx"])
def test_the_limit_counts_rows_of_data(save, monkeypatch):
    def saved(count):
        table = [["Gain", 4], ["t", "y"], ["s", "V"], *([n, 0.5] for n in range(count))]
        table += [["# done"], ["Mean", 0.5]]
        text = "\n".join(",".join(map(str, row)) for row in table)
        return workbook(Data=table) if save == "xlsx" else text

    monkeypatch.setattr(sheets, "MAX_ROWS", 50)
    assert len(read(saved(50)).rows) == 50
    with pytest.raises(ValueError, match="200,000 rows"):
        read(saved(51))
