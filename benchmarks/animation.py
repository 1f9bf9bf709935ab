"""Films the Explorer's opening run for the README: `python -m benchmarks.animation`."""

import io

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.support.live_app import (
    OPENING_MS,
    ROOT,
    launch,
    new_page,
    new_run,
    serve,
    visit,
    wait_until,
)

WINDOW, SIZE = (1366, 680), (1205, 600)
PLAYED = range(23, 63, 3)
STEP_MS, SLIDE_MS, PAUSE_MS = 300, 700, 3_000


def shot(page: Page) -> Image.Image:
    page.mouse.move(700, 20)
    page.evaluate("document.activeElement.blur()")
    page.wait_for_timeout(1_500)
    return (
        Image.open(io.BytesIO(page.screenshot()))
        .convert("RGB")
        .resize(SIZE, Image.Resampling.LANCZOS)
    )


def film(page: Page, url: str) -> list[tuple[Image.Image, int]]:
    """Each picture, and how long it stays: a vote, a move, some play, and a slider."""
    visit(page, url)
    page.locator("[data-seeds='200']").nth(2).wait_for(timeout=OPENING_MS)
    pictures = [(shot(page), PAUSE_MS)]
    page.get_by_role("button", name="Next phase").click()
    pictures += [(shot(page), PAUSE_MS)]
    page.get_by_role("button", name="Previous phase").click()
    for t in PLAYED:
        page.get_by_role("slider", name="Iteration", exact=True).fill(str(t))
        wait_until(page, f"iteration === '{t}'")
        pictures += [(shot(page), STEP_MS)]
    for k0 in (3, 4, 5, 6):
        with new_run(page):
            page.get_by_role("slider", name="k0").fill(str(k0))
        pictures += [(shot(page), SLIDE_MS)]
    return pictures


if __name__ == "__main__":
    with sync_playwright() as playwright, serve() as address:
        tab = new_page(launch(playwright), *WINDOW, reduced_motion="reduce")
        frames, durations = zip(*film(tab, address), strict=True)
    # One palette for all, so that each frame stores only what has changed.
    both = Image.new("RGB", (2 * SIZE[0], SIZE[1]))
    both.paste(frames[0])
    both.paste(frames[1], (SIZE[0], 0))
    palette = both.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(
        ROOT / "docs" / "explorer.gif",
        save_all=True,
        append_images=rest,
        duration=durations,
        loop=0,
    )
