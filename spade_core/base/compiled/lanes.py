"""`Lanes`: eight floats that compiled code treats as one number.

A formula written for one point then computes eight at once, in whatever vector instructions the
processor has. Lanes never mix, so a point's value does not depend on the batch it came in.

Lanes have + - * / < == and abs(), and the functions below; a plain number stands for eight copies
of itself. They exist only inside kernels.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    register_model,
    type_callable,
)
from numba.np.arrayobj import populate_array

from spade_core.base.arrays import Floats
from spade_core.base.compiled.hints import unsigned
from spade_core.base.compiled.jit import helper

WIDTH = 8

Lanes = Any
LanesArray = Any

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_BITS = ir.VectorType(ir.IntType(64), WIDTH)
_PICKS = ir.VectorType(ir.IntType(32), WIDTH)
# A whole number plus this has, in its lowest bits, that number as a float's exponent field has it.
_EXPONENT_BIAS = _VECTOR([2.0**52 + 1023] * WIDTH)
_NUMBERS = (types.Float, types.Integer)


class _LanesType(types.Type):
    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, _NUMBERS) else None


class _MaskType(types.Type):
    """The result of comparing lanes."""


_LANES = _LanesType("Lanes")
_MASK = _MaskType("LanesMask")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))
register_model(_MaskType)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, ir.VectorType(ir.IntType(1), WIDTH))
)


@lower_cast(types.Float, _LanesType)
@lower_cast(types.Integer, _LanesType)
def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    number = context.cast(builder, value, source, types.float64)
    first = builder.insert_element(_VECTOR(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _PICKS(None))


def _operator(function: Any, emit: Callable[..., Any], result: Any = _LANES) -> None:
    """Teach a two-sided Python operator about lanes."""

    def typer(left: Any, right: Any) -> Any:
        sides = left, right
        if _LANES in sides and all(isinstance(side, (_LanesType, *_NUMBERS)) for side in sides):
            return result(_LANES, _LANES)
        return None

    type_callable(function)(lambda context: typer)
    lower_builtin(function, _LanesType, _LanesType)(lambda _, builder, __, ab: emit(builder, *ab))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _operator(getattr(operator, _name), getattr(ir.IRBuilder, _instruction))
    _operator(getattr(operator, f"i{_name}"), getattr(ir.IRBuilder, _instruction))
_operator(operator.lt, lambda builder, a, b: builder.fcmp_ordered("<", a, b), _MASK)
_operator(operator.eq, lambda builder, a, b: builder.fcmp_ordered("==", a, b), _MASK)


def _llvm(name: str) -> Callable[..., Any]:
    """Code that applies one of LLVM's own functions to every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = ir.FunctionType(_VECTOR, [_VECTOR] * len(arguments))
        function = cgutils.get_or_insert_function(builder.module, shape, f"llvm.{name}.v{WIDTH}f64")
        return builder.call(function, arguments)

    return emit


def _unary(name: str) -> Any:
    def typer(context: Any, x: Any) -> Any:
        return _LANES(_LANES), _llvm(name)

    return intrinsic(typer)


sqrt, floor, rint, exp = map(_unary, ("sqrt", "floor", "rint", "exp"))
type_callable(abs)(lambda context: lambda x: _LANES if x == _LANES else None)
lower_builtin(abs, _LanesType)(_llvm("fabs"))


@intrinsic
def spread(context: Any, number: Any) -> Any:
    """Eight copies of a number, to start a variable that will hold lanes."""
    return _LANES(_LANES), lambda _, builder, __, args: args[0]


@intrinsic
def power(context: Any, base: Any, exponent: Any) -> Any:
    return _LANES(_LANES, _LANES), _llvm("pow")


@intrinsic
def fma(context: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c, in one instruction where the processor has it."""
    return _LANES(_LANES, _LANES, _LANES), _llvm("fmuladd")


@intrinsic
def where(context: Any, mask: Any, yes: Any, no: Any) -> Any:
    return _LANES(_MASK, _LANES, _LANES), lambda _, builder, __, args: builder.select(*args)


@intrinsic
def binary_exponent(context: Any, x: Any) -> Any:
    """floor(log2(x)), for a positive x that is not subnormal."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        biased = builder.lshr(builder.bitcast(arguments[0], _BITS), _BITS([52] * WIDTH))
        placed = builder.or_(biased, builder.bitcast(_VECTOR([2.0**52] * WIDTH), _BITS))
        return builder.fsub(builder.bitcast(placed, _VECTOR), _EXPONENT_BIAS)

    return _LANES(_LANES), emit


@intrinsic
def power_of_two(context: Any, k: Any) -> Any:
    """2^k, for a whole k from -1022 to 1023."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        placed = builder.bitcast(builder.fadd(arguments[0], _EXPONENT_BIAS), _BITS)
        return builder.bitcast(builder.shl(placed, _BITS([52] * WIDTH)), _VECTOR)

    return _LANES(_LANES), emit


@intrinsic
def lane(context: Any, lanes: Any, index: Any) -> Any:
    """One of the eight floats."""
    signature = types.float64(_LANES, types.intp)
    return signature, lambda _, builder, __, args: builder.extract_element(*args)


@intrinsic
def with_lane(context: Any, lanes: Any, index: Any, value: Any) -> Any:
    """`lanes` with one of its floats replaced."""
    signature = _LANES(_LANES, types.intp, types.float64)
    return signature, lambda _, builder, __, a: builder.insert_element(a[0], a[2], a[1])


@intrinsic
def as_lanes(context: Any, floats: Any) -> Any:
    """View a flat float64 array as an array of lanes, an eighth as long."""
    view_type = types.Array(_LANES, 1, "C", aligned=False)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        source = context.make_array(floats)(context, builder, arguments[0])
        view = context.make_array(view_type)(context, builder)
        size = context.get_constant(types.intp, 8 * WIDTH)
        populate_array(
            view,
            data=builder.bitcast(source.data, view.data.type),
            shape=[builder.udiv(source.nitems, size.type(WIDTH))],
            strides=[size],
            itemsize=size,
            meminfo=None,
        )
        return view._getvalue()

    return view_type(floats), emit


@intrinsic
def transpose(context: Any, array: Any, source: Any, target: Any) -> Any:
    """Copy the eight lanes from index `source` on to `target` on, with rows and columns swapped."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        old, new = (
            [cgutils.gep(builder, builder.gep(data, [start]), i) for i in range(WIDTH)]
            for start in arguments[1:]
        )
        rows = [builder.load(place, align=8) for place in old]
        # Swap single floats across the diagonal, then squares of two, then squares of four.
        for size in (1, 2, 4):
            upper = [WIDTH + j - size if j & size else j for j in range(WIDTH)]
            for i in (i for i in range(WIDTH) if not i & size):
                rows[i], rows[i + size] = (
                    builder.shuffle_vector(rows[i], rows[i + size], _PICKS(picks))
                    for picks in (upper, [j + size for j in upper])
                )
        for row, place in zip(rows, new, strict=True):
            builder.store(row, place, align=8)
        return context.get_dummy_value()

    return types.void(array, types.intp, types.intp), emit


def scratch_space(lanes: int) -> Floats:
    """Room for so many lanes, each on a cache line of its own."""
    floats = np.zeros((lanes + 1) * WIDTH)
    start = -floats.ctypes.data // floats.itemsize % WIDTH
    return floats[start : start + lanes * WIDTH]


@helper
def load_points(points: Floats, first: int, x: LanesArray) -> None:
    """Put eight points, from row `first` on, in the lanes of `x`. The last row fills any gap."""
    last = len(points) - 1
    for j in range(points.shape[1]):
        column = spread(0.0)
        for i in range(WIDTH):
            column = with_lane(column, i, points[unsigned(min(first + i, last)), j])
        x[j] = column


@helper
def store_values(values: Lanes, first: int, out: Floats) -> None:
    """Write the lanes that belong to real points."""
    for i in range(WIDTH):
        if first + i < len(out):
            out[unsigned(first + i)] = lane(values, i)
