"""Talk: which moments do I show my class, and in what order?"""

from spade_core.ui.shared import components, export
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.talk import desk, moments
from spade_core.ui.talk.format import Talk

controls = Controls("talk")
Card().compile()
opening = controls.opening(desk.arrive)
if action := components.converse("talk/live-talk", "player_talk", opening, desk.answer):
    export.offer_file(
        "The whole talk in one file. It opens in a browser, with no network.",
        "spadepso-talk.html",
        lambda progress: moments.offline_page(
            Talk.checked(action["talk"]), action["view"], progress
        ),
    )
