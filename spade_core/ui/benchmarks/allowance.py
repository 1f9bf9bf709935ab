"""What a shared server allows a visitor, and the button that deletes all that they have there."""

import streamlit as st

from spade_core.ui.shared.visitors import audience, held_uploads, job_queue, visitor_folders


def show() -> None:
    with st.expander("Your share of this server"):
        st.markdown(
            "Your experiments and files belong to this browser, and no other visitor sees them. "
            "Experiments take turns with other visitors'.\n"
            f"- You may have {job_queue.MOST_JOBS_EACH} unfinished experiments, each of up to "
            f"{job_queue.MOST_RUNS:,} runs.\n"
            f"- A run may have {job_queue.MOST_EVALS:,} evaluations.\n"
            f"- Up to {visitor_folders.MOST_BYTES_EACH / 1e6:.0f} MB are kept, "
            f"until you have been away for {visitor_folders.MOST_DAYS} days."
        )
        with st.popover("Delete my experiments and files"):
            st.button("Delete them for good", on_click=_delete, type="primary")


def _delete() -> None:
    visitor_folders.delete(audience.home())
    held_uploads.forget_all()
    st.toast("Your experiments and files are deleted.")
