"""An optimiser as a user meets it: a name, and the options that it takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.constraints import Constraint
from spade_core.optimisers.contract.declaration import Given
from spade_core.optimisers.contract.foreign_options import OURS_FOR
from spade_core.optimisers.contract.options import random_key
from spade_core.optimisers.contract.search import Declared


@dataclass(frozen=True)
class Method(Generic[Declared]):
    title: str
    engine: Callable[[Floats, Declared, int], Any]
    declares: type[Declared]
    # Declared options that this method does not offer, with their values. None is the default.
    fixed: Given = field(default_factory=dict)
    least_dimension: int = 1
    # Whether it evaluates whole batches, which `workers` can share out.
    parallel: bool = False
    # Whether it needs only the order of values, as constraints require.
    ordinal: bool = True
    # Whether it counts iterations and can forget its values, as a dynamic problem requires.
    dynamic: bool = True

    @property
    def name(self) -> str:
        return self.title.lower()

    @property
    def takes(self) -> tuple[str, ...]:
        return tuple(name for name in self.declares.declared() if name not in self.fixed)

    def accepts(self, option: str) -> bool:
        return option in self.takes

    def options(self, dimension: int, given: Given, protocol: Given | None = None) -> Declared:
        """The checked options. Of a problem's `protocol`, it follows what it has options for."""
        for name in given:
            if not self.accepts(name):
                known = f"{self.title}'s are {', '.join(self.takes)}"
                advice = f". For {name}, use {OURS_FOR[name]}" if name in OURS_FOR else ""
                raise TypeError(f"unknown option {name!r}; {known}{advice}")
        if dimension < self.least_dimension:
            raise ValueError(f"{self.title} needs at least {self.least_dimension} variables")
        # None asks for an option's default, except that it is how to say "no target".
        chosen = {name: x for name, x in given.items() if x is not None or name == "target"}
        settings = (protocol or {}) | chosen | self.fixed
        return self.declares.checked(dimension, settings, **self._plain(given))

    def _plain(self, given: Given) -> Given:
        """The fields of its options that are not declared."""
        return {"method": self.name}

    def start(
        self,
        box: Floats,
        rng: Any,
        given: Given,
        protocol: Given | None = None,
        constraints: Sequence[Constraint] = (),
    ) -> Any:
        """Begin a run. `given` may also hold `x0`, `integrality`, `log_scale` and `maximize`."""
        given, constrained = dict(given), bool(constraints)
        logs = domain.logs_of(given.pop("log_scale", None), box)
        maximize = checks.flag("maximize", given.pop("maximize", False))
        if maximize and protocol:
            # A suite's target is its minimum.
            protocol = protocol | {"target": None}
        x0, integrality = given.pop("x0", None), given.pop("integrality", None)
        options = self.options(len(box), given, protocol)
        if not self.ordinal and (x0 is not None or constrained):
            raise ValueError(f"{self.title} takes neither x0 nor constraints; the other methods do")
        if x0 is not None and not options.most_starts:
            raise ValueError(f"{self.title} takes no x0, as it has no parameter of that name")
        options = replace(
            options,
            starts=domain.starts_of(x0, box, options.most_starts),
            integers=domain.integers_of(integrality, box),
            logs=logs,
            constrained=constrained,
            maximize=maximize,
        )
        engine = self.engine(box, options, random_key(rng))
        engine.constraints = constraints
        return engine
