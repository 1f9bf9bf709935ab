"""Results in several files, and values of which more is better."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import spade_core as sc
from spade_core.cli import cli
from spade_core.reading.tables.results.choices import Choices
from spade_core.studies.analysis import importing
from spade_core.studies.analysis.samples import Samples
from tests.reading.tables.test_printed_tables import FRAME, WIDE, A, B, F, across, each, means
from tests.reading.tables.test_results import workbook

VALUES = {"mine": A, "other": B}
CELLS = [(name, f, value) for name in VALUES for f, value in zip(F, VALUES[name], strict=True)]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def load(files, **choices):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return importing.load([*map(Path, files)], Choices(**choices))


def spadepso(line):
    return CliRunner().invoke(cli, line.split(), catch_exceptions=False)


def by_algorithm(name, header, row):
    return {
        name.format(who): header + each(row.replace("#", "{a}" if who == "mine" else "{b}"))
        for who in VALUES
    }


def by_problem(header, rows):
    return {f"{f}.csv": header + rows.format(a=a, b=b) for f, a, b in zip(F, A, B, strict=True)}


def text(matrix, delimiter=" "):
    return "".join(delimiter.join(f"{value:.8e}" for value in row) + "\n" for row in matrix)


def checkpoints(final, points=14, runs=51):
    return final + np.outer(np.arange(points)[::-1], 1 + np.arange(runs) % 7)


def competition(make, name="{}_{}_10.txt"):
    return {name.format(who, f[1:]): make(value) for who, f, value in CELLS}


FILES = {
    "an algorithm each": by_algorithm("{}.csv", "problem,run,error\n", "{f},1,#\n{f},2,#"),
    "with more that was logged": by_algorithm(
        "{}.csv", "f,run,error,x1,x2\n", "{f},1,#,0.{i},7.{i}"
    ),
    "with runs as columns": by_algorithm("{}.csv", "Function,Run 1,Run 2\n", "{f},#,#"),
    "with no headings": by_algorithm("{}.txt", "", "{f} #"),
    "in folders": by_algorithm("all/{}/results.csv", "problem,error\n", "{f},#"),
    "with problems as columns": {
        f"{who}.csv": f"{','.join(F)}\n" + f"{','.join(map(str, VALUES[who]))}\n" * 3
        for who in VALUES
    },
    "a problem each": by_problem("run,mine,other\n", "1,{a},{b}\n2,{a},{b}\n"),
    "a problem each, unnumbered": by_problem("mine,other\n", "{a},{b}\n{a},{b}\n"),
    "a problem each, indexed": by_problem(",mine,other\n", "0,{a},{b}\n1,{a},{b}\n"),
    "a problem each, long": by_problem("algorithm,error\n", "mine,{a}\nother,{b}\n"),
    "a problem each, with statistics": by_problem(",mine,other\n", "Mean,{a},{b}\nStd,1,1\n"),
    "a pair each": {f"{who}_{f}.csv": f"seed,error\n7,{value}\n" for who, f, value in CELLS},
    "a pair each, in folders": {
        f"{who}/{f}.csv": f"error\n{value}\n{value}\n" for who, f, value in CELLS
    },
    "a pair each, by name": {
        f"{who}_{'abcdef'[F.index(f)]}x.txt": f"{value}\n" * 3 for who, f, value in CELLS
    },
    "a run each": by_algorithm("{}_seed1.csv", "problem,error\n", "{f},#")
    | by_algorithm("{}_seed2.csv", "problem,error\n", "{f},#"),
    "other spellings": {
        "a.csv": "problem,mine\n" + each("{f},{a}"),
        "b.csv": "func,other\n" + each("{i},{b}"),
    },
    "a sheet each": {
        "book.xlsx": workbook(
            **{who: [["problem", "error"], *zip(F, VALUES[who], strict=True)] for who in VALUES}
        )
    },
    "CEC2013": competition(lambda value: text(checkpoints(value, 11), ",")),
    "CEC2014": competition(lambda value: text(checkpoints(value), "\t")),
    "CEC2014, turned": competition(lambda value: text(checkpoints(value).T), "{}_F{}_D10.txt"),
    "CEC2020": competition(lambda value: text(checkpoints(value, 16, 30)), "{0}/{0}_{1}_10.dat"),
    "CEC2022": competition(lambda value: text([*checkpoints(value, 16, 30), [2e5] * 29 + [512]])),
    "CEC2022, turned": competition(
        lambda value: text(np.c_[checkpoints(value, 16, 30).T, [2e5] * 30])
    ),
    "with evaluations first": competition(
        lambda value: text(np.c_[100 * np.arange(1, 15), checkpoints(value)])
    ),
    "under a comment": competition(lambda value: "# 51 runs\n" + text(checkpoints(value))),
    "under pandas' headings": competition(lambda value: pd.DataFrame(checkpoints(value)).to_csv()),
    "under the runs' numbers": competition(
        lambda value: (
            f"Share of budget{across(',Run {}', range(1, 52))}\n"
            + text(np.c_[np.arange(1, 15) / 14, checkpoints(value)], ",")
        )
    ),
    "with functions by name": {
        f"{who}_{'abcdef'[F.index(f)]}x_10.txt": text(checkpoints(value)) for who, f, value in CELLS
    },
    "only final errors": competition(lambda value: text([[value] * 51])),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("against", [None, "mine"])
def test_each_way_of_filing_gives_the_same_means(name, against):
    assert means(load(FILES[name], against=against)) == VALUES


def test_a_competitions_files_give_their_runs_functions_and_dimensions():
    solved = [*checkpoints(1e-8, 16, 30), [4321] * 30]
    files = {"L_SHADE_2_7_20.txt": text(solved), "DE_7_20.txt": text(checkpoints(-2.0))}
    found = Samples(load(files))
    assert (found.entrants, found.cases) == (["DE", "L_SHADE_2"], [("F7", 20)])
    assert (found.size.tolist(), found.mean.tolist()) == ([[51, 30]], [[-2, 0]])


def test_a_competitions_tolerance_applies_to_every_entrant():
    mine = "algorithm,problem,dimension,error\nmine,F7,20,3e-10"
    files = {"DE_7_20.txt": text(checkpoints(1e-10)), "mine.csv": mine}
    assert Samples(load(files)).mean.tolist() == [[0, 0]]
    assert Samples(load(files, tolerance=0)).mean.tolist() == [[1e-10, 3e-10]]


def test_a_matrix_that_holds_no_checkpoints_is_refused():
    with pytest.raises(ValueError, match="no labels to show where its runs are"):
        load({"DE_1_10.txt": text(np.random.default_rng(0).random((14, 51)))})


@pytest.mark.parametrize(("side", "runs", "mean"), [("rows", 3, 2), ("columns", 2, 1.5)])
def test_the_user_can_say_where_a_matrixs_checkpoints_are(side, runs, mean):
    found = Samples(load({"DE_1_10.txt": "1 5 3\n4 2 6\n"}, roles=((side, "checkpoint"),)))
    assert (found.size.item(), found.mean.item()) == (runs, mean)


def test_names_give_dimensions():
    book = workbook(**{size: [["problem", "a", "b"], ["F1", 1, 2]] for size in ("10D", "D = 30")})
    assert load({"book.xlsx": book}).dimensions == [10, 30]
    assert load({"cec_D10.csv": WIDE, "cec_D50.csv": WIDE}).dimensions == [10, 50]


@pytest.mark.parametrize("name", ["{{}}_{}.csv", "{}/{{}}.csv", "{{}}/{}/results.csv"])
def test_a_bare_number_that_the_algorithms_share_is_a_dimension(name):
    files = [by_algorithm(name.format(size), "problem,error\n", "{f},#") for size in (10, 30)]
    results = load(files[0] | files[1])
    assert results.dimensions == [10, 30] and set(results.runs.algorithm) == {"mine", "other"}


def test_a_number_that_only_one_algorithm_has_is_part_of_its_name():
    files = dict.fromkeys(("PSO_30.csv", "PSO_50.csv"), "problem,error\nF1,1\n")
    assert means(load(files)) == {"PSO_30": [1], "PSO_50": [1]}


def test_folders_patterns_and_lists():
    load(FILES["CEC2020"])
    Path("mine/README.txt").write_text("Made on Monday.\n")
    for paths in (".", "mine other", "*/*_10.dat", "**/*.dat"):
        found = json.loads(spadepso(f"compare {paths} --against mine --json").stdout)
        assert (found["wilcoxon"]["other"]["better"], len(found["reading"]["files"])) == (5, 12)
    assert sc.compare([Path("mine"), "other/*"], "mine").tables["wilcoxon"].better[0] == 5
    assert "no file matches *.csv" in spadepso("compare *.csv").stderr


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.csv": WIDE, "b.csv": WIDE}, "a.csv and b.csv both hold results of mine on F1"),
        (dict.fromkeys("ab", "problem,run,x,y\nF1,1,5,6\n"), "a and b both hold results of x"),
        (dict.fromkeys(("DE_1_10.txt", "DE_01_10.txt"), "1.5 2.5\n"), "DE_1_10.txt and DE_01_10"),
    ],
)
def test_what_two_files_both_hold_is_refused(files, message):
    with pytest.raises(ValueError, match=message):
        load(files)


def test_an_unknown_heading_that_all_files_share_is_a_measure():
    files = by_algorithm("{}.csv", "problem,run,Genauigkeit\n", "{f},1,#")
    with pytest.raises(ValueError, match=r"'Genauigkeit'.*--higher-is-better"):
        load(files)
    assert means(load(files, higher_is_better=True)) == VALUES


def test_a_files_name_raises_the_question_only_if_it_names_the_values():
    assert not load({"sensitivity.csv": WIDE}).higher_is_better
    with pytest.raises(ValueError, match="--higher-is-better"):
        load({"accuracy.csv": WIDE})


def test_runs_that_are_numbered_apart_are_joined():
    files = {"a": "problem,run,x\nF1,1,5\n", "b": "problem,run,x\nF1,2,6\n"}
    assert means(load(files, against="x")) == {"x": [5.5]}


def test_words_that_all_names_share_go_if_the_control_is_named_without_them():
    files = by_algorithm("results_{}_cec2017.csv", "Function,Best,Mean,Std\n", "{f},0,#,1")
    assert means(load(files, against="mine")) == VALUES


def test_a_store_is_compared_with_a_published_table():
    runs = sc.benchmark("step,sphere", "pso", 2, max_evals=200, jobs=1, store="s.sqlite")
    Path("paper.csv").write_text("Function,DE\nStep,1e9\nSphere,-1\n")
    found = json.loads(spadepso("compare s.sqlite paper.csv --against pso --json").stdout)
    assert [found["wilcoxon"]["DE"][key] for key in ("better", "worse", "tied")] == [1, 1, 0]
    runs.to_csv("runs.csv", index=False)
    assert "runs.csv and s.sqlite both hold" in spadepso("compare s.sqlite runs.csv").stderr


def test_a_series_is_read_by_its_index():
    found = sc.compare(FRAME.groupby(["algorithm", "problem"]).error.mean(), "mine")
    assert found.tables["wilcoxon"].better[0] == 5


def test_the_reading_comes_first_and_stays_off_standard_output():
    Path("t.csv").write_text(f"{WIDE}Wins,5,1\n")
    done = spadepso("compare t.csv --format csv")
    assert done.stdout.startswith("problem,dimension,algorithm")
    assert done.stderr.splitlines()[:5] == [
        "t.csv: Read 6 rows, from row 2 to row 7, as ascii.",
        "  Problem: 'Function'.",
        "  Values: 'mine', 'other'.",
        "  Left out, for their labels: row 8.",
        "Lower is taken to be better. If higher is, say so with --higher-is-better.",
    ]
    assert sc.compare("t.csv").reading[-1].endswith("with higher_is_better=True.")


@pytest.mark.parametrize(
    ("flag", "better"), [("", 1), ("--higher-is-better", 1), ("--lower-is-better", 5)]
)
def test_either_direction_can_be_asked_for(flag, better):
    Path("t.csv").write_text(f"Accuracy\n{WIDE}")
    found = json.loads(spadepso(f"compare t.csv --against mine --json {flag}").stdout)
    assert found["wilcoxon"]["other"]["better"] == better


def test_higher_is_better_gives_the_verdicts_of_the_negated_values_and_shows_the_values():
    rng = np.random.default_rng(1)
    runs = pd.concat([FRAME] * 5, ignore_index=True).rename(columns={"error": "value"})
    runs["value"] += rng.random(len(runs)) - 7
    runs.loc[0, "value"] = np.nan
    higher = sc.compare(runs, "mine", higher_is_better=True)
    lower = sc.compare(runs.assign(value=-runs.value), "mine")
    for name in ("wilcoxon", "friedman", "tests"):
        pd.testing.assert_frame_equal(higher.tables[name], lower.tables[name])
    for name in ("best", "mean", "median"):
        assert higher.tables["summary"][name].equals(-lower.tables["summary"][name])
    assert higher.tables["tests"].verdict.tolist()[1:] == ["worse"] * 4 + ["better"]
    assert "lowest" not in str(higher) and "error" not in str(higher).casefold()
    box = higher.charts["errors: F6"]
    assert box.layout.xaxis.title.text == "value (higher is better)"
    assert max(box.data[0].x) == pytest.approx(runs.value[(runs.problem == "F6")].max(), rel=1e-3)
