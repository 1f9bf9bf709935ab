"""A page in sections loads piece by piece, and may be reloaded or shared at any moment."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.support.browsing import press, query_with
from tests.support.live_app import OPENING_MS, visit

RECORD_ADDRESSES = """
window.addresses = [];
const replace = history.replaceState.bind(history);
history.replaceState = (...given) => {
  replace(...given);
  addresses.push(location.href);
};
"""


def addresses_until(page, url, *signs):
    """The query of each address that the page writes, until one holds all the `signs`."""
    page.add_init_script(RECORD_ADDRESSES)
    page.goto(url)
    written = "(signs) => signs.every((sign) => RegExp(sign).test(addresses.at(-1) ?? ''))"
    page.wait_for_function(written, arg=list(signs), timeout=OPENING_MS)
    return [dict(parse_qsl(urlsplit(address).query)) for address in page.evaluate("addresses")]


@pytest.mark.parametrize(
    ("link", "signs"),
    [
        ("applications?view=fronts&seed=3&step=2", ["scoring=", "step="]),
        ("vote?know=30&step=theta&k0=3", ["ballot=", "guessers=", "n_exp="]),
        ("two_swarms?learner=3&iteration=7", ["draw=", "zoom="]),
        ("benchmarks?source=rivals&level=0.01&card=pso", ["against=", "card="]),
        ("your_problem?seed=3&iteration=7", ["formula=", "zoom="]),
    ],
)
def test_a_links_settings_never_leave_the_address(page, app, link, signs):
    settings = dict(parse_qsl(urlsplit(link).query))
    for query in addresses_until(page, f"{app}/{link}", *signs):
        assert query.items() >= settings.items()


@pytest.mark.parametrize(
    ("link", "sign"),
    [
        ("explorer?seed=-3&colour=red", "iteration="),
        ("vote?seed=-3&colour=red&self=1&scroll=worksheet", "ballot="),
    ],
)
def test_what_a_page_ignored_or_did_once_leaves_the_address(page, app, link, sign):
    query = addresses_until(page, f"{app}/{link}", sign, "seed=1", "^(?!.*colour)")[-1]
    assert not query.keys() & {"colour", "self", "scroll"}


def test_a_formulas_stored_zoom_is_converted_once(page, app):
    """Without `axes`, its y is in the formula's units. The picture stretches 3 by 4 to a square."""
    visit(page, f"{app}/your_problem?formula=x%2By&bounds=x=0:3,y=0:4&zoom=1,2,0.5")
    converted = query_with(page, "axes=1,2")["zoom"]
    assert [*map(float, converted.split(","))] == pytest.approx([1, 1.5, 0.5])
    visit(page, page.url)
    press(page, "Next iteration")
    assert query_with(page, "iteration=1&")["zoom"] == converted
