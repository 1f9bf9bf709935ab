"""Finds the words and signs that belong to the grammar, such as sum, if and for.

Each can also be a variable's name, so its neighbours decide. A declared name is always a variable.
"""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from spade_core.reading.formulas.context import Context
from spade_core.reading.formulas.spelling import FRACTION, SUM_SIGNS
from spade_core.reading.formulas.tokens import (
    BRACKETS,
    CASES,
    END,
    MAX_LENGTH,
    NAME,
    NUMBER,
    RELATIONS,
    SERIES,
    FormulaError,
    Token,
    enclosed,
    kinds_of,
)

SERIES_NAMES = {
    **dict.fromkeys(("∑", "Σ", "sum", "summation", "symsum"), "sum"),
    **dict.fromkeys(("∏", "Π", "prod", "product"), "prod"),
    "mean": "mean",
}
SERIES_WORD = re.compile(r"(sum|prod)(?:_([^\W\d_]))?", re.IGNORECASE)
CHOOSERS = ("if", "iif", "ifelse", "if_else", "ifs", "where", "piecewise")
JOINERS = {word: word for word in ("if", "else", "and", "or", "for", "where")} | {"with": "where"}
IN_RANGES = {"in": "=", "from": "=", "to": ".."}
FILLERS = ("all", "each", "every")
PROSE = {"of", "over", "the", "wrt", "when", "then", "times", "plus", "minus", "integral", "lim"}
STARTS = (NAME, NUMBER, *BRACKETS, "|", "√", FRACTION, *SUM_SIGNS)
ENDS = (NAME, NUMBER, *BRACKETS.values(), "|", "!")
SUBJECT_TO = re.compile(r"\b(?:subject to|such that)\b|\bs\.t\.", re.IGNORECASE)


def check_no_constraints(text: str) -> None:
    if found := SUBJECT_TO.search(text, 0, MAX_LENGTH):
        reason = "give the constraints apart from the formula (--constraint, or Constraints)"
        raise FormulaError(reason, text, found.start())


def check_no_prose(context: Context, found: list[Token]) -> None:
    """Refuse a word that would be taken for a factor, as in x^2 over x."""
    for token, following in pairwise(found):
        word = token.kind == NAME and token.text.casefold() in PROSE
        if word and token.text not in context.known and following.kind in STARTS:
            reason = f"the word {token.text} is not read; if it is a variable, put * after it"
            context.refuse(reason, token)


def marked(found: list[Token], known: Collection[str]) -> list[Token]:
    """The tokens, with a kind of its own for each word of the grammar."""
    done: list[Token] = []
    folded = {name.casefold() for name in known}
    ranged = compares = False
    for at, token in enumerate(found[:-1]):
        before = done[-1].kind if done else END
        if token.kind == "|" and compares and before in (*ENDS, "or") and _means_or(found, at):
            done += [token._replace(kind="or")] * (before != "or")
        elif token.kind in SUM_SIGNS:
            # Π is also a letter, as in Π*V.
            letter = token.kind in "ΣΠ" and found[at + 1].kind in (*"*/+),=", END)
            done.append(token._replace(kind=NAME if letter else SERIES))
        elif token.kind == NAME and token.text.casefold() not in folded:
            done += _word(found, at, before, ranged)
        else:
            done.append(token)
        ranged = ranged or any(each.kind in (SERIES, "for") for each in done[-3:])
        compares = compares or token.kind in RELATIONS
    return [*done, found[-1]]


def _word(found: list[Token], at: int, before: str, ranged: bool) -> Iterator[Token]:
    token, following = found[at : at + 2]
    word, operand = token.text.casefold(), following.kind in STARTS
    inside = kinds_of(enclosed(found, at + 1))
    series, called = SERIES_WORD.fullmatch(word), following.kind == "(" and not following.spaced
    if series and following.kind == "|":
        operand = sum(each.kind == "|" for each in found[:at]) % 2 == 0
    if word in SERIES_NAMES and (called or following.kind == "_"):
        yield token._replace(kind=SERIES, text=word)
    elif series and operand:
        yield token._replace(kind=SERIES, text=series[1])
        if series[2]:
            yield from (token._replace(kind="_"), token._replace(text=token.text[-1]))
    elif word in CHOOSERS and following.kind in BRACKETS and ("," in inside or before not in ENDS):
        yield token._replace(kind=CASES)
    elif word in ("and", "or") and "," in inside and before not in ENDS:
        yield token._replace(kind=word)
    elif word in JOINERS and before in (*ENDS, ",", ";") and (operand or following.kind == "-"):
        yield token._replace(kind=JOINERS[word])
    elif word in IN_RANGES and ranged and before in ENDS and (operand or following.kind == "-"):
        yield token._replace(kind=IN_RANGES[word])
    elif (word == "not" and operand) or (word == "range" and before == "=" and ranged and called):
        yield token._replace(kind=word)
    elif word in ("true", "otherwise", "else") and before == "," and following.kind in ",)}]":
        yield token._replace(kind="otherwise")
    elif word in ("len", "length", "numel") and inside == [NAME]:
        yield token._replace(kind="len")
    elif not (word in FILLERS and before == "for") and not (word == "of" and ranged):
        yield token


def _means_or(found: list[Token], at: int) -> bool:
    """Whether this | joins conditions, as in (x < 0) | (x > 1) and x < 0 || x > 1."""
    first = at - (found[at - 1].kind == "|")
    after = first + 1 + (found[first + 1].kind == "|")
    if after == first + 2 and found[first].spaced and found[after].spaced:
        return True
    compared = any(each.kind in RELATIONS for each in enclosed(found, after))
    return compared and found[first - 1].kind == ")"
