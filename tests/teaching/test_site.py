"""How `spadepso site` treats its folder. tests/browser/test_site.py has the site itself."""

import pytest
from typer.testing import CliRunner

from spade_core.cli import cli
from spade_core.teaching.course import site, site_runs


@pytest.fixture(autouse=True)
def no_runs(monkeypatch):
    monkeypatch.setattr(site, "_scenes", list)
    monkeypatch.setattr(site_runs, "packets", lambda: [("old", {})])


def build(folder):
    return CliRunner().invoke(cli, ["site", str(folder)])


def test_a_new_build_replaces_only_the_last_ones_files(tmp_path, monkeypatch):
    (tmp_path / "CNAME").write_text("mine")
    assert build(tmp_path).exit_code == 0
    (tmp_path / "data" / "marks.js").write_text("mine")
    monkeypatch.setattr(site_runs, "packets", lambda: [("new", {})])
    assert build(tmp_path).exit_code == 0
    assert {file.name for file in (tmp_path / "data").iterdir()} == {"marks.js", "new.js"}
    assert (tmp_path / "CNAME").read_text() == "mine"


@pytest.mark.parametrize("name", ["index.html", "explorer.html", "data", site.MANIFEST])
def test_someone_elses_file_is_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    result = build(tmp_path)
    assert result.exit_code == 2 and name in result.output
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_list_of_files_cannot_reach_outside_the_folder(tmp_path):
    (folder := tmp_path / "site").mkdir()
    (tmp_path / "keep.js").write_text("mine")
    (folder / site.MANIFEST).write_text('{"version": 1, "files": ["../keep.js", "index.html"]}')
    assert build(folder).exit_code == 0
    assert (tmp_path / "keep.js").exists()


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "notes").write_text("mine")
    result = build(tmp_path / "notes")
    assert result.exit_code == 2 and "notes is a file" in result.output
