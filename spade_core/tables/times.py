"""Dates and clock times, as the time that has passed since the first of them.

A column is read as a whole, since 01/02/2024 and 1:30 each have two meanings alone.
"""

import datetime as dt
import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.tables.hints import DATE_ORDERS, SECONDS, Hints

HOUR, DAY = SECONDS["hours"], SECONDS["days"]
# In English, German, French, Spanish, Italian, Portuguese and Dutch.
MONTHS = (
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
MONTH_OF = {
    name[:length]: month
    for month, names in enumerate(MONTHS, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
FILLER = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)(?:s|rs?|nes|ur)?(?:day)?\b\.?,? |(?<=\d)(?:st|nd|rd|th)\b|"
    r"\b(?:of|de|at)\b|[日일]"
)
CLOCK = re.compile(
    r"(?:^|(?<=[ t_]))(\d{1,4})(?::([0-5]\d)(?::([0-5]\d))?([.,]\d{1,9})?|(?= ?[ap]\.?m))"
    r"(?: ?([ap])\.?m\.?)?(?: ?(z|utc|[a-z]{1,3}t)? ?(?:([+-])(\d\d):?(\d\d)?)?)$"
)
# As the C library writes it: Mon Feb 26 11:00:00 2024.
YEAR_LAST = re.compile(r"(\d\d:\d\d:\d\d(?: [a-z]{3,4})?) (\d{4})$")
# Only a change of zone matters, and summer time is the usual one.
SUMMER_TIME = re.compile("[a-z]+dt|[cew]est|bst")
IN_FIGURES = re.compile(r"(\d{1,4})(?:([-/.]) ?(\d\d?)\2 ?|[年년] ?(\d\d?)[月월] ?)(\d{1,4})\.?")
PERIOD = re.compile(r"([12]\d{3})(?:[-/m年](\d\d?)月?|[- ]?([qw])(\d\d?))")
DURATION = re.compile(r"(\d{1,5}) days?,?")
LASTING = re.compile("duration|elapsed|\\blap|pace", re.IGNORECASE)
CALENDAR = re.compile("dat[eu]|day|time|month|stamp|fecha|yyyy|日", re.IGNORECASE)
LONGEST = 60
# A series of times of day hardly starts before this hour, and a stopwatch hardly after this minute.
MORNING = 6


class Date(NamedTuple):
    figures: tuple[int, int, int]
    orders: tuple[str, ...]  # in which the figures may stand; none for a number of days


class Stamp(NamedTuple):
    date: Date | None
    seconds: float | None  # of its clock, with 1:30 taken as hours and minutes
    short: bool = False  # whether it could as well be minutes and seconds


class Times(NamedTuple):
    values: Floats
    kind: str
    unit: str
    how: str  # such as "days since 2024-02-26"


def stamp(cell: str) -> Stamp | None:
    if len(cell) > LONGEST:
        return None
    text = cell.casefold().removeprefix("'")
    text = YEAR_LAST.sub(r"\2 \1", text)
    if not (clock := CLOCK.search(text)):
        return Stamp(date, None) if (date := _date(text)) else None
    day = text[: clock.start()].rstrip("_, ")
    date = _date(day[:-1] if day.endswith("t") and day[-2:-1].isdecimal() else day)
    if day and not date:
        return None
    first, second, third, fraction, half, named, sign, hours, minutes = clock.groups("")
    part = float(f"0.{fraction[1:]}")
    if fraction and not third:
        return Stamp(date, 60 * int(first) + int(second or 0) + part)
    hour = int(first) % 12 + 12 * (half == "p") if half else int(first)
    zone = int(f"{sign}1") * (HOUR * int(hours) + 60 * int(minutes or 0)) if sign else 0
    zone += HOUR * bool(SUMMER_TIME.fullmatch(named))
    seconds = HOUR * hour + 60 * int(second or 0) + int(third or 0) + part - zone
    return Stamp(date, seconds, not (third or half or date or named or sign))


def spelled_out(texts: Sequence[str], heading: str) -> list[str] | None:
    """Dates such as 20240226 with hyphens put in, if all of these are such dates."""
    distinct, headed = set(texts) - {""}, bool(CALENDAR.search(heading))
    year, pair = r"((?:19|20)\d\d)", r"(\d\d)"
    forms = {
        year + pair * 2: r"\1-\2-\3",
        year + pair * 2 + "[T_ ]?" + pair * 3: r"\1-\2-\3 \4:\5:\6",
        year + pair * 2 + "[T_ ]?" + pair * 2: r"\1-\2-\3 \4:\5",
    }
    if headed:
        forms |= {r"(\d\d?)" + pair + year: r"\1/\2/\3"}
    if re.search("date|month|yyyy", heading, re.IGNORECASE):
        forms |= {year + pair: r"\1-\2", pair * 3: r"\1/\2/\3"}
    # A few large numbers can be dates by chance.
    for form, spelling in forms.items() if headed or len(distinct) > 2 else ():
        if distinct and all(re.fullmatch(form, text) for text in distinct):
            spelled = {text: re.sub(form, spelling, text) for text in distinct}
            dates = [found.date if (found := stamp(text)) else None for text in spelled.values()]
            if all(date and any(_day(date, order) for order in date.orders) for date in dates):
                return [spelled.get(text, "") for text in texts]
    return None


def read(texts: Sequence[str], heading: str, hints: Hints, place: Callable[[int], str]) -> Times:
    """NaN where a text is empty."""
    given = [i for i, text in enumerate(texts) if text]

    def cell(k: int) -> str:
        return f"{place(given[k])} holds {texts[given[k]][:40]!r}"

    stamps: list[Stamp] = []
    for k, index in enumerate(given):
        if not (found := stamp(texts[index])):
            raise ValueError(f"{cell(k)}, which is no date or time")
        if stamps and bool(found.date and found.date.orders) != _is_dated(stamps[0]):
            raise ValueError(f"{cell(k)}, but {cell(0)}; give all of them a date, or none")
        stamps.append(found)
    seconds = np.array([each.seconds or 0.0 for each in stamps])
    remarks, kind, unit = list[str](), "clock times", "seconds"
    if not stamps:
        raise ValueError(f"{place(0)} and the cells below it give no date with a time")
    if _is_dated(stamps[0]):
        days = _days([each.date for each in stamps if each.date], heading, hints, cell, remarks)
        kind = "dates and times" if np.ptp(seconds) else "dates"
        # Small differences keep their digits.
        seconds += DAY * (days - days.min())
        unit = "seconds" if 0 < np.ptp(seconds) < DAY else "days"
    else:
        seconds = _clock(stamps, seconds, heading, hints, cell, remarks)
        if LASTING.search(heading) or any(each.date for each in stamps):
            kind = "durations"
    unit = hints.time_unit or unit
    origin = "" if kind == "durations" else f" from the first, {texts[given[seconds.argmin()]]}"
    values = np.full(len(texts), math.nan)
    values[given] = (seconds - (seconds.min() if origin else 0)) / SECONDS[unit]
    return Times(values, kind, unit, ", ".join([f"in {unit}{origin}", *remarks]))


def _is_dated(found: Stamp) -> bool:
    return bool(found.date and found.date.orders)


@lru_cache(maxsize=1024)
def _date(text: str) -> Date | None:
    """A missing year is 0."""
    if found := DURATION.fullmatch(text):
        return Date((0, 0, int(found[1])), ())
    text = FILLER.sub("", text).strip()
    if found := IN_FIGURES.fullmatch(text):
        first, mark, month, counted, last = found.groups()
        figures = int(first), int(month or counted), int(last)
        if len(first) == 4 and len(last) < 3:
            return Date(figures, ("ymd",))
        if len(first) > 2 or len(last) not in (2, 4):
            return None
        # Those who write dates with points put the day first.
        orders = ("dmy",) if mark == "." and figures[1] <= 12 else ("dmy", "mdy")
        return Date(figures, orders + ("ymd",) * (len(last) == len(first) == 2))
    if found := PERIOD.fullmatch(re.sub(r"^(q\d|\d\d?)[-/ ](\d{4})$", r"\2-\1", text)):
        year, month, letter, count = found.groups()
        if letter != "w":
            return Date((int(year), int(month or 3 * int(count) - 2), 1), ("ymd",))
        monday = dt.date.fromisocalendar(int(year), 1, 1) + dt.timedelta(weeks=int(count) - 1)
        return Date((monday.year, monday.month, monday.day), ("ymd",))
    return _named_date(text)


def _named_date(text: str) -> Date | None:
    words = re.findall(r"\d+|[^-\d/., ']+", text)
    digits = [word for word in words if word.isdecimal()]
    names = [word for word in words if not word.isdecimal()]
    if len(names) != 1 or not (month := MONTH_OF.get(names[0])) or len(digits) > 2:
        return None
    years = [int(word) for word in digits if len(word) == 4]
    rest = [int(word) for word in digits if len(word) < 3]
    if len(years) > 1 or len(years) + len(rest) < len(digits):
        return None
    if years:
        return Date((years[0], month, rest[0] if rest else 1), ("ymd",))
    if len(rest) == 2:
        return Date((_year(rest[1]), month, rest[0]), ("ymd",))
    if rest and words[0] == names[0]:
        return Date((0, month, rest[0]), ("ymd", "month and year"))
    return Date((0, month, rest[0] if rest else 1), ("ymd",))


def _year(figure: int) -> int:
    """Two digits are read as POSIX reads them."""
    return figure if figure > 99 else figure + (2000 if figure < 69 else 1900)


def _day(date: Date, order: str) -> int | None:
    """A date that allows one order keeps it. One with no year falls in the leap year 2000."""
    order = order if len(date.orders) > 1 else date.orders[0]
    if order not in date.orders:
        return None
    if order == "month and year":
        year, month, day = date.figures[2], date.figures[1], 1
    else:
        year, month, day = (date.figures[order.index(part)] for part in "ymd")
    try:
        return dt.date(_year(year), month, day).toordinal()
    except ValueError:
        return None


def _days(
    dates: list[Date], heading: str, hints: Hints, cell: Callable[[int], str], remarks: list[str]
) -> Floats:
    distinct = list(dict.fromkeys(dates))
    orders = list(dict.fromkeys(order for date in distinct for order in date.orders))
    if "month and year" in orders:
        # As in Jan-24, Feb-24, where Jan 24, Jan 25 are days.
        steps = np.abs(np.diff([date.figures for date in distinct], axis=0))
        monthly = steps[:, 1].all() and (steps[:, 2] <= 1).all()
        orders = ["month and year" if monthly else "ymd"]
    elif said := hints.date_order or _order_in(heading):
        orders = [said]
        distinct = [_in_order(date, said) for date in distinct]
        dates = [_in_order(date, said) for date in dates]
    tried = {order: [_day(date, order) for date in distinct] for order in orders}
    valid = {order: np.array(days, float) for order, days in tried.items() if None not in days}
    if not valid:
        best = max(tried.values(), key=lambda days: days.index(None))
        raise ValueError(f"{cell(dates.index(distinct[best.index(None)]))}, which is no date here")
    order = _likeliest(valid)
    if order is None:
        k = next(k for k, date in enumerate(dates) if len({_day(date, o) for o in valid}) > 1)
        flags = " or ".join(f"--date-order {order}" for order in valid)
        raise ValueError(
            f"{cell(k)}, and the column does not show whether the day or the month comes first; "
            f"say which with the date-order option ({flags})"
        )
    if any("dmy" in date.orders for date in distinct):
        remarks.append(f"read as {DATE_ORDERS[order].lower()}")
    day_of = dict(zip(distinct, valid[order], strict=True))
    days = np.array([day_of[date] for date in dates])
    if order == "ymd" and any(
        date.figures[0] == 0 and "dmy" not in date.orders for date in distinct
    ):
        return _without_years(days, remarks)
    return days


def _order_in(heading: str) -> str | None:
    """As in "Date (dd/mm/yyyy)"."""
    found = re.search(r"\b([dmy])\1+[-/.]?([dm])\2+[-/.]?([dmy])\3+\b", heading.lower())
    return order if found and (order := "".join(found.groups())) in DATE_ORDERS else None


def _in_order(date: Date, order: str) -> Date:
    return date._replace(orders=(order,)) if "dmy" in date.orders else date


def _likeliest(valid: dict[str, Floats]) -> str | None:
    """The only order, or the only one that makes a series of the dates."""

    def steps(order: str) -> Floats:
        return np.diff(valid[order])

    orders = list(valid)
    tests: list[Callable[[str], bool]] = [
        lambda order: bool((steps(order) > 0).all() or (steps(order) < 0).all()),
        # Months differ in length.
        lambda order: bool(np.ptp(steps(order)) <= 0.11 * np.abs(steps(order)).min()),
    ]
    if "ymd" in valid:
        # With a year of two digits, one order takes the days for years.
        tests.insert(0, lambda order: bool(np.median(np.abs(steps(order))) < 360))
    for test in tests:
        if all(np.array_equal(steps(order), steps(orders[0])) for order in orders):
            break
        orders = list(filter(test, orders)) or orders
    same = all(np.array_equal(steps(order), steps(orders[0])) for order in orders)
    return orders[0] if same else None


def _without_years(days: Floats, remarks: list[str]) -> Floats:
    leap_day = dt.date(2000, 2, 29).toordinal()
    leap = leap_day in days
    remarks.append(f"in a year of {365 + leap} days, since they give none")
    return _unwrapped(days if leap else days - (days > leap_day), 365 + leap)


def _clock(
    stamps: list[Stamp],
    seconds: Floats,
    heading: str,
    hints: Hints,
    cell: Callable[[int], str],
    remarks: list[str],
) -> Floats:
    short = np.array([each.short for each in stamps])
    if short.any():
        form = hints.clock or _clock_form(seconds, short, heading)
        if not form:
            raise ValueError(
                f"{cell(int((seconds * short).argmax()))}, which could be hours and minutes, or "
                "minutes and seconds; say which with the clock option "
                "(--clock h:mm or --clock m:ss)"
            )
        remarks.append(f"read as {form}")
        seconds = np.where(short, seconds / (60 if form == "m:ss" else 1), seconds)
    if any(each.date for each in stamps) or LASTING.search(heading):
        return seconds + [DAY * each.date.figures[2] if each.date else 0 for each in stamps]
    # A clock with no AM or PM goes from 12:59 to 1:00.
    twelve = seconds.min() >= HOUR and 12 * HOUR <= seconds.max() < 13 * HOUR
    passed = _unwrapped(seconds, DAY // 2 if twelve else DAY) if seconds.max() <= DAY else seconds
    if not np.array_equal(passed, seconds):
        remarks.append(f"going on past {'12:59' if twelve else 'midnight'}")
    elif (np.diff(passed) < 0).any() and (np.diff(passed) > 0).any():
        remarks.append("all taken to be on one day")
    return passed


def _clock_form(seconds: Floats, short: np.ndarray, heading: str) -> str | None:
    """What 1:30 means, if the heading or the other times say so."""
    for form, words in (
        ("h:mm", r"h+:mm?|h|hrs?|hours?"),
        ("m:ss", r"m+:ss?|min|mins|minutes|s|sec"),
    ):
        if re.search(rf"(?<![\w:])(?:{words})(?![\w:])", heading.lower()):
            return form
    if not short.all():
        # A stopwatch goes from 59:30 to 1:00:00, and a clock from 9:00 to 9:00:30.
        return "h:mm" if seconds[short].max() <= 1.5 * seconds[~short].max() else "m:ss"
    passed = _unwrapped(seconds, DAY)
    of_day = seconds.max() < DAY and (np.diff(passed) >= 0).all()
    return "h:mm" if of_day and (seconds[0] >= MORNING * HOUR or passed[-1] >= DAY) else None


def _unwrapped(values: Floats, period: int) -> Floats:
    """With a period added at each new start, if that puts them all in order, either way."""
    for direction in (1, -1):
        steps = direction * np.diff(values)
        wraps = steps < 0
        if 0 < wraps.sum() <= len(steps) / 2 and (steps[wraps] <= -period / 2).all():
            return values + direction * period * np.r_[0, wraps.cumsum()]
    return values
