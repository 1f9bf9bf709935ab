"""The 24 BBOB functions as a suite, through IOHexperimenter. It needs `pip install ioh`.

spadepso bench examples/bbob.py:bbob --dimension 5 --functions 1-5 --algorithms spadepso,l-shade
"""

from functools import cache

import ioh

import spade_core as sc


@cache  # ioh's objects cannot be pickled, so each process makes its own
def function(number, dimension):
    return ioh.get_problem(number, instance=1, dimension=dimension)


def problem(number, dimension):
    return sc.make_problem(
        lambda points: function(number, dimension)(points),
        [(-5, 5)] * dimension,
        name=f"bbob/f{number}",
        optimum=function(number, dimension).optimum.y,
        batch=True,
    )


bbob = [problem(number, size) for size in (2, 3, 5, 10, 20, 40) for number in range(1, 25)]
