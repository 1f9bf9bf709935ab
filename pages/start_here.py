"""Start here: what is all this?"""

from functools import partial
from typing import Any

from spade_core.base import checks
from spade_core.teaching import course
from spade_core.ui.shared import components
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run.view_link import read_presenting

known = partial(checks.one_of, choices=course.SCENES)


def arrive(query: Query) -> dict[str, Any]:
    opening = {
        "contents": course.CONTENTS,
        "scene": query.take("scene", next(iter(course.SCENES)), known),
        "view": (view := query.whole("view", None, 1, 10)) and view - 1,
    }
    return opening | read_presenting(query) | {"notices": query.notices()}


controls = Controls("start_here")
ProgressCard().compile()
components.converse(
    "course/live-course",
    "player_course",
    controls.opening(arrive),
    lambda question: course.scene(known("scene", question["scene"])),
)
