"""Serves the views' scripts and plotly.js as files, from the app's own origin.

Given to Streamlit as text, a view's script and styles would travel again with each of its packets.
"""

import hashlib
import json
import tempfile
from functools import cache
from pathlib import Path

import plotly
from streamlit.components.v1 import declare_component

from spade_core.base import files
from spade_core.base.locations import ASSETS, cache_folder
from spade_core.views.player import bundle

LOADER = ASSETS / "streamlit" / "loader.js"


@cache
def loader(entry: str) -> str:
    """The few lines that fetch a view, and hand it Streamlit's calls. Call it from a script."""
    packaged = Path(plotly.__file__).parent / "package_data"
    constants = {
        "PLOTLY_URL": _served(f"plotly-{plotly.__version__}", packaged / "plotly.min.js"),
        "STYLES": bundle.styles_of(entry.partition("/")[0]),
    }
    script = f"{_declared(constants)}{bundle.script(entry)}\nexport {{ STYLES }};\n".encode()
    url = _served("views", _saved(f"{hashlib.sha256(script).hexdigest()[:16]}.js", script))
    return _declared({"VIEW_URL": url}) + LOADER.read_text(encoding="utf-8")


def _declared(constants: dict[str, str]) -> str:
    return "".join(f"const {name} = {json.dumps(value)};\n" for name, value in constants.items())


def _served(name: str, path: Path) -> str:
    """A component's folder is served, even if the component is never mounted."""
    return f"component/{declare_component(name, path=path.parent).name}/{path.name}"


def _saved(name: str, content: bytes) -> Path:
    files.write(path := _folder() / name, content)
    return path


@cache
def _folder() -> Path:
    folder = cache_folder() / "views"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        files.write(folder / "writable", b"")
    except OSError:
        return Path(tempfile.mkdtemp(prefix="spadepso-"))
    return folder
