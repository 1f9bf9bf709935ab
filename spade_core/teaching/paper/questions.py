"""What we asked beyond the paper's claims, each with its answer from the shipped results."""

from collections import Counter, defaultdict
from typing import NamedTuple

from spade_core.base.text.wording import in_words
from spade_core.teaching.paper import plots, shipped, vote
from spade_core.teaching.paper.plots import Plot
from spade_core.teaching.paper.verdicts import AGREES, DIFFERS


class Answered(NamedTuple):
    question: str
    answer: str
    plot: Plot
    study: str
    part: str


def reproduced_means() -> tuple[int, int]:
    """How many of Table 14's means agree, and how many can be compared."""
    findings = shipped.findings("table14").values()
    counts = Counter(verdict for finding in findings for verdict in finding.verdicts)
    return counts[AGREES], counts[AGREES] + counts[DIFFERS]


def the_vote() -> str:
    return vote.answer(*shipped.findings("vote").values())


def _of_every_part(question: str, study: str, subject: str = "") -> Answered:
    findings = shipped.findings(study)
    parts = defaultdict(list)
    for part, finding in findings.items():
        parts[finding.tally()].append(part)
    answer = " ".join(f"At {in_words(names)}, {subject}{tally}." for tally, names in parts.items())
    plot = plots.side_by_side({part: finding.plots[0] for part, finding in findings.items()})
    return Answered(question, answer, plot, study, next(iter(findings)))


def answered() -> list[Answered]:
    return [
        _of_every_part("What does each of the paper's additions bring?", "ablation"),
        Answered(
            "Does the vote help in a smaller swarm?",
            f"{the_vote()} The most promising cases were run again, with fresh seeds and on BBOB.",
            shipped.findings("vote")["map"].plots[1],
            "vote",
            "map",
        ),
        _of_every_part(
            "Would a shrinking swarm do better, as the paper hopes?", "l-spadepso", "it is "
        ),
    ]
