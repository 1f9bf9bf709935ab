"""The button that repeats the comparison, and its result while the pair stays the same."""

import streamlit as st

from spade_core.experiments.repeats import Repeats, race, repeat
from spade_core.player.contest import Contest
from spade_core.player.exports import as_csv
from spade_core.player.pair import Pair
from spade_core.progress import Progress
from spade_core.replay.branch import START, Fork
from spade_core.sharing.cache import Reach
from spade_core.ui.shared import components, prose
from spade_core.ui.shared.keeping import has, kept
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run.settings import Settings
from spade_core.ui.shared.table_view import table_button
from spade_core.ui.side_by_side import repeat_report


def show(settings: Settings, shown: Pair | Contest, fork: Fork, card: Card) -> None:
    past = "" if fork.after == START else f" Each keeps the past up to iteration {fork.after:,}."
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button(f"Repeat over {repeat_report.SEEDS} seeds", type="primary")
        prose.say(f"One seed proves nothing. This reruns A and B in pairs that share a seed.{past}")
    if not asked and not has("repeats", shown.id):
        return
    seeds = range(settings["seed"], settings["seed"] + repeat_report.SEEDS)

    def run(progress: Progress) -> Repeats:
        card.say("Starting the runs. The first time, this compiles the fast loop.")
        return _repeat(shown, fork, seeds, progress)

    # Cancel has only to rerun the page, where the button is no longer pressed.
    watching = card.tracking(f"Making {2 * len(seeds)} runs", lambda: None)
    found = kept("repeats", shown.id, run, watching, Reach.THIS_PROCESS)
    figure, words = st.columns([3, 2], gap="medium")
    with figure:
        components.chart("seeds", repeat_report.chart(found))
    with words:
        st.markdown(repeat_report.verdict(found))
        table_button("seeds", as_csv(repeat_report.rows(found)))


def _repeat(shown: Pair | Contest, fork: Fork, seeds: range, progress: Progress) -> Repeats:
    parent = shown.first if isinstance(shown, Contest) else shown.sides[0]
    assert parent.problem
    if isinstance(shown, Contest):
        engines = parent.recording.engine, shown.rival.engine
        return race(parent.problem, engines, seeds, progress)
    return repeat(parent.problem, parent.recording, fork, seeds, progress)
