import csv
import shutil

import numpy as np
import pytest

from spade_core.problems import get_problem
from spade_core.problems.cec2014 import files
from tests import GOLDEN

FUNCTIONS = range(1, 31)


def golden(name, number):
    with (GOLDEN / name).open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["function"]) == number]
    assert len(rows) >= 20
    for row in rows:
        dimension, p = int(row["dimension"]), int(row["p"])
        unit = (np.arange(1, dimension + 1) * 0.6180339887498949 + 0.37 * p) % 1
        yield dimension, p, unit, float(row["value"])


@pytest.mark.parametrize("number", FUNCTIONS)
def test_matches_the_reference_across_the_box(number):
    for dimension, _, unit, expected in golden("cec2014.csv", number):
        problem = get_problem(f"cec2014/f{number}", dimension)
        assert problem(-100 + 200 * unit) == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("number", FUNCTIONS)
def test_matches_the_reference_near_each_optimum(number):
    centres = np.loadtxt(files.data_folder() / f"shift_data_{number}.txt", ndmin=2)
    # HappyCat and HGBat take a root of a difference that cancels.
    slack = 5e-8 if number in (13, 14, 27) else 5e-9
    for dimension, p, unit, expected in golden("cec2014_near.csv", number):
        x = centres[max(0, p - 3), :dimension] + (0, 1e-6, 1e-3, 1)[min(p, 3)] * (2 * unit - 1)
        value = get_problem(f"cec2014/f{number}", dimension)(x)
        assert abs(value - expected) <= 1e-11 * abs(expected - 100 * number) + slack


@pytest.mark.parametrize("number", FUNCTIONS)
def test_a_value_does_not_depend_on_its_batch(number):
    problem = get_problem(f"cec2014/f{number}", 30)
    points = np.random.default_rng(number).uniform(-100, 100, (21, 30))
    before = points.copy()
    assert problem(points).tolist() == [problem(x) for x in points]
    assert np.array_equal(points, before)


@pytest.mark.parametrize("number", FUNCTIONS)
def test_matches_an_independent_evaluator_far_outside_the_box(number):
    minionpy = pytest.importorskip("minionpy")
    points = np.random.default_rng(number).uniform(-1, 1, (4, 10)) * [[150], [400], [3e3], [1e5]]
    expected = minionpy.CEC2014Functions(number, 10)(points.tolist())
    assert get_problem(f"cec2014/f{number}", 10)(points) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("number", "dimension"), [(17, 2), (22, 2), (29, 2), (30, 2), (1, 3)])
def test_a_missing_dimension_is_refused(number, dimension):
    with pytest.raises(ValueError, match=r"dimension.*10, 20, 30, 50, 100"):
        get_problem(f"cec2014/f{number}", dimension)


def test_a_suite_counts_a_tiny_error_as_zero():
    problem = get_problem("cec2014/f2")
    assert problem.error([200 + 5e-9, 203.0]).tolist() == [0, 3]


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    """The files of 10-D F17 in a folder that the user names, and the value they give at 0."""
    expected = get_problem("cec2014/f17")(np.zeros(10))
    for name in ("shift_data_17.txt", "M_17_D10.txt", "shuffle_data_17_D10.txt"):
        shutil.copy(files.data_folder() / name, tmp_path)
    monkeypatch.setenv(files.FOLDER_VARIABLE, str(tmp_path))
    return tmp_path, expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\n\n"])
def test_resaved_data_files_give_the_same_value(own_folder, encoding, line_end):
    folder, expected = own_folder
    for path in folder.iterdir():
        path.write_bytes(line_end.join(path.read_text().splitlines()).encode(encoding))
    assert get_problem("cec2014/f17")(np.zeros(10)) == expected


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("M_17_D10.txt", "1 2 3", "10 row"),
        ("shift_data_17.txt", "1,5 " * 100, "only numbers"),
        ("shift_data_17.txt", "nan " * 100, "finite"),
        ("shuffle_data_17_D10.txt", "1 " * 10, "permutations"),
    ],
)
def test_a_damaged_data_file_is_named(own_folder, name, text, cause):
    (own_folder[0] / name).write_text(text)
    with pytest.raises(ValueError, match=f"{name}.*{cause}"):
        get_problem("cec2014/f17")


def test_a_missing_data_file_is_named_with_the_remedy(own_folder):
    with pytest.raises(FileNotFoundError, match=f"shift_data_1.txt.*{files.FOLDER_VARIABLE}"):
        get_problem("cec2014/f1")
