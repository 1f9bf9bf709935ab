"""Charts that change as a search goes on, for assets/charts/flipbook.js."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from uuid import uuid4

from spade_core.views.charts import Chart


class Page(NamedTuple):
    """One step of a search. All pages have the same layouts and traces, with other values."""

    caption: str
    charts: list[Chart]
    # Under each heading, lines of HTML in which all text is escaped.
    equations: Mapping[str, Sequence[str]] = {}


Flipbook = dict[str, Any]


def bound(pages: Sequence[Page], widths: Sequence[float], opening: int = -1) -> Flipbook:
    """A book that opens on page `opening`. Each page keeps only what differs from the first."""
    first = pages[0].charts

    def packed(page: Page) -> dict[str, Any]:
        changes = [
            [
                {key: value for key, value in trace.items() if value != base.get(key)}
                for trace, base in zip(chart["data"], original["data"], strict=True)
            ]
            for chart, original in zip(page.charts, first, strict=True)
        ]
        equations = "".join(
            f"<div><b>{heading}</b>{''.join(f'<p>{line}</p>' for line in lines)}</div>"
            for heading, lines in page.equations.items()
        )
        return {"caption": page.caption, "equations": equations, "changes": changes}

    return {
        "id": uuid4().hex,
        "charts": first,
        "widths": widths,
        "opening": opening % len(pages),
        "pages": list(map(packed, pages)),
    }
