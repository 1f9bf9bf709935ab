"""One of the paper's experiments: its printed numbers beside ours, or a visitor's own."""

from itertools import cycle

import streamlit as st

from spade_core import charts
from spade_core.analysis.comparison import Comparison
from spade_core.charts.comparisons import convergence
from spade_core.experiments.jobs import Job
from spade_core.paper import STUDIES, shipped
from spade_core.paper.study import Plot
from spade_core.ui.shared import audience, components, job_status, table_view
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons

OWN_SEED = "Seed 0 repeats the precomputed runs. `spadepso reproduce` also uses seed 0."


def show(controls: Controls) -> None:
    labels = {name: f"{study.label}: {study.title}" for name, study in STUDIES.items()}
    study = STUDIES[controls.choice("table", "Experiment", labels, default="table14", width=520)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = controls.choice("part", "Part", {part: part for part in study.parts}, buttons)
        st.space("stretch")
        sources = {"shipped": "Precomputed", "yours": "Your own"}
        yours = controls.choice("runs", "Runs", sources, buttons) == "yours"
        part = study.parts[name]
        plan = part.plan()._replace(seed=controls.seed(label="Your seed", width=130, help=OWN_SEED))

        def run_again() -> None:
            if job_status.launch(plan, f"{study.label}, {name}, seed {plan.seed}"):
                controls.set(runs="yours")

        st.button(f"Re-run this part ({plan.total:,} runs)", on_click=run_again, type="primary")
    controls.write_link("table")

    def judge(running: bool) -> None:
        origin = "" if yours else f" Precomputed by `{shipped.command(study.name)}`, with seed 0."
        st.markdown(f"**How it is run.** {study.protocol}{origin}")
        results = job_status.stored(plan) if yours else None
        if results or not yours:
            finding = part.judge(results) if results else shipped.findings(study.name)[name]
            table = finding.table._replace(title=f"{finding.table.title}: {finding.tally()}")
            _draw(finding.plot)
            st.markdown(f"**Rule.** {study.rule}")
            table_view.show(study.name, table, most_rows=30)
            if study.remarks:
                st.markdown(study.remarks)
        elif not running:
            st.info(f"No run of this part with seed {plan.seed} has been stored yet.")

    job_status.watch(Job.of(plan, audience.home()) if yours else None, judge)


def _draw(plot: Plot | Comparison) -> None:
    if isinstance(plot, Plot):
        components.chart("printed-and-ours", charts.dots(*plot))
        return
    for column, case in zip(cycle(st.columns(2, gap="medium")), plot.samples.cases):
        if chart := convergence(plot, case, title=str(case)):
            with column:
                components.chart(f"convergence-{case.problem.partition('/')[2]}", chart)
