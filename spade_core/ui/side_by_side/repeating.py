"""Below the pair: B's card, the button that repeats the comparison, and its result."""

from functools import partial

import streamlit as st

from spade_core.base.progress import Progress
from spade_core.base.sharing.background import BackgroundTask
from spade_core.base.sharing.cache import once
from spade_core.optimisers.replay.branch import START, Fork
from spade_core.studies.seeds.repeats import Repeats, repeat_branch, repeat_engines
from spade_core.ui.shared import components, optimiser_cards
from spade_core.ui.shared.lessons import prose
from spade_core.ui.shared.query import Parameters, strictly
from spade_core.ui.shared.run import pair_link
from spade_core.ui.shared.run.live_player import Request
from spade_core.ui.shared.tab_cache import forget, latest, put
from spade_core.ui.shared.tables.table_view import table_button
from spade_core.ui.side_by_side import repeat_report
from spade_core.views.player.clips import Packet, Playable
from spade_core.views.player.exports import as_csv
from spade_core.views.player.pair import Pair
from spade_core.views.player.rival_pair import RivalPair


def study(shown: Playable, request: Request) -> Packet:
    """Whether the repeats are running. If so the player asks again, which redraws their bar."""
    if (asked := latest("repeats")) and asked.inputs != shown.id:
        _cancel()
    errand = _errand()
    try:
        put("repeated", None, found := errand and errand.result(0))
    except Exception:
        _cancel()
        raise
    return {"id": shown.id, "running": bool(errand and not found)}


def show(shown: Playable, link: Parameters) -> None:
    assert isinstance(shown, Pair | RivalPair)
    a, fork, _ = strictly(pair_link.read, link)
    fork = fork._replace(after=shown.shared_until) if isinstance(shown, Pair) else fork
    seeds = range(a.settings["seed"], a.settings["seed"] + repeat_report.SEEDS)
    errand = BackgroundTask(
        partial(once, "repeats", shown.id, partial(_repeat, shown, fork, seeds))
    )
    past = "" if fork.after == START else f" Each keeps the past up to iteration {fork.after:,}."
    with st.container(key="section_repeats"):
        with st.container(horizontal=True, vertical_alignment="center"):
            start = partial(put, "repeats", shown.id, errand)
            st.button(f"Repeat over {len(seeds)} seeds", type="primary", on_click=start)
            prose.say(
                f"One seed proves nothing. This reruns A and B in pairs that share a seed.{past}"
            )
        if (repeated := latest("repeated")) and repeated.made:
            _report(repeated.made)
        elif running := _errand():
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(running.share, f"Making {2 * len(seeds)} runs: {running.share:.0%}")
                st.button("Cancel", on_click=_cancel)
        if isinstance(shown, RivalPair):
            optimiser_cards.show(shown.name)


def _errand() -> BackgroundTask[Repeats] | None:
    return asked.made if (asked := latest("repeats")) else None


def _cancel() -> None:
    if errand := _errand():
        errand.drop()
    forget("repeats")


def _report(found: Repeats) -> None:
    figure, words = st.columns([3, 2], gap="medium")
    with figure:
        components.chart("seeds", repeat_report.chart(found))
    with words:
        st.markdown(repeat_report.verdict(found))
        table_button("seeds", as_csv(repeat_report.rows(found)))


def _repeat(shown: Pair | RivalPair, fork: Fork, seeds: range, progress: Progress) -> Repeats:
    parent = shown.first if isinstance(shown, RivalPair) else shown.sides[0]
    assert parent.problem
    if isinstance(shown, RivalPair):
        engines = parent.recording.engine, shown.rival.engine
        return repeat_engines(parent.problem, engines, seeds, progress)
    return repeat_branch(parent.problem, parent.recording, fork, seeds, progress)
