"""The views of a comparison."""

from collections.abc import Mapping

import streamlit as st

from spade_core.base.sharing.cache import Reach, once
from spade_core.base.text.table import markdown_text
from spade_core.studies.analysis import report
from spade_core.studies.analysis.cautions import cautions_on
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.results import Results
from spade_core.studies.analysis.samples import Case, Samples
from spade_core.ui.benchmarks import replay_link
from spade_core.ui.shared import components
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.tables import table_view
from spade_core.views.charts import Chart, sweeps
from spade_core.views.charts import comparisons as figures

VIEWS = {
    "problem": "One problem",
    "sweep": "Sweep",
    "table": "Table",
    "ranks": "Ranks",
    "targets": "Targets",
    "tests": "Tests",
    "summary": "Statistics",
}
LEVELS = {"0.05": "0.05", "0.01": "0.01", "0.1": "0.1, as in the paper"}
# These parameters are read only when there is something to compare, or only in one view.
PARAMETERS = ("dimension", "against", "level", "view", "problem", "option")
MOST_IN_DIAGRAM = 40


def show(controls: Controls, results: Results, growing: bool, public: str | None) -> None:
    """Draws the chosen view. `public` names results that are the same for every visitor."""
    reach = Reach.THIS_PROCESS if public else Reach.NOBODY
    first, second, third = st.columns([3, 2, 2])
    with second:
        sizes = {str(size): f"{size}-D" for size in results.dimensions}
        sizes |= {"all": "All together"} if len(sizes) != 1 else {}
        # In some suites each problem has a dimension of its own.
        is_fixed = results.runs.groupby("problem").dimension.nunique().max() == 1
        usual_size = "all" if is_fixed and "all" in sizes and results.reading else None
        size = controls.choice("dimension", "Dimension", sizes, default=usual_size)
    with third:
        level = float(controls.choice("level", "Significance level", LEVELS))
    samples = once(
        "samples",
        (public, size),
        lambda _: Samples(results if size == "all" else results.in_dimension(int(size))),
        reach=reach,
    )
    with first:
        names, usual = {name: name for name in samples.entrants}, Comparison(samples).control
        control = controls.choice("against", "The control", names, default=usual)
    chosen = public, size, control, level
    comparison = once(
        "comparison", chosen, lambda _: Comparison(samples, control, level), reach=reach
    )
    if growing:
        st.caption("The experiment is still running, so the results below may change.")
    with st.container():
        if comparison.rivals and len(samples.cases) > 1:
            table_view.show("wilcoxon", report.wilcoxon(comparison), most_rows=10)
        if comparison.rivals and size == "all" and comparison.by_dimension:
            table_view.show("dimensions", report.dimensions(comparison), most_rows=10)
        if not growing and (
            cautions := once("cautions", chosen, lambda _: cautions_on(comparison), reach=reach)
        ):
            has_gaps = samples.failed.any() or samples.missing.any()
            (st.info if has_gaps else st.caption)(markdown_text(" ".join(cautions)))

    with st.container(key="section_views"):
        match controls.choice("view", "View", VIEWS, buttons, label_visibility="collapsed"):
            case "table":
                table_view.show("means", report.means(comparison), most_rows=31)
            case "problem":
                _one_problem(controls, comparison, chosen, reach)
            case "sweep":
                _sweep(controls, comparison)
            case "ranks":
                _ranks(comparison)
            case "targets":
                _targets(comparison)
            case "tests" if comparison.per_problem:
                table_view.show("tests", report.per_problem(comparison))
            case "tests":
                st.info("To test each problem, you need two algorithms and several runs of each.")
            case "summary":
                table_view.show("summary", report.summary(comparison.samples))


def _targets(comparison: Comparison) -> None:
    if chart := figures.targets_reached(comparison):
        components.chart("targets", chart)
        st.caption(
            "The targets are 51 error values, from 100 down to 1e-8. A run's error is saved at 27 "
            "checkpoints. A target counts as reached from the first checkpoint at which the error "
            "is that low."
        )
    else:
        st.info(
            "This chart needs the errors that a store saves during each run. It also needs a "
            "problem on which every algorithm has all its runs."
        )


def _ranks(comparison: Comparison) -> None:
    if not comparison.ranking:
        st.info(report.friedman(comparison).method)
        return
    if len(comparison.rivals) < MOST_IN_DIAGRAM:
        components.chart("critical-difference", figures.critical_difference(comparison))
        st.caption(
            "A pink bar joins algorithms whose ranks do not differ significantly: the difference "
            "could be due to chance."
        )
    table_view.show("friedman", report.friedman(comparison))


def _case(controls: Controls, samples: Samples) -> Case:
    cases = {str(case): case for case in samples.cases}
    return cases[controls.choice("problem", "Problem", {name: name for name in cases}, width=320)]


def _side_by_side(charts: Mapping[str, Chart | None]) -> None:
    drawn = [(name, chart) for name, chart in charts.items() if chart]
    for column, (name, chart) in zip(st.columns(len(drawn), gap="medium"), drawn, strict=True):
        with column:
            components.chart(name, chart)


def _sweep(controls: Controls, comparison: Comparison) -> None:
    samples = comparison.samples
    if not (found := sweeps.sweeps(samples)):
        st.info(
            "A sweep draws the results against a setting, and these runs vary none. To make one, "
            "pick several values under “Settings to change” in the sidebar."
        )
        return
    with st.container(horizontal=True):
        sweep = found[controls.choice("option", "Setting", {x: x for x in found}, width=220)]
        case = _case(controls, samples)
    charts = {"sweep": sweeps.of_errors(samples, sweep, case)}
    if comparison.ranking and comparison.ranking.test.problems > 1:
        charts["sweep-of-ranks"] = sweeps.of_ranks(comparison, sweep)
    _side_by_side(charts)
    if len(charts) > 1:
        st.caption("Where the spans of two ranks overlap, their difference could be due to chance.")
    if len(sweep.lines) > figures.MOST_SHOWN:
        st.caption(f"The charts show the first {figures.MOST_SHOWN} of {len(sweep.lines)} curves.")


def _one_problem(controls: Controls, comparison: Comparison, chosen: object, reach: Reach) -> None:
    case = _case(controls, comparison.samples)
    kinds = {"convergence": figures.convergence, "boxes": figures.boxes}
    charts = once(
        "charts of a problem",
        (chosen, case),
        lambda _: {name: make(comparison, case) for name, make in kinds.items()},
        reach=reach,
    )
    _side_by_side(charts)
    if len(comparison.rivals) >= figures.MOST_SHOWN:
        st.caption(
            "The charts show the control (the algorithm that the others are compared with) and the "
            f"best {figures.MOST_SHOWN - 1} others."
        )
    if "plan_seed" in comparison.samples.runs:
        replay_link.show(comparison, case, chosen, reach)
