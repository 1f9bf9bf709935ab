"""The dialogs that make a run's files, when the player's Download menu asks for one."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from spade_core.base.progress import Progress
from spade_core.base.text.table import as_file, markdown_text
from spade_core.problems import dug
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.run.settings import Settings, options_of
from spade_core.ui.shared.visitors import audience
from spade_core.views.player import exports, standalone
from spade_core.views.player.scene import Scene


def offer(action: dict[str, Any], scene: Scene, settings: Settings) -> None:
    problem = "dug" if dug.is_dug(settings["problem"]) else settings["problem"].replace("/", "-")
    name = f"spadepso-{problem}-seed-{settings['seed']}"
    match action["kind"]:
        case "gif":
            offer_gif(action, name)
        case "html":
            about = "The player and this run in one file. It opens in a browser, with no network."
            offer_file(about, f"{name}.html", lambda p: standalone.page(scene, action["view"], p))
        case "iterations":
            about = "A row for each iteration: the best error, the diversity and the vote's result."
            offer_file(about, f"{name}-iterations.csv", lambda p: exports.iterations_csv(scene, p))
        case "particles":
            about = "A row for each particle in each iteration, with its position and its vote."
            offer_file(about, f"{name}-particles.csv", lambda p: exports.particles_csv(scene, p))
        case "command":
            offer_file(
                "This command makes the same run.", f"{name}.sh", lambda p: action["command"]
            )
        case "python":
            run = settings["problem"], settings["dimension"], settings["seed"]
            lines = exports.python_lines(*run, options_of(settings), action["view"]["t"])
            about = (
                "These lines make the same run. In a notebook, `recording` shows as this player."
            )
            offer_file(about, f"{name}.py", lambda progress: lines)


def offer_gif(action: dict[str, Any], name: str) -> None:
    about = f"An animation of {len(action['pictures'])} pictures, which loops."
    name += f"-{action['first']:d}-to-{action['last']:d}"
    offer_file(about, f"{name}.gif", lambda progress: exports.gif(action["pictures"], progress))


# Closing the dialog reruns the page, which stops the work.
@st.dialog("Download", on_dismiss="rerun")
def offer_file(about: str, name: str, make: Callable[[Progress], str | bytes]) -> None:
    st.write(about)
    try:
        with ProgressCard(floating=False).tracking(
            "Making the file (close this to cancel)"
        ) as progress:
            content = make(progress)
    except ValueError as error:
        st.warning(markdown_text(audience.without_paths(error)))
        return
    if name.endswith((".py", ".sh")):
        st.code(content, "python" if name.endswith(".py") else "bash", wrap_lines=True)
    size = f"{len(content) / 1e6:.1f} MB" if len(content) > 1e5 else f"{len(content) / 1e3:.1f} kB"
    if isinstance(content, str):
        content = as_file(content, name.rpartition(".")[2])
    st.download_button(f"Save {name} ({size})", content, name, type="primary", on_click="ignore")
