"""A plug-in's failure as a sentence. Its traceback goes to the console, for whoever wrote it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from spade_core.plugins.blame import PluginError
from spade_core.tables.table import markdown_text
from spade_core.ui.shared import audience


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except PluginError as error:
        logging.getLogger(__name__).error("%s", error, exc_info=error.__cause__)
        remedy = "Choose another, or mend its file and start the app again."
        st.error(markdown_text(f"A plug-in failed: {audience.told(error)}. {remedy}"))
