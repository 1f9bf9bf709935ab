"""Rows that sum up the others, known by their label or by their arithmetic."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from spade_core.arrays import Floats
from spade_core.tables import numbers
from spade_core.tables.sheets import Row

AFTER = r"( ?[(±+/].*| values?| of .*)? ?[:=]?"
TOTALS = re.compile(
    r"((grand |overall )?(totals?|sum|mean|average|avg\.?|median|std)|"
    r"sub-?totals?|st(d|andard)?\.? ?(dev(iation)?|err(or)?)\.?|variance|"
    r"geo(metric )?mean|"
    rf"summe|gesamt|mittelwert|moyenne|promedio|итого|среднее|合计|合計|总计|平均值?){AFTER}",
    re.IGNORECASE,
)
# Max is also a name, and SD a state, so these count only at the end of a table, with other signs.
STATISTICS = re.compile(
    r"(min(imum)?\.?|max(imum)?\.?|range|n|count|s\.?[de]\.?m?|var|%? ?(cv|rsd) ?%?|mode|all|"
    rf"overall|.*\bci|q[13]|slope|intercept|r\^?[2²]){AFTER}",
    re.IGNORECASE,
)
FEWEST_SUMMED, MOST_SUMMED, MOST_AFTER = 4, 10_000, 4
Statistic = Callable[[Floats], float]
SUMS: tuple[Statistic, ...] = (np.sum,)
AVERAGES: tuple[Statistic, ...] = (
    np.mean,
    np.std,
    lambda values: float(np.std(values, ddof=1)),
)
EXTREMES: tuple[Statistic, ...] = (np.min, np.max, len)


def is_total(row: Row) -> bool:
    return bool(TOTALS.fullmatch(row.text(row.start)))


def is_statistic(text: str) -> bool:
    return bool(TOTALS.fullmatch(text) or STATISTICS.fullmatch(text))


def announces(row: Row) -> bool:
    """Whether it is a title such as "Fit results"."""
    return bool(re.search(r"\b(summary|results?|statistics|fit)\b", row.text(row.start), re.I))


def count_after_totals(body: Sequence[Row], sheet: Sequence[Row]) -> int:
    """A few labelled rows after a table's only totals are further statistics."""
    tail = body[-MOST_AFTER - 1 :]
    used = {row.number for row in body}
    aside = (row for row in sheet if row.number not in used and row.number > body[0].number)
    totals = [row.number for row in aside if is_total(row)]
    if not totals or not tail[0].number < totals[0] or totals[-1] > body[-1].number:
        return 0
    after = [row for row in tail if row.number > totals[0]]
    known = {row.text(row.start) for row in body[: -len(after)]}
    return (
        len(after)
        if 2 * len(after) < len(body) and after[0].text(after[0].start) not in known
        else 0
    )


def count_at_end(body: Sequence[Row], columns: Sequence[int], spacing: int) -> int:
    """How many of the last rows sum up the others. `columns` are those that hold values."""

    def apart(count: int) -> bool:
        """Whether a blank line or another summary stands before the last rows."""
        return body[-count].number - body[-count - 1].number > spacing

    count = 0
    while count < len(body) - 1 and _labels(body[-count - 1], body[0]):
        count += 1
    labels = {label for row in body[len(body) - count :] for label in _labels(row, body[0])}
    if count and any(row.text(row.start) in labels for row in body[:-count]):
        return 0
    if count and (len(labels) > 1 or apart(count) or any(map(TOTALS.fullmatch, labels))):
        return count
    for count in range(1, min(4, len(body) - FEWEST_SUMMED + 1)):
        row = body[-count]
        # The centre of a design is at the mean too, so a mean needs another sign.
        odd = apart(count) or row.start > body[0].start or any(map(TOTALS.fullmatch, row.texts()))
        kinds = SUMS + AVERAGES * odd + EXTREMES * bool(_labels(row, body[0]))
        if (count == 1 or odd) and _sums_up(row, body[:-count], columns, kinds, 1 if odd else 2):
            return count
    return 0


def _labels(row: Row, usual: Row) -> list[str]:
    """Those that name a statistic: at the row's start, or where other rows have nothing."""
    texts = (text for j, text in enumerate(row.texts()) if j == row.start or usual.at(j) == "")
    return [text for text in texts if is_statistic(text)]


def _sums_up(
    row: Row, above: Sequence[Row], columns: Sequence[int], kinds: Sequence[Statistic], fewest: int
) -> bool:
    filled = {j: value for j in columns if np.isfinite(value := numbers.value(row.at(j)))}
    if len(filled) < fewest or len(above) > MOST_SUMMED:
        return False
    for j, value in filled.items():
        values = np.array([numbers.value(each.at(j)) for each in above])
        values = values[np.isfinite(values)]
        with np.errstate(all="ignore"):
            if len(set(values)) < (FEWEST_SUMMED if fewest > 1 else 2):
                return False
            decimals = re.search(r"[.,]([0-9]+)$", row.text(j))
            rounding = 0.51 * 10.0 ** -len(decimals[1]) if decimals else 0
            # A spreadsheet sums the digits that it does not show, too.
            hidden = min(rounding * len(values), 1e-4 * abs(value))
            rounding = max(rounding, hidden, 1e-9 * np.ptp(values))
            kinds = [kind for kind in kinds if abs(kind(values) - value) <= rounding]
        if not kinds:
            return False
    return True
