import os

import pytest
from hypothesis import settings
from playwright.sync_api import Error, sync_playwright

import spade_core as sc
from spade_core.plugins import kit, registry
from spade_core.problems.lsgo2013 import archive
from tests import live_app

# No deadline, because a first example may have to compile.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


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
    registry._named.clear()
    kit._known.clear()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            launched = live_app.launch(playwright)
        except Error as error:
            reason = f"no Chromium; install it or set SPADEPSO_CHROMIUM ({error.message[:90]})"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def app(browser):
    with live_app.serve() as url:
        yield url


@pytest.fixture(scope="session")
def eight():
    """The run of `browsing.EIGHT`."""
    return sc.record(
        sc.get_problem("rastrigin"), rng=1, swarm_size=8, vk=2, n_exp=2, max_evals=1600
    )


@pytest.fixture
def page(browser):
    """A tab that must end with no script error and no request to another host."""
    tab, faults = live_app.new_page(browser), []
    tab.on("pageerror", lambda error: faults.append(error.stack or error.message))
    local = ("http://127.0.0.1:", "blob:", "data:", "file:")
    tab.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield tab
    faults += tab.get_by_test_id("stException").all_inner_texts()
    tab.close()
    assert not faults


@pytest.fixture(scope="session")
def large_scale_data():
    try:
        return archive.fetch()
    except OSError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
