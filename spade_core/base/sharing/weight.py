"""About how much memory an object keeps alive."""

import sys
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

# Types that live on, whatever refers to them.
CODE = (type, ModuleType, FunctionType, BuiltinFunctionType, MethodType)


def weigh(thing: Any) -> int:
    """The bytes that it holds. An object that will grow gives its `final_bytes` instead."""
    total, seen, waiting = 0, set[int](), [thing]
    while waiting:
        thing = waiting.pop()
        if type(thing) in (float, int):
            total += 32
            continue
        if id(thing) in seen or isinstance(thing, CODE):
            continue
        seen.add(id(thing))
        total += sys.getsizeof(thing)
        if isinstance(thing, np.ndarray):
            waiting.append(thing.base)
        elif isinstance(thing, dict):
            waiting += [*thing, *thing.values()]
        elif isinstance(thing, list | tuple | set | frozenset):
            waiting += thing
        elif type(thing).__module__.startswith("spade_core"):
            if hasattr(thing, "final_bytes"):
                total += thing.final_bytes
            else:
                waiting += getattr(thing, "__dict__", {}).values()
    return total
