"""One of the paper's experiments: its printed numbers beside ours, or a visitor's own."""

from itertools import cycle

import streamlit as st

from spade_core.base.sharing.cache import once
from spade_core.base.text.table import Table, markdown_text
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.experiments.jobs import Job
from spade_core.teaching.paper import STUDIES, plots, shipped
from spade_core.teaching.paper.plots import Plot
from spade_core.teaching.paper.study import Finding, Study
from spade_core.ui.shared import components, job_status
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.tables import table_view
from spade_core.ui.shared.visitors import audience
from spade_core.views.charts.comparisons import convergence

PARAMETERS = ("table", "part", "runs", "seed")
JUDGEMENTS = ("verdict", "claim", "why", "ours")
OWN_SEED = "Seed 0 repeats the precomputed runs. `spadepso reproduce` also uses seed 0."


def show(controls: Controls) -> None:
    labels = {name: f"{study.label}: {study.title}" for name, study in STUDIES.items()}
    study = STUDIES[controls.choice("table", "Experiment", labels, default="table14", width=620)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = controls.choice("part", "Part", {part: part for part in study.parts}, buttons)
        st.space("stretch")
        sources = {"shipped": "Precomputed", "yours": "Your own"}
        yours = controls.choice("runs", "Runs", sources, buttons) == "yours"
        part, seed = study.parts[name], controls.seed(label="Your seed", width=130, help=OWN_SEED)
        plan = once("plan of a part", (study.name, name, seed), lambda _: part.plan(seed))

        def run_again() -> None:
            if job_status.launch(plan, f"{study.label}, {name}, seed {seed}"):
                controls.set(runs="yours")

        st.button(f"Re-run this part ({plan.total:,} runs)", on_click=run_again)
    controls.write_link("table")

    def judge(running: bool) -> None:
        if not yours:
            _show_finding(study, shipped.findings(study.name)[name], precomputed=True)
        elif (results := job_status.stored(plan)) and len(results) == plan.total:
            _show_finding(study, part.judge(results), precomputed=False)
        elif results:
            _show_so_far(study, part.judge(results).table, len(results), plan.total)
        elif not running:
            st.info(f"No run of this part with seed {seed} has been stored yet.")

    job_status.watch(Job.of(plan, audience.home()) if yours else None, judge)


def _show_so_far(study: Study, table: Table, stored: int, total: int) -> None:
    """Shows the numbers with no verdict, since a few runs agree with almost anything."""
    st.markdown(f"**{stored:,} of {total:,} runs are stored.** The verdict waits for all of them.")
    records = [
        {name: cell for name, cell in record.items() if name not in JUDGEMENTS}
        for record in table.records()
    ]
    if records:
        table_view.show(study.name, Table.of(f"{table.title}, so far", records), most_rows=30)


def _show_finding(study: Study, finding: Finding, precomputed: bool) -> None:
    st.markdown(f"**{markdown_text(f'{finding.table.title}: {finding.tally()}')}.**")
    if study.remarks:
        st.markdown(study.remarks)
    pictures = list(finding.plots)
    if precomputed and study.side_by_side:
        parts = shipped.findings(study.name).items()
        pictures[0] = plots.side_by_side({part: found.plots[0] for part, found in parts})
    _draw(pictures)
    if finding.curves:
        _draw_curves(finding.curves)
    with st.expander("The numbers", expanded=not pictures):
        table_view.show(study.name, finding.table, most_rows=30)
    origin = f" Precomputed by `{shipped.command(study.name)}`, with seed 0." * precomputed
    st.markdown(
        f"**How it is run.** {study.protocol}{origin}\n\n**How it is judged.** {study.rule}"
    )


def _draw(pictures: list[Plot]) -> None:
    captions = [f"{plot.bars} {plot.agreeing}".strip() for plot in pictures]
    for index, (plot, caption) in enumerate(zip(pictures, captions, strict=True)):
        components.chart(f"printed-and-ours-{index + 1}", plots.chart(plot))
        if caption and caption not in captions[:index]:
            st.caption(caption)


def _draw_curves(comparison: Comparison) -> None:
    for column, case in zip(cycle(st.columns(2, gap="medium")), comparison.samples.cases):
        if chart := convergence(comparison, case, title=str(case)):
            with column:
                components.chart(f"convergence-{case.problem.partition('/')[2]}", chart)
