"""The lock pins everything that the project asks for, on each platform, and names no host."""

import re
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run
from tests import ROOT

LINES = (ROOT / run.LOCK).read_text().splitlines()
PLATFORMS = [
    *(("linux", "x86_64"), ("linux", "aarch64")),
    *(("darwin", "x86_64"), ("darwin", "arm64"), ("win32", "AMD64")),
]
PYTHONS = [
    (platform, machine, f"3.{minor}")
    for platform, machine in PLATFORMS
    for minor in range(run.OLDEST_PYTHON[1], run.NEWEST_PYTHON[1] + 1)
    if not run.obstacle(platform.replace("darwin", "macosx"), machine, (3, minor))
]


def wanted():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    yield from (line for line in lines if not line.startswith("#"))
    yield from project["build-system"]["requires"]
    for extra in ("test", "bbob", "cluster"):
        yield from project["project"]["optional-dependencies"][extra]


def test_it_holds_only_names_versions_and_markers():
    assert [line for line in LINES if not re.fullmatch(r"[\w-]+==[\w.]+( ; [^/@]+)?", line)] == []


@pytest.mark.parametrize(("platform", "machine", "python"), PYTHONS)
def test_it_satisfies_the_requirements(platform, machine, python):
    markers = {"sys_platform": platform, "platform_machine": machine, "python_version": python}
    markers["python_full_version"] = f"{python}.0"

    def applying(lines):
        return [r for r in map(Requirement, lines) if not r.marker or r.marker.evaluate(markers)]

    pins = applying(LINES)
    versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
    assert len(versions) == len(pins)
    for requirement in applying(wanted()):
        assert versions[canonicalize_name(requirement.name)] in requirement.specifier, requirement
