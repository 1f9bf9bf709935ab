"""A table of results as runs.

Each value takes its algorithm, its problem and all else from two sides: the labels of its row, and
the headings of its column. So a table with a row for each run, one with a column for each
algorithm and one with a column for each problem are read alike.
"""

import numpy as np
import pandas as pd

from spade_core.analysis.importing import (
    cells,
    direction,
    headings,
    labels,
    selection,
    splitting,
    summaries,
    words,
)
from spade_core.analysis.importing.blocks import Block, line
from spade_core.analysis.importing.choices import Choices
from spade_core.analysis.importing.parts import BLANK, Part
from spade_core.analysis.importing.roles import NAMES, OTHER, VALUE, Roles
from spade_core.arrays import Floats
from spade_core.tables import numbers
from spade_core.tables.reading import UNUSED, Reading, Role, listed

FACETS = [*BLANK, NAMES, "statistic", "measure", "checkpoint"]
SECTION, MAX_SETTINGS = "section", 2_000
LAYOUTS = (
    "a table needs the columns algorithm, problem and error; or a column problem and one for "
    "each algorithm"
)
SAID = {
    "split": "keeps cases apart",
    "settings+": "settings",
    "checkpoint": "checkpoint, of which each run's last is used",
}


class Layout:
    """`rows` and `columns` hold what each side says, by the place of the row or the column."""

    def __init__(self, block: Block, choices: Choices, is_one_of_several: bool) -> None:
        if not block.rows:
            raise ValueError("it has a header, but no rows")
        self.block, self.choices, self.is_one_of_several = block, choices, is_one_of_several
        self.roles = roles = Roles(block, choices)
        self.used, self.left_out = roles.used, list[str]()
        self.rows = self._labels()
        self._check_widths()
        self._read_sections()
        self._drop_summary_rows()
        self._find_further_labels()
        if not (valued := roles.having(VALUE)):
            raise ValueError(f"it has no column error; {LAYOUTS}")
        self.columns = headings.read(block, valued, self._names_both(), choices)
        self.columns["heading"] = list(map(block.heading, valued))
        self._drop_summary_columns()
        self.columns = selection.narrowed(self.columns, choices, self.used)
        self._select_rows()
        self._orient()
        self._keep_apart()
        self._check()

    def place(self, index: int, j: int) -> str:
        return f"row {self.block.rows[index].number}, column {self.block.heading(j) or j + 1!r}"

    def _texts(self, j: int, rows: pd.Index | range) -> list[str]:
        return [cells.label(self.block.rows[index].text(j)) for index in rows]

    def _has(self, facet: str) -> bool:
        return bool((self.rows[facet] != "").any())

    def _names_both(self) -> bool:
        return self._has("algorithm") and self._has("problem")

    def _leave_out(self, reason: str, dropped: pd.Series) -> None:
        rows = [self.block.rows[index] for index in self.rows.index[dropped]]
        if rows:
            which = listed([f"{row.number} ({row.text(row.start)[:30]})" for row in rows], 5)
            self.left_out.append(f"Left out, {reason}: row{'s' * (len(rows) > 1)} {which}.")
        self.rows = self.rows[~dropped]
        if self.rows.empty:
            raise ValueError("it has a header, but no rows of results")

    # The labels of the rows.

    def _labels(self) -> pd.DataFrame:
        everything = range(len(self.block.rows))
        found = {facet: [""] * len(everything) for facet in FACETS}
        found |= {
            role: self._texts(j, everything)
            for j, role in self.roles.items()
            if role in FACETS and role != "split"
        }
        statistics, valued = found["statistic"], self.roles.having(VALUE)
        naming = [facet for facet in ("problem", NAMES, "algorithm") if any(found[facet])]
        is_spread = [False] * len(everything)
        if any(statistics):
            for facet in (*naming, "dimension", "measure"):
                found[facet] = labels.spanned(found[facet], statistics)
        else:
            for index, row in enumerate(self.block.rows if naming else ()):
                if index and all(
                    found[facet][index] in ("", found[facet][index - 1]) for facet in naming
                ):
                    filled = (row.at(j) for j in valued if row.at(j) != "")
                    is_spread[index] = (
                        bool(valued)
                        and cells.is_deviation(next(filled, ""))
                        and all(map(cells.is_deviation, filled))
                        and not all(
                            found[facet][index] for facet in naming[:1] if any(found["run"])
                        )
                    )
            for facet in naming:
                if not any(found["statistic"]):
                    found[facet], found["statistic"] = labels.parted(found[facet])
            for facet in (*naming, "dimension", "measure"):
                if labels.is_merged(found[facet]):
                    found[facet] = labels.filled(found[facet])
        rows = pd.DataFrame(found)
        rows.loc[is_spread, "statistic"] = "deviation"
        if not self._is_any(rows.measure):
            rows["measure"] = rows.statistic.map(
                lambda text: words.measure(text) if words.statistic(text) else ""
            )
        # A second round of statistics under one name is of the whole table.
        rows["is_named"] = (
            [
                any(
                    self.block.rows[i].text(j)
                    for j in self.roles.having(
                        *naming, "dimension", "run", "seed", "measure", "checkpoint", "split", OTHER
                    )
                )
                for i in everything
            ]
            if naming and len(everything) < 20_000
            else True
        )
        return rows

    @staticmethod
    def _is_any(texts: pd.Series) -> bool:
        return bool((texts != "").any())

    def _check_widths(self) -> None:
        for row in self.block.rows:
            if len(row.cells) > self.block.width and not words.sums_up(row.text(row.start)):
                extra = row.texts()[self.block.width :]
                if any(text.strip(cells.MARKS) for text in extra):
                    raise ValueError(
                        f"row {row.number} has {len(row.cells)} cells under {self.block.width} "
                        "headings; a name or a number with a comma in it needs quotes"
                    )

    def _read_sections(self) -> None:
        """Titles between the rows are labels too."""
        self.sections = sections = pd.Series(self.block.sections)
        titles = [*sections.unique()]
        role = dict(self.choices.roles).get(SECTION)
        self.used |= {SECTION} if role and len(titles) > 1 else set()
        if len(titles) == 1:
            return
        sizes = {title: words.dimension_within(title) for title in titles}
        if not role and not self._has("dimension") and all(sizes.values()):
            role, sections = "dimension", sections.map(sizes).map(str)
        elif not role and all(map(words.statistic, titles)) and not self._has("statistic"):
            role = "statistic"
        elif not role and not any(map(self._has, ("algorithm", "problem", NAMES))):
            role = NAMES
        if role in FACETS:
            self.rows[role] = sections
            self.left_out.append(f"The titles between the rows give the {role}.")
        if role and role != "dimension":
            self.sections = pd.Series("", sections.index)

    def _drop_summary_rows(self) -> None:
        rows, valued = self.rows, self.roles.having(VALUE)
        dropped = pd.Series(False, rows.index)
        for facet in filter(self._has, ("problem", NAMES, "algorithm", "run", "seed")):
            if facet == "algorithm" and self._names_both():
                continue
            found = summaries.among(rows[facet].tolist(), lambda: self._numbers(rows.index, valued))
            dropped |= rows[facet].isin(
                {name for name in found if not self.choices.is_control(name)}
            )
        # Such a label may stand in any column, as long as the row names nothing else.
        for index in rows.index[-summaries.MOST_CLOSING :]:
            row = self.block.rows[index]
            is_bare = not all(row.text(j) for j in self.roles.having("problem", NAMES, "algorithm"))
            first = row.text(row.start)
            dropped[index] |= (
                is_bare and words.sums_up(first) and self.roles.get(row.start) != "statistic"
            )
        if self._has("statistic"):
            dropped |= (
                rows.duplicated([*splitting.KEYS, "run", "seed"])
                & ~rows.is_named
                & (rows.statistic != "")
                & self.sections.duplicated()
            )
        self._leave_out("as totals or remarks", dropped)

    def _numbers(self, rows: pd.Index, columns: list[int]) -> Floats:
        found = [[cells.number(self.block.rows[i].at(j)) for j in columns] for i in rows]
        return np.array(found, float).reshape(len(rows), len(columns))

    def _find_further_labels(self) -> None:
        """Text, or numbers that repeat by design, under a heading that we do not know."""
        roles, block, index = self.roles, self.block, self.rows.index
        valued, keys = roles.having(VALUE), splitting.keys_of(self.rows)
        chosen = set(map(words.essence, self.choices.columns))
        unknown = [
            j
            for j in valued
            if not words.is_measure(heading := block.heading(j))
            or set(words.of(heading)) & words.EFFORT
            if not self.choices.is_control(heading) and words.essence(heading) not in chosen
        ]
        is_long = (
            self._names_both()
            or len(unknown) < len(valued)
            and any(words.is_measure(block.heading(j)) for j in valued)
        )
        designed = [
            j
            for j in unknown
            if len(set(keys)) < len(keys) and labels.is_designed(keys, self._texts(j, index))
        ]
        if len(valued) - len(designed) >= (1 if is_long else 2):
            for j in designed:
                if (
                    splitting.role(self.rows, block.heading(j), self._texts(j, index), False)
                    != "pooled"
                ):
                    roles[j] = OTHER
        valued = roles.having(VALUE)
        # With one measure and one kind of name, a column of text that splits the rows has the other.
        if (
            not self._names_both()
            and valued
            and (all(words.is_measure(block.heading(j)) for j in valued) or not block.tiers)
        ):
            for j in roles.having(OTHER):
                texts = self._texts(j, index)
                is_text = not any(map(cells.is_number, texts[:50]))
                taken = next(filter(self._has, ("problem", "algorithm", NAMES)), None)
                if (
                    taken
                    and is_text
                    and labels.splits(keys, texts)
                    and not set(words.of(block.heading(j))) & splitting.OUTCOMES
                    and not all(map(words.RUN.fullmatch, texts))
                ):
                    if (
                        self.is_one_of_several
                        and not words.likeness(texts)
                        and not any(map(self.choices.is_control, texts))
                    ):
                        continue
                    if taken == NAMES:
                        taken = (
                            "algorithm"
                            if self._are_entrants(self.rows[NAMES].tolist(), texts, None)
                            else "problem"
                        )
                        self._rename(NAMES, taken)
                    roles[j] = "problem" if taken == "algorithm" else "algorithm"
                    self.rows[roles[j]] = texts
                    break

    def _rename(self, old: str, new: str) -> None:
        if old != new:
            self.rows[new], self.rows[old] = self.rows[old], ""
            self.roles.update(dict.fromkeys(self.roles.having(old), new))

    # The headings of the columns.

    def _drop_summary_columns(self) -> None:
        columns, block = self.columns, self.block
        wanted = set(map(words.essence, self.choices.columns))
        is_asked = columns.heading.map(words.essence).isin(wanted) | columns[NAMES].map(
            self.choices.is_control
        )
        for facet in ("run", "dimension"):
            if facet in columns:
                columns = columns[
                    ~columns[facet].map(lambda text: words.sums_up(text) or words.is_measure(text))
                ]
        if self._is_any(columns[NAMES]):
            sample = self.rows.index[:200]
            found = summaries.among(
                columns[NAMES].tolist(), lambda: self._numbers(sample, [*columns.index]).T
            )
            aside = columns[NAMES].map(
                lambda name: name in found or words.is_measure(name) or words.describes(name)
            )
            columns = columns[~aside | is_asked[columns.index]]
            for j in columns.index[columns[NAMES] == ""]:
                texts = self._texts(j, sample)
                if (
                    not all(
                        cells.is_deviation(text) or not text.strip(cells.MARKS) for text in texts
                    )
                    and not wanted
                ):
                    raise ValueError(f"column {j + 1} has values but no heading")
            columns = columns[columns[NAMES] != ""]
            if not wanted:
                self._refuse_numbering(columns)
        elif (
            not block.tiers
            and len(columns) > 1
            or "run" not in columns
            and len(columns) > 1
            and not self._is_any(columns.heading)
        ):
            if len(columns) < splitting.FEWEST_RUNS:
                raise ValueError(f"it has several columns of values, but no headings; {LAYOUTS}")
            columns = columns.assign(run=[str(run + 1) for run in range(len(columns))])
        if columns.empty:
            raise ValueError(f"it has no column error; {LAYOUTS}")
        self.columns = columns

    def _refuse_numbering(self, columns: pd.DataFrame) -> None:
        """Whole numbers before measured ones could be the problems' optima or sizes."""
        first = columns[NAMES].iloc[0]
        if (
            columns[NAMES].nunique() < 3
            or self.choices.is_control(first)
            or words.likeness([first])
        ):
            return
        found = self._numbers(self.rows.index[:200], [*columns.index])
        is_whole = (found == np.round(found)).all(axis=0)
        if len(found) > 3 and is_whole[0] and found[:, 0].any() and not is_whole[-2:].any():
            raise ValueError(
                f"the column {first!r} holds whole numbers, so it may describe the problems; name "
                "the columns to compare with --columns"
            )

    def _select_rows(self) -> None:
        kept = selection.narrowed(self.rows, self.choices, self.used)
        dropped = self.rows.drop(kept.index)
        if len(dropped):
            kinds = dict.fromkeys(
                statistic or measure
                for statistic, measure in zip(dropped.statistic, dropped.measure, strict=True)
            )
            self.left_out.append(f"Left out: the rows of {listed([*map(repr, kinds)])}.")
        self.rows = kept.copy()

    # Which side has the algorithms.

    def _orient(self) -> None:
        facet = next(filter(self._has, ("problem", "algorithm", NAMES)), None)
        across = self.columns[NAMES].tolist() if self._is_any(self.columns[NAMES]) else []
        if not self._names_both() and (facet or across):
            is_given = set(self.roles.having(facet or "")) & self.roles.given.keys()
            if facet and facet != NAMES and is_given:
                in_rows = facet == "algorithm"
            else:
                in_rows = self._are_entrants(
                    self.rows[facet].tolist() if facet else [], across, facet
                )
            if facet:
                self._rename(facet, "algorithm" if in_rows else "problem")
            if across:
                self.columns = self.columns.rename(
                    columns={NAMES: "problem" if in_rows else "algorithm"}
                )

    def _are_entrants(self, down: list[str], across: list[str], headed: str | None) -> bool:
        """Whether the first are the algorithms. Some papers head the problems "Algorithm"."""
        choices = self.choices
        if choices.entrants_in_rows is not None:
            return choices.entrants_in_rows
        is_down, is_across = (any(map(choices.is_control, set(side))) for side in (down, across))
        look = words.likeness(across) - words.likeness(down)
        score = look + 1.25 * {"algorithm": 1, "problem": -1}.get(headed or "", 0)
        if is_down != is_across and not (abs(score) > 2 and (score > 0) != is_down):
            return is_down
        if not score and choices.against and not (down and across):
            return not down  # the control is the file's name
        if not score and not (down and across):
            return not down if self.is_one_of_several and down else bool(down) if down else False
        if not score:
            raise ValueError(
                f"the algorithms could be {listed([*dict.fromkeys(down)], 3)} or "
                f"{listed([*dict.fromkeys(across)], 3)}; name one of them with --against"
            )
        return score > 0

    # Further columns that split the runs.

    def _keep_apart(self) -> None:
        rows, roles, block = self.rows, self.roles, self.block
        for j in roles.having("checkpoint"):
            if j not in roles.given and not (
                self._has("run") or self._has("seed") or "run" in self.columns
            ):
                if labels.splits(splitting.keys_of(rows), rows.checkpoint.tolist()):
                    name = block.name(j)
                    raise ValueError(
                        f"the column {name!r} could number the runs, or the steps of one run; say "
                        f"which with --role '{name}=run' or --role '{name}=checkpoint'"
                    )
        pooled = []
        spare = [
            j
            for j in roles.having(VALUE)
            if j not in self.columns.index
            and not words.is_measure(block.heading(j))
            and NAMES in self.columns
            and not words.statistic(block.heading(j))
        ]
        for j in [*roles.having("split", "settings+"), *roles.having(OTHER), *spare]:
            texts = self._texts(j, rows.index)
            texts = labels.filled(texts) if labels.is_merged(texts) else texts
            name, known = block.name(j), roles[j] in ("split", "settings+")
            role = splitting.role(rows, block.heading(j), texts, known)
            if (
                known
                and role is None
                and labels.splits(
                    rows.groupby(["problem", "dimension", "split"]).ngroup().tolist(), texts
                )
                and roles[j] == "split"
            ):
                self.left_out.append(
                    f"The algorithms differ in {name!r}, so they may not be comparable."
                )
            if role == "pooled":
                pooled.append(repr(name))
            elif role == "run":
                rows["run"] = texts
            elif role:
                role = (
                    "settings" if roles[j] == "settings+" else "split" if j in roles.given else role
                )
                rows[role] = [
                    f"{old} {name}={text}".strip() if text else old
                    for old, text in zip(rows[role], texts, strict=True)
                ]
            roles[j] = role if role and role != "pooled" else OTHER
        if pooled:
            self.left_out.append(f"Runs that differ in {listed(pooled)} are pooled.")
        self._refuse_mixed_sections()
        if self._has("checkpoint"):
            steps = rows.checkpoint.map(lambda text: cells.number(text) or 0)
            self.rows = rows[
                steps == steps.groupby(splitting.keys_of(rows, "run", "seed")).transform("max")
            ]

    def _refuse_mixed_sections(self) -> None:
        titles = self.sections[self.rows.index].tolist()
        if labels.splits(splitting.keys_of(self.rows, "run", "seed"), titles):
            if all(words.RUN.search(title) for title in set(titles) - {self.block.caption}):
                return
            one = ", or read one part with --header-row" * bool(self.block.repeats)
            raise ValueError(
                f"the same rows stand under {listed([repr(t[:40]) for t in dict.fromkeys(titles)], 3)}; "
                f"keep them apart with --role '{SECTION}=split', pool them with "
                f"--role '{SECTION}=ignore'{one}"
            )

    def _check(self) -> None:
        rows, columns = self.rows, self.columns
        for j in self.roles.having(*BLANK):
            role = self.roles[j]
            for index, text in rows[role].drop_duplicates().items():
                if fault := _fault(role, text):
                    raise ValueError(f"{self.place(index, j)} {fault}")
        twins = columns.drop(columns="heading").map(str.casefold).duplicated()
        if twins.any():
            raise ValueError(f"two columns are headed {columns.heading[twins.idxmax()]!r}")
        if columns.heading.map(len).max() > words.MAX_NAME:
            raise ValueError(f"a heading is longer than {words.MAX_NAME} characters")
        is_numbered = (rows.run != "") | (rows.seed != "")
        keys = pd.Series(splitting.keys_of(rows, "run", "seed"), rows.index)
        if (repeats := keys.duplicated() & is_numbered).any():
            again = repeats.idxmax()
            first, second = (
                self.block.rows[i].number for i in ((keys == keys[again]).idxmax(), again)
            )
            raise ValueError(f"rows {first} and {second} are the same run")
        unnamed = keys.duplicated() & ~rows.is_named
        if (
            unnamed.any()
            and keys.value_counts().max() < splitting.FEWEST_RUNS + 1
            and not self._has("statistic")
        ):
            if (
                "deviation" not in map(words.STATISTICS.get, words.of(self._notes()))
                or keys.value_counts().max() > 2
            ):
                raise ValueError(
                    f"row {self.block.rows[unnamed.idxmax()].number} has no label, so it could be a "
                    "run or a statistic; add a column that says which, such as Mean and Std"
                )
            self._leave_out("as deviations", unnamed)

    # The result.

    def _notes(self) -> str:
        return f"{line(self.block.above[-6:])} {line(self.block.remarks[:20])}"

    def part(self) -> Part:
        rows, columns, block = self.rows, self.columns, self.block
        spots = [(index, j) for index in rows.index for j in columns.index]
        errors = numbers.read(
            [cells.value(block.rows[index].at(j)) for index, j in spots],
            lambda i: self.place(*spots[i]),
            self.choices.hints.decimal,
        )
        runs = rows[[*BLANK]].loc[rows.index.repeat(len(columns))].reset_index(drop=True)
        for facet in BLANK.keys() & set(columns):
            runs[facet] = columns[facet].tolist() * len(rows)
        runs["dimension"] = runs.dimension.map(
            {text: words.dimension(text) or 0 for text in set(runs.dimension)}
        )
        runs["run"] = runs.run.map(
            {
                text: found[1] if (found := words.RUN.fullmatch(text)) else text
                for text in set(runs.run)
            }
        )
        measure = rows.measure.iloc[0] or columns.measure.iloc[0]
        return Part(
            runs.assign(error=errors),
            self._reading(),
            lacks=tuple(
                facet for facet in ("algorithm", "problem") if not self._is_any(runs[facet])
            ),
            clues=self._clues(measure),
            measure=measure,
            used=self.used,
            caption=block.caption,
            header_row=block.header_row,
        )

    def _clues(self, measure: str) -> list[direction.Clue]:
        block, columns = self.block, self.columns
        clues = direction.of_measure(measure) if measure else []
        corner = [block.heading(j) for j in self.roles.having("algorithm", "problem")]
        for text in (*(line([row]) for row in [*block.above[-6:], *block.remarks[:20]]), *corner):
            clues += direction.of_caption(text)
        for text in {*columns.heading, *self.rows.problem.unique(), *self.rows.statistic.unique()}:
            clues += direction.of_label(text)
        return sorted(clues, key=lambda clue: clue.text)

    def _reading(self) -> Reading:
        block, columns = self.block, self.columns
        said = []
        for j, role in self.roles.items():
            if j in columns.index:
                facet = next(
                    (
                        each
                        for each in ("algorithm", "problem", "run", "dimension")
                        if each in columns
                    ),
                    "",
                )
                article = "an" if facet == "algorithm" else "a"
                said.append(
                    Role(block.name(j), f"values of {article} {facet}" if facet else "values")
                )
            else:
                is_used = role not in (VALUE, OTHER, "ignore")
                said.append(
                    Role(block.name(j), SAID.get(role, role) if is_used else UNUSED, "labels")
                )
        left_out = [*block.sheet.notes, *self.left_out]
        if others := sorted(row.number for row in [*block.above, *block.remarks]):
            left_out.append(
                f"Taken for captions or notes: row{'s' * (len(others) > 1)} {listed([*map(str, others)])}."
            )
        first, last = (block.rows[index].number for index in self.rows.index[[0, -1]])
        return Reading(block.sheet.name, first, last, len(self.rows), tuple(said), tuple(left_out))


def _fault(role: str, text: str) -> str | None:
    if len(text) > (longest := MAX_SETTINGS if role == "settings" else words.MAX_NAME):
        return f"is longer than {longest:,} characters"
    if role in ("algorithm", "problem") and not text:
        return f"is blank; every row needs its {role}"
    if role == "dimension" and text and words.dimension(text) is None:
        return f"holds {text!r}, which is no whole number"
    return None
