"""How long work reports the share of it that is done."""

from collections.abc import Callable

Progress = Callable[[float], None]


def unwatched(share: float) -> None:
    """The progress of work that nobody watches."""


def part(progress: Progress, index: int, parts: int) -> Progress:
    """The progress of one of several equal parts of the work."""
    return lambda share: progress((index + share) / parts)
