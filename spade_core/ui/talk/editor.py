"""What the Talk page tells its view, and what it answers."""

from base64 import b64decode
from typing import Any

from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run.view_link import read_presenting
from spade_core.ui.shared.visitors import audience
from spade_core.ui.talk import format, moments
from spade_core.ui.talk.format import Talk, TalkMoment

TEN = "v=1&problem=shifted-rastrigin&seed=108&swarm_size=10&vk=2&n_exp=2&max_evals=1000&zoom=box"
EXAMPLE = Talk(
    "An example talk",
    (
        TalkMoment("explorer", f"{TEN}&iteration=1&phase=move", "Ten particles begin to search."),
        TalkMoment(
            "explorer", f"{TEN}&iteration=21", "The particle with the most votes does not lead."
        ),
        TalkMoment(
            "side_by_side", f"{TEN}&iteration=40&b_n_exp=0", "What if there were no experts?"
        ),
        TalkMoment(
            "race",
            "v=1&problem=schwefel&max_evals=4000&racers=spadepso,pso&evaluations=1200",
            "One race proves little. Look at the other seeds.",
        ),
    ),
)


def arrive(query: Query) -> dict[str, Any]:
    linked = None
    if "talk" in query:
        try:
            linked = Talk.from_link(query.text("talk")).data
        except ValueError as error:
            query.reject(f"the talk, because {error}")
    opening = {
        "linked": linked,
        # The id under which the browser that wrote this address keeps the talk.
        "kept": query.text("kept")[:20] if "kept" in query else None,
        "example": EXAMPLE.data,
        "moment": query.whole("moment", 1, 1, format.MOST_MOMENTS) - 1,
    }
    return opening | read_presenting(query) | {"notices": query.notices()}


def answer(question: dict[str, Any]) -> dict[str, Any]:
    try:
        if "moment" in question:
            with ProgressCard("moment").tracking("Recording this moment") as progress:
                return {"clip": moments.clip_of(TalkMoment.checked(question["moment"]), progress)}
        if "file" in question:
            return {"talk": Talk.from_file(b64decode(question["file"])).data}
        return {"link": Talk.checked(question["talk"]).link}
    except ValueError as error:
        return {"error": audience.without_paths(error)}
