"""A talk's moments, recorded again from their links, as clips that need no server."""

import html
import json
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from spade_core.base.progress import Progress, part, unwatched
from spade_core.base.sharing.cache import Reach, once
from spade_core.ui.shared.query import Parameters, strictly
from spade_core.ui.shared.run import links, pair_link, pairs, races, runs
from spade_core.ui.talk.format import Talk, TalkMoment
from spade_core.views.player import clips, offline
from spade_core.views.player.packet import pack
from spade_core.views.player.pair import Pair


def clip_of(moment: TalkMoment, progress: Progress = unwatched) -> dict[str, Any]:
    """A moment's clip. A fault in its link is a ValueError: a caption must not get another run."""
    link = moment.page, dict(parse_qsl(moment.query))
    return once("moment", link, partial(_clip, *link), progress, Reach.ALL_PROCESSES)


def _clip(page: str, link: Parameters, progress: Progress) -> dict[str, Any]:
    try:
        return {"explorer": _run, "side_by_side": _pair, "race": _race}[page](link, progress)
    except OSError as error:
        raise ValueError(str(error)) from error


def offline_page(talk: Talk, view: dict[str, Any], progress: Progress = unwatched) -> str:
    """The talk as one HTML file. `view` has the panels to present."""
    parts = {"talk": clips.as_text(json.dumps({"talk": talk.data, **view}).encode())}
    for i, moment in enumerate(talk.moments):
        try:
            clip = clip_of(moment, part(progress, i, len(talk.moments)))
        except ValueError as error:
            raise ValueError(f"Moment {i + 1} cannot be shown: {error}.") from error
        parts[f"moment-{i}"] = clips.as_text(pack(clip))
    footer = f"<footer>{html.escape(talk.title)}. The runs in this talk are recorded.</footer>"
    return offline.page(talk.title or "A talk", "talk/offline-talk", footer, parts)


def _run(link: Parameters, progress: Progress) -> dict[str, Any]:
    return clips.clip(runs.scene_of(link, progress), strictly(links.read, link).view)


def _pair(link: Parameters, progress: Progress) -> dict[str, Any]:
    (a, fork, _), pair = strictly(pair_link.read, link), pairs.pair_of(link, progress)
    if isinstance(pair, Pair) and pair.shared_until < fork.after:
        raise ValueError(f"its run ends before the branch at iteration {fork.after:,}")
    return clips.clip(pair, a.view)


def _race(link: Parameters, progress: Progress) -> dict[str, Any]:
    settings, view = strictly(races.read, link)
    track, repeated = races.scene_of(link, part(progress, 0, 2)), races.repeated_race(settings)
    while repeated.run(0.1).seeds < repeated.goal:
        part(progress, 1, 2)(repeated.seeds / repeated.goal)
    return clips.clip(track, view) | {"study": repeated.report()}
