"""How a keyboard would have what was pasted from a book, a web page or LaTeX."""

# ruff: noqa: RUF001

import re
import unicodedata
from itertools import groupby

GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi "
    "omega pi"
)
FRACTION, SUM_SIGNS = "⁒", "∑∏ΣΠ"
SPELLINGS = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∗∙•✕", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **{"≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "≠": "!=", "≈": "="},
    **{"∣": "|", "ˆ": "^", "∼": "~", "π": " pi ", "⋯": "...", "∧": "&", "∀": " for all "},
    **{"⌊": " floor(", "⌋": ")", "⌈": " ceil(", "⌉": ")", "∈": " in ", "∨": " or ", "¬": " not "},
    **dict.fromkeys("ʹʼʺ", "'"),
    **{"º": "°", "ᵀ": "'"},
    **dict.fromkeys("▒\u200b\u200e\u200f\u2060\u2061\u2062\ufeff", " "),
}
_LAYOUT = "left right big Big bigl bigr Bigl Bigr bigg Bigg biggl biggr displaystyle textstyle"
_KEPT = "sin cos tan sinh cosh tanh arcsin arccos arctan sec csc cot coth exp ln log lg min max"
COMMANDS = {
    **dict.fromkeys([*_LAYOUT.split(), "limits", "quad", "qquad", *",;:! []()"], " "),
    **{name: f" {name} " for name in _KEPT.split()},
    **dict.fromkeys(("frac", "dfrac", "tfrac"), FRACTION),
    **dict.fromkeys(("dots", "ldots", "cdots"), "..."),
    **dict.fromkeys(("vert", "lvert", "rvert"), "|"),
    **{"sum": "∑", "prod": "∏", "sqrt": " sqrt", "sqrt[3]": " cbrt", "cdot": "*", "times": "*"},
    **{"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "sim": "~"},
    **{"lfloor": " floor(", "rfloor": ")", "lceil": " ceil(", "rceil": ")", "{": "{", "}": "}"},
    **{"in": " in ", "forall": " for all ", "infty": "∞", "int": "∫", "partial": "∂"},
    **{"Gamma": " Γ", "Delta": " Δ", "Omega": " Ω", "Sigma": "Σ", "Pi": "Π", "pi": " pi "},
    **{"begin{cases}": " piecewise(", "end{cases}": ")"},
}
COMMAND = re.compile(
    r"\\(?:(?:math(?:rm|bf|it)|text(?:rm)?|operatorname|boldsymbol|vec) ?\{(?P<words>[\w ,:]*)\}"
    r"|(?P<command>sqrt\[[^]]{0,9}\]|(?:begin|end)\{cases\}|[A-Za-z]+|.))"
)
BRACED_ARGUMENT = re.compile(r"\((\{)\\(?:boldsymbol|mathbf|vec) ?\{\w\}(\})\)")
CASES = re.compile(r"\\begin\{cases\}.*?(?:\\end\{cases\}|\Z)", re.DOTALL)
BETWEEN_CASES = re.compile(r"(?:[,&]|\\\\)(?:[,&\s]|\\\\|\\text ?\{ ?(?:if|for) ?\}|if\b)*")
WRAPPER = re.compile(r"\s*(\{(?=\\displaystyle)|\$\$?).*?(\}|\$\$?)\s*", re.DOTALL)


def keyed(text: str) -> list[str]:
    """For each character, what stands for it. A raised stretch becomes ^(...)."""
    pieces = [_character(c) for c in text]
    for position, run in groupby(range(len(text)), lambda place: position_of(text[place])):
        first, *_, last = 2 * list(run)
        word, before = "".join(pieces[first : last + 1]), text[first - 1 : first]
        if position == "<super>" and word not in "°'":
            pieces[first] = "^(" + pieces[first]
            pieces[last] += ")"
        elif position == "<sub>" and (not word.isalnum() or before in SUM_SIGNS):
            pieces[first] = "_(" + pieces[first]
            pieces[last] += ")"
        elif position == "<sub>" and word[-1] in "ij":
            pieces[last] += " "
    _read_latex(text, pieces)
    return pieces


def position_of(character: str) -> str:
    """How a character is set, such as <super>, <sub> or <fraction>."""
    return unicodedata.decomposition(character).partition(" ")[0]


def _character(character: str) -> str:
    plain = SPELLINGS.get(character) or "".join(
        SPELLINGS.get(c, c) for c in unicodedata.normalize("NFKC", character)[:4]
    )
    return f"({plain})" if position_of(character) == "<fraction>" else plain


def _read_latex(text: str, pieces: list[str]) -> None:
    """Replace LaTeX's commands in `pieces`. One that is not known keeps its backslash."""

    def put(span: tuple[int, int], plain: str) -> None:
        pieces[slice(*span)] = [plain, *[""] * (span[1] - span[0] - 1)]

    for found in COMMAND.finditer(text):
        word = found["words"] or (found["command"] or "").removeprefix("var")
        if word in COMMANDS and not found["words"]:
            put(found.span(), COMMANDS[word])
        elif found["words"] or word in GREEK.split():
            before, after = text[found.start() - 1 : found.start()], text[found.end() :].lstrip()
            # A Greek letter before a bracket is a factor, even \gamma.
            times = not found["words"] and after.startswith(("(", r"\left("))
            ending = "*" if times else "" if after.startswith("_") else " "
            put(found.span(), " " * (before != "_") + word.rstrip(":") + ending)
    for braced in BRACED_ARGUMENT.finditer(text):
        put(braced.span(1), " ")
        put(braced.span(2), " ")
    for cases in CASES.finditer(text):
        for between in BETWEEN_CASES.finditer(text, *cases.span()):
            last = text.startswith(r"\end", between.end())
            put(between.span(), " " if last else ", ")
    if wrapper := WRAPPER.fullmatch(text):
        put(wrapper.span(1), " ")
        put(wrapper.span(2), " ")
