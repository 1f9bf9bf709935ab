"""A talk's moments, recorded again from their links, as clips that need no server."""

import html
import json
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from spade_core.player import clips, offline
from spade_core.player.packet import pack
from spade_core.player.scene import Scene
from spade_core.problems import get_problem
from spade_core.progress import Progress, part, unwatched
from spade_core.sharing.cache import Reach, once
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links, pair_link, pairs, races, runs
from spade_core.ui.shared.run.settings import NO_RIVAL
from spade_core.ui.talk.format import Moment, Talk


def clip_of(moment: Moment, progress: Progress = unwatched) -> dict[str, Any]:
    """Raises ValueError if any of its link cannot be used: a caption must not get another run."""
    link = moment.page, dict(parse_qsl(moment.query))
    return once("moment", link, partial(_clip, *link), progress, Reach.ALL_PROCESSES)


def _clip(page: str, parameters: dict[str, str], progress: Progress) -> dict[str, Any]:
    query = Query(parameters)
    try:
        if page == "race":
            return _race(query, progress)
        return _run(page, query, progress)
    except OSError as error:
        raise ValueError(str(error)) from error


def offline_page(talk: Talk, view: dict[str, Any], progress: Progress = unwatched) -> str:
    """`view` has the panels to present."""
    parts = {"talk": clips.as_text(json.dumps({"talk": talk.data, **view}).encode())}
    for i, moment in enumerate(talk.moments):
        try:
            clip = clip_of(moment, part(progress, i, len(talk.moments)))
        except ValueError as error:
            raise ValueError(f"Moment {i + 1} cannot be shown: {error}.") from error
        parts[f"moment-{i}"] = clips.as_text(pack(clip))
    parts["plotly"] = offline.plotly()
    footer = f"<footer>{html.escape(talk.title)}. The runs in this talk are recorded.</footer>"
    return offline.page(talk.title or "A talk", "talk/offline-talk", footer, parts)


def _run(page: str, query: Query, progress: Progress) -> dict[str, Any]:
    settings, axes, view = links.read(query, phases=page == "explorer")
    if page == "side_by_side":
        fork, rival = pair_link.read_b(query, settings["swarm_size"])
    _refuse_rejected(query)
    problem = get_problem(settings["problem"], settings["dimension"])
    scene = Scene(problem, runs.record(problem, settings, progress), axes)
    if page == "explorer":
        return clips.clip(scene, view)
    if rival != NO_RIVAL:
        return clips.clip(pairs.contested(settings, scene, rival, progress), view)
    if fork.after >= len(scene):
        raise ValueError(f"its run ends before the branch at iteration {fork.after:,}")
    return clips.clip(pairs.branched(settings, scene, fork, progress), view)


def _race(query: Query, progress: Progress) -> dict[str, Any]:
    settings, view = races.read(query)
    _refuse_rejected(query)
    track, heats = races.track_of(settings, part(progress, 0, 2)), races.heats_of(settings)
    while heats.run(0.1).seeds < heats.goal:
        part(progress, 1, 2)(heats.seeds / heats.goal)
    return clips.clip(track, view) | {"study": heats.report()}


def _refuse_rejected(query: Query) -> None:
    if notices := query.notices():
        reason = notices[0].removeprefix("Ignored in this link").rstrip(".")
        raise ValueError(f"a part of its link cannot be used{reason}")
