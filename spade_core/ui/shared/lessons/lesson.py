"""A lesson page: sections that rerun on their own, then exercises."""

from collections.abc import Callable

import streamlit as st

from spade_core.base.sharing import turns
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.lessons import prose, questions
from spade_core.ui.shared.progress_card import ProgressCard


class Lesson(Controls):
    def __init__(self, name: str, question: str) -> None:
        super().__init__(name)
        self.heading(question)
        self._sections = 0
        ProgressCard().compile()

    def section(self, heading: str, body: Callable[["Lesson"], None]) -> None:
        self._sections += 1
        anchor = f"part-{self._sections}"

        @st.fragment
        @turns.attending()
        def run() -> None:
            st.subheader(heading, anchor=anchor)
            body(self)
            self.write_link(anchor)

        with st.container(key=f"section_{anchor}"):
            run()

    def end(self, summary: str) -> None:
        with st.container(key="section_exercises"):
            prose.say(f"**In short.** {summary}")
            questions.show(self.name)
        self.announce_rejected()
