"""Something that a person does while a request, or its answer, is still on its way."""

from itertools import dropwhile

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import spade_core as sc
from spade_core.problems import dug
from spade_core.views.player import bundle
from tests.support.browsing import (
    EIGHT,
    LANDSCAPE,
    assert_shows,
    curves_are_drawn,
    main,
    picture,
    preset,
    press,
    query_with,
    use,
    wait_for_frames,
    wait_for_script,
)
from tests.support.live_app import OPENING_MS, new_run, visit
from tests.support.visitor import ENDS
from tests.support.waiting import until

# A far iteration makes the player ask for frames at once.
SCRUB = """() => {
  const input = document.querySelector('.sp-player input[type=range][aria-label=Iteration]');
  input.value = 900;
  input.dispatchEvent(new Event('input', { bubbles: true }));
}"""


def intercept(page, forward):
    """The server's frames go to `forward`, with the socket on which to pass them to the browser."""
    page.route_web_socket(
        "**/stream",
        lambda socket: socket.connect_to_server().on_message(lambda frame: forward(socket, frame)),
    )


class Requests:
    """The reruns that a page asks for. Make it before the page is opened."""

    def __init__(self, page):
        self.sent, self._page, self._answered = [], page, True
        page.clock.install()
        page.on("websocket", self._listen)

    def wait_for_the_last(self):
        """Until all are answered, and the page's timers lead to no more. `sent` is then empty."""
        while self.sent:
            # Playwright reports a frame only during a call of its own.
            until(lambda: self._page.title() and self._answered)
            self.sent.clear()
            wait_for_script(self._page)
            wait_for_frames(self._page, 2)
            self._page.clock.fast_forward(3_000)
            wait_for_frames(self._page, 2)

    def _listen(self, socket):
        socket.on("framesent", self._note_request)
        socket.on("framereceived", self._note_answer)

    def _note_request(self, frame):
        if (message := BackMsg.FromString(frame)).HasField("rerun_script"):
            self.sent.append(message.rerun_script)
            self._answered = False

    def _note_answer(self, frame):
        message = ForwardMsg.FromString(frame)
        self._answered |= message.HasField("script_finished") and message.script_finished in ENDS


@pytest.fixture
def resting(page, app):
    """An Explorer that has all the frames it wants, and a log of what it sends from then on."""
    requests = Requests(page)
    visit(page, f"{app}/?swarm_size=4&max_evals=4000")
    curves_are_drawn(page)
    requests.wait_for_the_last()
    return requests.sent


# Every message from the server arrives so much later, in order.
DELAYED = """
const listen = WebSocket.prototype.addEventListener;
const late = (hear) => (event) => setTimeout(() => hear(event), 300);
WebSocket.prototype.addEventListener = function (type, hear, ...rest) {
  window.delayed ||= type === 'message';
  listen.call(this, type, type === 'message' ? late(hear) : hear, ...rest);
};
"""
COUNT_REMOVALS = """() => {
  const player = document.querySelector('.sp-player');
  window.removals = 0;
  new MutationObserver(() => (removals += !player.checkVisibility()))
    .observe(document, { subtree: true, childList: true });
}"""


@pytest.fixture
def lagging(page):
    """Opens a link over a slow line. The player must never leave the page."""
    page.add_init_script(DELAYED)

    def open_link(url):
        visit(page, url)
        assert page.evaluate("delayed")
        page.evaluate(COUNT_REMOVALS)

    yield open_link
    assert page.evaluate("removals") == 0


def test_every_press_on_bs_sliders_counts(page, app, lagging):
    lagging(f"{app}/side_by_side?{EIGHT}")
    for name in ("k0", "vk", "n_exp"):
        for _ in range(3):
            page.get_by_role("slider", name=f"B's {name}").press("ArrowRight")
    query_with(page, "b_k0=5&b_vk=5&b_n_exp=5")
    expect(page.locator(".sp-picture figcaption").last).to_contain_text("k0 = 5, vk = 5, n_exp = 5")


def test_a_slider_of_a_is_no_change_to_b(page, app, lagging):
    lagging(f"{app}/side_by_side?{EIGHT}&b_k0=3")
    for _ in range(2):
        page.get_by_role("slider", name="gained, vk").press("ArrowRight")
    assert "b_vk" not in query_with(page, "&vk=4")
    expect(page.get_by_role("slider", name="B's vk")).to_have_value("4")


def test_a_slider_just_after_a_preset_changes_that_preset(page, app, lagging):
    lagging(app)
    preset(page, "Use the paper's 40 particles")
    page.get_by_role("slider", name="k0").press("ArrowRight")
    query_with(page, "swarm_size=40&max_evals=20000&vmax=0.2&k0=3&vk=6&n_exp=5")
    assert_shows(page, sc.record(sc.get_problem("shifted-rastrigin"), rng=108, k0=3)[21])


def test_the_last_of_two_landscapes_stays(page, app, lagging):
    lagging(f"{app}/?{EIGHT}")
    for name in ("Sphere", "Step"):
        use(page, LANDSCAPE, name)
    query_with(page, "problem=step")
    expect(page.get_by_role("button", name=LANDSCAPE)).to_contain_text("Step: plateaus")


def test_remove_takes_the_pit_that_was_dragged_and_undo_brings_it_back(page, app, lagging):
    lagging(f"{app}/?{EIGHT}&zoom=box&problem=dug1/-2_2_1_-4__2_-2_1_-7__0_0_1_3")
    box = picture(page).bounding_box()
    for turn in range(8):
        page.get_by_role("button", name=f"Pit {1 + turn % 2}:").hover()
        page.mouse.down()
        x = box["x"] + box["width"] * (0.1 + 0.1 * turn)
        page.mouse.move(x, box["y"] + box["height"] * (0.2 + 0.6 * (turn % 2)), steps=5)
        page.mouse.up()
    press(page, "Remove")
    assert dug.bumps_of(query_with(page, "_-4__0_0_1_3")["problem"])[0][2:] == [1, -4]
    for _ in range(1 + 8):
        press(page, "Undo")
    query_with(page, "problem=dug1/-2_2_1_-4__2_-2_1_-7__0_0_1_3&")
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()


def test_a_run_that_was_made_in_advance_needs_no_answer(page, app):
    held = []
    intercept(page, lambda socket, frame: held.append(frame) if held else socket.send(frame))
    requests = Requests(page)
    visit(page, f"{app}/?{EIGHT}&iteration=20")
    (slider := page.get_by_role("slider", name="k0")).focus()
    expect(page.locator("canvas[data-seeds='200']")).to_have_count(3, timeout=OPENING_MS)
    requests.wait_for_the_last()
    held.append(b"")
    for k0 in (3, 9):
        with new_run(page):
            slider.fill(str(k0))
        options = {"swarm_size": 8, "vk": 2, "n_exp": 2, "max_evals": 1600, "k0": k0}
        assert_shows(page, sc.record(sc.get_problem("rastrigin"), rng=1, **options)[20])


def test_a_widget_is_not_swallowed_by_a_players_request(page, app):
    visit(page, f"{app}/your_problem?max_evals=50000")
    # As on a busy tab, where a key is handled before a timer that is already due.
    page.evaluate(
        "() => { const real = setTimeout; setTimeout = (work, wait) => real(work, wait || 1000) }"
    )
    with new_run(page):
        page.evaluate(SCRUB)
        (seed := page.get_by_role("spinbutton", name="Seed")).fill("3")
        seed.press("Enter")
    # The page and the player each write their part of the address, in either order.
    query_with(page, "seed=3")
    assert query_with(page, "iteration=900")["seed"] == "3"


@pytest.mark.parametrize(
    ("name", "shown"), [("The topology", "Nearest neighbours"), ("Branch here", "never part")]
)
def test_no_request_follows_a_change_of_page(page, resting, name, shown):
    control = page.get_by_text(name, exact=True).first
    control.evaluate(f"control => {{ ({SCRUB})(); control.click(); }}")
    expect(main(page)).to_contain_text(shown)
    from_change = list(dropwhile(lambda rerun: rerun.fragment_id, resting))
    assert len({rerun.page_script_hash for rerun in from_change}) == 1


def test_a_player_that_streamlit_drops_is_the_same_player_when_it_comes_back(page, app):
    dropping, dropped = [], []

    def forward(socket, frame):
        if dropping and ForwardMsg.FromString(frame).delta.new_element.bidi_component.id:
            dropped.append((socket, frame))
        else:
            socket.send(frame)

    intercept(page, forward)
    visit(page, f"{app}/?iteration=20")
    press(page, "Next iteration")
    player = page.locator(".sp-player").element_handle()
    dropping.append(True)
    player.evaluate("node => node.querySelector('.sp-next-seed').click()")
    expect(page.locator(".sp-player")).to_have_count(0)
    dropping.clear()
    socket, frame = dropped[-1]
    socket.send(frame)
    assert query_with(page, "seed=2&")["iteration"] == "21"
    assert player.evaluate("node => node.isConnected")


def test_a_view_lives_for_as_long_as_it_is_on_the_page(page):
    """Streamlit also cleans up after a call that newer data has overtaken."""
    page.add_script_tag(content=bundle.script("streamlit/component"))
    events = page.evaluate("""() => {
      const events = [];
      const parentElement = document.body.appendChild(document.createElement('div'));
      const call = component(() => ({
        root: document.createElement('i'),
        signal: new AbortController().signal,
        receive: (data) => events.push(data),
        close: () => events.push('closed'),
      }));
      const overtaken = call({ key: 'k', data: 1, parentElement });
      const last = call({ key: 'k', data: 2, parentElement });
      overtaken();
      events.push('removed');
      parentElement.remove();
      last();
      call({ key: 'k', data: 3, parentElement });
      return events;
    }""")
    assert events == [1, 2, "removed", "closed"]
