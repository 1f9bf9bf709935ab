"""The reader's rules, on seeded random tables in every layout."""

import re
from itertools import product

import numpy as np
import pytest

from spade_core.reading.tables import known_words
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.results.choices import Choices
from spade_core.reading.tables.results.labels import DIMENSION, FUNCTION, RUN
from spade_core.studies.analysis import importing
from spade_core.studies.analysis.importing.results_files import ResultsFile
from spade_core.studies.analysis.samples import Samples
from tests import ROOT

LISTED = [
    word
    for text in (
        *known_words.ROLES.values(),
        *known_words.STATISTICS.values(),
        *known_words.MEASURES.values(),
    )
    for word in text.split(", ")
]
PIECES = [*filter(str.isalpha, LISTED), "PSO", "GA", "P", "Lower", "Upper", "Évo", "蚁群", "A*"]
RUNS = 3


def names(rng, count):
    """Names that contain listed words, or are made of them, and are not listed themselves."""
    found = {}
    while len(found) < count:
        first, second = (rng.choice([piece, piece.title()]) for piece in rng.choice(PIECES, 2))
        name = str(rng.choice([f"{first}-{second}", f"{first}{second}", f"{first}-0{count}"]))
        is_numbered = any(form.search(name) for form in (RUN, FUNCTION, DIMENSION))
        if not (any(known_words.kind(name)) or known_words.role(name) or is_numbered):
            found[known_words.spelling(name)] = name
    return [*found.values()]


def values(rng, shape):
    """With coincidences: a last problem that is the sum, the mean or the best of the others."""
    found = rng.choice(
        [rng.lognormal(0, 5, shape), rng.normal(size=shape), rng.integers(9, size=shape)]
    )
    if way := rng.choice([None, np.sum, np.mean, np.min]):
        found[:, -1] = way(found[:, :-1], axis=1)
    return found


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def layouts(algorithms, problems, runs):
    """For each layout its files, and whether they hold every run or only the means."""
    a, p, r = (range(size) for size in runs.shape)
    mean, sd = runs.mean(axis=2), runs.std(axis=2)
    each = [(algorithms[i], problems[j], k + 1, runs[i, j, k]) for i, j, k in product(a, p, r)]
    logged = [
        (*run[:3], step, run[3] + gap) for run in each for step, gap in ((1, 9), (5, 0), (9, 1))
    ]
    paired = [f"{name} {statistic}" for name in algorithms for statistic in ("mean", "std")]
    one = {
        "runs": lines(["algorithm", "problem", "run", "error"], *each),
        "log": lines(["algorithm", "problem", "run", "evaluations", "error"], *logged),
        "wide runs": lines(
            ["problem", "run", *algorithms],
            *([problems[j], k + 1, *runs[:, j, k]] for j in p for k in r),
        ),
        "wide": lines(["problem", *algorithms], *([problems[j], *mean[:, j]] for j in p)),
        "turned": lines(["algorithm", *problems], *([algorithms[i], *mean[i]] for i in a)),
        "cells": lines(
            ["problem", *algorithms],
            *([problems[j], *(f"{mean[i, j]} ± {sd[i, j]}" for i in a)] for j in p),
        ),
        "rows": lines(
            ["problem", "", *algorithms],
            *(
                row
                for j in p
                for row in ([problems[j], "Mean", *mean[:, j]], ["", "Std", *sd[:, j]])
            ),
        ),
        "columns": lines(
            ["problem", *paired], *([problems[j], *np.c_[mean[:, j], sd[:, j]].ravel()] for j in p)
        ),
    }
    found = {layout: {"table.csv": text} for layout, text in one.items()}
    found["runs by algorithm"] = {
        f"{name}.csv": lines(
            ["problem", "run", "error"], *(run[1:] for run in each if run[0] == name)
        )
        for name in algorithms
    }
    found["runs of a competition"] = {
        f"{algorithms[i]}/{problems[j]}.txt": lines(
            *(runs[i, j] + gap for gap in range(13, -1, -1))
        )
        for i, j in product(a, p)
    }
    found["runs of IOHprofiler"] = {
        f"{algorithms[i]}/{problems[j]}.dat": "".join(
            f"evaluations raw_y\n1 {value + 9}\n7 {value}\n9 {value + 1}\n" for value in runs[i, j]
        )
        for i, j in product(a, p)
    }
    return found


def read(files, control):
    given = [ResultsFile(name, text.encode()) for name, text in files.items()]
    return importing.parse(given, Choices(against=control, tolerance=0))


def used(results):
    readings = [source.reading for source in results.reading.sources]
    return [(r.first_row, r.last_row, r.rows, [role.role for role in r.columns]) for r in readings]


@pytest.mark.parametrize("seed", range(25))
def test_every_layout_reads_back_the_same_whatever_the_names_and_the_values(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(2, 5), rng.integers(3, 7), RUNS
    every = names(rng, shape[0] + shape[1])
    algorithms, problems, runs = every[: shape[0]], every[shape[0] :], values(rng, shape)
    plain = [f"a{i}x" for i in range(shape[0])], [f"p{j}x" for j in range(shape[1])]
    usual = layouts(*plain, rng.random(shape))
    for layout, files in layouts(algorithms, problems, runs).items():
        results = read(files, algorithms[0] if len(files) > 1 else None)
        assert used(results) == used(read(usual[layout], "a0x")), layout
        samples = Samples(results)
        rows = [[case.problem for case in samples.cases].index(name) for name in problems]
        columns = [samples.entrants.index(name) for name in algorithms]
        assert samples.mean.shape == (shape[1], shape[0]), layout
        means = samples.mean[np.ix_(rows, columns)].T
        assert means == pytest.approx(runs.mean(axis=2)), layout
        count = RUNS if "runs" in layout or layout == "log" else 1
        assert (samples.size == count).all(), layout


@pytest.mark.parametrize("seed", range(25))
def test_no_measurement_is_dropped_or_changed_for_its_value(seed):
    rng = np.random.default_rng(seed)
    table = values(rng, (3, rng.integers(3, 9))).T
    labels = names(rng, len(table))
    bare = lines("tyz", *table)
    labelled = lines(
        ["who", *"tyz"], *([name, *row] for name, row in zip(labels, table, strict=True))
    )
    for text in (bare, labelled, bare.replace("\n", "\n\n")):
        columns = Columns.read(text.encode())
        np.testing.assert_array_equal(columns.numbers([*map(columns.find, "tyz")]), table)


def test_the_manual_prints_every_word_that_counts():
    manual = (ROOT / "docs" / "files.md").read_text(encoding="utf-8")
    printed = re.search(r"## The words that count\n(.*?)\n## ", manual, re.S)[1]
    rows = [row.split("|")[2] for row in printed.splitlines() if row.startswith("|")][2:]
    found = [word for row in rows for word in re.findall("`(.+?)`", row)]
    assert sorted(found) == sorted(
        [*LISTED, *known_words.TIMES.split(", "), *known_words.MISSING.split(", ")]
    )
