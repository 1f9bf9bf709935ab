"""The Explorer's waits, in headless Chromium at 1440 x 900 with no GPU."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from playwright.sync_api import Browser, Page, sync_playwright

from tests.support.live_app import (
    OPENING_MS,
    ROOT,
    SPADEPSO_APP,
    STREAMLIT_RUN,
    launch,
    new_page,
    serve,
    serve_script,
    servers,
    visit,
    wait_until,
)

LONG_RUN = "/?problem=cec2014/f27&dimension=100"
# Notes the seconds from each event of one kind until the picture has caught up, and is painted.
TIME_MOVES = """(kind) => {
  const { waits, unanswered } = (window.moves = { waits: [], unanswered: [] });
  addEventListener(kind, ({ timeStamp }) => unanswered.push(timeStamp), true);
  new MutationObserver(([{ target, oldValue }]) => {
    if (target.dataset.scene === oldValue || target.ariaBusy === 'true') return;
    const answered = unanswered.splice(0);
    setTimeout(() => waits.push(...answered.map((at) => (performance.now() - at) / 1000)));
  }).observe(document, { subtree: true, attributeFilter: ['data-scene'], attributeOldValue: true });
}"""


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def report(name: str, values: Iterable[float], unit: str = "s") -> None:
    found = sorted(values)
    digits = 2 if unit == "s" else 0
    span = f"{found[0]:.{digits}f} to {found[-1]:.{digits}f}"
    print(
        f"| {name} | {statistics.median(found):.{digits}f} {unit} | {span} | {len(found)} |",
        flush=True,
    )


def first_picture(browser: Browser, url: str) -> float:
    with new_page(browser) as page:
        return timed(partial(visit, page, url))


def on_a_fresh_server(
    browser: Browser, command: tuple[str, ...], path: str = "", **env: str
) -> float:
    with serve(command, ROOT, None, **env) as url:
        return first_picture(browser, url + path)


def first_ever_start(browser: Browser, path: str) -> float:
    with tempfile.TemporaryDirectory() as cache:
        return on_a_fresh_server(browser, STREAMLIT_RUN, path, NUMBA_CACHE_DIR=cache)


def bare_streamlit(browser: Browser) -> Iterator[float]:
    """Opening a page of one slider, which is Streamlit's own share of the wait."""
    with serve_script("import streamlit as st; st.slider('Bare')") as url:
        for _ in range(5):
            with new_page(browser) as page:
                start = time.perf_counter()
                page.goto(url)
                page.wait_for_function("document.querySelector('[data-testid=stSlider]')")
                seconds = time.perf_counter() - start
            yield seconds


def move_slider(page: Page) -> float:
    page.get_by_role("slider", name="k0").focus()
    page.wait_for_timeout(1_500)
    page.evaluate(TIME_MOVES, "keydown")
    page.keyboard.press("ArrowRight")
    return waits_of(page)[0]


def waits_of(page: Page) -> list[float]:
    page.wait_for_function("moves.waits.length && !moves.unanswered.length", timeout=OPENING_MS)
    return page.evaluate("moves.waits")


def scrub(page: Page, t: int) -> float:
    page.wait_for_timeout(1_500)
    start = time.perf_counter()
    page.get_by_role("slider", name="Iteration", exact=True).fill(str(t))
    wait_until(page, f"iteration === '{t}'")
    return time.perf_counter() - start


def server_megabytes() -> float:
    (server,) = servers()
    return server.memory_info().rss / 1e6


def slider_beside_a_recording(browser: Browser, page: Page, url: str) -> float:
    visit(page, url)
    with new_page(browser) as busy:
        busy.goto(f"{url}{LONG_RUN}&swarm_size=4")
        cancel = busy.get_by_role("button", name="Cancel")
        cancel.wait_for()
        seconds = move_slider(page)
        assert cancel.is_visible(), "the other tab's recording ended too soon to measure against"
    return seconds


def main(browser: Browser) -> None:
    print("| Measure | Median | Range | Tries |\n|---|---|---|---|")
    for name, path in (("a landscape", ""), ("CEC2014", "/?problem=cec2014/f1")):
        report(
            f"First start ever, compiling for {name}",
            (first_ever_start(browser, path) for _ in range(2)),
        )
    on_a_fresh_server(browser, SPADEPSO_APP, "/?problem=cec2014/f1")  # fills the usual cache
    for name, command in (("spadepso app", SPADEPSO_APP), ("streamlit run", STREAMLIT_RUN)):
        tries = (on_a_fresh_server(browser, command) for _ in range(5))
        report(f"First picture, `{name}` just started", tries)
    report("For comparison, a Streamlit page of one slider", bare_streamlit(browser))
    with serve() as url:
        first_picture(browser, url)
        report("First picture, server running", (first_picture(browser, url) for _ in range(5)))
        page = new_page(browser)
        visit(page, f"{url}/?problem=cec2014/f1")
        before = server_megabytes()
        visit(page, url + LONG_RUN)
        report(
            "Scrub to a far iteration, 100-D F27",
            (scrub(page, t) for t in range(25_000, 0, -2_500)),
        )
        report("Server memory added by that run", [server_megabytes() - before], "MB")
        tries = (slider_beside_a_recording(browser, page, url) for _ in range(3))
        report("Slider while another tab records", tries)


if __name__ == "__main__":
    with sync_playwright() as playwright:
        main(launch(playwright))
