"""Plug-ins on the command line: files, packages, workers, and stores that keep them apart."""

import codecs
import json
import os
import runpy
import shlex
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest
from typer.testing import CliRunner

import spade_core as sc
from spade_core.base.plugins import registry, transport
from spade_core.cli import cli
from spade_core.cli.plugin_files import PluginLoader
from spade_core.studies.experiments import jobs, typed_plan
from spade_core.studies.experiments.plan import Plan
from tests import ROOT
from tests.support import mine
from tests.support.waiting import until

SOURCE = Path(mine.__file__).read_text(encoding="utf-8")
IMPORT = "from spade_core import make_problem\n"
SMALL = "--runs 2 --max-evals 200 --store s.sqlite"
ALL_THREE = "mine.py:beam --algorithms spadepso,mine.py:Cloud,mine.py:worst"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    write("mine.py", SOURCE)


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def spadepso(line, status=0):
    """As if in a process of its own."""
    registry._named.clear()
    result = CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def run(line):
    return json.loads(spadepso(f"run {line} --seed 1 --max-evals 200 --json").stdout)


def exported(store="s.sqlite"):
    spadepso(f"export {store} --csv runs.csv")
    return pd.read_csv("runs.csv", converters={"error": lambda text: float(text or "nan")})


def assert_each_is_what_minimize_makes(runs, problem=mine.beam):
    for row in runs.itertuples():
        way = {"method": mine.Cloud} if row.algorithm == "Cloud" else {}
        way |= {"guide": mine.worst} if "worst" in row.settings else {}
        assert row.error == sc.minimize(problem, rng=row.seed, max_evals=200, **way).fun


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--algorithm mine.py:Cloud", {"method": mine.Cloud}),
        (
            "--algorithm mine.py:Cloud --set SIZE=3 --set greedy=false",
            {"method": mine.Cloud, "size": 3, "Greedy": False},
        ),
        ("--set guide=mine.py:worst", {"guide": mine.worst}),
        ("--algorithm mine.py:worst --set k0=5", {"guide": mine.worst, "k0": 5}),
        (
            "--algorithm l-spadepso --set guide=mine.py:worst",
            {"method": "l-spadepso", "guide": mine.worst},
        ),
    ],
)
def test_run_prints_what_minimize_returns(flags, options):
    printed = run(f"mine.py:beam {flags}")
    expected = sc.minimize(mine.beam, rng=1, max_evals=200, **options)
    assert (printed["problem"], printed["x"]) == ("Beam *1*", expected.x.tolist())


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("My Work/My File.PY", SOURCE.encode()),
        ("numpy.py", codecs.BOM_UTF8 + SOURCE.replace("\n", "\r\n").encode()),
        ("é.py", f"# coding: cp1252\n# café\n{SOURCE}".encode("cp1252")),
        ("main.py", f"{SOURCE}\nif __name__ == '__main__':\n    1 / 0".encode()),
    ],
)
def test_a_file_as_people_name_and_save_it(name, content):
    write(name, "")
    Path(name).write_bytes(content)
    assert run(f"'{name}:beam' --algorithm '{name}:Cloud'") == run(
        "mine.py:beam --algorithm mine.py:Cloud"
    )


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (SOURCE, "run absent.py:beam", "absent.py: No such file"),
        (
            SOURCE,
            "run x.py:Beam",
            "x.py has no Beam; it offers Cloud, Broken, worst, nobody, beam,",
        ),
        (SOURCE, "run x.py:STEP", "STEP in x.py is no plug-in"),
        (SOURCE, "run x.py:ridge", "a problem from make_problem"),
        (SOURCE, "run x.py:Cloud", "x.py:Cloud gives no problem"),
        (SOURCE, "bench step --algorithms x.py:beam", "gives no optimiser and no voting rule"),
        (SOURCE, "bench x.py:beam --dimension 3", "must be one of 2; got 3"),
        (SOURCE, "bench step --algorithms x.py:Cloud --set k0=3", "unknown option 'k0'; Cloud's"),
        (SOURCE, "app --plugin x", "named as file.py or file.py:Name"),
        ("", "app --plugin x.py", "x.py offers no plug-in"),
        ("def f(:", "app --plugin x.py", "x.py is not valid Python: invalid syntax (x.py, line 1)"),
        (
            "\nimport absent",
            "run x.py:f",
            "x.py raised ModuleNotFoundError: No module named 'absent' (x.py, line 2)",
        ),
        ("raise SystemExit", "run x.py:f", "x.py raised SystemExit"),
        (SOURCE.encode("utf-16"), "run x.py:beam", "saved as plain text, in UTF-8"),
        ("s = 'é'".encode("cp1252"), "run x.py:beam", "saved as plain text, in UTF-8"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_input_exits_with_status_2_and_the_cause(content, line, cause):
    Path("x.py").write_bytes(content if isinstance(content, bytes) else content.encode())
    assert cause in spadepso(line, status=2).stderr


def test_a_failing_run_prints_the_best_so_far_and_the_cause():
    result = spadepso("run step --algorithm mine.py:Broken --json", status=1)
    assert json.loads(result.stdout)["nfev"] == 7
    assert "Broken.tell raised KeyError: 'oops' (mine.py, line" in result.stderr


def test_a_failing_plug_in_loses_nobody_elses_runs():
    said = spadepso(
        f"bench step --algorithms pso,mine.py:Broken,mine.py:nobody {SMALL} --jobs 1", 1
    )
    assert said.stderr.count("Broken.tell raised KeyError") == 1
    assert "the guide nobody must return the leader's index" in said.stderr
    assert exported().dropna().algorithm.tolist() == ["pso", "pso"]


@pytest.mark.slow
def test_workers_make_the_runs_of_minimize_and_a_store_resumes():
    assert "(6 new)" in spadepso(f"bench {ALL_THREE} {SMALL} --jobs 2").stderr
    assert "(3 new)" in spadepso(f"bench {ALL_THREE} {SMALL} --runs 3 --jobs 1").stderr
    runs = exported()
    assert len(runs) == 9
    assert_each_is_what_minimize_makes(runs)
    report = json.loads(spadepso("compare s.sqlite --against mine.py:worst --json").stdout)
    assert (report["control"], *report["wilcoxon"]) == ("spadepso guide=worst", "Cloud", "spadepso")


@pytest.mark.slow
def test_a_cluster_needs_no_copy_of_the_file(monkeypatch):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    write("mine.py", f"{SOURCE}\nimport pathlib\npathlib.Path(__file__).unlink(missing_ok=True)")
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        spadepso(f"bench {ALL_THREE} {SMALL} --scheduler {cluster.scheduler_address}")
        assert not Path("mine.py").exists()
        own = sc.benchmark(
            mine.beam,
            [mine.Cloud],
            2,
            max_evals=200,
            scheduler=cluster.scheduler_address,
        )
    runs = exported()
    assert (len(runs), len(own)) == (6, 2)
    assert_each_is_what_minimize_makes(pd.concat([runs, own]))


@pytest.mark.parametrize("spec", ["Cloud", "worst"])
def test_an_edited_files_runs_are_never_pooled(spec):
    bench = f"bench step --algorithms spadepso,mine.py:{spec} {SMALL} --jobs 1"
    spadepso(bench)
    write(
        "mine.py",
        SOURCE.replace("STEP = 0.1", "STEP = 0.2").replace(".argmax()", "[::-1].argmax()"),
    )
    assert "(2 new)" in spadepso(bench).stderr
    exported()
    for results in ("s.sqlite", "runs.csv"):
        report = json.loads(spadepso(f"compare {results} --json").stdout)
        assert [row["runs"] for row in report["summary"]] == [2, 2, 2]
        assert all(f"{spec}@" in name for name in report["wilcoxon"])
        assert "several versions" in " ".join(report["notes"])
    Path("mine.py").write_bytes(codecs.BOM_UTF8 + SOURCE.replace("\n", "\r\n").encode())
    assert "(0 new)" in spadepso(bench).stderr


def test_versions_of_a_problem_are_apart_from_each_other_and_from_a_built_in_namesake():
    for shift in (1, 2):
        write("p.py", f"{IMPORT}step = make_problem(lambda x: {shift}, [(0, 1)] * 2, 'step')")
        spadepso(f"bench step,p.py:step {SMALL} --jobs 1")
    summary = json.loads(spadepso("compare s.sqlite --json").stdout)["summary"]
    found = sorted((row["mean"], row["problem"][:5], row["runs"]) for row in summary)
    assert found == [(0, "step", 2), (1, "step@", 2), (2, "step@", 2)]


def test_versions_of_a_problem_count_once_and_nobody_is_missing_from_them():
    for edit in range(6):
        edited = SOURCE.replace("STEP = 0.1", f"STEP = 0.1{edit}")
        write("mine.py", f"{edited}\nridge.edit = {edit}")
        spadepso(f"bench mine.py:beam --algorithms spadepso,pso,mine.py:Cloud {SMALL} --jobs 1")
    report = json.loads(spadepso("compare s.sqlite --json").stdout)
    assert len(report["wilcoxon"]) == 7
    for test in report["wilcoxon"].values():
        assert (test["better"] + test["worse"] + test["tied"], test["left_out"]) == (1, 0)
    assert not any(row["missing"] for row in report["summary"])
    with closing(sqlite3.connect("s.sqlite")) as store:
        rows = store.execute("SELECT settings FROM runs WHERE algorithm = 'Cloud' ORDER BY rowid")
        made = dict.fromkeys(f"Cloud@{json.loads(text)['@algorithm']}" for (text,) in rows)
    assert f"oldest first: {', '.join(made)}" in " ".join(report["notes"])


@pytest.mark.parametrize("name", ["Cloud", "worst"])
def test_a_version_that_never_worked_is_left_out_only_once_it_is_mended(name):
    broken = SOURCE.replace(".argmax()", ".oops()").replace(".argmin()", ".oops()")
    for source, status, failed in (
        (broken, 1, 2),
        (SOURCE, 0, 0),
        (broken.replace("oops", "again"), 1, 2),
    ):
        write("mine.py", source)
        spadepso(f"bench step --algorithms pso,mine.py:{name} {SMALL} --jobs 1", status)
        report = json.loads(spadepso("compare s.sqlite --json").stdout)
        assert sum(row["failed"] for row in report["summary"]) == failed
    assert "Left out, as every run failed" in " ".join(report["notes"])
    assert exported().error.isna().sum() == 4


def test_a_wrong_optimum_is_pointed_out():
    write("p.py", f"{IMPORT}p = make_problem(lambda x: 0, [(0, 1)], optimum=1)")
    assert "optimum is set too high" in run("p.py:p")["notes"][0]


@pytest.mark.parametrize(
    "use",
    [
        "from helper import K\ndef f(x): return K",
        "import helper\ndef f(x): return helper.K",
        "def f(x):\n import helper\n return helper.K",
    ],
)
def test_an_edit_to_a_file_that_it_imports_counts(use, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    write("sub/p.py", f"import spade_core as sc\n{use}\np = sc.make_problem(f, [(0, 1)])")
    for k in (1, 2):
        write("sub/helper.py", f"K = {k}")
        assert "(2 new)" in spadepso(f"bench sub/p.py:p {SMALL} --jobs 1").stderr
        sys.modules.pop("helper")
    assert sorted(exported().error) == [1, 1, 2, 2]


@pytest.mark.slow
def test_namesakes_in_two_folders_keep_their_own_helpers():
    for name, k in (("a", 1), ("b", 2)):
        write(f"{name}/helper.py", f"K = {k}")
        write(
            f"{name}/p.py",
            f"{IMPORT}import helper\np = make_problem(lambda x: helper.K, [(0, 1)], 'p')",
        )
    spadepso(f"bench a/p.py:p,b/p.py:p {SMALL} --jobs 2")
    assert sorted(exported().error) == [1, 1, 2, 2]


def test_a_class_named_like_one_of_ours_does_not_pass_for_it():
    write("x.py", SOURCE.replace("Cloud", "PSO"))
    spadepso(f"bench step --algorithms pso,x.py:PSO {SMALL} --jobs 1")
    assert set(exported().algorithm) == {"pso", "my.PSO"}


@pytest.mark.slow
def test_a_problem_that_differs_in_each_process_is_caught():
    write(
        "p.py", f"{IMPORT}import os\nK = os.getpid()\np = make_problem(lambda x: K, [(0, 1)], 'p')"
    )
    said = spadepso(f"bench p.py:p {SMALL} --jobs 2", status=1).stderr
    assert "p is not the same here as where it was loaded" in said


def test_names_from_a_form_or_a_stored_job_load_nothing():
    write("trap.py", f"open('sprung', 'w').close()\n{SOURCE}")
    for typed in ("trap.py:Cloud", "spadepso guide=trap.py:worst", "trap:Cloud"):
        with pytest.raises(ValueError, match="must be one of"):
            Plan.checked(typed_plan.variants([typed], {}), [("step", 2)])
    with pytest.raises(ValueError, match="unknown problem"):
        typed_plan.cases("trap.py:beam")
    settings = '{"max_evals": 40, "@algorithm": "trap.py:Cloud"}'
    with pytest.raises(ValueError, match=r"needs the plug-in trap.py:Cloud .* not loaded"):
        jobs.Job.launch(Plan.restore([[["trap.py:Cloud", settings, "step", 2]], 1, 0, False]), "")
    assert not Path("sprung").exists()


@pytest.mark.slow
def test_a_job_runs_the_file_as_the_app_loaded_it(tmp_path, monkeypatch):
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path))
    PluginLoader().announce(["mine.py"])
    write("mine.py", "1 / 0")
    variants = typed_plan.variants(["cloud,worst"], {"max_evals": [200]})
    plan = Plan.checked(variants, typed_plan.cases("beam"), runs=2)
    job = jobs.Job.launch(plan, "A title")
    until(lambda: job.state()[0] != jobs.RUNNING)
    assert (job.state()[0], job.state()[1].made) == (jobs.DONE, 4)
    assert_each_is_what_minimize_makes(exported("results.sqlite"))
    transport._known.clear()
    with pytest.raises(ValueError, match="as it was then"):
        jobs.Job.launch(plan, "A title")


@pytest.mark.slow
def test_an_installed_package_registers_through_entry_points(tmp_path):
    write("site/theirs.py", SOURCE)
    write("site/theirs-1.dist-info/METADATA", "Name: theirs\nVersion: 1")
    points = "Cloud = theirs:Cloud\nbad = absent:X\nworst = theirs:worst\nz = theirs"
    write("site/theirs-1.dist-info/entry_points.txt", f"[spadepso.plugins]\n{points}")
    line = f"bench line --algorithms cloud,worst {SMALL} --jobs 2"
    done = subprocess.run(
        [sys.executable, "-m", "spade_core", *line.split()],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), str(ROOT)])},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "An installed plug-in is left out: absent:X raised ModuleNotFoundError" in done.stderr
    runs = exported()
    assert len(runs) == 4
    assert_each_is_what_minimize_makes(runs, mine.line)


def write_rules(*files):
    for leader, file in enumerate(files):
        write(file, f"def rule(links, pbest_values):\n    return pbest_values.argsort()[{leader}]")


def means(results="s.sqlite", flags=""):
    report = json.loads(spadepso(f"compare {results} {flags} --json").stdout)
    assert "versions" not in " ".join(report["notes"])
    return {
        row["algorithm"].removeprefix("spadepso guide="): row["mean"] for row in report["summary"]
    }


@pytest.mark.parametrize(
    ("files", "names"),
    [
        (["first.py", "second.py"], ["first.rule", "second.rule"]),
        (["a/homework.py", "b/homework.py"], ["a/homework.rule", "b/homework.rule"]),
        (["homework.py", "late/homework.py"], ["./homework.rule", "late/homework.rule"]),
    ],
)
def test_namesakes_get_the_same_names_and_runs_in_any_order_or_one_by_one(files, names):
    write_rules(*files)
    specs, found = [f"{file}:rule" for file in files], []
    for commands in ([",".join(specs)], [",".join(specs[::-1])], specs):
        Path("s.sqlite").unlink(missing_ok=True)
        for algorithms in commands:
            spadepso(f"bench ackley --algorithms {algorithms} {SMALL} --jobs 1")
        found.append(means())
    exported()
    assert [*found[0]] == names and found[0] == found[1] == found[2] == means("runs.csv")
    for spec, name in zip(specs, names, strict=True):
        report = json.loads(spadepso(f"compare s.sqlite --against {spec} --json").stdout)
        assert report["control"] == f"spadepso guide={name}"


def test_copies_in_two_files_are_two_entrants_with_seeds_of_their_own():
    write("copy.py", SOURCE)
    spadepso(f"bench step --algorithms mine.py:Cloud,copy.py:Cloud {SMALL} --jobs 1")
    runs = exported()
    assert set(runs.algorithm) == {"mine.Cloud", "copy.Cloud"} and runs.seed.is_unique


def test_files_that_a_program_loads_are_no_versions_either():
    write_rules("a/homework.py", "b/homework.py")
    rules = [runpy.run_path(f"{name}/homework.py")["rule"] for name in "ab"]
    runs = sc.benchmark("ackley", rules, 2, max_evals=200, jobs=1)
    found = sc.compare(runs, against=rules[1]).tables["wilcoxon"]
    assert found.against.tolist() == ["spadepso guide=a/homework.rule"]


def test_two_students_stores_hold_no_versions_of_one_file(monkeypatch):
    write_rules("a/homework.py", "b/homework.py")
    for name in "ab":
        spadepso(
            f"bench ackley --algorithms {name}/homework.py {SMALL} --store {name}/s.sqlite --jobs 1"
        )
    assert [*means("a/s.sqlite b/s.sqlite")] == ["a/s/homework.rule", "b/s/homework.rule"]


def test_a_project_that_moves_with_its_store_resumes():
    write_rules("here/mine.py")
    for folder, made in (("here", 2), ("there", 0)):
        Path("here").rename(folder)
        line = (
            f"bench ackley --algorithms {folder}/mine.py {SMALL} --store {folder}/s.sqlite --jobs 1"
        )
        assert f"({made} new)" in spadepso(line).stderr


def test_comments_docstrings_and_the_rest_of_a_file_are_no_new_version():
    spadepso(f"bench {ALL_THREE} {SMALL} --jobs 1")
    documented = SOURCE.replace(
        "def ridge(x):", 'def ridge(x):\n    """A ridge."""\n\n    # Steep.'
    )
    assert documented != SOURCE
    write("mine.py", f"# Tidied.\n{documented}\n\ndef other():\n    return 1\n")
    assert "(0 new)" in spadepso(f"bench {ALL_THREE} {SMALL} --jobs 1").stderr


def test_runs_on_data_that_have_changed_become_an_older_version():
    write("p.py", f"{IMPORT}p = make_problem(lambda x: int(open('floor').read()), [(0, 1)], 'p')")
    for floor, algorithms, made in (("5", "pso,dmo", 4), ("7", "pso", 2), ("7", "pso,dmo", 2)):
        write("floor", floor)
        said = spadepso(f"bench p.py:p --algorithms {algorithms} {SMALL} --jobs 1")
        assert f"({made} new)" in said.stderr and f"{floor}.00e+00" in said.stdout
    report = json.loads(spadepso("compare s.sqlite --json").stdout)
    assert sorted(row["mean"] for row in report["summary"]) == [5, 5, 7, 7]
    Path("floor").unlink()
    assert "cannot be checked" in spadepso(f"bench p.py:p {SMALL} --jobs 1", 2).stderr


def test_a_noisy_problem_is_still_resumed():
    noise = "import numpy\nrng = numpy.random.default_rng(0)\n"
    write("p.py", f"{IMPORT}{noise}p = make_problem(lambda x: rng.normal(), [(0, 1)], 'p')")
    for made in (2, 0):
        assert f"({made} new)" in spadepso(f"bench p.py:p {SMALL} --jobs 1").stderr
