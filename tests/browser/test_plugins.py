"""`spadepso app --plugin`, in Chromium."""

import runpy

import pytest
from playwright.sync_api import expect

import spade_core as sc
from tests.support import mine
from tests.support.browsing import (
    EIGHT,
    LANDSCAPE,
    NONSENSE,
    assert_shows,
    download,
    main,
    press,
    query_with,
    scrubber,
    select,
    shows,
    unpick,
)
from tests.support.live_app import (
    ONE_CORE,
    OPENING_MS,
    SPADEPSO_APP,
    new_run,
    serve,
    visit,
    wait_until,
)

OPTIONS = {"rng": 1, "swarm_size": 8, "vk": 2, "n_exp": 2, "max_evals": 1600}
SLOW = "import time\ndef slow(links, pbest_values): return time.sleep(0.1) or 0"


@pytest.fixture(scope="module")
def plugged(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "slow.py").write_text(SLOW)
    plugins = ["--plugin", mine.__file__, "--plugin", home / "slow.py"]
    with serve(
        [*SPADEPSO_APP[:-1], *plugins, "--port"], SPADEPSO_HOME=str(home), **ONE_CORE
    ) as url:
        yield url


def test_the_explorer_plays_a_rule_on_a_problem_and_exports_both(
    page, plugged, tmp_path, monkeypatch
):
    visit(page, f"{plugged}/?{EIGHT}&guide=worst")
    with new_run(page):
        select(page, LANDSCAPE, "Problem", "Beam *1*")
    scrubber(page).press("End")
    recording = sc.record(mine.beam, guide=mine.worst, **OPTIONS)
    assert_shows(page, recording[-1])
    expect(main(page)).to_contain_text("the rule worst")
    query_with(page, "guide=worst")
    script = download(page, "Python lines")
    monkeypatch.chdir(mine.__file__.removesuffix("mine.py"))
    assert runpy.run_path(script)["recording"].result.x.tolist() == recording.result.x.tolist()


@pytest.mark.parametrize("problem", ["line", "unknown"])
def test_a_problem_with_no_optimum_in_other_than_two_dimensions(page, plugged, problem):
    visit(page, f"{plugged}/?{EIGHT}&problem={problem}&iteration=20")
    assert_shows(page, sc.record(getattr(mine, problem), **OPTIONS)[20])
    assert not NONSENSE.search(main(page).inner_text())


def test_side_by_side_plays_a_class(page, plugged):
    visit(page, f"{plugged}/side_by_side?{EIGHT}&b_algorithm=cloud")
    scrubber(page).press("End")
    wait_until(page, "iteration > 100")
    best = sc.minimize(sc.get_problem("rastrigin"), method=mine.Cloud, rng=1, max_evals=1600).fun
    expect(main(page)).to_contain_text(f"{best:.3g}")
    assert not NONSENSE.search(main(page).inner_text())


def test_cancel_goes_back_to_the_pair_on_show(page, plugged):
    visit(page, f"{plugged}/side_by_side?max_evals=400&b_k0=3&b_guide=slow")
    select(page, LANDSCAPE, "Dimension", "100")
    expect(page.get_by_text("Recording the run")).to_be_visible(timeout=OPENING_MS)
    press(page, "Cancel")
    expect(page.get_by_role("button", name=LANDSCAPE)).to_contain_text("2-D")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    assert query_with(page, "dimension=2&").items() >= {("max_evals", "400"), ("b_k0", "3")}


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("?guide=nobody", "the guide nobody must return the leader's index"),
        ("side_by_side?b_algorithm=broken", "Broken.tell raised KeyError: 'oops' (mine.py, line"),
    ],
)
def test_a_failure_is_a_sentence(page, plugged, link, cause):
    page.goto(f"{plugged}/{link}")
    expect(main(page)).to_contain_text(cause, timeout=OPENING_MS)


def test_a_link_cannot_load_a_file(page, plugged, tmp_path):
    (trap := tmp_path / "trap.py").write_text(f"open({str(tmp_path / 'sprung')!r}, 'w')")
    named = "&".join(f"{name}={trap}:x" for name in ("guide", "problem", "b_algorithm", "plugin"))
    visit(page, f"{plugged}/side_by_side?{EIGHT}&{named}")
    expect(main(page)).to_contain_text("guide must be one of")
    assert list(tmp_path.iterdir()) == [trap]


def test_benchmarks_compares_them(page, plugged):
    page.goto(f"{plugged}/benchmarks")
    shows(page, "Precomputed by")
    unpick(page, "Broken", "SpadePSO with nobody", "SpadePSO with slow")
    page.get_by_role("spinbutton", name="Runs").fill("3")
    press(page, "Run")
    expect(main(page)).to_contain_text("9 runs", timeout=OPENING_MS)
    # Whichever finishes first may become the control, which the table's title names.
    results = page.locator(".st-key-results")
    for name in ("Cloud", "spadepso guide=worst"):
        expect(results).to_contain_text(name, timeout=OPENING_MS)


def test_plug_ins_race(page, plugged):
    visit(page, f"{plugged}/race?problem=beam-*1*&racers=spadepso,cloud,worst&max_evals=200")
    page.get_by_role("slider", name="Evaluations").press("End")
    error = sc.minimize(mine.beam, method=mine.Cloud, rng=1, max_evals=200).fun
    ranking = page.get_by_role("list", name="Ranking")
    expect(ranking.get_by_role("listitem").filter(has_text="Cloud")).to_contain_text(
        f"{error:#.3g}"
    )
    expect(ranking).to_contain_text("SpadePSO with worst")
    expect(main(page)).to_contain_text("The same race with 30 seeds", timeout=OPENING_MS)
    press(page, "3 optimisers")
    page.get_by_role("checkbox", name="Broken", exact=True).check()
    expect(main(page)).to_contain_text("A plug-in failed: Broken.tell")
