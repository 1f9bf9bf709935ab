import json

import pytest

import spade_core as sc
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.one_run import CHECKPOINTS, execute
from spade_core.studies.experiments.plan import Cell, Plan, Run

F4 = ("cec2014/f4", 10)


def cell(**settings):
    return Cell.checked(("spadepso", settings), F4)


def test_two_spellings_of_a_setting_are_one_cell():
    assert cell() == cell(k0=2, vk=6.0, max_evals=1e5, boundary="skip", swarm_size=40)
    assert cell(k0=3, vk=1) == cell(vk=1.0, k0=3)
    assert json.loads(cell(swarm_size=80, explorers=50).settings).keys() > {
        "swarm_size",
        "explorers",
    }


def test_a_runs_seed_follows_from_its_identity_alone():
    run = Run(cell(), 1, 0)
    others = [run._replace(number=2), run._replace(plan_seed=1), run._replace(cell=cell(k0=3))]
    assert len({run.seed, *(other.seed for other in others)}) == 4
    # Stored and shipped runs depend on this.
    assert Run(Cell.checked(("spadepso", {}), ("cec2014/f1", 10)), 1, 0).seed == 2501744112


def test_an_outcome_is_the_run_that_minimize_and_record_make():
    outcome = execute(Run(cell(max_evals=5_000, k0=3), 2, 7))
    problem = sc.get_problem(*F4)
    recording = sc.record(problem, rng=outcome.run.seed, max_evals=5_000, k0=3)
    assert (outcome.error, outcome.evaluations) == (recording.result.fun - 400, 5_000)
    assert outcome.best.tolist() == recording.result.x.tolist()
    errors = recording.evaluations().values - 400
    assert outcome.curve.tolist() == [errors[: round(mark)].min() for mark in CHECKPOINTS * 5_000]


def test_an_experiment_as_people_type_it():
    assert typed_plan.whole_numbers("", "1 - 3, F17;2") == [1, 2, 3, 17]
    assert typed_plan.cases("CEC2014", "10,30", "4") == [F4, ("cec2014/f4", 30)]
    assert len(typed_plan.cases("cec2014", "2")) == 22
    assert typed_plan.cases("rastrigin, cec2014/f4") == [("rastrigin", 2), F4]
    assert typed_plan.variants(["", "SpadePSO k0 = 1, 3 n_exp=0-1"], {"vk": [0]}) == [
        ("spadepso", {"vk": 0, "k0": k0, "n_exp": n_exp}) for k0 in (1, 3) for n_exp in (0, 1)
    ]


def test_an_option_goes_to_the_algorithms_that_take_it():
    assert typed_plan.variants(["spadepso,pso,dmo k0=3 vmax=0.5"], {"max_evals": [99]}) == [
        ("spadepso", {"max_evals": 99, "k0": 3, "vmax": 0.5}),
        ("pso", {"max_evals": 99, "vmax": 0.5}),
        ("dmo", {"max_evals": 99}),
    ]


@pytest.mark.parametrize("method", ["gl-pso", "l-shade", "cc-rdg3"])
def test_a_rivals_curve_is_its_best_by_each_checkpoint(method):
    outcome = execute(Run(Cell.checked((method, {"max_evals": 1_000}), F4), 1, 0))
    problem, seen = sc.get_problem(*F4), []
    options = {"method": method, "rng": outcome.run.seed, "max_evals": 1_000}
    sc.minimize(lambda x: seen.append(problem(x)) or seen[-1], problem.bounds, **options)
    assert outcome.curve.tolist() == [min(seen[: round(n)]) - 400 for n in CHECKPOINTS * 1_000]


@pytest.mark.parametrize("text", ["", "5-1", "1-99999999", "1,x", "-3", "1.5"])
def test_bad_lists_of_numbers_are_refused(text):
    with pytest.raises(ValueError, match="the functions must"):
        typed_plan.whole_numbers("the functions", text)


def test_a_plan_past_the_limit_is_refused_before_it_is_built():
    with pytest.raises(ValueError, match="1,000,000"):
        Plan.checked([("spadepso", {})] * 200, [("nowhere", 2)], runs=10_000)
    with pytest.raises(ValueError, match="20,000"):
        typed_plan.variants(["spadepso k0=1-999 vk=1-999 n_exp=1-999"], {})
