"""The 20 components of a mixture as one value, held in the processor's vector registers.

numba unrolls a loop this short into scalar code, and an array expression allocates. Inside
compiled functions a `Vector` does `+ - * /` with other vectors and with floats, on any processor.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from tankscreen.kernels.inputs import Floats

COMPONENTS = 20

Vector = Floats  # to the type checker it is the array that it behaves like
Function = TypeVar("Function", bound=Callable[..., Any])

# Five packs of four: LLVM breaks a single vector of 20 into scalars at every branch.
_LANES = 4
_PACKS = COMPONENTS // _LANES
_PACK = ir.VectorType(ir.DoubleType(), _LANES)
_LLVM_TYPE = ir.ArrayType(_PACK, _PACKS)
_ROW = types.Array(types.float64, 1, "C")


def compiled(function: Function) -> Function:
    """Compile a helper that allocates nothing, and so can skip numba's reference counting."""
    options: dict[str, Any] = {"_nrt": False, "forceinline": True, "error_model": "numpy"}
    return cast(Function, numba.njit(**options)(function))


class _VectorType(types.Type):
    pass


_VECTOR = _VectorType("ComponentVector")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _LLVM_TYPE)  # type: ignore[no-untyped-call]


def _packs(builder: Any, value: Any) -> list[Any]:
    """A vector's packs, or a float in every lane of each."""
    if value.type == _LLVM_TYPE:
        return [builder.extract_value(value, index) for index in range(_PACKS)]
    first = builder.insert_element(_PACK(None), value, ir.IntType(32)(0))
    spread = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), _LANES)(None))
    return [spread] * _PACKS


def _address(context: Any, builder: Any, array_type: Any, array: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(data, _LLVM_TYPE.as_pointer())


def _call(builder: Any, name: str, result_type: Any, *args: Any, **flags: Any) -> Any:
    signature = ir.FunctionType(result_type, [arg.type for arg in args])
    function = cgutils.get_or_insert_function(builder.module, signature, f"{name}.v{_LANES}f64")
    return builder.call(function, args, **flags)


@intrinsic
def _load(_: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, row, args[0]), align=8)

    return (_VECTOR(row), emit) if row == _ROW else None


@intrinsic
def _store(_: Any, row: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, args: Any) -> None:
        builder.store(args[1], _address(context, builder, row, args[0]), align=8)

    return (types.none(row, vector), emit) if row == _ROW else None


@intrinsic
def _total(_: Any, vector: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        a, b, c, d, e = _packs(builder, args[0])
        pack = builder.fadd(builder.fadd(builder.fadd(a, b), e), builder.fadd(c, d))
        zero = ir.DoubleType()(-0.0)
        return _call(
            builder, "llvm.vector.reduce.fadd", zero.type, zero, pack, fastmath=["reassoc"]
        )

    return types.float64(vector), emit


@intrinsic
def _root(_: Any, vector: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        roots = [_call(builder, "llvm.sqrt", _PACK, pack) for pack in _packs(builder, args[0])]
        return cgutils.pack_array(builder, roots)

    return _VECTOR(vector), emit


def _lanewise(instruction: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(_: Any, left: Any, right: Any) -> Any:
        def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
            pairs = zip(*(_packs(builder, arg) for arg in args), strict=True)
            return cgutils.pack_array(builder, [instruction(builder, *pair) for pair in pairs])

        return _VECTOR(left, right), emit

    return intrinsic(typed)


def _define(symbol: Callable[[Any, Any], Any], instruction: str) -> None:
    apply = _lanewise(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"]))

    def implementation(left, right):  # type: ignore[no-untyped-def]  # numba wants bare twins
        if _VECTOR in (left, right) and {left, right} <= {_VECTOR, types.float64}:
            return lambda left, right: apply(left, right)
        return None

    overload(symbol, jit_options={"forceinline": True})(implementation)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")

load = cast(Callable[[Floats], Vector], _load)  # the row's length is not checked
store = cast(Callable[[Floats, Vector], None], _store)
total = cast(Callable[[Vector], float], _total)
root = cast(Callable[[Vector], Vector], _root)
lesser: Callable[[Vector, Vector | float], Vector] = _lanewise(
    lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b)
)
