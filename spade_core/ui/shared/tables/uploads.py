"""A user's table, by upload or pasted, and what is said of its faults."""

from typing import Any

import streamlit as st

from spade_core.base.progress import unwatched
from spade_core.base.sharing.cache import Cache
from spade_core.base.text.table import markdown_text
from spade_core.reading.formulas.tokens import FormulaError
from spade_core.reading.tables.grid import USUAL
from spade_core.ui.shared.visitors import audience
from spade_core.ui.shared.visitors.held_uploads import HeldUpload, Upload
from spade_core.ui.shared.widget_keys import renew, renewals

SOURCES = {"upload": "A file of your own", "paste": "Pasted text"}

# Streamlit drops a tab's uploads after two minutes offline, and the tab then names only their ids.
# A shared server has them on disk. For one person, they wait here.
_by_id = Cache(100 << 20)


def table(source: str, key: str) -> tuple[bytes, HeldUpload] | None:
    """A table of measurements from a person, and what holds the choices on how it is read.

    `source` is one of SOURCES.
    """
    if source == "paste":
        given = _pasted(held := HeldUpload(f"{key}_text"))
    else:
        given = chosen(held := HeldUpload(f"{key}_file"), "A CSV, TSV or xlsx file")
    return (given[0].content, held) if given else None


def chosen(held: HeldUpload, label: str, several: bool = False) -> list[Upload]:
    """An uploader, and the files that are held. It lists those that came since it was drawn."""
    key, last = f"{held.key}_{renewals(held.key)}", f"{held.key}_listed"

    def listed() -> dict[str, Upload | None]:
        given = st.session_state.get(key) or []
        return {
            each.file_id: _content(each) for each in (given if isinstance(given, list) else [given])
        }

    def follow(removing: bool) -> None:
        """Holds what is listed. A fresh widget is empty too, so only a person is `removing`."""
        before, now = st.session_state.get(last, {}), listed()
        added = [each for name, each in now.items() if each and name not in before]
        gone = {each for name, each in before.items() if removing and name not in now}
        st.session_state[last] = now
        if added or gone:
            shown, names = {*now.values()}, {each.name for each in added}
            changed = {*gone, *added}
            kept = [each for each in held.files if each not in changed]
            kept = [each for each in kept if each in shown or each.name not in names]
            held.hold(added if added and not several else kept + added)

    def undo() -> None:
        held.undo(besides=several)
        renew(held.key)

    st.file_uploader(
        label,
        key=key,
        accept_multiple_files=several,
        max_upload_size=USUAL.megabytes,
        on_change=lambda: follow(removing=True),
    )
    follow(removing=False)
    files, shown = held.files, {*st.session_state[last].values()}
    earlier, lost = [each for each in files if each not in shown], held.lost
    if None in shown and not files:
        st.warning("The server no longer has this file. Upload it again.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if earlier:
            st.caption(f"Using your earlier file, {_named(earlier)}.", width="content")
            rest = [each for each in files if each in shown]
            st.button("Delete it", key=f"{held.key}_delete", on_click=held.hold, args=(rest,))
        if lost:
            st.caption(f"No longer using {_named(lost)}.", width="content")
            st.button("Undo", key=f"{held.key}_undo", on_click=undo)
    return files


def _content(given: Any) -> Upload | None:
    """An uploaded file, or None if Streamlit has dropped it and we lack it too."""

    def read(_: object) -> Upload | None:
        return Upload(given.getvalue(), given.name) if hasattr(given, "getvalue") else None

    return read(None) if audience.is_shared() else _by_id.get(given.file_id, read, unwatched)


def _named(given: list[Upload]) -> str:
    return markdown_text(given[0].name + f" and {len(given) - 1} more" * (len(given) > 1))


def _pasted(held: HeldUpload) -> list[Upload]:
    key = f"{held.key}_{renewals(held.key)}"

    def typed() -> list[Upload]:
        text = st.session_state[key]
        return [Upload(text.encode(errors="replace"), "")] if text.strip() else []

    if key not in st.session_state and (earlier := held.files):
        st.session_state[key] = earlier[0].content.decode()
    st.text_area(
        "Your table",
        key=key,
        placeholder="t, y\n0, 5.1\n1, 3.2",
        on_change=lambda: held.hold(typed()),
    )
    return typed()


def complain(error: Exception, about: str) -> None:
    """Shows a fault as plain text, since it may hold the user's."""
    reason = error.reason if isinstance(error, FormulaError) else str(error)
    # A capital could change one of the user's names, so each message follows a phrase of ours.
    st.error(markdown_text(f"{about}: {reason}."))
    if isinstance(error, FormulaError):
        st.code(error.pointer, language=None)


def notes(lines: list[str]) -> None:
    if lines:
        st.info(markdown_text(" ".join(lines)))
