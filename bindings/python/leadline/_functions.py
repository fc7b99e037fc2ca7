"""A user's functions and derivatives, as the callbacks of leadline_nlp. What they return is checked at every call."""

import ctypes
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from leadline._arrays import Floats, MatrixLike, Shape, is_sparse, matrix_shape, nonzeros, real_array, view_of
from leadline._monitor import Monitor, OnPoint
from leadline.errors import ArgumentError

_POINTER = ctypes.c_void_p
_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int, _POINTER, _POINTER, _POINTER)
_HESSIAN = ctypes.CFUNCTYPE(ctypes.c_int, _POINTER, _POINTER, ctypes.c_double, _POINTER, _POINTER)
_OBSERVER = ctypes.CFUNCTYPE(ctypes.c_int, _POINTER, _POINTER, ctypes.c_double)


def _without_ones(shape: Shape) -> Shape:
    return tuple(length for length in shape if length != 1)


def returned(value: Any, shape: Shape, name: str) -> Any:
    """What a function returned, as an array of this shape, or as the sparse matrix that it is."""
    what = f"what the {name} returned"
    array = value if is_sparse(value) and value.shape == shape and len(shape) == 2 else real_array(value, what)
    if _without_ones(array.shape) != _without_ones(shape):
        raise ArgumentError(f"the {name} returned the shape {array.shape}, and must return {shape}")
    return array.reshape(shape) if isinstance(array, np.ndarray) else array


class Layout:
    """The places of a derivative's entries in the order in which the library takes them."""

    def __init__(self, name: str, shape: Shape, pattern: MatrixLike | None, *, is_symmetric: bool = False) -> None:
        self.name, self.shape, self.has_pattern, self._is_symmetric = name, shape, pattern is not None, is_symmetric
        if pattern is None:
            rows, columns = np.tril_indices(shape[0]) if is_symmetric else np.indices(shape).reshape(2, -1)
        elif matrix_shape(pattern, shape[1], f"the pattern of the {name}") != shape:
            raise ArgumentError(f"the pattern of the {name} needs the shape {shape}")
        else:
            rows, columns, _ = nonzeros(pattern, f"the pattern of the {name}")
            if is_symmetric:
                rows, columns = np.maximum(rows, columns), np.minimum(rows, columns)
        self._keys = np.unique(rows * shape[1] + columns)
        self.rows, self.columns = np.divmod(self._keys, shape[1])

    def entries(self, value: Any) -> Floats:
        """Of a dense or sparse matrix. A nonzero outside the pattern would make every step wrong, and is refused."""
        matrix = returned(value, self.shape, self.name)
        if not self.has_pattern:
            return real_array(matrix, self.name)[self.rows, self.columns]
        rows, columns, values = nonzeros(matrix, self.name)
        counts = (values != 0) & (rows >= columns if self._is_symmetric else True)
        keys = (rows * self.shape[1] + columns)[counts]
        for key in keys[~np.isin(keys, self._keys)][:1].tolist():
            raise ArgumentError(f"the {self.name} has a nonzero at {divmod(key, self.shape[1])}, outside its pattern")
        return np.bincount(self._keys.searchsorted(keys), values[counts], len(self._keys)).astype(np.float64)


class Adapter:
    """Makes the callbacks, and keeps them alive. The user's functions get copies, which they may keep or change."""

    def __init__(self, monitor: Monitor, variable_count: int) -> None:
        self._monitor, self._count = monitor, variable_count
        self._callbacks: list[object] = []

    def array(self, function: Callable[[Floats], Any] | None, shape: Shape, name: str) -> object:
        """For a function that returns a number or a vector."""
        size = math.prod(shape)
        return function and self._filling(function, lambda value: returned(value, shape, name).reshape(size))

    def jacobian(self, function: Callable[[Floats], Any], layout: Layout) -> object:
        return self._filling(function, layout.entries)

    def hessian(self, function: Callable[[Floats, float, Floats], Any], layout: Layout, weight_count: int) -> object:
        count = self._count

        def fill(x: int, objective_weight: float, weights: int, out: int) -> None:
            value = function(view_of(x, count).copy(), objective_weight, view_of(weights, weight_count).copy())
            view_of(out, len(layout.rows))[:] = layout.entries(value)

        return self._keep(_HESSIAN, fill)

    def observer(self, function: OnPoint | None) -> object:
        count = self._count
        return function and self._keep(_OBSERVER, lambda x, objective: function(objective, view_of(x, count).copy()))

    def _filling(self, function: Callable[[Floats], Any], flatten: Callable[[Any], Floats]) -> object:
        count = self._count

        def fill(x: int, out: int) -> None:
            entries = flatten(function(view_of(x, count).copy()))
            view_of(out, len(entries))[:] = entries

        return self._keep(_FUNCTION, fill)

    def _keep(self, prototype: Any, function: Callable[..., object]) -> object:
        self._callbacks.append(prototype(self._monitor.guard(function)))
        return self._callbacks[-1]
