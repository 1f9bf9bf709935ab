"""The Explorer shows its working, and it adds up."""

import math
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import spade_core as sc
from spade_core.views.player.working import runner_up
from tests.support.browsing import (
    TEN,
    TEN_OPTIONS,
    assert_shows,
    picture,
    pixels,
    press,
    query_with,
)
from tests.support.live_app import visit, wait_until

PROBLEM = sc.get_problem("shifted-rastrigin")
# Clicks every dotted number, and those on its card. Returns each sum that is printed.
OPEN_ALL = """(most) => {
  const sums = new Set();
  const dotted = (node) => [...node.querySelectorAll('.sp-dotted')].slice(0, most);
  const note = (line) => line?.querySelector('.sp-sum') && sums.add(line.textContent);
  const open = (number) => {
    number.click();
    const section = document.querySelector('.sp-card section:last-child');
    note(section.querySelector('.sp-line'));
    dotted(section).forEach(open);
  };
  const panel = document.querySelector('.sp-panel');
  note(panel.querySelector('.sp-line'));
  for (const row of panel.querySelectorAll('.sp-move tbody tr:has(.sp-sum)')) {
    sums.add(`row = ${row.cells[1].textContent} = ${row.querySelector('.sp-worked').textContent}`);
  }
  for (const { cells } of panel.querySelectorAll('[aria-label="The vote"] tbody tr')) {
    if (cells[2].textContent === '0') continue;
    sums.add(`θ = ${cells[1].textContent} ÷ ${cells[2].textContent} = ${cells[3].textContent}`);
  }
  [...panel.querySelectorAll('.sp-dotted')].forEach(open);
  return [...sums];
}"""
KEYS = {"−": "-", "×": "*", "÷": "/", "²": "**2", "√": "sqrt", "⌊": "floor(", "⌋": ")", "C": "comb"}


def calculated(text):
    """What a calculator makes of a printed sum."""
    text = re.sub(r"(.*), kept within ±(.*)", r"max(-\2, min(\1, \2))", text)
    return eval(text.translate(str.maketrans(KEYS)), vars(math).copy())


def sentence(page):
    return page.locator(".sp-sentence")


@pytest.mark.parametrize(
    ("query", "most"),
    [
        (f"{TEN}&seed=108&iteration=21", 99),
        (f"{TEN}&seed=108&iteration=22", 3),
        (f"{TEN}&iteration=0", 99),
        (f"{TEN}&iteration=1&particle=2&k0=10", 3),
        ("iteration=480&guide=plurality", 3),
        ("problem=cec2014/f4&dimension=10&max_evals=4000&iteration=50&axes=7,2", 3),
    ],
)
def test_every_printed_sum_adds_up_on_a_calculator(page, app, query, most):
    visit(page, f"{app}/?{query}")
    checked = 0
    for phase in ("move", "evaluate", "neighbours", "experts", "vote"):
        press(page, phase)
        expect(page.locator(".sp-player")).to_have_attribute("data-phase-shown", phase)
        assert "undefined" not in (code := page.locator(".sp-code code").inner_text())
        assert all(code.splitlines())
        for line in page.evaluate(OPEN_ALL, most):
            name, printed, result = line.split(" = ")
            # Zeros at the end are not printed.
            digits = max(len(re.sub(r"e.*|\D", "", result).lstrip("0")), 2 if name == "row" else 3)
            assert float(f"{calculated(printed):.{digits}g}") == calculated(result), line
            checked += 1
    assert checked > 20


def test_the_move_is_the_engines_and_its_numbers_lead_back(page, app):
    run = sc.record(PROBLEM, rng=1, **TEN_OPTIONS)
    visit(page, f"{app}/?{TEN}&iteration=30&phase=move&particle=7")
    cells = page.get_by_role("table", name="The move").locator("tbody td:nth-child(n+3)")
    shown = np.array([calculated(text) for text in cells.all_inner_texts()]).reshape(-1, 2)
    assert shown[:3] == pytest.approx(np.array(run[30].pulls)[:, 6], rel=6e-3)
    assert shown[-1] == pytest.approx(run[30].positions[6], rel=6e-3)
    page.get_by_role("button", name=re.compile("^sbest: ")).click()
    press(page, "See why it leads")
    assert_shows(page, run[29])


def test_the_reader_guesses_a_move_by_pointer_and_by_keyboard(page, app):
    run = sc.record(PROBLEM, rng=1, **TEN_OPTIONS)
    visit(page, f"{app}/?{TEN}&iteration=3&phase=move&particle=7&zoom=box")
    press(page, "Let me guess the next one")
    expect(page.locator(".sp-worked")).to_have_text(["?"] * 6)
    x, y = (run[4].positions[6] * (1, -1) / 5.12 + 1) * picture(page).bounding_box()["width"] / 2
    picture(page).click(position={"x": x, "y": y})
    expect(sentence(page)).to_contain_text("Spot on.")
    press(page, "Let me guess the next one")
    for name, value in zip(("x1", "x2"), run[5].positions[6] + (3, 4), strict=True):
        page.get_by_role("spinbutton", name=f"Your guess at {name}").fill(str(value))
    page.keyboard.press("Enter")
    expect(sentence(page)).to_contain_text("You were 5.0 away")


def test_the_reader_guesses_the_leader_before_anything_gives_it_away(page, app):
    run = sc.record(PROBLEM, rng=1, **TEN_OPTIONS)
    visit(page, f"{app}/?{TEN}&iteration=3&zoom=box")
    for t, miss in ((4, 0), (5, 1)):
        press(page, "Let me guess")
        wait_until(page, f"iteration === '{t}'")
        expect(page.get_by_role("table", name="The vote")).to_have_count(0)
        assert not is_pink(pixels(page.get_by_role("img", name="The links as a graph"))).any()
        guess = (run[t].leader + miss) % 10 + 1
        press(page, f"Particle {guess} will lead")
        expect(sentence(page)).to_contain_text(f"Not {guess}." if miss else "Right.")
        assert_shows(page, run[t])
        assert is_pink(pixels(page.get_by_role("img", name="The links as a graph"))).any()


def is_pink(shot):
    return np.abs(shot - (0xC4, 0x2A, 0x84)).sum(axis=-1) < 20


def test_the_runner_ups_future_is_drawn_and_a_curve_tells_what_happened(page, app):
    run = sc.record(PROBLEM, rng=1, **TEN_OPTIONS)
    visit(page, f"{app}/?{TEN}&iteration=12&zoom=box")
    second, before = runner_up(run[12], "surprise") + 1, pixels(picture(page))
    press(page, f"What if {second} led?")
    expect(sentence(page)).to_contain_text(f"Had {second} led")
    assert (pixels(picture(page)) != before).any()

    chart = page.get_by_role("img", name="Diversity")
    box = chart.bounding_box()
    # Late in this run the explorers are the lower curve.
    assert run[90].diversity.explorers < run[90].diversity.exploiters
    chart.click(position={"x": 46 + (box["width"] - 118) * 90 / 99, "y": box["height"] - 20})
    query_with(page, "iteration=90&phase=move")
    told = page.locator(".sp-remark")
    expect(told).to_contain_text("At iteration 90 the explorers")
    spreads = re.search(r"from (\S+) to (\S+)\. ", told.inner_text()).groups()
    wanted = [run[t].diversity.explorers for t in (89, 90)]
    assert [*map(calculated, spreads)] == pytest.approx(wanted, rel=6e-3)


@pytest.mark.parametrize("guide", ["plurality", "gbest"])
def test_under_another_guide_the_words_are_about_who_really_leads(page, app, guide):
    run = sc.record(PROBLEM, rng=1, guide=guide, **TEN_OPTIONS)
    frame = next(frame for frame in run if frame.leader != frame.vote.winner)
    visit(page, f"{app}/?{TEN}&guide={guide}&iteration={frame.iteration}")
    expect(page.locator(".sp-leader-row th")).to_have_text(str(frame.leader + 1))
    expect(sentence(page)).to_contain_text(re.compile(rf"\b{frame.leader + 1}\b[^.]*leads\."))
    expect(page.locator(".sp-code code")).not_to_contain_text("theta")


def test_each_part_fills_the_window_and_the_whole_table_is_the_librarys(page, app):
    frame = sc.record(sc.get_problem("rastrigin"), rng=1)[200]
    visit(page, f"{app}/?iteration=200")
    for part, image in (("swarm", "The swarm"), ("graph", "as a graph"), ("curves", "Diversity")):
        press(page, f"Enlarge the {part}")
        expect(page.locator(".sp-player")).to_have_attribute("data-large", part)
        assert page.get_by_role("img", name=image).bounding_box()["width"] > 800
        expect(page.get_by_role("button", name="Play", exact=True)).to_be_in_viewport()
        page.keyboard.press("Escape")
    page.get_by_role("button", name="36 others").click()
    expect(page.get_by_role("img", name="The adjacency matrix")).to_be_in_viewport()
    rows = page.get_by_role("table", name="The vote").locator("tbody tr")
    expect(rows).to_have_count(40)
    table = np.array(sorted([*map(calculated, row.split())] for row in rows.all_inner_texts()))
    vote = frame.vote
    shares = vote.actual, vote.prevalence, vote.expected
    columns = vote.choices + 1, *shares, vote.votes, 40 * vote.expected, vote.theta
    assert table[:, 4:] == pytest.approx(np.column_stack(columns), rel=5e-3)


def test_a_gathered_swarm_is_magnified_and_its_particles_can_be_chosen_there(page, app):
    visit(page, f"{app}/?iteration=400&zoom=box")
    width = picture(page).bounding_box()["width"]
    ground = pixels(picture(page))[int(0.6 * width) : -12, int(0.6 * width) : -12]
    # The loupe has its own dark ground, with the pale exploiters spread over it.
    assert np.median(ground) < 30
    ys, xs = (np.abs(ground - (0xA5, 0xE1, 0xFF)).sum(axis=-1) < 20).nonzero()
    assert min(np.ptp(xs), np.ptp(ys)) > 0.1 * width
    middle = np.argsort(xs)[len(xs) // 2]
    picture(page).click(position={"x": 0.6 * width + xs[middle], "y": 0.6 * width + ys[middle]})
    assert int(query_with(page, "particle=")["particle"]) > 15
