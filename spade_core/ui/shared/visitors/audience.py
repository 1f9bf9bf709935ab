"""Whether the app serves one person or many, and which of them this is."""

import ipaddress
import re
import secrets
import sys
import threading
from pathlib import Path
from weakref import WeakSet

import streamlit as st

from spade_core.base.locations import APP_FOLDER, data_folder
from spade_core.base.sharing import disk
from spade_core.ui.shared import components
from spade_core.ui.shared.visitors import job_queue, visitor_folders

# The number is the format's version.
COOKIE, TOKEN = "spadepso_visitor_1", re.compile(r"[0-9a-f]{32}")
# Open tabs, for each process. From the second number on, players fetch less in advance.
MOST_TABS, CROWD = 150, 8
FULL = (
    f"This server is full: it has {MOST_TABS} tabs open already. Close any of yours that you do "
    "not need, or wait a minute, and then reload this page."
)
# The folders of a path, in the form of any platform.
FOLDERS = re.compile(r"(?<![\w.:/)])(?:[A-Za-z]:[\\/]|/)(?:[^\s\\/'\"]*[\\/])+")


class Seat:
    """An open tab."""


_seats: WeakSet[Seat] = WeakSet()
_lock, _started = threading.Lock(), threading.Event()


def is_shared() -> bool:
    """Whether the server's settings let anyone else in."""
    hosts = [st.get_option("server.address"), *(st.get_option("server.allowedHosts") or ["*"])]
    return not all(map(is_loopback, hosts))


def is_loopback(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


def is_crowded() -> bool:
    return len(_seats) >= CROWD


def share_the_cache() -> None:
    """Shares results with every other server that has the same data folder."""
    disk.use(visitor_folders.root() / visitor_folders.CACHE)


def admit() -> None:
    """Lets a tab into a shared server. If that is full, the page says so and stops."""
    with _lock:
        if not _started.is_set():
            st.set_option("client.showErrorDetails", "none")
            share_the_cache()
            job_queue.start()
            _started.set()
    try:
        _seat()
    except OverflowError:
        st.warning(FULL)
        st.stop()
    if not TOKEN.fullmatch(st.context.cookies.get(COOKIE, "")):
        # Under `streamlit run` there is no gate to set it, so the browser does.
        data = {"name": COOKIE, "token": _token()}
        components.mount("page/cookie", "address_cookie", data, on_action=_adopt)


@st.cache_resource(scope="session", on_release=_seats.discard, show_spinner=False)
def _seat() -> Seat:
    with _lock:
        if len(_seats) >= MOST_TABS:
            raise OverflowError
        _seats.add(seat := Seat())
    return seat


def _token() -> str:
    if "visitor" not in st.session_state:
        st.session_state.visitor = secrets.token_hex(16)
        _adopt(st.context.cookies.get(COOKIE))
    return st.session_state.visitor


def _adopt(token: object) -> None:
    if isinstance(token, str) and TOKEN.fullmatch(token):
        st.session_state.visitor = token


def home() -> Path:
    """The folder of this person's jobs, store and uploads."""
    return visitor_folders.home_of(_token()) if is_shared() else data_folder()


def without_paths(fault: object) -> str:
    """A fault as this person may hear it. A visitor gets a file's name, and not where it is."""
    text = str(fault)
    if not is_shared():
        return text
    # These may have spaces, which would end the pattern's match.
    for folder in (data_folder().absolute(), APP_FOLDER, Path(sys.prefix), Path.home()):
        if " " in str(folder):
            text = text.replace(str(folder), "/folder")
    return FOLDERS.sub("", text)
