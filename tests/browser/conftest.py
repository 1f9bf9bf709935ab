"""One browser and one server for all these tests, and a new tab for each."""

import os

import pytest
from playwright.sync_api import Error, sync_playwright

from tests.support import live_app

# Most of a visit goes into loading and compiling Streamlit's JavaScript. With these, all tabs share
# one process, which keeps that code, and spends no time on optimising what runs only once.
THRIFTY = [
    "--process-per-site",
    "--js-flags=--no-turbofan --no-maglev --no-flush-bytecode --min-semi-space-size=64",
]
LOCAL = ("http://127.0.0.1:", "blob:", "data:", "file:")


@pytest.fixture(autouse=True)
def jobs_on_one_core(monkeypatch):
    """Here a job only has to be seen running."""
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            launched = live_app.launch(playwright, *THRIFTY)
        except Error as error:
            reason = f"no Chromium; install it or set SPADEPSO_CHROMIUM ({error.message[:90]})"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def app(browser):
    with live_app.serve(LOKY_MAX_CPU_COUNT="1") as url:
        yield url


@pytest.fixture(scope="session")
def fresh(browser):
    """A server that has never run app.py. To keep it so, no test may visit its root."""
    with live_app.serve(live_app.STREAMLIT_RUN) as url:
        yield url


@pytest.fixture(scope="session")
def idle_tab(browser, app):
    """It keeps the shared process alive."""
    tab = browser.new_context(viewport={"width": 1440, "height": 900}).new_page()
    # The first visit to the root changes how a server names its pages, so no test may be first.
    live_app.visit(tab, app)
    tab.goto(f"{app}/_stcore/health")
    return tab


@pytest.fixture
def page(idle_tab):
    """A tab that must end with no script error and no request to another host."""
    idle_tab.evaluate("localStorage.clear()")
    idle_tab.context.set_offline(False)
    tab, faults = idle_tab.context.new_page(), []
    tab.on("pageerror", lambda error: faults.append(error.stack or error.message))
    tab.on("request", lambda request: request.url.startswith(LOCAL) or faults.append(request.url))
    yield tab
    faults += tab.get_by_test_id("stException").all_inner_texts()
    tab.close()
    assert not faults
