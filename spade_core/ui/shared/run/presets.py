"""Named settings for a run."""

from functools import cache

from spade_core.lessons import opening
from spade_core.ui.shared.run.settings import Settings, defaults, dimensions, paper_options

SMALL, PAPER = "Ten particles", "The paper's settings"
PRESETS: dict[str, Settings] = {
    SMALL: {"dimension": 2, **opening.TEN},
    PAPER: {},
    "Eight particles": {"dimension": 2, **opening.EIGHT},
    "Everyone sees everyone": {"k0": 40, "vk": 0},
    "No experts": {"n_exp": 0},
    "Follow gbest (HCLPSO)": {"guide": "gbest"},
    "A paper run: F4 in 30-D": {"problem": "cec2014/f4", "dimension": 30},
}


_usual = cache(paper_options)


def with_preset(settings: Settings, name: str) -> Settings:
    """A preset sets every option. It keeps the seed, and the problem where it can."""
    chosen = settings | PRESETS[name]
    if chosen["dimension"] not in dimensions(chosen["problem"]):
        chosen["problem"] = defaults()["problem"]
    return chosen | _usual(chosen["dimension"]) | PRESETS[name]


def matching_preset(settings: Settings, chosen: str | None = None) -> str | None:
    """The preset that these settings equal: the chosen one, or else the most specific."""
    matches = [name for name in PRESETS if with_preset(settings, name) == settings]
    return max(matches, key=lambda name: (name == chosen, len(PRESETS[name])), default=None)
