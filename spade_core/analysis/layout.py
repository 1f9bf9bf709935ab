"""Where the results are in a user's sheet.

A long table has a row for each run, with a column that names the algorithm. A wide one has a column
of values for each algorithm.
"""

import re

from spade_core.tables.columns import SUMMARY
from spade_core.tables.sheets import Row, Sheet

# The headings that each column may have, the preferred first.
HEADINGS = {
    "algorithm": ("algorithm", "algorithms", "method", "optimiser", "optimizer", "solver", "alg"),
    "problem": ("problem", "problems", "function", "functions", "func", "benchmark", "instance"),
    "error": ("error", "errors", "mean error", "final error", "mean", "value", "fitness", "result"),
    "dimension": ("dimension", "dimensions", "dim", "d"),
    "run": ("run", "trial", "repeat", "repetition"),
    "seed": ("seed",),
    "settings": ("settings",),
}
# A row or a column with such a name is about the others, and is no problem or algorithm itself.
ASIDE = re.compile(
    rf"({SUMMARY}|(overall )?((mean|average|avg\.?) )?rank)"
    r"( .{0,12}|:)?|notes?|comments?|remarks?|unnamed: [0-9]+|index|runs|evaluations",
    re.IGNORECASE,
)
# As in "PSO mean" and "PSO (std)".
MEAN = re.compile(r"[ _.(-]+(mean|avg|average)\)?$", re.IGNORECASE)
SPREAD = re.compile(r"[ _.(-](sd|std|stdev|stddev|deviation|variance)\.?\)?$", re.IGNORECASE)
LOOKS_NUMERIC = re.compile(r"[-−+]?[0-9.,][0-9.,eE+\-− ]*")
ROWS_ABOVE_HEADER = 30
LAYOUTS = (
    "a table needs the columns algorithm, problem and error; or a column problem and one for "
    "each algorithm"
)


class Layout:
    """`columns` gives the place of each role, `valued` those of the errors, and `rows` the runs."""

    def __init__(self, sheet: Sheet) -> None:
        self.notes = list(sheet.notes)
        top, *below = sheet.rows[header_index(sheet.rows) :]
        # Files that were joined repeat their header.
        body = [row for row in below if row.cells != top.cells]
        self.header = top.texts()
        self.columns = _columns(self.header)
        self.wide = "algorithm" not in self.columns
        if self.wide:
            self.columns.pop("error", None)
            self.columns.setdefault("problem", body[0].start if body else 0)
        elif missing := [role for role in ("problem", "error") if role not in self.columns]:
            raise ValueError(f"it has no column {missing[0]}; {LAYOUTS}")
        self.rows = self._runs(body)
        self.valued = self._value_columns()
        self._refuse_twins()

    def place(self, row: Row, j: int) -> str:
        return f"row {row.number}, column {self.header[j] or j + 1!r}"

    def _runs(self, body: list[Row]) -> list[Row]:
        """Without the totals, comments and closing remarks."""
        last = max((index for index, row in enumerate(body) if row.filled > 1), default=-1)
        runs, skipped = [], []
        for index, row in enumerate(body):
            first = row.text(row.start)
            if index > last or self._is_aside(row) or (first[0] == "#" and row.filled == 1):
                skipped.append(f"{row.number} ({first[:30]})")
            elif len(row.cells) > len(self.header):
                raise ValueError(
                    f"row {row.number} has {len(row.cells)} cells under {len(self.header)} "
                    "headings; a name or a number with a comma in it needs quotes"
                )
            else:
                runs.append(row)
        if not runs:
            raise ValueError("it has a header, but no rows")
        if skipped:
            self.notes.append(f"Rows taken for totals or remarks: {', '.join(skipped[:5])}.")
        return runs

    def _is_aside(self, row: Row) -> bool:
        return bool(ASIDE.fullmatch(row.text(self.columns["problem"]) or row.text(row.start)))

    def _value_columns(self) -> list[int]:
        others = [j for j in range(len(self.header)) if j not in self.columns.values()]
        if self.wide:
            valued = [j for j in others if self.header[j] and not ASIDE.fullmatch(self.header[j])]
            means = [j for j in valued if MEAN.search(self.header[j])]
            if len(means) > 1 or any(SPREAD.search(self.header[j]) for j in valued):
                valued = means or [j for j in valued if not SPREAD.search(self.header[j])]
                for j in means:
                    self.header[j] = MEAN.sub("", self.header[j])
            for j in others:
                nameless = not self.header[j] and j > self.columns["problem"]
                if nameless and any(row.text(j) for row in self.rows):
                    raise ValueError(f"column {j + 1} has values but no heading")
            if not valued or any(_key(self.header[j]) in HEADINGS["error"] for j in valued):
                raise ValueError(f"it has no column algorithm; {LAYOUTS}")
        else:
            valued = [self.columns["error"]]
            if _key(heading := self.header[valued[0]]) != "error":
                self.notes.append(f"The column {heading!r} is read as the error.")
        unused = [self.header[j] for j in others if j not in valued]
        if unused := [name for name in unused if name not in ("", "evaluations")]:
            self.notes.append(f"Columns not used: {', '.join(unused)}.")
        return valued

    def _refuse_twins(self) -> None:
        names = [name.casefold() for name in self.header]
        for j in (*self.valued, *self.columns.values()):
            if names[j] and names.count(names[j]) > 1:
                raise ValueError(f"two columns are headed {self.header[j]!r}")


def header_index(rows: list[Row]) -> int | None:
    """The first row with a known heading, or else the first of names that stands over numbers."""
    candidates = [(i, row) for i, row in enumerate(rows[:ROWS_ABOVE_HEADER]) if row.filled > 1]
    headed = [i for i, row in candidates if {"algorithm", "problem"} & _columns(row.texts()).keys()]
    if headed:
        # A line such as "Problem: CEC2014" can stand above the table, which is wider.
        return max(headed, key=lambda index: len(_columns(rows[index].texts())))
    for index, row in candidates:
        for below in rows[index + 1 : index + 2]:
            numeric = [bool(LOOKS_NUMERIC.fullmatch(text)) for text in below.texts()]
            # Numbers under a first name could be an algorithm's, with no column of problems at all.
            has_problems = not (numeric[below.start] and row.text(below.start))
            if numeric[-1] and has_problems and not any(map(LOOKS_NUMERIC.fullmatch, row.texts())):
                return index
    return None


def _columns(header: list[str]) -> dict[str, int]:
    keys = [_key(name) for name in header]
    found = {role: [keys.index(n) for n in names if n in keys] for role, names in HEADINGS.items()}
    return {role: places[0] for role, places in found.items() if places}


def _key(heading: str) -> str:
    """Without capitals, a unit in brackets, or a word such as "name"."""
    words = re.sub(r"[(\[].*|[_\-#:*.]", " ", heading.casefold()).split()
    return " ".join(word for word in words if word not in ("name", "id", "no", "number"))
