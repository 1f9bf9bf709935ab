"""Presenting and talks, in Chromium."""

import re

from playwright.sync_api import expect

import spade_core as sc
from spade_core.ui.talk.format import Talk
from tests import ROOT
from tests.support.browsing import TEN, TEN_OPTIONS, assert_shows, picture, press, query_with, use
from tests.support.live_app import OPENING_MS, visit, wait_until

CAPTION = '<img src=x onerror="throw 1"></script> **θ** & $x$'


def run():
    return sc.record(sc.get_problem("shifted-rastrigin"), rng=1, **TEN_OPTIONS)


def test_a_link_hides_controls_and_a_clicker_presents(page, app):
    visit(page, f"{app}/?{TEN}&iteration=3&zoom=box&without=vk,pages,tools")
    expect(page.get_by_role("img", name="Effect of k0")).to_be_visible()
    for hidden in (
        page.get_by_role("slider", name=re.compile("vk")),
        page.get_by_role("link", name="Benchmarks"),
        page.get_by_role("button", name="View"),
    ):
        expect(hidden).to_be_hidden()
    line = page.locator(".sp-sentence").first
    height = """(node) => {
      const letters = new Range();
      letters.selectNode(node.firstChild);
      return letters.getClientRects()[0].height;
    }"""
    small = line.evaluate(height)
    press(page, "Share")
    page.get_by_text("Panels to present").click()
    page.get_by_role("checkbox", name="The vote, and").uncheck()
    press(page, "Start presenting")
    page.wait_for_function("document.fullscreenElement")
    expect(page.locator(".sp-panel")).to_be_hidden()
    expect(page.locator(".sp-rail")).to_be_hidden()
    assert line.evaluate(height) > 1.7 * small
    for key in ("PageDown", "PageDown", "PageUp"):
        page.keyboard.press(key)
    query = query_with(page, "iteration=4&phase=move")
    assert (query["present"], query["panels"], query["without"]) == (
        "1",
        "sentence",
        "vk,pages,tools",
    )
    # A click still finds its particle in the magnified picture.
    box = picture(page).bounding_box()
    page.keyboard.press("Home")
    query_with(page, "iteration=0")
    x, y = (run()[0].positions[3] * (1, -1) / 5.12 + 1) * box["width"] / 2
    page.mouse.click(box["x"] + x, box["y"] + y)
    query_with(page, "particle=4")
    page.keyboard.press("Escape")
    expect(page.locator(".sp-rail")).to_be_visible()


def test_a_talk_stays_on_show_while_its_moments_are_recorded(page, app):
    page.add_init_script("""
    new MutationObserver(() => {
      if (document.querySelector('.sp-talk')?.checkVisibility() === false) window.vanished = true;
    }).observe(document, { subtree: true, attributes: true });
    """)
    slow = {"page": "explorer", "query": "problem=cec2014/f4&dimension=30&seed=77", "caption": ""}
    talk = Talk.checked({"version": 1, "title": "", "moments": [slow]})
    visit(page, f"{app}/talk?talk={talk.link}")
    assert not page.evaluate("window.vanished")


def test_a_talk_is_collected_captioned_reordered_and_shared(page, app, tmp_path):
    visit(page, f"{app}/?{TEN}&iteration=5")
    for key in ("Home", "End"):
        page.keyboard.press(key)
        use(page, "Share", "Add this moment to my talk")
    expect(page.get_by_role("alert")).to_contain_text("moment 2 of your talk")
    press(page, "Share")
    page.get_by_role("link", name="Open my talk").click()
    page.get_by_role("textbox", name="Caption of moment 2").fill(CAPTION)
    press(page, "Move moment 2 up")
    caption = page.locator(".sp-talk-caption")
    expect(caption).to_have_text(CAPTION)
    assert_shows(page, run()[99])
    with page.expect_download() as saved:
        press(page, "Save file")
    talk = Talk.from_file(saved.value.path().read_bytes())
    assert [moment.caption for moment in talk.moments] == [CAPTION, ""]
    query_with(page, f"talk={talk.link}")

    # Another talk is shown, and exported, without replacing this one.
    picker = page.locator(".sp-desk [type=file]")
    picker.set_input_files({"name": "<b>.json", "mimeType": "text/plain", "buffer": b"{"})
    expect(page.locator(".sp-desk .sp-notice")).to_contain_text("<b>.json cannot be opened")
    picker.set_input_files(ROOT / "tests" / "stored" / "talk1.json")
    page.get_by_role("textbox", name="Caption of moment 3").fill(CAPTION)
    press(page, "Export HTML")
    with page.expect_download(timeout=OPENING_MS) as saved:
        page.get_by_role("dialog").get_by_role("button", name="Save").click(timeout=OPENING_MS)
    file = saved.value.path().rename(tmp_path / "talk.html")
    page.goto(f"{app}/talk?talk={talk.link}&moment=2")
    assert_shows(page, run()[0])
    expect(page.locator(".sp-standing")).to_contain_text("This browser keeps your talk")

    page.context.set_offline(True)
    visit(page, file.as_uri())
    expect(caption).to_have_text("θ wins <b>here</b>")
    press(page, "Present")
    press(page, "Start presenting")
    page.keyboard.press("PageDown")
    wait_until(page, "iteration === '40'")
    page.keyboard.press("ArrowRight")
    expect(caption).to_have_text(CAPTION)
    expect(page.locator(".sp-heats")).to_contain_text("49% of 200 seeds")
