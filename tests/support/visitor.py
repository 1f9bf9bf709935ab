"""A visitor with no browser, who talks to the app over its websocket as a browser does."""

import json
import time
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect

ENDS = ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY
# A browser keeps the last few large messages, and the server then does not send them again.
CACHED = 20


@asynccontextmanager
async def visiting(url, origin=None, **options):
    """`options` go to the websocket's `connect`."""
    parts = urlsplit(url)
    async with connect(
        f"{url.replace('http', 'ws', 1)}/_stcore/stream",
        subprotocols=["streamlit"],
        origin=origin or f"{parts.scheme}://{parts.netloc}",
        **{"max_size": None, "proxy": None, "open_timeout": 120, "ping_interval": None} | options,
    ) as socket:
        yield Visitor(socket)


class Visitor:
    def __init__(self, socket):
        self._socket, self._page, self._query, self._states = socket, "", "", {}
        self._cached, self._deltas = {}, {}
        # All that the last rerun sent, and each exception that any has shown.
        self.heard, self.exceptions = [], []

    async def open(self, address):
        """Such as "vote?k0=3". Like `set`, it returns the seconds until the script has ended."""
        self._page, _, self._query = address.partition("?")
        self._states = {}
        return await self._rerun()

    async def set(self, kind, key, **value):
        """Change the widget that has this key or label. `value` is a field of a WidgetState."""
        delta = self._delta(kind, key)
        identity = getattr(delta.new_element, kind).id
        self._states[identity] = WidgetState(id=identity, **value)
        try:
            return await self._rerun(delta.fragment_id)
        finally:
            if "trigger_value" in value:
                del self._states[identity]

    async def slide(self, key, value):
        return await self.set("slider", key, double_array_value={"data": [value]})

    async def press(self, label):
        return await self.set("button", label, trigger_value=True)

    async def ask(self, key, request):
        """As one of our views asks for what it needs."""
        return await self.set("bidi_component", key, json_value=json.dumps({"request": request}))

    def packet(self, key):
        """What a view was last sent, without its arrays."""
        data = self._delta("bidi_component", key).new_element.bidi_component.bytes
        return json.loads(data[4 : 4 + int.from_bytes(data[:4], "little")])

    async def scene(self, key):
        """The id of a player's run. While that is being made, it asks again as a player does."""
        while "progress" in (packet := self.packet(key)):
            request = {"link": packet["link"], "t": 0, "zoom": "box"}
            await self.ask(key, request | {"serial": packet["serial"] + 1})
        return packet["scene"]

    def shown(self, kind):
        elements = (delta.new_element for delta in self._deltas.values())
        return [getattr(each, kind) for each in elements if each.WhichOneof("type") == kind]

    def alerts(self):
        return " ".join(alert.body for alert in self.shown("alert"))

    def _delta(self, kind, key):
        for delta in self._deltas.values():
            if delta.new_element.WhichOneof("type") == kind:
                widget = getattr(delta.new_element, kind)
                if widget.id.endswith(f"-{key}") or getattr(widget, "label", None) == key:
                    return delta
        raise LookupError(f"the page has no {kind} {key!r}; its alerts are {self.alerts()!r}")

    async def _rerun(self, fragment=""):
        self._cached = dict([*self._cached.items()][-CACHED:])
        rerun = {
            "page_name": self._page,
            "query_string": self._query,
            "fragment_id": fragment,
            "widget_states": {"widgets": self._states.values()},
            "cached_message_hashes": self._cached,
        }
        start, self.heard = time.perf_counter(), []
        await self._socket.send(BackMsg(rerun_script=rerun).SerializeToString())
        while True:
            self.heard.append(await self._socket.recv())
            message = ForwardMsg.FromString(self.heard[-1])
            match message.WhichOneof("type"):
                case "script_finished" if message.script_finished in ENDS:
                    return time.perf_counter() - start
                case "new_session" if not fragment:
                    self._deltas = {}
                case "delta":
                    self._note(message.metadata, message.delta)
                    if message.metadata.cacheable:
                        self._cached[message.hash] = message.delta
                case "ref_hash":
                    self._note(message.metadata, self._cached[message.ref_hash])

    def _note(self, metadata, delta):
        self._deltas[tuple(metadata.delta_path)] = delta
        if delta.new_element.WhichOneof("type") == "exception":
            self.exceptions.append(delta.new_element.exception.message)
