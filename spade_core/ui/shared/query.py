"""Reads a link's parameters. A bad value gives way to the default, with a sentence that says so."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from spade_core.base import checks

VERSION = "1"
# Streamlit's own.
IGNORED = ("embed", "embed_options")
MAX_LENGTH = 300

Check = Callable[[str, Any], Any]
# A link's parameters, as text.
Parameters = dict[str, str]
Read = TypeVar("Read")


class Query:
    def __init__(self, parameters: Mapping[str, str]) -> None:
        self.empty = not parameters
        self._unread, self._rejected = dict(parameters), list[str]()
        self.take("v", None, partial(checks.whole_among, choices=(int(VERSION),)))

    def __contains__(self, name: str) -> bool:
        return name in self._unread

    def take(self, name: str, default: Any, check: Check) -> Any:
        """A parameter's checked value, or else the default. Each can be taken once."""
        if name not in self._unread:
            return default
        try:
            return check(name, typed(self._unread.pop(name)))
        except (TypeError, ValueError) as error:
            self.reject(str(error))
            return default

    def text(self, name: str) -> str:
        """Takes a parameter as it was typed. Whatever reads it has its own limit."""
        return self._unread.pop(name)

    def peek(self, name: str) -> str:
        """A parameter's text, which is left for its control to take."""
        return self._unread[name]

    def whole(self, name: str, default: Any, low: int, high: int) -> Any:
        return self.take(name, default, partial(checks.whole, low=low, high=high))

    def reject(self, reason: str) -> None:
        self._rejected.append(f"Ignored in this link: {reason}.")

    def unknown(self, pending: tuple[str, ...]) -> list[str]:
        """The names that nothing has taken. Call this and `notices` last."""
        return [name for name in self._unread if name not in IGNORED + pending]

    def notices(self, pending: tuple[str, ...] = ()) -> list[str]:
        unknown = [name[:100] for name in self.unknown(pending)[:5]]
        strays = f"Ignored in this link, as no setting has the name: {', '.join(unknown)}."
        return self._rejected + [strays] * bool(unknown)


def strictly(read: Callable[[Query], Read], link: Parameters) -> Read:
    """Reads a link for which no other run may stand in, so any fault is a ValueError."""
    found = read(query := Query(link))
    if notices := query.notices():
        reason = notices[0].removeprefix("Ignored in this link").rstrip(".")
        raise ValueError(f"a part of its link cannot be used{reason}")
    return found


def typed(text: str) -> int | float | str:
    text = text.strip().lower()
    if len(text) > MAX_LENGTH:
        return f"{text[:MAX_LENGTH]}…"
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return text


def items(value: Any) -> list[Any]:
    """The values in a list such as "1,2"."""
    return [typed(item) for item in str(value).split(",") if item]
