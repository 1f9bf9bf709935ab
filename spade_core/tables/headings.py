"""What a heading says: a symbol, a unit, and perhaps that it is another column's uncertainty."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

PREFIXED = (
    "m|g|s|A|K|mol|Hz|N|Pa|J|W|C|V|F|Ω|[Oo]hm|S|T|H|L|l|M|eV|bar|cal|Da|Bq|Gy|Sv|B|Wh|Ah|U|rad|Torr"
)
SYMBOLS = "°[CFK]?|%|‰|Å|[$€£¥]|h|d|a|y|[Aa]\\.? ?[Uu]\\.?|arb\\.?|dBm?|OD|pH|1|-|#"
WORDS = (
    "(?:milli|micro|nano|centi|kilo)?(?:sec|second|met(?:re|er)|gram|lit(?:re|er)|volt|amp)s?|"
    "(?:min|minute|hr|hour|day|week|wk|month|year|yr|degree|count|cell|unit|lb|pixel|cycle)s?|"
    "deg[CFK]?|celsius|kelvin|percent|pp[mbt]|rpm|psi|atm|mmHg|cp[sm]|cfu|r[fl]u|ft|in|mph|kph|"
    "usd|eur|gbp|abs|px|wt|vol|ml|mv|ma"
)
ONE_UNIT = re.compile(
    rf"(?:[fpnμumcdhkMG]?(?:{PREFIXED})|{SYMBOLS}|(?i:{WORDS}))(?:\^?[-−]?[1-4])?"
)
BRACKETED = re.compile(r"(.*?\S) ?/? ?(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^][]*)\]|\{(.*)\})")
# As in E/V, "Time, s" and "Time in s".
BEFORE_UNIT = re.compile(r" ?/ ?|, | in ")
SPREAD = (
    "err(?:or)?s?(?:bars?)?|unc(?:ert(?:aint(?:y|ies))?)?|sig(?:ma)?|σ|s[de]|sem|"
    "st(?:d|andard)?(?:dev(?:iation)?|err(?:or)?)|std|dev(?:iation)?|±|pm|fehler"
)
# These mean an uncertainty only before the name of another column.
SPREAD_OF = "d|δ|delta"
TIME = re.compile(
    r"(?:elapsed|rel(?:ative)?|total|run)?(?:time(?:stamp|point|step)?|date(?:time)?|elapsed|zeit|"
    r"datum|temps|tiempo|tempo|fecha|время|дата|时间|時間|時刻|日期|日付|tag|jahr|"
    r"(?:year|month|week|day|hour|minute|sec(?:ond)?|generation|step)s?)"
)
LONGEST = 200


class Heading(NamedTuple):
    symbol: str
    unit: str


def split(heading: str) -> Heading:
    """A slash parts off only what looks like a unit, since C/C0 and dy/dt are names."""
    symbol, unit = heading, ""
    cuts = BEFORE_UNIT.finditer(heading[:LONGEST])
    if cut := next((c for c in cuts if is_unit(heading[c.end() :])), None):
        symbol, unit = heading[: cut.start()], bare(heading[cut.end() :])
    whole = symbol.count("(") == symbol.count(")") and symbol.count("[") == symbol.count("]")
    if not unit or not whole or not any(map(str.isalpha, symbol)):
        found = BRACKETED.fullmatch(heading) if len(heading) <= LONGEST else None
        named = found and any(map(str.isalpha, found[1]))
        symbol, unit = (found[1], found[found.lastindex or 0]) if found and named else (heading, "")
    return Heading(bare(symbol), unit.strip())


def bare(text: str) -> str:
    """Without the brackets round it."""
    return text[1:-1].strip() if re.fullmatch(r"\([^()]*\)|\[[^][]*\]", text) else text


def is_unit(text: str) -> bool:
    parts = re.split(r"[ ·⋅*/()\[\]]+|\.(?=\w\w)", unicodedata.normalize("NFKC", text[:LONGEST]))
    return any(parts) and all(ONE_UNIT.fullmatch(part) for part in parts if part)


def is_time(heading: str) -> bool:
    """As in t, Time (s), day and time_h. A capital T is as likely a temperature."""
    symbol = split(heading).symbol
    stem, *rest = re.split("[ ._]", symbol)
    qualified = rest and (is_unit(" ".join(rest)) or rest[0] in ("since", "after", "elapsed"))
    spellings = [symbol, stem] if qualified else [symbol]
    return any(name == "t" or TIME.fullmatch(loose(name)) for name in spellings)


def matches(name: str, names: Mapping[int, str]) -> tuple[int, list[int]]:
    """The columns that answer best to a name, after a rank that is lower for a closer match."""
    symbols = {j: split(heading).symbol for j, heading in names.items()}
    tests: tuple[Callable[[int], bool], ...] = (
        lambda j: names[j] == name.strip(),
        lambda j: _plain(symbols[j]) == _plain(name),
        lambda j: loose(names[j]) == loose(name),
        lambda j: key(names[j]) == key(name),
        # One letter keeps its case here, so that C/mM leaves c free to be a parameter.
        lambda j: len(symbols[j]) > 1 and key(symbols[j]) == key(name),
        lambda j: _stem(names[j]) == (loose(name) if name[1:] else name),
    )
    for rank, test in enumerate(tests):
        if found := list(filter(test, names)):
            return rank, found
    return len(tests), []


def measured_by(j: int, names: Mapping[int, str]) -> int | None:
    """The column whose uncertainty column j is, by its heading. A bare `sd` follows its column."""
    spellings = {_letters(names[j]), _letters(split(names[j]).symbol)}
    # As in u(y) and s_y, where ES is a name.
    spellings.add(_letters(re.sub("^[use][_(]", "d", names[j])))
    owners = {owner for spelling in spellings for owner in _owners(spelling)}
    others = [i for i in names if i != j]
    for i in others if owners else ():
        if _quantity(names[i]) in owners:
            return i
    if any(re.fullmatch(SPREAD, spelling) for spelling in spellings):
        return max((i for i in others if i < j), default=None)
    return None


def _owners(spelling: str) -> Iterator[str]:
    """What is left of it without a word for an uncertainty, at either end."""
    for cut in range(1, len(spelling)):
        start, end = spelling[:cut], spelling[cut:]
        if re.fullmatch(f"(?:{SPREAD}|{SPREAD_OF})(?:of|in)?", start):
            yield end
        if re.fullmatch(SPREAD, end):
            yield start


@lru_cache(maxsize=1024)
def _quantity(heading: str) -> str:
    return re.sub("^(?:mean|avg)(?=.)|(?<=.)(?:mean|avg)$", "", _letters(split(heading).symbol))


def loose(name: str) -> str:
    return _plain(name).casefold()


def key(name: str) -> str:
    """Letters and digits alone, without a unit in brackets."""
    start = re.split(r"[(\[]", name, maxsplit=1)[0] if name.rstrip().endswith((")", "]")) else name
    return re.sub(r"\W", "", loose(start.strip() or name)) or name


def _stem(heading: str) -> str | None:
    """Of time_s or Time.s., as programs spell a unit. In V_m and k_d, the letter is a subscript."""
    stem, *unit = re.split("[_.]", heading)
    return loose(stem) if (len(stem) > 2 or stem == "t") and is_unit(" ".join(unit)) else None


def _plain(name: str) -> str:
    return re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", name))


def _letters(name: str) -> str:
    return re.sub(r"[^\w±]", "", re.sub(r"\+/?-", "±", loose(name)))
