"""What a person has made or chosen survives Back, a reload, a new file and a lost connection."""

import json

from playwright.sync_api import expect

from tests.support.browsing import (
    TEN,
    choose,
    give_role,
    hang_up,
    keep_sockets,
    main,
    press,
    query_with,
    shows,
    upload,
)
from tests.support.live_app import visit, wait_until

ROWS = [(0, 1, 0.1), (1, 3, 0.1), (2, 5, 0.1), (3, 99, 1e6)]
RESULTS = "problem,secret,other\n" + "".join(f"F{i},{i},9\n" for i in range(8))


def talk_of(*captions):
    moments = [
        {"page": "explorer", "query": f"{TEN}&iteration={i}", "caption": caption}
        for i, caption in enumerate(captions)
    ]
    return {"version": 1, "title": "Mine", "moments": moments}


def open_own(page, app, *captions):
    page.goto(f"{app}/_stcore/health")
    page.evaluate("t => localStorage.setItem('spadepso-talk', t)", json.dumps(talk_of(*captions)))
    visit(page, f"{app}/talk")
    query_with(page, "talk=")


def captions_are(page, *captions):
    boxes = page.locator(".sp-moments input")
    expect(boxes).to_have_count(len(captions))
    for i, caption in enumerate(captions):
        expect(boxes.nth(i)).to_have_value(caption)


def test_back_and_a_reload_show_the_talk_as_it_is_now(page, app):
    open_own(page, app, "a", "b", "c")
    page.locator(".sp-moments a").last.click()
    expect(page.locator(".sp-desk")).to_have_count(0)
    wait_until(page, "iteration === '2'")
    press(page, "Share")
    press(page, "Add this moment to my talk")
    page.go_back()
    captions_are(page, "a", "b", "c", "")
    page.get_by_role("textbox", name="Caption of moment 4").fill("d")
    page.reload()
    captions_are(page, "a", "b", "c", "d")
    expect(page.locator(".sp-standing")).to_contain_text("This browser keeps your talk")


def test_removing_and_replacing_can_be_undone(page, app):
    open_own(page, app, "a", "b", "c")
    page.get_by_role("button", name="Remove moment 1").dblclick()
    captions_are(page, "b", "c")
    page.get_by_role("textbox", name="Caption of moment 1").fill("B")
    press(page, "Undo: bring back moment 1")
    captions_are(page, "a", "B", "c")

    own = query_with(page, "kept=")["kept"]
    other = {
        "name": "t.json",
        "mimeType": "text/plain",
        "buffer": json.dumps(talk_of("x")).encode(),
    }
    page.locator(".sp-desk [type=file]").set_input_files(other)
    page.wait_for_url(lambda url: own not in url)
    page.get_by_role("textbox", name="Caption of moment 1").fill("X")
    page.reload()
    captions_are(page, "X")
    press(page, "Replace mine with this one")
    page.reload()
    press(page, "Undo: bring back my talk")
    captions_are(page, "a", "B", "c")
    assert page.evaluate("JSON.parse(localStorage['spadepso-talk'])") == talk_of("a", "B", "c")


def table(*order):
    lines = [("t", "y", "err"), *ROWS]
    return "".join(",".join(str(line[j]) for j in order) + "\n" for line in lines)


def test_a_fits_columns_follow_their_headings_into_the_next_file(page, app):
    page.goto(f"{app}/your_problem?view=fit&data=upload&model=a*t%2Bb")
    picker = page.get_by_label("Role of column err")
    upload(page, "first.csv", table(0, 1, 2))
    give_role(page, "column err", "Uncertainties")
    shows(page, "After the polish: a = 2, b = 1.")
    for name, order, number in (("same.csv", (0, 1, 2), 3), ("moved.csv", (2, 0, 1), 1)):
        upload(page, name, table(*order).replace("99", "98"))
        shows(page, name)
        query_with(page, f"sigma={number}")
        expect(picker).to_have_value("sigma")
        shows(page, "After the polish: a = 2, b = 1.")
    upload(page, "without.csv", table(0, 1))
    query_with(page, "sigma=auto")
    expect(picker).to_have_count(0)
    expect(main(page)).not_to_contain_text("weighted")


def test_an_upload_outlives_another_result_and_a_long_time_offline(page, fresh):
    keep_sockets(page)
    page.goto(f"{fresh}/benchmarks?source=file")
    upload(page, "mine.csv", RESULTS)
    shows(page, "secret over all problems")
    hang_up(page)
    page.wait_for_function("sockets.length > 1")
    page.evaluate("window.asleep = false")
    page.wait_for_function("sockets.at(-1).readyState === WebSocket.OPEN")
    choose(page, "The control", "other")
    shows(page, "other over all problems")
    choose(page, "Results", "Everything in your store")
    expect(page.locator("input[type=file]")).to_have_count(0)
    choose(page, "Results", "A file of your own")
    shows(page, "Using your earlier file, mine.csv")
    shows(page, "other over all problems")
