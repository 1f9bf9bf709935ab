"""`benchmark`, which is `spadepso bench` for Python."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from spade_core.base import checks
from spade_core.base.plugins.kinds import GUIDE, kind_of
from spade_core.base.progress import bar
from spade_core.base.text.wording import counted
from spade_core.problems.problem import Problem
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.plan import Case, Plan, Variant
from spade_core.studies.experiments.runner import MAX_JOBS, run_plan, time_left

if TYPE_CHECKING:
    import pandas as pd


def benchmark(
    problems: Any,
    algorithms: Any,
    runs: int = 30,
    store: str | PathLike[str] | None = None,
    *,
    dimension: Any = None,
    functions: Any = None,
    max_evals: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> "pd.DataFrame":
    """Run every algorithm on every problem. Returns a row for each run, as `spadepso export` does.

    >>> runs = benchmark("ackley", ["spadepso", "pso"], runs=3, max_evals=400, jobs=1)
    >>> runs.groupby("algorithm").size().to_dict()
    {'pso': 3, 'spadepso': 3}

    Args:
        problems: a problem, the name of a problem or a suite, or a list of those.
        algorithms: a list. Each is a name such as "pso" or "spadepso k0=3", a class with `ask` and
            `tell`, a voting rule for SpadePSO, or a pair such as `(MyOptimiser, {"step": 0.1})`.
        runs: of each algorithm on each problem.
        store: a file that keeps the runs. Those that it holds already are not made again.
        dimension: one or several, for the problems that are given by name.
        functions: which of a named suite, such as "1-5,17" or a list of numbers.
        max_evals: each run's budget. By default 10,000 for each dimension.
        seed: each run's own seed derives from it.
        jobs: how many processes make runs. By default, one for each core.
        scheduler: a Dask scheduler's address, to run there.
        progress: whether to show a bar on standard error.

    If runs fail, the others are still made, and then a `RuntimeError` names the cause. That error,
    or a Ctrl-C, carries the table so far as its `result`.
    """
    common = {} if max_evals is None else {"max_evals": [max_evals]}
    variants = [each for entry in _listed(algorithms) for each in _variants(entry, common)]
    cases = _cases(_listed(problems), dimension, functions)
    plan = Plan.checked(variants, cases, runs, seed, Path(store or "").expanduser().parent)
    jobs = None if jobs in (None, -1) else checks.whole("jobs", jobs, 1, MAX_JOBS)
    plan.fetch_data()
    with _located(store) as path, bar(plan.total, checks.flag("progress", progress)) as move:
        try:
            run_plan(plan, path, jobs, scheduler, lambda s: move(s.settled, time_left(s)))
        except (KeyboardInterrupt, ChildProcessError, ConnectionError) as error:
            error.result = _stored(plan, path)[0]  # type: ignore[union-attr]
            raise
        table, failures = _stored(plan, path)
    if failures:
        causes = "; ".join([*dict.fromkeys(failures)][:3])
        failed = RuntimeError(
            f"{counted(len(failures), 'run')} of {plan.total:,} failed: {causes}. This error's "
            "`result` is the table of all the runs."
        )
        failed.result = table  # type: ignore[attr-defined]
        raise failed
    return table


def _listed(given: Any) -> list[Any]:
    if isinstance(given, dict):
        raise TypeError(f"problems and algorithms are lists, not dictionaries; got {given!r:.80}")
    is_one = isinstance(given, str) or callable(given) or _is_pair(given)
    return [given] if is_one or not hasattr(given, "__iter__") else list(given)


def _is_pair(entry: Any) -> bool:
    return isinstance(entry, tuple | list) and len(entry) == 2 and isinstance(entry[1], dict)


def _variants(entry: Any, common: dict[str, list[Any]]) -> list[Variant]:
    if isinstance(entry, str):
        return typed_plan.variants([entry], common)
    algorithm, options = entry if _is_pair(entry) else (entry, {})
    if kind_of(algorithm) == GUIDE:
        algorithm, options = "spadepso", options | {"guide": algorithm}
    return [(algorithm, {name: value for name, (value,) in common.items()} | options)]


def _cases(problems: list[Any], dimension: Any, functions: Any) -> list[Case]:
    for problem in problems:
        if not isinstance(problem, str | Problem):
            raise TypeError(
                f"each problem must be a name, or come from get_problem or make_problem; "
                f"got {problem!r:.80}"
            )
    dimensions, functions = (
        None if numbers is None else ",".join(map(str, _listed(numbers)))
        for numbers in (dimension, functions)
    )
    names = ",".join(each for each in problems if isinstance(each, str))
    given = [each for each in problems if isinstance(each, Problem)]
    if given and not names and (dimensions or functions):
        return list(typed_plan.picked(given, "the list", dimensions, functions))
    return [*given, *(typed_plan.cases(names, dimensions, functions) if names or not given else ())]


@contextmanager
def _located(store: str | PathLike[str] | None) -> Iterator[Path]:
    if store is not None:
        yield Path(store).expanduser()
        return
    with TemporaryDirectory(prefix="spadepso-") as folder:
        yield Path(folder, "results.sqlite")


def _stored(plan: Plan, path: Path) -> tuple["pd.DataFrame", list[str]]:
    """The table, and the cause of each failure."""
    # Imported here, as pandas takes longer than the rest of the package together.
    from spade_core.studies.analysis.results import Results

    results = Results.stored(path, plan)
    return results.exported(), results.runs.failure.dropna().tolist()
