"""The paper, re-run: which of its claims hold?"""

import streamlit as st

from spade_core.experiments.jobs import Job
from spade_core.experiments.tables import Table
from spade_core.figures import charts
from spade_core.locations import ASSETS
from spade_core.paper import STUDIES, shipped
from spade_core.ui import components, jobs, tables
from spade_core.ui.controls import Controls, buttons

controls = Controls(
    "paper",
    "The paper's printed numbers beside ours, from an independent implementation. Every verdict "
    "is computed, by the rule that stands next to it.",
)

with st.container(key="section_overview"):
    overview = [
        [f"Table {name.removeprefix('table')}", study.title, shipped.verdicts(name)]
        for name, study in STUDIES.items()
    ]
    st.markdown(Table("", ["", "What it reports", "How it compares"], overview).grid())

with st.container(key="section_table"):
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {name: f"Table {name.removeprefix('table')}" for name in STUDIES}
        study = STUDIES[controls.choice("table", "Table", titles, buttons, default="table14")]
        name = controls.choice("part", "Part", {part: part for part in study.parts}, buttons)
        st.space("stretch")
        sources = {"shipped": "Precomputed", "yours": "Your own"}
        yours = controls.choice("runs", "Runs", sources, buttons) == "yours"
        part = study.parts[name]
        plan = part.plan()._replace(seed=controls.seed(label="Your seed", width=130))

        def run_again() -> None:
            jobs.launch(plan, f"{titles[study.name]}, {name}, seed {plan.seed}")
            controls.set(runs="yours")

        st.button(f"Re-run this part ({plan.total:,} runs)", on_click=run_again, type="primary")
    controls.write_link("table")

    def judge(running: bool) -> None:
        origin = "" if yours else f" Precomputed by `{shipped.command(study.name)}`, with seed 0."
        st.markdown(f"**Protocol.** {study.protocol}{origin}")
        results = jobs.stored(plan) if yours else shipped.results(study.name).of(part.plan())
        if results:
            finding = part.judge(results)
            table = finding.table._replace(title=f"{finding.table.title}: {finding.tally()}")
            components.chart("printed-and-ours", charts.dots(*finding.plot))
            st.markdown(f"**Rule.** {study.rule}")
            tables.show(study.name, table, most_rows=30)
        elif not running:
            st.info(f"No run of this part with seed {plan.seed} has been stored yet.")

    jobs.watch(Job.of(plan) if yours else None, judge)

with st.container(key="section_errata"):
    st.subheader("Errata", anchor="errata")
    st.markdown((ASSETS / "paper" / "errata.md").read_text(encoding="utf-8"))
controls.announce_rejected()
