"""What the Explorer opens on."""

from spade_core.lessons.opening import ITERATION, PROBLEM, SEED
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.run import links, runs
from spade_core.ui.shared.run.presets import SMALL, with_preset
from spade_core.ui.shared.run.settings import Settings, defaults

OPENING_VIEW = {"t": ITERATION, "zoom": "box"}


def opening() -> Settings:
    """What the bare address shows."""
    return with_preset(defaults() | {"problem": PROBLEM, "seed": SEED}, SMALL)


def arrive(controls: Controls) -> None:
    link, empty, shown = links.read(controls.query), controls.query.empty, runs.on_show()
    if empty and (shown is None or shown[0] == opening()):
        runs.open_link(controls, link._replace(settings=opening(), view=link.view | OPENING_VIEW))
    else:
        runs.open_link(controls, runs.or_on_show(link, empty))
