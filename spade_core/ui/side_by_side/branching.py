"""Side by side: the controls that say how B differs from A, and the runs that they ask for."""

from functools import partial
from typing import Any

import streamlit as st

from spade_core.experiments.repeats import Repeats, race, repeat
from spade_core.player.contest import Contest
from spade_core.player.exports import as_csv
from spade_core.player.pair import Pair
from spade_core.player.scene import Scene
from spade_core.progress import Progress
from spade_core.replay.branch import START, Fork, record_branch
from spade_core.swarm.options import GUIDES
from spade_core.ui.shared import components, prose
from spade_core.ui.shared.following import follower
from spade_core.ui.shared.lesson import table_button
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links, runs, sidebar
from spade_core.ui.shared.run import settings as limits
from spade_core.ui.shared.run.settings import Settings
from spade_core.ui.side_by_side import repeat_report

EXAMPLE = Fork(START, {"k0": 10})


def arrive(query: Query) -> None:
    link = links.read(query, branching=True)
    runs.open_link(link, query.empty)
    st.session_state.fork = st.session_state.get("fork", EXAMPLE) if query.empty else link.fork
    if not query.empty:
        st.session_state.rival = link.rival


def branch_at(t: int | None) -> None:
    fork = st.session_state.fork
    winner = None if t is None else fork.winner
    st.session_state.fork = fork._replace(after=START if t is None else t, winner=winner)


def _changed(name: str, value: Any) -> None:
    fork = st.session_state.fork
    st.session_state.fork = fork._replace(changes=fork.changes | {name: value})


def _winner_chosen(winner: int | None) -> None:
    st.session_state.fork = st.session_state.fork._replace(winner=winner)


def _fitted(fork: Fork, settings: Settings, last: int) -> Fork:
    """B within A's limits, which the sidebar may have moved. A value equal to A's is no change."""
    ranges = limits.whole_ranges(settings["swarm_size"]) | {"vmax": limits.VMAX_RANGE}
    changes = {
        name: min(value, ranges[name][1]) if name in ranges else value
        for name, value in fork.changes.items()
    }
    if fork.after > last:
        st.toast(f"A ends at iteration {last:,}, so B branches there, not at {fork.after:,}.")
    if fork.winner is not None and fork.winner >= settings["swarm_size"]:
        st.toast(f"There is no particle {fork.winner + 1} now, so the vote stands.")
        fork = fork._replace(winner=None)
    return Fork(
        min(fork.after, last),
        {name: value for name, value in changes.items() if value != settings[name]},
        fork.winner,
    )


def controls(settings: Settings, parent: Scene) -> Fork:
    fork = st.session_state.fork = _fitted(st.session_state.fork, settings, len(parent) - 1)
    after = None if fork.after == START else fork.after
    values = {name: settings[name] for name in limits.BRANCHABLE} | fork.changes

    def tied(name: str, width: int) -> dict[str, Any]:
        return follower(f"b_{name}", values[name], partial(_changed, name)) | {"width": width}

    ranges = limits.whole_ranges(settings["swarm_size"])
    unused = "B follows gbest, so its links change nothing." if values["guide"] == "gbest" else None
    for name in ("k0", "vk", "n_exp"):
        st.slider(
            f"B's {name}", *ranges[name], disabled=bool(unused), help=unused, **tied(name, 105)
        )
    st.slider("B's speed limit", *limits.VMAX_RANGE, **tied("vmax", 105))
    st.selectbox("B's guide", GUIDES, format_func=sidebar.guide_label, **tied("guide", 200))
    st.number_input(
        "Branch after iteration",
        *(0, len(parent) - 1, None),
        placeholder="From the start",
        width=175,
        **follower("b_after", after, branch_at),
    )
    frame = parent.recording[after or 0]
    ranks = frame.order.argsort() + 1
    st.selectbox(
        "Force that vote's winner",
        range(settings["swarm_size"]),
        index=None,
        format_func=lambda i: f"Particle {i + 1} (rank {ranks[i]})",
        placeholder="Branch first" if after is None else f"Keep {frame.leader + 1}",
        disabled=after is None,
        width=195,
        **follower("b_winner", fork.winner, _winner_chosen),
    )
    return fork


def pair(settings: Settings, parent: Scene, fork: Fork, card: Card) -> Pair:
    _, _, shown_fork, shown = st.session_state.get("compared", (None,) * 4)
    if shown is None or shown.sides[0] is not parent or shown_fork != fork:
        assert parent.problem
        with card.tracking("Recording B", _cancel) as progress:
            branch = record_branch(parent.problem, parent.recording, fork, progress)
        shown = Pair(parent, branch, _names(settings, fork), fork.after)
        st.session_state.compared = settings, parent.axes, fork, shown
    return shown


def _cancel() -> None:
    """Put the controls back to the pair on show."""
    first = limits.defaults(), (0, 1), EXAMPLE, None
    settings, axes, st.session_state.fork, shown = st.session_state.get("compared", first)
    sidebar.apply(settings, axes)
    if shown:
        st.session_state.shown = settings, shown.sides[0]


def _names(settings: Settings, fork: Fork) -> tuple[str, str]:
    a, b = ([f"{name} = {way[name]}" for name in fork.changes] for way in (settings, fork.changes))
    if fork.winner is not None:
        b.append(f"particle {fork.winner + 1} wins")
    when = "" if fork.after == START else f", after iteration {fork.after:,}"
    return ", ".join(a) or "The sidebar's run", (", ".join(b) or "No change yet") + when


def repeated(settings: Settings, shown: Pair | Contest, fork: Fork, card: Card) -> None:
    """The button that repeats the comparison, and its result while the pair stays the same."""
    done = st.session_state.get("repeated", {})
    kept = "" if fork.after == START else f" Each keeps the past up to iteration {fork.after:,}."
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button(f"Repeat over {repeat_report.SEEDS} seeds", type="primary")
        prose.say(f"One seed proves nothing. This reruns A and B in pairs that share a seed.{kept}")
    if asked and shown.id not in done:
        seeds = range(settings["seed"], settings["seed"] + repeat_report.SEEDS)
        with card.tracking(f"Making {2 * len(seeds)} runs", lambda: None) as progress:
            card.say("Starting the runs. The first time, this compiles the fast loop.")
            done = st.session_state.repeated = {shown.id: _repeat(shown, fork, seeds, progress)}
    if found := done.get(shown.id):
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
