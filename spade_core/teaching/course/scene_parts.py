"""What a scene is made of. In its texts, **stars** mark a new term."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

Figure = dict[str, Any]


@dataclass(frozen=True)
class PageLink:
    words: str
    page: str
    query: dict[str, Any]


@dataclass(frozen=True)
class Prediction:
    ask: str
    options: Sequence[str]
    right: int
    reason: str


@dataclass(frozen=True)
class Bar:
    label: str
    share: float
    text: str


@dataclass(frozen=True)
class SceneView:
    """What one position of a scene's control shows. Its note waits for the reader's predictions."""

    figure: Figure
    links: Sequence[PageLink]
    label: str = ""
    note: str = ""


@dataclass(frozen=True)
class CourseScene:
    text: str
    views: Sequence[SceneView]
    task: str = ""
    questions: Sequence[Prediction] = ()
    # The name of the control that picks a view. It is a slider if their labels are numbers.
    control: str = ""
    first: int = 0  # the view that it opens on
    # These wait for the predictions too. A finding has a paragraph for each line.
    finding: str = ""
    bars_title: str = ""
    bars: Sequence[Bar] = ()
    bars_follow_views: bool = False  # whether bar i belongs to view i


def share_bar(label: str, share: float, count: int, things: str = "seeds") -> Bar:
    return Bar(label, float(share), f"{percent(share)} of {count:,} {things}")


def percent(share: float) -> str:
    """Nearly all and nearly none keep a digit, so that they are not taken for all or none."""
    if 0 < share < 0.01:
        return f"{100 * share:.1g}%"
    # A half is rounded up, as the player rounds it.
    return f"{share:.1%}" if 0.99 < share < 1 else f"{int(100 * share + 0.5 + 1e-9)}%"
