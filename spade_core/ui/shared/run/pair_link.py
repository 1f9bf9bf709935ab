"""What Side by side's link says of B."""

from spade_core.replay.branch import START, Fork
from spade_core.ui.shared import fields
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import Field
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links, runs
from spade_core.ui.shared.run.settings import NO_RIVAL, options, rivals
from spade_core.ui.shared.view_link import MAX_ITERATION

EXAMPLE = Fork(START, {"k0": 10})


def arrive(controls: Controls) -> None:
    query = controls.query
    link = links.read(query, phases=False)
    if query.empty:
        controls.set(fork=controls.get("fork", EXAMPLE))
    else:
        fork, rival = read_b(query, link.settings["swarm_size"])
        controls.set(fork=fork, b_algorithm=rival)
    runs.open_link(controls, runs.or_on_show(link, query.empty))


def read_b(query: Query, n: int) -> tuple[Fork, str]:
    return read_fork(query, n), query.take("b_algorithm", NO_RIVAL, rival_field().check)


def rival_field() -> Field:
    return fields.choice("B's optimiser", {name: title for name, (title, _) in rivals().items()})


def branch_fields(swarm_size: int) -> dict[str, Field]:
    """The options that a branch may change."""
    return {
        name: option.field._replace(label=option.in_branch)
        for name, option in options(swarm_size).items()
        if option.in_branch
    }


def read_fork(query: Query, n: int) -> Fork:
    given = {name: query.take(f"b_{name}", None, f.check) for name, f in branch_fields(n).items()}
    after, winner = query.whole("branch", START, 0, MAX_ITERATION), query.whole("winner", 0, 1, n)
    if winner and after == START:
        query.reject("winner needs branch, the iteration whose vote it wins")
    changes = {name: value for name, value in given.items() if value is not None}
    return Fork(after, changes, winner - 1 if winner and after != START else None)


def write_fork(fork: Fork) -> dict[str, str]:
    """Only what differs from the parent."""
    query = {f"b_{name}": str(value) for name, value in fork.changes.items()}
    if fork.after != START:
        query["branch"] = str(fork.after)
    if fork.winner is not None:
        query["winner"] = str(fork.winner + 1)
    return query
