"""What the scorecard shows. It is stored, since judging every shipped run takes seconds.

To store it again: python -m spade_core.teaching.paper.scores
"""

import json
from typing import Any, NamedTuple

from spade_core.base import files
from spade_core.base.locations import ASSETS
from spade_core.teaching.paper import claims, questions
from spade_core.teaching.paper.plots import Plot, Point

PATH = ASSETS / "results" / "scores.json"


class Scores(NamedTuple):
    judged: list[claims.JudgedClaim]  # in the order of claims.CLAIMS
    answered: list[questions.Answered]
    reproduced_means: tuple[int, int]


def computed() -> Scores:
    judged = [claims.judged(claim) for claim in claims.CLAIMS]
    return Scores(judged, questions.answered(), questions.reproduced_means())


def stored() -> Scores:
    judged, answered, means = json.loads(PATH.read_bytes())
    return Scores(
        [_with_plot(claims.JudgedClaim(*each)) for each in judged],
        [_with_plot(questions.Answered(*each)) for each in answered],
        means,
    )


def _with_plot(record: Any) -> Any:
    """The record, with the lists that JSON made of its plot turned back."""
    plot = Plot(*record.plot)
    return record._replace(plot=plot._replace(points=[Point(*each) for each in plot.points]))


if __name__ == "__main__":
    files.write(PATH, json.dumps(computed()).encode() + b"\n")
