"""What the pages' forms and links lead to, where Python alone decides it."""

import re
import sys

import pytest
from streamlit.testing.v1 import AppTest

from spade_core.ui.shared.visitors import audience
from tests import ROOT
from tests.support.browsing import NONSENSE
from tests.support.waiting import LIMIT_SECONDS


@pytest.fixture(autouse=True)
def one_persons_app(monkeypatch):
    """Keeps the app private in any working folder, and puts back the `__main__` it replaces."""
    monkeypatch.setattr(audience, "is_shared", lambda: False)
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


def opened(name, **query):
    page = AppTest.from_file(ROOT / "app.py", default_timeout=LIMIT_SECONDS)
    page.switch_page(f"pages/{name}.py").query_params.update(query)
    return page.run()


def words(page):
    """All its text, without its marks. No exception may be on show."""
    assert not page.exception
    kinds = "markdown", "caption", "info", "warning", "error", "success", "subheader"
    parts = [element.value for kind in kinds for element in getattr(page, kind)]
    alerts = [each.proto.body for each in page.get("html") if 'role="alert"' in each.proto.body]
    text = "\n".join(parts + alerts)
    return re.sub(r"\*\*|\\|:[\w-]+\[|\]", "", text)


def sent_to_views(page):
    """What the parts that JavaScript draws are given, such as the address and the charts."""
    views = (each.proto for each in page.get("bidi_component"))
    return "\n".join(view.json or view.bytes.decode(errors="ignore") for view in views)


def labelled(widgets, label):
    (widget,) = (each for each in widgets if label in each.label)
    return widget


@pytest.mark.parametrize(
    ("link", "text"),
    [
        ({"formula": "(" * 3_000 + "x"}, "nested 50 deep"),
        ({"formula": "x", "bounds": "nonsense"}, "Ignored in this link"),
        ({"formula": "x", "bounds": "123456789:1e9"}, "f = 123456789. x is at the end of its"),
        ({"formula": "5"}, "The formula cannot be read: the formula has no variable"),
        ({"formula": "E*k_i", "bounds": "k_i=1:2"}, "k_i = 1, where f = 2.718282"),
    ],
)
def test_a_strangers_formula_gets_an_answer(link, text):
    assert text in words(opened("your_problem", **link))


def test_a_better_answer_is_set_beside_the_swarms():
    formula = "-(x-1)^2 - 100(y-x^2)^2 + 3"
    said = words(opened("your_problem", formula=formula, goal="max", max_evals="400"))
    assert "Better Our best solver, auto, ends at x = " in said
    assert "where f = 3. It came from local descent." in said


def test_an_example_fills_in_the_formulas_form():
    page = opened("your_problem")
    labelled(page.selectbox, "Or an example").select("Whole numbers").run()
    assert "chairs = 0, tables = 5, where f = 40" in words(page)
    assert "auto, agrees, with f = 40." in words(page)


def test_a_fits_starting_values_are_kept_in_the_link():
    page = opened("your_problem", view="fit", data="decay", x0="b=0.4")
    assert "Only this start was tried" in words(page)
    assert labelled(page.text_input, "Starting b").value == "0.4"
    labelled(page.text_input, "Starting a").input("-1e9").run()
    assert "is outside its range" in words(page)
    labelled(page.text_input, "Starting a").input("3").run()
    assert "After the polish: a = " in sent_to_views(page)
    assert "a=3,b=0.4" in sent_to_views(page)
    for data in ("upload", "decay"):
        labelled(page.selectbox, "Data").select(data).run()
    assert "independent starts" in words(page)
    assert "b=0.4" not in sent_to_views(page)


@pytest.mark.parametrize(
    ("scoring", "caption", "warning"),
    [
        ("paper", "the IGD is", "uses the answer"),
        ("running-best", "the lowest IGD so far", "We inferred it"),
    ],
)
def test_each_scoring_of_the_fronts_is_explained(scoring, caption, warning):
    page = opened("applications", view="fronts", scoring=scoring)
    assert caption in sent_to_views(page) and warning in words(page)
    assert "Ignored" not in words(page) and not NONSENSE.search(words(page))


def test_the_philadelphia_question():
    page = opened("vote")
    assert [answer.value for answer in page.metric] == ["Yes", "No"]
    labelled(page.slider, "knowers expect").set_value(1).run()
    assert [answer.value for answer in page.metric] == ["Yes", "Yes"]


def test_an_exercise_says_whether_the_guess_was_right():
    page = opened("topology")
    for guess, reply in (("8", "The answer is “7”"), ("7", "Right.")):
        page.radio[1].set_value(guess).run()
        [button for button in page.button if button.label == "Check"][1].click().run()
        assert reply in words(page)
