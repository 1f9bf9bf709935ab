"""Benchmarks: which optimiser is better here, and is the difference real?"""

import streamlit as st

from spade_core.ui.benchmarks import allowance, comparison_views, experiment_form, sources
from spade_core.ui.shared import job_status, optimiser_cards
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import pills
from spade_core.ui.shared.visitors import audience

controls = Controls("benchmarks")
controls.heading("Which optimiser is better here, and is the difference real?")
if started := experiment_form.started():
    controls.set(source=started[0].id, view="sweep" if started[1] else "table")
with st.sidebar:
    with st.container(key="controls"):
        experiment_form.show()
    if audience.is_shared():
        allowance.show()
source, job = sources.choose(controls)


def compare(running: bool) -> None:
    if results := sources.results(source, job):
        comparison_views.show(controls, results, running, sources.SHIPPED.get(source))
    controls.write_link("comparison")


with st.container(key="results"):
    job_status.watch(job, compare)
with st.container(key="section_cards"):
    st.subheader("The optimisers", anchor="optimisers")
    titles = optimiser_cards.titles()
    optimiser_cards.show(
        titles[controls.choice("card", "Optimiser", titles, pills, label_visibility="collapsed")]
    )
    controls.write_link("card")
controls.announce_rejected(*comparison_views.PARAMETERS)
