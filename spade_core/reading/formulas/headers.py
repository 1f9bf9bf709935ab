"""What stands around a formula's expression: a goal, a header or left side, and a noise term."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from spade_core.reading.formulas import families, naming
from spade_core.reading.formulas.context import Context
from spade_core.reading.formulas.keywords import SERIES_NAMES, STARTS
from spade_core.reading.formulas.tokens import (
    END,
    NAME,
    NO_DERIVATIVES,
    VARIABLE,
    Token,
    enclosed,
    kinds_of,
    level,
)
from spade_core.reading.formulas.tree import RESERVED, function_named

GOAL = re.compile(r"(?:arg_?)?(min|max)(?:imi[sz]e|imum)?(_\w+)?", re.IGNORECASE)
# On the tokens' kinds: "y =", "f(x, y) =" or "f(x1, ..., x5) =".
HEADER = re.compile(rf"(?:{NAME}|[ΣΠ])(\({NAME}((?:[,;|]|,?\.\.,?){NAME})*\))?=")
NOISE = re.compile(r"(?:e|ε|eps|epsilon|err|error|noise|residual)(?:_[it])?")
DERIVATIVE = re.compile(r"d\^?\(?2?\)?(\w+)/d(\w+?)(\^\(?2\)?)?")
MOST_LISTED = 1_000


class Header(NamedTuple):
    length: int = 0  # in tokens
    subject: str | None = None
    listed: tuple[str, ...] = ()


def goal(found: list[Token], known: Collection[str]) -> tuple[str | None, list[Token]]:
    """The "min" or "max" with which a formula begins, and the tokens after it."""
    first, *rest = found
    if first.kind != NAME or first.text in known or not (word := GOAL.fullmatch(first.text)):
        return None, found
    if rest[0].kind == ":":
        return word[1].lower(), rest[1:]
    called = "," in kinds_of(enclosed(rest, 0)) or not rest[0].spaced
    # max_load - x begins with a variable.
    operand = rest[0].kind in STARTS or (rest[0].kind == "-" and not word[2])
    labelled = word[2] and word[2][1:] not in {token.text.partition("_")[0] for token in rest}
    if not operand or labelled or (called and first.text.casefold() in RESERVED):
        return None, found
    return word[1].lower(), rest


def header(context: Context, found: list[Token]) -> Header:
    kinds, known, model = kinds_of(found), context.known, context.model
    length = kinds.index("=") + 1 if "=" in kinds else 0
    name, called = found[0].text, length > 2
    compares = found[length - 1].text == "==" and "?" in kinds
    if not HEADER.fullmatch("".join(kinds[:length])) or compares:
        return Header()
    if called and (name.casefold() in RESERVED or (model and _is_operation(name, known))):
        return Header()
    if model and name not in known:
        _check_subject(context, found, length)
    if not called and kinds[3:4] == ["("]:  # as in z = f(x, y) =
        second = header(context._replace(model=False), found[2:])
        return Header(2 + second.length, name, second.listed)
    listed = _listed(found[2 : length - 2])
    if len(set(listed)) < len(listed):
        context.refuse("a variable is listed twice", found[2])
    return Header(length, name, tuple(listed))


def _is_operation(name: str, known: Collection[str]) -> bool:
    return name not in known and bool(function_named(name) or name in SERIES_NAMES)


def _listed(found: list[Token]) -> list[str]:
    """The names that a header lists. In f(x1, ..., xn), x stands for its whole family."""
    listed: list[str] = []
    items = [token for token in found if token.kind in (NAME, "..")]
    for before, token in zip([None, *items], items, strict=False):
        if not before or before.kind != "..":
            listed += [token.text] * (token.kind == NAME)
        elif stretch := families.between(listed[-1], token.text, MOST_LISTED):
            listed += stretch[1:]
        else:
            stem = listed[-1].rstrip("0123456789_")
            listed = [*(each for each in listed if each.rstrip("0123456789_") != stem), stem]
    return listed


def _check_subject(context: Context, found: list[Token], length: int) -> None:
    """Refuse a model's header that hides a function of the data, such as probit(y), lny or ẏ."""
    name, known = found[0], context.known
    if set(unicodedata.normalize("NFD", name.text)) & {"\u0307", "\u0308"}:
        context.refuse(NO_DERIVATIVES, name)
    listed = [token.text for token in found[1:length] if token.kind == NAME]
    if not listed:
        naming.check_brackets(context, name, known)
        return
    right = naming.Naming(Context(context.text, known, model=True), found[length:]).resolved()
    used = {token.text for token in right if token.kind == VARIABLE}
    if len(used) > 1 and all(each in known and each not in used for each in listed):
        context.refuse(naming.no_function(name.text), name)


def with_plain_left(context: Context, found: list[Token]) -> list[Token]:
    """A model's tokens, with ln y(t) as ln(y), and with y_i = a*x_i as y = a*x."""
    if not (equals := next((at for at in level(found, 0) if found[at].kind == "="), 0)):
        return found
    left, known = found[:equals], context.known
    derivative = DERIVATIVE.fullmatch("".join(token.text for token in left))
    if derivative and not {f"d{derivative[1]}", f"d{derivative[2]}"} <= set(known):
        context.refuse(NO_DERIVATIVES, found[0])
    for at, token in enumerate(found[equals:-1] if found[equals].text == "~" else (), equals):
        if token.text == "I" and found[at + 1].kind == "(" and "I" not in known:
            reason = "give each term its parameter, as in y ~ a + b*x + c*x^2"
            context.refuse(reason, token)
    if any(_in_row(token, known) != token for token in left):
        found = [_in_row(token, known) for token in found]
    # In log(y(t)) and N(t)/N0, the brackets say what the column depends on.
    on_the_right = {token.text for token in found[equals:]}
    for at in reversed(range(equals - 3) if equals > 4 else ()):
        column, opening, argument, closing = found[at : at + 4]
        called = (opening.kind, argument.kind, closing.kind) == ("(", NAME, ")")
        if called and column.text in known and argument.text in on_the_right:
            found, equals = [*found[: at + 1], *found[at + 4 :]], equals - 3
    left = found[:equals]
    two_names = kinds_of(left) == [NAME, NAME]
    if two_names and left[0].text not in known and function_named(left[0].text):
        opening, closing = (Token(sign, sign, left[1].place, False) for sign in "()")
        return [found[0], opening, found[1], closing, *found[2:]]
    return found


def _in_row(token: Token, known: Collection[str]) -> Token:
    ending = "i" if token.lowered else "_i"
    stem = token.text.removesuffix(ending)
    column = stem in known or NOISE.fullmatch(stem)
    return token._replace(text=stem, lowered=0) if column and token.text not in known else token


def without_noise(found: list[Token], known: Collection[str]) -> tuple[list[Token], list[str]]:
    """A model's tokens without a last term such as + ε, and a note if there was one."""
    if kinds_of(found[-3:]) != ["+", NAME, END] or len(found) < 4:
        return found, []
    name, others = found[-2].text, {token.text for token in found[:-2]}
    parameter = {"c", "d"} <= others if name == "e" else name in others
    if name in known or parameter or not NOISE.fullmatch(name):
        return found, []
    note = f"The last term, {name}, is read as the noise. To fit it, rename it or give it a range."
    return [*found[:-3], found[-1]], [note]
