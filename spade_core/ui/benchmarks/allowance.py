"""What a shared server allows a visitor, and the button that deletes all that they have there."""

import streamlit as st

from spade_core.experiments import job_queue
from spade_core.sharing import visitors
from spade_core.ui.shared import audience, holdings


def show() -> None:
    with st.expander("Your share of this server"):
        st.markdown(
            "Your experiments and files belong to this browser, and no other visitor sees them. "
            "Experiments take turns with other visitors'.\n"
            f"- You may have {job_queue.MOST_JOBS_EACH} unfinished experiments, each of up to "
            f"{job_queue.MOST_RUNS:,} runs.\n"
            f"- A run may have {job_queue.MOST_EVALS:,} evaluations.\n"
            f"- Up to {visitors.MOST_BYTES_EACH / 1e6:.0f} MB are kept, until you have been away "
            f"for {visitors.MOST_DAYS} days."
        )
        with st.popover("Delete my experiments and files"):
            st.button("Delete them for good", on_click=_delete, type="primary")


def _delete() -> None:
    visitors.delete(audience.home())
    holdings.forget_all()
    st.toast("Your experiments and files are deleted.")
