"""`minimize`, in the manner of scipy's."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from spade_core.task import Task

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    *,
    method: str = "spadepso",
    rng: Any = None,
    args: tuple[Any, ...] = (),
    batch: bool = False,
    callback: Callable[["OptimizeResult"], Any] | None = None,
    **options: Any,
) -> "OptimizeResult":
    """Find the lowest value of `fun` in a box.

    >>> result = minimize(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [(-5, 5), (-5, 5)], rng=1)
    >>> round(float(result.x[0]), 6), result.nfev
    (1.0, 20000)

    Args:
        fun: `fun(x, *args)`, or a problem from `get_problem`, which brings its own bounds.
        bounds: a (low, high) pair for each variable, or a scipy `Bounds`.
        method: "spadepso", "l-spadepso", "pso", "clpso", "olpso", "l-shade", "hclpso", "gl-pso",
            "tslpso", "spa-catlepso", "xpso", "dmo" or "cc-rdg3", as in docs/optimisers.md.
        rng: a seed or a NumPy `Generator`; None takes a fresh seed.
        args: further arguments for `fun`.
        batch: whether `fun` takes (m, D) and returns (m,).
        callback: gets the result so far after each iteration. To stop the run it returns True
            or raises `StopIteration`.
        **options: `max_evals`, `target` and the method's own. SpadePSO's are `boundary`,
            `swarm_size`, `explorers`, `k0`, `vk`, `n_exp`, `vmax`, `guide` and `topology`.

    Returns:
        A scipy `OptimizeResult` with `x`, `fun`, `nfev`, `nit`, `success` and `message`.
    """
    task = Task(
        fun, bounds, method=method, rng=rng, args=args, batch=batch, callback=callback, **options
    )
    task.run()
    return task.engine.result(interrupted=True)
