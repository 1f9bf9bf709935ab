"""The controls of a race."""

import streamlit as st

from spade_core.experiments.racing import MOST_RACERS
from spade_core.player.racetrack import Racetrack
from spade_core.plugins.blame import PluginError
from spade_core.progress import Progress
from spade_core.tables.table import markdown_text
from spade_core.ui.shared import audience
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import races, runs, sidebar
from spade_core.ui.shared.run.settings import Settings

# What the bare address shows.
OPENING = {"problem": "schwefel", "max_evals": "4000"}
NAMES = ("problem", "dimension", "seed", "max_evals", "racers")


def arrive(controls: Controls) -> None:
    """An empty link keeps the last race, but moves to a problem that the Explorer has moved to."""
    query = controls.query
    if query.empty:
        shown = runs.on_show()
        case = shown and {name: str(shown[0][name]) for name in NAMES[:2]}
        last = controls.get("racers") and races.write(_current(controls))
        given = {name: str(value) for name, value in (last or OPENING).items()}
        if case and case != controls.get("followed"):
            given = {name: given[name] for name in ("seed", "racers") if name in given} | case
        controls.set(followed=case)
        query = Query(given)
    link = races.read(query)
    controls.set(**link.settings, opening_view=link.view | {"notices": query.notices()})


def show(controls: Controls, card: Card) -> Settings:
    with st.sidebar.container(key="controls", gap="xsmall"):
        sidebar.landscapes(controls, card)
        with st.container(key="settings", gap="xsmall"):
            sidebar.problem(controls)
            controls.draw("max_evals", races.BUDGET)
            st.caption("Each optimiser uses its own default settings, such as its swarm's size.")
    offered = races.racers()
    with st.container(horizontal=True, vertical_alignment="center", key="pair_heading"):
        st.title("Race", anchor=False, width="content")
        st.container(key="racers").multiselect(
            "Optimisers",
            offered,
            format_func=lambda name: offered[name].title,
            max_selections=MOST_RACERS,
            select_all=False,
            placeholder=f"Choose up to {MOST_RACERS} optimisers",
            label_visibility="collapsed",
            key=controls.key("racers"),
            persist_state="session",
        )
    controls.link(**races.write(_current(controls)))
    return _current(controls)


def track(settings: Settings, card: Card, progress: Progress) -> Racetrack:
    """It stops the page if a problem's data are missing, or a racer needs more variables."""
    try:
        race = races.race_of(settings)
    except PluginError:
        raise
    except (OSError, ValueError) as error:
        st.error(markdown_text(f"This race cannot be run: {audience.told(error)}."))
        st.stop()
    card.say("Starting the race. The first time, this compiles each optimiser.")
    return Racetrack(race, settings["seed"], progress)


def _current(controls: Controls) -> Settings:
    return {name: controls[name] for name in NAMES}
