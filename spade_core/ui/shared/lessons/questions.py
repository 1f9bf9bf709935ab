"""The questions at the end of a lesson."""

import streamlit as st

from spade_core.base.sharing.cache import once
from spade_core.teaching.lessons.exercises import EXERCISES, Exercise
from spade_core.ui.shared.lessons import prose


def show(page: str) -> None:
    st.subheader("Predict, then check", anchor=False)
    exercises = EXERCISES[page]
    for index, column in enumerate(st.columns(len(exercises), border=True)):
        with column:
            _ask(exercises[index], f"exercise_{page}_{index}")


@st.fragment
def _ask(exercise: Exercise, key: str) -> None:
    prose.say(exercise.question)
    guess = st.radio(
        exercise.question, exercise.options, index=None, key=key, label_visibility="collapsed"
    )
    if st.button("Check", key=f"{key}_check", disabled=guess is None):
        with st.spinner("Working it out"):
            right, reason = once("exercise", key, lambda _: exercise.solve())
        answer = exercise.options[right]
        if guess == answer:
            st.success(f"**Right.** {reason}")
        else:
            st.warning(f"**The answer is “{answer}”.** {reason}")
