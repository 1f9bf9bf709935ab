"""Tells an index, as in x_i or x[i+1], from a label, as in k_B, and from a product, as in k[S]."""

import re
from collections.abc import Collection

from spade_core.reading.formulas.context import Context
from spade_core.reading.formulas.families import COUNTS, USUAL_INDICES
from spade_core.reading.formulas.spelling import GREEK
from spade_core.reading.formulas.tokens import (
    BRACKETS,
    NAME,
    NUMBER,
    SERIES,
    Token,
    enclosed,
    kinds_of,
    level,
)
from spade_core.reading.formulas.tree import function_named

IN_AN_INDEX = (NAME, NUMBER, *"+-*/,:()", "len")


class Subscripts:
    """Finds a formula's `indices`, the `stems` that carry them, and the names it has `defined`."""

    def __init__(self, context: Context, found: list[Token]) -> None:
        self.text, self.known, self.model = context.text, context.known, context.model
        self.tokens, self.refuse = _with_loops_indexed(found), context.refuse
        self.names = {token.text for token in self.tokens if token.kind == NAME}
        self.indices, self.defined = set[str](), set[str]()
        self._find_bindings(context.constraints)
        self.ranged = bool(self.indices) or SERIES in kinds_of(found)
        if self.ranged and not (self.model and self.indices):
            self.indices |= USUAL_INDICES
        self.stems = {parts[0] for name in self.names if (parts := self._cut(name, self.indices))}
        self.stems |= {t.text for at, t in enumerate(self.tokens) if self._has_plain_index(at)}

    def separated(self) -> list[Token]:
        """The tokens, with the sign _ and brackets for each index."""
        done = []
        for at, token in enumerate(self.tokens):
            if token.kind != NAME:
                done.append(token)
            elif run_on := self._run_on(at):
                stem, index, factor = run_on.groups()
                done += [*_spelled_out(token, stem, [index]), token._replace(text=factor)]
            elif factors := self._factors(token):
                done += [each for factor in factors for each in _spelled_out(token, *factor)]
            else:
                self._check_not_free(token)
                done += [token, token._replace(kind="_")] if self._is_indexed(at) else [token]
        return done

    def _find_bindings(self, constraints: bool) -> None:
        """A comma begins a definition, as in ", n = 10", unless it separates `constraints`."""
        kinds = kinds_of(self.tokens)
        owners, defining = list[str](), False  # what stands before each open bracket
        for at, (kind, name, *_) in enumerate(self.tokens[:-1]):
            before, after = kinds[at - 1], kinds[at + 1]
            defining = defining or kind == "where"
            if kind in BRACKETS:
                under_sign = before == "_" and kinds[at - 2] == SERIES
                owners.append(SERIES if under_sign or (before == "," and owners) else before)
            elif kind in BRACKETS.values():
                del owners[-1:]
            elif kind == NAME and self._is_bound(at, owners[-1:] == [SERIES]):
                self.indices.add(name)
            elif kind == NAME and after == "=" and not owners:
                listed = before in (",", ";", "and", "for") and not constraints
                self.defined |= {name} if defining or listed else set()

    def _is_bound(self, at: int, in_series: bool) -> bool:
        """Whether this name is given a range here."""
        kinds = kinds_of(self.tokens[max(at - 3, 0) : at + 6])
        before, after = kinds[: min(at, 3)], kinds[min(at, 3) + 1 :]
        if before[-2:] == [SERIES, "_"] or (before[-1:] == ["for"] and after[0] != "="):
            return True
        if not before or before[-1] not in (",", ";", "for", *BRACKETS):
            return False
        if after[0] == "=":
            return in_series or bool({"..", ":", "range"} & set(after))
        if not in_series or "_" in before or after[:2] != [",", NUMBER]:
            return in_series and "_" in before
        return any(self.tokens[each].kind == "," for each in level(self.tokens, at + 2))

    def _cut(self, name: str, indices: Collection[str]) -> tuple[str, list[str]] | None:
        """The stem and the indices of a name such as x_ij or xij."""
        stem, _, label = name.partition("_")
        if not label and name != "pi" and name[0] not in indices and set(name[1:]) <= USUAL_INDICES:
            stem, label = name[0], name[1:]
        parts = label.split("_") if label in indices or "_" in label else list(label)
        fits = all(part in indices or (part.isdigit() and "_" in label) for part in parts)
        return (stem, parts) if fits and any(part in indices for part in parts) else None

    def _run_on(self, at: int) -> re.Match[str] | None:
        """The stem, the index and the next factor of a name as in a_ix or x_ix_{i+1}."""
        name = self.tokens[at].text
        found = re.fullmatch(r"(\w)_(\w)(\w)", name)
        if not found or found[2] not in self.indices or name in self.known:
            return None
        factor = found[3] in {*self.known, *self.names, "x"} - self.indices - COUNTS
        return found if factor or self.tokens[at + 1].kind == "_" else None

    def _factors(self, token: Token) -> list[tuple[str, list[str]]]:
        """The indexed names that a name is made of: one in x_i, and two in a_ix_i."""
        name = token.text
        if not self.ranged or name in self.indices or (self.model and name in self.known):
            return []
        if token.lowered:
            name = f"{name[: -token.lowered]}_{name[-token.lowered :]}"
        counted = name.partition("_")[0] in self.stems or name[0] in "xX"
        indices = self.indices | (COUNTS | self.defined if counted else set())
        if one := self._cut(name, indices):
            return [one]
        pieces = re.findall(r"[^\W\d_]_[^\W\d_]+?(?=[^\W\d_]_|$)", name)
        several = [cut for piece in pieces if (cut := self._cut(piece, indices))]
        if several and len(several) == len(pieces) and "".join(pieces) == name:
            return several
        stem, _, label = name.partition("_")
        if set(re.findall(r"[^\W\d_]+", label)) & self.indices:
            reason = f"write an index in braces, as in {stem}_{{2*i}} or {stem}_{{i,1}}"
            self.refuse(reason, token)
        return []

    def _has_plain_index(self, at: int) -> bool:
        """Whether only indices follow this name in brackets, as in x(i) and x[i, j]."""
        kind, name, *_ = self.tokens[at]
        if kind != NAME or name in self.indices | COUNTS or function_named(name):
            return False
        opening = self.tokens[at + 1]
        texts = {token.text for token in enclosed(self.tokens, at + 1)} - {","}
        short = len(name) == 1 or name in GREEK.replace("pi", "").split()
        indexing = opening.kind == "[" or (opening.kind == "(" and short)
        return indexing and not opening.spaced and bool(texts) and texts <= self.indices

    def _is_indexed(self, at: int) -> bool:
        """Whether the bracket after this name holds its index."""
        name, opening = self.tokens[at].text, self.tokens[at + 1]
        if (
            opening.kind not in "(["
            or opening.spaced
            or name in self.indices
            or function_named(name)
        ):
            return False
        inside = enclosed(self.tokens, at + 1)
        if not inside or (self.tokens[at - 1].kind == "^" and self.ranged and name in COUNTS):
            return False
        if opening.kind == "[" and (name in self.stems or ":" in kinds_of(inside)):
            return True
        names = {token.text for token in inside if token.kind == NAME}
        if any(token.kind not in IN_AN_INDEX or "." in token.text for token in inside):
            return False
        if not self.ranged:
            likely = {*USUAL_INDICES, "n"}.difference(self.known).union("t" * self.model)
            leads = not names or inside[0].kind == NAME
            plain = leads and names <= likely and all(t.kind not in "*/()" for t in inside)
            return opening.kind == "[" and (plain or name in self.defined)
        if not names <= self.indices | COUNTS | self.defined:
            return False
        if opening.kind == "(" and name not in self.stems and names & self.indices:
            if name in COUNTS | self.defined | {"pi"}:
                return False
            reason = f"write {name}[…] for an index, or {name}*(…) for a product"
            self.refuse(reason, opening)
        return opening.kind == "[" or name in self.stems

    def _check_not_free(self, token: Token) -> None:
        """Refuse an x_i that is in no sum. K_i is a name, and so is r_i beside r_o."""
        name, cut = token.text, len(token.text) - token.lowered
        stem, label = (name[:cut], name[cut:]) if token.lowered else name.partition("_")[::2]
        indexed = label in ("i", "j", "ij") or (stem == "x" and label in ("k", "n"))
        if name in self.known or not indexed or (len(stem) > 1 and stem not in GREEK.split()):
            return
        if self.model:
            if stem in self.known and stem.islower() and not re.search(rf"\b{stem}\b", self.text):
                reason = f"write {stem} for the column, or {stem}0 for a parameter"
                self.refuse(reason, token)
            return
        labels = {each[len(stem) :].lstrip("_") for each in self.names if each.startswith(stem)}
        labelled = any(each.isalpha() and each not in ("i", "j", "ij", "k", "n") for each in labels)
        if not labelled and (stem.islower() or stem in "XY"):
            self.refuse(
                f"{stem}_{label} has an index, but there is no sum. Write sum({stem}_i^2, i=1..10) "
                f"or, in a constraint, add for i=1..10. For one variable, write {stem}1",
                token,
            )


def _with_loops_indexed(found: list[Token]) -> list[Token]:
    """Python's sum(v^2 for v in x) as sum(x_i^2 for i)."""
    unused = sorted(USUAL_INDICES - {token.text for token in found})
    done = list(found)
    for at in reversed(range(len(found) - 4)):
        word, item, within, family, closing = found[at : at + 5]
        kinds = word.kind, item.kind, within.text, family.kind
        if kinds == ("for", NAME, "in", NAME) and closing.kind in ")]" and unused:
            done[at + 1 : at + 4] = [item._replace(text=unused[0])]
            start = next(a for a in range(at, -1, -1) if a == 0 or found[a].kind == SERIES)
            for each in (a for a in range(start, at) if found[a].text == item.text):
                done[each] = found[each]._replace(text=f"{family.text}_{unused[0]}")
    return done


def _spelled_out(token: Token, stem: str, indices: list[str]) -> list[Token]:
    signs = ["_", "(", *" , ".join(indices).split(), ")"]
    kinds = [NUMBER if s.isdigit() else NAME if s[0].isalpha() else s for s in signs]
    return [
        token._replace(text=stem, lowered=0),
        *(Token(kind, sign, token.place, False) for kind, sign in zip(kinds, signs, strict=True)),
    ]
