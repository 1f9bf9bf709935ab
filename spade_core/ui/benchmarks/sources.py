"""Where the results to compare come from: an example, a job, the store or a file."""

import streamlit as st

from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments import jobs
from spade_core.studies.experiments.jobs import Job
from spade_core.teaching.paper import shipped
from spade_core.ui.benchmarks import upload
from spade_core.ui.shared import job_status
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.visitors import audience

SHIPPED = {"example": shipped.EXAMPLE, "rivals": "table6"}


def choose(controls: Controls) -> tuple[str, Job | None]:
    """The source's name, and its job if it is one."""
    known = {job.id: job for job in jobs.recent(audience.home())}
    active = [job.id for job in known.values() if job.active]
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
    return source, known.get(source)


def results(source: str, job: Job | None) -> Results | None:
    if name := SHIPPED.get(source):
        st.caption(f"Precomputed by `{shipped.command(name)}`.")
        return shipped.results(name)
    if source == "file":
        return upload.results()
    if not (stored := job_status.stored(job.plan if job else None)):
        st.info("No run has been stored yet." + " Start one in the sidebar." * (source == "store"))
    return stored
