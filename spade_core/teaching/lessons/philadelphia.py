"""The question that the surprisingly popular rule comes from. The right answer to it is No."""

from typing import NamedTuple

from spade_core.optimisers.spadepso.vote import ROUNDING, surprise
from spade_core.views import charts

ANSWERS = ("Yes", "No")


class Poll(NamedTuple):
    """The share of people who know the answer, and the share of Yes that each group expects."""

    knowing: float
    guessers_expect: float
    knowers_expect: float

    @property
    def actual(self) -> tuple[float, float]:
        return 1 - self.knowing, self.knowing

    @property
    def expected(self) -> tuple[float, float]:
        yes = (1 - self.knowing) * self.guessers_expect + self.knowing * self.knowers_expect
        return yes, 1 - yes

    @property
    def theta(self) -> tuple[float, float]:
        yes, no = map(surprise, self.actual, self.expected)
        return yes, no


def winner(scores: tuple[float, float]) -> str:
    yes, no = scores
    return "A tie" if abs(yes - no) < ROUNDING else ANSWERS[no > yes]


def chart(poll: Poll) -> charts.Chart:
    label, hatched = "%{y:.0%}", {"shape": "/", "bgcolor": charts.COLOURS["paper"]}
    return charts.chart(
        "The answers",
        [
            charts.bars(ANSWERS, poll.actual, "actual (at)", "exploiter", label),
            charts.bars(ANSWERS, poll.expected, "expected (et)", "faint", label, pattern=hatched),
        ],
        charts.axis(tickfont={"size": 16}),
        charts.axis(range=[0, 1.08], **charts.PERCENT),
        height=270,
    )
