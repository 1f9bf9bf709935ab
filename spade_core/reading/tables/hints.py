"""The questions that a file can raise, and the hints that answer them."""

from typing import NamedTuple

from spade_core.base import checks

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3_600, "days": 86_400, "weeks": 604_800}
CHOICES = {
    "decimal": (".", ","),
    "date_order": ("dmy", "mdy", "ymd", "none"),
    "clock": ("h:mm", "m:ss"),
    "time_unit": tuple(SECONDS),
}


class Question(ValueError):
    """A doubt for the user to settle, with the command's flags that would settle it."""

    def __init__(self, cause: str, flags: str) -> None:
        super().__init__(cause, flags)
        self.cause, self.flags = cause, flags

    def __str__(self) -> str:
        return f"{self.cause}; say which with {self.flags}"


class Hints(NamedTuple):
    sheet: str | None = None
    decimal: str | None = None
    header_row: int | None = None  # 0 for none
    block: int | None = None  # from 1; 0 joins those with the same headings
    date_order: str | None = None
    clock: str | None = None
    time_unit: str | None = None  # in which dates and clock times are counted
    encoding: str | None = None

    def check(self) -> None:
        for name, allowed in CHOICES.items():
            if (given := getattr(self, name)) is not None:
                checks.one_of(f"--{name.replace('_', '-')}", given, allowed)


NO_HINTS = Hints()
