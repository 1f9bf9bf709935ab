"""What the Explorer explains by itself, in Chromium."""

import csv
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.studies.diagnosis.outcome import outcome_of
from spade_core.ui.explorer.opening import OPENING_VIEW, opening
from spade_core.ui.shared.run import settings
from tests.support.browsing import (
    LANDSCAPE,
    TEN,
    TEN_OPTIONS,
    assert_shows,
    curves_are_drawn,
    download,
    go_to,
    picture,
    pixels,
    preset,
    press,
    query_with,
    scrubber,
    select,
    use,
)
from tests.support.live_app import OPENING_MS, new_run, visit, wait_until
from tests.support.waiting import until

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
        preset(page, "Use the paper's 40 particles")
    assert_shows(page, sc.record(PROBLEM, rng=seed)[frame.iteration])
    use(page, LANDSCAPE, "Schwefel")
    expect(page.get_by_role("button", name=LANDSCAPE)).to_contain_text("Schwefel: deceptive")
    query_with(page, "problem=schwefel")


# What is in the window: its controls, its words, its smallest type, and what overlaps or scrolls.
CENSUS = """() => {
  const shown = (node) => {
    const { top, bottom, width } = node.getBoundingClientRect();
    const inside = width > 1 && bottom > 0 && top < innerHeight;
    return inside && node.checkVisibility({ visibilityProperty: true });
  };
  const all = (selector) => [...document.querySelectorAll(selector)].filter(shown);
  const texts = all('body :not(style, script, option)').flatMap((node) =>
    [...node.childNodes].filter(({ data }) => data).map(({ data }) => [data.trim(), node]),
  ).filter(([text]) => text);
  const parts = all('.sp-player :is(p, h1, code, table, select, canvas, button)').filter(
    (node) => !node.matches('.sp-axes, .sp-caption, .sp-outcome *, table *, p *'));
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  const meet = (a, b) => [...a.getClientRects()].some(
    (box) => [...b.getClientRects()].some((other) => overlap(box, other)));
  return {
    controls: all('a, button, input, select, summary, textarea').length,
    words: texts.flatMap(([text]) => text.split(/\\s+/)).filter((word) => /\\w/.test(word)).length,
    smallest: Math.min(...texts.map(([, node]) => parseFloat(getComputedStyle(node).fontSize))),
    faults: [
      ...parts.filter((a, i) => parts.slice(i + 1).some((b) => meet(a, b))),
      ...all('.sp-panel, .sp-player').filter((node) => node.scrollWidth > node.clientWidth + 1),
      ...all('.sp-panel').filter((node) => node.scrollHeight > node.clientHeight + 1),
    ].map((node) => node.outerHTML.slice(0, 150)),
  };
}"""
# The least width and height of each of the four things, in a laptop's window.
FOUR = {"The swarm": (490, 490), "The links as a graph": (240, 240), "Diversity": (400, 174)}


@pytest.mark.parametrize(("width", "height"), [(1366, 680), (1920, 1080)])
def test_few_things_are_in_view_and_they_are_large(page, app, width, height):
    page.set_viewport_size({"width": width, "height": height})
    visit(page, app)
    curves_are_drawn(page)
    measured(page)
    images = [page.get_by_role("img", name=name) for name in FOUR]
    for image, least in zip(images, FOUR.values(), strict=True):
        box, growth = image.bounding_box(), 1 if width == 1366 else 1.25
        assert box["width"] >= growth * least[0] and box["height"] >= growth * least[1]
    images += page.get_by_role("img", name="Effect of").all()
    parts = [
        page.get_by_role("table"),
        page.get_by_role("status"),
        *page.get_by_role("slider").all(),
    ]
    for part in images + parts:
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_test_id("stSidebar")).to_have_count(0)
    census = page.evaluate(CENSUS)
    assert census["controls"] <= 40 and 80 < census["words"] <= 200
    for link in ("", "?iteration=250"):
        visit(page, f"{app}/{link}")
        for phase in page.locator("[data-phase]").all():
            phase.click()
            expect(phase).to_have_attribute("aria-current", "true")
            census = page.evaluate(CENSUS)
            assert (census["smallest"] >= 13, census["faults"]) == (True, [])


@pytest.mark.parametrize(
    ("width", "height", "side"), [(1024, 768, 440), (820, 1180, 640), (390, 844, 340)]
)
def test_the_picture_and_play_come_first_on_a_small_screen(page, app, width, height, side):
    page.set_viewport_size({"width": width, "height": height})
    visit(page, app)
    play = page.get_by_role("button", name="Play", exact=True)
    for part in (picture(page), play, page.get_by_role("status"), page.locator(".sp-goal")):
        expect(part).to_be_in_viewport(ratio=0.99)
    assert min(picture(page).bounding_box()[each] for each in ("width", "height")) >= side
    assert page.evaluate(CENSUS)["faults"] == []
    if width < 760:
        press(page, "Pages")
        page.get_by_role("link", name="The vote").click()
    else:
        go_to(page, "The vote")
    expect(page.get_by_role("heading", name="The vote", exact=True)).to_be_visible()
    expect(page.get_by_test_id("stSidebar")).to_have_count(0)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_low_ground_is_dark_and_the_picture_is_in_colour(page, app, theme):
    page.emulate_media(color_scheme=theme)
    visit(page, f"{app}/?problem=sphere&swarm_size=4&max_evals=40&zoom=box")
    shot = pixels(picture(page))
    middle = slice(len(shot) // 2 - 50, len(shot) // 2 + 50)
    assert np.median(shot[middle, middle]) < 60 < 150 < np.median(shot[30:70, -70:-30])
    assert np.median(np.ptp(shot, axis=-1)) > 60
    expect(page.get_by_role("img", name="Colour bar: the error is 0 where darkest")).to_be_visible()


# Counts the times that any curve is blank, or that the moved slider's own has fewer seeds.
WATCH_CURVES = """() => {
  window.lapses = 0;
  const lapse = 'canvas[data-drawn=false], [data-control=n_exp] canvas:not([data-seeds="200"])';
  new MutationObserver(() => (lapses += document.querySelectorAll(lapse).length))
    .observe(document.querySelector('.sp-rail'), { subtree: true, attributes: true });
}"""


def test_the_effects_are_real_runs_and_follow_the_settings(page, app):
    visit(page, f"{app}/?{TEN}")
    measured(page)
    page.evaluate(WATCH_CURVES)
    with new_run(page):
        page.get_by_role("slider", name="n_exp").press("Home")
    measured(page)
    share = 1 - len(failed_seeds(n_exp=0)) / 200
    expect(page.locator(".sp-success")).to_contain_text(f"{int(100 * share + 0.5)}% of 200 seeds")
    expect(page.get_by_role("img", name="Effect of n_exp")).to_have_accessible_description(
        re.compile("It matters a lot")
    )
    rows = list(csv.DictReader(download(page, "Effects (CSV)").read_text("utf-8-sig").splitlines()))
    found = {(row["slider"], int(row["value"])): float(row["share_found"]) for row in rows}
    assert len(found) == 10 + 11 + 11
    assert found["k0", 2] == found["n_exp", 0] == pytest.approx(share)
    assert found["vk", 7] == pytest.approx(1 - len(failed_seeds(n_exp=0, vk=7)) / 200)
    assert download(page, "Effects (PNG)").read_bytes().startswith(b"\x89PNG")
    assert not page.evaluate("lapses")
    # The finished curves of the first setting are at hand, with no server.
    page.context.set_offline(True)
    page.get_by_role("slider", name="n_exp").fill("2")
    expect(page.locator(".sp-success")).to_contain_text("73% of 200 seeds")
    expect(page.locator("canvas[data-seeds='200']")).to_have_count(3)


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
    press(page, "Error")
    chart = page.get_by_role("img", name="Best error")
    expect(chart).to_have_attribute("data-failures", str(len(failed)))
    for by_dot in (False, True):
        seed = next(seed for seed in failed if seed > 2)
        with new_run(page):
            if by_dot:
                ys, xs = (np.abs(pixels(chart) - (0xD1, 0x49, 0x0B)).sum(axis=-1) < 20).nonzero()
                chart.hover(position=(dot := {"x": int(xs[0]), "y": int(ys[0])}))
                seed = int(chart.get_attribute("title").split()[1])
                chart.click(position=dot)
            else:
                press(page, "Open a failed seed")
        ending = outcome_of(sc.record(PROBLEM, rng=seed, **TEN_OPTIONS), PROBLEM)
        status = f"{ending.name}{ending.detail} {ending.cause}"
        expect(page.get_by_role("status")).to_have_text(status)
        expect(page.get_by_role("button", name=f"Seed {seed}", exact=True)).to_be_visible()
        expect(page.locator(".sp-remark")).to_contain_text(ending.cause)
        expect(scrubber(page)).to_have_value(str(ending.moment))
    page.locator(".sp-decided").click()
    expect(scrubber(page)).to_have_value(str(ending.decided))
    press(page, "Show why")
    assert query_with(page, f"iteration={ending.moment}&")["particle"] == str(ending.particle + 1)


def test_the_surface_turns_while_it_plays_and_its_link_keeps_the_angle(page, app):
    visit(page, f"{app}/?{TEN}&zoom=box")
    flat = pixels(picture(page))
    use(page, "View", "3-D")
    select(page, "View", "Speed", "1 / s")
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
    with page.context.new_page() as again:
        visit(again, page.url)
        # The particles may still be gliding to their places.
        until(lambda: np.abs(pixels(picture(again)) - pixels(picture(page))).mean() < 1, limit=30)
    assert np.abs(flat - pixels(picture(page))).mean() > 20


def test_parallel_coordinates_mark_the_coordinates_in_a_wrong_pit(page, app):
    visit(page, f"{app}/?dimension=10&max_evals=10000&iteration=249")
    expect(page.get_by_role("status")).to_contain_text("Trapped")
    page.keyboard.press("Home")
    press(page, "Show why")
    query_with(page, "iteration=249&zoom=core&picture=coordinates")
    shot = pixels(picture(page))
    lanes = (6 + (len(shot) - 12) * (np.arange(10) + 0.25) / 10).astype(int)
    red, green = shot[-52, lanes, :2].T
    best = sc.minimize(sc.get_problem("rastrigin", 10), rng=1, max_evals=10_000).x
    assert (red > green).tolist() == (best.round() != 0).tolist()
    expect(page.locator(".sp-remark")).to_contain_text(
        f"wrong pit in {(red > green).sum()} of the 10"
    )


def test_a_chart_says_that_it_is_loading(page, app):
    held = []
    page.route("**/plotly.min.js", lambda route: held.append(route))
    sign = "node => getComputedStyle(node, '::after').content"
    page.goto(f"{app}/topology")
    chart = ".sp-figure > div[role=img]"
    assert "Loading" in page.locator(chart).first.evaluate(sign, timeout=OPENING_MS)
    # Playwright calls a route's handler only during a call of its own.
    until(lambda: page.title() and held)
    held[-1].continue_()
    expect(page.locator(chart).first).to_have_attribute("aria-busy", "false")
    assert page.locator(chart).first.evaluate(sign) == "none"
