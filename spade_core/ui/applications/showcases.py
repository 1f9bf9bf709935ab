"""The paper's four further problems on the Applications page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from spade_core.base.sharing.cache import Reach
from spade_core.base.text.table import markdown_text
from spade_core.optimisers.methods import METHODS
from spade_core.problems import cec2018, lsgo2013
from spade_core.problems.cec2018.environment import objective_count
from spade_core.problems.hiv import NAMES
from spade_core.problems.lsgo2013 import archive
from spade_core.teaching.applications import fronts, hiv, large_scale, radar
from spade_core.teaching.paper import facts, shipped
from spade_core.ui.shared import components, optimiser_cards
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.lessons import prose
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.tab_cache import Made, cached, cached_unless_cancelled
from spade_core.ui.shared.visitors import audience

HIV_PROTOCOLS = {
    "paper": "**These ranges almost tell the swarm three of the coefficients.** As in the authors' "
    "code, the true values 80, 5.5 and 495 are each searched in a range of width 1 or 2. The "
    "others are searched from 0 to 1.",
    "blind": "Every coefficient is searched from 0 to 10,000, on a log scale. The swarm alone "
    "rarely finds a good model. Under **Your series** it gets help on the same data: a first "
    "estimate (a linear fit) and small final changes (a polish).",
}
FRONT_PROTOCOLS = {
    "archive": "The swarm never sees the true front. It keeps an *archive*: a list of the points "
    "that no other found point beats. It tries to find points beyond them. Each time the front "
    "moves, the swarm starts again near them.",
    "paper": "**This protocol (way of running the test) uses the answer during the search.** The "
    "swarm minimises one point's mean distance to the true front, so that point moves to the "
    "middle of the front. It is an experiment of our own, and does not explain the paper's "
    "numbers.",
    "running-best": "**This protocol uses the answer during the search, and rewards one good "
    "moment.** Nothing is evaluated again when the front moves, and the score is the lowest value "
    "so far. So it does not measure how well the swarm follows. We inferred it from the paper's "
    "Table 9, so its agreement with that table is no independent confirmation.",
}


def _optimiser(controls: Controls, titles: dict[str, str] | None = None) -> tuple[str, int]:
    titles = titles or optimiser_cards.titles()
    return controls.choice("algorithm", "Optimiser", titles, width=190), controls.seed(width=130)


def _searched(
    name: str, search: Callable[..., Made], settings: tuple[Any, ...], card: ProgressCard
) -> Made | None:
    making = partial(search, *settings)
    return cached_unless_cancelled(name, settings, making, card, reach=Reach.ALL_PROCESSES)


def _trackers() -> dict[str, str]:
    return {name: m.title for name, m in METHODS.items() if m.dynamic}


def _results_link(table: int, words: str) -> None:
    st.page_link(
        "pages/paper.py",
        label=f"Table {table}, re-run: {words}",
        query_params={"table": f"table{table}"},
        icon=":material/arrow_forward:",
    )


def show_radar(controls: Controls, card: ProgressCard) -> None:
    with st.container(horizontal=True):
        settings = _optimiser(controls)
    if book := _searched("radar", radar.book, settings, card):
        controls.flipbook("radar", book)
    prose.say(
        "A radar sends a pulse in 20 pieces. Each piece has a *phase* (a shift of its wave), and "
        "the 20 phases are the *code*. An echo should match the code at only one delay. A match at "
        "another delay is a *side lobe*, and looks like a second target. The search makes the "
        "worst of 39 lobes smaller. Each phase changes many lobes, so at the end several are "
        "almost as large as the worst."
    )
    prose.equation(
        "minimise the largest lobe |φ|, where each φ adds up cosines of sums of phases (Eqs. 27 "
        "and 28)"
    )
    _results_link(11, "ten optimisers, with t-tests")


def show_hiv(controls: Controls, card: ProgressCard) -> None:
    with st.container(horizontal=True):
        protocol = controls.choice("protocol", "Protocol", {p: p for p in HIV_PROTOCOLS}, buttons)
        method, seed = _optimiser(controls)
        budgets = {"150000": "150,000, as in the paper", "30000": "30,000"}
        budget = int(controls.choice("budget", "Evaluations", budgets, width=230))
    settings = protocol, method, seed, budget
    if book := _searched("hiv", hiv.book, settings, card):
        controls.flipbook("hiv", book)
    if settings == hiv.OPENING:
        st.caption(f"This run is precomputed by `{hiv.COMMAND}`.")
    st.markdown(
        "The swarm looks for three equations whose curves pass through the data. Each equation has "
        "four coefficients and a *structure number*, which chooses its signs and variables. "
        f"{HIV_PROTOCOLS[protocol]}"
    )
    st.subheader("The 192 structures", anchor="structures")
    with st.container(horizontal=True):
        names = {name: f"d{name}/dt" for name in NAMES}
        i = NAMES.index(controls.choice("equation", "Equation", names, buttons))
        number = controls.slider("structure", "Structure number", 0, 191, hiv.TRUE_STRUCTURES[0])
    equation, arithmetic = hiv.decoded(i, number)
    prose.equation(equation)
    st.markdown(
        f"{arithmetic} The true equation is number {hiv.TRUE_STRUCTURES[i]}. Another number is "
        "also right if it changes only a term whose coefficient is 0."
    )
    _results_link(13, "ten optimisers on this model")


def show_fronts(controls: Controls, card: ProgressCard) -> None:
    with st.container(horizontal=True):
        titles = {str(n): f"DF{n}: {objective_count(n)} objectives" for n in cec2018.NUMBERS}
        number = int(controls.choice("df", "Function", titles, width=200))
        protocol = controls.choice("scoring", "Protocol", {p: p for p in FRONT_PROTOCOLS}, buttons)
        method, seed = _optimiser(controls, _trackers())
        turn = (
            controls.slider("turn", "Turn the view", 0, 90, 35)
            if objective_count(number) == 3
            else 0
        )
    settings = number, protocol, method, seed
    if chased := _searched("fronts", fronts.chase, settings, card):
        book = cached(
            "turned_fronts",
            (settings, turn),
            lambda _: fronts.book(chased, turn),
            reach=Reach.ALL_PROCESSES,
        )
        controls.flipbook("fronts", book)
    st.markdown(
        "With several objectives (values to minimise), there is no single best point. The *front* "
        "is the set of points where one objective can improve only if another gets worse. Here it "
        "moves every ten iterations, and each of these periods is an *environment*. The score, "
        "IGD, is the mean distance from the front to the nearest found point. It is high when the "
        "swarm follows too slowly. The picture opens on the environment with the median IGD. "
        f"{FRONT_PROTOCOLS[protocol]}"
    )
    _results_link(9, "ten optimisers under each protocol")


def show_large_scale(controls: Controls, card: ProgressCard) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {str(n): f"F{n}: {function.title}" for n, function in lsgo2013.FUNCTIONS.items()}
        number = int(controls.choice("f", "Function", titles, default="8", width=340))
        settings = (number, *_optimiser(controls)) if _has_data() else None
        offered = not (settings or audience.is_shared())
        wanted = offered and st.button("Download the suite's data (1.5 MB), to run it here")
    if wanted:
        _download()
    if not settings:
        controls.flipbook("large-scale", large_scale.stored_book(number))
        st.caption(f"Precomputed by `{shipped.command('table7')}`: one run of each optimiser.")
    elif book := _searched("large-scale", large_scale.live_book, settings, card):
        controls.flipbook("large-scale", book)
    for index, (column, chart) in enumerate(
        zip(st.columns(2), large_scale.interactions(number), strict=True)
    ):
        with column:
            components.chart(f"interactions-{index + 1}", chart)
    st.markdown(
        "Two variables interact if the best value of one depends on the other. Each block is a "
        "group of variables that must be searched together. RDG3 is the first stage of another "
        "optimiser, CC-RDG3. It looks for the groups by changing variables and watching the "
        f"effect. {large_scale.summary(number)} It cuts a chain of overlapping groups on purpose. "
        "It treats the weak interactions in the Ackley function as a group. It can also miss a "
        "group whose effect is so small that rounding hides it."
    )
    st.caption(f"The groups are precomputed by `{facts.COMMAND}`.")
    _results_link(7, "eleven optimisers in 1,000 dimensions")


def _has_data() -> bool:
    try:
        return archive.at_hand() is not None
    except OSError:
        return False


def _download() -> None:
    try:
        with st.spinner("Downloading"):
            archive.fetch()
    except OSError as error:
        st.error(markdown_text(str(error)))
    else:
        st.rerun()
