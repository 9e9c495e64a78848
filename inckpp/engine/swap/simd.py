"""A vector of 64 single-precision numbers, for use inside kernels.

LLVM keeps such a value in registers and splits it to suit the processor. The loops of the swap search run
about ten times as fast this way as when the compiler is left to vectorise them.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from inckpp.engine.compiling import IS_COMPILED


def _has_avx512() -> bool:
    try:
        return bool(binding.get_host_cpu_features().get("avx512f"))
    except RuntimeError:  # LLVM cannot tell on every system.
        return False


LANES = 64
# The distance loops hold several vectors at once. Only AVX-512 has the registers for that, so elsewhere
# they go over each vector in two pieces. No lane's arithmetic changes, and so no result.
PIECES = 1 if _has_avx512() else 2

# Matrix products hold six sums at once, so there a vector goes in narrower strips.
STRIP = LANES if PIECES == 1 else LANES // 4

_INDEX = ir.IntType(32)


class Vector(types.Type):
    def __init__(self, lanes: int) -> None:
        self.floats = ir.VectorType(ir.FloatType(), lanes)
        super().__init__(f"Vector{lanes}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, numba_type.floats)


_SIZES = (LANES, LANES // PIECES, STRIP)
# Callers leave out the first argument of an intrinsic, which a type checker cannot know.
_intrinsic: Callable[[Any], Any] = intrinsic


def _shuffle(builder: Any, vector: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, len(lanes)), lanes))


def _address(context: Any, builder: Any, kind: Vector, array_type: Any, array: Any, position: Any) -> Any:
    if array_type.dtype != types.float32 or array_type.layout != "C":
        raise TypeError("vectors live in contiguous float32 arrays")
    first = context.make_array(array_type)(context, builder, array).data
    return builder.gep(builder.bitcast(first, kind.floats.as_pointer()), [position])


def _loader(kind: Vector) -> Any:
    def typed(typing: Any, array: Any, position: Any) -> Any:
        """The vector at `position`, which counts vectors of its own size from the start of the array."""

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.load(_address(context, builder, kind, array, *values), align=4)

        return kind(array, types.int64), emit

    return intrinsic(typed)


@_intrinsic
def store(typing: Any, array: Any, position: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, vector, array, *values[:2]), align=4)
        return context.get_dummy_value()

    return types.none(array, types.int64, vector), emit


def _splatter(kind: Vector) -> Any:
    def typed(typing: Any, number: Any) -> Any:
        """The number in every lane."""

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            single = builder.insert_element(ir.Constant(kind.floats, ir.Undefined), values[0], _INDEX(0))
            return _shuffle(builder, single, [0] * kind.floats.count)

        return kind(types.float32), emit

    return intrinsic(typed)


@_intrinsic
def if_less(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the lanes where left < right, and `otherwise` elsewhere, as where either is NaN."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", values[0], values[1]), values[2], values[3])

    return left(left, left, left, left), emit


def _lesser(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), left, right)


def _greater(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    return lambda builder, left, right: getattr(builder, instruction)(left, right, flags=["contract"])


def _of_one(build: Callable[..., Any], result: Any = None) -> Any:
    def typed(typing: Any, vector: Any) -> Any:
        return (result or vector)(vector), lambda context, builder, signature, values: build(builder, *values)

    return intrinsic(typed)


def _of_two(build: Callable[..., Any]) -> Any:
    def typed(typing: Any, left: Any, right: Any) -> Any:
        return left(left, left), lambda context, builder, signature, values: build(builder, *values)

    return intrinsic(typed)


def _each_lane(name: str) -> Any:
    def build(builder: Any, vector: Any) -> Any:
        shape = ir.FunctionType(vector.type, [vector.type])
        symbol = f"llvm.{name}.v{vector.type.count}f32"
        function = builder.module.globals.get(symbol) or ir.Function(builder.module, shape, symbol)
        return builder.call(function, [vector])

    return _of_one(build)


def _across_lanes(combine: Callable[..., Any]) -> Any:
    def build(builder: Any, vector: Any) -> Any:
        while (half := vector.type.count // 2) > 0:
            halves = (_shuffle(builder, vector, list(range(first, first + half))) for first in (0, half))
            vector = combine(builder, *halves)
        return builder.extract_element(vector, _INDEX(0))

    return _of_one(build, types.float32)


def _give_operator(symbol: Callable[..., Any], instruction: str) -> None:
    def typed(left: Any, right: Any) -> Any:
        return left if isinstance(left, Vector) and left == right else None

    type_callable(symbol)(lambda typing: typed)
    lower_builtin(symbol, Vector, Vector)(
        lambda context, builder, signature, values: _arithmetic(instruction)(builder, *values)
    )


load, load_piece, load_strip = (_loader(Vector(lanes)) for lanes in _SIZES)
splat, splat_piece, splat_strip = (_splatter(Vector(lanes)) for lanes in _SIZES)
lesser, greater = _of_two(_lesser), _of_two(_greater)
magnitude, root = _each_lane("fabs"), _each_lane("sqrt")
lane_sum, lane_min = _across_lanes(_arithmetic("fadd")), _across_lanes(_lesser)
_give_operator(operator.add, "fadd")
_give_operator(operator.sub, "fsub")
_give_operator(operator.mul, "fmul")
_give_operator(operator.truediv, "fdiv")

if not IS_COMPILED:  # The same on NumPy's arrays, for stepping through a kernel in a debugger.

    def _plain_store(array: Any, position: int, vector: Any) -> None:
        array.reshape(-1, len(vector))[position] = vector

    load, load_piece, load_strip = (lambda array, at, n=n: array.reshape(-1, n)[at].copy() for n in _SIZES)
    splat, splat_piece, splat_strip = (lambda number, n=n: np.full(n, number, np.float32) for n in _SIZES)
    store, if_less = (
        _plain_store,
        lambda left, right, then, otherwise: np.where(left < right, then, otherwise),
    )
    lesser, greater, magnitude, root, lane_sum, lane_min = np.fmin, np.fmax, np.abs, np.sqrt, np.sum, np.min
