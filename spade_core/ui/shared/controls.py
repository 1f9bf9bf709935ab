"""A page's controls, each of which is read from the page's link and written back to it."""

import html
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from spade_core import checks
from spade_core.charts.flipbook import Flipbook
from spade_core.ui.shared import components, page, prose
from spade_core.ui.shared.query import VERSION, Check, typed

buttons = partial(st.segmented_control, required=True)
pills = partial(st.pills, required=True)


class Controls:
    """A control's `name` is its parameter in a link, so it must not change once released."""

    def __init__(self, name: str, introduction: str) -> None:
        self.arriving = st.session_state.get("page") != name
        page.set_up(name, lambda query: st.session_state.update(query=query))
        self.name, self.query = name, st.session_state.query
        self._link: dict[str, Any] = {}
        st.title(page.TITLES[name], anchor=False)
        if introduction:
            prose.say(introduction)
        self._notices = st.empty()

    def write_link(self, part: str) -> None:
        """Put the controls drawn since the last call in the URL."""
        link, self._link = {"v": VERSION} | self._link, {}
        components.mount("lessons/address", f"address_{self.name}_{part}", link)

    def announce_rejected(self, *pending: str) -> None:
        """Call it last. `pending` names the controls that may be drawn only later."""
        if notices := self.query.notices(pending):
            self._notices.html(f'<p class="sp-alert" role="alert">{html.escape(" ".join(notices))}')

    def key(self, name: str) -> str:
        return f"{self.name}_{name}"

    def set(self, **values: Any) -> None:
        """Move controls. Call it from a callback."""
        st.session_state.update({self.key(name): value for name, value in values.items()})

    def value(self, name: str, default: Any, check: Check) -> Any:
        """A value that has no widget: the link's, or else the one that was last set."""
        if name in self.query or self.key(name) not in st.session_state:
            self.set(**{name: self.query.take(name, default, check)})
        return st.session_state[self.key(name)]

    def linked_value(self, name: str, default: Any, check: Check) -> Any:
        """The same, and it is written back to the link."""
        self._link[name] = self.value(name, default, check)
        return self._link[name]

    def linked(self, name: str, default: Any, check: Check) -> dict[str, Any]:
        """The arguments that tie a widget to a parameter of the link."""
        self.linked_value(name, default, check)
        return {"key": self.key(name), "persist_state": "session"}

    def link(self, **values: Any) -> None:
        """Keep values that have no one widget, and write them to the link."""
        self.set(**values)
        self._link |= values

    def text(self, name: str, default: str) -> str:
        """Like `value`, for what a person has typed."""
        if name in self.query or self.key(name) not in st.session_state:
            self.set(**{name: self.query.text(name) if name in self.query else default})
        return st.session_state[self.key(name)]

    def text_input(
        self, name: str, label: str, default: str, widget: Any = st.text_input, **more: Any
    ) -> str:
        self._link[name] = self.text(name, default)
        return widget(label, key=self.key(name), persist_state="session", **more)

    def flipbook(self, name: str, book: Flipbook) -> None:
        step = self.query.whole("step", None, 0, 1_000)
        # The same data each time, or the browser would be sent the whole book again.
        step = st.session_state.setdefault("steps", {}).setdefault(book["id"], step)
        components.mount(
            "lessons/flipbook", f"flipbook_{name}", book | {"name": name, "step": step}
        )

    def slider(self, name: str, label: str, low: Any, high: Any, default: Any, **more: Any) -> Any:
        check = partial(
            checks.whole if isinstance(default, int) else checks.real, low=low, high=high
        )
        return st.slider(label, low, high, **self.linked(name, default, check), **more)

    def stepped(self, name: str, label: str, values: Sequence[Any], default: Any) -> Any:
        """A slider over a few numbers."""
        check = partial(checks.whole_among, choices=values)
        return st.select_slider(label, values, **self.linked(name, default, check))

    def choice(
        self,
        name: str,
        label: str,
        labels: Mapping[str, str],
        widget: Any = st.selectbox,
        default: str | None = None,
        **more: Any,
    ) -> str:
        """The first choice is the default, unless another is named."""
        default = default or next(iter(labels))
        # The choices can change with the data, or with another control.
        if st.session_state.get(self.key(name), default) not in labels:
            self.set(**{name: default})
        tie = self.linked(name, default, partial(_among, choices=labels))
        return widget(label, list(labels), format_func=labels.get, **tie, **more)

    def seed(self, name: str = "seed", label: str = "Seed", **more: Any) -> int:
        return self.whole(name, label, 0, 2**32 - 1, 1, **more)

    def whole(self, name: str, label: str, low: int, high: int, default: int, **more: Any) -> int:
        check = partial(checks.whole, low=low, high=high)
        return st.number_input(label, low, high, **self.linked(name, default, check), **more)


def _among(name: str, value: Any, choices: Mapping[str, str]) -> str:
    """A link's value comes in lower case, or as a number."""
    spelled = {str(typed(choice)): choice for choice in choices}
    return spelled[checks.one_of(name, str(value), spelled)]
