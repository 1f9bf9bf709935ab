"""What a person can set for a run, and within which limits."""

from typing import Any, NamedTuple

from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE
from spade_core.optimisers.contract.population import MIN_SWARM_SIZE, SWARM_SIZE
from spade_core.optimisers.methods import methods
from spade_core.optimisers.spadepso.engine import SPADEPSO
from spade_core.optimisers.spadepso.guides import GUIDES
from spade_core.problems import WATCHABLE, dug, full_name, is_watchable, plugged_in
from spade_core.teaching.lessons.opening import SLIDERS
from spade_core.ui.shared import fields

# The problem, its dimension and the seed, then options under the names that `minimize` gives them.
Settings = dict[str, Any]

DIMENSIONS = (2, 3, 5, 10, 20, 30, 50, 100)
SWARM_SIZES = (MIN_SWARM_SIZE, 100)
MAX_EVALS = 1_000_000
NO_RIVAL = "spadepso"


class Option(NamedTuple):
    """A setting, from which both its control in the player and its check in a link follow."""

    label: str
    # The range of a number, which is whole if its ends are. Or else the names, with their labels.
    span: tuple[Any, Any] | None = None
    choices: dict[str, str] | None = None
    help: str = ""
    # Its label among B's controls, if a branch may change it midway.
    in_branch: str | None = None
    # A slider of whole numbers that is always in view, and whose effect the Explorer draws.
    swept: bool = False

    def check(self, name: str, value: Any) -> Any:
        check = fields.between(*self.span) if self.span else fields.named(self.choices or ())
        return check(name, value)

    def described(self) -> dict[str, Any]:
        whole = bool(self.span and isinstance(self.span[0], int))
        return self._asdict() | {"step": 1 if whole else 0.01}


class Offered(NamedTuple):
    title: str
    dimensions: list[int]


def options(swarm_size: int = SWARM_SIZE) -> dict[str, Option]:
    """SpadePSO's options. One entry is all that each needs; the engine has its default."""
    most_seen = max(swarm_size, 10)
    return {
        "swarm_size": Option("Swarm size", SWARM_SIZES),
        "max_evals": Option("Budget (evaluations)", (swarm_size, MAX_EVALS)),
        "k0": Option(
            SLIDERS["k0"],
            (1, most_seen),
            help="How many of the nearest particles each one sees at first, counting itself.",
            in_branch="B's k0",
            swept=True,
        ),
        "vk": Option(
            SLIDERS["vk"],
            (0, most_seen),
            help="How many more of the nearest particles each one sees by the end of the run.",
            in_branch="B's vk",
            swept=True,
        ),
        "n_exp": Option(
            SLIDERS["n_exp"],
            (0, swarm_size),
            help="How many of the best particles any particle may see by chance, however far away.",
            in_branch="B's n_exp",
            swept=True,
        ),
        "vmax": Option(
            "Speed limit",
            (0.01, 1.0),
            help="The longest step in each coordinate, as a share of the box's width.",
            in_branch="B's speed limit",
        ),
        "guide": Option(
            "Guide", choices=guides(), help="Whom the exploiters follow.", in_branch="B's guide"
        ),
    }


def guides() -> dict[str, str]:
    """Each with its label."""
    return {
        "surprise": "The surprisingly popular",
        "plurality": "The most voted",
        "gbest": "gbest (HCLPSO)",
        **{registry.key_of(title): title for title in registry.titled(GUIDE)},
    }


def problems() -> dict[str, Offered]:
    """Those of plug-ins come first, each under only one of its names."""
    own: dict[str, Offered] = {}
    seen = set()
    for name, entry in plugged_in().items():
        sizes = sorted(size for size in entry.dimensions if size <= DIMENSIONS[-1])
        if sizes and (first := entry.build(sizes[0])) not in seen:
            seen.add(first)
            own[name] = Offered(
                entry.title if name == registry.key_of(entry.title) else name, sizes
            )
    return own | {
        name: Offered(entry.title, [size for size in DIMENSIONS if size in entry.dimensions])
        for name, entry in WATCHABLE.items()
    }


def rivals() -> dict[str, tuple[str, Settings]]:
    """What Side by side can show as B, each with its title and its arguments for `minimize`."""
    return {
        NO_RIVAL: ("SpadePSO, with a change", {}),
        "third-topology": ("SpadePSO, third topology", {"topology": "third"}),
        **{
            name: (method.title, {"method": name})
            for name, method in methods().items()
            if name not in (NO_RIVAL, "cc-rdg3", "auto")  # the last two have no one population
        },
    }


def is_built_in(settings: Settings) -> bool:
    """Whether the whole run can stay in compiled code."""
    return is_watchable(settings["problem"]) and settings["guide"] in GUIDES


def checked_problem(name: str, value: Any) -> str:
    if dug.is_dug(value):
        return full_name(value)
    # There are too many to list.
    if value not in problems():
        raise ValueError(
            f"{name} must be a name such as 'rastrigin' or 'cec2014/f4'; got {value!r}"
        )
    return value


def dimensions(problem: str) -> list[int]:
    return [2] if dug.is_dug(problem) else problems()[problem].dimensions


def swept(swarm_size: int = SWARM_SIZE) -> dict[str, range]:
    """The values of each slider whose effect the Explorer draws."""
    return {
        name: range(option.span[0], option.span[1] + 1)
        for name, option in options(swarm_size).items()
        if option.swept and option.span
    }


def paper_options(dimension: int, **given: Any) -> Settings:
    """The engine's defaults, which are the paper's, apart from what is given."""
    found = SPADEPSO.options(dimension, given)
    # The check gives a value its control's type: the engine's vk is a float.
    return {
        name: option.check(name, getattr(found, name))
        for name, option in options(found.swarm_size).items()
    }


def options_of(settings: Settings) -> Settings:
    return {name: settings[name] for name in options()}


def defaults() -> Settings:
    """For whatever a link leaves out, so they must never change."""
    return {"problem": "rastrigin", "dimension": 2, "seed": 1, **paper_options(2)}
