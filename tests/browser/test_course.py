"""Start here, in Chromium."""

import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.teaching import course
from tests.support.browsing import (
    TEN_OPTIONS,
    assert_shows,
    go_to,
    press,
    query_with,
    scene_is_shown,
    take_the_course,
)
from tests.support.live_app import visit


def test_from_the_first_screen_through_the_course_and_back_to_a_moment(page, app):
    page.emulate_media(reduced_motion="reduce")
    visit(page, app)
    go_to(page, "Start here")
    take_the_course(page, {name: course.scene(name) for name in course.SCENES})
    press(page, "One smooth bowl")
    assert query_with(page, "view=3")["scene"] == "race"
    press(page, "Scene 6: The surprise")
    page.get_by_role("link", name="Open this run in the Explorer").click()
    assert_shows(page, sc.record(sc.get_problem("shifted-rastrigin"), rng=108, **TEN_OPTIONS)[21])
    page.go_back()
    scene_is_shown(page, "surprise")


def test_guesses_in_the_fog_and_a_clicker(page, fresh):
    page.goto(f"{fresh}/start_here?scene=nowhere")
    scene_is_shown(page, "blind")
    expect(page.get_by_role("alert")).to_contain_text("scene must be one of")
    fog, score = page.get_by_role("application"), page.locator(".sp-fog [role=status]")
    for key in ["ArrowLeft"] * 5 + ["Enter"]:
        fog.press(key)
    error = sc.get_problem("shifted-rastrigin")([-2.56, 0])
    assert float(score.inner_text().split()[-1][:-1]) == pytest.approx(error, abs=0.5)
    for _ in range(19):
        fog.press("Enter")
    expect(page.locator(".sp-finding")).to_contain_text("121 dips")

    press(page, "Present")
    page.keyboard.press("PageDown")
    scene_is_shown(page, "particle")
    page.keyboard.press("PageDown")
    expect(page.locator(".sp-finding")).to_contain_text("Alone")
    assert query_with(page, "scene=particle")["present"] == "1"
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Next scene")).to_be_visible()
