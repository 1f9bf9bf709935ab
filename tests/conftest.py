import gc
import os

import pytest
from hypothesis import settings

import spade_core as sc
from spade_core.base.plugins import registry, transport
from spade_core.base.sharing import cache
from spade_core.problems.lsgo2013 import archive
from tests import ROOT

# Imports and numba make millions of lasting objects, which frequent collections would walk in vain.
gc.set_threshold(50_000)

# No deadline, because a first example may have to compile.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Files that share a process, and so its servers and what it has computed. Any other file is a batch
# by itself.
BATCHES = {
    "explorer": [
        f"browser/test_{name}"
        for name in (
            *("explorer", "first_screen", "working", "overlapping_actions"),
            *("digging", "downloads", "lecturing"),
        )
    ],
    "pages": [
        f"browser/test_{name}"
        for name in ("lesson_pages", "use_pages", "measure_pages", "lost_work", "address")
    ],
    "course": ["teaching/test_course", "browser/test_course", "browser/test_site"],
    "paper": ["teaching/test_paper", "teaching/test_claims"],
}
# The batches that are handed out first. The Explorer compiles SpadePSO while another process
# compiles the problems and the rivals. Long batches follow, and short ones fill the last gaps.
ORDER = (
    *("explorer", "problems", "optimisers", "pages", "course", "browser", "paper"),
    *("studies/experiments", "cli", "docs", "examples"),
)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow and browser tests")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        items[:] = filter(is_quick, items)
    for item in items:
        item.add_marker(pytest.mark.xdist_group(batch_of(item)))
    items.sort(key=lambda item: turn_of(batch_of(item)))


def is_quick(item):
    needs = {"browser", "large_scale_data"}
    return needs.isdisjoint(item.fixturenames) and not item.get_closest_marker("slow")


def batch_of(item):
    """The name of the tests that run in one process with this one."""
    file = item.path.relative_to(ROOT).with_suffix("").as_posix().removeprefix("tests/")
    return next((name for name, files in BATCHES.items() if file in files), file)


def turn_of(batch):
    return next((turn for turn, start in enumerate(ORDER) if batch.startswith(start)), len(ORDER))


@pytest.fixture(scope="session", autouse=True)
def home(tmp_path_factory):
    """Keeps every test, and the processes that it starts, out of the user's own data folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPADEPSO_HOME", str(folder := tmp_path_factory.mktemp("home")))
        yield folder


@pytest.fixture(autouse=True)
def no_plugins_left():
    """A command that runs in this process would leave its plug-ins loaded for later tests."""
    yield
    if any(registry._named.values()):
        # What was made under a plug-in's name would be found by the next one with that name.
        cache.memory.clear()
    registry._named.clear()
    transport._known.clear()


@pytest.fixture(scope="session")
def eight():
    """The run of `browsing.EIGHT`."""
    return sc.record(
        sc.get_problem("rastrigin"), rng=1, swarm_size=8, vk=2, n_exp=2, max_evals=1600
    )


@pytest.fixture(scope="session")
def large_scale_data():
    try:
        return archive.fetch()
    except OSError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
