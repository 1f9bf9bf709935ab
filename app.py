"""The app's navigation. Start it with `spadepso app` or `streamlit run app.py`."""

import streamlit as st

EXPLORER = "pages/explorer.py"

if __name__ == "__main__":
    pages = [
        st.Page(EXPLORER, title="Explorer", url_path="home", default=True),
        # A default page answers only at the root, but a fresh server also serves /explorer.
        st.Page(EXPLORER, title="Explorer", visibility="hidden"),
    ]
    st.navigation(pages, position="hidden").run()
