"""What every step knows about the formula that it reads, and how it refuses one."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, NoReturn

from spade_core.reading.formulas.tokens import FormulaError, Token
from spade_core.reading.formulas.tree import Node


class Context(NamedTuple):
    text: str
    known: Sequence[str] = ()  # names that are variables for certain
    only: bool = False  # whether no other name is
    model: bool = False  # whether it is fitted to data, so that the known names are mostly columns
    constraints: bool = False  # whether it is a list of comparisons
    constants: Collection[str] = ()  # those of e and E that are variables only if they are known
    size: int | None = None  # the count of a sum that gives none, or gives a name such as n

    def refuse(self, reason: str, where: Token | Node) -> NoReturn:
        raise FormulaError(reason, self.text, where.place)
