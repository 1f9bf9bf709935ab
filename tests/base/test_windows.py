"""Windows' documented behaviour, played by stand-ins on any platform."""

import os
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
import typer.core

from spade_core import cli
from spade_core.base import files
from spade_core.studies.experiments.jobs import Job
from spade_core.studies.experiments.plan import Plan


def test_a_star_in_a_formula_is_no_pattern_of_files(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("x and y").touch()
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    command = "spadepso run --formula x*y --bounds=1:2,1:2 --max-evals 80"
    monkeypatch.setattr(sys, "argv", command.split())
    # Left to itself, typer would hand over the file's name.
    for start, status in ((cli.cli, 2), (cli.main, 0)):
        with pytest.raises(SystemExit) as ended:
            start()
        assert ended.value.code == status, capsys.readouterr()


def test_a_job_gets_a_console_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path))
    for name, flag in (("CREATE_NEW_PROCESS_GROUP", 0x200), ("CREATE_NO_WINDOW", 0x8000000)):
        monkeypatch.setattr(subprocess, name, flag, raising=False)
    monkeypatch.setattr(subprocess, "Popen", started := MagicMock())
    Job.launch(Plan.checked([("pso", {})], [("sphere", 2)]), "")
    assert started.call_args.kwargs["creationflags"] == 0x8000200


@pytest.mark.parametrize(("refusals", "left"), [(3, b"new"), (1_000, b"old")])
def test_a_file_that_is_being_read_is_replaced_afterwards(tmp_path, monkeypatch, refusals, left):
    files.write(path := tmp_path / "status.json", b"old")
    tries, replace = iter(range(refusals)), Path.replace

    def in_use(draft, target):
        if next(tries, None) is not None:
            raise PermissionError(13, "Access is denied")
        replace(draft, target)

    monkeypatch.setattr(Path, "replace", in_use)
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(files, "RETRY_SECONDS", 0)
    with pytest.raises(PermissionError) if left == b"old" else nullcontext():
        files.write(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [left]
