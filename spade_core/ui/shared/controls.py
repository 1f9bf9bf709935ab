"""A page's controls, each of which is read from the page's link and written back to it."""

import html
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from spade_core.base import checks
from spade_core.base.sharing.cache import once
from spade_core.ui.shared import components, fields, page
from spade_core.ui.shared.lessons import prose
from spade_core.ui.shared.query import VERSION, Check, Query
from spade_core.ui.shared.visitors import audience, invitation
from spade_core.views.charts.flipbook import Flipbook


class Controls:
    """A page's controls. A `name` is a parameter of its links, so it must never change."""

    def __init__(self, name: str) -> None:
        """Sets the page up. Its URL is read once a visit, and then the browser writes it."""
        self.name, self.arriving = name, st.session_state.get("page") != name
        self._link: dict[str, Any] = {}
        if self.arriving:
            st.session_state.query = Query(st.query_params.to_dict())
            st.session_state.pop(self.key("opening"), None)
        self.query: Query = st.session_state.query
        st.session_state.page = name
        if page.set_up(name, audience.is_shared()):
            invitation.show()
        if audience.is_shared():
            audience.admit()

    def opening(self, read: Callable[[Query], dict[str, Any]]) -> dict[str, Any]:
        """What a view that owns its state begins with. The link is read for it once a visit."""
        if self.key("opening") not in st.session_state:
            self.set(opening=read(self.query))
        return self["opening"]

    def heading(self, introduction: str = "") -> None:
        """Draws the title, and leaves room for `announce_rejected`."""
        st.title(page.TITLES[self.name], anchor=False)
        if introduction:
            prose.say(introduction)
        self._notices = st.empty()

    def announce_rejected(self, *pending: str) -> None:
        """Says what of the link was ignored, but for `pending` controls. Call it last."""
        if notices := self.query.notices(pending):
            self._notices.html(f'<p class="sp-alert" role="alert">{html.escape(" ".join(notices))}')
        if unknown := self.query.unknown(pending):
            self._link |= dict.fromkeys(unknown)
            self.write_link("unknown")

    # Values

    def key(self, name: str) -> str:
        return f"{self.name}_{name}"

    def __getitem__(self, name: str) -> Any:
        return st.session_state[self.key(name)]

    def get(self, name: str, default: Any = None) -> Any:
        return st.session_state.get(self.key(name), default)

    def set(self, **values: Any) -> None:
        """Move controls. Call it before they are drawn, or from a callback."""
        st.session_state.update({self.key(name): value for name, value in values.items()})

    def value(self, name: str, default: Any, check: Check) -> Any:
        """The link's value, or else the one that was last set."""
        if name in self.query or self.key(name) not in st.session_state:
            self.set(**{name: self.query.take(name, default, check)})
        return self[name]

    def text(self, name: str, default: str) -> str:
        """Like `value`, for what a person has typed."""
        if name in self.query or self.key(name) not in st.session_state:
            self.set(**{name: self.query.text(name) if name in self.query else default})
        return self[name]

    # The link

    def link(self, **values: Any) -> None:
        """Put values in the link, as drawing a control does. None leaves one out."""
        self._link |= values

    def write_link(self, part: str) -> None:
        """Put in the URL what has been linked since the last call."""
        link, self._link = {"v": VERSION} | self._link, {}
        components.mount("page/address", f"address_{self.name}_{part}", link)

    # Widgets

    def _draw(
        self, name: str, label: str, default: Any, check: Check, widget: Any, **more: Any
    ) -> Any:
        self.link(**{name: self.value(name, default, check)})
        return widget(label, key=self.key(name), persist_state="session", **more)

    def slider(self, name: str, label: str, low: Any, high: Any, default: Any, **more: Any) -> Any:
        """A number in a range. `more` may name another `widget`."""
        more = {"widget": st.slider, "min_value": low, "max_value": high} | more
        return self._draw(name, label, default, fields.between(low, high), **more)

    def stepped(self, name: str, label: str, values: Sequence[Any], default: Any) -> Any:
        """A slider over a few numbers."""
        check = partial(checks.whole_among, choices=values)
        return self._draw(name, label, default, check, st.select_slider, options=values)

    def whole(self, name: str, label: str, low: int, high: int, default: int, **more: Any) -> int:
        return self.slider(name, label, low, high, default, widget=st.number_input, **more)

    def seed(self, name: str = "seed", label: str = "Seed", **more: Any) -> int:
        return self.whole(name, label, *fields.SEEDS, 1, **more)

    def choice(
        self,
        name: str,
        label: str,
        labels: Mapping[str, str],
        widget: Any = st.selectbox,
        default: str | None = None,
        **more: Any,
    ) -> str:
        """A choice among names, by their `labels`. The first is the usual default."""
        default = default or next(iter(labels))
        # The choices can change with the data, or with another control.
        if self.get(name, default) not in labels:
            self.set(**{name: default})
        more |= {"options": list(labels), "format_func": labels.get}
        return self._draw(name, label, default, fields.named(labels), widget, **more)

    def text_input(
        self, name: str, label: str, default: str, widget: Any = st.text_input, **more: Any
    ) -> str:
        self.link(**{name: self.text(name, default)})
        return widget(label, key=self.key(name), persist_state="session", **more)

    def flipbook(self, name: str, book: Flipbook) -> None:
        step = self.query.whole("step", None, 0, 1_000)
        # The same data each time, or the browser would be sent the whole book again.
        step = st.session_state.setdefault("steps", {}).setdefault(book["id"], step)
        data, inputs = book | {"name": name, "step": step}, (book["id"], name, step)
        packed = once("flipbook", inputs, lambda _: components.encoded(data))
        components.mount("charts/flipbook", f"flipbook_{name}", packed)
