"""run.py: what it starts, what it refuses, and how it chooses and instructs an installer."""

import io
import os
import subprocess
import sys
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

import run
from tests import ROOT
from tests.support.own_index import Index, Proxy, certificates, configure_pip, running

WHEEL = "probe-1.0-py3-none-any.whl"


@pytest.mark.parametrize(
    ("arguments", "started"),
    [
        ("", "spade_core app"),
        ("--port 9 --no-browser", "spade_core app --port 9 --no-browser"),
        ("serve --port 9", "spade_core serve --port 9"),
        ("test --quick", " ".join([*run.PYTEST, "--quick"])),
    ],
)
def test_what_is_started(arguments, started):
    assert run.module(arguments.split()) == started.split()


@pytest.mark.parametrize(
    ("build", "machine", "minor", "advice"),
    [
        ("win-arm64", "ARM64", 13, "x64 build"),
        ("win-amd64", "ARM64", 13, None),
        ("win32", "AMD64", 13, "64-bit"),
        ("linux-x86_64 x86_64-pc-linux-musl", "x86_64", 12, "glibc"),
        ("macosx-10.15-universal2", "x86_64", 14, "3.11, 3.12 or 3.13"),
        ("macosx-10.13-universal2", "x86_64", 13, None),
        ("macosx-10.15-universal2", "arm64", 14, None),
        ("linux-aarch64", "aarch64", 16, "3.11 to 3.15"),
    ],
)
def test_a_platform_with_no_wheels_is_told_what_to_do(build, machine, minor, advice):
    found = run.obstacle(build, machine, (3, minor))
    assert advice in found if advice else found is None


@pytest.fixture
def calls(monkeypatch, tmp_path):
    """The commands that are run, none for real. Those with a word in `calls.failing` fail."""

    class Calls(list):
        failing = frozenset()

    def call(line, **_):
        made.append(line)
        return int(bool(made.failing & set(line)))

    made = Calls()
    configure_pip(monkeypatch, tmp_path)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setattr(run, "PYTHON", Path(sys.executable))
    monkeypatch.setattr(run, "OPTIMISERS", "")
    monkeypatch.setattr(run, "APP", "")
    monkeypatch.setattr(subprocess, "call", call)
    return made


def installed_by(calls):
    return [line[2] for line in calls if "--editable" in line]


@pytest.mark.parametrize("testing", [False, True])
def test_uv_installs_from_the_lock_and_only_once(calls, testing):
    run.install(testing)
    run.install(testing)
    run.install(testing=False)
    assert installed_by(calls) == ["uv"]
    assert all(f"--constraint={run.LOCK}" in line for line in calls if "install" in line)


@pytest.mark.parametrize(
    ("failing", "tried"),
    [("--only-binary=uv", ["pip"]), (f"--python={sys.executable}", ["uv", "pip"])],
)
def test_pip_takes_over_if_uv_cannot_be_had_or_fails(calls, failing, tried):
    calls.failing = {failing}
    run.install(testing=True)
    assert installed_by(calls) == tried


def test_pip_is_used_for_a_setting_that_uv_cannot_follow(calls, monkeypatch, capsys):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    run.install(testing=False)
    assert installed_by(calls) == ["pip"] and "no-index" in capsys.readouterr().out


def test_a_failed_install_is_tried_again(calls):
    calls.failing = {"--editable"}
    with pytest.raises(SystemExit, match=r"docs/installing\.md"):
        run.install(testing=False)
    calls.failing = set()
    run.install(testing=False)
    assert installed_by(calls) == ["uv", "pip", "uv"]


@pytest.mark.slow
def test_the_warming_scripts_work_with_what_is_installed_by_then():
    """run.py itself would hide their failure."""
    first = {*run.LIBRARY_NEEDS, "numpy", "llvmlite", "spadepso"}
    later = [name for name, owners in packages_distributions().items() if first.isdisjoint(owners)]
    hiding = f"import sys; sys.modules.update(dict.fromkeys({later} - sys.modules.keys()));"
    for script in (hiding + run.OPTIMISERS, run.APP):
        subprocess.check_call([sys.executable, "-c", script], cwd=ROOT)


def wheel():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as files:
        for name, text in {
            "METADATA": "Metadata-Version: 2.1\nName: probe\nVersion: 1.0\n",
            "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
            "RECORD": "",
        }.items():
            files.writestr(f"probe-1.0.dist-info/{name}", text)
    return content.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("way", ["cert", "trusted_host", "proxy", "extra_index_url", "no trust"])
def test_uv_follows_pips_settings(way, monkeypatch, tmp_path):
    authority, certificate = certificates(tmp_path)
    with (
        running(Index, certificate, name=WHEEL, file=wheel()) as index,
        running(Index, fault="no page") as empty,
        running(Proxy, index=index) as proxy,
    ):
        settings = {
            "cert": {"cert": authority},
            "trusted_host": {"trusted_host": index.host},
            "proxy": {"cert": authority, "proxy": proxy.origin},
            "extra_index_url": {"cert": authority, "index_url": empty.url, way: index.url},
            "no trust": {},
        }[way]
        usual = {"index_url": index.url, "no_cache_dir": "true", "retries": 0}
        configure_pip(monkeypatch, tmp_path, **usual | settings)
        monkeypatch.setattr(run, "PYTHON", Path(sys.executable))
        with monkeypatch.context() as patch:
            # uv is here already.
            patch.setattr(run.Installer, "adds", lambda *_: True)
            uv = next(run.installers([sys.executable, "-m", "pip"]))
        assert "uv" in uv.command
        assert uv.adds("--target", str(tmp_path / "target"), "probe") == (way != "no trust")
    assert bool(proxy.asked) == (way == "proxy")
