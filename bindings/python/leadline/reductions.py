"""Functions of many entries: sums, extremes, norms and quadratic forms."""

import builtins
import functools
import math
from collections.abc import Callable, Iterator
from typing import Literal

import numpy as np

from leadline import _nodes, entrywise, shapes
from leadline._nodes import Call, Operator, as_expression
from leadline.constraints import scalar
from leadline.errors import ArgumentError
from leadline.expression import Axis, Expression, ExpressionLike


def _of_all(function: str, x: Expression, *after: object) -> Expression:
    return Call(Operator(function, after=after, is_entrywise=False, gives_scalar=True), (), (x,))


def _reduce(
    x: ExpressionLike, axis: int | None, keepdims: bool, of_rows: Callable[[Expression], Expression]
) -> Expression:
    """Applies a function that makes one entry of each row of a matrix."""
    x = as_expression(x)
    shape = x.sum(axis, keepdims).shape
    if axis is None:
        return of_rows(x.reshape(1, x.size)).reshape(shape)
    rows = x._moved(lambda positions: np.moveaxis(positions, axis, -1).reshape(math.prod(shape), x.shape[axis]))
    return of_rows(rows).reshape(shape)


def _each_row(function: Callable[[Expression], Expression]) -> Callable[[Expression], Expression]:
    return lambda rows: as_expression([function(row) for row in rows])


def _in_pairs(combine: Callable[[Expression, Expression], Expression], rows: Expression) -> Expression:
    """Halves the rows until one column is left, so that the expression is only logarithmically deep."""
    if rows.shape[1] == 0:
        raise ArgumentError("there are no entries to reduce")
    while rows.shape[1] > 1:
        half = rows.shape[1] // 2
        rows = shapes.hstack([combine(rows[:, :half], rows[:, half : 2 * half]), rows[:, 2 * half :]])
    return rows


def sum(x: ExpressionLike | Iterator[ExpressionLike], axis: Axis = None, keepdims: bool = False) -> Expression:
    """Of all entries, or along some axes. As in CVXPY, a list or a generator of expressions is added item by item."""
    items = list(x) if isinstance(x, Iterator) else x
    if axis is None and isinstance(items, list) and any(isinstance(item, Expression) for item in items):
        return as_expression(functools.reduce(_nodes.add, items))
    return as_expression(items).sum(axis, keepdims)


def mean(x: ExpressionLike, axis: Axis = None, keepdims: bool = False) -> Expression:
    """Of all entries, or along some axes."""
    x = as_expression(x)
    total = x.sum(axis, keepdims)
    return total / (x.size // builtins.max(total.size, 1))


def prod(x: ExpressionLike, axis: int | None = None, keepdims: bool = False) -> Expression:
    """The product of all entries, or along an axis."""
    return _reduce(x, axis, keepdims, functools.partial(_in_pairs, entrywise.multiply))


def min(x: ExpressionLike, axis: int | None = None, keepdims: bool = False) -> Expression:
    """The least entry, or the least along an axis."""
    return _reduce(x, axis, keepdims, functools.partial(_in_pairs, entrywise.minimum))


def max(x: ExpressionLike, axis: int | None = None, keepdims: bool = False) -> Expression:
    """The largest entry, or the largest along an axis."""
    return _reduce(x, axis, keepdims, functools.partial(_in_pairs, entrywise.maximum))


def log_sum_exp(x: ExpressionLike, axis: int | None = None, keepdims: bool = False) -> Expression:
    """log(sum(exp(x))), of all entries or along an axis."""
    return _reduce(x, axis, keepdims, _each_row(functools.partial(_of_all, "matrix_log_sum_exp")))


def cumsum(x: ExpressionLike, axis: int = 0) -> Expression:
    """The partial sums along an axis."""
    sums: list[Expression] = []
    for part in as_expression(x)._moved(lambda positions: np.moveaxis(positions, axis, 0)):
        sums.append(sums[-1] + part if sums else part)
    return shapes.stack(sums, axis)


def diff(x: ExpressionLike, k: int = 1, axis: int = 0) -> Expression:
    """The differences of neighbours along an axis, taken k times."""
    x = as_expression(x)
    for _ in range(k):
        later = x._moved(lambda positions: np.delete(positions, 0, axis))
        x = later - x._moved(lambda positions: np.delete(positions, -1, axis))
    return x


def _square_matrix(x: ExpressionLike, purpose: str) -> Expression:
    x = as_expression(x)
    if x.ndim != 2 or x.shape[0] != x.shape[1]:
        raise ArgumentError(f"{purpose} needs a square matrix, not the shape {x.shape}")
    return x


def trace(x: ExpressionLike) -> Expression:
    """The sum of the diagonal of a square matrix."""
    return _of_all("matrix_trace", _square_matrix(x, "a trace"))


def lambda_max(x: ExpressionLike) -> Expression:
    """The largest eigenvalue of a symmetric matrix, whose entries may be nonlinear.

    It can only be minimised or bounded from above, and a solve refuses any other use.
    """
    return _of_all("matrix_largest_eigenvalue", _square_matrix(x, "an eigenvalue"))


def lambda_min(x: ExpressionLike) -> Expression:
    """The least eigenvalue of a symmetric matrix. It can only be maximised or bounded from below."""
    return -lambda_max(-as_expression(x))


def sum_squares(x: ExpressionLike) -> Expression:
    """The sum of the squares of all entries."""
    return entrywise.square(x).sum()


def quad_form(x: ExpressionLike, matrix: ExpressionLike) -> Expression:
    """x @ matrix @ x for a vector x. The matrix may be sparse or indefinite, and may hold variables too."""
    x = as_expression(x, finite=True)
    if x.size != builtins.max(x.shape, default=1):
        raise ArgumentError(f"quad_form needs a vector, not the shape {x.shape}")
    return x.flatten() @ _nodes.matmul(matrix, x.flatten())


def quad_over_lin(x: ExpressionLike, y: ExpressionLike) -> Expression:
    """sum_squares(x) / y, for a scalar y > 0."""
    return sum_squares(x) / entrywise.square(entrywise.sqrt(scalar(y, "the divisor of quad_over_lin")))


def _matrix_norm(x: Expression, p: float) -> Expression:
    if p == 2:
        return _of_all("matrix_norm", x, 2.0)
    if p not in (1, math.inf):
        raise ArgumentError(f'a matrix has the norms 1, 2, "inf" and "fro", not {p}')
    return max(abs(x).sum(axis=0 if p == 1 else 1))


def norm(
    x: ExpressionLike, p: float | Literal["inf", "fro"] = 2, axis: int | None = None, keepdims: bool = False
) -> Expression:
    """The p-norm of a vector, or of the vectors along an axis, for any p >= 1; or the norm of a matrix.

    As in CVXPY, the default for a matrix is its largest singular value. That one alone can only be minimised or bounded
    from above, and a solve refuses any other use.
    """
    x = as_expression(x, finite=True)
    if p not in ("inf", "fro") and (isinstance(p, str) or not p >= 1):
        raise ArgumentError(f'a norm needs p >= 1, "inf" or "fro", not {p!r}')
    order = 2.0 if p == "fro" else float(p)
    if axis is None and x.ndim == 2 and p != "fro":
        return _matrix_norm(x, order).reshape((1, 1) if keepdims else ())
    return _reduce(x, axis, keepdims, _each_row(lambda row: _of_all("matrix_norm", row, order)))


def norm1(x: ExpressionLike, axis: int | None = None, keepdims: bool = False) -> Expression:
    """The sum of the entries' absolute values."""
    return entrywise.abs(x).sum(axis, keepdims)


def norm_inf(x: ExpressionLike, axis: int | None = None, keepdims: bool = False) -> Expression:
    """The largest of the entries' absolute values."""
    return max(entrywise.abs(x), axis, keepdims)
