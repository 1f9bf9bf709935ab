import pytest
from streamlit.testing.v1 import AppTest

from spade_core.optimisers.methods import METHODS
from spade_core.ui.shared import optimiser_cards
from spade_core.ui.shared.run.settings import NO_RIVAL, rivals

TITLES = {method.title for method in METHODS.values()} | {
    title for name, (title, _) in rivals().items() if name != NO_RIVAL
}


def shown(title):
    script = f"from spade_core.ui.shared import optimiser_cards\noptimiser_cards.show({title!r})"
    app = AppTest.from_string(script).run(timeout=60)
    assert not app.exception
    return app.markdown[0].value


def test_the_cards_are_those_of_the_built_in_optimisers():
    assert optimiser_cards.cards().keys() == TITLES


@pytest.mark.parametrize("title", sorted(TITLES))
def test_each_published_method_says_how_it_was_checked(title):
    assert ("**Confidence" in shown(title)) == (title not in ("L-SpadePSO", "auto"))


def test_a_card_lists_the_options_that_its_method_takes():
    assert "**Options.** max_evals, target, swarm_size\n" in shown("DMO").replace("\\", "")
