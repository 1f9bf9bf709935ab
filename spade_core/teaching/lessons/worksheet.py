"""A vote worked by hand: every number, the equation behind it, and the links that it rests on."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from spade_core.optimisers.spadepso import vote
from spade_core.optimisers.spadepso.topology import Links
from spade_core.teaching.lessons.ballot import Ballot
from spade_core.views.charts import networks

# Each step is named after the cells that it fills, whose ids are such as "alpha-3-1", from 1.
STEPS = {
    "graph": "An arrow from one particle to another means that the first sees the second.",
    "matrix": "This table, the matrix, shows the same links. A 1 means that the row's particle "
    "sees the column's particle.",
    "choice": "Each particle votes for the best one that it sees.",
    "at": "A particle's actual share of the votes is called at, for “actual turnout”.",
    "kp": "The share of the swarm that sees a particle is called kp, for “knowledge prevalence”.",
    "alpha": "Each voter makes a forecast, α, of each particle's share. It expects few votes for "
    "its own choice if it sees many particles, or particles with a small kp.",
    "et": "A particle's expected share is the mean of the forecasts for it. It is called et, for "
    "“expected turnout”.",
    "theta": "A particle's surprise, θ, is its actual share divided by its expected share. The "
    "particle with the largest θ wins.",
}

Cell = tuple[str, dict[str, Any]]


def work_out(ballot: Ballot) -> dict[str, Any]:
    """What assets/worksheet/worksheet.js shows. With a blind particle there is only the matrix."""
    n = len(ballot.order)
    sheet = {**ballot._asdict(), "places": networks.ring(n).tolist(), "winner": None}
    if blind := [i for i in range(n) if not ballot.sees[i]]:
        verdict = (
            f"There can be no vote while a particle sees nobody: {_names(blind)}. Click a cell in "
            "its row to give it a link. A link to itself is enough."
        )
        return sheet | {"cells": dict(_links(ballot)), "verdict": verdict}
    working = Working(ballot)
    cells = dict([*_links(ballot), *working.cells()])
    return sheet | {"cells": cells, "verdict": working.verdict(), "winner": working.winner}


def cell_among(name: str, value: Any, cells: dict[str, Any]) -> str:
    if value not in cells:
        raise ValueError(f"{name} must be one of this vote's, such as 'et-3'; got {value!r}")
    return value


class Working:
    def __init__(self, ballot: Ballot) -> None:
        self.ballot, self.n = ballot, len(ballot.order)
        links = Links.from_matrix(ballot.adjacency)
        self.tally = tally = vote.tally_of(links, ballot.values)
        self.winner, self.how, self.rival = vote.decide(tally)
        self.own = [vote.own_share(links, tally.prevalence, i) for i in range(self.n)]
        self.alpha = np.array([[vote.other_share(1 - own, self.n)] * self.n for own in self.own])
        self.alpha[range(self.n), tally.choices] = self.own

    def cells(self) -> Iterator[Cell]:
        for i in range(self.n):
            yield from (self._choice(i), self._at(i), self._kp(i), self._et(i), self._theta(i))
            yield from (self._alpha(i, j) for j in range(self.n))

    def verdict(self) -> str:
        winner, rival = self.winner + 1, self.rival + 1
        votes, rivals_votes = self.tally.votes[[self.winner, self.rival]]
        return {
            vote.OUTRIGHT: f"Particle {winner} wins with the most votes, so the surprise changes "
            "nothing.",
            vote.TIE_BROKEN: f"Particle {winner} wins. It has as many votes as particle {rival}, "
            "so here the surprise only breaks a tie: it chooses between them.",
            vote.DEAD_HEAT: f"Particles {winner} and {rival} have equal votes and equal θ. "
            f"Particle {winner} wins because its number is lower.",
            vote.OVERRULED: f"Particle {winner} wins, although particle {rival} has more votes "
            f"({rivals_votes} against {votes}). The surprise overrules the count.",
        }[self.how]

    def _seen(self, i: int) -> list[list[int]]:
        return [[i, j] for j in self.ballot.sees[i]]

    def _ballots(self, j: int) -> list[list[int]]:
        return [[i, j] for i in range(self.n) if self.tally.choices[i] == j]

    def _choice(self, i: int) -> Cell:
        choice = int(self.tally.choices[i])
        says = f"choice({i + 1}) = the best of {_names(self.ballot.sees[i])} = {choice + 1}"
        uses = [_id("matrix", *link) for link in self._seen(i)]
        return _cell(_id("choice", i), choice + 1, says, uses, self._seen(i), [[i, choice]])

    def _at(self, j: int) -> Cell:
        ballots, at = self._ballots(j), self.tally.actual[j]
        voters = [i for i, _ in ballots]
        says = f"at({j + 1}) = votes / n = {len(voters)} / {self.n} = {at:.4g}"
        says += f", from {_names(voters)}" if voters else ""
        return _cell(_id("at", j), at, says, [_id("choice", i) for i in voters], ballots, ballots)

    def _kp(self, j: int) -> Cell:
        links = [[i, j] for i in range(self.n) if j in self.ballot.sees[i]]
        kp = self.tally.prevalence[j]
        says = f"kp({j + 1}) = particles that see it / n = {len(links)} / {self.n} = {kp:.4g}"
        return _cell(_id("kp", j), kp, says, [_id("matrix", *link) for link in links], links)

    def _alpha(self, i: int, j: int) -> Cell:
        seen, choice, alpha = self.ballot.sees[i], int(self.tally.choices[i]), self.alpha[i, j]
        if j == choice:
            factors = " × ".join(f"kp({other + 1})" for other in seen)
            numbers = " × ".join(f"{self.tally.prevalence[other]:.3g}" for other in seen)
            working = f"{factors} = {numbers}" if len(seen) > 1 else factors
            uses = [_id("kp", other) for other in seen]
        else:
            working = f"(1 − α({i + 1}, {choice + 1})) / (n − 1) = "
            working += f"(1 − {self.own[i]:.4g}) / {self.n - 1}"
            uses = [_id("alpha", i, choice)]
        says = f"α({i + 1}, {j + 1}) = {working} = {alpha:.4g}"
        name, cell = _cell(_id("alpha", i, j), alpha, says, uses, self._seen(i), [[i, choice]])
        return name, cell | {"own": j == choice}

    def _et(self, j: int) -> Cell:
        et, terms = self.tally.expected[j], " + ".join(f"{a:.4g}" for a in self.alpha[:, j])
        says = f"et({j + 1}) = the mean of α's column = ({terms}) / {self.n} = {et:.5g}"
        uses = [_id("alpha", i, j) for i in range(self.n)]
        links = [link for i, _ in self._ballots(j) for link in self._seen(i)]
        return _cell(_id("et", j), et, says, uses, links, self._ballots(j))

    def _theta(self, j: int) -> Cell:
        at, et, theta = self.tally.actual[j], self.tally.expected[j], self.tally.theta[j]
        working = f"at / et = {at:.4g} / {et:.5g} = {theta:.4g}" if at else "0, as it has no vote"
        says, ballots = f"θ({j + 1}) = {working}", self._ballots(j)
        return _cell(_id("theta", j), theta, says, [_id("at", j), _id("et", j)], ballots, ballots)


def _links(ballot: Ballot) -> Iterator[Cell]:
    for (i, j), linked in np.ndenumerate(ballot.adjacency):
        whom = "itself" if i == j else j + 1
        says = (
            f"Particle {i + 1} {'sees' if linked else 'does not see'} {whom}. Click to change it."
        )
        yield _cell(_id("matrix", i, j), int(linked), says, [], [[i, j]] * int(linked))


def _cell(
    name: str,
    value: float,
    says: str,
    uses: list[str],
    lit: list[list[int]],
    votes: Iterable[list[int]] = (),
) -> Cell:
    """A cell, with the cells that it `uses`, and the links and votes to light up."""
    return name, {"value": float(value), "says": says, "uses": uses, "lit": lit, "votes": [*votes]}


def _id(step: str, *particles: int) -> str:
    return "-".join([step, *(str(i + 1) for i in particles)])


def _names(particles: list[int]) -> str:
    return f"particle{'s' * (len(particles) > 1)} {', '.join(str(i + 1) for i in particles)}"
