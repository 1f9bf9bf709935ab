"""The player and a run in one HTML file, which needs no server and no network."""

import gzip
import html
from base64 import b64encode
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from spade_core.player import bundle
from spade_core.player.packet import pack
from spade_core.player.scene import MAX_SLICED_DIMENSION, WINDOW, Scene
from spade_core.problems.problem import Problem
from spade_core.progress import Progress, unwatched
from spade_core.replay.recording import Recording

# Room for frames. A run that needs more keeps evenly spaced windows, and the player says so.
FILE_BYTES, NOTEBOOK_BYTES = 80 << 20, 8 << 20
# The player draws every link and lists every particle.
MAX_SWARM_SIZE = 100
# Above this, principal components would take too long.
MAX_PCA_DIMENSION = 200

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · SpadePSO</title>
<link rel="icon" href="data:,">
<style>{styles}</style>
<body>
<footer>SpadePSO with {options}</footer>
{parts}
<script type="module">{script}</script>
</body>
</html>
"""


def page(
    scene: Scene,
    view: dict[str, Any] | None = None,
    progress: Progress = unwatched,
    room: int = FILE_BYTES,
) -> str:
    """`view` is what the player opens on: the iteration, the zoom and so on."""
    last = (len(scene) - 1) // WINDOW
    samples = {index: _encode(pack(scene.window(index))) for index in {0, last // 2}}
    fitting = max(room // max(map(len, samples.values())), 2)
    held = np.unique(np.linspace(0, last, min(fitting, last + 1)).round().astype(int)).tolist()
    overview = scene.overview() | {"held": held}
    opening = {"scene": scene.id, "overview": overview, "openingView": view or {}, "windows": []}
    parts = {"opening": _encode(pack(opening)), "plotly": _plotly()}
    for done, index in enumerate(held):
        parts[f"window-{index}"] = samples.get(index) or _encode(pack(scene.window(index)))
        progress((done + 1) / len(held))
    options = overview["options"].items()
    return PAGE.format(
        title=html.escape(overview["title"]),
        options=html.escape(", ".join(f"{name} = {x}" for name, x in options if _is_set(x))),
        styles=bundle.styles("player/player") + bundle.styles("player/standalone"),
        parts="\n".join(
            f'<script type="text/plain" id="{name}">{part}</script>' for name, part in parts.items()
        ),
        script=bundle.script("player/standalone"),
    )


def for_notebook(problem: Problem | None, recording: Recording) -> str:
    """The page in a frame of its own, so that its styles and keys stay out of the notebook's."""
    if recording.engine.options.swarm_size > MAX_SWARM_SIZE:
        return f"{html.escape(repr(recording))}: the player shows up to {MAX_SWARM_SIZE} particles."
    dimension = len(recording.engine.bounds)
    sliced = problem and problem.compiled and dimension <= MAX_SLICED_DIMENSION
    axes = None if 2 < dimension <= MAX_PCA_DIMENSION and not sliced else (0, 1)
    content = html.escape(page(Scene(problem, recording, axes), room=NOTEBOOK_BYTES))
    style = "width: 100%; height: 880px; border: 0"
    return f'<iframe title="SpadePSO player" style="{style}" srcdoc="{content}"></iframe>'


def _is_set(value: Any) -> bool:
    return value is not None and value is not False and value != ()


def _encode(content: bytes, level: int = 1) -> str:
    return b64encode(gzip.compress(content, level, mtime=0)).decode()


@cache
def _plotly() -> str:
    return _encode((files("plotly") / "package_data" / "plotly.min.js").read_bytes(), level=6)
