"""Which columns of a table hold values, and what the others say about each row."""

import numpy as np

from spade_core.analysis.importing import cells, words
from spade_core.analysis.importing.blocks import Block
from spade_core.analysis.importing.choices import ROLES, Choices

# Values; algorithms or problems, whichever they prove to be; and whatever else is said of a row.
VALUE, NAMES, OTHER = "value", "names", "other"
ROWS_SAMPLED = 300


class Roles(dict[int, str]):
    """By column. Those that are `given` by the user are not guessed again."""

    def __init__(self, block: Block, choices: Choices) -> None:
        self._block, self._choices = block, choices
        self._sample = block.rows[:: max(1, len(block.rows) // ROWS_SAMPLED)]
        self.given, self.used = self._given()
        for j in range(block.width):
            if j in self.given:
                self[j] = self.given[j]
            elif block.heading(j) or any(row.text(j) for row in block.rows):
                self[j] = self._guess(j)
        self._keep_one_of_each()
        self._find_names()
        if not self.having(VALUE):
            # Reading them will say which cell is no number.
            self.update(dict.fromkeys(self.having(OTHER)[-1:], VALUE))

    def having(self, *roles: str) -> list[int]:
        return [j for j, role in self.items() if role in roles]

    def _given(self) -> tuple[dict[int, str], set[str]]:
        given, used = {}, set()
        for name, role in self._choices.roles:
            if role not in ROLES:
                raise ValueError(f"a column's role is one of {', '.join(ROLES)}; got {role!r}")
            for j in range(self._block.width):
                if words.essence(name) == words.essence(self._block.name(j)):
                    given[j] = role
                    used.add(name)
        return given, used

    def _texts(self, j: int) -> list[str]:
        return [cells.label(text) for row in self._sample if (text := row.text(j))]

    def _numbers(self, j: int) -> list[float]:
        found = (cells.number(row.at(j)) for row in self._sample)
        return [number for number in found if number is not None and np.isfinite(number)]

    def _guess(self, j: int) -> str:
        block, texts, numbers = self._block, self._texts(j), self._numbers(j)
        heading, is_whole = block.heading(j), all(number == round(number) for number in numbers)
        is_text = 2 * len(numbers) < sum(cells.number(text) is None for text in texts)
        is_text |= not numbers and any(cells.number(text) is None or text == "+" for text in texts)
        if heading and words.essence(heading) in map(words.essence, self._choices.columns):
            return VALUE
        if is_text and self._holds_statistics(j):
            return "statistic"
        role = next(filter(None, map(words.role, reversed(block.headings(j)))), None)
        if self._choices.is_control(heading) and not is_text:
            return VALUE
        # A, B, C and D are algorithms, and so is a "model" with measured values.
        lettered = heading == "D" and j > 0 and block.heading(j - 1) == "C"
        is_named = (
            role
            and not lettered
            and (j == 0 or is_whole or is_text or role not in ("algorithm", "dimension"))
        )
        if (
            role == "measure"
            and not is_text
            or role == "split"
            and heading.casefold() == "sigma"
            and j == block.width - 1
        ):
            is_named = False
        if role and is_named:
            return role
        if (
            is_text
            or heading.casefold().startswith("unnamed:")
            or not heading
            and j == min([*self, j])
        ):
            return OTHER
        return OTHER if words.describes(heading) and not words.is_measure(heading) else VALUE

    def _holds_statistics(self, j: int) -> bool:
        texts = [
            text for row in self._block.rows[:ROWS_SAMPLED] if (text := cells.label(row.text(j)))
        ]
        found = [statistic for text in texts if (statistic := words.statistic(text))]
        unknown = {text for text in texts if not words.statistic(text) and not words.sums_up(text)}
        return (
            2 * len(found) >= len(texts)
            and len(unknown) < len(set(found)) + (not unknown)
            and (len(set(found)) > 1 or not unknown)
        )

    def _keep_one_of_each(self) -> None:
        """Of "function" and "instance", the second can only split the first."""
        for role in (
            "algorithm",
            "problem",
            "dimension",
            "run",
            "seed",
            "settings",
            "statistic",
            "measure",
            "checkpoint",
        ):
            found = sorted(
                self.having(role),
                key=lambda j: (j not in self.given, words.preference(self._block.heading(j))),
            )
            names = [self._block.heading(j).casefold() for j in found]
            if len(set(names)) < len(names) and names[0]:
                raise ValueError(f"two columns are headed {self._block.heading(found[0])!r}")
            self.update(dict.fromkeys(found[1:], "settings+" if role == "algorithm" else "split"))

    def _find_names(self) -> None:
        """The labels under a heading that says nothing, such as "Name" or none."""
        if self.having("algorithm", "problem"):
            return
        first = min(self.having(VALUE), default=self._block.width)
        others = [j for j in self.having(OTHER) if j < first]
        texts = [j for j in others if 2 * len(self._numbers(j)) < len(self._texts(j))]
        if texts:
            self[max(texts, key=lambda j: (self._is_name(j), len(set(self._texts(j))), -j))] = NAMES
        elif others and not self.having("run", "seed", "checkpoint"):
            self[others[0]] = NAMES
        elif not self.having("run", "seed", "checkpoint", "statistic") and words.of(
            self._block.heading(first)
        ) in (("f",), ("fn",)):
            self[first] = NAMES

    def _is_name(self, j: int) -> bool:
        texts = self._texts(j)
        return bool(words.likeness(texts)) or any(map(self._choices.is_control, texts))
