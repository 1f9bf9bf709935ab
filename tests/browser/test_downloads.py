"""The exports, in Chromium."""

import csv
import runpy

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import spade_core as sc
from spade_core.views.player import standalone
from spade_core.views.player.scene import Scene
from tests.support.browsing import (
    EIGHT,
    NONSENSE,
    assert_shows,
    curves_are_drawn,
    download,
    press,
    scrubber,
)
from tests.support.live_app import visit, wait_until


def test_the_exported_page_plays_with_no_network(page, app, eight, tmp_path):
    visit(page, f"{app}/?{EIGHT}&iteration=70")
    file = download(page, "Offline player (HTML)").rename(tmp_path / "run.html")
    page.context.set_offline(True)
    visit(page, file.as_uri())
    assert_shows(page, eight[70])
    curves_are_drawn(page)
    scrubber(page).fill("190")
    press(page, "Play")
    assert_shows(page, eight[199])


def test_a_run_too_long_for_its_file_says_so_and_skips_the_gaps(page, tmp_path):
    problem = sc.get_problem("rastrigin")
    recording = sc.record(problem, rng=1)
    (file := tmp_path / "run.html").write_text(
        standalone.page(Scene(problem, recording, (0, 1)), {"t": 63}, room=1), encoding="utf-8"
    )
    visit(page, file.as_uri())
    expect(page.get_by_role("alert")).to_contain_text("2 stretches")
    press(page, "Next iteration")
    assert_shows(page, recording[448])
    press(page, "Previous iteration")
    assert_shows(page, recording[63])


def test_gif_csv_and_python_exports(page, app, eight, tmp_path, capsys):
    visit(page, f"{app}/?{EIGHT}&iteration=190")
    with Image.open(download(page, "Next 80 iterations (GIF)")) as gif:
        assert (gif.format, gif.n_frames) == ("GIF", 10)
        assert len(gif.convert("RGB").getcolors()) > 20
        # Under the picture and its axis stand the colour bar, the legend and the caption.
        assert gif.height > gif.width + 100
        assert np.asarray(gif.convert("L"))[-45:].min() < 100
    with download(page, "Every iteration (CSV)").open(encoding="utf-8-sig") as file:
        leaders = [int(row["leader"]) - 1 for row in csv.DictReader(file)]
    assert leaders == [frame.leader for frame in eight]
    made = runpy.run_path(download(page, "Python lines"))
    assert np.array_equal(made["frame"].positions, eight[190].positions)


def test_a_notebook_shows_any_function_as_the_player(page, tmp_path):
    recording = sc.record(lambda x: x[0] - 5, [(0, 1)], swarm_size=6, max_evals=600, rng=0)
    (file := tmp_path / "cell.html").write_text(recording._repr_html_(), encoding="utf-8")
    page.goto(file.as_uri())
    (frame,) = page.main_frame.child_frames
    wait_until(frame, "scene")
    scrubber(frame).fill("99")
    assert_shows(frame, recording[99])
    expect(frame.locator(".sp-curves figcaption").last).to_have_text("Best value−5.00")
    curves_are_drawn(frame)
    assert not NONSENSE.search(frame.locator(".sp-player").inner_text())
