"""Numbers from the user, checked before the library sees them, and numbers from the library."""

import ctypes
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from leadline.errors import ArgumentError

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Shape: TypeAlias = tuple[int, ...]


class Sparse(Protocol):
    """A sparse array or matrix of SciPy, which this package does not need to import."""

    @property
    def shape(self) -> Shape: ...
    def tocoo(self) -> Any: ...
    def toarray(self) -> Any: ...


MatrixLike: TypeAlias = ArrayLike | Sparse


class Triplets(NamedTuple):
    """The entries of a sparse matrix. Those at one place add up."""

    rows: Indices
    columns: Indices
    values: Floats


def is_sparse(value: object) -> TypeGuard[Sparse]:
    return hasattr(value, "tocoo")


def subscript(index: tuple[Any, ...]) -> str:
    """[1,2] for an entry of a matrix, and nothing for a scalar."""
    return f"[{','.join(map(str, index))}]" if index else ""


def entry_names(name: str, shape: Shape) -> list[str]:
    """P[0,0], P[0,1], ... by rows."""
    if not shape:
        return [name]
    starts = [f"{name}["]
    for length in shape[:-1]:
        starts = [f"{start}{index}," for start in starts for index in range(length)]
    return [f"{start}{index}]" for start in starts for index in range(shape[-1])]


def real_array(value: Any, what: str) -> Floats:
    """A new dense array, of any real numbers."""
    try:
        array = np.asarray(value.toarray() if is_sparse(value) else value)
    except ValueError as error:
        raise ArgumentError(f"{what} is no rectangular array: {error}") from None
    if array.dtype.kind == "c":
        raise ArgumentError(f"{what} is complex; leadline works with real numbers")
    if array.dtype.kind not in "biufO" or (array.dtype.kind == "O" and any(each is None for each in array.flat)):
        raise TypeError(f"{what} must be made of numbers, and is {value!r:.80}")
    return array.astype(np.float64, order="C")


def require_defined(array: Floats, what: str, *, finite: bool) -> Floats:
    """The array, unless it holds a NaN, or an infinite number where it must be finite."""
    is_bad = ~np.isfinite(array) if finite else np.isnan(array)
    if is_bad.any():
        index = np.unravel_index(is_bad.argmax(), array.shape)
        place = f"entry {subscript(index)} of " if index else ""
        raise ArgumentError(f"{place}{what} is {'NaN' if np.isnan(array[index]) else 'infinite'}")
    return array


def fitted(array: Floats, shape: Shape, what: str) -> Floats:
    """The array, broadcast to this shape."""
    try:
        return array if array.shape == shape else np.broadcast_to(array, shape)
    except ValueError:
        raise ArgumentError(f"{what} has the shape {array.shape}, and needs {shape}") from None


def vector(value: Any, length: int, what: str, *, finite: bool = True) -> Floats:
    """A number stands for a vector that repeats it, and a row or a column for its entries."""
    array = require_defined(real_array(value, what), what, finite=finite)
    if array.ndim > 0 and array.shape not in ((length,), (length, 1), (1, length)):
        raise ArgumentError(f"{what} has the shape {array.shape}, and needs ({length},)")
    return np.broadcast_to(array.ravel(), length)


def limits(value: Any, missing: float, shape: Shape, what: str) -> Floats:
    """Bounds on one side, of which None is a missing one."""
    if value is None:
        return np.full(shape, missing)
    if isinstance(value, list | tuple):
        value = [missing if each is None else each for each in value]
    array = fitted(require_defined(real_array(value, what), what, finite=False), shape, what)
    if (array == -missing).any():
        raise ArgumentError(f"{what} is {-missing}, which no number can meet")
    return array


def matrix_shape(matrix: Any, columns: int, what: str) -> Shape:
    shape: Shape = matrix.shape if is_sparse(matrix) else real_array(matrix, what).shape
    if len(shape) != 2 or shape[1] != columns:
        raise ArgumentError(f"{what} has the shape {shape}, and needs two dimensions and {columns} columns")
    return shape


def nonzeros(matrix: Any, what: str) -> Triplets:
    """Of a matrix of two dimensions, dense or sparse, whatever its numbers."""
    if not is_sparse(matrix):
        dense = real_array(matrix, what)
        rows, columns = np.nonzero(dense)
        return Triplets(rows, columns, dense[rows, columns])
    entries = matrix.tocoo()
    return Triplets(entries.row.astype(np.intp), entries.col.astype(np.intp), real_array(entries.data, what))


def triplets(matrix: Any, what: str) -> Triplets:
    """The nonzeros, which must be finite."""
    entries = nonzeros(matrix, what)
    for bad in np.flatnonzero(~np.isfinite(entries.values))[:1]:
        require_defined(
            entries.values[bad], f"entry [{entries.rows[bad]},{entries.columns[bad]}] of {what}", finite=True
        )
    return entries


def indices(value: ArrayLike, count: int, what: str) -> Indices:
    """Distinct indices below the count, from a list of them or from a mask of booleans."""
    array = np.asarray(value)
    if array.dtype.kind == "b":
        return np.flatnonzero(vector(array, count, what))
    if array.ndim != 1 or (array.size > 0 and array.dtype.kind not in "iu"):
        raise ArgumentError(f"{what} must be a list of indices, or a mask of booleans")
    if ((array < 0) | (array >= count)).any() or np.unique(array).size < array.size:
        raise ArgumentError(f"{what} must be distinct indices from 0 to {count - 1}, or a mask of booleans")
    return array.astype(np.intp)


def view_of(address: int, count: int) -> Floats:
    """The library's own array, which must not outlive the call that lent it."""
    return np.frombuffer(memoryview((ctypes.c_double * count).from_address(address)), np.float64)


def copy_of(address: int | None, count: int) -> Floats | None:
    return None if address is None else view_of(address, count).copy()
