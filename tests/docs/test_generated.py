import pytest

from tests.docs import glossary, options


@pytest.mark.parametrize("maker", [glossary, options])
def test_the_page_is_up_to_date(maker):
    assert maker.PAGE.read_text(encoding="utf-8") == maker.page(), f"run python -m {maker.__name__}"
