"""How long each of the lessons' controls takes to show its result, or its progress."""

from collections.abc import Callable

from playwright.sync_api import Page, sync_playwright

from benchmarks.explorer import report
from tests.support.live_app import launch, new_page, serve, visit

TRIES = 5
# Notes the time from the next key or click to the first change in what is drawn or written.
WATCH = """(selector) => {
  const look = () => [...document.querySelectorAll(selector)]
    .map((node) => node.dataset.scene ?? node.toDataURL?.() ?? node.innerHTML).join();
  const before = look();
  const busy = () => [...document.querySelectorAll('[class*=st-key-progress]')]
    .filter((card) => card.querySelector('[role=progressbar]'))
    .some((card) => getComputedStyle(card).opacity > 0.5);
  window.answered = new Promise((done) => {
    const begin = ({ timeStamp }) => {
      const check = () => look() !== before || busy()
        ? done((performance.now() - timeStamp) / 1000) : setTimeout(check, 15);
      check();
    };
    for (const kind of ['keydown', 'click'])
      addEventListener(kind, begin, { once: true, capture: true });
  });
}"""
PLAYER = ".sp-player"


def chart(name: str) -> str:
    return f".st-key-{name} .cartesianlayer"


def slide(label: str) -> Callable[[Page, int], None]:
    return lambda page, _: page.get_by_role("slider", name=label).first.press("ArrowRight")


def toggle_link(page: Page, turn: int) -> None:
    page.locator(f"[data-cell=matrix-5-{1 + 2 * (turn % 2)}]").click()


def next_ingredient(page: Page, turn: int) -> None:
    page.get_by_role("radio", name=f"{(turn + 1) % 4 + 1}. ").click()


CONTROLS = {
    "vote?step=theta": [
        ("Philadelphia", slide("People who know"), chart("philadelphia")),
        ("A link in the worksheet", toggle_link, "[data-cell=et-1]"),
        ("How often the surprise matters", slide("neighbours at"), chart("surprise-rate")),
    ],
    "topology?k=1": [
        ("Nearest neighbours", slide("particles seen"), ".st-key-neighbours canvas"),
        ("Neighbours plus experts", slide("Iteration"), ".st-key-union canvas"),
    ],
    "topology": [
        ("The staircase", slide("neighbours gained"), chart("staircase")),
        ("Small worlds", slide("Chance of a"), chart("small-world-map")),
    ],
    "two_swarms?coordinates=1": [
        ("An ingredient of the ladder", next_ingredient, PLAYER),
        ("The exemplar", slide("Coordinates"), chart("exemplar")),
        ("Stability", slide("inertia"), chart("one-particle")),
    ],
    "side_by_side?branch=100&iteration=150": [("B's k0", slide("B's k0"), PLAYER)],
}


def response(page: Page, act: Callable[[Page, int], None], selector: str, turn: int) -> float:
    page.wait_for_timeout(1_500)
    page.evaluate(WATCH, selector)
    act(page, turn)
    return page.evaluate("window.answered")


if __name__ == "__main__":
    print("| Control | Median | Range | Tries |\n|---|---|---|---|")
    with sync_playwright() as playwright, serve() as url:
        page = new_page(launch(playwright))
        visit(page, url)
        for path, controls in CONTROLS.items():
            page.goto(f"{url}/{path}")
            page.wait_for_selector(f".js-plotly-plot, {PLAYER}")
            page.wait_for_timeout(4_000)
            for name, act, selector in controls:
                report(name, (response(page, act, selector, turn) for turn in range(TRIES)))
