"""Every page by keyboard and by axe's rules; touch; reduced motion."""

import json

import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.base.locations import ASSETS
from spade_core.ui.shared.page import TITLES
from tests.support.browsing import (
    TEN,
    TEN_OPTIONS,
    picture,
    press,
    query_with,
    wait_for_frames,
    wait_for_script,
)
from tests.support.live_app import OPENING_MS, ROOT, new_page, visit, wait_until

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
LINKS = [*TITLES, "?dimension=3&max_evals=400&picture=surface&particle=2&iteration=3&k0=x"]
SERIOUS = """async () => (await axe.run({ resultTypes: ['violations'] })).violations
  .filter(({ impact }) => ['serious', 'critical'].includes(impact))
  .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`))"""
# Whether each of our views, which look for a change of theme only now and then, has this colour.
ALL_ON_PAPER = """(colour) => !document.getAnimations().some((each) => each.playState === 'running')
  && [...document.querySelectorAll('[style*="--paper:"]')]
    .every((view) => view.style.getPropertyValue('--paper') === colour)"""
PALETTE = json.loads((ASSETS / "common" / "palette.json").read_bytes())


def open_whole(page, url):
    page.goto(url)
    expect(page.get_by_role("heading").first).to_be_visible(timeout=OPENING_MS)
    wait_for_script(page)
    # Streamlit applies a page's style sheet a moment after its text.
    expect(page.get_by_test_id("stMainBlockContainer")).to_have_css("padding-bottom", "0px")
    expect(page.locator(".sp-root [aria-busy=true]:visible")).to_have_count(0)


def assert_tab_goes_round(page):
    page.evaluate("""() => {
      window.stops = [];
      addEventListener('focusin', ({ target }) => stops.push(target));
    }""")
    for _ in range(60):
        for _ in range(10):
            page.keyboard.press("Tab")
        if page.evaluate("stops.lastIndexOf(stops[0]) > 0"):
            break
    assert page.evaluate("stops.lastIndexOf(stops[0])") > 10
    assert not page.evaluate("""[...document.querySelectorAll('.sp-player *')]
      .filter((node) => node.matches('button, select, input'))
      .filter((node) => node.checkVisibility({ visibilityProperty: true }))
      .filter((node) => node.tabIndex >= 0 && !node.disabled && !stops.includes(node))
      .map((node) => node.outerHTML)""")


@pytest.mark.parametrize("link", LINKS)
def test_tab_goes_round_and_axe_finds_nothing_serious_in_either_theme(page, app, link):
    page.emulate_media(color_scheme="light", reduced_motion="reduce")
    open_whole(page, f"{app}/{link}")
    if AXE.exists():
        page.add_script_tag(path=AXE)
        assert page.evaluate(SERIOUS) == []
        page.emulate_media(color_scheme="dark")
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(14, 17, 23)")
        page.wait_for_function(ALL_ON_PAPER, arg=PALETTE["dark"]["paper"])
        assert page.evaluate(SERIOUS) == []
    assert_tab_goes_round(page)
    if not AXE.exists():
        pytest.skip("axe-core is not installed; run `npm ci`")


def test_the_players_controls_answer_to_the_keyboard(page, app):
    visit(page, f"{app}/?{TEN}")
    page.get_by_role("button", name="Next iteration").press("Enter")
    wait_until(page, "iteration === '1'")
    layers = page.get_by_role("button", name="View")
    layers.press("Enter")
    page.get_by_role("checkbox", name="Links to neighbours").press("Space")
    page.keyboard.press("Escape")
    query_with(page, "hide=neighbours")
    expect(layers).to_be_focused()
    expect(layers).to_have_attribute("aria-expanded", "false")
    page.get_by_role("button", name="others").press("Space")
    expect(page.get_by_role("columnheader", name="kp")).to_be_visible()


def test_a_tap_chooses_a_particle_and_a_pinch_zooms(browser, app):
    with new_page(browser, 390, 844, has_touch=True, is_mobile=True) as page:
        visit(page, f"{app}/?{TEN}&zoom=box")
        box = picture(page).bounding_box()
        start = sc.record(sc.get_problem("shifted-rastrigin"), rng=1, **TEN_OPTIONS)[0].positions
        x, y = (start[3] * (1, -1) / 5.12 + 1) * box["width"] / 2
        page.touchscreen.tap(box["x"] + x, box["y"] + y)
        query_with(page, "particle=4")
        page.get_by_role("button", name="Play", exact=True).tap()
        wait_until(page, "iteration >= 2")
        # The pinch comes last, as a browser may ignore a tap that closely follows a gesture.
        box = picture(page).bounding_box()
        fingers = page.context.new_cdp_session(page)
        for kind, gap in (("Start", 30), ("Move", 45), ("Move", 60)):
            points = [{"x": 200 + side * gap, "y": box["y"] + 170} for side in (-1, 1)]
            fingers.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
            )
        fingers.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        expect(page.locator(".sp-caption")).to_contain_text("zoom ×2.0")


@pytest.mark.parametrize(("motion", "glides"), [("reduce", False), ("no-preference", True)])
def test_particles_glide_unless_motion_is_reduced(page, app, motion, glides):
    page.emulate_media(reduced_motion=motion)
    visit(page, f"{app}/?{TEN}&zoom=box")
    page.evaluate("""() => {
      // A clock that creeps, so that a glide lasts for many pictures on any machine.
      const real = requestAnimationFrame;
      let now = performance.now();
      window.requestAnimationFrame = (draw) => real(() => draw((now += 1)));
    }""")
    press(page, "Next iteration")
    wait_until(page, "iteration === '1'")
    first = picture(page).screenshot()
    wait_for_frames(page, 20)
    assert (picture(page).screenshot() != first) == glides
