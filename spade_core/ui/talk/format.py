"""A talk: moments of the players, with captions. It travels as JSON, in a file or in a link."""

import json
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from typing import Any, NamedTuple

from spade_core.base.locations import ASSETS
from spade_core.reading.tables.text import encoding_of

# The version, and the most that a talk may have. The editor in the browser reads it too.
FORMAT = json.loads((ASSETS / "talk" / "format.json").read_text(encoding="utf-8"))
VERSION, MOST_MOMENTS, MAX_BYTES = FORMAT["version"], FORMAT["moments"], FORMAT["bytes"]
PAGES = ("explorer", "side_by_side", "race")
MAX_TITLE, MAX_CAPTION, MAX_QUERY = FORMAT["title"], FORMAT["caption"], 1_000
# Web servers commonly refuse an address of more than 8,000 characters.
MAX_LINK = 7_500


class TalkMoment(NamedTuple):
    page: str
    query: str  # of that page's link
    caption: str = ""

    @classmethod
    def checked(cls, data: Any, name: str = "a moment") -> "TalkMoment":
        fields = _object(data, name, ("page", "query"), ("caption",))
        if fields["page"] not in PAGES:
            pages = ", ".join(PAGES)
            raise ValueError(
                f"the page of {name} must be one of {pages}; got {fields['page']!r:.40}"
            )
        query = _text(f"the query of {name}", fields["query"], MAX_QUERY).strip().removeprefix("?")
        caption = _text(f"the caption of {name}", fields.get("caption", ""), MAX_CAPTION)
        return cls(fields["page"], query, caption)


class Talk(NamedTuple):
    title: str
    moments: tuple[TalkMoment, ...]

    @classmethod
    def checked(cls, data: Any) -> "Talk":
        """A talk from its JSON. The version is checked first, as a later one may differ."""
        if isinstance(data, dict) and "version" in data and data["version"] != VERSION:
            raise ValueError(
                f"it is a talk of version {data['version']!r:.20}, and this release reads version "
                f"{VERSION}"
            )
        fields = _object(data, "a talk", ("version", "moments"), ("title",))
        if not isinstance(moments := fields["moments"], list) or len(moments) > MOST_MOMENTS:
            raise ValueError(f"its moments must be a list of at most {MOST_MOMENTS}")
        return cls(
            _text("the title", fields.get("title", ""), MAX_TITLE),
            tuple(TalkMoment.checked(each, f"moment {i + 1}") for i, each in enumerate(moments)),
        )

    @classmethod
    def from_file(cls, content: bytes) -> "Talk":
        if len(content) > MAX_BYTES:
            raise ValueError(f"it is larger than {MAX_BYTES // 1_000} kB, which no talk is")
        if not (encoding := encoding_of(content)):
            raise ValueError("it is not text")
        text = content.decode(encoding)
        if not text.strip():
            raise ValueError("it is empty")
        try:
            return cls.checked(json.loads(text, object_pairs_hook=_without_repeats))
        except json.JSONDecodeError as error:
            where = f"line {error.lineno}, column {error.colno}"
            raise ValueError(f"it is not valid JSON: {error.msg} at {where}") from None
        except RecursionError:
            raise ValueError("it is nested far more deeply than a talk") from None

    @classmethod
    def from_link(cls, text: str) -> "Talk":
        unzipping = zlib.decompressobj()
        try:
            content = unzipping.decompress(urlsafe_b64decode(f"{text}=="), MAX_BYTES + 1)
        except (ValueError, zlib.error):
            content = b""
        if not unzipping.eof and len(content) <= MAX_BYTES:
            raise ValueError("the link is damaged or cut short")
        return cls.from_file(content)

    @property
    def data(self) -> dict[str, Any]:
        moments = [moment._asdict() for moment in self.moments]
        return {"version": VERSION, "title": self.title, "moments": moments}

    @property
    def link(self) -> str | None:
        """The value of the parameter `talk`, unless that would be too long."""
        content = json.dumps(self.data, ensure_ascii=False, separators=(",", ":")).encode()
        text = urlsafe_b64encode(zlib.compress(content, 9)).decode().rstrip("=")
        return text if len(text) <= MAX_LINK else None


def _object(data: Any, name: str, needed: tuple[str, ...], optional: tuple[str, ...]) -> Any:
    if not isinstance(data, dict) or not data.keys() >= {*needed}:
        raise ValueError(f"{name} must be a JSON object with the fields {' and '.join(needed)}")
    if strays := data.keys() - {*needed, *optional}:
        raise ValueError(f"{name} has a field that talks do not have: {min(strays)!r:.40}")
    return data


def _text(name: str, value: Any, longest: int) -> str:
    if not isinstance(value, str) or len(value) > longest:
        raise ValueError(f"{name} must be text of at most {longest:,} characters")
    # Half of an emoji, as a browser's length limit can leave it, cannot be written as UTF-8.
    return value.encode(errors="replace").decode()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        names = [name for name, _ in pairs]
        twice = next(name for name in fields if names.count(name) > 1)
        raise ValueError(f"the field {twice!r:.40} is given twice")
    return fields
