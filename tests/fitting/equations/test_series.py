"""Which column of a series is the time, and which are its variables."""

import pytest

from spade_core.fitting.equations import series

COLUMNS = {
    "even": range(0, 16, 2),
    "uneven": [0, 1, 3, 4, 8, 9, 15, 30],
    "falling": [99, 90, 70, 45, 30, 22, 19, 18],
    "peaked": [1, 8, 20, 31, 28, 20, 12, 7],
    "counted": range(1, 9),
    "dated": [f"2024-03-{day:02}" for day in range(1, 17, 2)],
}


def read(time=None, names=(), **kinds):
    rows = zip(*(COLUMNS[kind] for kind in kinds.values()), strict=True)
    text = "\n".join(",".join(map(str, row)) for row in (kinds, *rows))
    given = series.read(text.encode(), time=time, names=names)
    return given.time.removesuffix(" (days)"), *given.names


@pytest.mark.parametrize(
    ("kinds", "found"),
    [
        ({"S": "falling", "I": "peaked", "day": "uneven"}, "day S I"),
        ({"S": "uneven", "time_h": "even", "I": "peaked"}, "time_h S I"),
        ({"S": "falling", "I": "peaked", "when": "dated"}, "when S I"),
        ({"x": "even", "S": "uneven", "I": "peaked"}, "x S I"),
        ({"id": "counted", "t": "uneven", "S": "falling", "I": "peaked"}, "t S I"),
        ({"date": "dated", "day": "even", "S": "falling", "I": "peaked"}, "date S I"),
        ({"t": "even", "S": "falling", "I": "peaked", "I_err": "peaked"}, "t S I"),
        ({"t": "even", "x": "falling", "y": "peaked", "dx": "peaked"}, "t x y dx"),
    ],
)
def test_the_file_shows_the_time_and_the_variables(kinds, found):
    assert read(**kinds) == tuple(found.split())


@pytest.mark.parametrize("kinds", [("falling", "uneven"), ("uneven", "even"), ("peaked", "even")])
def test_a_doubt_about_the_time_is_a_question(kinds):
    columns = {"a": kinds[0], "b": "peaked", "c": kinds[1]}
    with pytest.raises(ValueError, match=r"'a' or 'b' or 'c' could be the time.*--time"):
        read(**columns)
    assert read("c", **columns) == read(names=["a", "b"], **columns) == ("c", "a", "b")


@pytest.mark.parametrize(
    ("time", "names", "message"),
    [
        ("when", (), "no column 'when'; it has 't', 'a', 'b'"),
        ("t", ("a", "t"), "'t' is chosen twice"),
        (None, ("a",), "this has 1 beside 't'.*--columns"),
    ],
)
def test_a_bad_choice_is_refused(time, names, message):
    with pytest.raises(ValueError, match=message):
        read(time, names, t="even", a="falling", b="peaked")
