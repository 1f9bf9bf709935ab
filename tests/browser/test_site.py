"""The static site, from a folder and from a plain web server."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.teaching import course
from spade_core.teaching.course import site
from tests.support.browsing import (
    LANDSCAPE,
    TEN_OPTIONS,
    assert_shows,
    curves_are_drawn,
    press,
    query_with,
    take_the_course,
    use,
)
from tests.support.live_app import visit


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    site.write(built := tmp_path_factory.mktemp("host") / "a class" / "swarms")
    return built


def test_the_site(page, folder):
    """One test, so that only one process builds it."""
    assert sum(file.stat().st_size for file in folder.rglob("*")) <= 25e6
    page.emulate_media(reduced_motion="reduce")
    from_a_folder(page, folder)
    handler = partial(SimpleHTTPRequestHandler, directory=folder.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            from_a_host(page, f"http://127.0.0.1:{server.server_port}/a%20class/swarms/", folder)
        finally:
            server.shutdown()


def from_a_folder(page, folder):
    page.goto((folder / "index.html").as_uri())
    expect(page.get_by_text("These runs are recorded")).to_be_visible()
    take_the_course(page, {name: course.scene(name) for name in course.SCENES})
    expect(page.get_by_text("Set up your own race (needs the full app)")).to_be_visible()
    press(page, "Scene 7: Experts, and a growing k")
    press(page, "No experts")
    page.get_by_role("link", name="Move the sliders").click()
    expect(page.locator(".sp-success")).to_contain_text("42% of 200 seeds")
    press(page, "Next iteration")
    page.get_by_role("slider", name="k0").fill("5")
    use(page, LANDSCAPE, "Schwefel: deceptive")
    query_with(page, "problem=schwefel")
    options = TEN_OPTIONS | {"n_exp": 0, "k0": 5}
    assert_shows(page, frame := sc.record(sc.get_problem("schwefel"), rng=108, **options)[3])
    press(page, "move")
    page.get_by_role("combobox", name="Particle").select_option("8")
    expect(page.locator(".sp-sentence")).to_contain_text("9")
    inertia = page.locator(".sp-inertia .sp-worked").inner_text().replace("−", "-")
    assert float(inertia) == pytest.approx(frame.pulls.inertia[8, 0], rel=5e-3)
    expect(page.get_by_role("img", name="Effect of vk")).to_have_attribute("data-seeds", "200")
    curves_are_drawn(page)


def from_a_host(page, url, folder):
    asked = []
    page.on("request", lambda request: request.url.startswith("http") and asked.append(request.url))
    # With all else held back, these must be enough for the first picture.
    for name, first in (
        ("index.html", ["scene-blind"]),
        ("explorer.html", ["ground-shifted-rastrigin", "run-shifted-rastrigin-2-2-2"]),
    ):
        needed = [name, *(f"data/{each}.js" for each in first)]
        assert sum((folder / file).stat().st_size for file in needed) < 1e6
        page.route("**/*", partial(only, needed))
        page.goto(url + name)
        expect(page.locator(".sp-stage canvas")).to_be_visible()
        page.unroute_all(behavior="ignoreErrors")
    assert all(each.startswith(url) for each in asked)
    assert len({each for each in asked if "/run-" in each}) == 1

    visit(page, f"{url}explorer.html?k0=9")
    expect(page.get_by_role("alert")).to_contain_text("No run was recorded with this link's k0")
    page.route("**/run-*", lambda route: route.abort())
    page.get_by_role("slider", name="k0").fill("1")
    expect(page.get_by_role("alert")).to_contain_text("could not be loaded")


def only(files, route):
    wanted = urlsplit(route.request.url).path.endswith(tuple(files))
    route.continue_() if wanted or route.request.url.startswith("blob:") else route.abort()
