"""Where runs are made: on the local cores, or on a Dask cluster. Records come in any order."""

import logging
import os
import warnings
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import suppress
from functools import cache, partial
from itertools import islice
from typing import Any

from spade_core.base.plugins.transport import PluginBundle
from spade_core.optimisers.minimize.pools import end_with
from spade_core.problems import lsgo2013
from spade_core.studies.experiments.one_run import RunRecord, execute, failed
from spade_core.studies.experiments.plan import Run

CONNECT_SECONDS = 10
# Runs waiting at the scheduler for each thread, so that no worker idles and memory stays flat.
QUEUED = 3
SCHEDULER_LOST = "The connection to the scheduler was lost."
NO_WORKERS = "The cluster has no workers. Waiting for one."

Records = Generator[RunRecord, None, None]


class WorkerDied(Exception):
    """A worker's process ended. The runs in flight must be handed out again."""


def local(runs: Iterable[Run], bundle: PluginBundle, jobs: int | None) -> Records:
    """Make runs on `jobs` of this machine's cores, or on all."""
    import joblib

    how: dict[str, Any] = {
        "n_jobs": jobs or -1,
        "initializer": end_with,
        "initargs": (os.getpid(),),
    }
    if joblib.effective_n_jobs(how["n_jobs"]) == 1:
        # Still one run at a time, but in a thread, so that it goes on while the last is stored.
        how = {"n_jobs": 2, "backend": "threading", "pre_dispatch": 1}
    parallel = joblib.Parallel(return_as="generator_unordered", batch_size=1, **how)
    with warnings.catch_warnings():
        # When we stop early, joblib points out the runs that were in flight.
        warnings.filterwarnings("ignore", module="joblib")
        try:
            yield from parallel(joblib.delayed(execute)(run, bundle) for run in runs)
        except BrokenExecutor as error:
            raise WorkerDied from error


def cluster(
    runs: Iterable[Run], bundle: PluginBundle, address: str, say: Callable[[str], None]
) -> Records:
    """Make runs on the workers of a Dask scheduler."""
    try:
        import distributed
    except ImportError:
        raise ValueError("--scheduler needs Dask: pip install 'spadepso[cluster]'") from None
    # It would log a traceback for what we report in a sentence.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS)
    except OSError:
        raise ValueError(f"no Dask scheduler answered at {address}") from None

    waiting, flying, workers = iter(runs), dict[Any, Run](), _threads(client)
    large_scale_data = cache(partial(_send_archive, client, say))
    with client:
        if not workers:
            say(NO_WORKERS)
        while True:
            before, workers = workers, _threads(client)
            for gone in before.keys() - workers.keys():
                say(f"The worker at {gone} was lost. Its runs go to the others.")
            if before and not workers:
                say(NO_WORKERS)
            room = QUEUED * max(sum(workers.values()), 1) - len(flying)
            for run in islice(waiting, max(room, 0)):
                data = [large_scale_data()] if run.cell.is_large_scale else []
                flying[client.submit(execute, run, bundle, *data, pure=False)] = run
            if not flying:
                return
            with suppress(TimeoutError, CancelledError):
                distributed.wait(list(flying), timeout=1, return_when="FIRST_COMPLETED")
            for future in [future for future in flying if future.done()]:
                run = flying.pop(future)
                try:
                    yield future.result()
                except CancelledError:
                    raise ConnectionError(SCHEDULER_LOST) from None
                # Such as a run that killed several workers, or a worker without spadepso.
                except Exception as error:
                    yield failed(run, error)


def _send_archive(client: Any, say: Callable[[str], None]) -> Any:
    """A future of the large-scale data, which Dask takes to each worker that needs them."""
    try:
        # Unlike scattered data, a task needs no worker yet, and outlives those that held it.
        return client.submit(bytes, lsgo2013.archive.fetch(), pure=False)
    except OSError as error:
        say(f"Each worker must find the large-scale data itself. {error}")
        return None


def _threads(client: Any) -> dict[str, int]:
    try:
        return client.nthreads()
    except (OSError, AttributeError):
        raise ConnectionError(SCHEDULER_LOST) from None
