"""Talk: which moments do I show my class, and in what order?"""

from spade_core.ui.shared import components
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.run import export
from spade_core.ui.talk import editor, moments
from spade_core.ui.talk.format import Talk

controls = Controls("talk")
ProgressCard().compile()
opening = controls.opening(editor.arrive)
if action := components.converse("talk/live-talk", "player_talk", opening, editor.answer):
    export.offer_file(
        "The whole talk in one file. It opens in a browser, with no network.",
        "spadepso-talk.html",
        lambda progress: moments.offline_page(
            Talk.checked(action["talk"]), action["view"], progress
        ),
    )
