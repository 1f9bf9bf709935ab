"""The app's navigation. Start it with `spadepso app` or `streamlit run app.py`."""

import streamlit as st

from spade_core.base.sharing import turns
from spade_core.ui.shared.page import TITLES, script

if __name__ == "__main__":
    # A default page answers only at the root, but a fresh server also serves /explorer.
    home = st.Page(script("explorer"), title="Explorer", url_path="home", default=True)
    pages = [st.Page(script(name), title=title) for name, title in TITLES.items()]
    # Each page draws the links itself, since this script can be skipped.
    with turns.attending():
        st.navigation([home, *pages], position="hidden").run()
