"""The player and a run in one HTML file, which needs no server and no network."""

import html
from typing import Any

import numpy as np

from spade_core.base.progress import Progress, unwatched
from spade_core.optimisers.replay.recording import Recording
from spade_core.problems.problem import Problem
from spade_core.views.player import offline
from spade_core.views.player.clips import as_text, opening
from spade_core.views.player.packet import pack
from spade_core.views.player.scene import MAX_SLICED_DIMENSION, WINDOW, Scene

# Room for frames. A run that needs more keeps evenly spaced windows, and the player says so.
FILE_BYTES, NOTEBOOK_BYTES = 80 << 20, 8 << 20
# The player draws every link and lists every particle.
MAX_SWARM_SIZE = 100
# Above this, principal components would take too long.
MAX_PCA_DIMENSION = 200


def page(
    scene: Scene,
    view: dict[str, Any] | None = None,
    progress: Progress = unwatched,
    room: int = FILE_BYTES,
) -> str:
    """The HTML. `view` is what the player opens on: the iteration, the zoom and so on."""
    last = (len(scene) - 1) // WINDOW
    samples = {index: as_text(pack(scene.window(index))) for index in {0, last // 2}}
    fitting = max(room // max(map(len, samples.values())), 2)
    held = np.unique(np.linspace(0, last, min(fitting, last + 1)).round().astype(int)).tolist()
    overview = scene.overview() | {"held": held}
    first = opening(scene, overview, view or {}, [])
    parts = {"opening": as_text(pack(first))}
    for done, index in enumerate(held):
        parts[f"window-{index}"] = samples.get(index) or as_text(pack(scene.window(index)))
        progress((done + 1) / len(held))
    options = ", ".join(f"{name} = {x}" for name, x in overview["options"].items() if _is_set(x))
    footer = f"<footer>SpadePSO with {html.escape(options)}</footer>"
    return offline.page(overview["title"], "offline/standalone", footer, parts)


def for_notebook(problem: Problem | None, recording: Recording) -> str:
    """The page in a frame of its own, so that its styles and keys stay out of the notebook's."""
    if recording.engine.options.swarm_size > MAX_SWARM_SIZE:
        return f"{html.escape(repr(recording))}: the player shows up to {MAX_SWARM_SIZE} particles."
    dimension = len(recording.engine.bounds)
    sliced = problem and problem.compiled and dimension <= MAX_SLICED_DIMENSION
    axes = None if 2 < dimension <= MAX_PCA_DIMENSION and not sliced else (0, 1)
    content = html.escape(page(Scene(problem, recording, axes), room=NOTEBOOK_BYTES))
    style = "width: 100%; height: 760px; border: 0"
    return f'<iframe title="SpadePSO player" style="{style}" srcdoc="{content}"></iframe>'


def _is_set(value: Any) -> bool:
    return value is not None and value is not False and value != ()
