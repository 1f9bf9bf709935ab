"""What the Explorer explains by itself, in Chromium."""

import csv
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.analysis.outcome import outcome_of
from spade_core.ui.explorer.opening import OPENING_VIEW, opening
from spade_core.ui.shared.run import settings
from tests.browsing import (
    TEN,
    TEN_OPTIONS,
    assert_shows,
    curves_are_drawn,
    download,
    picture,
    pixels,
    press,
    query_with,
    scrubber,
)
from tests.live_app import OPENING_MS, new_run, visit, wait_until

PROBLEM = sc.get_problem("shifted-rastrigin")


def measured(page, seeds=200):
    scene = page.locator(".sp-player").get_attribute("data-scene")
    for name in settings.swept():
        chart = page.get_by_role("img", name=f"Effect of {name}")
        expect(chart).to_have_attribute("data-of", scene, timeout=OPENING_MS)
        expect(chart).to_have_attribute("data-seeds", str(seeds), timeout=OPENING_MS)


def failed_seeds(**changes):
    runs = {s: sc.minimize(PROBLEM, rng=s, **TEN_OPTIONS | changes) for s in range(1, 201)}
    return [seed for seed, run in runs.items() if run.fun > 1e-3]


def test_the_bare_address_opens_on_a_surprise_and_the_papers_swarm_is_a_click_away(page, app):
    visit(page, app)
    seed = opening()["seed"]
    frame = sc.record(PROBLEM, rng=seed, **TEN_OPTIONS)[OPENING_VIEW["t"]]
    assert_shows(page, frame)
    assert frame.vote.votes[frame.leader] < frame.vote.votes.max()
    expect(page.get_by_text("Ten particles look for the lowest point")).to_be_visible()
    expect(page.get_by_role("status")).to_have_text(re.compile("^Found"))
    with new_run(page):
        press(page, "Use the paper's 40 particles")
    assert_shows(page, sc.record(PROBLEM, rng=seed)[frame.iteration])
    for _ in range(2):
        page.get_by_role("radio", name="Schwefel").click()
        expect(page.get_by_role("heading")).to_have_text("Schwefel: deceptive")
    query_with(page, "problem=schwefel")
    name = page.get_by_role("radio", name="Schwefel").locator("p")
    expect(name).to_have_css("color", "rgb(255, 255, 255)")
    assert name.bounding_box()["width"] > 100


@pytest.mark.parametrize(
    ("width", "height", "side"),
    [(1440, 900, 660), (1024, 768, 460), (820, 1180, 640), (390, 844, 340)],
)
def test_the_picture_leads_on_every_screen(page, app, width, height, side):
    page.set_viewport_size({"width": width, "height": height})
    visit(page, app)
    curves_are_drawn(page)
    play = page.get_by_role("button", name="Play", exact=True)
    parts = [picture(page), play, page.get_by_role("status"), page.locator(".sp-goal")]
    if width > height:
        measured(page)
        expect(page.get_by_text("Graph: spring layout")).to_be_attached()
        parts += [page.locator(part) for part in (".sp-votes", ".sp-graph", ".sp-curves")]
        parts += page.get_by_role("img", name="Effect of").all()
    for part in parts:
        expect(part).to_be_in_viewport(ratio=0.99)
    assert min(picture(page).bounding_box()[each] for each in ("width", "height")) >= side
    assert not page.evaluate("""() => {
      const shown = [...document.querySelectorAll('.sp-player :is(p, h1, button, select, canvas)')]
        .filter((node) => node.offsetHeight)
        .filter((node) => !node.matches('.sp-axes, .sp-failed *, .sp-phases *'));
      const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
      const clipped = (a) => a.matches('p') && a.scrollHeight > a.parentElement.clientHeight + 2
        && a.parentElement.clientHeight;
      return shown.filter((a, i) => clipped(a) || shown.slice(i + 1).some(
        (b) => overlap(a.getBoundingClientRect(), b.getBoundingClientRect()))
      ).map((a) => a.outerHTML);
    }""")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_low_ground_is_dark_and_the_picture_is_in_colour(page, app, theme):
    page.emulate_media(color_scheme=theme)
    visit(page, f"{app}/?problem=sphere&swarm_size=4&max_evals=40&zoom=box")
    shot = pixels(picture(page))
    assert np.median(shot[280:380, 280:380]) < 60 < 150 < np.median(shot[30:70, -70:-30])
    assert np.median(np.ptp(shot, axis=-1)) > 60
    expect(page.get_by_role("img", name="Colour bar: the error is 0 where darkest")).to_be_visible()


def test_the_effects_are_real_runs_and_follow_the_settings(page, app):
    visit(page, f"{app}/?{TEN}")
    measured(page)
    with new_run(page):
        page.get_by_role("slider", name="n_exp").press("Home")
    measured(page)
    share = 1 - len(failed_seeds(n_exp=0)) / 200
    expect(page.locator(".sp-others")).to_contain_text(f"{int(100 * share + 0.5)}% of 200 seeds")
    expect(page.locator("[data-slot=n_exp]")).to_contain_text("It matters a lot")
    rows = list(csv.DictReader(download(page, "Effects (CSV)").read_text("utf-8-sig").splitlines()))
    found = {(row["slider"], int(row["value"])): float(row["share_found"]) for row in rows}
    assert len(found) == 10 + 11 + 11
    assert found["k0", 2] == found["n_exp", 0] == pytest.approx(share)
    assert found["vk", 7] == pytest.approx(1 - len(failed_seeds(n_exp=0, vk=7)) / 200)
    assert download(page, "Effects (PNG)").read_bytes().startswith(b"\x89PNG")


def test_a_costly_setting_waits_for_its_button_and_can_be_stopped(page, app):
    visit(page, f"{app}/?problem=rastrigin&dimension=10&max_evals=50000")
    offer = page.get_by_role("button", name=re.compile(r"Measure with 30 seeds \(about \d+"))
    expect(offer).to_be_visible(timeout=OPENING_MS)
    measured(page, seeds=0)
    offer.click()
    expect(page.get_by_role("img", name="Effect of k0")).not_to_have_attribute("data-seeds", "0")
    press(page, "Stop")
    expect(offer).to_be_visible()


def test_a_failed_seed_opens_on_its_cause(page, app):
    visit(page, f"{app}/?{TEN}&seed=2")
    measured(page)
    failed = failed_seeds()
    dots = page.get_by_role("button", name=re.compile(r"^Seed \d+ failed"))
    expect(dots).to_have_count(len(failed))
    expect(page.locator(".sp-plot .js-fill")).to_have_count(3)
    following = next(seed for seed in failed if seed > 2)
    for control, seed in (
        (page.get_by_text("Open a failed seed"), following),
        (dots.last, failed[-1]),
    ):
        with new_run(page):
            control.click()
        ending = outcome_of(sc.record(PROBLEM, rng=seed, **TEN_OPTIONS), PROBLEM)
        status = f"{ending.name}{ending.detail} {ending.cause}"
        expect(page.get_by_role("status")).to_have_text(status)
        expect(page.get_by_role("spinbutton", name="Seed")).to_have_value(str(seed))
        expect(scrubber(page)).to_have_value(str(ending.moment))
    page.locator(".sp-decided").click()
    expect(scrubber(page)).to_have_value(str(ending.decided))
    press(page, "Show why")
    assert query_with(page, f"iteration={ending.moment}&")["particle"] == str(ending.particle + 1)


def test_the_surface_turns_while_it_plays_and_its_link_keeps_the_angle(page, app):
    visit(page, f"{app}/?{TEN}&zoom=box")
    flat = pixels(picture(page))
    press(page, "3-D")
    page.get_by_role("combobox", name="Speed").select_option("1")
    press(page, "Play")
    box = picture(page).bounding_box()
    page.mouse.move(box["x"] + 300, box["y"] + 300)
    page.mouse.down()
    page.mouse.move(box["x"] + 400, box["y"] + 275, steps=4)
    page.mouse.up()
    wait_until(page, "iteration >= 2")
    press(page, "Pause")
    query_with(
        page, f"iteration={scrubber(page).input_value()}&zoom=box&picture=surface&turn=65,45"
    )
    page.wait_for_timeout(500)
    turned = pixels(picture(page))
    visit(page, page.url)
    assert np.abs(pixels(picture(page)) - turned).mean() < 1 < 20 < np.abs(flat - turned).mean()


def test_parallel_coordinates_mark_the_coordinates_in_a_wrong_pit(page, app):
    visit(page, f"{app}/?dimension=10&max_evals=10000&iteration=249")
    expect(page.get_by_role("status")).to_contain_text("Trapped")
    press(page, "Coordinates")
    query_with(page, "picture=coordinates")
    shot = pixels(picture(page))
    lanes = (6 + (len(shot) - 12) * (np.arange(10) + 0.25) / 10).astype(int)
    red, green = shot[-52, lanes, :2].T
    best = sc.minimize(sc.get_problem("rastrigin", 10), rng=1, max_evals=10_000).x
    assert (red > green).tolist() == (best.round() != 0).tolist()


def test_a_chart_says_that_it_is_loading(page, app):
    held = []
    page.route("**/plotly.min.js", lambda route: held.append(route))
    sign = "node => getComputedStyle(node, '::after').content"
    for path, chart in (("", ".sp-plot"), ("topology", ".sp-figure > div[role=img]")):
        page.goto(f"{app}/{path}")
        assert "Loading" in page.locator(chart).first.evaluate(sign, timeout=OPENING_MS)
    page.wait_for_selector("script[src$='plotly.min.js']", state="attached")
    page.wait_for_timeout(300)
    held[-1].continue_()
    expect(page.locator(chart).first).to_have_attribute("aria-busy", "false")
    assert page.locator(chart).first.evaluate(sign) == "none"
