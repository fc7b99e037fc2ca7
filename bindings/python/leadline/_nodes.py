"""The kinds of expression, and the arithmetic that makes them and checks their shapes.

Entries are numbered by rows. Scalars have light nodes of their own, since a model written in loops makes very many.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from leadline._arrays import Floats, Indices, Shape, Sparse, is_sparse, real_array, require_defined, triplets
from leadline._library import CONSTANTS
from leadline.errors import ArgumentError
from leadline.expression import Axis, Expression, ExpressionLike


class Operator(NamedTuple):
    """The call lib.function(*before, *operands, *after)."""

    function: str
    before: tuple[object, ...] = ()
    after: tuple[object, ...] = ()
    is_entrywise: bool = True
    gives_scalar: bool = False


def unary(name: str) -> Operator:
    return Operator("matrix_unary", (CONSTANTS[name],))


def binary(name: str) -> Operator:
    return Operator("matrix_binary", (CONSTANTS[name],))


ADD = Operator("matrix_add")
SUBTRACT = Operator("matrix_subtract")
MULTIPLY = Operator("matrix_multiply_entries")
DIVIDE = Operator("matrix_divide_entries")
POWER = binary("RAISE")
MATMUL = Operator("matrix_multiply", is_entrywise=False)

_NUMBERS = (float, int, np.floating, np.integer)
# A longer sum becomes a term of the next, or a model that uses every partial sum would take quadratic time.
_MOST_SHARED_TERMS = 32


class Leaf(Expression):
    """An expression that holds its own value, or None."""

    __slots__ = ("_value",)

    def __init__(self, shape: Shape, value: Floats | None) -> None:
        self.shape, self._depth, self._value = shape, 0, value


class Constant(Leaf):
    """An array of numbers as an expression. Operators make one of any array, so it is seldom written."""

    __slots__ = ()

    def __init__(self, value: Any) -> None:
        array = require_defined(real_array(value, "a constant"), "a constant", finite=False)
        super().__init__(array.shape, array)


class Entry(Expression):
    """A multiple of one entry of an expression."""

    __slots__ = ("base", "position", "weight")

    def __init__(self, base: Expression, position: int, weight: float = 1.0) -> None:
        self.shape, self._depth = (), base._depth + 1
        self.base, self.position, self.weight = base, position, weight

    def _operands(self) -> Sequence[Expression]:
        return (self.base,)


class ScalarSum(Expression):
    """weight * (constant + the first `count` terms). With no terms it is a number.

    A sum that grows by a term shares its list with the old one, so that a loop leaves no chain of partial sums behind.
    """

    __slots__ = ("terms", "count", "constant", "weight")

    def __init__(self, terms: list[Expression], count: int, depth: int, constant: float, weight: float = 1.0) -> None:
        self.shape, self._depth = (), depth
        self.terms, self.count, self.constant, self.weight = terms, count, constant, weight

    def _operands(self) -> Sequence[Expression]:
        return self.terms[: self.count]


class Composite(Expression):
    """An expression that holds its operands as they are."""

    __slots__ = ("operands",)

    def __init__(self, shape: Shape, operands: tuple[Expression, ...]) -> None:
        self.shape, self.operands, depth = shape, operands, 0
        for operand in operands:
            if operand._depth > depth:
                depth = operand._depth
        self._depth = depth + 1

    def _operands(self) -> Sequence[Expression]:
        return self.operands


class View(Composite):
    """Some entries of its operand."""

    __slots__ = ()

    def __init__(self, base: Expression, positions: Indices) -> None:
        super().__init__(positions.shape, (base,))
        self._positions = positions

    def _numbering(self) -> tuple[Expression, Indices]:
        return self.operands[0], self._positions


class Combination(Composite):
    """A sparse linear map of the entries of its operands, as leadline_matrix_combine takes it."""

    __slots__ = ("targets", "sources", "weights")

    def __init__(
        self,
        shape: Shape,
        parts: Sequence[Expression],
        targets: Indices,
        sources: Indices,
        weights: Floats | None = None,
    ) -> None:
        super().__init__(shape, tuple(parts))
        self.targets, self.sources, self.weights = targets, sources, weights


class Call(Composite):
    """An operator of the library."""

    __slots__ = ("operator",)

    def __init__(self, operator: Operator, shape: Shape, operands: tuple[Expression, ...]) -> None:
        Composite.__init__(self, shape, operands)
        self.operator = operator


@contextmanager
def shape_errors() -> Iterator[None]:
    """Turns NumPy's complaints about shapes and axes into ours."""
    try:
        yield
    except ValueError as error:
        raise ArgumentError(str(error)) from None


def _number(value: Any, *, finite: bool) -> float:
    number = float(value)
    if not math.isfinite(number):
        require_defined(np.array(number), "a constant", finite=finite)
    return number


def _holds_expressions(value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(isinstance(item, Expression) or _holds_expressions(item) for item in value)
    return isinstance(value, np.ndarray) and value.dtype == object and _holds_expressions(value.ravel().tolist())


def as_expression(value: Any, *, finite: bool = False) -> Expression:
    """Of numbers, arrays, sparse matrices and nested lists. An infinite number can only be a missing bound."""
    if isinstance(value, Expression):
        return value
    if isinstance(value, _NUMBERS):
        return ScalarSum([], 0, 0, _number(value, finite=finite))
    if not _holds_expressions(value):
        constant = Constant(value)
        if finite:
            require_defined(np.asarray(constant._value), "a constant", finite=True)
        return constant
    if isinstance(value, np.ndarray):
        return as_expression(value.tolist(), finite=finite)
    return rearrange(np.stack, [as_expression(item, finite=finite) for item in value])


def select(base: Expression, positions: Any) -> Expression:
    """The entries with these numbers."""
    if positions.ndim > 0:
        return View(base, positions)
    return Entry(base, int(positions)) if base.shape else base


def rearrange(arrange: Callable[[Any], Any], parts: Sequence[Expression]) -> Expression:
    """Applies a NumPy function that only moves entries, or pads them with zeros, to a list of expressions."""
    starts = np.cumsum([0] + [part.size for part in parts]).tolist()
    from_one = np.arange(1, starts[-1] + 1)
    numbers = [from_one[starts[k] : starts[k + 1]].reshape(part.shape) for k, part in enumerate(parts)]
    with shape_errors():
        arranged = np.asarray(arrange(numbers), dtype=np.intp)
    targets = np.flatnonzero(arranged)
    return Combination(arranged.shape, parts, targets, arranged.ravel()[targets] - 1)


def common_shape(*shapes: Shape) -> Shape:
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise ArgumentError(f"the shapes {' and '.join(map(str, shapes))} do not agree") from None


def broadcast(operand: Expression, shape: Shape) -> Expression:
    return operand if operand.shape == shape else operand._moved(lambda positions: np.broadcast_to(positions, shape))


def entrywise(operator: Operator, *values: ExpressionLike, finite: bool = True) -> Expression:
    """The operator on each entry, after broadcasting."""
    operands = tuple([as_expression(value, finite=finite) for value in values])
    shapes = [operand.shape for operand in operands]
    if shapes.count(shapes[0]) == len(shapes):
        return Call(operator, shapes[0], operands)
    shape = common_shape(*shapes)
    return Call(operator, shape, tuple(each if each.size == 1 else broadcast(each, shape) for each in operands))


def _add_scalars(left: Expression, right: Expression) -> Expression:
    if type(right) is ScalarSum and not right.count:
        left, right = right, left
    if type(left) is ScalarSum and left.weight == 1.0:
        terms, count = left.terms, left.count
        if not count:
            return ScalarSum([right], 1, right._depth + 1, left.constant)
        # A term that is shallower than the sum cannot be built on it, so the list forms no cycle.
        if count == len(terms) < _MOST_SHARED_TERMS and right._depth < left._depth:
            terms.append(right)
            if terms[count] is right:  # unless another thread came first
                return ScalarSum(terms, count + 1, left._depth, left.constant)
    return ScalarSum([left, right], 2, max(left._depth, right._depth) + 1, 0.0)


def _scale_scalar(scalar: Expression, factor: float) -> Expression:
    if type(scalar) is Entry:
        return Entry(scalar.base, scalar.position, factor * scalar.weight)
    if type(scalar) is ScalarSum and not scalar.count:
        return ScalarSum([], 0, 0, factor * scalar.constant)
    return ScalarSum([scalar], 1, scalar._depth + 1, 0.0, factor)


def add(left: ExpressionLike, right: ExpressionLike) -> Expression:
    if not (isinstance(left, Expression) and isinstance(right, Expression)):
        left, right = as_expression(left), as_expression(right)
    return entrywise(ADD, left, right) if left.shape or right.shape else _add_scalars(left, right)


def subtract(left: ExpressionLike, right: ExpressionLike) -> Expression:
    left, right = as_expression(left), as_expression(right)
    return (
        entrywise(SUBTRACT, left, right)
        if left.shape or right.shape
        else _add_scalars(left, _scale_scalar(right, -1.0))
    )


def times(expression: Expression, factor: ExpressionLike) -> Expression:
    """The operator *."""
    if not expression.shape:
        if isinstance(factor, _NUMBERS):
            return _scale_scalar(expression, _number(factor, finite=True))
        if isinstance(factor, Expression) and not factor.shape:
            return Call(MULTIPLY, (), (expression, factor))
    elif hasattr(factor, "getH"):  # np.matrix, and SciPy's sparse matrices as opposed to its sparse arrays
        raise ArgumentError(
            f"* is the matrix product of a {type(factor).__name__}, but works entry by entry on an expression: "
            "write @ or leadline.multiply"
        )
    return entrywise(MULTIPLY, expression, factor)


def divide(left: ExpressionLike, right: ExpressionLike) -> Expression:
    if isinstance(right, _NUMBERS):
        if right == 0:
            raise ArgumentError("an expression is divided by zero")
        return times(as_expression(left), 1.0 / _number(right, finite=True))
    return entrywise(DIVIDE, left, right)


def total(operand: Expression, axis: Axis, keepdims: bool) -> Expression:
    """The sum along these axes."""
    base, positions = operand._numbering()
    with shape_errors():
        kept, shape = (np.shape(positions.sum(axis, keepdims=keeps)) for keeps in (True, keepdims))
    targets = np.broadcast_to(np.arange(math.prod(kept)).reshape(kept), operand.shape)
    return Combination(shape, [base], targets.ravel(), positions.ravel())


def _sparse_product(matrix: Any, right: Expression) -> Expression:
    rows, columns, values = triplets(matrix, "a sparse matrix")
    width = math.prod(right.shape[1:])
    base, positions = right._numbering()
    targets = rows[:, None] * width + np.arange(width)
    shape = (matrix.shape[0], *right.shape[1:])
    return Combination(shape, [base], targets.ravel(), positions[columns].ravel(), values.repeat(width))


def _weighted_sum(weights: Constant, terms: Expression) -> Expression:
    base, positions = terms._numbering()
    return Combination((), [base], np.zeros(len(positions), np.intp), positions, weights._value)


def _factor(value: ExpressionLike, may_stay_sparse: bool) -> Expression | Sparse:
    if may_stay_sparse and is_sparse(value) and len(value.shape) == 2:
        return value
    return as_expression(value, finite=True)


def matmul(left: ExpressionLike, right: ExpressionLike) -> Expression:
    """The matrix product. A sparse factor is never made dense."""
    first: Any = _factor(left, True)
    second: Any = _factor(right, isinstance(first, Expression))
    if not (1 <= len(first.shape) <= 2 and 1 <= len(second.shape) <= 2):
        raise ArgumentError(f"@ takes vectors and matrices, not the shapes {first.shape} and {second.shape}; * scales")
    if first.shape[-1] != second.shape[0]:
        raise ArgumentError(f"the shapes {first.shape} and {second.shape} do not agree in a matrix product")
    if not isinstance(first, Expression):
        return _sparse_product(first, second)
    if not isinstance(second, Expression):
        return _sparse_product(second.T, first.T).T
    shape = first.shape[:-1] + second.shape[1:]
    for weights, terms in ((first, second), (second, first)):
        if not shape and isinstance(weights, Constant):
            return _weighted_sum(weights, terms)
    return Call(MATMUL, shape, (first if first.ndim == 2 else first[None, :], second))
