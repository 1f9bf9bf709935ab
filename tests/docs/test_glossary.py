from tests.docs import glossary


def test_the_page_is_up_to_date():
    written = glossary.PAGE.read_text(encoding="utf-8")
    assert written == glossary.page(), "run python -m tests.docs.glossary"
