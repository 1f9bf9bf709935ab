"""A sweep of an option, drawn as a curve against that option."""

import json

import pandas as pd
import pytest

from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.results import Results
from spade_core.studies.analysis.samples import Samples
from spade_core.studies.experiments.plan import Cell, grid
from spade_core.views.charts import sweeps


def samples(variants, problems=("sphere",), error=lambda options: 1):
    rows = [
        (*Cell.checked(variant, (problem, 10)), error(variant[1]) * run)
        for variant in variants
        for problem in problems
        for run in (1.0, 2.0, 3.0)
    ]
    return Samples(Results(pd.DataFrame(rows, columns=[*Cell._fields, "error"])))


def test_one_problem_gives_a_curve_in_order_with_the_default_in_its_place():
    found = samples(
        grid(["spadepso"], {"swarm_size": [80, 5, 40, 10]}), error=lambda o: o["swarm_size"]
    )
    (sweep,) = sweeps.sweeps(found).values()
    band, curve = sweeps.of_errors(found, sweep, found.cases[0])["data"]
    assert (curve["x"], curve["y"]) == ([5, 10, 40, 80], [10, 20, 80, 160])
    assert (band["y"][0], band["y"][-1]) == (7.5, 12.5)


def test_the_other_options_and_optimisers_each_get_a_curve():
    variants = [*grid(["spadepso"], {"vmax": [0.1, 0.2], "k0": [2, 4]}), ("dmo", {})]
    found = sweeps.sweeps(samples([*variants, *grid(["pso"], {"vmax": [0.1, 0.5]})]))
    assert set(found["vmax"].lines) == {"pso", "spadepso", "spadepso k0=4"}
    assert (found["vmax"].values, found["k0"].values) == ([0.1, 0.2, 0.5], [2, 4])


@pytest.mark.parametrize(("problem", "usual"), [("sphere", "clip"), ("cec2014/f1", "skip")])
def test_a_default_is_that_of_the_problems_protocol(problem, usual):
    found = samples([("spadepso", {}), ("spadepso", {"boundary": "reflect"})], [problem])
    assert set(sweeps.sweeps(found)["boundary"].values) == {usual, "reflect"}


def test_several_problems_give_a_curve_of_ranks():
    variants = grid(["spadepso"], {"max_evals": [1_000, 100_000, 10_000]})
    found = samples(variants, ("sphere", "step"), lambda options: 1 / options["max_evals"])
    chart = sweeps.of_ranks(Comparison(found), sweeps.sweeps(found)["max_evals"])
    assert (chart["data"][-1]["y"], chart["layout"]["xaxis"]["type"]) == ([3, 2, 1], "log")


@pytest.mark.parametrize(
    "settings",
    [
        ("", "fast"),
        ('{"a": "<b>x</b>"}', '{"a": [1, 2]}', '{"a": 3}'),
        ('{"a": NaN}', '{"a": 1e999}', '{"a": null}', '{"a": true}'),
        ('{"a": 1}', "{}", '{"a": 2, "b": 1}'),
    ],
)
def test_anyones_settings_give_a_sound_chart_or_none(settings):
    rows = [("mine", text, "F1", 0, 1.0) for text in settings]
    found = Samples(Results(pd.DataFrame(rows, columns=[*Cell._fields, "error"])))
    for sweep in sweeps.sweeps(found).values():
        assert "<b>" not in json.dumps(
            sweeps.of_errors(found, sweep, found.cases[0]), allow_nan=False
        )
