"""Serves the views' scripts and plotly.js as files, from the app's own origin.

Given to Streamlit as text, a view's script and styles would travel again with each of its packets.
"""

import hashlib
import tempfile
from functools import cache
from pathlib import Path

import plotly
from streamlit.components.v1 import declare_component

from spade_core.base import files
from spade_core.base.locations import cache_folder
from spade_core.views.player import bundle

LOADER = "streamlit/loader"


@cache
def loader(entry: str) -> str:
    """The few lines that fetch a view, and hand it Streamlit's calls. Call it from a script."""
    packaged = Path(plotly.__file__).parent / "package_data"
    plotly_url = _served(f"plotly-{plotly.__version__}", packaged / "plotly.min.js")
    view_url = _module(bundle.declared(PLOTLY_URL=plotly_url) + bundle.script(entry))
    return bundle.declared(VIEW_URL=view_url, STYLES_URL=_styles()) + bundle.script(LOADER)


@cache
def _styles() -> str:
    return _module(bundle.declared(STYLES=bundle.styles()) + bundle.script("streamlit/styles"))


def _module(script: str) -> str:
    """The URL of a script. Its name follows from its content, so a browser can keep it."""
    content = script.encode()
    files.write(path := _folder() / f"{hashlib.sha256(content).hexdigest()[:16]}.js", content)
    return _served("views", path)


def _served(name: str, path: Path) -> str:
    """A file's URL. A component's folder is served, even if the component is never mounted."""
    return f"component/{declare_component(name, path=path.parent).name}/{path.name}"


@cache
def _folder() -> Path:
    folder = cache_folder() / "views"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        files.write(folder / "writable", b"")
    except OSError:
        return Path(tempfile.mkdtemp(prefix="spadepso-"))
    return folder
