"""The verdicts on the paper's claims, and the study of where the vote helps."""

import json
import sys

import numpy as np
import pytest

from spade_core.problems import get_problem
from spade_core.studies.experiments.plan import problem_of
from spade_core.teaching.paper import claims, scores, shipped, table14, vote, vote_plan
from spade_core.teaching.paper.study import PartRuns
from spade_core.teaching.paper.verdicts import (
    BASELINE_MOVED,
    BOTH_MOVED,
    CONFIRMED,
    CONTRADICTED,
    NOT_CONFIRMED,
    NOT_TESTABLE,
    OURS_MOVED,
    THIN,
)
from tests.teaching.findings import finding


def worse(*algorithms, by=1e12):
    return lambda runs: runs.assign(error=runs.error + by * runs.algorithm.isin(algorithms))


def rows(found, key="against"):
    return {row[key]: row for row in found.table.records()}


@pytest.mark.parametrize(
    ("cases", "verdict"),
    [
        ([CONFIRMED, NOT_TESTABLE], CONFIRMED),
        ([CONFIRMED, NOT_CONFIRMED], claims.PARTLY_CONFIRMED),
        ([NOT_CONFIRMED, NOT_TESTABLE], NOT_CONFIRMED),
        ([CONFIRMED, CONTRADICTED], claims.PARTLY_CONTRADICTED),
        ([NOT_CONFIRMED, CONTRADICTED], claims.PARTLY_CONTRADICTED),
        ([CONTRADICTED, NOT_TESTABLE], CONTRADICTED),
        ([NOT_TESTABLE], NOT_TESTABLE),
    ],
)
def test_a_claims_verdict_comes_from_its_testable_cases(cases, verdict):
    assert claims.verdict(cases) == verdict


def test_each_claim_has_just_the_cases_in_which_the_paper_makes_it():
    drawn = (claims.judged(claim).plot.points for claim in claims.CLAIMS)
    cases = [[point for point in points if point.claim] for points in drawn]
    assert [len(points) for points in cases] == [20, 3, 1, 4, 1, 4, 9, 7, 6, 7, 2 * 4]
    named = [[(point.group, point.label) for point in cases[i]] for i in (1, 4)]
    assert named == [
        [("HCLPSO", "10-D"), ("HCLPSO", "50-D"), ("TSLPSO", "100-D")],
        [("third", "100-D")],
    ]


def test_the_sentences_around_the_verdicts_are_true():
    """The verdicts are computed, but the scorecard's conclusion and its directions are not."""
    many, _, _, l_shade, topology, *_ = map(claims.judged, claims.CLAIMS)
    assert sum(point.claim == CONFIRMED for point in many.plot.points) > len(many.plot.points) / 2
    assert l_shade.verdict == CONFIRMED != topology.verdict
    for study in ("ablation", "vote"):
        for found in shipped.findings(study).values():
            assert set(found.verdicts) == {vote.NO_EFFECT}


def test_a_loss_contradicts_only_a_printed_win_and_is_laid_at_spadepsos_door():
    found = rows(finding("table6", "10-D", worse("spadepso")))
    assert (found["PSO"]["claim"], found["PSO"]["why"]) == (CONTRADICTED, OURS_MOVED)
    assert (found["TSLPSO"]["claim"], found["L-SHADE"]["claim"]) == ("", CONFIRMED)


def test_a_rival_that_became_as_good_as_the_printed_spadepso_is_what_moved():
    printed = {f"cec2014/f{row['function']}": float(row["mean"]) for row in table14.rows_at(10)}
    found = rows(
        finding("table6", "10-D", lambda runs: runs.assign(error=runs.problem.map(printed)))
    )
    assert (found["PSO"]["claim"], found["PSO"]["why"]) == (NOT_CONFIRMED, BASELINE_MOVED)


def test_a_thin_row_is_not_testable_and_both_sides_get_as_many_runs():
    def thinned(runs):
        late = runs.run > 5
        spoilt = runs.assign(error=runs.error + 1e12 * (late & (runs.algorithm == "spadepso")))
        return spoilt[~late | (runs.algorithm != "pso")]

    found = rows(finding("table6", "10-D", thinned))
    pso = [found["PSO"][name] for name in ("runs", "ours", "verdict", "claim", "why")]
    assert pso == [5, "better", NOT_TESTABLE, NOT_TESTABLE, THIN]
    assert found["DMO"]["claim"] == CONTRADICTED


@pytest.mark.parametrize("name", ["table8", "table10", "baseline"])
def test_a_protocol_of_our_own_is_never_evidence_against_the_paper(name):
    for part in shipped.findings(name):
        found = finding(name, part, worse("spadepso", by=1e30))
        assert set(found.table.column("ours")) == {"worse"}
        assert set(found.table.column("claim")) - {""} == {NOT_TESTABLE}


def test_the_radar_claims_are_judged_at_the_stated_budget_alone():
    stated = rows(finding("table11", "as stated", worse("spadepso", by=9)), "algorithm")
    assert (stated["CLPSO"]["claim"], stated["CLPSO"]["why"]) == (CONTRADICTED, OURS_MOVED)
    assert (stated["DMO"]["why"], stated["PSO"]["claim"]) == (BOTH_MOVED, "")
    assert set(finding("table11", "ten times the budget").table.column("claim")) == {""}


@pytest.mark.parametrize("name", ["table11", "table13"])
def test_within_a_part_every_optimiser_has_the_same_budget(name):
    for plan in shipped.plans(name):
        assert len({cell.options["max_evals"] for cell in plan.cells}) == 1


def test_the_cells_that_are_checked_are_those_that_the_plan_picks():
    part = vote.STUDY.parts["map"]
    mapped = vote.weigh(vote_plan.MAP, PartRuns(part, shipped.results("vote").of(part.plan())))
    assert len(mapped) == 48
    chosen = {vote_plan.HINT}
    for pair in vote_plan.PAIRS:
        leaning = [each for each in mapped if each.contrast[:2] == pair and each.test.side > 0]
        gains = [each for each in leaning if each.verdict == vote.GAIN]
        chosen |= {each.contrast for each in gains or sorted(leaning, key=lambda r: r.test.p)[:1]}
    assert chosen == set(vote.CHECKED)


def planted(runs):
    """A gain for the surprise, with ten particles and a growing k."""
    gains = (runs.algorithm == "spadepso") & runs.settings.str.endswith('0, "swarm_size": 10}')
    gains &= ~runs.settings.str.contains("guide")
    return runs.assign(error=np.where(gains, runs.error / 2, runs.error))


def test_the_map_finds_a_planted_gain_and_no_other():
    found = finding("vote", "map", planted).table.records()
    clear = [[*[*row.values()][:4], row["verdict"]] for row in found if row["Holm p"] < 0.05]
    assert clear == [
        ["surprise", other, 10, "2 to 8", vote.GAIN] for other in ("plurality", "gbest")
    ]


def test_a_gain_is_reported_only_if_both_checks_find_it():
    mapped, fresh, bbob = (finding("vote", part, planted) for part in vote.STUDY.parts)
    assert "that surprise beats plurality with 10 " in vote.answer(mapped, fresh, bbob)
    assert "no gain" in vote.answer(mapped, fresh, finding("vote", "BBOB"))


def test_bbob_is_lowered_to_0_and_says_what_it_needs(monkeypatch):
    import ioh

    lowest = ioh.get_problem(8, 1, 10).optimum.x
    assert problem_of("ioh-bbob/f8", 10)(lowest) == pytest.approx(0, abs=1e-9)
    monkeypatch.setitem(sys.modules, "ioh", None)
    with pytest.raises(OSError, match="pip install ioh"):
        get_problem("ioh-bbob/f8")


def test_the_stored_scorecard_is_what_the_shipped_runs_give():
    """If not, run `python -m spade_core.teaching.paper.scores`."""
    stored = json.loads(
        json.dumps(scores.stored()),
        parse_float=lambda text: pytest.approx(float(text)),
        parse_constant=str,
    )
    assert json.loads(json.dumps(scores.computed()), parse_constant=str) == stored
