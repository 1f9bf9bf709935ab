"""`minimize`, in the manner of scipy's."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from spade_core.base import checks
from spade_core.optimisers.minimize.task import Task

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    *,
    method: str | type = "spadepso",
    rng: Any = None,
    args: tuple[Any, ...] = (),
    x0: Any = None,
    batch: bool = False,
    callback: Callable[["OptimizeResult"], Any] | None = None,
    integrality: Any = None,
    constraints: Any = (),
    workers: int | Callable[..., Any] = 1,
    progress: bool = False,
    maximize: bool = False,
    max_time: float | None = None,
    patience: int | None = None,
    log_scale: Any = None,
    **options: Any,
) -> "OptimizeResult":
    """Find the lowest value of `fun` in a box.

    >>> result = minimize(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [(-5, 5), (-5, 5)], rng=1)
    >>> round(float(result.x[0]), 6), result.nfev
    (1.0, 20000)

    Args:
        fun: `fun(x, *args)`, or a problem from `get_problem` or `make_problem`, which brings
            its own bounds.
        bounds: a (low, high) pair for each variable, or a scipy `Bounds`.
        method: "auto" for the best answer, from several solvers in turn. Or "spadepso",
            "l-spadepso", "pso", "clpso", "olpso", "l-shade", "hclpso", "gl-pso", "tslpso",
            "spa-catlepso", "xpso", "dmo" or "cc-rdg3", as in docs/optimisers.md.
            Or a class of your own with `ask` and `tell`, as in docs/extending.md.
        rng: a seed or a NumPy `Generator`; None takes a fresh seed.
        args: further arguments for `fun`.
        x0: a point to start one particle from, or several in rows.
        batch: whether `fun` takes (m, D) and returns (m,).
        callback: gets the result so far after each iteration. To stop the run it returns True
            or raises `StopIteration`.
        integrality: for each variable, whether it is a whole number.
        constraints: scipy's `LinearConstraint`, `NonlinearConstraint`, `Bounds` or dictionary, or
            a list of them. Any feasible point beats any other, and `fun` sees only feasible ones.
        workers: how many processes evaluate `fun` (-1 for every core), or a function like `map`.
        progress: whether to show a bar on standard error.
        maximize: whether to find the highest value instead. It keeps its own sign.
        max_time: the most seconds that the run may take. It closes in by then.
        patience: the run ends after so many iterations in a row with no improvement.
        log_scale: for each variable, whether it is searched on a log scale.
        **options: `max_evals`, `target` and the method's own. SpadePSO's are `boundary`,
            `swarm_size`, `explorers`, `k0`, `vk`, `n_exp`, `vmax`, `guide`, `topology` and
            `horizon`. `guide` may be a function of `(links, pbest_values)` that returns the
            leader's index.

    Returns:
        A scipy `OptimizeResult` with `x`, `fun`, `nfev`, `nit`, `success` and `message`. If
        `fun` raises, or on Ctrl-C, the exception carries the best so far as its `result`.
    """
    # Only those that are set, since a plain class may have options with these names.
    named = {
        "maximize": maximize,
        "max_time": max_time,
        "patience": patience,
        "log_scale": log_scale,
    }
    options |= {name: x for name, x in named.items() if x is not None and x is not False}
    task = Task(
        fun,
        None if bounds is None else checks.typed_box(bounds),
        method=method,
        rng=rng,
        args=args,
        x0=x0,
        batch=batch,
        callback=callback,
        integrality=integrality,
        constraints=constraints,
        workers=workers,
        progress=progress,
        **options,
    )
    task.run()
    return task.engine.result(interrupted=True)
