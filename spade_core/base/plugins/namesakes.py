"""Names for plug-ins that have the same one, in different files."""

import re
from collections.abc import Collection

# Follows the path of the program that is running, which is a source but no plug-in's file.
SCRIPT = " (script)"
# What parts one name from the next in a command or a link.
SEPARATORS = re.compile(r"[\s,;:=]+")


def key_of(name: str) -> str:
    """A name as it is typed, and as a link holds it."""
    return SEPARATORS.sub("-", name.strip().lower())


def qualified(name: str, source: str) -> list[str]:
    """The name with more and more of its source's path, as "homework.rule", "a/homework.rule"."""
    path = re.sub(r"\.py$", "", source.removesuffix(SCRIPT), flags=re.IGNORECASE)
    parts = SEPARATORS.sub("-", path).replace("\\", "/").split("/")
    return [f"{'/'.join(parts[-count:])}.{name}" for count in range(1, len(parts) + 1)]


def distinct_name(name: str, source: str, sources: Collection[str]) -> str:
    """The shortest name that no other of these sources gives. Their order plays no part."""
    others = {*sources} - {source, ""}
    if not (source and others):
        return name
    taken = {key_of(each) for other in others for each in qualified(name, other)}
    names = qualified(name, source)
    return next((each for each in names if key_of(each) not in taken), f"./{names[-1]}")
