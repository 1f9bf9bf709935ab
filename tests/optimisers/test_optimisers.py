"""What holds for every optimiser."""

import pickle
import random

import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.methods import METHODS

WAYS = {name: {"method": name} for name in METHODS} | {
    "second topology": {"topology": "second"},
    "third topology": {"topology": "third"},
    "round-robin": {"method": "cc-rdg3", "schedule": "round-robin"},
}
SKIPPING = [
    pytest.param(WAYS[name] | {"boundary": "skip"}, id=f"{name}, skipping")
    for name, method in METHODS.items()
    if "boundary" in method.takes
]
every = pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
UNEVEN = np.array([(-1e6, 3e6), (1e-6, 2e-6), (7, 7), (-3, -2), (0, 1)])


class Watched:
    def __init__(self, fun):
        self.fun, self.points, self.values = fun, [], []

    def __call__(self, x):
        self.points.append(x.copy())
        self.values.append(self.fun(x))
        x[:] = np.nan  # a function may change its argument
        return self.values[-1]


def slope(x):
    """Negative, and lowest in a corner, so that particles press on the walls."""
    return -5 - ((x - UNEVEN[:, 0]) / np.maximum(np.ptp(UNEVEN, axis=1), 1e-9)).sum()


@pytest.mark.parametrize("budget", [40, 97, 1_503])
@pytest.mark.parametrize("way", [*(pytest.param(w, id=n) for n, w in WAYS.items()), *SKIPPING])
def test_the_box_and_the_budget_are_kept_and_the_best_is_returned(way, budget):
    fun = Watched(slope)
    result = sc.minimize(fun, UNEVEN, max_evals=budget, rng=1, **way)
    assert ((UNEVEN[:, 0] <= fun.points) & (fun.points <= UNEVEN[:, 1])).all()
    assert result.nfev == len(fun.values) <= budget
    assert result.nfev == budget or (way["boundary"] == "skip" and "cap" in result.message)
    assert result.fun == min(fun.values) == slope(result.x)


@every
def test_a_seed_repeats_and_no_global_generator_is_touched(way):
    before = pickle.dumps((np.random.get_state(), random.getstate()))  # noqa: NPY002
    a, b, c = (
        sc.minimize(lambda x: x @ x, [(-1, 2)] * 3, max_evals=500, rng=seed, **way).x.tolist()
        for seed in (1, 1, 2)
    )
    assert a == b != c
    assert pickle.dumps((np.random.get_state(), random.getstate())) == before  # noqa: NPY002


@every
def test_an_off_centre_bowl_is_solved(way):
    centre = np.array([3.1, -4.2, 0.7, 2.5, -1.9])
    result = sc.minimize(
        lambda points: ((points - centre) ** 2).sum(axis=1),
        [(-5, 5)] * 5,
        **{"batch": True, "max_evals": 30_000, "target": 1e-4, "rng": 1, **way},
    )
    assert result.fun <= 1e-4
    assert "target" in result.message


@every
def test_nan_and_infinity_are_only_bad_values(way):
    fun = Watched(lambda x: np.nan if x[0] < -1 else np.inf if x[1] > 2 else (x - 1) @ (x - 1))
    result = sc.minimize(fun, [(-5, 5)] * 3, max_evals=4_000, rng=1, **way)
    assert np.isfinite(fun.points).all()
    assert result.fun == np.nanmin(fun.values) < 0.05


@every
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, 0.0])
def test_a_function_with_one_value(way, value):
    fun = Watched(lambda x: value)
    result = sc.minimize(fun, [(1, 2)] * 2, max_evals=600, rng=1, **way)
    assert (result.nfev, result.success) == (600, value <= 0)
    assert np.array_equal(result.fun, value, equal_nan=True)
    assert np.abs(np.array([*fun.points, result.x]) - 1.5).max() <= 0.5


@every
def test_a_built_in_problem_runs_as_it_would_from_python(way):
    """So neither the compiled loop nor its looking ahead changes anything."""
    problem = sc.get_problem("rastrigin", 6)
    options = {"max_evals": 3_001, "rng": 3, **way}
    fast = sc.minimize(problem, **options)
    slow = sc.minimize(lambda x: problem(x), problem.bounds, **options)
    assert (fast.x.tolist(), fast.fun, fast.nit) == (slow.x.tolist(), slow.fun, slow.nit)


@every
@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_what_the_function_raises_ends_the_run_at_once(way, error):
    def failing(x):
        if len(fun.points) == 100:
            raise error
        return 1.0

    fun = Watched(failing)
    with pytest.raises(error):
        sc.minimize(fun, [(0, 1)] * 2, rng=1, **way)
    assert len(fun.points) == 100


@every
def test_a_callback_can_stop_the_run(way):
    result = sc.minimize(sum, [(0, 1)] * 2, rng=1, callback=lambda found: found.nit == 3, **way)
    assert result.nit == 3
    assert result.message.startswith("The callback stopped the run. It was still exploring")


@pytest.mark.parametrize("name", [name for name in WAYS if WAYS[name].get("method") != "cc-rdg3"])
def test_a_recording_replays_in_any_order_and_after_pickling(name):
    fun, options = Watched(lambda x: x @ x), {"max_evals": 4_000, "rng": 2, **WAYS[name]}
    recording = sc.record(fun, [(-1, 2)] * 6, **options)
    frames, unpickled = list(recording), pickle.loads(pickle.dumps(recording))
    assert len(fun.values) == frames[-1].nfev == 4_000
    assert recording.result.fun == sc.minimize(fun, [(-1, 2)] * 6, **options).fun
    for t in (-1, 17, 0):
        for other in (recording, unpickled):
            assert np.array_equal(other[t].positions, frames[t].positions)


@pytest.mark.parametrize("name", [name for name, m in METHODS.items() if "swarm_size" in m.takes])
def test_the_smallest_population_in_one_dimension(name):
    result = sc.minimize(sum, [(2, 3)], method=name.upper(), swarm_size=4, max_evals=400, rng=1)
    assert 2 <= result.fun < 2.1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "pso", "k0": 3}, "unknown option 'k0'; PSO's are max_evals, target, swarm_"),
        ({"method": "dmo", "boundary": "skip"}, "unknown option 'boundary'; DMO's"),
        ({"method": "hclpso", "guide": "surprise"}, "unknown option 'guide'"),
        ({"final_size": 8}, "unknown option 'final_size'"),
        ({"method": "l-shade", "final_size": 19}, "final_size must be a whole number from 4 to 18"),
        ({"method": "l-shade", "max_evals": "many"}, "max_evals must be a whole number"),
        ({"topology": "ring"}, "topology must be one of 'euclidean', 'second', 'third'"),
        ({"method": "cc-rdg3"}, "CC-RDG3 needs at least 2 variables"),
    ],
)
def test_what_a_method_cannot_honour_is_refused(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sc.minimize(pytest.fail, [(0, 1)], **options)
