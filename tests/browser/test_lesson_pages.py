"""The lessons and Side by side, in Chromium."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.teaching.lessons import neighbours, stability
from tests.support.browsing import (
    EIGHT,
    NONSENSE,
    go_to,
    main,
    open_lesson,
    press,
    query_with,
    scrubber,
    select,
    use,
    wait_for_script,
)
from tests.support.live_app import new_run, visit, wait_until


def cell(page, name):
    return page.locator(f"[data-cell={name}]")


def assert_thetas(page, theta):
    expect(page.locator("[data-step=theta]")).to_have_text([f"{value:.2f}" for value in theta])


@pytest.mark.parametrize(
    ("link", "shown"),
    [
        ("vote?know=60&ballot=1,2-3,1-3,1-4,2-5_1-2-3-4-5&step=kp&cell=kp-1", "3 / 5 = 0.6"),
        ("topology?k=2&k0=5&vk=4", "⌊5 + 4 × 0.5⌋) = 7"),
        ("two_swarms?step=groups&iteration=40&w=0.95", "40 / 200"),
        (f"side_by_side?{EIGHT}&branch=20&winner=1&iteration=30", "part at iteration 21"),
    ],
    ids=lambda value: value.partition("?")[0] if "?" in value else "",
)
def test_a_link_opens_on_a_fresh_server_and_writes_itself_back(page, fresh, app, link, shown):
    open_lesson(page, f"{fresh}/{link}&seed=<b>x</b>")
    expect(main(page)).to_contain_text(shown)
    expect(page.get_by_role("alert").filter(has_text="seed must")).to_contain_text("'<b>x</b>'")
    for pair in link.partition("?")[2].split("&"):
        query_with(page, pair)
    query_with(page, "seed=1")
    # On this server, app.py has taken over the navigation.
    open_lesson(page, page.url.replace(fresh, app))
    expect(main(page)).to_contain_text(shown)
    expect(main(page)).not_to_contain_text("Ignored")


@pytest.mark.parametrize(
    ("query", "step", "button", "theta"),
    [
        ("", "graph", "1. graph", ""),
        ("?ballot=1,2-3,1-3,1-4,2-5_1-2-3-4-5", "theta", "8. θ", "2.14"),
        ("?cell=et-3", "theta", "8. θ", "1.65"),
    ],
    ids=["bare", "ballot", "cell"],
)
def test_the_worksheet_opens_on_its_first_step_unless_a_link_names_a_vote_or_a_cell(
    page, app, query, step, button, theta
):
    open_lesson(page, f"{app}/vote{query}")
    query_with(page, f"step={step}")
    expect(page.locator(".sp-worksheet [aria-current=true]")).to_have_text(button)
    expect(cell(page, "theta-1")).to_have_text(theta)


def test_the_worksheet_explains_and_follows_edits(page, app):
    open_lesson(page, f"{app}/vote")
    assert "Surprise" in page.locator("abbr", has_text="θ").first.get_attribute("title")
    press(page, "8. θ")
    assert_thetas(page, [1.65, 0.86, 2.81, 0, 0])
    cell(page, "alpha-2-3").click()
    expect(page.locator(".sp-working")).to_contain_text("= 0.6 × 0.4 × 0.6 = 0.144")
    expect(page.locator(".sp-voters canvas")).to_have_attribute("data-lit", "2>2,2>3,2>5")
    press(page, "4. at")
    expect(cell(page, "at-1")).to_have_text("0.40")
    expect(cell(page, "kp-1")).to_be_empty()
    press(page, "8. θ")

    # Faster than the server answers, so no edit may be lost.
    press(page, "Add a particle")
    cell(page, "matrix-5-1").click()
    press(page, "Swap the fitness of places 1 and 2")
    sees = [[1, 2], [2, 3, 5], [1, 4], [1, 3, 4, 5], [1, 2, 5], [5, 6]]
    adjacency = [np.isin(range(1, 7), seen) for seen in sees]
    assert_thetas(page, sc.spa_vote(adjacency, [0, 2, 1, 3, 4, 5]).theta)

    press(page, "Surprise overrules")
    assert_thetas(page, [2.14, 2.67, 0, 0, 0])
    cell(page, "matrix-1-1").click()
    expect(page.locator(".sp-verdict")).to_contain_text("sees nobody: particle 1")
    press(page, "Everyone sees everyone")
    assert_thetas(page, [0, 0, 1, 0, 0])


def test_an_explorer_iteration_opens_in_the_vote_and_back_returns_to_it(page, app, eight):
    visit(page, f"{app}/?{EIGHT}&iteration=56")
    press(page, "Next iteration")
    query_with(page, "iteration=57")
    use(page, "Share", "Open in The vote")
    assert_thetas(page, eight[57].vote.theta)
    query_with(page, "know=20")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    for part in (page.locator(".sp-tables"), page.get_by_role("button", name="Add a particle")):
        expect(part).to_be_in_viewport(ratio=0.9)
    page.go_back()
    wait_until(page, "iteration === '57'")
    assert query_with(page, "swarm_size=8")["iteration"] == "57"


def test_settings_survive_a_visit_to_another_page(page, app):
    visit(page, f"{app}/?k0=7")
    go_to(page, "The topology")
    page.get_by_role("slider", name="particles seen").press("End")
    assert query_with(page, "k=8")["k0"] == "2"
    go_to(page, "Explorer")
    assert "k" not in query_with(page, "k0=7")
    go_to(page, "The topology")
    expect(main(page)).to_contain_text("out-degree is k = 8")
    expect(main(page)).not_to_contain_text("Ignored")


def test_dragging_a_particle_changes_the_degrees(page, app):
    open_lesson(page, f"{app}/topology?k=3")
    expect(main(page)).to_contain_text("kp(8) = in-degree / n = 1 / 8")
    canvas = page.get_by_role("img", name="Eight particles")
    box = canvas.bounding_box()
    centre = np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])
    scale = (min(box["width"], box["height"]) / 2 - 36) * np.array([1, -1])
    page.mouse.move(*centre + scale * (-0.75, -0.85))
    page.mouse.down()
    page.mouse.move(*centre + scale * (0.5, 0), steps=5)
    page.mouse.up()
    places = neighbours.places_of(query_with(page, "-0.4,0.5,0&")["places"])
    gaps = np.linalg.norm(places[:, None] - places, axis=-1)
    seen_by = (gaps.argsort()[:, :3] == 7).sum()
    expect(main(page)).to_contain_text(f"kp(8) = in-degree / n = {seen_by} / 8")
    canvas.press("ArrowUp")
    query_with(page, "-0.4,0.5,0.05&")


def test_the_ladder_plays_and_a_click_picks_a_point(page, app):
    visit(page, f"{app}/two_swarms")
    press(page, "Play")
    wait_until(page, "iteration >= 3")
    with new_run(page):
        page.get_by_role("radio", name="4. sbest").click()
    expect(page.locator(".sp-picture figcaption").last).to_contain_text("SpadePSO")
    press(page, "Pause")

    expect(main(page)).to_contain_text("so it is stable")
    area = page.get_by_role("img", name="The stable region").locator(".nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    page.mouse.click(box["x"] + box["width"] * 5 / 6, box["y"] + box["height"] * 0.2 / 2.15)
    expect(main(page)).to_contain_text("so it is unstable")
    expect(page).not_to_have_url(re.compile("w=0.7&"))
    query = query_with(page, "c1=2.")
    point = stability.Coefficients(*(float(query[name]) for name in ("w", "c1", "c2")))
    assert point == pytest.approx((0.9, 2.5, 2.5), abs=0.03)


def test_branching_from_the_explorer(page, app, eight):
    visit(page, f"{app}/?{EIGHT}&iteration=30")
    use(page, "Share", "Branch here")
    story = page.locator(".sp-parting")
    expect(story).to_contain_text("never part")
    expect(scrubber(page)).to_have_value("30")
    leaders = eight[30].leader + 1, eight[30].order[-1] + 1
    select(page, "More for B", "Force that vote's winner", f"Particle {leaders[1]} (rank 8)")
    expect(story).to_have_text(
        "A and B part at iteration 31. For that move, "
        "A's leader is particle {} and B's is particle {}.".format(*leaders)
    )
    press(page, "Jump to where they part")
    assert query_with(page, "iteration=31").items() >= {
        ("branch", "30"),
        ("winner", str(leaders[1])),
    }
    page.get_by_role("slider", name="B's k0").press("ArrowRight")
    query_with(page, "b_k0=3")
    scrubber(page).fill("90")
    press(page, "Branch here")
    query_with(page, "branch=90")


def test_repeating_over_thirty_seeds(page, app):
    visit(page, f"{app}/side_by_side?dimension=10&max_evals=8000&b_vmax=0.01")
    press(page, "Repeat over 30 seeds")
    expect(main(page)).to_contain_text("A is better on this problem", timeout=60_000)
    expect(page.locator(".boxlayer .point")).to_have_count(60)
    page.get_by_role("slider", name="B's k0").press("ArrowRight")
    expect(main(page)).not_to_contain_text("A is better")


def test_another_optimiser_as_b(page, app):
    visit(page, f"{app}/side_by_side?max_evals=4000&b_algorithm=L-SHADE&iteration=30&particle=40")
    captions = page.locator(".sp-picture figcaption")
    rival = page.get_by_role("combobox", name="B's optimiser")
    expect(captions.first).to_contain_text("iteration 30, 1,240 evaluations")
    expect(captions.last).to_contain_text("L-SHADE: iteration 39, 1,236 evaluations")
    expect(main(page)).to_contain_text("Tanabe and Fukunaga")
    with new_run(page):
        rival.select_option(label="L-SpadePSO")
    query_with(page, "b_algorithm=l-spadepso")
    press(page, "Play")
    expect(scrubber(page)).to_have_value("99")
    expect(captions.last).to_contain_text("4,000 evaluations")
    press(page, "Repeat over 30 seeds")
    expect(page.locator(".boxlayer .point")).to_have_count(60, timeout=60_000)
    with new_run(page):
        rival.select_option(label="SpadePSO, with a change")
    expect(page.get_by_role("slider", name="B's k0")).to_be_visible()
    assert "b_algorithm" not in query_with(page, "iteration=99")


# What each page writes into its address for each of its sliders in turn, at either end.
ENDS = {
    "vote": (
        "know=0&guessers=1&knowers=1&k0=1&n_exp=0",
        "know=100&guessers=99&knowers=99&k0=10&n_exp=5",
    ),
    "topology": (
        "k=1&t=1&experts=0&k0=1&vk=0&n=4&n_exp=0&p=0&at=0&dimension=2",
        "k=8&t=11&experts=8&k0=20&vk=20&n=100&n_exp=10&p=1&at=499&dimension=30",
    ),
    "two_swarms": (
        "iteration=0&learner=1&coordinates=0&w=-1&c1=0&c2=0",
        "iteration=200&learner=8&coordinates=12&w=1&c1=3&c2=3",
    ),
}


@pytest.mark.parametrize("name", ENDS)
def test_every_slider_at_both_ends_shows_no_nonsense(page, app, name):
    open_lesson(page, f"{app}/{name}")
    for end, settings in zip(("Home", "End"), ENDS[name], strict=True):
        sliders, wanted = main(page).get_by_role("slider"), settings.split("&")
        # Streamlit loads its widgets late, and `all` does not wait for them.
        expect(sliders).to_have_count(len(wanted))
        for slider, setting in zip(sliders.all(), wanted, strict=True):
            slider.press(end)
            query_with(page, f"&{setting}&")
        assert_no_nonsense(page)


def test_side_by_side_at_both_ends_shows_no_nonsense(page, app):
    visit(page, f"{app}/side_by_side")
    ends = {"Home": "iteration=0&k0=1&vk=0&n_exp=0", "End": "iteration=499&k0=40&vk=40&n_exp=40"}
    for end, settings in ends.items():
        for slider in main(page).get_by_role("slider").all():
            slider.press(end)
        for setting in settings.split("&"):
            query_with(page, f"&{setting}&")
        assert_no_nonsense(page)


def assert_no_nonsense(page):
    wait_for_script(page)
    expect(page.get_by_test_id("stException")).to_have_count(0)
    assert not NONSENSE.search(main(page).inner_text())


def test_the_run_and_b_last_from_page_to_page(page, app):
    visit(page, f"{app}/side_by_side?{EIGHT}&b_vk=5")
    go_to(page, "Explorer")
    assert query_with(page, f"{app}/explorer?v=1")["swarm_size"] == "8"
    expect(page.locator(".sp-layout")).to_be_visible()
    with new_run(page):
        page.get_by_role("slider", name="k0").press("ArrowRight")
    go_to(page, "Side by side")
    assert query_with(page, "b_vk=5")["k0"] == "3"
