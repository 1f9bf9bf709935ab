"""The table of a fit, and the role of each of its columns, which the link holds."""

from contextlib import suppress
from typing import Any

from spade_core.fitting import names
from spade_core.fitting.column_choice import ColumnChoice
from spade_core.fitting.model import Model
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import Question
from spade_core.ui.shared import fields
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import spinner
from spade_core.ui.shared.tab_cache import cached
from spade_core.ui.shared.tables import reading_view, uploads
from spade_core.ui.shared.tables.preview import MarkedTable
from spade_core.ui.shared.visitors.held_uploads import HeldUpload

UNCHOSEN = "auto"
# A role is one of these, or a name in the model after an equals sign.
TITLES = {"target": "To predict", "sigma": "Uncertainties", "both": "To predict, with its ±"}


def model(
    controls: Controls, content: bytes, holding: HeldUpload | None, text: str, place: Any
) -> tuple[Model | None, object]:
    """The model with its numbers, and all that it was made from. The table is drawn in `place`."""
    hints = reading_view.hints(holding)
    table = found = stated = question = None
    try:
        reading = spinner("Reading the table")
        table = cached("columns", (content, hints), lambda _: Columns.read(content, hints), reading)
        _follow_headings(controls, _numbered(table))
        target, sigma = (_column(controls, name, table) for name in ("target", "sigma"))
        ties = _ties(controls, text, table, target)
        stated = content, hints, text, target, sigma, ties
        found = cached(
            "model",
            stated,
            lambda _: Model(ColumnChoice(text, table, target, sigma, ties=ties)),
            spinner("Reading the numbers"),
        )
    except Question as error:
        question = error
    except ValueError as error:
        uploads.complain(error, "The model cannot be fitted" if table else "It cannot be read")
    marked = (
        _marked(controls, table, text, found) if table else reading_view.unmarked(content, hints)
    )
    said = [found.reading.block(), *found.reading.left_out] if found else []
    with place:
        reading_view.show(holding, marked, said, question)
    return found, stated


def _numbered(table: Columns) -> dict[str, str]:
    return {str(j + 1): table.names[j] for j in table.named}


def _follow_headings(controls: Controls, now: dict[str, str]) -> None:
    """Chosen columns go by their headings. One that a new table lacks is no longer chosen."""
    before, numbers = controls.get("headings", now), {name: j for j, name in now.items()}
    controls.set(headings=now)
    if before == now:
        return
    moved = {"0": "0"} | {j: numbers[name] for j, name in before.items() if name in numbers}
    pairs = (item.partition("=") for item in controls.get("columns", "").split(","))
    controls.set(
        **{name: moved.get(controls.get(name), UNCHOSEN) for name in ("target", "sigma")},
        columns=",".join(f"{name}={moved[j]}" for name, _, j in pairs if j in moved),
    )


def _column(controls: Controls, name: str, table: Columns) -> int | None:
    check = fields.choice(TITLES[name], {UNCHOSEN: ""} | _numbered(table)).check
    controls.link(**{name: (chosen := controls.value(name, UNCHOSEN, check))})
    return None if chosen == UNCHOSEN else int(chosen) - 1


def _names(text: str, table: Columns, target: int | None) -> list[str]:
    """Those in the model that could be columns. A bare one on the left is the one to predict."""
    formula = names.parsed(text, table, target=target)
    return [
        *dict.fromkeys([*(() if formula.subject else formula.left_variables), *formula.variables])
    ]


def _ties(
    controls: Controls, text: str, table: Columns, target: int | None
) -> dict[str, int | None]:
    """The names whose columns were chosen. A link has them as t=1,k=0, with 0 for a parameter."""
    pairs = (item.partition("=") for item in controls.text("columns", "").split(","))
    known, numbers = _names(text, table, target), {"0", *_numbered(table)}
    ties = {
        name: int(n) - 1 if int(n) else None
        for name, _, n in pairs
        if name in known and n in numbers
    }
    controls.link(columns=_linked(ties) or None)
    return ties


def _linked(ties: dict[str, int | None]) -> str:
    return ",".join(f"{name}={0 if j is None else j + 1}" for name, j in ties.items())


def _marked(controls: Controls, table: Columns, text: str, found: Model | None) -> MarkedTable:
    target, sigma = (_column(controls, name, table) for name in ("target", "sigma"))
    titles, ties, tied = {**TITLES}, dict[str, int | None](), dict[str, int | None]()
    # A fault in the model has been shown.
    with suppress(ValueError):
        titles |= {f"={name}": f"{name} in the model" for name in _names(text, table, target)}
        ties = _ties(controls, text, table, target)
        tied = {**names.columns_of(names.parsed(text, table, target=target), table, ties), **ties}
    roles = {j: f"={name}" for name, j in tied.items() if j is not None and f"={name}" in titles}
    predicted = found.target_column if found else target
    roles |= {j: role for role, j in (("sigma", sigma), ("target", predicted)) if j is not None}
    if sigma is not None and sigma == predicted:
        roles[sigma] = "both"

    def give(j: int, role: str) -> None:
        """A column loses the role that it had, and another loses this one."""
        # A name on the left side may stand for the column to predict.
        freed = {name: None for name, i in tied.items() if i == j and role not in TITLES}
        chosen = {role.removeprefix("="): j} if role.startswith("=") else {}
        controls.set(columns=_linked(ties | freed | chosen))
        for name, had in (("target", target), ("sigma", sigma)):
            if role in (name, "both") or had == j:
                controls.set(**{name: str(j + 1) if role in (name, "both") else UNCHOSEN})

    return MarkedTable(table.block, found.used_rows if found else table.rows, roles, titles, give)
