"""The real page, in Chromium."""

import csv
import re
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

import spade_core as sc
from tests import ROOT
from tests.support.browsing import (
    EIGHT,
    LANDSCAPE,
    NONSENSE,
    assert_shows,
    curves_are_drawn,
    download,
    hang_up,
    keep_sockets,
    preset,
    press,
    query_with,
    scrubber,
    select,
    swarm_menu,
    use,
)
from tests.support.live_app import STREAMLIT_RUN, new_run, serve, visit, wait_until

RASTRIGIN = sc.get_problem("rastrigin")
PICTURES = ("Swarm", "Graph", "Matrix", "Diversity", "Best error")


def test_play_pause_and_step_back(page, app):
    recording = sc.record(RASTRIGIN, rng=1)
    visit(page, f"{app}/?v=1")
    assert_shows(page, recording[0])
    press(page, "Play")
    wait_until(page, "iteration >= 5")
    press(page, "Pause")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    t = int(scrubber(page).input_value())
    press(page, "Previous iteration")
    assert_shows(page, recording[t - 1])
    scrubber(page).fill("497")
    assert_shows(page, recording[497])
    press(page, "Play")
    assert_shows(page, recording[499])
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()


def test_phases_by_mouse_and_keyboard_with_the_server_gone(page, app, eight):
    keep_sockets(page)
    visit(page, f"{app}/?{EIGHT}&iteration=49")
    curves_are_drawn(page)
    story = page.locator(".sp-story")
    press(page, "Next phase")
    expect(page.get_by_role("button", name="w: 0.79")).to_be_visible()
    page.context.set_offline(True)
    hang_up(page)
    improved = (eight[50].pbest_values < eight[49].pbest_values).sum()
    for words in (
        f"{improved} particle" if improved else "none improved",
        "⌊2 + 2 × 50 ÷ 200⌋ = 2",
        "experts are the 2",
        "leads",
    ):
        page.keyboard.press("Shift+ArrowRight")
        expect(story).to_contain_text(words, use_inner_text=True)
        expect(page.locator(".sp-leader-row")).to_have_count(int(words == "leads"))
    page.keyboard.press("ArrowRight")
    assert_shows(page, eight[51])
    page.keyboard.press("Home")
    assert_shows(page, eight[0])


def test_a_slider_changes_the_run_and_keeps_the_iteration_and_zoom(page, app):
    visit(page, f"{app}/?iteration=200")
    page.locator(".sp-stage canvas").hover()
    page.mouse.wheel(0, -300)
    expect(page).to_have_url(re.compile(r"zoom=-?[0-9]"))
    zoom = query_with(page, "zoom=")["zoom"]
    with new_run(page):
        page.get_by_role("slider", name="k0").press("ArrowRight")
    assert_shows(page, sc.record(RASTRIGIN, rng=1, k0=3)[200])
    assert query_with(page, "k0=3")["zoom"] == zoom


def test_a_preset_and_a_smaller_swarm_keep_the_settings_valid(page, app, eight):
    visit(page, f"{app}/?iteration=300&particle=30&n_exp=30")
    with new_run(page):
        preset(page, "Eight particles")
    assert_shows(page, eight[199])
    expect(page.locator(".sp-notice")).to_contain_text("ends at iteration 199")
    with new_run(page):
        preset(page, "Use the paper's 40 particles")
    swarm_menu(page).click()
    with new_run(page):
        page.get_by_role("slider", name="Swarm size").press("Home")
    query = query_with(page, "swarm_size=4&")
    assert (query["k0"], query["vk"], query["n_exp"]) == ("2", "6", "4")


def test_clicking_a_particle_explains_it_and_links_to_the_table(page, app, eight):
    visit(page, f"{app}/?{EIGHT}&iteration=3&zoom=0,0,6")
    frame, canvas = eight[3], page.locator(".sp-stage canvas")
    x, y = (frame.positions[5] * (1, -1) / 6 + 1) * canvas.bounding_box()["width"] / 2
    canvas.click(position={"x": x, "y": y})
    assert query_with(page, "particle=")["particle"] == "6"
    expect(page.locator(".sp-panel .sp-chosen th")).to_have_text("6")
    press(page, "neighbours")
    (neighbour,) = set(np.flatnonzero(frame.neighbour_links[5]) + 1) - {6}
    seen = page.get_by_role("table", name="The nearest particles").get_by_role("row", name="seen")
    expect(seen.locator("th")).to_have_text(str(neighbour))

    picture = canvas.screenshot()
    seen.hover()
    assert canvas.screenshot() != picture


def test_jumps_wrap_round_or_say_that_there_is_none(page, app, eight):
    visit(page, f"{app}/?{EIGHT}")
    overruled = [f for f in eight[1:] if f.vote.votes[f.vote.winner] < f.vote.votes.max()]
    for key, frame in (("Home", overruled[0]), ("End", overruled[0]), ("Shift", overruled[1])):
        page.keyboard.press(key)
        use(page, "View", "surprise overrules")
        assert_shows(page, frame)
    expect(page.locator(".sp-sentence")).to_contain_text("far more than expected")
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    visit(page, f"{app}/?k0=40")
    use(page, "View", "not the best")
    expect(page.locator(".sp-notice")).to_contain_text("no iteration in this run")


def test_display_switches_change_the_picture_and_not_the_run(page, app):
    visit(page, f"{app}/?iteration=30")
    player, canvas = page.locator(".sp-player"), page.locator(".sp-stage canvas")
    scene, picture = player.get_attribute("data-scene"), canvas.screenshot()
    press(page, "View")
    page.get_by_role("checkbox", name="experts").uncheck()
    press(page, "View")
    assert query_with(page, "hide=")["hide"] == "experts"
    assert canvas.screenshot() != picture
    assert player.get_attribute("data-scene") == scene


def test_a_long_run_above_two_dimensions(page, app):
    recording = sc.record(sc.get_problem("cec2014/f9", 10), rng=1)
    visit(page, f"{app}/?problem=cec2014/f9&dimension=10")
    expect(page.locator(".sp-caption")).to_contain_text("8 other coordinates held")
    scrubber(page).fill("2400")
    assert_shows(page, recording[2400])
    with new_run(page):
        use(page, "View", "Projection")
    assert_shows(page, recording[2400])
    expect(page.locator(".sp-caption")).to_contain_text("computed in all 10 dimensions")
    assert query_with(page, "axes=pca")["iteration"] == "2400"
    with new_run(page):
        use(page, "View", "Slice")
    with new_run(page):
        page.get_by_role("combobox", name="Up", exact=True).select_option("x7")
    query_with(page, "axes=1,7")
    expect(page.locator(".sp-caption")).to_contain_text("A slice through the best spot so far")


def test_cancel_goes_back_to_the_run_on_show(page, app):
    visit(page, f"{app}/?swarm_size=4&problem=cec2014/f27&dimension=2")
    select(page, LANDSCAPE, "Dimension", "100")
    expect(page.locator(".sp-notice")).to_contain_text("now 1,000,000 evaluations, and was 20,000")
    press(page, "Cancel")
    expect(page.get_by_role("button", name=LANDSCAPE)).to_contain_text("2-D")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    assert query_with(page, "dimension=2&")["max_evals"] == "20000"


@pytest.mark.parametrize("path", ["/", "/explorer"])
def test_a_link_opens_on_a_fresh_server(page, eight, path):
    with serve(STREAMLIT_RUN) as url:
        visit(page, f"{url}{path}?{EIGHT}&iteration=150&particle=4&k0=<b>x</b>")
        assert_shows(page, eight[150])
        expect(page.locator(".sp-notice")).to_contain_text(
            "k0 must be a whole number from 1 to 10; got '<b>x</b>'"
        )
        expect(page.locator(".sp-panel .sp-chosen th")).to_have_text("4")
        query_with(page, "k0=2")
        link = urlsplit(page.url).query
        for again in ("/", "/explorer"):
            visit(page, f"{url}{again}?{link}")
            assert_shows(page, eight[150])
            expect(page.locator(".sp-notice")).to_be_hidden()
            expect(page.get_by_role("dialog")).to_have_count(0)


@pytest.mark.parametrize(
    "query",
    [
        "swarm_size=4&max_evals=4&n_exp=4&particle=1",
        "k0=1&vk=0&n_exp=0&problem=needle&iteration=499",
        "swarm_size=100&k0=100&n_exp=100&vmax=1&problem=step&iteration=199&particle=100",
    ],
)
def test_the_ends_of_the_sliders_show_no_nonsense(page, app, query):
    visit(page, f"{app}/?{query}")
    for phase in page.locator("[data-phase]").all():
        phase.click()
        expect(phase).to_have_attribute("aria-current", "true")
        assert not NONSENSE.search(page.locator(".sp-player").inner_text())


def test_downloads(page, app, eight):
    visit(page, f"{app}/?{EIGHT}&iteration=9")
    curves_are_drawn(page)
    saved = []
    page.on("download", saved.append)
    page.get_by_role("button", name="Share").press("Enter")
    for key in ("Tab", "ArrowDown", "ArrowDown", "ArrowUp", "Escape"):
        page.keyboard.press(key)
    program = download(page, "All of SpadePSO (Python)").read_bytes()
    assert program == (ROOT / "examples" / "plain_spadepso.py").read_bytes()
    assert len(saved) == 1
    for name in ("Vote table (CSV)", *(f"{each} (PNG)" for each in PICTURES)):
        path = download(page, name)
        if "CSV" in name:
            rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
            theta = {int(row["particle"]) - 1: float(row["theta"]) for row in rows}
            assert theta == dict(enumerate(eight[9].vote.theta))
        else:
            assert path.read_bytes().startswith(b"\x89PNG")
