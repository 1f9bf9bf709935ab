"""A plain class with ask and tell, as a method."""

import pickle

import numpy as np
import pytest
from scipy.optimize import LinearConstraint

import spade_core as sc
from tests.support.mine import Broken, Cloud

BOX = [(-5, 5), (1, 2), (7, 7)]


def bowl(x):
    return float(x @ x)


def asking(batches):
    """A class that asks for these in turn, and then for the last for ever."""

    class Scripted:
        told = []  # noqa: RUF012

        def __init__(self, bounds, *, max_evals, rng):
            self.batches = list(batches)

        def ask(self):
            return self.batches.pop(0) if len(self.batches) > 1 else self.batches[0]

        def tell(self, values):
            self.told.append(values.tolist())
            values[:] = -1e9  # it may change what it is told

    return Scripted


@pytest.mark.parametrize(("budget", "told"), [(1, 0), (6, 2), (7, 2), (9, 3)])
def test_the_budget_is_kept_and_a_cut_batch_is_not_told(budget, told):
    method, seen = asking([[[3.0], [2.0], [1.0]]]), []
    result = sc.minimize(
        lambda x: seen.append(x[0]) or x[0], [(0, 5)], method=method, max_evals=budget
    )
    assert (result.nfev, len(seen), result.success) == (budget, budget, True)
    assert method.told == [[3, 2, 1]] * told
    assert result.fun == result.x[0] == min(seen)


def test_it_gets_the_box_the_budget_a_generator_and_its_options():
    class Spy(Cloud):
        def __init__(self, bounds, *, max_evals, rng, **more):
            got.update(more, bounds=bounds.tolist(), max_evals=max_evals, rng=type(rng))
            super().__init__(bounds.copy(), max_evals=max_evals, rng=rng)
            bounds[:] = 99  # its own copy

    got = {}
    assert sc.minimize(bowl, BOX, method=Spy, max_evals=50, colour=None).x[2] == 7
    expected = {"bounds": [[-5, 5], [1, 2], [7, 7]], "max_evals": 50, "rng": np.random.Generator}
    assert got == expected | {"colour": None}


def test_a_seed_repeats_and_a_built_in_problem_runs_as_from_python():
    problem = sc.get_problem("rastrigin", 3)
    a, b = (sc.minimize(problem, method=Cloud, rng=seed, max_evals=300).fun for seed in (1, 2))
    slow = sc.minimize(lambda x: problem(x), problem.bounds, method=Cloud, rng=1, max_evals=300)
    assert slow.fun == a != b


def test_nan_is_told_as_infinity_and_is_never_the_best():
    method = asking([[[0.0], [1.0]]])
    result = sc.minimize(lambda x: x[0] or np.nan, [(0, 1)], method=method, max_evals=2)
    assert (method.told, result.fun) == ([[np.inf, 1]], 1)


def test_targets_callbacks_integers_and_constraints():
    run = {"bounds": [(-5, 5)] * 2, "method": Cloud, "rng": 1, "max_evals": 2_000}
    assert "target" in sc.minimize(bowl, target=0.5, **run).message
    assert sc.minimize(bowl, callback=lambda found: found.nit == 3, **run).nfev == 28
    above = LinearConstraint([[1, 1]], 2.5, np.inf)
    result = sc.minimize(bowl, integrality=[True, True], constraints=above, **run)
    assert (sorted(result.x), result.fun) == ([1, 2], 5)


def test_x0_goes_only_to_a_class_that_takes_it():
    class Started(Cloud):
        def __init__(self, bounds, *, max_evals, rng, x0=None):
            super().__init__(bounds, max_evals=max_evals, rng=rng)
            self.ask = lambda: setattr(self, "points", x0[None]) or self.points

    assert sc.minimize(bowl, BOX, method=Started, x0=[0, 1, 7], max_evals=1).fun == 50
    with pytest.raises(ValueError, match="Cloud takes no x0"):
        sc.minimize(bowl, BOX, method=Cloud, x0=[0, 1, 7])


@pytest.mark.parametrize(
    ("batch", "cause"),
    [
        (None, "asked for nothing after 1 of 9 evaluations"),
        ([], "asked for nothing"),
        (np.zeros((0, 2)), "asked for nothing"),
        ([0.5, 0.5], r"must return shape \(m, 2\).*got shape \(2,\)"),
        (np.zeros((2, 3)), r"got shape \(2, 3\)"),
        (np.zeros((1, 1, 2)), r"got shape \(1, 1, 2\)"),
        (0.5, r"got shape \(\)"),
        ([[0.5], [0.5, 0.5]], "rows of equal length"),
        ([["a", "b"]], "must be real numbers"),
        ([[0.5, 0.5], [0.5, 1.001]], r"left the box: coordinate 1 of point 1 is 1.001.*\(0, 1\)"),
        ([[np.nan, 0.5]], "left the box: coordinate 0 of point 0 is nan"),
        ([[0.5, -np.inf]], "is -inf"),
    ],
)
def test_a_bad_batch_names_the_class_and_keeps_the_best(batch, cause):
    with pytest.raises(ValueError, match=rf"Scripted\.ask.*{cause}") as caught:
        sc.minimize(bowl, [(0, 1)] * 2, method=asking([[[0.5, 0.5]], batch]), max_evals=9)
    assert (caught.value.result.fun, caught.value.result.nfev) == (0.5, 1)


def test_a_rounding_past_a_wall_is_put_on_the_wall():
    method = asking([[[0.1 + 0.2]]])
    assert sc.minimize(bowl, [(0, 0.3)], method=method, max_evals=1).x[0] == 0.3


def test_what_it_raises_is_named_with_its_line():
    with pytest.raises(
        ValueError, match=r"Broken.tell raised KeyError: 'oops' \(mine.py, line 3"
    ) as caught:
        sc.minimize(bowl, BOX, method=Broken)
    assert isinstance(caught.value.__cause__, KeyError)
    assert caught.value.result.nfev == 7


def test_a_class_that_exits_does_not_end_the_program():
    class Quitter(Cloud):
        def ask(self):
            raise SystemExit(0)

    with pytest.raises(ValueError, match=r"Quitter.ask raised SystemExit"):
        sc.minimize(bowl, BOX, method=Quitter)


class Old(Cloud):
    def __init__(self, bounds): ...


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": Cloud, "k0": 3}, "unknown option 'k0'; Cloud's are max_evals, target, size, G"),
        ({"method": Old}, r"Old cannot be made as Old\(bounds, max_evals=…, rng=…\)"),
        ({"method": dict}, "or a class with ask and tell"),
        ({"method": asking([])(BOX, max_evals=1, rng=None)}, "the class Scripted, not an instance"),
        ({"method": "tests/support/mine.py:Cloud"}, "method must be one of"),
    ],
)
def test_what_cannot_work_is_refused_before_any_evaluation(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sc.minimize(pytest.fail, BOX, **options)


def test_a_dynamic_problem_is_refused():
    with pytest.raises(ValueError, match=r"Cloud .* does not apply to a dynamic problem"):
        sc.minimize(sc.get_problem("cec2018/df1"), method=Cloud)


def test_a_recording_holds_each_batch_and_opens_without_the_class():
    class Growing(Cloud):
        def ask(self):
            self.size = 1 + len(asked) % 5
            asked.append(super().ask().copy())
            return self.points

    asked = []
    recording = sc.record(bowl, BOX, method=Growing, max_evals=301, rng=1)
    # Plain pickle could not name a local class.
    for each in (recording, pickle.loads(pickle.dumps(recording))):
        assert len(each) == len(asked) == 101
        for t in (100, 17, 0, 64):
            frame, so_far = each[t], np.concatenate(asked[: t + 1])
            assert np.array_equal(frame.positions, asked[t])
            assert (frame.nfev, *frame.pbest_values) == (len(so_far), min(map(bowl, so_far)))
        assert each.result.fun == each[-1].pbest_values[0] == bowl(each[-1].pbest_positions[0])


def test_a_recording_too_large_is_refused_at_once():
    with pytest.raises(ValueError, match="its budget can be 500,000 at most"):
        sc.record(pytest.fail, [(0, 1)] * 100, method=Cloud)
