"""Reads the manual's pages: their fenced blocks, their links and their headings."""

import re
from collections import Counter
from collections.abc import Iterator
from textwrap import dedent
from typing import NamedTuple

from tests import ROOT

PAGES = [ROOT / "README.md", *ROOT.glob("C*.md"), *sorted(ROOT.glob("docs/*.md"))]

FENCED = re.compile(
    r"^(?: *<!-- file: (?P<file>\S+) -->\s*\n)?"
    r" *(?P<fence>`{3,})(?P<language>\w*)[^\n]*\n(?P<code>.*?)^ *(?P=fence) *$",
    re.MULTILINE | re.DOTALL,
)


class Block(NamedTuple):
    language: str
    code: str
    file: str | None  # named by a comment above the fence: <!-- file: mine.py -->
    line: int  # of the opening fence


def blocks(text: str) -> Iterator[Block]:
    for found in FENCED.finditer(text):
        line = text.count("\n", 0, found.start("fence")) + 1
        yield Block(found["language"], dedent(found["code"]), found["file"], line)


def relative_links(text: str) -> list[str]:
    prose = re.sub(r"`[^`]*`", "", FENCED.sub("", text))
    inline = re.findall(r"\]\(([^)\s]+)", prose)
    defined = re.findall(r"^\[[^\]]+\]: +(\S+)", prose, re.MULTILINE)
    return [link for link in inline + defined if not re.match(r"[a-z]+:", link)]


def anchors(text: str) -> set[str]:
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ +(.+?) *$", FENCED.sub("", text), re.MULTILINE)
    titles = (re.sub(r"\]\([^)]*\)", "", heading) for heading in headings)
    slugs = Counter(re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles)
    return {f"{slug}-{i}" if i else slug for slug, count in slugs.items() for i in range(count)}
