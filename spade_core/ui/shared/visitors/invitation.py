"""A shared server's address, large enough for a projector, and as a QR code."""

from urllib.parse import urlsplit

import streamlit as st

from spade_core.base.text.table import markdown_text
from spade_core.ui.shared import page
from spade_core.ui.shared.visitors import audience

# Those that `spadepso serve` has printed for others to use.
addresses: list[str] = []
PIXELS = 440


@st.dialog("Open this app on your own device", width="medium")
def show() -> None:
    import segno

    offered = _offered()
    if not offered:
        st.info(
            "Only this computer can reach this address. Open the app by the one that others use."
        )
        return
    picture = st.container(horizontal_alignment="center", key="invitation")
    address = st.selectbox("This computer's addresses", offered) if offered[1:] else offered[0]
    # Dark on light in either theme, since some cameras read no other.
    code = segno.make(address, micro=False).png_data_uri(scale=16, light="white")
    picture.image(code, width=PIXELS)
    picture.header(markdown_text(address), anchor=False, text_alignment="center")


def _offered() -> list[str]:
    """The addresses to offer. This browser's comes first, as it works behind a proxy too."""
    parts = urlsplit(st.context.url or "")
    if not parts.hostname or audience.is_loopback(parts.hostname):
        return addresses
    folder, _, last = parts.path.rpartition("/")
    path = folder if last in (*page.TITLES, "home", "") else parts.path
    return list(dict.fromkeys([f"{parts.scheme}://{parts.netloc}{path}/", *addresses]))
