"""The words in which results are judged."""

from spade_core.studies.analysis.comparison import BETTER, TIED, WORSE

# The paper calls a p up to this significant. Each of its means is over so many runs.
LEVEL, PRINTED_RUNS = 0.1, 30

# The verdicts on a printed number.
AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"
# The verdicts on a claim.
CONFIRMED, NOT_CONFIRMED = "confirmed", "not confirmed"
CONTRADICTED, NOT_TESTABLE = "contradicted", "not testable"
# Why a claim is not confirmed.
THIN, UNKNOWN_PROTOCOL = "too few runs", "the protocol is unknown"
OURS_MOVED, BASELINE_MOVED = "SpadePSO's number moved", "the baseline's number moved"
BOTH_MOVED, NEITHER_MOVED = "both numbers moved", "neither number moved clearly"


def outcome(p: float, side: float) -> str:
    """Whether a test finds SpadePSO better, worse or tied. `side` is positive if it is ahead."""
    return (BETTER if side > 0 else WORSE) if p <= LEVEL and side else TIED


def on_number(agrees: bool, comparable: bool = True) -> str:
    return (AGREES if agrees else DIFFERS) if comparable else NOT_COMPARABLE


def on_test(printed: str, found: str, runs: int) -> str:
    """The verdict on the printed outcome of a test, from ours with so many runs."""
    return NOT_TESTABLE if runs < PRINTED_RUNS else on_number(found == printed)


def on_claim(claimed: str, found: str, obstacle: str = "") -> str:
    """The verdict on a claim, from the paper's outcome and ours. A tie there claims nothing."""
    if claimed == TIED:
        return ""
    if obstacle:
        return NOT_TESTABLE
    return CONFIRMED if found == claimed else NOT_CONFIRMED if found == TIED else CONTRADICTED


def who_moved(ours: bool, baseline: bool) -> str:
    if ours:
        return BOTH_MOVED if baseline else OURS_MOVED
    return BASELINE_MOVED if baseline else NEITHER_MOVED
