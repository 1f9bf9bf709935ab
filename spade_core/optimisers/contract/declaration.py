"""How an option is declared, once. Its check, control, link, flag and row in the manual follow.

A method's options are the fields of a dataclass:

    n_exp: int = whole("Experts", "How many particles are experts.", 5, 0, SWARM_SIZE)
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from spade_core.base import checks

Given = dict[str, Any]


class Derived(NamedTuple):
    """A default or a limit that follows from the other options."""

    words: str  # with n for the swarm's size, and D for the dimension
    compute: Callable[["Known"], Any]


@dataclass(frozen=True)
class Option:
    label: str
    about: str  # whole sentences
    default: Any
    check: Callable[[str, Any, "Known"], Any]
    allowed: str  # in words
    # The range of its control, which has whole steps if its ends are whole.
    span: tuple[Any, Any] | None = None
    choices: Mapping[str, str] | None = None  # each with its label
    # Values that the form for an experiment offers. Others can be typed.
    worth_trying: Sequence[float] = ()
    in_explorer: bool = True

    def row(self, name: str) -> tuple[str, str, str, str]:
        """The name, the default, what is allowed and what it means, for the manual."""
        return name, _words(self.default), self.allowed, self.about


class Known:
    """The options as attributes, each checked when it is first read, and the `dimension`."""

    def __init__(self, declared: Mapping[str, Option], dimension: int, given: Given) -> None:
        self.dimension, self.given, self._declared = dimension, given, declared

    def __getattr__(self, name: str) -> Any:
        declared, value = self._declared[name], self.given.get(name)
        value = self.resolve(declared.default) if value is None else value
        setattr(self, name, None if value is None else declared.check(name, value, self))
        return getattr(self, name)

    def resolve(self, value: Any) -> Any:
        return value.compute(self) if isinstance(value, Derived) else value


def option(*declared: Any, **more: Any) -> Any:
    """A field for an `Option` with these arguments."""
    return field(metadata={Option: Option(*declared, **more)})


def whole(label: str, about: str, default: Any, low: Any, high: Any, **more: Any) -> Any:
    def check(name: str, value: Any, known: Known) -> int:
        return checks.whole(name, value, known.resolve(low), known.resolve(high))

    allowed = f"whole, {_words(low)} to {_words(high)}"
    return option(label, about, default, check, allowed, **{"span": (low, high)} | more)


def real(
    label: str, about: str, default: Any, low: float, high: float, above: bool = False, **more: Any
) -> Any:
    def check(name: str, value: Any, _: Known) -> float:
        return checks.real(name, value, low, high, above=above)

    allowed = ("above {}, up to {}" if above else "{} to {}").format(_words(low), _words(high))
    allowed = "any number" if math.isinf(low) else allowed
    span = {"span": (float(low), float(high))}
    return option(label, about, default, check, allowed, **span | more)


def choice(label: str, about: str, choices: Mapping[str, str], **more: Any) -> Any:
    """One of some names, each with its label. The first is the default."""

    def check(name: str, value: Any, _: Known) -> str:
        return checks.one_of(name, value, choices)

    default, *_ = choices
    return option(label, about, default, check, ", ".join(choices), choices=choices, **more)


def _words(value: Any) -> str:
    if isinstance(value, Derived):
        return value.words
    return f"{value:,}" if isinstance(value, int) else "none" if value is None else str(value)
