"""The controls that say how a branch differs from A."""

from functools import partial
from typing import Any

import streamlit as st

from spade_core.player.scene import Scene
from spade_core.replay.branch import START, Fork
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.following import follower
from spade_core.ui.shared.run.pair_link import branch_fields, write_fork
from spade_core.ui.shared.run.settings import Settings

UNUSED_BY_GBEST = ("k0", "vk", "n_exp")


def show(controls: Controls, settings: Settings, parent: Scene) -> Fork:
    fork = _fitted(controls["fork"], settings, len(parent) - 1)
    controls.set(fork=fork)
    controls.link(**write_fork(fork))
    values = settings | fork.changes
    for name, field in branch_fields(settings["swarm_size"]).items():
        unused = values["guide"] == "gbest" and name in UNUSED_BY_GBEST
        field.widget(
            field.label,
            disabled=unused,
            help="B follows gbest, so its links change nothing." if unused else None,
            width=105 if field.span else 200,
            **follower(f"b_{name}", values[name], partial(_changed, controls, name)),
        )
    after = None if fork.after == START else fork.after
    st.number_input(
        "Branch after iteration",
        *(0, len(parent) - 1, None),
        placeholder="From the start",
        width=175,
        **follower("b_after", after, partial(branch_at, controls)),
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
        **follower("b_winner", fork.winner, partial(_winner_chosen, controls)),
    )
    return fork


def branch_at(controls: Controls, t: int | None) -> None:
    fork = controls["fork"]
    winner = None if t is None else fork.winner
    controls.set(fork=fork._replace(after=START if t is None else t, winner=winner))


def _changed(controls: Controls, name: str, value: Any) -> None:
    fork = controls["fork"]
    controls.set(fork=fork._replace(changes=fork.changes | {name: value}))


def _winner_chosen(controls: Controls, winner: int | None) -> None:
    controls.set(fork=controls["fork"]._replace(winner=winner))


def _fitted(fork: Fork, settings: Settings, last: int) -> Fork:
    """B within A's limits, which the sidebar may have moved. A value equal to A's is no change."""
    fields = branch_fields(settings["swarm_size"])
    changes = {name: fields[name].nearest(value) for name, value in fork.changes.items()}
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
