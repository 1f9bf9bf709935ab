"""A `map` over other processes, for the `workers` option."""

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from spade_core.base import checks

MAX_WORKERS = 256
# In a worker: the function that it serves, which is sent only once.
_served: list[Callable[[Any], Any]] = []

Mapped = Callable[[Iterable[Any]], Iterable[Any]]


def checked(workers: Any) -> Any:
    """A count from 1 up, or the user's own map."""
    if callable(workers):
        return workers
    if (count := checks.whole("workers", workers, -1, MAX_WORKERS)) == 0:
        raise ValueError("workers must be 1 or more, -1 for every core, or a map; got 0")
    return count if count > 0 else os.cpu_count() or 1


@contextmanager
def mapping(call: Callable[[Any], Any], workers: Any) -> Iterator[Mapped]:
    if workers == 1 or callable(workers):
        yield partial(workers if callable(workers) else map, call)
        return
    # Unlike the standard pool, joblib's can send a lambda or a notebook's function.
    from joblib.externals import loky

    pool = loky.ProcessPoolExecutor(workers, initializer=_serve, initargs=(call, os.getpid()))

    def mapped(arguments: Iterable[Any]) -> Iterator[Any]:
        # Not pool.map: after an error it cancels the rest, and the pool then fails to shut down.
        futures = [pool.submit(_call, argument) for argument in arguments]
        return (future.result() for future in futures)

    try:
        yield mapped
    finally:
        pool.shutdown(kill_workers=True)


def end_with(parent: int) -> None:
    """Ends this process when its parent has gone, as a worker would otherwise stay behind."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    # On Windows a launcher can stand between the two. There, idle workers time out instead.
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def _serve(call: Callable[[Any], Any], parent: int) -> None:
    _served.append(call)
    end_with(parent)


def _call(argument: Any) -> Any:
    return _served[0](argument)
