"""What a person can set for a run, and within which limits."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE
from spade_core.optimisers.contract.declaration import Known, Option
from spade_core.optimisers.contract.population import SWARM_SIZE
from spade_core.optimisers.methods import methods
from spade_core.optimisers.spadepso.engine import SPADEPSO
from spade_core.optimisers.spadepso.guides import GUIDE_LABELS, GUIDES
from spade_core.problems import WATCHABLE, dug, full_name, is_watchable, plugged_in
from spade_core.teaching.lessons.opening import SLIDERS
from spade_core.ui.shared import fields

# The problem, its dimension and the seed, then options under the names that `minimize` gives them.
Settings = dict[str, Any]

DIMENSIONS = (2, 3, 5, 10, 20, 30, 50, 100)
# A branch keeps these, since its past was planned by them.
FIXED_IN_A_RUN = ("swarm_size", "max_evals")
NO_RIVAL = "spadepso"


class Control(NamedTuple):
    """An option as the player offers it, and as a link may give it."""

    label: str
    # The range of a number, which is whole if its ends are. Or else the names, with their labels.
    span: tuple[Any, Any] | None
    choices: Mapping[str, str] | None
    help: str
    in_branch: str | None  # its label among B's controls, if a branch may change it midway
    swept: bool  # whether it is always in view, with its effect

    def check(self, name: str, value: Any) -> Any:
        check = fields.between(*self.span) if self.span else fields.named(self.choices or ())
        return check(name, value)

    def described(self) -> dict[str, Any]:
        whole = bool(self.span and isinstance(self.span[0], int))
        return self._asdict() | {"step": 1 if whole else 0.01}


class Offered(NamedTuple):
    title: str
    dimensions: list[int]


def controls(swarm_size: int = SWARM_SIZE) -> dict[str, Control]:
    """SpadePSO's options, as their declarations ask for them in a swarm of this size."""
    declared = SPADEPSO.declares.declared()
    known = Known(declared, 2, {"swarm_size": swarm_size})

    def control(name: str, option: Option) -> Control:
        span = option.span and (known.resolve(option.span[0]), known.resolve(option.span[1]))
        choices = guides() if name == "guide" else option.choices
        of_b = f"B's {name if name in SLIDERS else option.label.lower()}"
        in_branch = None if name in FIXED_IN_A_RUN else of_b
        return Control(option.label, span, choices, option.about, in_branch, name in SLIDERS)

    names = dict.fromkeys([*FIXED_IN_A_RUN, *declared])
    return {name: control(name, declared[name]) for name in names if declared[name].in_explorer}


def guides() -> dict[str, str]:
    """Our voting rules and those of plug-ins, each with its label."""
    return GUIDE_LABELS | {registry.key_of(title): title for title in registry.titled(GUIDE)}


def problems() -> dict[str, Offered]:
    """The problems that can be watched. Those of plug-ins come first, each under one name."""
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
        for name, option in controls(swarm_size).items()
        if option.swept and option.span
    }


def paper_options(dimension: int, **given: Any) -> Settings:
    """The engine's defaults, which are the paper's, apart from what is given."""
    found = SPADEPSO.options(dimension, given)
    # The check gives a value its control's type: the engine's vk is a float.
    return {
        name: option.check(name, getattr(found, name))
        for name, option in controls(found.swarm_size).items()
    }


def options_of(settings: Settings) -> Settings:
    return {name: settings[name] for name in controls()}


def defaults() -> Settings:
    """The settings of a link that gives none, which must therefore never change."""
    return {"problem": "rastrigin", "dimension": 2, "seed": 1, **paper_options(2)}
