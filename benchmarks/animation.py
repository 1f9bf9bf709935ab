"""Films the Explorer's opening run for the README: `python -m benchmarks.animation`."""

import io

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.live_app import OPENING_MS, ROOT, launch, new_page, serve, visit, wait_until

SIZE = (1120, 700)
# Iterations on the map, and then on the surface.
FLAT, RAISED = range(22, 48, 2), range(48, 100, 3)
STEP_MS, PAUSE_MS = 240, 2_500


def shot(page: Page, t: int) -> Image.Image:
    page.get_by_role("slider", name="Iteration", exact=True).fill(str(t))
    wait_until(page, f"iteration === '{t}'")
    page.evaluate("document.activeElement.blur()")
    page.wait_for_timeout(700)
    return (
        Image.open(io.BytesIO(page.screenshot()))
        .convert("RGB")
        .resize(SIZE, Image.Resampling.LANCZOS)
    )


def film(page: Page, url: str) -> list[Image.Image]:
    visit(page, url)
    page.mouse.move(700, 890)
    page.get_by_text("95% interval").wait_for(timeout=OPENING_MS)
    pictures = [shot(page, t) for t in (21, *FLAT)]
    page.get_by_role("button", name="3-D").click()
    page.mouse.move(700, 890)
    return pictures + [shot(page, t) for t in RAISED]


if __name__ == "__main__":
    with sync_playwright() as playwright, serve() as address:
        frames = film(new_page(launch(playwright), reduced_motion="reduce"), address)
    # One palette for all, so that each frame stores only what has changed.
    both = Image.new("RGB", (2 * SIZE[0], SIZE[1]))
    both.paste(frames[0])
    both.paste(frames[-1], (SIZE[0], 0))
    palette = both.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [PAUSE_MS, *[STEP_MS] * (len(rest) - 1), PAUSE_MS]
    first.save(
        ROOT / "docs" / "explorer.gif",
        save_all=True,
        append_images=rest,
        duration=durations,
        loop=0,
    )
