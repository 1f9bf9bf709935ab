"""Two processes of `spadepso serve` with one data folder, behind nginx."""

import asyncio
import base64
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, ExitStack, closing
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
import segno
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus

from spade_core.ui.shared.page import TITLES
from spade_core.ui.shared.visitors import audience
from tests import ROOT
from tests.support import indoors, proxy
from tests.support.browsing import (
    choose,
    curves_are_drawn,
    download,
    press,
    query_with,
    shows,
    upload,
    use,
)
from tests.support.live_app import (
    ONE_CORE,
    OPENING_MS,
    SPADEPSO_SERVE,
    STREAMLIT_RUN,
    new_run,
    serve,
    visit,
)
from tests.support.proxy import NAME
from tests.support.visitor import visiting

INDOORS = sys.executable, "-m", "tests.support.indoors"
SERVE = *INDOORS, *SPADEPSO_SERVE[2:-1], f"--name={NAME}", "--base-path=swarm/", "--port"
TABLE = b"problem,secret,other\n" + b"".join(b"F%d,%d,9\n" % (i, i) for i in range(8))


@pytest.fixture(scope="module")
def school(browser, tmp_path_factory):
    proxy.program()
    folder = tmp_path_factory.mktemp("school")
    home, logs = folder / "home", [folder / "first.log", folder / "second.log"]
    env = {"SPADEPSO_HOME": str(home), "SPADEPSO_LSGO2013_DATA": str(folder / "missing")}
    with ExitStack() as stack:
        # One after the other, so that the second finds what the first has compiled and made.
        urls = [stack.enter_context(serve(SERVE, log=log, **env, **ONE_CORE)) for log in logs]
        outer = stack.enter_context(proxy.nginx(folder, *urls))
        first, second = (f"{url}/swarm" for url in urls)
        yield SimpleNamespace(
            url=f"{outer}/swarm", first=first, second=second, home=home, console=logs[0]
        )
    for log in logs:
        assert indoors.MARK not in log.read_text()
        assert "Traceback" not in log.read_text()


@pytest.fixture
def newcomer(browser):
    """Makes a tab in a browser of its own."""
    tabs, faults = [], []

    def make():
        tabs.append(tab := browser.new_page(ignore_https_errors=True))
        tab.set_viewport_size({"width": 1440, "height": 900})
        tab.on("pageerror", lambda error: faults.append(error.message))
        return tab

    yield make
    for tab in tabs:
        faults += tab.get_by_test_id("stException").all_inner_texts()
        tab.close()
    assert not faults


def run(coroutine):
    """Playwright has this thread's event loop."""
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, coroutine).result()


def fetch(url, host):
    parts = urlsplit(url)
    with closing(HTTPConnection(parts.netloc)) as connection:
        connection.request("GET", f"{parts.path}/", headers={"Host": host})
        response = connection.getresponse()
        return response.status, response.read().decode()


def test_it_says_that_it_is_ready_once_it_has_compiled(school):
    said = school.console.read_text()
    assert "plain HTTP" in said
    assert said.index("Compiling L-SHADE") < said.index("is ready") < said.index(school.first)


def test_the_app_works_through_the_proxy(school, newcomer):
    page = newcomer()
    visit(page, school.url)
    curves_are_drawn(page)
    with new_run(page):
        page.get_by_role("slider", name="k0").press("ArrowRight")
    query_with(page, f"{school.url}/?v=1")
    assert download(page, "Vote table (CSV)").stat().st_size

    press(page, "QR code")
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("heading", name=f"{school.url}/")).to_be_visible()
    drawn = base64.b64decode(dialog.locator("img").get_attribute("src").partition(",")[2])
    code = segno.make(f"{school.url}/").png_data_uri(scale=16, light="white")
    assert drawn == base64.b64decode(code.partition(",")[2])
    page.keyboard.press("Escape")

    use(page, "Share", "Branch here")
    shows(page, "never part")
    query_with(page, f"{school.url}/side_by_side?")


def with_cookie(url, token):
    return visiting(url, additional_headers={"Cookie": f"{audience.COOKIE}={token}"})


async def look_in_vain(url, job):
    """Another visitor finds neither this job, nor its runs, nor an upload."""
    for source, found in (
        (job, b"source must be"),
        ("store", b"No run has been stored yet"),
        ("file", b"Upload a CSV"),
    ):
        # A tab reads its link only on arrival.
        async with with_cookie(url, "b" * 32) as visitor:
            await visitor.open(f"benchmarks?source={source}")
            heard = b"".join(visitor.heard)
            assert found in heard and b"secret" not in heard
            assert "Cancel" not in [button.label for button in visitor.shown("button")]


def test_a_visitors_work_is_theirs_alone_and_outlives_a_reload(school, newcomer):
    mine = newcomer()
    mine.goto(f"{school.url}/benchmarks?source=file")
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": TABLE}
    more = file | {"name": "rival.csv", "buffer": b"problem,error\nF1,7"}
    mine.locator("input[type=file]").set_input_files([file, more], timeout=OPENING_MS)
    shows(mine, "from the name: rival")
    shows(mine, "secret")
    with mine.expect_download() as saved:
        mine.get_by_test_id("stDownloadButton").get_by_text("CSV").first.click()
    assert saved.value.path().read_bytes().startswith(b"\xef\xbb\xbf")

    mine.get_by_role("spinbutton", name="Runs").fill("200")
    press(mine, "Run")
    expect(mine.get_by_test_id("stSidebar")).to_contain_text("an experiment may have 5,000")
    mine.get_by_role("spinbutton", name="Runs").fill("80")
    press(mine, "Run")
    try:
        shows(mine, "of 4,800 runs")
        job = query_with(mine, "source=j")["source"]
        run(look_in_vain(school.first, job))
        mine.reload()
        shows(mine, "of 4,800 runs")
    finally:
        press(mine, "Cancel")
    shows(mine, "Cancelled.")
    choose(mine, "Results", "A file of your own")
    shows(mine, "Using your earlier file, mine.csv and 1 more")
    shows(mine, "from the name: rival")
    shows(mine, "secret")
    assert [path.name for path in school.home.iterdir()] == ["class-1"]

    (cookie,) = (each for each in mine.context.cookies() if each["name"] == audience.COOKIE)

    async def through(url):
        async with with_cookie(url, cookie["value"]) as visitor:
            await visitor.open(f"benchmarks?source={job}")
            return [button.label for button in visitor.shown("button")]

    assert "Resume" in run(through(school.first))
    assert "Resume" in run(through(school.second))


@pytest.mark.parametrize(
    ("page", "query", "makers"),
    # A race is shared whole, if it is slow enough to be worth a file. Each process makes its own
    # scene of the one recording.
    [
        ("race", "dimension=10&max_evals=400000&seed=77", 1),
        ("explorer", "problem=cec2014/f4&dimension=30&seed=77", 2),
    ],
)
def test_what_all_ask_for_at_once_is_made_once(school, page, query, makers):
    async def scene_at(url):
        async with visiting(url) as visitor:
            await visitor.open(f"{page}?{query}")
            return await visitor.scene(f"player_{page}")

    async def together():
        return await asyncio.gather(*map(scene_at, [school.first, school.second] * 4))

    # A scene gets a random name when it is made.
    assert len(set(run(together()))) == makers


def test_it_answers_only_to_its_names_and_says_why(school):
    for name in ("localhost:1", "127.0.0.1", "[::1]", NAME.upper(), f"{NAME}.:443"):
        assert fetch(school.first, name)[0] == 200
    for name in ("other.localhost", f"{NAME}.example", "192.0.2.1"):
        status, words = fetch(school.first, name)
        assert status == 403
        assert f"--name {name}" in words
        assert words in school.console.read_text()

    async def connect_from(origin):
        async with visiting(school.first, origin):
            pass

    run(connect_from(f"https://{NAME}"))
    with pytest.raises(InvalidStatus):
        run(connect_from("https://other.localhost"))


def test_no_page_shows_a_path_or_offers_a_download_to_the_server(school):
    async def tour():
        async with visiting(school.first) as visitor:
            for view in (*TITLES, "benchmarks?source=store", "applications?view=large"):
                await visitor.open(view)
                heard = b"".join(visitor.heard)
                for path in (ROOT, school.home, sys.prefix):
                    assert str(path).encode() not in heard, view
                assert not visitor.exceptions
            assert b"Download the suite" not in heard

    run(tour())


@pytest.mark.slow
def test_a_full_server_says_so_and_has_room_once_someone_leaves(school):
    async def crowd():
        async with AsyncExitStack() as seated:
            for _ in range(audience.MOST_TABS + 1):
                last = await seated.enter_async_context(visiting(school.second))
                await last.open("talk")
            assert "is full" in last.alerts()
        async with visiting(school.second) as later:
            await later.open("talk")
            assert "is full" not in later.alerts()

    run(crowd())


def test_the_settings_for_a_host_that_starts_streamlit_itself(newcomer, tmp_path):
    env = dict(line.split("=") for line in proxy.recipe("text").splitlines())
    env |= {"STREAMLIT_SERVER_ADDRESS": "127.0.0.1", "SPADEPSO_HOME": str(tmp_path)}
    with serve([*INDOORS, *STREAMLIT_RUN[2:]], log=tmp_path / "log", **env) as url:
        page = newcomer()
        for name in (NAME, "localhost"):
            page.goto(f"{url.replace('127.0.0.1', name)}/benchmarks")
            expect(page.get_by_text("Your share of this server")).to_be_visible(timeout=OPENING_MS)
    assert indoors.MARK not in (tmp_path / "log").read_text()


def test_the_app_for_one_person_turns_other_names_away(app):
    status, words = fetch(app, NAME)
    assert status == 403
    assert "spadepso serve" in words


def test_a_reload_keeps_how_an_upload_is_read_and_a_further_file_joins_it(school, page):
    page.goto(f"{school.first}/benchmarks?source=file&view=table")
    upload(page, "mine.csv", "problem,error\nF1,0.9")
    press(page, "Options for reading")
    choose(page, "Better values", "Higher")
    shows(page, "Higher is better")
    page.reload()
    shows(page, "Using your earlier file, mine.csv")
    upload(page, "rival.csv", "problem,error\nF1,0.7")
    shows(page, "Algorithm, from the name: mine, rival.")
    page.reload()
    shows(page, "The highest mean in each row")
    press(page, "Delete it")
    shows(page, "No longer using mine.csv and 1 more")
    press(page, "Undo")
    shows(page, "The highest mean in each row")


def test_the_server_sets_the_cookie_and_keeps_an_older_one(school, newcomer):
    page = newcomer()
    old = {"name": audience.COOKIE, "value": "a" * 32, "domain": NAME, "path": "/swarm/"}
    for earlier in ([], [old]):
        page.context.clear_cookies()
        page.context.add_cookies(earlier)
        page.goto(f"{school.url}/benchmarks?source=file")
        shows(page, "Upload a CSV")
        (cookie,) = (each for each in page.context.cookies() if each["name"] == audience.COOKIE)
        assert cookie["httpOnly"] and cookie["secure"] and cookie["path"] == "/swarm/"
        assert (cookie["value"] == old["value"]) == bool(earlier)


def test_nothing_of_a_typed_formula_reaches_the_disk(school):
    async def type_one():
        async with visiting(school.first) as visitor:
            await visitor.open("your_problem?formula=(x-0.123)^2&bounds=x=0:1&max_evals=200000")
            assert not visitor.exceptions and b"0.123" in b"".join(visitor.heard)

    before = {*school.home.rglob("*.pickle")}
    run(type_one())
    assert {*school.home.rglob("*.pickle")} <= before
