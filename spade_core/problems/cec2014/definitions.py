"""What each CEC2014 function is made of (Liang, Qu and Suganthan, 2013).

One shape covers all thirty. A function blends components; a component shifts and rotates the point
and cuts it into parts; a part is a base function. F1-F16 have one component of one part.
"""

from enum import IntEnum
from typing import NamedTuple


class Base(IntEnum):
    ELLIPTIC = 0
    CIGAR = 1
    DISCUS = 2
    ROSENBROCK = 3
    ACKLEY = 4
    WEIERSTRASS = 5
    GRIEWANK = 6
    RASTRIGIN = 7
    SCHWEFEL = 8
    KATSUURA = 9
    HAPPYCAT = 10
    HGBAT = 11
    GRIEROSEN = 12
    SCAFFER = 13


# What a base function multiplies its input by, where that is not 1.
SCALES = {
    Base.ROSENBROCK: 2.048 / 100,
    Base.WEIERSTRASS: 0.5 / 100,
    Base.GRIEWANK: 6.0,
    Base.RASTRIGIN: 5.12 / 100,
    Base.SCHWEFEL: 10.0,
    Base.KATSUURA: 5 / 100,
    Base.HAPPYCAT: 5 / 100,
    Base.HGBAT: 5 / 100,
    Base.GRIEROSEN: 5 / 100,
}


class Component(NamedTuple):
    parts: tuple[tuple[Base, int], ...]  # each base function, and its tenths of the coordinates
    rotated: bool = True
    sigma: float = 1.0
    factor: float = 1.0  # the report's lambda


def plain(base: Base, sigma: float = 1, factor: float = 1, rotated: bool = True) -> Component:
    return Component(((base, 10),), rotated, sigma, factor)


def hybrid(**tenths: int) -> Component:
    return Component(tuple((Base[name.upper()], share) for name, share in tenths.items()))


SINGLE = {
    1: ("Elliptic", plain(Base.ELLIPTIC)),
    2: ("Bent cigar", plain(Base.CIGAR)),
    3: ("Discus", plain(Base.DISCUS)),
    4: ("Rosenbrock", plain(Base.ROSENBROCK)),
    5: ("Ackley", plain(Base.ACKLEY)),
    6: ("Weierstrass", plain(Base.WEIERSTRASS)),
    7: ("Griewank", plain(Base.GRIEWANK)),
    8: ("Rastrigin", plain(Base.RASTRIGIN, rotated=False)),
    9: ("Rotated Rastrigin", plain(Base.RASTRIGIN)),
    10: ("Schwefel", plain(Base.SCHWEFEL, rotated=False)),
    11: ("Rotated Schwefel", plain(Base.SCHWEFEL)),
    12: ("Katsuura", plain(Base.KATSUURA)),
    13: ("HappyCat", plain(Base.HAPPYCAT)),
    14: ("HGBat", plain(Base.HGBAT)),
    15: ("Griewank-Rosenbrock", plain(Base.GRIEROSEN)),
    16: ("Scaffer", plain(Base.SCAFFER)),
}

HYBRIDS = {
    17: hybrid(schwefel=3, rastrigin=3, elliptic=4),
    18: hybrid(cigar=3, hgbat=3, rastrigin=4),
    19: hybrid(griewank=2, weierstrass=2, rosenbrock=3, scaffer=3),
    20: hybrid(hgbat=2, discus=2, grierosen=3, rastrigin=3),
    21: hybrid(scaffer=1, hgbat=2, rosenbrock=2, schwefel=2, elliptic=3),
    22: hybrid(katsuura=1, happycat=2, grierosen=2, schwefel=2, ackley=3),
}

COMPOSITIONS = {
    23: (
        plain(Base.ROSENBROCK, 10),
        plain(Base.ELLIPTIC, 20, 1e-6),
        plain(Base.CIGAR, 30, 1e-26),
        plain(Base.DISCUS, 40, 1e-6),
        plain(Base.ELLIPTIC, 50, 1e-6, rotated=False),
    ),
    24: (plain(Base.SCHWEFEL, 20, rotated=False), plain(Base.RASTRIGIN, 20), plain(Base.HGBAT, 20)),
    25: (plain(Base.SCHWEFEL, 10, 0.25), plain(Base.RASTRIGIN, 30), plain(Base.ELLIPTIC, 50, 1e-7)),
    26: (
        plain(Base.SCHWEFEL, 10, 0.25),
        plain(Base.HAPPYCAT, 10),
        plain(Base.ELLIPTIC, 10, 1e-7),
        plain(Base.WEIERSTRASS, 10, 2.5),
        plain(Base.GRIEWANK, 10, 10),
    ),
    27: (
        plain(Base.HGBAT, 10, 10),
        plain(Base.RASTRIGIN, 10, 10),
        plain(Base.SCHWEFEL, 10, 2.5),
        plain(Base.WEIERSTRASS, 20, 25),
        plain(Base.ELLIPTIC, 20, 1e-6),
    ),
    28: (
        plain(Base.GRIEROSEN, 10, 2.5),
        plain(Base.HAPPYCAT, 20, 10),
        plain(Base.SCHWEFEL, 30, 2.5),
        plain(Base.SCAFFER, 40, 5e-4),
        plain(Base.ELLIPTIC, 50, 1e-6),
    ),
    29: tuple(HYBRIDS[17 + c]._replace(sigma=sigma) for c, sigma in enumerate((10, 30, 50))),
    30: tuple(HYBRIDS[20 + c]._replace(sigma=sigma) for c, sigma in enumerate((10, 30, 50))),
}

FUNCTIONS: dict[int, tuple[Component, ...]] = {
    **{number: (component,) for number, (_, component) in SINGLE.items()},
    **{number: (component,) for number, component in HYBRIDS.items()},
    **COMPOSITIONS,
}

TITLES = {
    **{number: title for number, (title, _) in SINGLE.items()},
    **{number: f"Hybrid {index}" for index, number in enumerate(HYBRIDS, 1)},
    **{number: f"Composition {index}" for index, number in enumerate(COMPOSITIONS, 1)},
}


def has_hybrid(number: int) -> bool:
    return len(FUNCTIONS[number][0].parts) > 1


def dimensions(number: int) -> tuple[int, ...]:
    """The dimensions that it comes in. The suite has no 2-D permutation, so no 2-D hybrid."""
    return (10, 20, 30, 50, 100) if has_hybrid(number) else (2, 10, 20, 30, 50, 100)
