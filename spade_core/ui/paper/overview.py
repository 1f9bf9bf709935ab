"""The paper's claims and experiments at a glance."""

import streamlit as st

from spade_core.paper import STUDIES, claims, shipped
from spade_core.tables.table import Table
from spade_core.ui.shared.controls import Controls


def arrive(controls: Controls) -> None:
    """A link that names only a table has come for that table."""
    controls.set(claims_open="table" not in controls.query or "part" in controls.query)


def show(controls: Controls) -> None:
    with st.spinner("Checking the stored runs"):
        main_claims = claims.table()
        overview = [[s.label, s.title, shipped.verdicts(name)] for name, s in STUDIES.items()]
    with st.expander(main_claims.title, expanded=controls["claims_open"]):
        st.markdown(main_claims.grid())
        st.caption(f"These results come from the precomputed runs below. {main_claims.method}")
    with st.expander("A summary of every experiment"):
        st.markdown(Table("", ["", "What it reports", "Our result"], overview).grid())
