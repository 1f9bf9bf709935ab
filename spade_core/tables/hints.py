"""What a user can say to settle a file that could be read in two ways."""

from typing import NamedTuple

DATE_ORDERS = {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
CLOCKS = {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"}
SECONDS = {"seconds": 1, "minutes": 60, "hours": 3_600, "days": 86_400, "weeks": 604_800}


class Hints(NamedTuple):
    sheet: str | None = None
    decimal: str | None = None
    header_row: int | None = None  # 0 for none
    block: int | None = None  # from 1; 0 joins those with the same headings
    date_order: str | None = None
    clock: str | None = None
    time_unit: str | None = None  # in which dates and clock times are counted

    def check(self) -> None:
        for name, allowed in (
            ("date_order", DATE_ORDERS),
            ("clock", CLOCKS),
            ("time_unit", SECONDS),
        ):
            if (given := getattr(self, name)) not in (None, *allowed):
                choices = ", ".join(allowed)
                raise ValueError(
                    f"the {name.replace('_', '-')} option must be one of {choices}; got {given!r}"
                )


NO_HINTS = Hints()
