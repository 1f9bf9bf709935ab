import csv
import json
import socket
import subprocess
import sys

import numpy as np
import pytest
from typer.testing import CliRunner

import spade_core as sc
from spade_core.cli import cli
from spade_core.fitting.equations.known_models import EXAMPLES
from spade_core.optimisers.spadepso.options import SwarmOptions
from spade_core.studies.experiments import jobs


def spadepso(line):
    return CliRunner().invoke(cli, line.split())


def test_run_prints_what_minimize_returns():
    printed = json.loads(
        spadepso("run cec2014/f4 --dimension 30 --seed 0 --max-evals 999 --json").stdout
    )
    expected = sc.minimize(sc.get_problem("cec2014/f4", 30), rng=0, max_evals=999)
    assert (printed["x"], printed["fun"], printed["nfev"]) == (
        expected.x.tolist(),
        expected.fun,
        999,
    )
    assert printed["error"] == expected.fun - 400


@pytest.mark.parametrize(
    ("flags", "options"),
    [("--algorithm GL-PSO", {"method": "gl-pso"}), ("--set topology=third", {"topology": "third"})],
)
def test_run_takes_another_optimiser_and_options(flags, options):
    printed = json.loads(spadepso(f"run ackley --seed 1 --max-evals 900 {flags} --json").stdout)
    expected = sc.minimize(sc.get_problem("ackley"), rng=1, max_evals=900, **options)
    assert printed["fun"] == expected.fun


def test_a_run_without_a_seed_names_the_one_that_repeats_it():
    first = spadepso("run ackley --max-evals 400").stdout
    seed = dict(line.split(maxsplit=1) for line in first.splitlines())["seed"]
    assert spadepso(f"run ackley --max-evals 400 --seed {seed}").stdout == first


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run nowhere", "unknown problem"),
        ("run cec2014/f17 --dimension 2", "10, 20, 30, 50, 100"),
        ("run sphere --max-evals 3", "max_evals"),
        ("run sphere --algorithm de", "'spadepso'"),
        ("run sphere --seed -1", "seed"),
        ("run sphere --set k0=1,2", "one value of k0"),
        ("run sphere --set rng=1", "unknown option 'rng'"),
        ("bench sphere --algorithms pso,dmo --set k0=1", "unknown option 'k0'"),
        ("bench cec2015", "unknown problem"),
        ("bench cec2014 --functions 31", "cec2014/f31"),
        ("bench cec2014 --dimension 7", "got 7"),
        ("bench sphere --functions 1", "from a suite"),
        ("bench sphere --set kO=3", "unknown option 'ko'"),
        ("bench sphere --set k0", "must look like k0=3"),
        ("bench sphere --algorithms de", "'spadepso'"),
        ("bench sphere --runs 0", "--runs"),
        ("compare nowhere.csv", "nowhere.csv: No such file"),
        ("export nowhere.sqlite --csv out.csv", "nowhere.sqlite: No such file"),
        ("reproduce table3", "'table14'"),
        ("reproduce table2 --dimension 10", "must be one of 30"),
    ],
)
def test_bad_input_exits_with_status_2_and_the_cause(line, cause):
    result = spadepso(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        result = spadepso(f"app --no-browser --port {port}")
    assert result.exit_code == 2
    assert f"port {port}" in result.stderr


def test_bench_export_and_compare(tmp_path):
    store, table = tmp_path / "deep" / "runs.sqlite", tmp_path / "runs.csv"
    line = "bench cec2014 --dimension 10 --functions 1-2,17 --runs 6 --max-evals 2000 --jobs 1"
    assert "18 new" in spadepso(f"{line} --store {store}").stderr
    assert "18 new" in spadepso(f"{line} --set vmax=0.2,0.0001 --store {store}").stderr
    spadepso(f"export {store} --csv {table}")
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert ",".join(rows[0]) == "algorithm,settings,problem,dimension,run,seed,error,evaluations"
    for row in rows[::7]:
        problem = sc.get_problem(row["problem"], int(row["dimension"]))
        again = sc.minimize(problem, rng=int(row["seed"]), **json.loads(row["settings"]))
        assert (float(row["error"]), int(row["evaluations"])) == (problem.error(again.fun), 2000)

    stored, exported = (
        json.loads(spadepso(f"compare {file} --against spadepso --json").stdout)
        for file in (store, table)
    )
    assert stored.pop("reading") != exported.pop("reading")
    assert stored == exported
    found = stored["wilcoxon"]["spadepso vmax=0.0001"]
    assert [found[name] for name in ("better", "worse", "tied", "p")] == [3, 0, 0, 0.25]
    assert "3 / 0 / 0" in spadepso(f"compare {store} --format latex --table means").stdout

    before = store.read_bytes()
    for refused, cause in (
        (f"export {store} --csv {store}", "would be lost"),
        (f"compare {store} --against pso", "there are 'spadepso', 'spadepso vmax=0.0001'"),
        (f"compare {store} --dimension 30", "no run has dimension 30"),
        (f"{line} --store {table}", "not a spadepso result store"),
    ):
        result = spadepso(refused)
        assert (result.exit_code, cause in result.stderr) == (2, True)
    assert store.read_bytes() == before


def test_an_experiment_in_the_default_store_is_listed_for_the_app(tmp_path, monkeypatch):
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path))
    spadepso("bench sphere --runs 2 --max-evals 80 --set k0=1-3 --jobs 1")
    (job,) = jobs.recent()
    assert job.title == "3 settings on sphere in 2-D, 2 runs of 80 evaluations, seed 0"
    assert (job.state()[0], job.state()[1].made) == (jobs.DONE, 6)


def test_reproduce_sets_our_runs_beside_the_printed_numbers(tmp_path):
    line = f"reproduce table14 --dimension 10 --runs 1 --jobs 1 --json --store {tmp_path / 's'}"
    rows = json.loads(spadepso(line).stdout)["parts"]["10-D"]["rows"]
    assert (len(rows), rows[0]["printed mean"], rows[0]["runs"]) == (30, 1.09e4, 1)
    assert rows[22]["our mean"] == pytest.approx(329, abs=1) and rows[22]["verdict"] == "agrees"


def test_run_takes_a_formula_with_all_its_options():
    flags = "--bounds=y=0:7,x=0:7 --integers x,y --constraint x+y<=6;5x+9y<=45 --maximise --x0 1,1"
    printed = json.loads(spadepso(f"run --formula 5X+8y {flags} --seed 1 --json").stdout)
    assert (printed["variables"], printed["x"], printed["fun"]) == (["x", "y"], [0, 5], 40)
    assert printed["notes"] == ["x is at the end of its range. A wider one may do better."]


def test_a_formula_with_no_finite_value_is_no_success_in_valid_json():
    result = spadepso("run --formula x+9^9^9^9 --bounds=-5:5 --json")
    printed = json.loads(result.stdout)
    assert printed["fun"] is None and not printed["success"] and result.exit_code == 1


def test_fit_and_infer_ode_read_a_file(tmp_path):
    (path := tmp_path / "data.csv").write_bytes(EXAMPLES["predators"].csv())
    found = json.loads(spadepso(f"infer-ode {path} --seed 1 --json").stdout)
    assert found["equations"]["prey"] == "dprey/dt = 1.1*prey - 0.4*prey*predators"
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    assert found["trajectories"]["predators"] == pytest.approx(table[:, 2], rel=1e-5)
    line = f"fit {path} --model a*t+b --target PREY --bounds a=-9:9,b=-9:9 --seed 1"
    fitted = json.loads(spadepso(f"{line} --json").stdout)
    assert list(fitted["x"].values()) == pytest.approx(np.polyfit(*table.T[:2], 1))
    assert f"a = {fitted['x']['a']:.9g}" in spadepso(line).stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run", "give a problem"),
        ("run sphere --formula x --bounds 0:1", "give a problem"),
        ("run sphere --bounds 0:1", "need --formula"),
        ("run --formula x+y", "a range for each of x, y"),
        ("run --formula 1/2x --bounds 0:1", "1/2x\n   ^"),
        ("run --formula x --bounds 0:1 --constraint y<1", "y is not among the variables"),
        ("run --formula x --bounds 0:1 --x0 2", "x0 must lie within"),
        ("infer-ode nowhere.csv", "No such file"),
        ("fit README.md --model a*t --bounds a=0:1", "README.md cannot be read"),
    ],
)
def test_a_bad_formula_or_file_exits_with_2(line, message):
    result = spadepso(line)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--maximize", {"maximize": True}),
        ("--patience 3", {"patience": 3}),
        ("--max-time 600", {}),
        ("--method auto", {"method": "auto"}),
    ],
)
def test_run_takes_the_habits_of_minimize(flags, options):
    printed = json.loads(spadepso(f"run ackley --seed 1 --max-evals 900 {flags} --json").stdout)
    expected = sc.minimize(sc.get_problem("ackley"), rng=1, max_evals=900, **options)
    assert [printed.get(name) for name in ("fun", "message", "stage")] == [
        expected.get(name) for name in ("fun", "message", "stage")
    ]
    assert (printed["error"] is None) == ("maximize" in options)


def test_run_searches_the_named_variables_on_a_log_scale():
    line = "run --formula (log10(k)+7)^2+y^2 --bounds k=1e-12:1e6,y=-1:1 --seed 1 --max-evals 4000"
    for names in ("k", "1"):
        printed = json.loads(spadepso(f"{line} --log-scale {names} --json").stdout)
        assert printed["x"][0] == pytest.approx(1e-7, rel=1e-2)
    assert "range of y to lie above 0" in spadepso(f"{line} --log-scale *").stderr


@pytest.mark.parametrize("flags", ["--bounds=*=-5:5 --dimension 3", "--bounds=-5:5,-5:5,-5:5"])
def test_run_says_how_far_a_sum_runs(flags):
    printed = json.loads(spadepso(f"run --formula Σx_i^2+1 {flags} --seed 1 --json").stdout)
    assert (printed["variables"], printed["fun"]) == (["x1", "x2", "x3"], pytest.approx(1))


def test_help_and_the_bare_package_load_no_numerical_library():
    script = (
        "import sys, spade_core, spade_core.cli; assert 'minimize' in dir(spade_core);"
        "spade_core.cli.cli(['--help'], standalone_mode=False);"
        "assert not {'numpy', 'numba'} & set(sys.modules)"
    )
    assert b"infer-ode" in subprocess.check_output([sys.executable, "-c", script])


def test_the_help_of_run_has_each_declared_option():
    words = " ".join(spadepso("run --help").stdout.replace("│", " ").split())
    for name, option in SwarmOptions.declared().items():
        assert f"{name} ({option.label.lower()})" in words
