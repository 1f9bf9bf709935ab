"""The paper's four further problems on the Applications page."""

from functools import partial

import streamlit as st

from spade_core.applications import fronts, hiv, large_scale, radar
from spade_core.paper import facts, shipped
from spade_core.problems import cec2018, lsgo2013
from spade_core.problems.cec2018.environment import objective_count
from spade_core.problems.hiv import NAMES
from spade_core.problems.lsgo2013 import archive
from spade_core.rivals import METHODS
from spade_core.tables.table import markdown_text
from spade_core.ui.shared import cards, components, prose
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.keeping import kept, kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card

HIV_PROTOCOLS = {
    "paper": "**These bounds give away three coefficients.** As in the authors' code, the 80, the "
    "5.5 and the 495 are each searched in a range of width 1 or 2, and the rest in [0, 1].",
    "blind": "Every coefficient is searched from 0 to 10,000, on a log scale. The swarm alone "
    "seldom gets far. Under **Your series**, a linear fit and a polish help it on the same data.",
}
FRONT_PROTOCOLS = {
    "archive": "The swarm never sees the true front. It keeps an archive of points that nothing "
    "found so far beats, and tries to reach past them. After each move it restarts around them.",
    "paper": "**This protocol reads the answer while it searches.** The swarm minimises one "
    "point's mean distance to the true front, so that point heads for the front's middle. We "
    "infer it from the paper's numbers.",
}


def _optimiser(controls: Controls, titles: dict[str, str] | None = None) -> tuple[str, int]:
    titles = titles or cards.titles()
    return controls.choice("algorithm", "Optimiser", titles, width=190), controls.seed(width=130)


def _trackers() -> dict[str, str]:
    return {name: m.title for name, m in METHODS.items() if m.dynamic}


def _results_link(table: int, words: str) -> None:
    st.page_link(
        "pages/paper.py",
        label=f"Table {table}, re-run: {words}",
        query_params={"table": f"table{table}"},
        icon=":material/arrow_forward:",
    )


def show_radar(controls: Controls, card: Card) -> None:
    with st.container(horizontal=True):
        settings = _optimiser(controls)
    if book := kept_unless_cancelled("radar", settings, partial(radar.book, *settings), card):
        controls.flipbook("radar", book)
    prose.say(
        "A radar sends a pulse in 20 pieces, each with its own phase. An echo should match the "
        "code at one delay only; a match at another is a side lobe, and looks like a second "
        "target. The search lowers the worst of 39 lobes. Each phase moves many of them, so by the "
        "end several are nearly level with the worst."
    )
    prose.equation(
        "minimise the largest |φ|, where each φ sums cosines of runs of phases (Eqs. 27 and 28)"
    )
    _results_link(11, "ten optimisers, with t-tests")


def show_hiv(controls: Controls, card: Card) -> None:
    with st.container(horizontal=True):
        protocol = controls.choice("protocol", "Protocol", {p: p for p in HIV_PROTOCOLS}, buttons)
        method, seed = _optimiser(controls)
        budgets = {"150000": "150,000, as in the paper", "30000": "30,000"}
        budget = int(controls.choice("budget", "Evaluations", budgets, width=230))
    settings = protocol, method, seed, budget
    if book := kept_unless_cancelled("hiv", settings, partial(hiv.book, *settings), card):
        controls.flipbook("hiv", book)
    st.markdown(
        "The swarm looks for three equations whose curves pass through the data: four "
        f"coefficients and a structure number for each. {HIV_PROTOCOLS[protocol]}"
    )
    st.subheader("The 192 structures", anchor="structures")
    with st.container(horizontal=True):
        names = {name: f"d{name}/dt" for name in NAMES}
        i = NAMES.index(controls.choice("equation", "Equation", names, buttons))
        number = controls.slider("structure", "Structure number", 0, 191, hiv.TRUE_STRUCTURES[0])
    equation, arithmetic = hiv.decoded(i, number)
    prose.equation(equation)
    st.markdown(
        f"{arithmetic} The true equation is number {hiv.TRUE_STRUCTURES[i]}, or any that differs "
        "from it only in a term whose coefficient is 0."
    )
    _results_link(13, "ten optimisers on this model")


def show_fronts(controls: Controls, card: Card) -> None:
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
    if chased := kept_unless_cancelled("fronts", settings, partial(fronts.chase, *settings), card):
        book = kept("turned_fronts", (settings, turn), lambda _: fronts.book(chased, turn))
        controls.flipbook("fronts", book)
    st.markdown(
        "With several objectives there is no one best point, but a front of trade-offs, and here "
        "it moves every ten iterations. The IGD is the mean distance from the front to the "
        "nearest found point, and peaks where the swarm falls behind. The picture opens on the "
        f"median environment. {FRONT_PROTOCOLS[protocol]}"
    )
    _results_link(9, "both protocols, and why most printed rows cannot be reproduced")


def show_large_scale(controls: Controls, card: Card) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {str(n): f"F{n}: {function.title}" for n, function in lsgo2013.FUNCTIONS.items()}
        number = int(controls.choice("f", "Function", titles, default="8", width=340))
        settings = (number, *_optimiser(controls)) if _has_data() else None
        wanted = not settings and st.button("Download the suite's data (1.5 MB), to run it here")
    if wanted:
        _download()
    if not settings:
        stored = kept("stored_large_scale", number, lambda _: large_scale.stored_book(number))
        controls.flipbook("large-scale", stored)
        st.caption(f"Precomputed by `{shipped.command('table7')}`: one run of each optimiser.")
    elif book := kept_unless_cancelled(
        "large-scale", settings, partial(large_scale.live_book, *settings), card
    ):
        controls.flipbook("large-scale", book)
    for index, (column, chart) in enumerate(
        zip(st.columns(2), large_scale.interactions(number), strict=True)
    ):
        with column:
            components.chart(f"interactions-{index + 1}", chart)
    st.markdown(
        "Two variables interact if the best value of one depends on the other. Each block is a "
        f"group that must be searched together. RDG3, the first stage of the rival CC-RDG3, "
        "looks for the groups by nudging variables. "
        f"{large_scale.summary(number)} It cuts a chain of "
        "overlapping groups on purpose, takes Ackley's weak coupling for a group, and can miss a "
        "group whose weight is lost in rounding."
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
