"""What each name in a model stands for: a column of the table, or a parameter."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from itertools import pairwise

from spade_core.reading.formulas import parsing
from spade_core.reading.formulas.naming import FACTOR
from spade_core.reading.formulas.parsing import Formula
from spade_core.reading.formulas.tokens import NAME, FormulaError, tokens
from spade_core.reading.formulas.tree import CONSTANTS, function_named
from spade_core.reading.tables.columns import Columns

MOST_PARAMETERS = 100


def parsed(
    text: str, table: Columns, ranged: Sequence[str] = (), target: int | None = None
) -> Formula:
    """The model's formula. Names such as Ea and Tc are taken whole, even without a range."""
    symbols = [symbol for j in table.named if (symbol := table.symbol(j)).isidentifier()]
    pairs = pairwise(tokens(text, [*ranged, *symbols]))
    uncalled = {t.place: t.text for t, after in pairs if t.kind == NAME and after.kind != "("}
    written = {name for name in uncalled.values() if not function_named(name)}
    # Capitals count where a name is written both ways, as in sin(2*pi*t/T).
    spellings = Counter(name.casefold() for name in written if name.casefold() not in CONSTANTS)
    declared = {name for name in written if spellings[name.casefold()] > 1}
    if "=" not in text:
        declared |= written & _other_case(table, target, spellings)
    # Where every other parameter has its range, an e with none is the constant.
    unranged = written - {*ranged, *table.find_each(written - {*ranged}), "pi"}
    constants = ["e"] * (unranged == {"e"})
    first_error = None
    for _ in range(MOST_PARAMETERS):
        try:
            known = [*ranged, *symbols, *sorted(declared)]
            return parsing.formula(text, known, model=True, constants=constants)
        except FormulaError as error:
            name = uncalled.get(error.place)
            if name in declared:
                raise first_error or error from None
            if name is None or _may_be_a_product(name, written, symbols):
                raise
            first_error = error
            declared.add(name)
    raise too_many()


def _other_case(table: Columns, target: int | None, written: Collection[str]) -> set[str]:
    """The letter of the column to predict, so that a*exp(-k*t) can predict a column A."""
    if target is None:
        measured = measurements(table, table.named)
        if not measured or any(table.symbol(j).casefold() not in written for j in measured):
            return set()
        target = measured[-1]
    return {table.symbol(target).swapcase()} if len(table.symbol(target)) == 1 else set()


def measurements(table: Columns, columns: Sequence[int]) -> list[int]:
    """The columns of numbers, but not of dates, the rows' numbers or another's uncertainties."""
    return [j for j in columns if table.holds_measurements(j)]


def _may_be_a_product(name: str, written: Collection[str], symbols: Sequence[str]) -> bool:
    """Whether it may be one, as bx is beside a column x. Tm is a name if T also stands alone."""
    factors = FACTOR.findall(name)
    absent = {symbol.casefold() for symbol in symbols if symbol not in written}
    return (
        len(factors) < 2
        or factors[-1] in symbols
        or factors[-1].casefold() in absent
        or all(factor in written for factor in factors)
    )


def too_many() -> ValueError:
    return ValueError(f"a model may have at most {MOST_PARAMETERS} parameters")


def columns_of(formula: Formula, table: Columns, ranged: Collection[str] = ()) -> dict[str, int]:
    """The names, on either side, that are columns. One with a range is a parameter."""
    names = dict.fromkeys([*formula.left_variables, *formula.variables])
    found = table.find_each(name for name in names if name not in ranged)
    # The parser has spelled a column's letter as the table does, unless it is another name.
    others = {(symbol.swapcase(), j) for j in found.values() if len(symbol := table.symbol(j)) == 1}
    return {n: j for n, j in found.items() if (n, j) not in others or n == n.swapcase()}


def headed_by(left: str, table: Columns) -> int | None:
    """The column that already holds a left side, as one headed ln(k), ln k or 1/v does."""

    def letters(text: str) -> str:
        return re.sub(r"[\s_()\[\]]", "", text.casefold()).replace("ln", "log")

    spellings = {j: (table.names[j], table.symbol(j)) for j in table.named}
    return next((j for j, both in spellings.items() if letters(left) in map(letters, both)), None)


def check_spelling(
    text: str, formula: Formula, table: Columns, unranged: Sequence[str], unused: Sequence[int]
) -> None:
    """Refuses a parameter whose name looks like a mistyped column."""
    spare = {table.symbol(j).casefold(): j for j in unused}
    for name in unranged:
        folded, stem = name.casefold(), name.casefold().rstrip("0123456789_")
        alike = [
            symbol
            for symbol in spare
            if (min(len(folded), len(symbol)) > 2 and _resembles(folded, symbol))
            or (stem != folded and symbol[-1:].isdigit() and symbol.rstrip("0123456789_") == stem)
        ]
        if alike:
            reason = (
                f"{name} is none of the columns {table.listed()}. Did you mean "
                f"{table.symbol(spare[alike[0]])}? If it is a parameter, give it a range or "
                "another name"
            )
            raise FormulaError(reason, text, formula.places[name])


def _resembles(name: str, symbol: str) -> bool:
    """Whether it may be a slip for the symbol. rate0 and rate_max are none for rate."""
    longer = name.startswith(symbol) and (len(name) > len(symbol) + 1 or not name.isalpha())
    close = name[0] == symbol[0] and get_close_matches(name, [symbol], cutoff=0.74)
    return not longer and bool(close or symbol.startswith(name))
