"""What a person has uploaded or pasted, with their choices on how it is read.

It outlives the widget that took it in. A shared server keeps it in the visitor's folder,
where a reload finds it again.
"""

import io
import json
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from spade_core.base import files
from spade_core.base.text.table import markdown_text
from spade_core.ui.shared.visitors import audience, visitor_folders
from spade_core.ui.shared.widget_keys import renew, renewals

CHOICES_VERSION = 2
# Several files are kept as one, whose name ends in this. It begins with their names and sizes.
PACKED = " more"
# Before an upload's key, it names the widgets of its choices, which are renewed together.
CHOICES_OF = "choices of "


class Upload(NamedTuple):
    content: bytes
    name: str


class HeldUpload:
    """The files of one uploader, and the choices on how they are read."""

    def __init__(self, key: str) -> None:
        self.key = key
        # What the disk does not have: all of it for one person, and else what found no room.
        self._state: dict[str, Any] = st.session_state.setdefault("holdings", {}).setdefault(
            key, {}
        )

    @property
    def files(self) -> list[Upload]:
        if "files" in self._state:
            return self._state["files"]
        about, content = self._read("")
        return _unpacked(Upload(content, about["name"])) if about else []

    @property
    def choices(self) -> dict[str, Any]:
        if "choices" in self._state:
            return self._state["choices"]
        kept, _ = self._read(".choices")
        return kept["choices"] if kept.get("version") == CHOICES_VERSION else {}

    @property
    def lost(self) -> list[Upload]:
        """The files that `undo` would bring back."""
        held = {*self.files} if self._replaced else ()
        return [each for each in self._replaced if each not in held]

    @property
    def _replaced(self) -> list[Upload]:
        return self._state["before"][0] if "before" in self._state else []

    def hold(self, now: list[Upload]) -> None:
        """Replaces the files. The choices stay only if one of the files' names does."""
        before = self.files
        if {*before} - {*now}:
            self._state["before"] = before, self.choices
        known = {each.name for each in before or self._replaced}
        if now and known.isdisjoint(each.name for each in now):
            self._choose({}, anew=True)
        self._keep_files(now)

    def undo(self, besides: bool) -> None:
        """Brings back the earlier files. With `besides`, those added since stay too."""
        before, choices = self._state.pop("before")
        names = {each.name for each in before}
        self._keep_files(before + [each for each in self.files if each.name not in names] * besides)
        self._choose(choices, anew=True)

    def choice(self, name: str) -> dict[str, Any]:
        """The arguments that make a widget show this choice, and change it."""
        key = f"{self.key}_{name}_{renewals(CHOICES_OF + self.key)}"
        if key not in st.session_state and name in (choices := self.choices):
            st.session_state[key] = choices[name]
        return {
            "key": key,
            "on_change": lambda: self._choose(self.choices | {name: st.session_state[key]}),
        }

    def choose(self, **choices: Any) -> None:
        """Changes these choices, and the widgets that show them."""
        self._choose(self.choices | choices, anew=True)

    def _choose(self, choices: dict[str, Any], anew: bool = False) -> None:
        content = json.dumps({"version": CHOICES_VERSION, "choices": choices}).encode()
        self._keep("choices", choices, ".choices", content if choices else b"")
        if anew:
            renew(CHOICES_OF + self.key)

    def _keep_files(self, now: list[Upload]) -> None:
        """Stores the files as one: a line of JSON with a name, and then the content."""
        content = b""
        if now and audience.is_shared():
            whole = _packed(now)
            content = json.dumps({"name": whole.name}).encode() + b"\n" + whole.content
        self._keep("files", now, "", content)

    def _keep(self, what: str, value: Any, suffix: str, content: bytes) -> None:
        self._state[what] = value
        if not audience.is_shared():
            return
        try:
            if content:
                path = self._path(suffix)
                more = len(content) - (path.stat().st_size if path.exists() else 0)
                visitor_folders.check_room(audience.home(), more)
                path.parent.mkdir(parents=True, exist_ok=True)
                files.write(path, content)
            else:
                self._path(suffix).unlink(missing_ok=True)
            del self._state[what]
        except (OSError, ValueError) as error:
            words = f"A reload will not find this change: {audience.without_paths(error)}."
            st.toast(markdown_text(words), duration="long")

    def _read(self, suffix: str) -> tuple[dict[str, Any], bytes]:
        """A kept file's line of JSON, and what follows it. A damaged file counts as none."""
        with suppress(OSError, ValueError):
            if audience.is_shared():
                line, _, rest = files.read(self._path(suffix)).partition(b"\n")
                return json.loads(line), rest
        return {}, b""

    def _path(self, suffix: str) -> Path:
        return audience.home() / "uploads" / f"{self.key}{suffix}"


def forget_all() -> None:
    """Drops what this tab holds, and empties its uploaders."""
    for key in st.session_state.pop("holdings", {}):
        renew(key)
        renew(CHOICES_OF + key)


def _packed(given: list[Upload]) -> Upload:
    if len(given) == 1:
        return given[0]
    index = json.dumps([(each.name, len(each.content)) for each in given]).encode()
    contents = b"".join(each.content for each in given)
    return Upload(index + b"\n" + contents, f"{given[0].name} and {len(given) - 1}{PACKED}")


def _unpacked(whole: Upload) -> list[Upload]:
    with suppress(TypeError, ValueError):
        if whole.name.endswith(PACKED):
            kept = io.BytesIO(whole.content)
            return [
                Upload(kept.read(size), str(name)) for name, size in json.loads(kept.readline())
            ]
    return [whole]
