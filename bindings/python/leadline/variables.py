"""The unknowns of a problem, and its data that change between solves."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import Floats, Indices, Shape, entry_names, fitted, limits, real_array, require_defined
from leadline._nodes import Leaf
from leadline.errors import ArgumentError
from leadline.expression import Expression

_Side: TypeAlias = float | Floats
_MOST_ENTRIES = 10**8  # of one of the library's matrices
# Loops take x[i] of a short x again and again. Keeping those spares the garbage collector a node for each use.
_MOST_KEPT_ITEMS = 2000
_FLAG_TYPES = {bool, np.bool_, int}
_serial_numbers = itertools.count(1)

# As the library's test of a matrix inequality, relative to the largest entry.
_SYMMETRY_TOLERANCE = 1e-10


def is_symmetric(matrix: Any) -> bool:
    """To round-off, of a square array or sparse matrix."""
    return 0 in matrix.shape or bool(abs(matrix - matrix.T).max() <= _SYMMETRY_TOLERANCE * abs(matrix).max())


def _as_shape(shape: Any) -> Shape:
    lengths = tuple(map(operator.index, shape if hasattr(shape, "__len__") else [shape]))
    if min(lengths, default=0) < 0:
        raise ArgumentError(f"a shape cannot be {lengths}")
    if math.prod(lengths) > _MOST_ENTRIES:
        raise ArgumentError(f"the shape {lengths} is too large: an array has at most {_MOST_ENTRIES:,} entries")
    return lengths


class _Named(Leaf):
    __slots__ = ("name", "_serial_number", "_items")

    def __init__(self, shape: int | Sequence[int], name: str | None, prefix: str) -> None:
        if name is not None and not isinstance(name, str):
            raise TypeError(f"a name must be text, not {name!r}; a shape is one tuple, as in Variable((2, 3))")
        super().__init__(_as_shape(shape), None)
        self._serial_number = next(_serial_numbers)
        self.name = name or f"{prefix}{self._serial_number}"
        self._items: dict[int, Expression] = {}

    def __getitem__(self, key: Any) -> Expression:
        if type(key) is not int or not 0 <= key < _MOST_KEPT_ITEMS:
            return super().__getitem__(key)
        if key not in self._items:
            self._items[key] = super().__getitem__(key)
        return self._items[key]

    @property
    def value(self) -> Any:
        """A float or an array, or None. A solve starts from a variable's value, and replaces it."""
        return self._value if self.shape or self._value is None else float(self._value)

    @value.setter
    def value(self, value: ArrayLike | None) -> None:
        self._value = None if value is None else self._checked(value)

    def _checked(self, value: ArrayLike) -> Floats:
        what = f"the value of {self.name}"
        array = require_defined(real_array(value, what), what, finite=True)
        if array.ndim > 0 and array.shape != self.shape:
            raise ArgumentError(f"{what} has the shape {array.shape}, and needs {self.shape}")
        return fitted(array, self.shape, what).copy()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.shape}, name={self.name!r})"


class Parameter(_Named):
    """Data whose `value` may change from one solve to the next."""

    __slots__ = ()

    def __init__(self, shape: int | Sequence[int] = (), name: str | None = None, *, value: ArrayLike | None = None):
        super().__init__(shape, name, "param")
        self.value = value


class Variable(_Named):
    """An array of unknowns. It belongs to no problem, and may serve in several.

    `bounds` is (lower, upper), each None, a number or an array. A global solve needs them on the variables of
    nonconvex terms. `PSD` and `NSD` make a symmetric matrix semidefinite. `binary` is another name for `boolean`.
    Among fractional integers, the search branches first on those of the highest `priority`.
    """

    __slots__ = ("symmetric", "PSD", "NSD", "integer", "priority", "_count", "_sign_range", "_lower", "_upper")

    def __init__(
        self,
        shape: int | Sequence[int] = (),
        name: str | None = None,
        *,
        bounds: Sequence[ArrayLike | None] | None = None,
        nonneg: bool = False,
        nonpos: bool = False,
        symmetric: bool = False,
        PSD: bool = False,
        NSD: bool = False,
        integer: bool = False,
        boolean: bool = False,
        binary: bool = False,
        priority: int = 0,
        value: ArrayLike | None = None,
    ) -> None:
        super().__init__(shape, name, "var")
        if not {type(integer), type(boolean), type(binary)} <= _FLAG_TYPES:
            raise TypeError("integer and boolean are True or False for a whole variable; hstack joins several")
        self.symmetric, self.PSD, self.NSD = symmetric or PSD or NSD, PSD, NSD
        if self.symmetric and (self.ndim != 2 or self.shape[0] != self.shape[1]):
            raise ArgumentError(f"the symmetric variable {self.name} must be square, not of the shape {self.shape}")
        self._count = self.shape[0] * (self.shape[0] + 1) // 2 if self.symmetric else self.size
        boolean = boolean or binary
        self.integer, self.priority = integer or boolean, operator.index(priority)
        self._sign_range = (0.0 if nonneg or boolean else -math.inf, 0.0 if nonpos else 1.0 if boolean else math.inf)
        self.bounds = bounds
        self.value = value

    @property
    def bounds(self) -> tuple[_Side, _Side]:
        """The lower and the upper bound, each a number or an array. They may be changed between solves."""
        return self._lower, self._upper

    @bounds.setter
    def bounds(self, bounds: Sequence[ArrayLike | None] | None) -> None:
        if bounds is not None and (not hasattr(bounds, "__len__") or len(bounds) != 2):
            raise ArgumentError(f"the bounds of {self.name} must be a pair (lower, upper)")
        lower, upper = (None, None) if bounds is None else bounds
        self._lower, self._upper = self._side(lower, 0), self._side(upper, 1)

    def _side(self, given: ArrayLike | None, side: int) -> _Side:
        implied = self._sign_range[side]
        if given is None:
            return implied
        if isinstance(given, (int, float)) and math.isfinite(given):
            return float((max, min)[side](given, implied))
        tighter = (np.maximum, np.minimum)[side]
        what = f"the {('lower', 'upper')[side]} bound of {self.name}"
        array: Floats = tighter(limits(given, (-math.inf, math.inf)[side], self.shape, what), implied)
        return tighter(array, array.T) if self.symmetric else array

    def _checked(self, value: ArrayLike) -> Floats:
        array = super()._checked(value)
        if self.symmetric and not is_symmetric(array):
            raise ArgumentError(f"the value of {self.name} must be symmetric")
        return array

    # The solver's `_count` unknowns are the entries by rows; of a symmetric matrix, those of its upper triangle.

    def _pack(self, entries: Any) -> list[Any]:
        """One item for each unknown, from a number or from one item for each entry."""
        if isinstance(entries, (int, float)):
            return [entries] * self._count
        array = np.reshape(entries, self.shape)
        packed: list[Any] = (array[np.triu_indices(len(array))] if self.symmetric else array.ravel()).tolist()
        return packed

    def _names(self) -> list[str]:
        names = entry_names(self.name, self.shape)
        return self._pack(names) if self.symmetric else names

    def _layout(self) -> Indices:
        """The number of the unknown at each entry."""
        if not self.symmetric:
            return np.arange(self.size).reshape(self.shape)
        layout = np.empty(self.shape, np.intp)
        rows, columns = np.triu_indices(len(layout))
        layout[rows, columns] = layout[columns, rows] = np.arange(len(rows))
        return layout
