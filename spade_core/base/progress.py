"""How long work reports the share of it that is done."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[float], None]


def unwatched(share: float) -> None:
    """The progress of work that nobody watches."""


def part(progress: Progress, index: int, parts: int) -> Progress:
    """The progress of one of several equal parts of the work."""
    return lambda share: progress((index + share) / parts)


def between(progress: Progress, first: float, last: float) -> Progress:
    """The progress of the work that lies between these shares of the whole."""
    return lambda share: progress(first + share * (last - first))


@contextmanager
def bar(total: int, shown: bool) -> Iterator[Callable[[int, str], None]]:
    """A bar on standard error. Yields a function of how many are done, and of words to show."""
    if not shown:
        yield lambda done, words: None
        return
    from rich import console, progress

    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn()
    with progress.Progress(
        *columns, "{task.description}", console=console.Console(stderr=True), redirect_stdout=False
    ) as shown_bar:
        task = shown_bar.add_task("", total=total)
        yield lambda done, words: shown_bar.update(task, completed=done, description=words)
