"""A table as text, HTML, CSV, Markdown or LaTeX. Whatever a name holds, it stays text in each."""

import csv
import html
import io
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, Self

# The places in a text where a spreadsheet would begin a formula. One that splits at semicolons or
# tabs sees a new cell after each of them, and after a line's end, whatever the quotes around it.
FORMULA = re.compile(
    r'(?<![^;\t\r\n])(?=(?:[^\S\t\r\n]|")*+[=+\-@\uff1d\uff0b\uff0d\uff20])|^(?=[\t\r\n])'
)
MARKDOWN = re.compile(r"[\\`*_\[\]<>|#~$&!@]|:(?! )")
LATEX = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    # After a row's end, LaTeX would read these as options.
    **{mark: f"{{{mark}}}" for mark in "[]*"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"},
    **{"±": r"$\pm$", "≈": r"$\approx$", "−": "$-$", "×": r"$\times$", "≤": r"$\le$"},
}
# The Greek letters that LaTeX has commands for.
GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"


class Rounded(str):
    """Text that holds rounded numbers. A CSV file gets it with all their digits."""

    exact: str

    def __new__(cls, text: str, exact: str = "") -> Self:
        made = super().__new__(cls, text)
        made.exact = exact or text
        return made


class Strong(Rounded):
    """Text to set in bold."""


class Precise(float):
    """A number to show with more digits than the usual three."""

    digits: int

    def __new__(cls, value: float, digits: int = 9) -> Self:
        made = super().__new__(cls, value)
        made.digits = digits
        return made


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    method: str = ""

    @classmethod
    def of(cls, title: str, records: Sequence[dict[str, Any]], method: str = "") -> "Table":
        header = list(records[0]) if records else []
        return cls(title, header, [list(record.values()) for record in records], method)

    def column(self, name: str) -> list[Any]:
        return [row[self.header.index(name)] for row in self.rows]

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.header, map(plain_value, row), strict=True)) for row in self.rows]

    def csv(self) -> str:
        return csv_text([self.header, *self.rows])

    def text(self) -> str:
        """The table in plain columns that are never cut short, whatever the terminal's width."""
        lines = [
            [cell_text(cell) + " *" * isinstance(cell, Strong) for cell in row]
            for row in (self.header, *self.rows)
        ]
        lines.insert(1, ["-" * max(map(len, column)) for column in zip(*lines, strict=True)])
        return "\n".join([self.title, *aligned(lines), self.method, ""])

    def html(self) -> str:
        def line(tag: str, cells: Sequence[Any]) -> str:
            texts = (_styled(cell, html.escape, "<b>{}</b>") for cell in cells)
            return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"

        body = "".join(line("td", row) for row in self.rows)
        return (
            f"<p><b>{html.escape(self.title)}.</b> {html.escape(self.method)}</p>"
            f"<table><thead>{line('th', self.header)}</thead><tbody>{body}</tbody></table>"
        )

    def markdown(self) -> str:
        return f"{self.caption()}\n\n{self.grid()}\n"

    def caption(self) -> str:
        """The title and the method, in Markdown."""
        return f"**{markdown_text(self.title)}.** {markdown_text(self.method)}".rstrip()

    def grid(self) -> str:
        """The header and the rows, in Markdown."""

        def line(cells: Sequence[Any]) -> str:
            return f"| {' | '.join(_styled(cell, markdown_text, '**{}**') for cell in cells)} |"

        lines = [line(self.header), "|---" * len(self.header) + "|", *map(line, self.rows)]
        return "\n".join(lines)

    def latex(self) -> str:
        def line(cells: Sequence[Any]) -> str:
            return (
                " & ".join(_styled(cell, latex_text, r"\textbf{{{}}}") for cell in cells) + r" \\"
            )

        return "\n".join(
            [
                r"\begin{table}",
                r"\centering",
                rf"\caption{{{latex_text(f'{self.title}. {self.method}'.rstrip())}}}",
                rf"\begin{{tabular}}{{l{'r' * (len(self.header) - 1)}}}",
                *(r"\hline", line(self.header), r"\hline", *map(line, self.rows), r"\hline"),
                r"\end{tabular}",
                "\\end{table}\n",
            ]
        )


class Format(NamedTuple):
    title: str
    extension: str
    write: Callable[[Table], str]


FORMATS = {
    "csv": Format("CSV", "csv", Table.csv),
    "markdown": Format("Markdown", "md", Table.markdown),
    "latex": Format("LaTeX", "tex", Table.latex),
}


def plain_value(value: Any) -> Any:
    """A plain Python value, with None for what is not a finite number."""
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def cell_text(value: Any) -> str:
    """A cell as people read it. CSV keeps every digit instead."""
    if (value := plain_value(value)) is None:
        return ""
    if isinstance(value, Precise) and value.digits > 3:
        return f"{value:.{value.digits}g}"
    if isinstance(value, float):
        return f"{value:.3g}" if not value or 1e-3 <= abs(value) < 999.5 else f"{value:.2e}"
    return " ".join(str(value).split())


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    def inert(value: Any) -> Any:
        value = value.exact if isinstance(value, Rounded) else value
        return FORMULA.sub("'", value) if isinstance(value, str) else plain_value(value)

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(inert, row) for row in rows)
    return text.getvalue()


def as_file(text: str, extension: str) -> str:
    """The text to save. A CSV file gets a byte order mark, or Excel would not read it as UTF-8."""
    return "\ufeff" * (extension == "csv") + text


def markdown_text(text: str) -> str:
    return MARKDOWN.sub(lambda mark: "\\" + mark[0], text)


def latex_text(text: str) -> str:
    def escaped(letter: str) -> str:
        if letter not in GREEK:
            return LATEX.get(letter, letter)
        name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
        return f"$\\{name.lower() if letter.islower() else name.title()}$"

    return "".join(map(escaped, text))


def _styled(cell: Any, escape: Callable[[str], str], bold: str) -> str:
    text = escape(cell_text(cell))
    return bold.format(text) if isinstance(cell, Strong) else text
