import runpy

import numpy as np
import pytest
from nbclient import NotebookClient
from nbformat import read
from typer.testing import CliRunner

import spade_core as sc
from spade_core.cli import cli
from tests import ROOT

EXAMPLES = ROOT / "examples"


def example(file, name):
    return runpy.run_path(str(EXAMPLES / file))[name]


def test_each_plugin_is_under_thirty_lines():
    lengths = {path.name: len(path.read_bytes().splitlines()) for path in EXAMPLES.glob("*.py")}
    del lengths["plain_spadepso.py"]
    assert sorted(lengths) == ["bbob.py", "cma_es.py", "voting_rule.py"]
    assert max(lengths.values()) < 30


def test_cma_es_solves_a_curved_valley_repeats_and_restarts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = {"method": example("cma_es.py", "CMAES"), "max_evals": 2_000, "rng": 1}
    recording = sc.record(sc.get_problem("rosenbrock"), **run)
    assert recording.result.fun == sc.minimize(sc.get_problem("rosenbrock"), **run).fun < 1e-10
    assert len(recording[-2].positions) > len(recording[0].positions)
    assert list(tmp_path.iterdir()) == []


def test_borda_elects_by_points_and_not_by_first_choices():
    # Three voters put 0 first of two. Two put 1 first of four, and nobody sees both.
    sees = [[0, 4], [0, 4], [0, 4], [1, 2, 3, 4], [1, 2, 3, 4]]
    links = np.array([np.isin(range(5), row) for row in sees])
    borda = example("voting_rule.py", "borda")
    assert borda(links, np.arange(5.0)) == 1
    assert sc.minimize(sc.get_problem("sphere"), guide=borda, rng=1).fun < 1e-8


def test_bbob_has_iohs_optima():
    ioh = pytest.importorskip("ioh")
    suite = example("bbob.py", "bbob")
    assert len(suite) == 24 * 6
    for index, problem in enumerate(suite):
        lowest = ioh.get_problem(index % 24 + 1, 1, problem.dimension).optimum.x
        assert problem.error(problem(lowest)) == pytest.approx(0, abs=1e-8)
        assert problem.error(problem(problem.bounds[:, 0] / 2)) > 0


@pytest.mark.slow
def test_all_three_on_workers(tmp_path):
    pytest.importorskip("ioh")
    algorithms = f"{EXAMPLES}/cma_es.py:CMAES,{EXAMPLES}/voting_rule.py:borda"
    flags = "--dimension 2,5 --functions 1,24 --runs 1 --max-evals 200 --jobs 2"
    line = ["bench", f"{EXAMPLES}/bbob.py:bbob", "--algorithms", algorithms, *flags.split()]
    result = CliRunner().invoke(cli, [*line, "--store", str(tmp_path / "s")])
    assert result.exit_code == 0, result.output
    summary = sc.compare(tmp_path / "s").tables["summary"]
    assert set(summary.algorithm) == {"CMAES", "spadepso guide=borda"}
    assert set(zip(summary.problem, summary.dimension, strict=True)) == {
        (f"bbob/f{number}", dimension) for number in (1, 24) for dimension in (2, 5)
    }


@pytest.mark.slow
def test_the_tutorial_runs_in_a_real_kernel(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = read(EXAMPLES / "tutorial.ipynb", 4)
    NotebookClient(
        notebook, startup_timeout=300, resources={"metadata": {"path": tmp_path}}
    ).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    player, _, comparison, _ = (
        o.data["text/html"] for o in outputs if "text/html" in o.get("data", ())
    )
    assert 'title="SpadePSO player"' in player
    assert "spadepso guide=most_seen" in comparison and "Plotly.newPlot" in comparison
