"""A column of dates, clock times or durations as numbers. pandas reads each of them."""

import re
import warnings

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.reading.tables import known_words
from spade_core.reading.tables.hints import SECONDS, Hints, Question
from spade_core.reading.tables.numbers import ColumnValues, Place

DAY = SECONDS["days"]
NUMERIC = re.compile(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?!\d)T?(.*)")
COMPACT = re.compile(r"(19|20)\d\d(0\d|1[0-2])[0-3]\d")
# A year and a month, or a date with its month in letters.
SPELLED = re.compile(r"\d{4}[-/]\d\d?$|(?=.*\b[^\W\d_]{3})(.*\b\d{4}\b|\d\d?-\w{3}-\d\d$)")
CLOCK = re.compile(r"(\d+ days? )?(\d+:\d\d)(:\d\d)?(\.\d+)?( ?[ap]m)?", re.I)
COUNTED = re.compile(r"(day|week) (\d+)", re.I)


def is_time(text: str) -> bool:
    """Whether a cell is a date, a time, or a count such as "Day 4"."""
    if any(form.fullmatch(text) for form in (NUMERIC, CLOCK, COUNTED)):
        return True
    return bool(SPELLED.match(text)) and not np.isnan(_seconds([text])[0])


def are_dates(texts: list[str], heading: str, hints: Hints, place: Place) -> bool:
    """Whether numbers such as 20240226 are dates. Only their heading or the user can tell."""
    given, is_headed = [*filter(None, texts)], known_words.key(heading) == "date"
    is_compact = all(map(COMPACT.fullmatch, given))
    if hints.date_order == "none" or not (is_compact or is_headed):
        return False
    if not is_compact or not (is_headed or hints.date_order == "ymd"):
        cause = f"{place(texts.index(given[0]))} holds {given[0]}, which could be a date"
        raise Question(cause, "--date-order ymd or " * is_compact + "--date-order none")
    return True


def read(texts: list[str], heading: str, hints: Hints, place: Place) -> ColumnValues:
    """A column of times as numbers. `texts` has "" where one is missing."""
    first = next(filter(None, texts))
    if counted := COUNTED.fullmatch(first):
        kind, unit = "durations", f"{counted[1].lower()}s"
        found = (re.fullmatch(rf"(?i){counted[1]} (\d+)", text) for text in texts)
        seconds = np.array([float(each[1] if each else "nan") for each in found]) * SECONDS[unit]
    elif clock := CLOCK.fullmatch(first):
        is_duration = clock[1] or known_words.key(heading) in ("elapsed", "duration")
        kind, unit = "durations" if is_duration else "clock times", "seconds"
        seconds = _clock_times(texts, hints, place)
    else:
        kind, seconds = "dates", _dates(texts, hints, place)
        unit = "days" if np.fmax.reduce(seconds) - np.fmin.reduce(seconds) >= DAY else "seconds"
    for i in np.flatnonzero(np.isnan(seconds) & np.array([*map(bool, texts)]))[:1]:
        raise ValueError(f"{place(i)} holds {texts[i][:40]!r}, which is none of the {kind}")
    if kind == "clock times":
        # A step of over half a day, in times that are otherwise in order, crosses midnight.
        known = np.isfinite(seconds)
        steps = np.diff(unwrapped := np.unwrap(seconds[known], period=DAY))
        if len(steps) > 1 and seconds[known].max() < DAY and (all(steps >= 0) or all(steps <= 0)):
            seconds[known] = unwrapped
    seconds, unit = seconds - np.nanmin(seconds) * (kind != "durations"), hints.time_unit or unit
    return ColumnValues(seconds / SECONDS[unit], None, unit, kind)


def _seconds(texts: list[str], form: str = "mixed") -> Floats:
    """The seconds since 1970, and NaN for what is no date."""
    import pandas as pd

    with warnings.catch_warnings(action="ignore"):
        moments = pd.to_datetime(texts, errors="coerce", utc=True, format=form)
    return np.array((moments - pd.Timestamp(0, unit="s", tz="UTC")).total_seconds())


def _dates(texts: list[str], hints: Hints, place: Place) -> Floats:
    """Dates as seconds, in the order of day, month and year that suits the most cells."""
    found = [NUMERIC.fullmatch(text) for text in texts]
    if not (first := next(filter(None, found), None)):
        return _seconds([t if SPELLED.match(t) or COMPACT.fullmatch(t) else "" for t in texts])
    orders = ["dmy", "mdy", "ymd"] if len(first[1]) < 4 else ["ymd"]
    year = "%Y" if 4 in map(len, first.group(1, 4)) else "%y"
    # The time of day is read apart, since pandas would swap a month of 13 with the day.
    days = ["-".join(each.group(1, 3, 4)) if each else "" for each in found]
    ways = {
        order: _seconds(days, "-".join(f"%{part}" for part in order).replace("%y", year))
        for order in ([hints.date_order] if hints.date_order in orders else orders)
    }
    best = min(ways.values(), key=lambda way: np.isnan(way).sum())
    ways = {order: way for order, way in ways.items() if (np.isnan(way) == np.isnan(best)).all()}
    if not all(np.array_equal(way, best, equal_nan=True) for way in ways.values()):
        cause = f"{place(found.index(first))} holds {first[0]!r}, whose day and month are unclear"
        raise Question(cause, " or ".join(f"--date-order {order}" for order in ways))
    return best + _seconds([f"1970-01-01 {each[5]}".strip() if each else "" for each in found])


def _clock_times(texts: list[str], hints: Hints, place: Place) -> Floats:
    import pandas as pd

    found = [CLOCK.fullmatch(text) for text in texts]
    if any(each and each[5] for each in found):
        return _seconds([f"1970-01-01 {each[0]}" if each else "" for each in found])
    spelled = [each[0] if each else "" for each in found]
    for i, text in ((i, each[0]) for i, each in enumerate(found) if each and not each[3]):
        if not hints.clock:
            cause = f"{place(i)} holds {text!r}, which could be in hours or in minutes"
            raise Question(cause, "--clock h:mm or --clock m:ss")
        spelled[i] = f"{text}:00" if hints.clock == "h:mm" else f"0:{text}"
    return np.array(pd.to_timedelta(spelled, errors="coerce").total_seconds())
