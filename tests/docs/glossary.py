"""Writes docs/glossary.md from the app's own glossary: python -m tests.docs.glossary"""

import json
import re

from tests import ROOT

SOURCE, PAGE = ROOT / "assets" / "common" / "glossary.json", ROOT / "docs" / "glossary.md"
TOP = """\
<!-- Made from assets/common/glossary.json by python -m tests.docs.glossary. Do not edit. -->
# Glossary

Open <http://127.0.0.1:8501/vote> and hover over θ, and the app tells you what it means.
It does so for each of these terms. [The algorithm](algorithm.md) shows how they fit together.

| Term | Meaning |
|---|---|
"""


def spellings(pattern: str) -> list[str]:
    """What a key of the glossary matches, without plurals. The keys are regular expressions.

    >>> [spellings(key) for key in ("pbests?", "r[12]?", "C(?=x)")]
    [['pbest'], ['r', 'r1', 'r2'], ['C']]
    """
    bare = re.sub(r"\(\?[=!].*\)$", "", pattern).removesuffix("s?")
    if not (found := re.fullmatch(r"([\w -]+?)(?:(\w)\?|\[(\w+)\]\?)?", bare)):
        raise ValueError(f"the pattern {pattern!r} is of a kind that cannot be spelled out yet")
    return [found[1], *(found[1] + ending for ending in found[2] or found[3] or "")]


def page() -> str:
    rows = (
        (", ".join(spellings(pattern)), meaning.replace("|", r"\|"))
        for pattern, meaning in json.loads(SOURCE.read_text(encoding="utf-8")).items()
    )
    return TOP + "".join(f"| {term} | {meaning} |\n" for term, meaning in rows)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
