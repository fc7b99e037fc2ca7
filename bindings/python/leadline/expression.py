"""Arrays of expressions, with NumPy's shapes, indexing and broadcasting.

An expression belongs to no model. It only records an operation and its shape; see _nodes.py. The library does the
algebra when a problem is built.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NoReturn, TypeAlias, Union

import numpy as np
from numpy.typing import NDArray

from leadline._arrays import Indices, MatrixLike, Shape
from leadline.errors import ArgumentError

ExpressionLike: TypeAlias = Union["Expression", MatrixLike, Sequence["ExpressionLike"]]
Axis: TypeAlias = int | tuple[int, ...] | None

_MOST_ENTRIES_PRINTED = 36


class Expression:
    """An array of functions of variables. Comparing one by <=, >=, ==, << or >> makes a constraint."""

    __slots__ = ("shape", "_depth", "_positions")
    shape: Shape
    _depth: int  # is greater than that of each operand

    def _operands(self) -> Sequence[Expression]:
        return ()

    @property
    def ndim(self) -> int:
        """The number of dimensions."""
        return len(self.shape)

    @property
    def size(self) -> int:
        """The number of entries."""
        return math.prod(self.shape)

    @property
    def value(self) -> Any:
        """A float or an array, at the variables' values; NaN where it is undefined. None if a variable has no value."""
        return _builder.evaluate(self)

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a scalar expression has no length")
        return self.shape[0]

    def __iter__(self) -> Iterator[Expression]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"<Expression of shape {self.shape}>"

    def __str__(self) -> str:
        """The entries multiplied out, if they are few."""
        return _builder.write_out(self) if self.size <= _MOST_ENTRIES_PRINTED else repr(self)

    # Rearranging. NumPy moves the numbers of the entries, so every rule of its indexing holds.

    def _numbering(self) -> tuple[Expression, Indices]:
        """An expression that holds these entries, and their numbers in it."""
        try:
            return self, self._positions
        except AttributeError:
            self._positions: Indices = np.arange(self.size).reshape(self.shape)
            return self, self._positions

    def _moved(self, move: Callable[[Indices], Any]) -> Expression:
        base, positions = self._numbering()
        with _nodes.shape_errors():
            return _nodes.select(base, move(positions))

    def __getitem__(self, key: Any) -> Expression:
        base, positions = self._numbering()
        return _nodes.select(base, positions[key])

    @property
    def T(self) -> Expression:
        """The transpose."""
        return self.transpose()

    def transpose(self, axes: Sequence[int] | None = None) -> Expression:
        """Reverses the axes, or puts them in this order."""
        return self._moved(lambda positions: positions.transpose(axes))

    def reshape(self, *shape: Any, order: Literal["C", "F"] = "C") -> Expression:
        """By rows as in NumPy, or by columns for the order "F". One dimension may be -1."""
        return self._moved(lambda positions: positions.reshape(*shape, order=order))

    def flatten(self, order: Literal["C", "F"] = "C") -> Expression:
        """The entries in one dimension."""
        return self.reshape(-1, order=order)

    def sum(self, axis: Axis = None, keepdims: bool = False) -> Expression:
        """Of all entries, or along some axes."""
        return _nodes.total(self, axis, keepdims)

    # Arithmetic. As in NumPy, * works entry by entry, and @ is the matrix product.

    def __add__(self, other: ExpressionLike) -> Expression:
        return _nodes.add(self, other)

    def __radd__(self, other: ExpressionLike) -> Expression:
        return _nodes.add(other, self)

    def __sub__(self, other: ExpressionLike) -> Expression:
        return _nodes.subtract(self, other)

    def __rsub__(self, other: ExpressionLike) -> Expression:
        return _nodes.subtract(other, self)

    def __mul__(self, other: ExpressionLike) -> Expression:
        return _nodes.times(self, other)

    __rmul__ = __mul__

    def __truediv__(self, other: ExpressionLike) -> Expression:
        return _nodes.divide(self, other)

    def __rtruediv__(self, other: ExpressionLike) -> Expression:
        return _nodes.divide(other, self)

    def __pow__(self, other: ExpressionLike) -> Expression:
        return _nodes.entrywise(_nodes.POWER, self, other)

    def __rpow__(self, other: ExpressionLike) -> Expression:
        return _nodes.entrywise(_nodes.POWER, other, self)

    def __matmul__(self, other: ExpressionLike) -> Expression:
        return _nodes.matmul(self, other)

    def __rmatmul__(self, other: ExpressionLike) -> Expression:
        return _nodes.matmul(other, self)

    def __neg__(self) -> Expression:
        return self * -1.0

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return _nodes.entrywise(_nodes.unary("ABS"), self)

    # Constraints

    def __le__(self, other: ExpressionLike) -> constraints.Comparison:
        return constraints.Comparison(self, "<=", other)

    def __ge__(self, other: ExpressionLike) -> constraints.Comparison:
        return constraints.Comparison(self, ">=", other)

    def __eq__(self, other: ExpressionLike) -> constraints.Comparison:  # type: ignore[override]
        return NotImplemented if other is None or isinstance(other, str) else constraints.Comparison(self, "==", other)

    __hash__ = object.__hash__

    def __rshift__(self, other: ExpressionLike) -> constraints.MatrixInequality:
        return constraints.MatrixInequality(larger=self, smaller=other)

    def __lshift__(self, other: ExpressionLike) -> constraints.MatrixInequality:
        return constraints.MatrixInequality(larger=other, smaller=self)

    __rlshift__ = __rshift__
    __rrshift__ = __lshift__

    def __lt__(self, other: object) -> NoReturn:
        raise ArgumentError(
            "a strict inequality is no constraint: use <= or >= with a margin; or less, minimum, maximum"
        )

    __gt__ = __lt__

    def __ne__(self, other: object) -> bool:
        if other is None or isinstance(other, str):
            return True
        raise ArgumentError("!= is no constraint: keep the two sides apart by a margin, as in abs(x - y) >= 1")

    def __bool__(self) -> NoReturn:
        raise TypeError("an expression is neither true nor false: test its .value, or use the function where")

    def __float__(self) -> NoReturn:
        raise TypeError("an expression is no number: take its .value, or use leadline's functions in place of math's")

    # NumPy and SciPy hand their operations over through these three.

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        """As one opaque object, which makes a sparse matrix on the left leave the operation to this expression."""
        holder = np.empty((), dtype=object)
        holder[()] = self
        return holder

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        return _numpy.apply_ufunc(ufunc, method, inputs, keywords)

    def __array_function__(self, function: Any, types: object, arguments: Any, keywords: Any) -> Any:
        return _numpy.apply_function(function, arguments, keywords)


# Each of these builds on the class above.
from leadline import _builder, _nodes, _numpy, constraints  # noqa: E402
