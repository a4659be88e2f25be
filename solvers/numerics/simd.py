"""SIMD vectors for Numba, so that a kernel written for one case computes `LANES` cases at once.

A recursion through time cannot vectorise by itself, because each step waits for the one before.
Independent cases can go side by side, one in each lane of the processor's vectors. A kernel gets
such values from `vectors`, and treats them as floats: arithmetic, `abs`, `min`, `max`, `math.sqrt`
and `math.log` all work lane by lane. It cannot branch on one, and uses `reaches` and `any_lane`.

With compiling switched off there is one lane, and the values are plain floats.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typeconv import Conversion

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined

LANES = 1 if numba.config.DISABLE_JIT else 16  # type: ignore[attr-defined]

_DOUBLES, _INTEGERS = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(64), LANES)
_MANTISSA_BITS, _BITS_OF_ROOT_HALF = 52, 0x3FE6A09E667F3BCD


class _Lanes(types.Type):
    """A number that meets lanes is repeated in each of them."""

    def can_convert_from(self, _: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None

    def unify(self, _: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


_TYPE = _Lanes("Lanes")


@extending.register_model(_Lanes)
class _Model(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _DOUBLES)


@extending.lower_cast(types.Number, _Lanes)  # type: ignore[untyped-decorator]
def _repeated(context: Any, builder: Any, kind: Any, _: Any, number: Any) -> Any:
    double = context.cast(builder, number, kind, types.float64)
    first = builder.insert_element(_DOUBLES(None), double, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


@inlined
def vectors(rows: int, columns: int) -> Floats:
    """A table of vectors, with zero in every lane."""
    return _packed(np.zeros((rows, columns, LANES)))


@inlined
def gather(table: Floats, first: int, into: Floats) -> None:
    """Puts each column of the table in a vector, from this row on. Spare lanes repeat the last."""
    lanes = _unpacked(into)
    for lane in range(LANES):
        row = min(first + lane, len(table) - 1)
        for k in range(table.shape[1]):
            lanes[k, lane] = table[row, k]


@inlined
def scatter(columns: Floats, first: int, table: Floats) -> None:
    """Writes vectors back to the rows of a table, as the reverse of `gather`."""
    lanes = _unpacked(columns)
    for row in range(first, min(first + LANES, len(table))):
        for k in range(table.shape[1]):
            table[row, k] = lanes[k, row - first]


def reaches(value: float, threshold: float) -> float:
    """1 in each lane where the value is at or over the threshold, and 0 in the others."""
    return float(value >= threshold)


def any_lane(value: float) -> bool:
    """Whether any lane is above zero."""
    return value > 0


def _packed(array: Floats) -> Floats:
    """A view of a contiguous array in which its last axis, of length `LANES`, is one vector."""
    return array[..., 0]


def _unpacked(array: Floats) -> Floats:
    return array[..., None]


extending.type_callable(_packed)(
    lambda _: lambda array: types.Array(_TYPE, array.ndim - 1, "C", aligned=False)
)
extending.type_callable(_unpacked)(
    lambda _: lambda array: types.Array(types.float64, array.ndim + 1, "C")
)


@extending.lower_builtin(_packed, types.Array)  # type: ignore[untyped-decorator]
@extending.lower_builtin(_unpacked, types.Array)  # type: ignore[untyped-decorator]
def _viewed(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    view = context.make_array(signature.return_type)(context, builder)
    count, size = (
        signature.return_type.ndim,
        8 * LANES if signature.return_type.dtype == _TYPE else 8,
    )
    shape, strides = (
        [*cgutils.unpack_tuple(builder, axes), cgutils.intp_t(last)][:count]
        for axes, last in ((array.shape, LANES), (array.strides, 8))
    )
    data = builder.bitcast(array.data, view.data.type)
    context.populate_array(
        view, data=data, shape=shape, strides=strides, itemsize=size, meminfo=array.meminfo
    )
    context.nrt.incref(builder, signature.args[0], arguments[0])
    return view._getvalue()


def _define(function: Any, count: int, emit: Callable[..., Any], result: Any = _TYPE) -> None:
    """Gives a function of `count` floats its meaning for lanes, as LLVM instructions."""

    def typed(*kinds: Any) -> Any:
        return result(*[_TYPE] * count) if _TYPE in kinds and len(kinds) == count else None

    typer = (lambda a: typed(a)) if count == 1 else (lambda a, b: typed(a, b))
    extending.type_callable(function)(lambda _: typer)
    extending.lower_builtin(function, *[_Lanes] * count)(
        lambda _, builder, __, arguments: emit(builder, *arguments)
    )


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, *operands: getattr(builder, name)(*operands, flags=("contract",))


def _choice(comparison: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, b, a), b, a)


def _builtin(name: str) -> Callable[..., Any]:
    def emit(builder: Any, x: Any) -> Any:
        kind, full_name = ir.FunctionType(_DOUBLES, [_DOUBLES]), f"llvm.{name}.v{LANES}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), [x])

    return emit


def _any_lane(builder: Any, x: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered(">", x, _DOUBLES(0.0)), ir.IntType(LANES))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


def _log(builder: Any, x: Any) -> Any:
    """With x = m · 2^e and m near 1, ln x = e ln 2 + 2 artanh((m − 1)/(m + 1)), to within 1e-13.

    It is NaN unless x is finite and above zero.
    """
    add, subtract, multiply = map(_arithmetic, ("fadd", "fsub", "fmul"))
    bits, shift, one = builder.bitcast(x, _INTEGERS), _INTEGERS(_MANTISSA_BITS), _DOUBLES(1.0)
    exponent = builder.ashr(builder.sub(bits, _INTEGERS(_BITS_OF_ROOT_HALF)), shift)
    m = builder.bitcast(builder.sub(bits, builder.shl(exponent, shift)), _DOUBLES)
    s = builder.fdiv(subtract(builder, m, one), add(builder, m, one))
    square, series = multiply(builder, s, s), _DOUBLES(2 / 15)
    for odd in range(13, 0, -2):
        series = add(builder, multiply(builder, series, square), _DOUBLES(2 / odd))
    whole = multiply(builder, builder.sitofp(exponent, _DOUBLES), _DOUBLES(math.log(2)))
    valid = builder.and_(
        builder.fcmp_ordered(">", x, _DOUBLES(0.0)),
        builder.fcmp_ordered("<", x, _DOUBLES(math.inf)),
    )
    logarithm = add(builder, whole, multiply(builder, s, series))
    return builder.select(valid, logarithm, _DOUBLES(math.nan))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define(getattr(operator, _name), 2, _arithmetic(_instruction))
    _define(getattr(operator, f"i{_name}"), 2, _arithmetic(_instruction))
_define(operator.neg, 1, _arithmetic("fneg"))
_define(min, 2, _choice("<"))
_define(max, 2, _choice(">"))
_define(abs, 1, _builtin("fabs"))
_define(math.sqrt, 1, _builtin("sqrt"))
_define(math.log, 1, _log)
_define(reaches, 2, lambda b, x, y: b.uitofp(b.fcmp_ordered(">=", x, y), _DOUBLES))
_define(any_lane, 1, _any_lane, types.boolean)
