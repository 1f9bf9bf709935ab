"""What a person does to a page, for the browser tests."""

import io
import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from spade_core.ui.shared.page import GROUPS
from tests.support.live_app import OPENING_MS, wait_until

EIGHT = "swarm_size=8&vk=2&n_exp=2&max_evals=1600"
# The run of the bare address, with any seed.
TEN = "problem=shifted-rastrigin&swarm_size=10&vk=2&n_exp=2&max_evals=1000"
TEN_OPTIONS = {"swarm_size": 10, "k0": 2, "vk": 2, "n_exp": 2, "max_evals": 1_000}
MADE_IN_THE_BROWSER = ("Vote table (CSV)", "Effects (CSV)", "All of SpadePSO (Python)")
LANDSCAPE = re.compile("-D · change$")
NONSENSE = re.compile(r"\b(NaN|nan|undefined|Infinity|inf|null|Traceback)\b")
expect.set_options(timeout=20_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def use(page, menu, entry):
    """Press an entry of one of the player's menus."""
    press(page, menu)
    page.get_by_role("button", name=entry).click()


def swarm_menu(page):
    return page.get_by_role("button", name=re.compile(r"PSO, \d+ particles"))


def preset(page, name):
    swarm_menu(page).click()
    press(page, name)


def select(page, menu, name, option):
    """Choose from a list in one of the player's menus, and close that."""
    press(page, menu)
    page.get_by_role("combobox", name=name).select_option(label=option)
    page.keyboard.press("Escape")


def go_to(page, title):
    """By the top bar."""
    group = next(name for name, pages in GROUPS.items() if title in pages.values())
    bar = page.get_by_role("navigation", name="Pages")
    if group != title:
        bar.get_by_role("button", name=group).click()
    bar.get_by_role("link", name=title, exact=True).click()


def scrubber(page):
    return page.get_by_role("slider", name="Iteration", exact=True)


def choose(page, name, option):
    # Any scroll closes the list. Playwright scrolls the box into view, and the page shifts as it
    # loads, and the browser reports both late.
    page.evaluate("""() => {
      window.muffle ??= (event) => event.stopImmediatePropagation();
      addEventListener('scroll', muffle, true);
    }""")
    page.get_by_role("combobox", name=name).click()
    page.get_by_role("option", name=option, exact=True).click()
    page.evaluate("removeEventListener('scroll', muffle, true)")


def pick(page, name, *options):
    """Add to a list of several, by picking an option or typing a new one."""
    box = page.get_by_role("combobox", name=name)
    for option in options:
        box.fill(option)
        page.get_by_role("option").filter(has_text=option).first.click()
        page.keyboard.press("Escape")
        expect(page.get_by_role("button", name=f"Remove {option}", exact=True)).to_be_attached()


def unpick(page, *options):
    for option in options:
        (remover := page.get_by_role("button", name=f"Remove {option}", exact=True)).click()
        expect(remover).to_have_count(0)


def upload(page, name, text):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").set_input_files(file, timeout=OPENING_MS)


def query_with(page, part):
    """A `&` in `part` also matches the end, since a lesson's parameters come in any order."""
    expect(page).to_have_url(re.compile(re.escape(part).replace(r"\&", "(&|$)")))
    return dict(parse_qsl(urlsplit(page.url).query))


def main(page):
    return page.get_by_test_id("stMain")


def wait_for_script(page):
    page.wait_for_selector("[data-test-script-state=notRunning]", timeout=OPENING_MS)


def wait_for_frames(page, count):
    """Until the browser has drawn so many more."""
    page.evaluate(
        "async (count) => { while (count--) await new Promise(requestAnimationFrame) }", count
    )


def keep_sockets(page):
    """Before a page is opened, so that `hang_up` works."""
    page.add_init_script("""
    window.sockets = [];
    window.WebSocket = class extends WebSocket {
      constructor(url, ...rest) {
        super(window.asleep ? url.replace("stream", "nowhere") : url, ...rest);
        sockets.push(this);
      }
    };
    """)


def hang_up(page):
    """Close the page's connection to its server. No other opens while `window.asleep` is true."""
    page.evaluate("window.asleep = true; sockets.at(-1).close()")


def shows(page, text):
    expect(main(page)).to_contain_text(text, timeout=OPENING_MS)


def open_lesson(page, url):
    page.goto(url)
    expect(page.get_by_role("button", name="Check").last).to_be_attached(timeout=OPENING_MS)


def assert_shows(page, frame):
    """The page is on this frame, and its table holds the library's vote."""
    wait_until(page, f"iteration === '{frame.iteration}'")
    expect(page.locator(".sp-player")).to_have_attribute("aria-busy", "false")
    rows = page.get_by_role("table", name="The vote").locator("tbody tr")
    expect(rows.first.locator("th")).to_have_text(str(frame.leader + 1))
    table = np.array([row.split() for row in rows.all_inner_texts()], float)
    vote, shown = frame.vote, table[:, 0].astype(int) - 1
    assert len(shown) >= min(np.count_nonzero(vote.votes), 4)
    columns = np.column_stack([vote.votes, len(vote.votes) * vote.expected, vote.theta])
    assert table[:, 1:] == pytest.approx(columns[shown], rel=5e-3)


def curves_are_drawn(page):
    """They come with the picture."""
    scene = page.locator(".sp-player").get_attribute("data-scene")
    assert page.get_by_role("img", name="Diversity").get_attribute("data-of") == scene


def picture(page):
    return page.get_by_role("img", name="The swarm")


def pixels(locator):
    return np.asarray(Image.open(io.BytesIO(locator.screenshot())).convert("RGB"), int)


def download(page, entry):
    """Choose from the player's menu, and save from the dialog if the server makes the file."""
    with page.expect_download(timeout=60_000) as saved:
        use(page, "Share", entry)
        if not entry.endswith("(PNG)") and entry not in MADE_IN_THE_BROWSER:
            page.get_by_role("dialog").get_by_role("button", name="Save").click(timeout=60_000)
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    return saved.value.path()


def scene_is_shown(page, name):
    page.wait_for_selector(f".sp-course[aria-busy=false][data-shown={name}]", timeout=OPENING_MS)


def take_the_course(page, scenes):
    """From the first scene to the last. Every prediction is the first option."""
    doing = page.locator(".sp-doing")
    for name, scene in scenes.items():
        scene_is_shown(page, name)
        expect(doing.locator(".sp-finding, .sp-shares, .sp-reason")).to_have_count(0)
        for question in scene["questions"]:
            page.get_by_role("group", name=question["ask"]).get_by_role("button").first.click()
            verdict = "Not “" if question["right"] else "Right:"
            expect(doing.locator(".sp-reason").last).to_contain_text(verdict)
        if not scene["questions"]:
            press(page, "Show the answer")
        expect(doing).to_contain_text(scene["finding"].split("\n")[-1])
        for bar in scene["bars"]:
            expect(doing).to_contain_text(bar["text"])
        assert pixels(page.locator(".sp-scene-figure .sp-stage canvas").first).std() > 20
        assert not NONSENSE.search(page.locator(".sp-course").inner_text())
        if name != [*scenes][-1]:
            press(page, "Next scene")


def give_role(page, line, role):
    """In the preview of a table. `line` is such as "column t" or "row 3"."""
    page.get_by_label(f"Role of {line}", exact=True).select_option(label=role)


def marked(page):
    """The cells that the preview of a table marks as used."""
    return page.locator(".sp-preview .sp-value").all_inner_texts()
