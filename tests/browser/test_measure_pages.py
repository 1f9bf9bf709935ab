"""Benchmarks and the paper's page, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from spade_core.base.locations import ASSETS
from spade_core.teaching.paper import claims, shipped
from spade_core.ui.benchmarks.comparison_views import VIEWS
from spade_core.ui.benchmarks.replay_link import explorer_link
from tests.support.browsing import (
    NONSENSE,
    choose,
    give_role,
    main,
    marked,
    pick,
    press,
    query_with,
    scrubber,
    shows,
    unpick,
    upload,
)
from tests.support.live_app import ONE_CORE, OPENING_MS, serve, visit


def view(page, name):
    page.get_by_role("radio", name=name, exact=True).click()


@pytest.mark.parametrize(
    ("link", "shown"),
    [
        ("benchmarks?against=spadepso+guide%3Dgbest&view=tests", "guide=gbest on each problem"),
        ("paper?table=table4&part=n_exp", "Table 4, choosing n_exp"),
    ],
    ids=["benchmarks", "paper"],
)
def test_a_link_opens_on_a_fresh_server(page, fresh, link, shown):
    page.goto(f"{fresh}/{link}&colour=red")
    shows(page, shown)
    shows(page, "no setting has the name: colour")
    query_with(page, link.rpartition("&")[2])


def test_a_job_outlives_its_server_and_can_be_cancelled(page, app):
    with serve(**ONE_CORE) as url:
        page.goto(f"{url}/benchmarks")
        shows(page, "Precomputed by")
        pick(page, "Values of n_exp", "41")
        press(page, "Run")
        expect(page.get_by_test_id("stSidebar")).to_contain_text("n_exp must be a whole number")
        unpick(page, "41")
        page.get_by_role("spinbutton", name="Runs").fill("200")
        press(page, "Run")
        shows(page, "the results below may change")
    # The two servers have one data folder.
    page.goto(f"{app}/benchmarks")
    try:
        shows(page, "of 12,000 runs · about")
    finally:
        press(page, "Cancel")
    shows(page, "Cancelled.")
    expect(page.get_by_role("button", name="Resume")).to_be_visible()
    expect(page.get_by_test_id("stDataFrame").first).to_contain_text("spadepso n_exp=0")


def test_a_sweep_on_one_problem_is_picked_and_drawn_as_a_curve(page, app):
    page.goto(f"{app}/benchmarks")
    shows(page, "Precomputed by")
    choose(page, "Suite", "Landscapes")
    pick(page, "Functions", "Sphere: a bowl")
    pick(page, "Values of n_exp", "13")
    press(page, "Run")
    shows(page, "Finished. 30 of 30 runs")
    curve = page.get_by_role("img", name="On sphere, 2-D: median and quartiles")
    expect(curve.locator(".xtick")).to_have_text(["0", "5", "13"])
    expect(curve.locator(".xtitle")).to_have_text("n_exp")
    assert query_with(page, "view=sweep")["option"] == "n_exp"


def test_the_paper_opens_on_a_scorecard_that_leads_to_the_evidence(page, app):
    page.goto(f"{app}/paper")
    shows(page, f"Of {len(claims.CLAIMS)} claims")
    cards = page.locator("[class*=st-key-card_claim]")
    expect(cards.locator("[role=img][aria-busy=false]")).to_have_count(len(claims.CLAIMS))
    assert not NONSENSE.search(main(page).inner_text())
    cards.filter(has_text="radar").get_by_role("link").click()
    shows(page, "Table 11, 200,000 evaluations")
    expect(page.get_by_role("img", name="Mean of the best")).to_contain_text("authors' driver")
    expect(page.get_by_test_id("stDataFrame")).to_be_hidden()
    page.get_by_text("The numbers", exact=True).click()
    expect(page.get_by_test_id("stDataFrame")).to_be_visible()
    view(page, "Scorecard")
    query_with(page, "view=scorecard")
    expect(page).not_to_have_url(re.compile("table="))


def test_a_stored_run_replays_in_the_explorer(page, app):
    page.goto(f"{app}/benchmarks?problem=cec2014/f4,+10-D")
    link = page.get_by_role("link", name="Open in the Explorer").get_attribute(
        "href", timeout=OPENING_MS
    )
    runs = shipped.results(shipped.EXAMPLE).runs
    (run,) = runs[runs.seed == int(link.split("seed=")[1].split("&")[0])].to_dict("records")
    visit(page, f"{app}/{link}")
    scrubber(page).press("End")
    press(page, "evaluate")
    expect(page.locator(".sp-panel")).to_contain_text("100,000 of 100,000")
    shown = page.locator(".sp-curves figcaption span").last.text_content()
    assert (run["problem"], float(shown)) == ("cec2014/f4", pytest.approx(run["error"], rel=5e-3))
    with pytest.raises(ValueError, match="swarm_size must be"):
        explorer_link(run | {"settings": '{"swarm_size": 101}'})


def test_an_uploaded_table_in_every_view(page, app):
    page.goto(f"{app}/benchmarks")
    shows(page, "Precomputed by")
    choose(page, "Results", "A file of your own")
    upload = page.locator("input[type=file]")
    upload.set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": b"problem,a\nF1,_x_\nF2,1"}
    )
    shows(page, "row 2, column 'a' holds '_x_', which is no number")
    upload.set_input_files(ASSETS / "paper" / "table07_cec2013lsgo.csv")
    shows(page, "SpadePSO over all problems")
    with page.expect_download() as saved:
        page.get_by_role("button", name="LaTeX").first.click()
    assert "DMO & 15 & 0 & 0" in saved.value.path().read_text()
    for name, title in VIEWS.items():
        view(page, title)
        query_with(page, f"view={name}")
        expect(page.get_by_test_id("stException")).to_have_count(0)
        assert not NONSENSE.search(main(page).inner_text())


def test_a_part_of_the_paper_is_run_again(page, app):
    page.goto(f"{app}/paper?seed=5")
    shows(page, "Table 14 at 10-D")
    shows(page, "Errata")
    page.get_by_role("button", name="Re-run this part").click()
    try:
        shows(page, "of 900 runs · about")
        shows(page, "Table 14 at 10-D, so far")
        expect(main(page)).not_to_contain_text(re.compile(r"Precomputed by|\d (agree|differ)"))
    finally:
        press(page, "Cancel")
    shows(page, "Cancelled.")


def test_several_files_are_read_and_the_reading_can_be_changed(page, app):
    page.goto(f"{app}/benchmarks?source=file&view=table")
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": b"task,score\n" + rows}
        for name, rows in (("mine", b"F1,0.91\nF2,0.72"), ("other", b"F1,0.85\nF2,0.61"))
    ]
    page.locator("input[type=file]").set_input_files(files, timeout=OPENING_MS)
    shows(page, "it is unclear which values are better")
    choose(page, "Better values", "Higher")
    shows(page, "Algorithm, from the name: mine, other.")
    shows(page, "The highest mean in each row")
    with page.expect_download() as saved:
        page.get_by_role("button", name="LaTeX").first.click()
    assert "other & 2 & 0 & 0" in saved.value.path().read_text()


def test_clicks_answer_a_question_and_change_the_roles_of_rows_and_columns(page, app):
    page.goto(f"{app}/benchmarks?source=file&view=table")
    upload(page, "t.csv", "function,zeta,alpha,Opt\nF1,1,2,0\nF2,3,4,0\nMax,2,5,0\nWins,3,0,0")
    shows(page, "'Max' could be a name, or a summary")
    press(page, "Use Max")
    shows(page, "zeta over all problems")
    give_role(page, "column Opt", "Not used")
    shows(page, "Columns not used: 'Opt'.")
    give_role(page, "row 3", "Left out")
    shows(page, "Left out, for their labels: rows 3, 5.")
    assert marked(page) == ["F1", "1", "2", "Max", "2", "5"]
    give_role(page, "row 3", "Used")
    shows(page, "Left out, for their labels: row 5.")


def test_run_stays_where_it_is_when_a_picker_loses_the_focus(page, app):
    page.goto(f"{app}/benchmarks")
    shows(page, "Precomputed by")
    pick(page, "Optimisers", "PSO")
    button, box = (
        page.get_by_role("button", name="Run", exact=True),
        page.get_by_role("combobox", name="Optimisers"),
    )
    box.focus()
    place = button.bounding_box()
    box.blur()
    assert button.bounding_box() == place
