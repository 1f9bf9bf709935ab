"""What a person can set in the Explorer, within which limits, and the presets."""

from typing import Any

from spade_core.problems import WATCHABLE
from spade_core.rivals import METHODS
from spade_core.swarm.options import MIN_SWARM_SIZE, Options

# The problem, its dimension and the seed, then options under the names that `minimize` gives them.
Settings = dict[str, Any]
OPTIONS = ("swarm_size", "max_evals", "k0", "vk", "n_exp", "vmax", "guide")
NAMES = ("problem", "dimension", "seed", *OPTIONS)
# What a branch may change midway.
BRANCHABLE = ("k0", "vk", "n_exp", "vmax", "guide")
# The sliders whose effect the Explorer draws.
SWEPT = ("k0", "vk", "n_exp")
# In the opening run, the surprise here overrules a majority in favour of the best particle.
OPENING_VIEW = {"t": 21, "zoom": "box"}

# What Side by side can show as B, each with its title and its arguments for `minimize`.
NO_RIVAL = "spadepso"
RIVALS: dict[str, tuple[str, Settings]] = {
    NO_RIVAL: ("SpadePSO, with a change", {}),
    "third-topology": ("SpadePSO, third topology", {"topology": "third"}),
    **{
        name: (method.title, {"method": name})
        for name, method in METHODS.items()
        if name not in (NO_RIVAL, "cc-rdg3")
    },
}

DIMENSIONS = (2, 3, 5, 10, 20, 30, 50, 100)
MAX_SWARM_SIZE = 100
MAX_EVALS = 1_000_000
VMAX_RANGE = (0.01, 1.0)


def dimensions(problem: str) -> list[int]:
    return [dimension for dimension in DIMENSIONS if dimension in WATCHABLE[problem].dimensions]


def whole_ranges(swarm_size: int) -> dict[str, tuple[int, int]]:
    return {
        "seed": (0, 2**32 - 1),
        "swarm_size": (MIN_SWARM_SIZE, MAX_SWARM_SIZE),
        "max_evals": (swarm_size, MAX_EVALS),
        "k0": (1, max(swarm_size, 10)),
        "vk": (0, max(swarm_size, 10)),
        "n_exp": (0, swarm_size),
    }


def paper_options(dimension: int, **given: Any) -> Settings:
    """The engine's defaults, which are the paper's, apart from what is given."""
    options = Options.checked(dimension, given)
    return {name: getattr(options, name) for name in OPTIONS} | {"vk": int(options.vk)}


def options_of(settings: Settings) -> Settings:
    return {name: settings[name] for name in OPTIONS}


def defaults() -> Settings:
    """For whatever a link leaves out, so they must never change."""
    return {"problem": "rastrigin", "dimension": 2, "seed": 1, **paper_options(2)}


SMALL, PAPER = "Ten particles", "The paper's settings"
PRESETS: dict[str, Settings] = {
    SMALL: {"dimension": 2, "swarm_size": 10, "vk": 2, "n_exp": 2, "max_evals": 1_000},
    PAPER: {},
    "Eight particles": {"dimension": 2, "swarm_size": 8, "vk": 2, "n_exp": 2, "max_evals": 1_600},
    "Everyone sees everyone": {"k0": 40, "vk": 0},
    "No experts": {"n_exp": 0},
    "Follow gbest (HCLPSO)": {"guide": "gbest"},
    "A paper run: F4 in 30-D": {"problem": "cec2014/f4", "dimension": 30},
}


def with_preset(settings: Settings, name: str) -> Settings:
    """A preset sets every option. It keeps the seed, and the problem where it can."""
    chosen = settings | PRESETS[name]
    if chosen["dimension"] not in dimensions(chosen["problem"]):
        chosen["problem"] = defaults()["problem"]
    return chosen | paper_options(chosen["dimension"]) | PRESETS[name]


def opening() -> Settings:
    """What the bare address shows. The seed was chosen for its story, `OPENING_VIEW`."""
    return with_preset(defaults() | {"problem": "shifted-rastrigin", "seed": 108}, SMALL)


def matching_preset(settings: Settings, chosen: str | None = None) -> str | None:
    """The preset that these settings equal: the chosen one, or else the most specific."""
    matches = [name for name in PRESETS if with_preset(settings, name) == settings]
    return max(matches, key=lambda name: (name == chosen, len(PRESETS[name])), default=None)
