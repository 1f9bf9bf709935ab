"""Something that a person does while a request, or its answer, is still on its way."""

import time
from functools import partial
from itertools import dropwhile

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from spade_core.player import bundle
from tests.browsing import EIGHT, choose, curves_are_drawn, main, press, query_with
from tests.live_app import visit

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


@pytest.fixture
def resting(page, app):
    """An Explorer that has all the frames it wants, and a log of what it sends from then on."""
    sent = []

    def note(frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script"):
            sent.append(message.rerun_script)

    page.on("websocket", lambda socket: socket.on("framesent", note))
    visit(page, f"{app}/?swarm_size=4&max_evals=4000")
    curves_are_drawn(page)
    while sent:
        sent.clear()
        page.wait_for_timeout(500)
        page.wait_for_selector("[data-test-script-state=notRunning]")
    return sent


@pytest.fixture
def lagging(page):
    """Does things as on a slow network: the server has answered each, but no answer has come."""
    held, holding = [], []

    def forward(socket, frame):
        if holding:
            held.append((socket, frame))
        else:
            socket.send(frame)

    def answers():
        messages = (ForwardMsg.FromString(frame) for _, frame in held)
        ends = [each.script_finished for each in messages if each.HasField("script_finished")]
        return ends.count(ForwardMsg.FINISHED_SUCCESSFULLY)

    def do(*steps):
        holding.append(True)
        for done, step in enumerate(steps):
            step()
            deadline = time.monotonic() + 60
            while answers() == done:
                assert time.monotonic() < deadline
                page.wait_for_timeout(50)
        while held:
            socket, frame = held.pop(0)
            socket.send(frame)
        holding.clear()

    intercept(page, forward)
    return do


def test_a_preset_that_lags_does_not_reset_the_sliders(page, app, lagging):
    visit(page, f"{app}/?iteration=20")
    preset = page.get_by_role("combobox", name="Preset")
    expect(preset).to_have_value("The paper's settings")
    lagging(*[partial(page.get_by_role("slider", name="k0").press, "ArrowRight")] * 2)
    query_with(page, "k0=4")
    expect(preset).to_have_value("")
    choose(page, "Preset", "The paper's settings")
    query_with(page, "k0=2")
    expect(preset).to_be_focused()


def test_a_thumbnail_that_lags_does_not_bring_its_landscape_back(page, app, lagging):
    visit(page, f"{app}/?{EIGHT}")
    names = "Sphere: a bowl", "Step: plateaus"
    lagging(*[partial(choose, page, "Problem", name) for name in names])
    query_with(page, "problem=step")
    expect(page.get_by_role("radio", name="Step: plateaus")).to_be_checked()


def test_a_slider_of_b_that_lags_is_no_change_to_b(page, app, lagging):
    visit(page, f"{app}/side_by_side?{EIGHT}&b_k0=3")
    slider = page.get_by_test_id("stSidebar").get_by_role("slider", name="vk")
    lagging(*[partial(slider.press, "ArrowRight")] * 2)
    assert "b_vk" not in query_with(page, "&vk=4")
    expect(page.get_by_role("slider", name="B's vk")).to_have_value("4")


def test_a_slider_is_not_swallowed(page, resting):
    # As on a busy tab, where a key is handled before a timer that is already due.
    page.evaluate(
        "() => { const real = setTimeout; setTimeout = (work, wait) => real(work, wait || 1000) }"
    )
    page.evaluate(SCRUB)
    page.get_by_role("slider", name="k0").press("ArrowRight")
    query_with(page, "iteration=900")
    query_with(page, "k0=3")


@pytest.mark.parametrize(
    ("role", "name", "shown"),
    [("link", "The topology", "Nearest neighbours"), ("button", "Branch here", "never part")],
)
def test_no_request_follows_a_change_of_page(page, resting, role, name, shown):
    page.get_by_role(role, name=name).evaluate(f"control => {{ ({SCRUB})(); control.click(); }}")
    expect(main(page)).to_contain_text(shown)
    from_change = list(dropwhile(lambda rerun: rerun.fragment_id, resting))
    assert len({rerun.page_script_hash for rerun in from_change}) == 1


def test_a_player_that_streamlit_drops_comes_back_where_it_was(page, app):
    dropping = []

    def forward(socket, frame):
        if not (dropping and ForwardMsg.FromString(frame).delta.new_element.bidi_component.id):
            socket.send(frame)

    intercept(page, forward)
    visit(page, f"{app}/?iteration=20")
    press(page, "Next iteration")
    dropping.append(True)
    page.get_by_role("slider", name="k0").press("ArrowRight")
    expect(page.locator(".sp-player")).to_have_count(0)
    dropping.clear()
    page.get_by_role("slider", name="k0").press("ArrowRight")
    assert query_with(page, "k0=4")["iteration"] == "21"


def test_a_view_lives_for_as_long_as_it_is_on_the_page(page):
    """Streamlit also cleans up after a call that newer data has overtaken."""
    page.add_script_tag(content=bundle.script("common/component"))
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
