"""Functions that rearrange entries. They follow NumPy's, and take any mix of numbers and expressions."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy as np

from leadline import _nodes
from leadline._nodes import Call, Operator, as_expression, rearrange
from leadline.errors import ArgumentError
from leadline.expression import Expression, ExpressionLike

Block = ExpressionLike | None


def _expressions(parts: Iterable[ExpressionLike]) -> list[Expression]:
    return [as_expression(part) for part in parts]


def _as_matrix(x: ExpressionLike, function: str) -> Expression:
    x = as_expression(x)
    if x.ndim > 2:
        raise ArgumentError(f"{function} takes scalars, vectors and matrices, not the shape {x.shape}")
    return x if x.ndim == 2 else x.reshape(1, x.size)


def hstack(parts: Iterable[ExpressionLike]) -> Expression:
    """Side by side. Scalars and vectors make a vector."""
    return rearrange(np.hstack, _expressions(parts))


def vstack(parts: Iterable[ExpressionLike]) -> Expression:
    """Above each other. A vector is a row."""
    return rearrange(np.vstack, _expressions(parts))


def concatenate(parts: Iterable[ExpressionLike], axis: int | None = 0) -> Expression:
    """Along an axis that they have."""
    return rearrange(lambda numbers: np.concatenate(numbers, axis), _expressions(parts))


def stack(parts: Iterable[ExpressionLike], axis: int = 0) -> Expression:
    """Along a new axis."""
    return rearrange(lambda numbers: np.stack(numbers, axis), _expressions(parts))


def _is_blank(block: Block) -> bool:
    return block is None or (isinstance(block, int | float) and block == 0)


def bmat(blocks: Sequence[Sequence[Block]]) -> Expression:
    """A matrix from a list of rows of blocks. None or 0 is a block of zeros, as large as its neighbours make it."""
    if not blocks or not all(isinstance(row, list | tuple) and row for row in blocks):
        raise ArgumentError("bmat takes a list of rows, each a list of blocks")
    given = {
        (i, j): _as_matrix(block, "bmat")
        for i, row in enumerate(blocks)
        for j, block in enumerate(row)
        if block is not None and not _is_blank(block)
    }
    heights = {i: block.shape[0] for (i, _), block in given.items()}
    widths = {j: block.shape[1] for (_, j), block in given.items()}
    rows = [
        [given.get((i, j), np.zeros((heights.get(i, 1), widths.get(j, 1)))) for j in range(len(row))]
        for i, row in enumerate(blocks)
    ]
    shapes = [[block.shape for block in row] for row in rows]
    is_ragged = any(height != row[0][0] for row in shapes for height, _ in row)
    if is_ragged or len({sum(width for _, width in row) for row in shapes}) > 1:
        raise ArgumentError(f"the blocks of bmat do not fit together: their shapes are {shapes}")
    return vstack(map(hstack, rows))


def block_diag(*blocks: ExpressionLike) -> Expression:
    """The blocks along the diagonal of a matrix of zeros."""
    matrices = [_as_matrix(block, "block_diag") for block in blocks]
    return bmat([[block if i == j else None for j in range(len(blocks))] for i, block in enumerate(matrices)])


def reshape(x: ExpressionLike, shape: int | Sequence[int], order: Literal["C", "F"] = "C") -> Expression:
    """By rows, or by columns for the order "F"."""
    return as_expression(x).reshape(shape, order=order)


def vec(x: ExpressionLike, order: Literal["C", "F"] = "F") -> Expression:
    """The columns one after another, so that vec(A @ X @ B) is kron(B.T, A) @ vec(X)."""
    return as_expression(x).flatten(order)


def transpose(x: ExpressionLike, axes: Sequence[int] | None = None) -> Expression:
    """Reverses the axes, or puts them in this order."""
    return as_expression(x).transpose(axes)


def broadcast_to(x: ExpressionLike, shape: Sequence[int]) -> Expression:
    """Repeats the entries to fill this shape."""
    return _nodes.broadcast(as_expression(x), tuple(shape))


def _padded(function: Any, x: ExpressionLike, k: int) -> Expression:
    return rearrange(lambda numbers: function(numbers[0], k), [as_expression(x)])


def diag(x: ExpressionLike, k: int = 0) -> Expression:
    """Of a vector, the matrix with it on diagonal k; as in CVXPY, also of a row or a column. Else that diagonal."""
    x = as_expression(x)
    return _padded(np.diag, x.flatten() if x.ndim == 2 and min(x.shape) == 1 < x.size else x, k)


def triu(x: ExpressionLike, k: int = 0) -> Expression:
    """With zeros below diagonal k."""
    return _padded(np.triu, x, k)


def tril(x: ExpressionLike, k: int = 0) -> Expression:
    """With zeros above diagonal k."""
    return _padded(np.tril, x, k)


def kron(x: ExpressionLike, y: ExpressionLike) -> Expression:
    """The Kronecker product. Both factors may hold variables."""
    x, y = as_expression(x, finite=True), as_expression(y, finite=True)
    left, right = _as_matrix(x, "kron"), _as_matrix(y, "kron")
    shape = (left.shape[0] * right.shape[0], left.shape[1] * right.shape[1])
    return Call(Operator("matrix_kronecker", is_entrywise=False), shape[2 - max(x.ndim, y.ndim) :], (left, right))


def outer(x: ExpressionLike, y: ExpressionLike) -> Expression:
    """The matrix of every product x[i] * y[j]."""
    return reshape(x, (-1, 1)) * reshape(y, (1, -1))


def matmul(x: ExpressionLike, y: ExpressionLike) -> Expression:
    """x @ y."""
    return _nodes.matmul(x, y)
