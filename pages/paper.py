"""The paper, re-run: which of its claims hold?"""

import streamlit as st

from spade_core.base.locations import ASSETS
from spade_core.ui.paper import findings, scorecard
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons

VIEWS = {"scorecard": "Scorecard", "evidence": "The evidence"}

controls = Controls("paper")
# A link that names a table has come for that table.
if any(name in controls.query for name in findings.PARAMETERS) and controls.arriving:
    controls.set(view="evidence")
controls.heading(
    "We ran the paper's experiments again, with code that we wrote independently. Which of its "
    "claims hold?"
)
with st.container(key="section_paper"):
    if controls.choice("view", "View", VIEWS, buttons, label_visibility="collapsed") == "evidence":
        findings.show(controls)
    else:
        controls.link(**dict.fromkeys(findings.PARAMETERS))
        controls.write_link("scorecard")
        scorecard.show()
with st.container(key="section_errata"):
    st.subheader("Errata", anchor="errata")
    with st.expander("Corrections to the paper"):
        st.markdown((ASSETS / "paper" / "errata.md").read_text(encoding="utf-8"))
controls.announce_rejected(*findings.PARAMETERS)
