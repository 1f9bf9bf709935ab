"""Compiles all that a visitor can reach, and makes each page's opening view, ahead of a class."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from starlette.types import ASGIApp, Message
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.recording import record_task
from spade_core.problems import dug, get_problem
from spade_core.problems.lsgo2013 import archive
from spade_core.teaching import course
from spade_core.ui.explorer import shared_sweep
from spade_core.ui.race import opening, other_seeds
from spade_core.ui.shared.page import TITLES
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import races
from spade_core.ui.talk import editor, moments

# The root comes first, as only it tells Streamlit the pages' names.
OPENING_VIEWS = (
    *("", *TITLES, "explorer?problem=cec2014/f1", "your_problem?view=fit"),
    *(f"applications?view={view}" for view in ("hiv", "series", "fronts", "large")),
)
Step = tuple[str, Callable[[], object]]


def steps() -> Iterator[Step]:
    """The work that needs no server, each piece with its name."""
    problems = ["sphere", dug.EXAMPLE, "cec2014/f1", "radar", "hiv"]
    with suppress(OSError):
        problems += ["lsgo2013/f1"] * bool(archive.at_hand())
    for name in problems:
        yield "Compiling the problems", partial(_run, name, "spadepso")
    for name, method in METHODS.items():
        yield f"Compiling {method.title}", partial(_run, "sphere", name)
    yield "Compiling the recorder", lambda: record_task(_task("sphere", "pso"))
    for name in course.SCENES:
        yield "Making the course", partial(course.scene, name)
    for moment in editor.EXAMPLE.moments:
        yield "Making the example talk", partial(moments.clip_of, moment)
    race = races.read(Query(opening.OPENING)).settings
    yield "Running the opening race", lambda: other_seeds.repeated_race(race).run()


def _task(problem: str, method: str) -> Task:
    return Task(get_problem(problem), method=method, rng=1, max_evals=400)


def _run(problem: str, method: str) -> None:
    # The suite of a plain install may lack its data. Its page then says so.
    with suppress(OSError):
        _task(problem, method).run()


async def open_every_page(app: ASGIApp, base: str) -> None:
    for view in OPENING_VIEWS:
        await _visit(app, base, view)
    await asyncio.to_thread(shared_sweep.wait_until_all_rest)


async def _visit(app: ASGIApp, base: str, view: str) -> None:
    """Talk to the app as a browser's websocket does, with no network in between."""
    page, _, query = view.partition("?")
    rerun = BackMsg()
    rerun.rerun_script.page_name, rerun.rerun_script.query_string = page, query
    said = asyncio.Queue[Message]()
    said.put_nowait({"type": "websocket.connect"})
    said.put_nowait({"type": "websocket.receive", "bytes": rerun.SerializeToString()})

    async def hear(message: Message) -> None:
        if ForwardMsg.FromString(message.get("bytes") or b"").HasField("script_finished"):
            said.put_nowait({"type": "websocket.disconnect", "code": 1000})

    path, headers = f"{base}/_stcore/stream", [(b"host", b"localhost")]
    scope = {"type": "websocket", "path": path, "headers": headers, "query_string": b""}
    await app(scope, said.get, hear)
