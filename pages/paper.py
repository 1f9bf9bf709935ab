"""The paper, re-run: which of its claims hold?"""

import streamlit as st

from spade_core.locations import ASSETS
from spade_core.ui.paper import findings, overview
from spade_core.ui.shared.controls import Controls

controls = Controls("paper", overview.arrive)
controls.heading(
    "This page compares the paper's printed numbers with ours, which come from code that we wrote "
    "independently. Each verdict (does our result agree?) is computed by the rule shown next to "
    "it."
)
with st.container(key="section_overview"):
    overview.show(controls)
with st.container(key="section_table"):
    findings.show(controls)
with st.container(key="section_errata"):
    st.subheader("Errata (corrections to the paper)", anchor="errata")
    st.markdown((ASSETS / "paper" / "errata.md").read_text(encoding="utf-8"))
controls.announce_rejected()
