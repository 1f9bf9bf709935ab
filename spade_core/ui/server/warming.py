"""Makes each page's opening view ahead of a class, so that no visitor waits for it."""

import asyncio
from collections.abc import Iterator
from functools import partial

from starlette.types import ASGIApp, Message
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from spade_core.teaching import course
from spade_core.ui.explorer import shared_sweep
from spade_core.ui.race import opening, other_seeds
from spade_core.ui.server import compiling
from spade_core.ui.shared.page import TITLES
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import races
from spade_core.ui.talk import editor, moments

# The root comes first, as only it tells Streamlit the pages' names.
OPENING_VIEWS = (
    *("", *TITLES, "explorer?problem=cec2014/f1", "your_problem?view=fit"),
    *(f"applications?view={view}" for view in ("hiv", "series", "fronts", "large")),
)


def steps() -> Iterator[compiling.Step]:
    """The work that needs no server, each piece with its name."""
    yield from compiling.steps()
    for name in course.SCENES:
        yield "Making the course", partial(course.scene, name)
    for moment in editor.EXAMPLE.moments:
        yield "Making the example talk", partial(moments.clip_of, moment)
    race = races.read(Query(opening.OPENING)).settings
    yield "Running the opening race", lambda: other_seeds.repeated_race(race).run()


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
