"""The table is found among whatever surrounds it."""

import os
from pathlib import Path

import numpy as np
import pytest

from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import NO_HINTS, Hints
from tests.reading.tables.test_results import workbook

POINTS = [[0, 4], [1, 2.43], [2, 1.47], [3, 0.89], [4, 0.54], [5, 0.33]]


def rows(form="{t},{y}", points=POINTS):
    lines = (form.format(t=t, y=y, n=n, name="abcdef"[n - 1]) for n, (t, y) in enumerate(points, 1))
    return "".join(f"{line}\n" for line in lines)


def read(content, hints=NO_HINTS):
    return Columns.read(content.encode() if isinstance(content, str) else content, hints)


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
    "settings with other delimiters": SETTINGS + "t\ty\n" + rows("{t}\t{y}"),
    "settings in sections": f"[Header]\nDate,2024-02-26\nTime,12:30\nBy,Lab\n[Data]\n{TABLE}",
    "a setting just above": f"Operator,Bob\n{TABLE}",
    "a setting below the header": f"t,y\n# gain = 4\n{BODY}",
    "very many settings": SETTINGS * 40 + "t;y\n" + rows("{t};{y}"),
    "prose": f"We took 6 samples, 2 of them, at 20 degrees.\nSee page 3, 4 and 5.\n\n{TABLE}",
    "a title that names a time": f"My run, second try\n{TABLE}",
    "a header of letters that are units too": "Run 3, again\nt,y,m,V\n" + rows("{t},{y},1,1"),
    "a summary above the rows": f"t,y\nMean,1.6\nMax,4\n{BODY}",
    "a summary with its own header": f"{TABLE}Mean,SD\n6.6,1.4\n",
    "a summary's label last": "t,y,who\n" + rows("{t},{y},{name}") + "2.5,1.61,mean\n",
    "a count above": f"6,2\n{TABLE}",
    **{
        f"comments after {mark}": f"{mark} one, two\n{mark} 1, 2, 3\nt y\n{SPACED}{mark} 9, 9\n"
        for mark in ("#", "%", "//", "!", ";")
    },
    **{f"a header after {mark}": f"{mark} a run\n{mark} t y\n{SPACED}" for mark in "#%!"},
    "a comment under the header": f"t,y\n# first, second\n{BODY}",
    "many comments under the header": "t,y\n" + "# first, second\n" * 30 + BODY,
    "a row commented out": f"t,y\n{START}#2.5,9\n{END}",
    "units": f"t,y\nmin,mg/L\n{BODY}",
    "units in brackets": f"t,y\n[s],[furlongs]\n{BODY}",
    "one unit": f"t,y\ns,\n{BODY}",
    "a unit of one": f"t,y\ns,1\n{BODY}",
    "units and a third row": f"t,y\ns,V\nSmp,Avg\n{BODY}",
    "long names below": f"t,y\nelapsed,signal\n{BODY}",
    "a group above": ",Measured,\nt,y,z\n" + rows("{t},{y},1"),
    "a heading that spans two rows": "t,Measured,\n,y,z\n" + rows("{t},{y},1"),
    "blank lines": f"t,y\n\n{START}\n\n{END}",
    "a blank line after each": TABLE.replace("\n", "\r\r\n"),
    "a remark within": f"t,y\n{START}lamp changed\n{END}",
    "summaries": f"{TABLE}Mean,1.6\nSD,1.4\nn,6\nHalf-life,1.39\n",
    "summaries of both": f"{TABLE}\nMean,2.5,1.61\nSD,1.87,1.39\nMax,5,4\n",
    "a label after the summary": f"{TABLE}2.5,1.61,mean\n",
    "labelled summaries": f"who,t,y\n{LABELLED}Mean,2.5,1.61\nSD,1.87,1.39\n",
    "labelled extremes": f"who,t,y\n{LABELLED}min,0,0.33\nmax,5,4\n",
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
    "a word before the header": f"Data:   t   y\n{SPACED}",
    "spaces and decimal commas": f"t y\n{SPACED}".replace(".", ","),
    "labels with a hash": "no,t,y\n" + rows("#{n},{t},{y}"),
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
        "t,y\n1,2\n2,4\n3,6\n4,8\n5,10\n15,30\n",
        "who,t,y\na,0,4\nb,1,2\nc,2,1\nd,3,0.5\ne,4,0.2\nMax,5,0.1\n",
        "t,y\n0,0\n1,2\n3,6\n4,8\n5,10\n2.6,5.2\n",
        "t,y\n0,4\n1,2\n2,1\n\n0,4.1\n1,2.1\n2,1.1\n",
        "t,y\n0,4\n1,2\n2,1\nt,y\n0,4.1\n1,2.1\n2,1.1\n",
        "g,t,y\n1,0,4\n1,1,2\n2,0,4\n2,1,1\nctl,0,5\nctl,1,3\n",
        "t,y,z\n0,4,\n1,2,\n\n,1,1\n\n3,1,1\n4,,\n5,,1\n",
    ],
    ids=[
        "names",
        "a sum",
        "a last name",
        "a centre point",
        "a repeat",
        "joined files",
        "named groups",
        "gaps",
    ],
)
def test_no_row_of_data_is_taken_for_something_else(content):
    assert len(read(content).rows) == 6


def test_each_row_that_is_not_read_is_named():
    table = read(f"{SETTINGS}t,y\n{START}lamp changed\n{END}Mean,1.6\n")
    said = "Left out, as no part of the table: rows 1 to 20, 25, 29."
    assert table.reading({}).left_out == (said,)


def test_headings_may_be_numbers_or_span_columns():
    assert read("t,10 mM,20 mM\n" + rows("{t},{y},1")).names == ["t", "10 mM", "20 mM"]
    table = read(",Control,,Treated,\nt,mean,sd,mean,sd\n" + rows("{t},{y},1,2,3"))
    assert table.names == ["t", "Control mean", "Control sd", "Treated mean", "Treated sd"]


OTHER = rows(points=[[0, 9], [1, 8], [2, 7]])


@pytest.mark.parametrize(
    "content",
    [
        f"c,A\n{OTHER}\n{TABLE}",
        f"c,A\n{OTHER}{TABLE}",
        f"Sample A\nt,y\n{OTHER}\nSample B\n{TABLE}",
        f"t,y\nh,V\n-3,1\n-2,1\n-1,1\nt,y\ns,V\n{BODY}",
        f"y,t\n-3,1\n-2,1\n-1,1\n{TABLE}",
    ],
    ids=["apart", "together", "titled", "other units", "swapped"],
)
def test_a_second_table_is_a_question(content):
    with pytest.raises(ValueError, match=r"block 1 from row \d, block 2 from .*--block"):
        read(content)
    assert points(read(content, Hints(block=2))) == POINTS
    with pytest.raises(ValueError, match="its tables are block 1"):
        read(content, Hints(block=3))


def test_tables_with_the_same_headings_can_be_joined():
    assert len(read(f"A\nt,y\n{OTHER}\nB\n{TABLE}", Hints(block=0)).rows) == 9


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,y,note\n" + rows("{t},{y},ok").replace("ok", '"about', 1), "a stray quote"),
        ("t,y\n0,4,1\n1,2,4\n2,1,5\n", "row 2 has a number beyond"),
        ("t,y\n1,4,1\n2,2,4\n3,1,5\n", "row 2 has a number beyond"),
        (TABLE.replace("2,1.47", "two,1.47"), "row 4, column 't' holds 'two'"),
        (f"t,y\n{START}Subtotal,7.9\n{END}", "row 5, column 't' holds 'Subtotal'"),
        (TABLE.replace("0,4", "0,about 4"), "row 2, column 'y' holds 'about 4'"),
        ("t   y   z\n0   1   2\n1       3\n", "row 3 has 2 cells and row 2 has 3"),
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
    assert [table.names[j] for j in table.named] == ["y", "x1", "x2"]
    np.testing.assert_equal(table.numbers([0, 1, 2]), np.loadtxt(path, skiprows=60))
