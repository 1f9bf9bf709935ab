"""What a person can set for a run, and within which limits."""

from typing import Any, NamedTuple

from spade_core.plugins import registry
from spade_core.plugins.kinds import GUIDE
from spade_core.problems import WATCHABLE, cec2014, dug, full_name, is_watchable, plugged_in
from spade_core.rivals import methods
from spade_core.search.population import MIN_SWARM_SIZE, SWARM_SIZE
from spade_core.swarm.engine import SPADEPSO
from spade_core.swarm.guides import GUIDES
from spade_core.ui.shared import fields
from spade_core.ui.shared.fields import Field

# The problem, its dimension and the seed, then options under the names that `minimize` gives them.
Settings = dict[str, Any]

DIMENSIONS = (2, 3, 5, 10, 20, 30, 50, 100)
MAX_EVALS = 1_000_000
NO_RIVAL = "spadepso"


class Option(NamedTuple):
    field: Field
    # Its label among B's controls, if a branch may change it midway.
    in_branch: str | None = None
    # A slider of whole numbers that is always in view, and whose effect the Explorer draws.
    swept: bool = False


class Offered(NamedTuple):
    title: str
    dimensions: list[int]


def options(swarm_size: int = SWARM_SIZE) -> dict[str, Option]:
    """SpadePSO's options. One entry is all that each needs; the engine has its default."""
    most_seen = max(swarm_size, 10)
    return {
        "swarm_size": Option(fields.slider("Swarm size", MIN_SWARM_SIZE, 100)),
        "max_evals": Option(
            fields.whole(
                "Budget (evaluations)",
                swarm_size,
                MAX_EVALS,
                step=1_000,
                help="A change of dimension resets it to the paper's 10,000 per dimension.",
            )
        ),
        "k0": Option(
            fields.slider(
                "Neighbours at the start, **k0**",
                1,
                most_seen,
                help="How many of the nearest particles each one sees at first, counting itself. "
                "With more, news of a good spot reaches more voters.",
            ),
            in_branch="B's k0",
            swept=True,
        ),
        "vk": Option(
            fields.slider(
                "Neighbours gained later, **vk**",
                0,
                most_seen,
                help="How many more of the nearest particles each one sees by the end of the run. "
                "They are added one by one.",
            ),
            in_branch="B's vk",
            swept=True,
        ),
        "n_exp": Option(
            fields.slider(
                "Experts seen from afar, **n_exp**",
                0,
                swarm_size,
                help="How many of the best particles count as experts. Any particle may see an "
                "expert, by chance, however far away it is.",
            ),
            in_branch="B's n_exp",
            swept=True,
        ),
        "vmax": Option(
            fields.slider(
                "Speed limit",
                0.01,
                1.0,
                help="The longest step in each coordinate, as a share of the box's width.",
            ),
            in_branch="B's speed limit",
        ),
        "guide": Option(
            fields.choice("Guide", guides(), help="Whose pbest the exploiters follow."),
            in_branch="B's guide",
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


def problem_field(own: str = dug.EXAMPLE) -> Field:
    """It lists one dug landscape, `own`, and a link may give any."""
    titles = {name: offered.title for name, offered in problems().items()}
    suite = {name: titles.pop(name) for name in cec2014.ENTRIES}
    titles |= {own: dug.TITLE} | suite

    def check(name: str, value: Any) -> str:
        if dug.is_dug(value):
            return full_name(value)
        # There are too many to list.
        if value not in titles:
            raise ValueError(
                f"{name} must be a name such as 'rastrigin' or 'cec2014/f4'; got {value!r}"
            )
        return value

    return fields.choice("Problem", titles)._replace(check=check)


def dimensions(problem: str) -> list[int]:
    return [2] if dug.is_dug(problem) else problems()[problem].dimensions


def dimension_field(problem: str) -> Field:
    return fields.among("Dimension", dimensions(problem))


def swept(swarm_size: int = SWARM_SIZE) -> dict[str, range]:
    """The values of each slider whose effect the Explorer draws."""
    return {
        name: range(option.field.span[0], option.field.span[1] + 1)
        for name, option in options(swarm_size).items()
        if option.swept and option.field.span
    }


def paper_options(dimension: int, **given: Any) -> Settings:
    """The engine's defaults, which are the paper's, apart from what is given."""
    found = SPADEPSO.options(dimension, given)
    # The check gives a value its widget's type: the engine's vk is a float.
    return {
        name: option.field.check(name, getattr(found, name))
        for name, option in options(found.swarm_size).items()
    }


def options_of(settings: Settings) -> Settings:
    return {name: settings[name] for name in options()}


def defaults() -> Settings:
    """For whatever a link leaves out, so they must never change."""
    return {"problem": "rastrigin", "dimension": 2, "seed": 1, **paper_options(2)}
