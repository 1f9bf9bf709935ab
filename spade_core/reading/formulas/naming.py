"""Decides what each name in a formula stands for."""

import re
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches
from functools import cache

from spade_core.reading.formulas import families, keywords
from spade_core.reading.formulas.context import Context
from spade_core.reading.formulas.families import COUNTS
from spade_core.reading.formulas.subscripts import Subscripts
from spade_core.reading.formulas.tokens import (
    BRACKETS,
    CONSTANT,
    FUNCTION,
    NAME,
    NO_DERIVATIVES,
    NO_INFINITY,
    NUMBER,
    VARIABLE,
    Token,
    enclosed,
    kinds_of,
)
from spade_core.reading.formulas.tree import (
    CONSTANTS,
    FUNCTIONS,
    RESERVED,
    SYNONYMS,
    function_named,
)

# What a name such as 2pix or x1x2 could be made of.
FACTOR = re.compile(r"pi|[^\W\d_][0-9]*")
# Each may be Euler's number or a variable.
LETTERS = ("e", "E")
USUAL_VARIABLES = {"x", "y", "z"}
USUAL_FUNCTIONS = {*"fghFGHΦΘζ", "J0", "J1"}
DERIVATIVE = re.compile(r"d[^\W\d_]?/d[^\W\d_]")
# As in x_1x_2; and as in b_1x and k_BT.
NUMBERED = re.compile(r"(?:[^\W\d_]_[0-9]+){2,}")
RUN_ON = re.compile(r"([^\W\d_]+_(?:[0-9]+|B))([^\W\d_])")
# As in sin2x, cosθ and ln2.
UNBRACKETED = re.compile(r"(?:sin|cos|tan|ln|log|sqrt)(?:[0-9]*[xyzα-ω]|[0-9]+t)|(?:ln|sqrt)[0-9]+")


class Naming:
    """Tells functions, constants and variables apart, with `notes` on what was doubtful."""

    def __init__(self, context: Context, found: list[Token]) -> None:
        subscripts = Subscripts(context, keywords.marked(found, context.known))
        self.context, self.refuse, self.model = context, context.refuse, context.model
        self.tokens = subscripts.separated()
        keywords.check_no_prose(context, self.tokens)
        for token in self.tokens if self.model or not subscripts.ranged else ():
            if token.kind == "len":  # it is the count of a sum's terms
                self.refuse(no_function(token.text), token)
        names = [token.text for token in self.tokens if token.kind == NAME]
        # Which names a sum makes is known only once it is spelled out, so those are checked then.
        self._indexed = subscripts.ranged or "_" in kinds_of(self.tokens)
        self.only = context.only and not self._indexed
        bound = (subscripts.indices | COUNTS) & set(names) if subscripts.ranged else set()
        stems = {stem[-1] for stem in subscripts.stems if set(stem[:-1]) <= subscripts.indices}
        self.known = {*context.known, *subscripts.defined, *bound, *stems}
        self._folded, self._used = _by_folded(sorted(self.known)), _by_folded(names)
        self._followers: dict[str, list[int]] = {}
        for at, token in enumerate(self.tokens):
            self._followers.setdefault(token.text, []).append(at + 1)
        self._free = set(names) - subscripts.defined - bound
        self.notes: list[str] = []
        # Each looks at every use of a name, so it is asked once.
        self._is_letter, self._always_called = cache(self._letter), cache(self._only_called)

    def resolved(self) -> list[Token]:
        """The tokens, with FUNCTION, CONSTANT or VARIABLE for NAME."""
        found = []
        for at, token in enumerate(self.tokens):
            meanings = self._meanings(at) if token.kind == NAME else [token[:2]]
            found += [token._replace(kind=kind, text=text) for kind, text in meanings]
        return found

    def note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _known_as(self, name: str) -> str | None:
        spellings = self._folded.get(name.casefold(), [])
        return name if name in self.known else spellings[0] if len(spellings) == 1 else None

    def _meanings(self, at: int) -> Iterator[tuple[str, str]]:
        token = self.tokens[at]
        name, folded = token.text, token.text.casefold()
        called = self.tokens[at + 1].kind == "("
        if function := self._function(at):
            yield FUNCTION, function
        elif name not in self.known and name in CONSTANTS and not self._is_letter(name):
            yield CONSTANT, name
        elif known := self._known_as(name) or self._member(name):
            self._check_product(at)
            yield VARIABLE, known
        elif folded in CONSTANTS and not self._is_letter(name):
            yield CONSTANT, folded
        elif factors := self._factors(at):
            for factor in factors:
                yield (CONSTANT, factor) if factor == "pi" else (VARIABLE, factor)
        elif called and (name in USUAL_FUNCTIONS or not FACTOR.fullmatch(name)):
            self.refuse(no_function(name), token)
        elif folded in ("inf", "infinity"):
            self.refuse(NO_INFINITY, token)
        elif self.only:
            self.refuse(unknown(name, self.known), token)
        else:
            self._check_product(at)
            yield VARIABLE, name if folded == "e" else self._one_spelling(folded)

    def _function(self, at: int) -> str | None:
        token, following = self.tokens[at : at + 2]
        name, function = token.text, function_named(token.text)
        if not function:
            return None
        if name == "LOG":
            self.note("LOG is read as the natural logarithm. For base 10, write LOG10.")
        if name.casefold() in RESERVED:
            return function if following.kind == "(" or not self._known_as(name) else None
        if self._known_as(name) and (name != "Γ" or name in self.known):
            if following.kind == "(":
                self.note(f"{name} is a variable here, so {name}(…) is read as a product.")
            return None
        if not self._is_called(at + 1):
            # gamma x is a product, and erf x a slip.
            slip = following.kind in (NAME, NUMBER) and function not in ("gamma", "square", "sec")
            return function if slip else None
        if not self._always_called(name):
            reason = f"{name} is used as a variable too; rename that, or write {name}*(…)"
            self.refuse(reason, token)
        return function

    def _is_called(self, following: int) -> bool:
        """Whether it is used like Erf[x] or sec^2(x). In gamma[1-x], the letter is a factor."""
        kinds = "".join(kinds_of(self.tokens[following : following + 5]))
        raised = kinds.startswith((f"^{NUMBER}(", f"^({NUMBER})(", f"^{{{NUMBER}}}("))
        if self.tokens[following - 1].text in ("gamma", "Γ"):
            return self.tokens[following].kind == "("
        return self.tokens[following].kind in BRACKETS or raised

    def _only_called(self, name: str) -> bool:
        return all(map(self._is_called, self._followers[name]))

    def _letter(self, name: str) -> bool:
        """Whether e or E is a variable. E is, unless as in E^x, and so is e in its turn."""
        if name not in LETTERS or self.only:
            return False
        after = [self.tokens[at : at + 2] for at in self._followers[name]]
        if any(each[0].kind == "^" and each[1].kind != NUMBER for each in after):
            return False
        doubtful = name == "E" or {"c", "d"} <= self._free
        in_turn = name == "E" or set("cd" if self.model else "abcd") <= self._free
        letter = in_turn and name not in self.context.constants
        if letter and (name == "e" or not self.model):
            self.note(f"{name} is read as a variable. For the constant, write exp(1).")
        elif not letter and (doubtful or self.model):
            remedy = f"To vary it, rename it or give it a range, as in {name}=0:1."
            self.note(f"{name} is read as the constant 2.718…. {remedy}")
        return letter

    def _member(self, name: str) -> str | None:
        """The known name that this spells otherwise, such as x1 for x_1, or x_1_2 for x12."""
        stem, indices = families.split(name)
        family = families.members(name[: len(stem)], self.known) if indices else {}
        if indices in family:
            return family[indices] if self.only or family[indices] not in self._followers else None
        return family.get(tuple(map(int, str(indices[0])))) if len(indices) == 1 else None

    def _check_product(self, at: int) -> None:
        """Refuse or note u(t). It looks like a call, as nobody needs those brackets to multiply."""
        token, opening = self.tokens[at : at + 2]
        inside = enclosed(self.tokens, at + 1) if opening.kind == "(" else []
        if opening.spaced or kinds_of(inside) != [NAME]:
            return
        if (self.tokens[at - 2].kind + self.tokens[at - 1].kind).endswith(("^", "^-")):
            return  # the grammar asks how far the exponent reaches
        name, argument = token.text, inside[0].text
        if not (self._known_as(name) or name in USUAL_VARIABLES) and self._always_called(name):
            self.refuse(no_function(name), token)
        if self.model and self.context.text.partition("=")[0].rstrip().endswith(f"({argument})"):
            reason = f"write {name} for a column, or {name}*{argument} for a product"
            self.refuse(reason, token)
        self.note(f"{name}({argument}) is read as {name} times {argument}.")

    def _factors(self, at: int) -> list[str]:
        """The known variables that run together in this name. A doubtful one is refused."""
        token, name = self.tokens[at], self.tokens[at].text
        check_brackets(self.context, token, self.known)
        ratio = self.tokens[at : at + 3]
        if DERIVATIVE.fullmatch("".join(each.text for each in ratio)) and not self.only:
            below = ratio[2].text
            if below not in self.known and {name[1:], below[1:]} & (self.known | USUAL_VARIABLES):
                self.refuse(NO_DERIVATIVES, token)
        if NUMBERED.fullmatch(name):
            return [self._known_as(each) or each for each in re.findall(r"\D_[0-9]+", name)]
        if (joined := RUN_ON.fullmatch(name)) and joined[2] in self.known | USUAL_VARIABLES:
            reason = f"{name} could be one name or a product; write {joined[1]}*{joined[2]}"
            self.refuse(f"{reason}, or rename it", token)
        factors = FACTOR.findall(name)
        if len(factors) < 2 or "".join(factors) != name:
            return []
        known = [factor if factor == "pi" else self._known_as(factor) for factor in factors]
        if all(known):
            return list(filter(None, known))
        likely = [
            bool(sure) or factor.casefold() in self._used or factor.casefold() in USUAL_VARIABLES
            for factor, sure in zip(factors, known, strict=True)
        ]
        if self.model:
            # A column comes last in a product, as in kt, and first in a name, as in Tm.
            last = factors[-1] in self.known | USUAL_VARIABLES
            doubtful = (last and len(factors) == 2) or all(
                factor in {*self.known, *self._followers, *USUAL_VARIABLES, "pi"}
                for factor in factors
            )
        else:
            doubtful = all(likely) or (len(factors) == 2 and any(likely))
        if doubtful and not self.only:
            reason = f"{name} could be one name or a product; write {'*'.join(factors)}"
            self.refuse(f"{reason}, or for one name {factors[0]}_{''.join(factors[1:])}", token)
        return []

    def _one_spelling(self, folded: str) -> str:
        *others, usual = sorted(self._used[folded])
        if others:
            self.note(f"{' and '.join([*others, usual])} are read as one name.")
        twin = re.sub(r"_(?=[0-9]+$)", "", usual)
        if twin != usual and twin in self._followers and not self._indexed:
            self.note(f"{twin} and {usual} are read as two names.")
        return usual


def check_brackets(context: Context, token: Token, known: Collection[str]) -> None:
    """Refuse a function that has run into its argument, as in sinx."""
    name = token.text
    for function in sorted(RESERVED, key=len, reverse=True):
        rest = name[len(function) :]
        if name.lower().startswith(function) and (
            rest in USUAL_VARIABLES or rest in known or UNBRACKETED.fullmatch(name)
        ):
            context.refuse(f"write {function}({rest})", token)


def no_function(name: str) -> str:
    guesses = get_close_matches(name.casefold(), [*FUNCTIONS, *SYNONYMS], 1, 0.7)
    hint = f"Did you mean {guesses[0]}?" if guesses else f"To multiply, write {name}*(…)."
    return f"there is no function {name}. {hint}"


def unknown(name: str, known: Collection[str]) -> str:
    names = ", ".join(families.in_order(known)[:10])
    return f"{name} is not among the variables ({names})" if names else f"{name} is no number"


def _by_folded(names: Sequence[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        found.setdefault(name.casefold(), []).append(name)
    return found
