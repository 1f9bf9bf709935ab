import json
import socket

import pytest
from typer.testing import CliRunner

import spade_core as sc
from spade_core.cli import cli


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
    ],
)
def test_bad_input_exits_with_status_2_and_the_cause(line, cause):
    result = spadepso(f"{line} --json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        result = spadepso(f"app --no-browser --port {port}")
    assert result.exit_code == 2
    assert f"port {port}" in result.stderr
