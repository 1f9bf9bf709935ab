"""A lesson page: sections that rerun on their own, with controls that live in the URL."""

import html
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from spade_core import checks
from spade_core.problems import get_problem
from spade_core.ui import components, exercises, page, prose
from spade_core.ui.progress import Card
from spade_core.ui.query import VERSION, Check


class Lesson:
    """A control's `name` is its parameter in a link, so it must not change once released."""

    def __init__(self, name: str, question: str) -> None:
        page.set_up(name, lambda query: st.session_state.update(query=query))
        self.name, self.query = name, st.session_state.query
        self._link: dict[str, Any] = {}
        self._headings: list[str] = []
        st.title(page.TITLES[name], anchor=False)
        prose.say(question)
        self._notices = st.empty()
        Card().compile(get_problem("sphere"))

    def section(self, heading: str) -> Callable[[Callable[[], None]], None]:
        """A decorator that shows its function as a section, at once."""
        self._headings.append(heading)
        anchor = f"part-{len(self._headings)}"

        def show(body: Callable[[], None]) -> None:
            @st.fragment
            def run() -> None:
                self._link = {"v": VERSION}
                st.subheader(heading, anchor=anchor)
                body()
                components.mount("lessons/address", f"address_{self.name}_{anchor}", self._link)

            with st.container(key=f"section_{anchor}"):
                run()

        return show

    def end(self) -> None:
        with st.container(key="section_exercises"):
            exercises.show(self.name)
        contents = (f"[{heading}](#part-{i + 1})" for i, heading in enumerate(self._headings))
        with st.sidebar.container(key="contents"):
            st.caption("On this page")
            st.markdown("\n\n".join(contents))
        if notices := self.query.notices():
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
        self, name: str, label: str, labels: Mapping[str, str], widget: Any = st.selectbox
    ) -> str:
        """The first choice is the default."""
        tie = self.linked(name, next(iter(labels)), partial(checks.one_of, choices=labels))
        return widget(label, list(labels), format_func=labels.get, **tie)

    def seed(self, name: str = "seed") -> int:
        check = partial(checks.whole, low=0, high=2**32 - 1)
        return st.number_input("Seed", 0, 2**32 - 1, **self.linked(name, 1, check))


def table_button(name: str, content: str) -> None:
    st.download_button(
        "Download these numbers (CSV)",
        content,
        f"spadepso-{name}.csv",
        icon=":material/download:",
        on_click="ignore",
    )
