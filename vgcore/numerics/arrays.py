"""Array types and the few array helpers that the whole package shares."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import wraps
from typing import ParamSpec, Protocol, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
ComplexArray: TypeAlias = NDArray[np.complex128]
IntArray: TypeAlias = NDArray[np.int64]
BoolArray: TypeAlias = NDArray[np.bool_]
TextArray: TypeAlias = NDArray[np.str_]
Shape: TypeAlias = tuple[int, ...]
# An index that selects cells of a vector. The tuple form returns them as a column.
Index: TypeAlias = slice | IntArray | tuple[slice, None]

# Result types: a scalar or an array, depending on how the inputs broadcast.
Numbers: TypeAlias = float | Array
ComplexNumbers: TypeAlias = complex | ComplexArray
Counts: TypeAlias = int | IntArray
Flags: TypeAlias = bool | np.bool_ | BoolArray

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Element = TypeVar("Element", bound=np.generic)
Element_co = TypeVar("Element_co", bound=np.generic, covariant=True)
Inexact = TypeVar("Inexact", bound=np.inexact)


class SupportsArray(Protocol[Element_co]):
    """A NumPy array or scalar, a pandas Series, or anything else that converts to an array."""

    def __array__(self) -> NDArray[Element_co]: ...


# Argument types. The nesting is spelt out, because a recursive type would let in `str`, a sequence of itself.
_Real: TypeAlias = float | SupportsArray[np.floating | np.integer]
NumbersLike: TypeAlias = _Real | Sequence[_Real] | Sequence[Sequence[_Real]] | Sequence[Sequence[Sequence[_Real]]]
_Complex: TypeAlias = complex | SupportsArray[np.number]
ComplexLike: TypeAlias = _Complex | Sequence[_Complex] | Sequence[Sequence[_Complex]]

# glibc hands freed memory back to the system until it has once seen a large block freed, and faulting
# the pages of every temporary back in costs a third of a surface's time. This block is never touched.
np.empty(2**21)

_SINGLE_THREADED = 2**18  # multiplications
_BAND = 6  # rows of a matrix. One call multiplies all bands of rows, whereas chunks of columns need a call each.
_SHORT_BUFFER = 256  # elements


def cosine_and_sine(phase: Array, modulus: Numbers, out: ComplexArray | None = None) -> tuple[Array, Array]:
    """Return modulus·cos(phase) and modulus·sin(phase), shaped like `phase`. Write them into `out`, if given.

    With t = tan(phase/2), 1 + cos = 2/(1 + t²) and sin = t·(1 + cos). One tangent costs less than a sine and a cosine,
    and far less on processors where NumPy vectorises it.
    """
    tangent = 0.5 * phase
    np.tan(tangent, out=tangent)
    lifted = tangent * tangent
    lifted += 1.0
    np.divide(modulus, lifted, out=lifted)
    lifted += lifted
    sine = np.multiply(lifted, tangent, out=tangent if out is None else out.imag)
    return np.subtract(lifted, modulus, out=lifted if out is None else out.real), sine


def from_polar(modulus: Numbers, phase: Array) -> ComplexArray:
    """Return modulus·e^(i·phase), shaped like `phase`."""
    result = np.empty(phase.shape, dtype=complex)
    cosine_and_sine(phase, modulus, result)
    return result


def unbuffered(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorate a function so that it runs with a small NumPy buffer size.

    NumPy copies a broadcast operand into a buffer whenever its rows are shorter than that buffer. With rows of a few
    hundred cells, the copy takes as long as the arithmetic.
    """

    @wraps(function)
    def wrapper(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        with np.errstate():  # which restores the size on leaving
            np.setbufsize(_SHORT_BUFFER)
            return function(*arguments, **keywords)

    return wrapper


def anywhere(values: Numbers | Flags) -> bool:
    """Return whether any value is true or nonzero. On a scalar this takes a tenth of the time of `np.any`."""
    return bool(np.count_nonzero(values) if isinstance(values, np.ndarray) else values)


def product(matrix: NDArray[np.floating], values: NDArray[Inexact]) -> NDArray[Inexact]:
    """Multiply a small real matrix by a wide real or complex one, in pieces that BLAS keeps on one thread.

    With the other cores busy, as on a shared server, waiting for BLAS's threads makes it ten times slower.
    """
    columns = np.ascontiguousarray(values).view(float)
    if matrix.size * columns.shape[1] <= _SINGLE_THREADED:
        return (matrix @ columns).view(values.dtype)
    rows, inner = matrix.shape
    if rows % _BAND == 0 and _BAND * columns.size <= _SINGLE_THREADED:
        return (matrix.reshape(-1, _BAND, inner) @ columns).reshape(rows, -1).view(values.dtype)
    result = np.empty((rows, columns.shape[1]))
    for part in chunks(columns.shape[1], _SINGLE_THREADED // matrix.size):
        np.matmul(matrix, columns[:, part], out=result[:, part])
    return result.view(values.dtype)


def log1p_complex(z: Numbers | ComplexNumbers) -> ComplexArray:
    """Return the principal ln(1 + z), accurate near z = 0 (where NumPy's is not) and near z = −1."""
    x, y = np.asarray(z.real), np.asarray(z.imag)
    excess = x * (2 + x) + y * y  # |1 + z|² − 1
    modulus = np.asarray(0.5 * np.log1p(excess))
    if anywhere(is_extreme := (excess < -0.9) | (excess > 1e300)):
        modulus[is_extreme] = np.log(np.hypot(1 + x[is_extreme], y[is_extreme]))
    return joined(modulus, np.arctan2(y, 1 + x))


def expm1_complex(z: ComplexArray) -> ComplexArray:
    """Return e^z − 1, accurate near z = 0. With t = tan(y/2), 1 − cos y = t·sin y, and that is three times as quick."""
    grown, tangent = np.expm1(z.real), np.tan(0.5 * z.imag)
    sine = (grown + 1) * (2 * tangent / (1 + tangent * tangent))
    return joined(grown - tangent * sine, sine)


def sqrt_complex(z: ComplexArray) -> ComplexArray:
    """Return the principal square root, in a third of NumPy's time. |z| must be under 1e150."""
    x, y = z.real, z.imag
    larger = np.sqrt(0.5 * (np.sqrt(x * x + y * y) + np.abs(x)))
    smaller = 0.5 * y / np.maximum(larger, 1e-300)
    return joined(np.where(x < 0, np.abs(smaller), larger), np.where(x < 0, np.copysign(larger, y), smaller))


def joined(real: Array, imag: Array) -> ComplexArray:
    """Return real + i·imag, for two arrays of one shape, with no arithmetic."""
    result = np.empty(real.shape, complex)
    result.real, result.imag = real, imag
    return result


def alike(*columns: Array | IntArray) -> list[IntArray]:
    """Return the places of the cells, in sorted groups that agree in every column."""
    order = np.lexsort(columns)
    differs = np.diff(np.array(columns)[:, order]).any(axis=0)
    return np.split(order, np.flatnonzero(differs) + 1) if order.size else []


def groups(size: int, *columns: Numbers | IntArray) -> tuple[IntArray, IntArray]:
    """Group the cells that agree in every column. Return one cell of each group, and each cell's group."""
    table = np.array([np.zeros(size), *(column for column in columns if np.ndim(column))])
    order = np.lexsort(table)
    starts = np.ones(size, bool)
    starts[1:] = (table[:, order[1:]] != table[:, order[:-1]]).any(axis=0)
    group = np.empty(size, int)
    group[order] = np.cumsum(starts) - 1
    return order[starts], group


@overload
def flatten(value: NDArray[Element], shape: Shape) -> NDArray[Element]: ...
@overload
def flatten(value: float, shape: Shape) -> Array: ...
def flatten(value: float | NDArray[np.generic], shape: Shape) -> NDArray[np.generic]:
    """Return a fresh vector that holds `value` broadcast to `shape`."""
    result = np.empty(shape, dtype=np.result_type(value))
    result[...] = value
    return result.reshape(-1)


def cells_by_model(models: Shape, cells: Shape) -> IntArray:
    """Return the flat indices of the cells, in one row for each model that is broadcast over them."""
    count = math.prod(models)
    return np.argsort(flatten(np.arange(count).reshape(models), cells), kind="stable").reshape(count, -1)


def joint_shape(shapes: Iterable[Shape]) -> Shape:
    """Return the shape that `shapes` broadcast to. The slow NumPy call is skipped when they are all the same."""
    distinct = set(shapes)
    return np.broadcast_shapes(*distinct) if len(distinct) > 1 else next(iter(distinct), ())


def chunks(count: int, size: int) -> Iterator[slice]:
    """Return slices that cover `count` items, at most `size` at a time, to bound memory and stay in cache."""
    size = max(size, 1)
    return (slice(start, start + size) for start in range(0, count, size))
