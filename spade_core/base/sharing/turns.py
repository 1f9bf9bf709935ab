"""Quick work waits in line, and long work gives way to it.

Python runs one thread at a time, and has no priorities. So long work has to rest of its own accord.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

# Work counts as long once it has had the processor for this time.
QUICK_SECONDS = 0.3
# Long work then goes on in slices, and so many pieces of it run at once.
SLICE_SECONDS, AT_ONCE = 0.01, 2
# On a server that is never idle, it still gets one part of the time to this many of rest.
REST_FACTOR = 5
# Quick work goes one piece at a time, since threads that run together spend much of their time on
# handing over the GIL. After so many seconds, a piece no longer holds up the next.
PATIENCE_SECONDS = 0.2

_quick: set[int] = set()
_long: set[int] = set()
_changed, _line = threading.Condition(), threading.Lock()


class _Floor:
    holder: int | None = None
    until = 0.0


class _Work(threading.local):
    began: float | None = None
    sliced_at = checked_at = 0.0


_floor, _work = _Floor(), _Work()


@contextmanager
def attending(in_line: bool = True) -> Iterator[None]:
    """Marks work that someone is waiting for. It need not queue if they have done so."""
    if _work.began is not None:
        yield
        return
    _work.began = time.thread_time()
    _move_to(_quick)
    try:
        if in_line:
            _wait_in_line()
        yield
    finally:
        _work.began = None
        _move_to(None)


def _wait_in_line() -> None:
    with _line, _changed:
        _changed.wait_for(lambda: _floor.holder is None, _floor.until - time.monotonic())
        _floor.holder, _floor.until = threading.get_ident(), time.monotonic() + PATIENCE_SECONDS


def standing_by() -> AbstractContextManager[None]:
    """Marks a wait for someone else's work, which must not give way to this."""
    return _counted_in(None)


def in_the_background() -> AbstractContextManager[None]:
    """Marks work that gives way from its start."""
    return _counted_in(_long)


@contextmanager
def _counted_in(group: set[int] | None) -> Iterator[None]:
    before = _move_to(group)
    try:
        yield
    finally:
        _move_to(before)


def give_way() -> None:
    """Rests if this thread's work has become long. Call it often."""
    # The thread's own clock is a system call, and the wall's is not.
    if time.monotonic() < _work.checked_at + SLICE_SECONDS:
        return
    me, now, _work.checked_at = threading.get_ident(), time.thread_time(), time.monotonic()
    if me in _quick and now - (_work.began or 0) > QUICK_SECONDS:
        _work.sliced_at = now
        _move_to(_long)
    elif me in _long and (worked := now - _work.sliced_at) > SLICE_SECONDS:
        # A step that could not be divided is not made up for, or Cancel would have to wait.
        worked = min(worked, 10 * SLICE_SECONDS)
        time.sleep(worked * max(len(_long) / AT_ONCE - 1, 0))
        wait_for_quiet(REST_FACTOR * worked)
        _work.sliced_at = time.thread_time()


def wait_for_quiet(seconds: float) -> None:
    """Waits until there is no quick work, but no longer than this."""
    with _changed:
        _changed.wait_for(lambda: not _quick, seconds)


def _move_to(group: set[int] | None) -> set[int] | None:
    """Puts this thread in a group, and returns the one that it was in."""
    me = threading.get_ident()
    with _changed:
        before = next((each for each in (_quick, _long) if me in each), None)
        if before:
            before.remove(me)
        if group is not None:
            group.add(me)
        if _floor.holder == me:
            _floor.holder = None
        _changed.notify_all()
    return before
