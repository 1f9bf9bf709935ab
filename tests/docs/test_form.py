"""The manual is short, and each of its pages starts with an example."""

import re

import pytest

from tests import ROOT
from tests.docs import pages

MOST_WORDS = 24_000
# Something to run, or an address in the app to open.
EXAMPLE = re.compile(r"```(?:python\n|sh\n|csv\n|text\n\$ )|http://127\.0\.0\.1:8501/")


def starts_with_an_example(text):
    """After the title, and at most one sentence."""
    below_title = re.split(r"^# .*\n", text, maxsplit=1, flags=re.MULTILINE)[1]
    before, *found = EXAMPLE.split(below_title, maxsplit=1)
    return bool(found) and not re.search(r"[.?!]\s+[^\s<]|^#", before, re.MULTILINE)


def test_the_manual_is_short():
    manual = [page for page in pages.PAGES if page.name != "CHANGELOG.md"]
    words = {page.name: len(page.read_text(encoding="utf-8").split()) for page in manual}
    assert sum(words.values()) <= MOST_WORDS, words


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/*.md")), ids=lambda page: page.name)
def test_the_page_starts_with_an_example(page):
    assert starts_with_an_example(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "start", ["No example.", "One. Two:\n\n```sh\nls\n```", "## First\n\n```sh\nls\n```"]
)
def test_a_late_or_missing_example_is_found(start):
    assert not starts_with_an_example(f"# Title\n\n{start}\n")
