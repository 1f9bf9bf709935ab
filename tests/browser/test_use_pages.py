"""Applications and Your problem, in Chromium."""

import json
import shlex
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner

import spade_core as sc
from spade_core.cli import cli
from spade_core.fitting.equations.known_models import EXAMPLES
from tests.support.browsing import (
    NONSENSE,
    choose,
    download,
    give_role,
    main,
    marked,
    press,
    query_with,
    shows,
)
from tests.support.live_app import OPENING_MS, new_run, visit


def at_step(page, step):
    expect(page.locator(".sp-flipbook")).to_have_attribute(
        "data-step", str(step), timeout=OPENING_MS
    )


def enter(page, name, text):
    box = page.get_by_role("textbox", name=name, exact=True)
    box.fill(text)
    box.blur()


def test_the_radar_opens_on_its_result_and_plays(page, app):
    page.goto(f"{app}/applications?algorithm=pso&seed=2")
    shows(page, f"at {sc.minimize(sc.get_problem('radar'), method='pso', rng=2).fun:.3f}.")
    page.goto(f"{app}/applications?step=3")
    at_step(page, 3)
    press(page, "Play")
    page.wait_for_function("document.querySelector('.sp-flipbook').dataset.step > 6")
    press(page, "Pause")
    page.get_by_role("slider", name="Step").fill("0")
    shows(page, "After 40 evaluations")
    query_with(page, "step=0")


@pytest.mark.parametrize(
    ("query", "texts"),
    [
        (
            "view=hiv&budget=30000&equation=V&structure=128",
            ["almost tell the swarm", "dV/dt = − k₁ V + k₂ I − k₃ C V + k₄"],
        ),
        (
            "view=fronts&df=13&algorithm=pso&turn=10&step=99",
            ["Environment 100", "never sees the true front"],
        ),
        ("view=series&series=reactions", ["dB/dt = −0.3\u202fB + 0.8\u202fA", "each stage"]),
    ],
    ids=["hiv", "fronts", "series"],
)
def test_each_application(page, app, query, texts):
    page.goto(f"{app}/applications?{query}")
    for text in texts:
        shows(page, text)
    assert not NONSENSE.search(main(page).inner_text())
    assert "Ignored" not in main(page).inner_text()


def test_the_last_views_charts_go_while_the_next_is_computed(page, app):
    page.goto(f"{app}/applications?seed=41")
    shows(page, "A radar sends a pulse")
    page.get_by_role("radio", name="HIV model").click()
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    assert not page.locator(".sp-flipbook").count()
    assert "A radar sends a pulse" not in main(page).inner_text()
    press(page, "Cancel")


def test_the_large_scale_data_come_only_at_a_press(page, fresh, home, large_scale_data):
    page.goto(f"{fresh}/applications?view=large&f=12")
    shows(page, "Precomputed by spadepso reproduce table7")
    shows(page, "RDG3 finds")
    page.get_by_role("button", name="Download the suite").click()
    shows(page, "which does not exist")
    (home / "large-scale.tar.gz").write_bytes(large_scale_data)
    page.reload()
    shows(page, "After 100,000 evaluations the best value is")


def test_a_series_of_ones_own_stays_text(page, app):
    page.goto(f"{app}/applications?view=series&series=paste")
    shows(page, "Give a column of times")
    enter(page, "Your table", "t,a,b\n0,1,2\n1,<img src=x>,3")
    shows(page, "row 3, column 'a' holds '<img src=x>'")
    example = EXAMPLES["predators"]._replace(names=("<img src=x>", "b**2**"))
    enter(page, "Your table", example.csv().decode())
    shows(page, "d<img src=x>/dt = 1.1")
    shows(page, "has <img src=x>, b**2**")
    assert not main(page).locator("img").count()


def test_the_reading_of_a_series_is_shown_and_can_be_changed(page, app):
    page.goto(f"{app}/applications?view=series&series=paste")
    shows(page, "Give a column of times")
    rows = [f"{4096 / 4**n},{2**n},0{n + 1}/02/2024" for n in range(7)]
    enter(page, "Your table", "\n".join(["Gain,4", "", "A,B,when", *rows]))
    shows(page, "'01/02/2024', whose day and month are unclear")
    choose(page, "Date order", "Day, month, year")
    shows(page, "Left out, as no part of the table: row 1.")
    shows(page, "The series has A, B at 7 times, from 0 to 6.")
    assert marked(page)[:3] == ["4096", "1", "01/02/2024"]
    give_role(page, "column B", "Time")
    shows(page, "this has 1 beside 'B'")


def test_a_typed_formula_is_watched_and_its_link_and_command_repeat_it(page, app):
    visit(page, f"{app}/your_problem")
    with new_run(page):
        enter(page, "Formula", "(X − 1.2)² + |y| + sqrt(x+1)")
    with new_run(page):
        page.get_by_text("integer", exact=True).first.click()
    enter(page, "Constraints, with ; between", "y >= x")
    shows(page, "hatched: infeasible · dotted: undefined")
    shows(page, "The run ends at x = 0, y = ")
    assert query_with(page, "constraints=y")["integers"] == "x"
    ending = page.get_by_text("The run ends at").inner_text()
    visit(page, page.url)
    shows(page, ending)
    enter(page, "Formula", "u + y")
    shows(page, "cannot be used")
    expect(page.locator(".sp-player")).to_have_count(0)
    enter(page, "Formula", "(X − 1.2)² + |y| + sqrt(x+1)")
    shows(page, ending)
    command = shlex.split(download(page, "Command line").read_text())
    printed = json.loads(CliRunner().invoke(cli, [*command[1:], "--json"]).stdout)
    assert f"y = {printed['x'][1]:.7g}," in ending


@pytest.mark.parametrize(
    ("link", "text"),
    [
        ({"formula": "<img src=x onerror=alert(1)>"}, "<img src=x onerror=alert(1)>"),
        ({"formula": "x + 9^9^9^9"}, "No finite value was found"),
        ({"formula": "x", "bounds": "x=![a](b):1"}, "got '![a](b)'"),
        ({"formula": "a+b+c", "bounds": "0:1,2:2,1e-9:1e9", "up": 3}, "b = 2, c = 1e-09"),
        ({"formula": "x", "constraints": "x > 9"}, "No feasible point"),
    ],
    ids=["markup", "overflow", "a picture", "three", "infeasible"],
)
def test_a_strangers_link_stays_text_and_breaks_no_picture(page, app, link, text):
    page.goto(f"{app}/your_problem?{urlencode(link)}")
    shows(page, text)
    assert not main(page).locator("img").count()


def test_a_model_is_fitted_to_an_upload(page, app, tmp_path):
    page.goto(f"{app}/your_problem?view=fit")
    shows(page, "After the polish: d = 0.19")
    choose(page, "Data", "A file of your own")
    (path := tmp_path / "data.csv").write_text(
        "Run 3\nZeit (s);Weg\n0;0,5\n1;2,5\n2;4,5\n3;\n", "utf-16"
    )
    page.locator("input[type=file]").set_input_files(path)
    shows(page, "Zeit (s)")
    enter(page, "Model", "v zeit + s0")
    shows(page, "s0 = 0.5, v = 2")
    shows(page, "Left out, for a missing value: row 6")
    shows(page, "Read 4 rows, from row 3 to row 6, as utf-16.")
    assert marked(page) == ["0", "0,5", "1", "2,5", "2", "4,5"]


def test_a_formula_after_arriving_at_a_fit(page, app):
    page.goto(f"{app}/your_problem?view=fit")
    shows(page, "The table")
    page.get_by_role("radio", name="A formula").click()
    shows(page, "The run ends at")
    expect(page.locator(".sp-player")).to_be_visible()


def test_a_name_is_tied_to_a_column_and_the_rows_are_weighted(page, app):
    page.goto(f"{app}/your_problem?view=fit&data=paste&model=a*t%2Bb")
    table = page.get_by_role("textbox", name="Your table")
    table.fill("Zeit,Weg,Fehler\n0,1,0.1\n1,3,0.1\n2,5,0.1\n3,99,1e6\n")
    table.press("Control+Enter")
    shows(page, "the model uses none of the columns")
    give_role(page, "column Zeit", "t in the model")
    shows(page, "the column to predict could be 'Weg' or 'Fehler'")
    give_role(page, "column Fehler", "Uncertainties")
    shows(page, "After the polish: a = 2, b = 1.")
    page.wait_for_url(lambda url: "columns=t%3D1" in url and "sigma=3" in url)


def test_a_click_makes_another_row_the_header(page, app):
    page.goto(f"{app}/your_problem?view=fit&data=paste&model=a*Zeit%2Bb")
    enter(page, "Your table", "Operator,<b>Lab</b>\nZeit,Weg\n1,3\n2,6\n3,7")
    shows(page, "the model uses none of the columns")
    expect(page.get_by_role("cell", name="<b>Lab</b>")).to_be_visible()
    give_role(page, "row 2", "Names")
    shows(page, "After the polish: a = 2, b = 1.3")
