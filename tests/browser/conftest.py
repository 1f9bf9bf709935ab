"""One browser and two servers for most of these tests, and a new tab for each."""

import os

import pytest
from playwright.sync_api import Error, sync_playwright

from tests.support import live_app
from tests.support.live_app import ONE_CORE

# Most of a visit goes into loading and compiling Streamlit's JavaScript. With these, all tabs share
# one process, which keeps that code, and spends no time on optimising what runs only once. A script
# that is compiled as it streams in, as plotly.js would be, is compiled again for every tab.
THRIFTY = [
    "--process-per-site",
    "--js-flags=--no-turbofan --no-maglev --no-flush-bytecode --no-script-streaming "
    "--min-semi-space-size=64",
]
LOCAL = ("http://127.0.0.1:", "blob:", "data:", "file:")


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
    with live_app.serve(**ONE_CORE) as url:
        yield url


@pytest.fixture(scope="session")
def fresh(browser, home):
    """A server that has never run app.py. To keep it so, no test may visit its root.

    It forgets a tab as soon as that is disconnected, and lacks the large-scale suite's data.
    """
    with live_app.serve(
        live_app.STREAMLIT_RUN,
        STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0",
        SPADEPSO_LSGO2013_DATA=str(home / "large-scale.tar.gz"),
    ) as url:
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
