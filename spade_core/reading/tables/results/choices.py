"""What a user can say about their files of results. It wins over whatever the files suggest."""

from typing import NamedTuple

from spade_core.base import checks
from spade_core.reading.tables.hints import NO_HINTS, Hints, Question
from spade_core.reading.tables.known_words import spelling

NAMING = ("algorithm", "problem")
# A column with the role "split" keeps its values apart, as if they were further problems.
LABELLING = (*NAMING, "dimension", "run", "seed", "settings", "statistic", "split")
ROLES = (*LABELLING, "checkpoint", "value", "ignore")


class Choices(NamedTuple):
    hints: Hints = NO_HINTS
    against: str | None = None
    dimension: int | None = None
    higher_is_better: bool | None = None
    # The values to compare: headings, entrants, or a statistic such as "median".
    columns: tuple[str, ...] = ()
    # Pairs of a heading, a row's label or a place such as "column 2", and one of ROLES.
    roles: tuple[tuple[str, str], ...] = ()
    tolerance: float | None = None


NO_CHOICES = Choices()


class Wishes:
    """Looks labels up among the user's names, and notes which of those names were ever met."""

    def __init__(self, choices: Choices) -> None:
        self.choices, self._met = choices, set[str]()
        self._columns = {*map(spelling, choices.columns)}
        self._roles = {spelling(n): checks.one_of("a role", r, ROLES) for n, r in choices.roles}

    def role(self, *labels: str) -> str:
        """The role that was given to the first of these to have one, or ""."""
        self._met.update(names := [*map(spelling, labels)] if self._roles else [])
        return next((self._roles[name] for name in names if name in self._roles), "")

    def wants(self, label: str) -> bool:
        self._met.add(name := spelling(label))
        return name in self._columns

    def is_control(self, label: str) -> bool:
        return spelling(label) == spelling(self.choices.against or "") != ""

    def names(self, label: str) -> bool:
        """Whether the user has named it in any way, so that it means nothing else."""
        return self.wants(label) or self.is_control(label) or bool(self.role(label))

    def check(self) -> None:
        for name in (*self.choices.columns, *dict(self.choices.roles)):
            if spelling(name) not in self._met:
                raise ValueError(f"{name!r} is no heading, label or algorithm in these files")


def asking(cause: str, name: str, *roles: str) -> Question:
    return Question(cause, " or ".join(f"--role '{name}={role}'" for role in roles))
