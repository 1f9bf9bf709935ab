"""Each column is typed as a whole, and found by its symbol."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from spade_core.fitting.memory_tables import columns_of
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import Hints
from tests.reading.tables.test_results import workbook


def table_of(cells, heading="y", delimiter="\t", **hints):
    lines = [f"n{delimiter}{heading}"]
    lines += [f'{n}{delimiter}"{cell}"' for n, cell in enumerate(cells.split("|"))]
    return Columns.read("\n".join(lines).encode(), Hints(**hints))


def column(*args, **options):
    return table_of(*args, **options).numbers([1])[:, 0].tolist()


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        ("4%|2.5 %|0", [4, 2.5, 0], "%"),
        ("$1,200|($35.50)|-$3", [1200, -35.5, -3], "$"),
        ("1.234,50 €|12,00 €", [1234.5, 12], "€"),
        ("(1,234.5)|12-|7", [-1234.5, -12, 7], ""),
        ("5 mV|2.5mV|0", [5, 2.5, 0], "mV"),
        ("1 day|2 days", [1, 2], "days"),
        ("1 case|12 cases|30 cases", [1, 12, 30], "cases"),
        ("20 °C|−3 °C", [20, -3], "°C"),
        ("$ 5.00|$ -|$ (2.00)", [5, 0, -2], "$"),
        ("0|1 h|2 h", [0, 1, 2], "h"),
        ("Day 1|Day 3|day 14", [1, 3, 14], "days"),
        ("0.125|1.250|2", [0.125, 1.25, 2], ""),
        ("20240226|5", [20240226, 5], ""),
    ],
)
def test_numbers_are_read_with_their_unit(cells, values, unit):
    assert (column(cells), table_of(cells).unit(1)) == (values, unit)


@pytest.mark.parametrize(
    "cell",
    [
        *("5.3 ± 0.2", "5.3+/-0.2", "5.3 +- 0.2", "5.3 (0.2)", "5.3(2)", "5,3 ± 0,2"),
        *("**5.3** (0.2)", "5.3 ± 0.2 (1)"),
        *("5.3E+00(2.0E-01)-", "5.3 ± 0.2 (+)", "5.3 ± 0.2**", "5.3 (±0.2)≈"),
    ],
)
def test_a_mean_keeps_its_deviation(cell):
    table = table_of(f"{cell}|7")
    np.testing.assert_equal(
        [table.numbers([1])[:, 0], table.read_or_nan(1).deviations], [[5.3, 7], [0.2, np.nan]]
    )


def test_a_bound_is_no_value():
    table = table_of("4|<0.01|n.d.|2")
    np.testing.assert_equal(table.numbers([1])[:, 0], [4, np.nan, np.nan, 2])


@pytest.mark.parametrize(
    "cells",
    [
        "2024-02-28|2024-02-29|2024-03-02",
        "2024/2/28|2024/2/29|2024/3/2",
        "28/02/2024|29/02/2024|02/03/2024",
        "2/28/24|2/29/24|3/2/24",
        "28.02.2024|29.02.2024|02.03.2024",
        "28 Feb 2024|29 February 2024|2nd March 2024",
        "Wed, Feb 28, 2024|Thursday, Feb. 29, 2024|Mar 2, 2024",
        "20240228|20240229|20240302",
        "2024-02-28T09:00:00Z|2024-02-29T10:00:00+01:00|2024-03-02 9:00 AM",
    ],
)
def test_dates_count_in_days_from_the_first(cells):
    table = table_of(cells, "date")
    assert table.numbers([1])[:, 0].tolist() == [0, 1, 3]
    assert "in days from the earliest" in table.reading({1: "time"}).notes()[0]


def test_a_date_with_no_value_still_counts_as_the_earliest():
    table = Columns.read(b"date,y\n2024-02-26,\n2024-02-27,2\n2024-02-28,3\n")
    assert table.numbers([0])[:, 0].tolist() == [0, 1, 2]


def test_months_count_from_their_first_days():
    assert column("2023-12|2024-01|2024-02") == [0, 31, 62]


def test_numbers_are_dates_only_by_their_heading_or_an_option():
    cells = "20240228|20240229|20240302"
    with pytest.raises(ValueError, match="--date-order ymd or --date-order none"):
        column(cells)
    assert column(cells, date_order="ymd") == [0, 1, 3]
    assert column(cells, "date", date_order="none") == [20240228, 20240229, 20240302]
    with pytest.raises(ValueError, match="45348, which could be a date"):
        column("45348|45349", "date")


def test_the_rest_of_the_table_or_an_option_settles_a_mark():
    assert column("850|956|1.062", decimal=",") == [850, 956, 1062]
    assert Columns.read(b"t;y\n0,5;1.062\n1;1.168").numbers([1]).tolist() == [[1062], [1168]]
    assert Columns.read(b"t;y\n0.5;1.062\n1;1.168").numbers([1]).tolist() == [[1.062], [1.168]]
    with pytest.raises(ValueError, match="--decimal"):
        column("1.062|1.168", delimiter=";")


def test_the_order_of_day_and_month_is_settled_by_the_column_or_an_option():
    unclear = "01/02/2024|02/02/2024|03/02/2024"
    assert column(unclear, date_order="dmy") == [0, 1, 2]
    assert column(unclear, date_order="mdy") == [0, 31, 60]


@pytest.mark.parametrize(
    ("cells", "options", "values"),
    [
        ("10:00:00|10:00:30|10:02:00.5", {}, [0, 30, 120.5]),
        ("23:59:00|00:00:00|00:01:00", {}, [0, 60, 120]),
        ("00:01:00|00:00:00|23:59:00", {}, [120, 60, 0]),
        ("11:30 AM|12:30 PM|1:30 pm", {}, [0, 3600, 7200]),
        ("0:00|0:30|1:00", {"clock": "h:mm", "time_unit": "hours"}, [0, 0.5, 1]),
        ("0 days 00:05:00|1 days 00:00:00", {}, [300, 86400]),
        ("Mon Feb 26 11:00:00 2024|Mon Feb 26 11:00:10 2024", {}, [0, 10]),
        ("2024-02-28 23:59:30|2024-02-29 00:00:30", {}, [0, 60]),
    ],
)
def test_clock_times_count_in_seconds_from_the_first(cells, options, values):
    assert column(cells, **options) == values


def test_a_date_and_a_time_are_read_together():
    text = b"Date,Time,y\n2024-02-28,08:00,1\n2024-02-28,20:00,2\n2024-03-01,08:00,3\n"
    assert Columns.read(text).numbers([0, 1]).T.tolist() == [[0, 0.5, 2]] * 2


def test_a_workbook_has_dates_times_and_durations():
    rows = [[dt.date(2024, 3, n), n, dt.time(9, n), n, dt.timedelta(hours=20 * n)] for n in (1, 2)]
    table = Columns.read(workbook(Data=[list("abcde"), *rows]))
    assert table.numbers([0, 2, 4]).tolist() == [[0, 0, 72_000], [1, 60, 144_000]]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("01/02/2024|02/02/2024|03/02/2024", "--date-order dmy or --date-order mdy"),
        ("0:00|0:30|1:00", "--clock h:mm or --clock m:ss"),
        ("850|956|1.062", r"1062 or 1\.062.*--decimal"),
        ("2023-02-28|2023-02-29|2023-03-01", "row 3, column 'y' holds '2023-02-29'"),
        ("2023-02-27|2023-02-28|soon", "row 4, column 'y' holds 'soon'"),
        ("500 ms|2 s", "mixes units"),
        ("40%|0.5", "mixes units"),
    ],
)
def test_what_the_column_does_not_settle_is_refused(cells, message):
    with pytest.raises(ValueError, match=message):
        column(cells)


@pytest.mark.parametrize(
    ("heading", "symbol", "unit"),
    [
        ("E/V", "E", "V"),
        ("[S] (mM)", "S", "mM"),
        ("c / mol L-1", "c", "mol L-1"),
        ("v/(m/s)", "v", "m/s"),
        ("Time in s", "Time", "s"),
        ("k [1/s]", "k", "1/s"),
        ("C/C0", "C/C0", ""),
    ],
)
def test_a_column_is_found_by_its_symbol(heading, symbol, unit):
    table = table_of("1|2", heading)
    assert (table.symbol(1), table.unit(1), table.find(symbol)) == (symbol, unit, 1)


def test_exact_case_wins():
    assert Columns.read(b"T (K),t (s)\n1,2\n").find_each("tT") == {"t": 1, "T": 0}
    assert Columns.read(b"t,C/mM\n1,2\n").find_each("tTc") == {"t": 0}


@pytest.mark.parametrize("heading", ["S_err", "sd", "S sd (mM)", "S SEM"])
def test_an_uncertainty_is_known_by_its_heading(heading):
    table = Columns.read(f"t,S (mM),{heading},ES\n1,2,3,4\n".encode())
    assert table.owners == {2: 1}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("header", ["t (µs),y", "t,T (°C)", "d (Å),Größe", "durée,€"])
def test_a_usual_encoding_is_told_from_a_few_letters(encoding, header):
    table = Columns.read(f"{header}\n0,1\n1,2\n".encode(encoding))
    assert table.names == header.split(",")
    assert table.reading({}).block().endswith(f"as {encoding}.")


def test_a_letter_late_in_a_long_file_decides_the_encoding():
    content = ("t,y,who\n" + "0,1,a\n" * 50_000 + "1,2,é\n").encode("cp1252")
    assert Columns.read(content).reading({}).encoding == "cp1252"


def test_another_encoding_can_be_named():
    content = "时间,温度\n0,1\n1,2\n".encode("gbk")
    assert Columns.read(content, Hints(encoding="gbk")).names == ["时间", "温度"]
    for name in ("ascii", "no such", "hex"):
        with pytest.raises(ValueError, match=f"encoding is not '{name}'.*--encoding"):
            Columns.read(content, Hints(encoding=name))


def test_a_table_in_memory_is_typed_like_a_file():
    frame = pd.DataFrame(
        {"y": [1.062, None, 850], "lap": pd.to_timedelta([1, 2, None], "min"), "p": ["4%"] * 3},
        pd.date_range("2024-02-28", periods=3, name="day"),
    )
    expected = [[0, 1.062, 60, 4], [1, np.nan, 120, 4], [2, 850, np.nan, 4]]
    np.testing.assert_equal(columns_of(frame).numbers(range(4)), expected)
    masked = columns_of({"t": range(3), "y": np.ma.array([1, 2, 3], mask=[0, 1, 0])})
    np.testing.assert_equal(masked.numbers([1])[:, 0], [1, np.nan, 3])
    assert columns_of({"t": [1, None, 3], "y": [1, np.nan, 3]}).lines.tolist() == [1, 3]
    with pytest.raises(ValueError, match="'y' has 1 values, and column 't' has 2"):
        columns_of({"t": [1, 2], "y": [1]})


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("30|45|1 h|2 h", "mixes units"),
        ("700|900|1.1 K", "mixes units"),
        ("850|956|1.1k|1.2k|1.3k", "mixes units"),
    ],
)
def test_a_unit_or_factor_that_sets_in_later_is_refused(cells, message):
    with pytest.raises(ValueError, match=message):
        column(cells)


def test_a_name_finds_a_heading_with_its_unit_joined_on():
    table = Columns.read(b"time_s,Dose.mg.,V_m\n1,2,3\n4,5,6")
    assert [table.find(name) for name in ("time", "dose", "V")] == [0, 1, None]
    assert Columns.read(b"t_s,y\n1,2\n3,4").find_each(["t", "T"]) == {"t": 0}


def test_a_comment_with_a_word_too_many_is_no_header():
    assert Columns.read(b"# my decay data\n1 2\n3 4\n5 6").names[:2] == ["x", "y"]


def test_each_uncertainty_of_a_wide_table_finds_its_column():
    table = columns_of({f"w{j}{end}": [1.0, 2.0] for j in range(150) for end in ("", "_sd")})
    assert table.owners == {j + 1: j for j in range(0, 300, 2)}


def test_the_types_that_r_prints_are_no_headings():
    table = Columns.read(
        b"      t     y\n  <dbl> <dbl>\n1     0   4.5\n2     2   2.5\n3     4   1.5"
    )
    assert table.numbers([table.find("t"), table.find("y")]).tolist() == [
        [0, 4.5],
        [2, 2.5],
        [4, 1.5],
    ]


@pytest.mark.parametrize("power", ["×10^-3", " × 10−3", " x 10^-3", "×10⁻³"])
def test_powers_of_ten_are_values_when_the_table_is_looked_for(power):
    rows = "".join(f"{n}.5{power},{n + 1}.5{power} ± 0.4{power}\n" for n in range(3))
    table = Columns.read(f"t,y\n{rows}".encode())
    assert table.numbers([0, 1])[-1].tolist() == [2.5e-3, 3.5e-3]
