"""A lesson page: sections that rerun on their own, then exercises."""

from collections.abc import Callable

import streamlit as st

from spade_core.problems import get_problem
from spade_core.ui.shared import prose, questions
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import Card


class Lesson(Controls):
    def __init__(self, name: str, question: str) -> None:
        super().__init__(name, question)
        self._headings: list[str] = []
        Card().compile(get_problem("sphere"))

    def section(self, heading: str) -> Callable[[Callable[[], None]], None]:
        """A decorator that shows its function as a section, at once."""
        self._headings.append(heading)
        anchor = f"part-{len(self._headings)}"

        def show(body: Callable[[], None]) -> None:
            @st.fragment
            def run() -> None:
                st.subheader(heading, anchor=anchor)
                body()
                self.write_link(anchor)

            with st.container(key=f"section_{anchor}"):
                run()

        return show

    def end(self, summary: str) -> None:
        with st.container(key="section_exercises"):
            prose.say(f"**In short.** {summary}")
            questions.show(self.name)
        contents = (f"[{heading}](#part-{i + 1})" for i, heading in enumerate(self._headings))
        with st.sidebar.container(key="contents"):
            st.caption("On this page")
            st.markdown("\n\n".join(contents))
        self.announce_rejected()


def table_button(name: str, content: str | Callable[[], str], what: str = "these numbers") -> None:
    st.download_button(
        f"Download {what} (CSV)",
        content,
        f"spadepso-{name}.csv",
        icon=":material/download:",
        on_click="ignore",
    )
