"""Side by side's link: the run A, and what B does otherwise."""

from typing import Any, NamedTuple

from spade_core.optimisers.replay.branch import START, Fork
from spade_core.ui.shared import fields
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links
from spade_core.ui.shared.run.settings import NO_RIVAL, controls, rivals
from spade_core.ui.shared.run.view_link import MAX_ITERATION


class PairLink(NamedTuple):
    a: links.RunLink
    fork: Fork
    rival: str | None  # B's optimiser, unless B is a branch of A


def read(query: Query) -> PairLink:
    a = links.read(query, phases=False)
    fork = _read_fork(query, a.settings)
    rival = query.take("b_algorithm", NO_RIVAL, fields.named(rivals()))
    return PairLink(a, fork, None) if rival == NO_RIVAL else PairLink(a, Fork(START, {}), rival)


def write(link: PairLink) -> dict[str, Any]:
    """A's parameters, and those in which B differs. None stands for what is left out."""
    a, fork, rival = link
    return {
        **links.write(a.settings, a.axes),
        "b_algorithm": rival,
        **{f"b_{name}": value for name, value in fork.changes.items()},
        "branch": None if fork.after == START else fork.after,
        "winner": None if fork.winner is None else fork.winner + 1,
    }


def _read_fork(query: Query, settings: dict[str, Any]) -> Fork:
    n = settings["swarm_size"]
    given = {
        name: query.take(f"b_{name}", settings[name], option.check)
        for name, option in controls(n).items()
        if option.in_branch
    }
    after, winner = query.whole("branch", START, 0, MAX_ITERATION), query.whole("winner", 0, 1, n)
    if winner and after == START:
        query.reject("winner needs branch, the iteration whose vote it wins")
    changes = {name: value for name, value in given.items() if value != settings[name]}
    return Fork(after, changes, winner - 1 if winner and after != START else None)
