"""Benchmarks: which optimiser is better here, and is the difference real?"""

import streamlit as st

from spade_core.analysis import importing
from spade_core.analysis.results import Results
from spade_core.experiments import jobs as all_jobs
from spade_core.paper import shipped
from spade_core.rivals import METHODS
from spade_core.tables import sheets
from spade_core.tables.table import markdown_text
from spade_core.ui.benchmarks import comparison_views, experiment_form
from spade_core.ui.shared import cards, job_status, uploads
from spade_core.ui.shared.controls import Controls, pills

controls = Controls("benchmarks", "Which optimiser is better here, and is the difference real?")
with st.sidebar:
    if started := experiment_form.show():
        controls.set(source=started.id, view="table")

known = {job.id: job for job in all_jobs.recent()}
active = [job.id for job in known.values() if job.state()[0] == all_jobs.RUNNING]
sources = {
    "example": "An example: three guides on CEC2014",
    "rivals": "An example: SpadePSO and ten rivals on CEC2014",
    **{job.id: f"{job.title} · {job.id[1:5]}" for job in known.values()},
    "store": "Everything in your store",
    "file": "A file of your own",
}
with st.container(key="section_source"):
    source = controls.choice("source", "Results", sources, default=next(iter(active), None))
    controls.write_link("source")
parse = st.cache_resource(max_entries=4, show_spinner="Reading the file")(importing.parse)


def uploaded() -> Results | None:
    st.markdown(
        "A CSV or xlsx table with the columns **algorithm, problem, error**, and if you like "
        "dimension and run. Or a column **problem**, then one for each algorithm. Or a store."
    )
    file = st.file_uploader(
        "Results", max_upload_size=sheets.MAX_BYTES >> 20, label_visibility="collapsed"
    )
    if not file:
        return None
    hints = uploads.hints("results", header=False)
    try:
        return parse(file.getvalue(), file.name, hints.sheet, hints.decimal)
    except (OSError, ValueError) as error:
        st.error(markdown_text(f"{error}."))
        return None


def compare(running: bool) -> None:
    if name := {"example": shipped.EXAMPLE, "rivals": "table6"}.get(source):
        st.caption(f"Precomputed by `{shipped.command(name)}`.")
        results: Results | None = shipped.results(name)
    elif source == "file":
        results = uploaded()
    elif not (results := job_status.stored(known[source].plan if source in known else None)):
        st.info("No run has been stored yet." + " Start one in the sidebar." * (source == "store"))
    if results:
        comparison_views.show(controls, results, running)
    controls.write_link("comparison")


with st.container(key="results"):
    job_status.watch(known.get(source), compare)
with st.container(key="section_cards"):
    st.subheader("The optimisers", anchor="optimisers")
    titles = {name: method.title for name, method in METHODS.items()}
    cards.show(
        titles[controls.choice("card", "Optimiser", titles, pills, label_visibility="collapsed")]
    )
    controls.write_link("card")
controls.announce_rejected(*comparison_views.PARAMETERS)
