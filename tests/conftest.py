import os

import pytest
from hypothesis import settings

import spade_core as sc
from spade_core.base.plugins import registry, transport
from spade_core.base.sharing import cache
from spade_core.problems.lsgo2013 import archive

# No deadline, because a first example may have to compile.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow and browser tests")


def pytest_collection_modifyitems(config, items):
    in_browser = [item for item in items if "browser" in item.fixturenames]
    others = [item for item in items if "browser" not in item.fixturenames]
    if config.getoption("quick"):
        offline = [item for item in others if "large_scale_data" not in item.fixturenames]
        items[:] = [item for item in offline if not item.get_closest_marker("slow")]
    else:
        # One process then keeps the browser busy, while another compiles each kernel for both.
        items[:] = in_browser + others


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
