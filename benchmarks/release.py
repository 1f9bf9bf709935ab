"""The Explorer beside a released commit, in turns, and the speed of the sliders' effects.

python -m benchmarks.release [COMMIT]
"""

import io
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

import spade_core as sc
from benchmarks.explorer import TIME_MOVES, move_slider, report, timed, waits_of
from spade_core.studies.seeds.series import Series, starter
from spade_core.ui.explorer.opening import opening
from spade_core.ui.shared.run import settings
from tests.support.live_app import ROOT, launch, new_page, serve, visit, wait_until_idle

RELEASE, TURNS = "586cc05", 5
SMALL = "problem=shifted-rastrigin&swarm_size=10&vk=2&n_exp=2&max_evals=1000&iteration=21"
# Counts the different iterations drawn in a second, over a whole run.
COUNT_PICTURES = """(turning) => new Promise((done) => {
  const { dataset } = document.querySelector('.sp-player');
  const [seen, start] = [new Set(), performance.now()];
  const turn = document.querySelector('.sp-turn input');
  document.querySelector('.sp-play').click();
  (function look() {
    seen.add(dataset.iteration);
    if (turning) {
      turn.value = ((5 * seen.size) % 360) - 180;
      turn.dispatchEvent(new Event('input'));
    }
    if (dataset.iteration < 499) requestAnimationFrame(look);
    else done((1000 * seen.size) / (performance.now() - start));
  })();
})"""
# From the newest run's first picture until all three effects of its settings have a curve.
WATCH_EFFECTS = """
let [scene, drawnAt] = [];
new MutationObserver(() => {
  const shown = document.querySelector('.sp-player')?.dataset.scene;
  if (shown !== scene) [scene, drawnAt, window.effectsMs] = [shown, performance.now(), undefined];
  const charts = [...document.querySelectorAll('[data-seeds]')];
  const ready = ({ dataset }) => dataset.of === scene && dataset.seeds > 0;
  if (charts.length === 3 && charts.every(ready)) {
    window.effectsMs ??= performance.now() - drawnAt;
  }
}).observe(document, { subtree: true, attributeFilter: ['data-scene', 'data-seeds'] });
"""
# Run in each commit's own folder, because its visitors must speak its player's protocol.
CLASS = """
import asyncio
from benchmarks.sliding import class_server, lesson
with class_server() as url:
    asyncio.run(lesson(url, range(1), 5))
    tally = asyncio.run(lesson(url, range(1000, 1030), 45))
assert tally.outcomes == {"served": 30}, tally.outcomes
print(*tally.waits)
"""
Measure = Callable[[Page, str, int], list[float]]


@contextmanager
def checked_out(commit: str) -> Iterator[Path]:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=io.BytesIO(archive)) as files,
    ):
        files.extractall(folder, filter="data")
        yield Path(folder)


def slider(query: str, page: Page, url: str, turn: int) -> list[float]:
    """Each turn has a speed limit of its own, so that no effect is known from an earlier one."""
    visit(page, f"{url}/?{query}&vmax={0.21 + turn / 100:.2f}")
    page.wait_for_timeout(1_500)
    return [move_slider(page) for _ in range(5)]


def drag(page: Page, url: str, turn: int) -> list[float]:
    """Each slider from one end to the other, with no pause."""
    visit(page, f"{url}/?{SMALL}&vmax={0.26 + turn / 100:.2f}")
    page.wait_for_timeout(1_500)
    page.evaluate(TIME_MOVES, "input")
    for name in settings.swept():
        box = page.get_by_role("slider", name=name).bounding_box()
        assert box
        for step in range(41):
            page.mouse.move(box["x"] + 1 + step / 41 * box["width"], box["y"] + box["height"] / 2)
            page.wait_for_timeout(10 if step else 300)
            if not step:
                page.mouse.down()
        page.mouse.up()
    return waits_of(page)


def playback(query: str, page: Page, url: str, turn: int, turning: bool = False) -> list[float]:
    visit(page, f"{url}/?{query}&vmax={0.31 + turn / 100:.2f}")
    page.locator(".sp-speed").select_option("60", force=True)
    page.wait_for_timeout(2_500)
    return [page.evaluate(COUNT_PICTURES, turning)]


def in_turns(browser: Browser, measure: Measure, urls: list[str]) -> list[list[float]]:
    found: list[list[float]] = [[] for _ in urls]
    for turn in range(TURNS):
        for values, url in zip(found, urls, strict=True):
            wait_until_idle()
            with new_page(browser) as page:
                values += measure(page, url, turn)
    return found


def class_waits(folders: list[Path]) -> list[list[float]]:
    found: list[list[float]] = [[] for _ in folders]
    for _ in range(3):
        for waits, folder in zip(found, folders, strict=True):
            waits += map(
                float, subprocess.check_output([sys.executable, "-c", CLASS], cwd=folder).split()
            )
    return found


def compare(name: str, then: float, ours: float) -> None:
    print(f"| {name} | {then:.3g} | {ours:.3g} | {ours / then:.2f} |", flush=True)


def first_effects(browser: Browser) -> tuple[float, float]:
    """On a server that has measured nothing yet: at the bare address, then after a slider."""
    with serve() as url, new_page(browser) as page:
        page.add_init_script(WATCH_EFFECTS)
        waits = []
        for action in (partial(visit, page, url), partial(move_slider, page)):
            action()
            page.wait_for_function("window.effectsMs >= 0", timeout=120_000)
            waits.append(page.evaluate("effectsMs") / 1000)
    return waits[0], waits[1]


def many_seeds() -> float:
    """A loop over `minimize`, over one compiled call, for 200 seeds of the opening setting."""
    problem, seeds = sc.get_problem(opening()["problem"]), range(1, 201)
    options = settings.options_of(opening())

    def looped() -> list[float]:
        return [sc.minimize(problem, rng=seed, **options).fun for seed in seeds]

    def at_once() -> list[float]:
        return Series(problem, starter(problem, **options)).complete(len(seeds)).values.tolist()

    assert looped() == at_once()
    return statistics.median(timed(looped) / timed(at_once) for _ in range(9))


def main(browser: Browser, commit: str) -> None:
    print(f"One compiled call is {many_seeds():.1f} times as fast as a loop over minimize.\n")
    measures: dict[str, Measure] = {
        "Slider to picture, 40 particles, s": partial(slider, "iteration=300"),
        "Slider to picture, 10 particles, s": partial(slider, SMALL),
        "Playback, 40 particles, frames a second": partial(playback, "k0=2"),
        "Playback, every pair linked, frames a second": partial(playback, "k0=40"),
    }
    with checked_out(commit) as folder, serve(cwd=folder) as before, serve() as now:
        for url in (before, now):
            with new_page(browser) as page:
                visit(page, url)  # which may compile
        print(f"| Median | {commit} | Now | Ratio |\n|---|---|---|---|")
        for name, measure in measures.items():
            compare(name, *map(statistics.median, in_turns(browser, measure, [before, now])))
        wait_until_idle()
        waits = class_waits([folder, ROOT])
        for share in (50, 95):
            cuts = (statistics.quantiles(each, n=100)[share - 1] for each in waits)
            compare(f"Thirty visitors sliding, {share}% within, s", *cuts)
        print("\n| Measure | Median | Range | Tries |\n|---|---|---|---|")
        (dragged,) = in_turns(browser, drag, [now])
        report("Dragged slider to picture, 10 particles", (1000 * each for each in dragged), "ms")
        for name, turning in (("3-D playback", False), ("3-D playback, turning", True)):
            raised = partial(playback, "picture=surface", turning=turning)
            report(name, in_turns(browser, raised, [now])[0], unit="fps")
    opened, moved = zip(*(first_effects(browser) for _ in range(TURNS)), strict=True)
    report("First effect curves after the first picture, new server", opened)
    report("First effect curves after a slider's picture", moved)


if __name__ == "__main__":
    with sync_playwright() as playwright:
        main(launch(playwright), sys.argv[1] if sys.argv[1:] else RELEASE)
