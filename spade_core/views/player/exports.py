"""A run as tables, as an animation, and as the Python lines that make it."""

import csv
import io
import json
from base64 import b64decode
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE, PROBLEM
from spade_core.base.progress import Progress, unwatched
from spade_core.optimisers.replay.frame import Frame
from spade_core.optimisers.spadepso.vote import VERDICTS
from spade_core.views.player.scene import Scene

# About 100 MB of text.
MAX_COORDINATES = 5_000_000
GIF_FRAME_MS, GIF_LAST_FRAME_MS = 100, 1_500

Row = dict[str, Any]


def as_csv(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for index, row in enumerate(rows):
        writer.writerows([row.values()] if index else [row, row.values()])
    return text.getvalue()


def iterations_csv(scene: Scene, progress: Progress = unwatched) -> str:
    """A row for each iteration. Particles are numbered from 1, as on screen."""

    def rows(frame: Frame) -> Iterator[Row]:
        gbest = frame.order[0]
        yield {
            "iteration": frame.iteration,
            "evaluations": frame.nfev,
            f"best_{scene.measure}": scene.errors(frame.pbest_values[gbest]),
            **{f"diversity_{group}": value for group, value in frame.diversity._asdict().items()},
            "k": frame.k,
            "gbest": gbest + 1,
            "winner": frame.vote.winner + 1,
            "leader": frame.leader + 1,
            "verdict": VERDICTS[frame.verdict],
        }

    return _table(scene, rows, progress)


def particles_csv(scene: Scene, progress: Progress = unwatched) -> str:
    """A row for each particle in each iteration. The error is blank where it was not evaluated."""
    options = scene.recording.engine.options
    coordinates = len(scene) * options.swarm_size * scene.dimension
    if coordinates > MAX_COORDINATES:
        raise ValueError(
            f"This run has {coordinates:,} coordinates, and a file holds {MAX_COORDINATES:,}. "
            "Lower the budget, or read the frames with the Python lines."
        )
    names = [f"x{j + 1}" for j in range(scene.dimension)]

    def rows(frame: Frame) -> Iterator[Row]:
        errors, pbest_errors = scene.errors(np.array([frame.values, frame.pbest_values])).tolist()
        for i, position in enumerate(frame.positions.tolist()):
            yield {
                "iteration": frame.iteration,
                "particle": i + 1,
                "group": "explorer" if i < options.explorers else "exploiter",
                scene.measure: errors[i] if frame.evaluated[i] else "",
                f"pbest_{scene.measure}": pbest_errors[i],
                "chose": frame.vote.choices[i] + 1,
                "theta": frame.vote.theta[i],
                **dict(zip(names, position, strict=True)),
            }

    return _table(scene, rows, progress)


def _table(scene: Scene, rows: Callable[[Frame], Iterator[Row]], progress: Progress) -> str:
    def all_rows() -> Iterator[Row]:
        for frame in scene.recording:
            progress(frame.iteration / len(scene))
            yield from rows(frame)

    return as_csv(all_rows())


def gif(pictures: list[str], progress: Progress = unwatched) -> bytes:
    """A looping animation of the PNG data URLs that the player filmed."""
    from PIL import Image

    frames = []
    for done, picture in enumerate(pictures):
        png = Image.open(io.BytesIO(b64decode(picture.partition(",")[2])), formats=["PNG"])
        frames.append(png.convert("RGB").quantize())
        progress(done / len(pictures))
    file = io.BytesIO()
    durations = [GIF_FRAME_MS] * (len(frames) - 1) + [GIF_LAST_FRAME_MS]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return file.getvalue()


def python_lines(problem: str, dimension: int, seed: int, options: dict[str, Any], t: int) -> str:
    rule, own = _from_file(GUIDE, options["guide"]), _from_file(PROBLEM, problem, dimension)
    typed = {name: json.dumps(value) for name, value in options.items()}
    if rule:
        typed["guide"] = rule
    arguments = "".join(f"    {name}={value},\n" for name, value in typed.items())
    return (
        "import runpy\n\n" * bool(rule or own) + "import spade_core as sc\n\n"
        f"problem = {own or f'sc.get_problem({json.dumps(problem)}, dimension={dimension})'}\n"
        f"recording = sc.record(\n    problem,\n    rng={seed},\n{arguments})\n"
        f"frame = recording[{t}]\n"
        "print(recording.result.fun, frame.leader)  # particles count from 0 here\n"
    )


def _from_file(kind: str, name: str, dimension: int | None = None) -> str | None:
    """The expression for a plug-in whose file is in the current folder."""
    for plugin in registry.find(kind, name):
        if plugin.origin and (dimension is None or plugin.thing.dimension == dimension):
            return plugin.origin.expression()
    return None
