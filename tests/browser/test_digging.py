"""A dug landscape on its way through the Explorer, Side by side and the Race."""

import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.problems import dug
from spade_core.teaching.course.scene_parts import percent
from tests.support.browsing import (
    LANDSCAPE,
    TEN,
    TEN_OPTIONS,
    assert_shows,
    go_to,
    main,
    picture,
    press,
    query_with,
    use,
)
from tests.support.live_app import OPENING_MS, new_run, visit, wait_until


def drag(page, handle, *place):
    box = picture(page).bounding_box()
    handle.hover()
    page.mouse.down()
    x, y = (box["width"] * (0.5 + value / 10) for value in (place[0], -place[1]))
    page.mouse.move(box["x"] + x, box["y"] + y)
    page.mouse.up()


def test_a_landscape_is_dug_by_pointer_and_keyboard_and_then_raced_on(page, app):
    visit(page, f"{app}/?{TEN}&iteration=9")
    with new_run(page):
        use(page, LANDSCAPE, "Dig your own landscape")
    with new_run(page):
        drag(page, page.get_by_role("button", name="Pit 2:"), 2, 3)
    with new_run(page):
        drag(page, page.locator(".sp-dig .sp-chosen i"), 2, 1.5)
    page.get_by_role("button", name="Hill 3:").press("Delete")
    press(page, "Add a hill")
    added = page.get_by_role("button", name="Hill 3:")
    expect(added).to_be_focused()
    for key in ("ArrowLeft", "+", "PageUp", "PageUp"):
        page.keyboard.press(key)
    name = query_with(page, "_1.3_6&")["problem"]
    first, second, third = dug.bumps_of(name)
    assert (first, third) == ([-2, 1.5, 3, -4], [3.4, -3.5, 1.3, 6])
    assert second == pytest.approx([2, 3, 1.5, -7], abs=0.04)

    problem = sc.get_problem(name)
    assert_shows(page, sc.record(problem, rng=1, **TEN_OPTIONS)[9])
    runs = [sc.minimize(problem, rng=seed, **TEN_OPTIONS) for seed in range(1, 201)]
    share = percent(sum(run.fun <= problem.goal for run in runs) / 200)
    expect(page.locator(".sp-success")).to_contain_text(f"{share} of 200 seeds", timeout=OPENING_MS)

    # Another landscape keeps the budget, and the dug one waits for its return.
    use(page, LANDSCAPE, "Sphere")
    assert query_with(page, "problem=sphere")["max_evals"] == "1000"
    use(page, LANDSCAPE, "Dig your own landscape")
    query_with(page, name)
    go_to(page, "Side by side")
    assert query_with(page, "b_k0")["problem"] == name
    go_to(page, "Race")
    assert query_with(page, "racers")["problem"] == name
    page.get_by_role("slider", name="Evaluations").press("End")
    wait_until(page, "iteration === '199'")
    expect(page.get_by_role("list", name="Ranking").get_by_role("listitem")).to_have_count(4)
    expect(page.get_by_role("img", name="The points of L-SHADE")).to_be_visible()
    expect(main(page)).to_contain_text("The same race with 200 seeds", timeout=OPENING_MS)
    query_with(page, "evaluations=20000")
