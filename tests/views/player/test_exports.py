import csv
import io
import pickle

import numpy as np
import pytest

import spade_core as sc
from spade_core.views.player import exports, standalone
from spade_core.views.player.scene import Scene


def test_the_particles_table_holds_every_position_exactly():
    problem = sc.get_problem("cec2014/f1", 10)
    recording = sc.record(problem, rng=1, swarm_size=6, max_evals=60)
    rows = list(csv.DictReader(io.StringIO(exports.particles_csv(Scene(problem, recording, None)))))
    positions = [[float(row[f"x{j}"]) for j in range(1, 11)] for row in rows]
    assert np.array_equal(positions, np.concatenate([frame.positions for frame in recording]))
    evaluated = [row for row in rows if row["error"]]
    assert len(evaluated) == 60 < len(rows)
    assert float(rows[0]["error"]) == problem(positions[0]) - 100


def test_a_particles_table_past_the_limit_is_refused_before_any_work():
    problem = sc.get_problem("sphere", 100)
    scene = Scene(problem, sc.record(problem, rng=1, max_evals=50_040), (0, 1))
    with pytest.raises(ValueError, match=r"5,004,000 coordinates.*5,000,000"):
        exports.particles_csv(scene, lambda share: pytest.fail("started"))


@pytest.mark.parametrize(
    ("fun", "bounds", "options"),
    [
        (lambda x: np.nan, [(0, 1)] * 2, {}),
        (lambda x: -np.inf, [(0, 1)] * 3, {"target": -np.inf}),
        (np.sum, [(2, 2)] * 3, {}),
        (np.sum, [(0, 1)] * 3_000, {}),
    ],
)
def test_any_recording_shows_in_a_notebook_without_calling_its_function(fun, bounds, options):
    calls = []
    recording = sc.record(
        lambda x: calls.append(1) or fun(x), bounds, swarm_size=4, max_evals=8, rng=0, **options
    )
    assert recording._repr_html_().startswith("<iframe")
    assert len(calls) == recording.result.nfev


def test_a_notebooks_output_stays_small_and_a_large_swarm_is_explained():
    long = sc.record(sc.get_problem("sphere", 30), rng=0)
    assert len(long._repr_html_()) < 1.5 * standalone.NOTEBOOK_BYTES
    crowd = sc.record(sc.get_problem("sphere"), swarm_size=101, max_evals=101)
    assert "up to 100 particles" in crowd._repr_html_()


def test_a_pickled_recording_keeps_its_landscape():
    recording = pickle.loads(pickle.dumps(sc.record(sc.get_problem("ackley"), max_evals=80)))
    assert "Ackley" in recording._repr_html_()
