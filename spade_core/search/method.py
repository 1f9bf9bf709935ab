"""An optimiser as a user meets it: a name, and the options that it takes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from spade_core.arrays import Floats
from spade_core.search import domain
from spade_core.swarm.engine import Engine
from spade_core.swarm.options import Options, random_key

# Groups of options. Every method also takes the limits.
LIMITS = ("max_evals", "target")
FLYING = ("swarm_size", "vmax")
VOTING = (*FLYING, "boundary", "explorers", "k0", "vk", "n_exp")

Given = dict[str, Any]


class Method(NamedTuple):
    title: str
    engine: Callable[[Floats, Options, int], Any]
    takes: tuple[str, ...]
    # Where its own differ from SpadePSO's, given the dimension and what the user has set.
    defaults: Callable[[int, Given], Given] = lambda dimension, given: {}
    least_dimension: int = 1
    # Whether it evaluates whole batches, which `workers` can share out.
    parallel: bool = False
    # Whether it has a first population for `x0` to join, and needs only the order of values.
    population: bool = True

    @property
    def name(self) -> str:
        return self.title.lower()

    def options(self, dimension: int, given: Given, protocol: Given | None = None) -> Options:
        """Of a problem's `protocol`, a method follows the part that it has options for."""
        names = (*LIMITS, *self.takes)
        for name in given:
            if name not in names:
                raise TypeError(f"unknown option {name!r}; {self.title}'s are {', '.join(names)}")
        if dimension < self.least_dimension:
            raise ValueError(f"{self.title} needs at least {self.least_dimension} variables")
        # None asks for an option's default, except that it is how to say "no target".
        chosen = {name: value for name, value in (protocol or {}).items() if name in names}
        chosen |= {name: x for name, x in given.items() if x is not None or name == "target"}
        own = self.defaults(dimension, chosen) | {"method": self.name}
        return Options.checked(dimension, own | chosen)

    def start(
        self,
        box: Floats,
        rng: Any,
        given: Given,
        protocol: Given | None = None,
        constrained: bool = False,
    ) -> Any:
        """Beside the options, `given` may hold `x0` and `integrality`."""
        given = dict(given)
        x0, integrality = given.pop("x0", None), given.pop("integrality", None)
        options = self.options(len(box), given, protocol)
        options = replace(
            options,
            starts=domain.starts_of(x0, box, options.swarm_size),
            integers=domain.integers_of(integrality, box),
            constrained=constrained,
        )
        if not self.population and (options.starts or constrained):
            raise ValueError(f"{self.title} takes neither x0 nor constraints; the other methods do")
        return self.engine(box, options, random_key(rng))


SPADEPSO = Method("SpadePSO", Engine, (*VOTING, "guide", "topology", "horizon"), parallel=True)
