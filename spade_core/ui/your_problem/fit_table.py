"""The table of a fit, and the role of each of its columns, which the link holds."""

from functools import partial
from typing import Any

from spade_core.fitting import names
from spade_core.fitting.column_choice import ColumnChoice
from spade_core.fitting.model import Model
from spade_core.reading.tables.columns import Columns
from spade_core.ui.shared import fields
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import spinner
from spade_core.ui.shared.tab_cache import cached
from spade_core.ui.shared.tables.measurements import Measurements
from spade_core.ui.shared.tables.preview import MarkedTable
from spade_core.ui.shared.visitors.held_uploads import HeldUpload

UNCHOSEN = "auto"
# A role is one of these, or a name in the model after an equals sign.
TITLES = {"target": "To predict", "sigma": "Uncertainties", "both": "To predict, with its ±"}


def model(
    controls: Controls, content: bytes, held: HeldUpload | None, text: str, place: Any
) -> tuple[Model | None, object]:
    """The model with its numbers, and all that it was made from. The table is drawn in `place`."""
    data = Measurements(content, held, "It cannot be read")
    found = stated = marked = None
    if table := data.table:
        _follow_headings(controls, _numbered(table))
        roles = ColumnRoles(controls, table)
        with data.attempting("The model cannot be fitted"):
            roles.tie(text)
            stated = data.source, text, roles.target, roles.sigma, roles.ties
            choice = partial(ColumnChoice, text, table, roles.target, roles.sigma, ties=roles.ties)
            found = cached(
                "model", stated, lambda _: Model(choice()), spinner("Reading the numbers")
            )
        marked = roles.marked(found)
    with place:
        data.show(marked, found.reading if found else None)
    return found, stated


class ColumnRoles:
    """The roles that the link and the person have given to a table's columns."""

    def __init__(self, controls: Controls, table: Columns) -> None:
        self._controls, self._table = controls, table
        self.target, self.sigma = self._column("target"), self._column("sigma")
        # The names whose columns were chosen. A link has them as t=1,k=0, with 0 for a parameter.
        self.ties: dict[str, int | None] = {}
        # The names that could be columns, and the column of each name that has one.
        self._names: list[str] = []
        self._tied: dict[str, int | None] = {}

    def _column(self, name: str) -> int | None:
        check = fields.named([UNCHOSEN, *_numbered(self._table)])
        self._controls.link(**{name: (chosen := self._controls.value(name, UNCHOSEN, check))})
        return None if chosen == UNCHOSEN else int(chosen) - 1

    def tie(self, text: str) -> None:
        """Finds the columns of a model's names. A bare name on the left is the one to predict."""
        pairs = (item.partition("=") for item in self._controls.text("columns", "").split(","))
        formula = names.parsed(text, self._table, target=self.target)
        self._names = [*(() if formula.subject else formula.left_variables), *formula.variables]
        self.ties = {
            name: int(n) - 1 if int(n) else None
            for name, _, n in pairs
            if name in self._names and n in ("0", *_numbered(self._table))
        }
        self._controls.link(columns=_linked(self.ties) or None)
        self._tied = {**names.columns_of(formula, self._table, self.ties), **self.ties}

    def marked(self, found: Model | None) -> MarkedTable:
        titles = TITLES | {f"={name}": f"{name} in the model" for name in self._names}
        roles = {j: f"={n}" for n, j in self._tied.items() if j is not None and n in self._names}
        sigma, predicted = self.sigma, found.target_column if found else self.target
        roles |= {j: role for role, j in (("sigma", sigma), ("target", predicted)) if j is not None}
        if sigma is not None and sigma == predicted:
            roles[sigma] = "both"
        rows = found.used_rows if found else self._table.rows
        return MarkedTable(self._table.block, rows, roles, titles, self._give)

    def _give(self, j: int, role: str) -> None:
        """Gives a column a role. It loses the one that it had, and another column loses this."""
        # A name on the left side may stand for the column to predict.
        freed = {name: None for name, i in self._tied.items() if i == j and role not in TITLES}
        chosen = {role.removeprefix("="): j} if role.startswith("=") else {}
        self._controls.set(columns=_linked(self.ties | freed | chosen))
        for name, had in (("target", self.target), ("sigma", self.sigma)):
            if role in (name, "both") or had == j:
                self._controls.set(**{name: str(j + 1) if role in (name, "both") else UNCHOSEN})


def _numbered(table: Columns) -> dict[str, str]:
    return {str(j + 1): table.names[j] for j in table.named}


def _follow_headings(controls: Controls, now: dict[str, str]) -> None:
    """Finds the chosen columns in a new table by their headings, and drops those it lacks."""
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


def _linked(ties: dict[str, int | None]) -> str:
    return ",".join(f"{name}={0 if j is None else j + 1}" for name, j in ties.items())
