"""Which columns of a table hold values, and what the others say about each row."""

import re
from collections import Counter

from spade_core.analysis.importing import cells, words
from spade_core.analysis.importing.blocks import Block
from spade_core.analysis.importing.choices import ROLES, Choices

# Values; algorithms or problems, whichever they prove to be; and whatever else is said of a row.
VALUE, NAMES, OTHER = "value", "names", "other"
# One column has each of these. A second one can only split it, as "instance" splits "function".
SINGLE = ("algorithm", "problem", "dimension", "run", "seed", "settings", "statistic", "checkpoint")
ROWS_SAMPLED = 150
NEAR_NUMBER = re.compile(r"[<>≤≥~≈]? ?[-−]?[0-9]+[.,eE]-?[0-9]")


class Roles(dict[int, str]):
    """By column. Those that are `given` by the user are not guessed again."""

    def __init__(self, block: Block, choices: Choices) -> None:
        self._block, self._choices = block, choices
        rest = block.rows[ROWS_SAMPLED:]
        self._sample = block.rows[:ROWS_SAMPLED] + rest[:: len(rest) // ROWS_SAMPLED + 1]
        self.given: dict[int, str] = {}
        # The user's names for columns that this table has had a use for.
        self.used: set[str] = set()
        self._take_given()
        for j in range(block.width):
            if block.heading(j) or any(row.text(j) for row in block.rows):
                self[j] = self.given.get(j) or self._guess(j)
        for role in SINGLE:
            self._keep_one(role)
        if not self.having("algorithm", "problem"):
            self._find_names()
        if not self.having(VALUE):
            # Reading it will say which cell is no number.
            self.update(dict.fromkeys(self.having(OTHER)[-1:], VALUE))

    def having(self, *roles: str) -> list[int]:
        return [j for j, role in self.items() if role in roles]

    def _take_given(self) -> None:
        for name, role in self._choices.roles:
            if role not in ROLES:
                raise ValueError(f"a column's role is one of {', '.join(ROLES)}; got {role!r}")
            for j in range(self._block.width):
                if words.essence(name) == words.essence(self._block.name(j)):
                    self.given[j] = role
                    self.used.add(name)

    def _texts(self, j: int) -> list[str]:
        return [cells.label(text) for row in self._sample if (text := row.text(j))]

    def _is_text(self, j: int) -> bool:
        """A few words among numbers are faults, and are named when the numbers are read."""
        texts = self._texts(j)
        written = sum(cells.number(text) is None for text in texts)
        return written > 2 * sum(map(cells.is_number, texts))

    def _is_whole(self, j: int) -> bool:
        return not any((cells.number(text) or 0) % 1 > 0 for text in self._texts(j))

    def _is_measured(self, j: int) -> bool:
        """Levels and tolerances are round, and they recur."""
        texts = self._texts(j)
        precise = {
            text for text in texts if re.search("[1-9][0-9]*[.,][0-9]*[1-9]|[.,]0*[1-9]{2}", text)
        }
        return 2 * len(precise) > len(texts)

    def _guess(self, j: int) -> str:
        block, heading, is_text = self._block, self._block.heading(j), self._is_text(j)
        if not is_text and (self._choices.has_column(heading) or self._choices.is_control(heading)):
            return VALUE
        if is_text and self._holds_statistics(j):
            return "statistic"
        if not is_text and words.is_seldom_a_name(heading) and self._is_measured(j):
            return VALUE
        role = next(filter(None, map(words.role, reversed(block.headings(j)))), None)
        if role and not is_text and j > 0:
            # A, B, C and D are algorithms, and so is a "model" with measured values.
            is_measured = role in ("algorithm", "dimension") and not self._is_whole(j)
            if is_measured or role == "statistic" or (heading, block.heading(j - 1)) == ("D", "C"):
                role = None
        if role:
            return role
        if words.is_measure(heading) and not is_text:
            return VALUE
        is_index = heading.casefold().startswith("unnamed:") or not (heading or self)
        is_size = heading in ("n", "N", "m", "M") and j < block.width - 2 and not self.having(VALUE)
        if words.describes(heading) or ((is_index or is_size) and self._is_whole(j)):
            return OTHER
        # Among values, a column of near-numbers is at fault, and must not just be dropped.
        is_faulty = heading and self.having(VALUE) and any(map(NEAR_NUMBER.match, self._texts(j)))
        return OTHER if is_text and not is_faulty else VALUE

    def _holds_statistics(self, j: int) -> bool:
        """Mean, Std and the like, among which any other label recurs too."""
        times = Counter(self._texts(j))
        known = [text for text in times if words.statistic(text)]
        others = [text for text in times if not (words.is_measure(text) or words.sums_up(text))]
        if not (known and others):
            return bool(known)
        is_headed = words.role(self._block.heading(j)) in ("algorithm", "problem")
        recur = all(times[text] > 1 for text in (known[0], *others))
        is_named = words.likeness(others) or any(map(self._choices.is_control, others))
        return recur and len(others) <= len(known) + 1 and not is_headed and not is_named

    def _keep_one(self, role: str) -> None:
        heading = self._block.heading
        found = sorted(
            self.having(role), key=lambda j: (j not in self.given, words.preference(heading(j)))
        )
        names = [heading(j).casefold() for j in found]
        if len(set(names)) < len(names) and names[0]:
            raise ValueError(f"two columns are headed {heading(found[0])!r}")
        second = {"algorithm": "variant", "statistic": OTHER}.get(role, "split")
        self.update(dict.fromkeys(found[1:], second))

    def _find_names(self) -> None:
        """The labels under a heading that says nothing, such as "Name" or none."""
        first = min(self.having(VALUE), default=self._block.width)
        others = [j for j in self.having(OTHER) if j < first]
        if texts := list(filter(self._is_text, others)):
            self[max(texts, key=self._promise)] = NAMES
        elif others:
            # Beside the runs' own numbers, pandas writes an index that counts from 0.
            is_index = self._texts(others[0])[:1] == ["0"] and self.having("run", "seed")
            self[others[0]] = OTHER if is_index else NAMES
        elif first == 0 and self._block.heading(0).casefold() == "f" and self._is_whole(0):
            self[0] = "problem"

    def _promise(self, j: int) -> tuple[bool, int]:
        texts = self._texts(j)
        is_likely = words.likeness(texts) or any(map(self._choices.is_control, texts))
        return bool(is_likely), len(set(texts))
