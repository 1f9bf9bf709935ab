"""The lessons' text, with the glossary on hover. It is HTML, so it must hold no user's text."""

import html
import json
import re

import streamlit as st

from spade_core.base.locations import ASSETS

# Its keys are patterns. assets/common/glossary.js reads it in the same way.
GLOSSARY = json.loads((ASSETS / "common" / "glossary.json").read_text(encoding="utf-8"))
MEANINGS = [html.escape(meaning) for meaning in GLOSSARY.values()]
TERMS = re.compile(rf"(?<![\w'])(?<![A-Z]-)(?:({')|('.join(GLOSSARY)}))(?![\w₁₂])")


def glossed(text: str) -> str:
    def explained(term: re.Match[str]) -> str:
        return f'<abbr title="{MEANINGS[(term.lastindex or 0) - 1]}">{term[0]}</abbr>'

    return TERMS.sub(explained, text)


def say(text: str) -> None:
    st.markdown(glossed(text), unsafe_allow_html=True)


def equation(*lines: str) -> None:
    st.html(
        f'<p class="sp-formula">{"<br>".join(glossed(html.escape(line)) for line in lines)}</p>'
    )
