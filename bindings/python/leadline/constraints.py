"""Constraints: comparisons, matrix inequalities, cones, ordered sets and the modelling operators."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple, NoReturn, TypeAlias, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike

from leadline import _nodes
from leadline._arrays import Floats, Shape, vector
from leadline._library import CONSTANTS
from leadline.errors import ArgumentError
from leadline.expression import Expression, ExpressionLike

Constraints: TypeAlias = Union["Constraint", Iterable["Constraints"]]
Same = TypeVar("Same", bound="Constraint")

SENSES = {"<=": CONSTANTS["AT_MOST"], ">=": CONSTANTS["AT_LEAST"], "==": CONSTANTS["EQUAL_TO"]}
_ZERO = _nodes.as_expression(0.0)


class AsScalar(NamedTuple):
    """An argument that the library takes as a leadline_expr."""

    expression: Expression


class Constraint:
    """A condition on variables, which holds in each Problem that lists it."""

    __slots__ = ("name", "shape", "_function", "_arguments", "_dual")

    def __init__(self, function: str, *arguments: object, shape: Shape = ()) -> None:
        """Stands for lib.function(*arguments), in which an expression is a matrix, and a list of constraints one."""
        self.name: str | None = None
        self.shape = shape
        self._function, self._arguments = function, arguments
        self._dual: Floats | None = None

    def named(self: Same, name: str) -> Same:
        """Gives it the name by which explanations, errors and files call it, and returns it."""
        if not isinstance(name, str):
            raise TypeError(f"a name must be text, not {name!r}")
        self.name = name
        return self

    @property
    def dual_value(self) -> Any:
        """The multiplier from the last solve, in the constraint's shape, or None. It has CVXPY's sign.

        It holds with the integers fixed.
        """
        return self._dual if self.shape or self._dual is None else float(self._dual)

    def _expressions(self) -> Iterator[Expression]:
        for argument in self._arguments:
            if isinstance(argument, Expression):
                yield argument
            elif isinstance(argument, AsScalar):
                yield argument.expression
            elif isinstance(argument, list):
                for constraint in argument:
                    yield from constraint._expressions()

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{type(self).__name__}{name} of shape {self.shape}>"

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a constraint is neither true nor false. A chain such as 0 <= x <= 1, or `and`, would lose a part of it: "
            "list the constraints one by one, as in [0 <= x, x <= 1]. For min and max, use leadline's."
        )

    def __le__(self, other: object) -> NoReturn:
        raise TypeError("constraints cannot be chained: list them one by one, as in [P >> 0, P << Q]")

    __ge__ = __lshift__ = __rshift__ = __rlshift__ = __rrshift__ = __le__
    __array_ufunc__ = None


class Comparison(Constraint):
    """`left <= right`, `left >= right` or `left == right`, for each entry."""

    __slots__ = ("sense", "difference")

    def __init__(self, left: Expression, sense: Literal["<=", ">=", "=="], right: ExpressionLike) -> None:
        right = _nodes.as_expression(right, finite=sense == "==")
        self.sense, self.difference = sense, left - right
        if self.difference.shape and self.difference.size > max(left.size, right.size):
            raise ArgumentError(
                f"the sides of a constraint have the shapes {left.shape} and {right.shape}, which suggests a lost "
                "transpose; to compare every pair of entries, compare their difference with 0"
            )
        super().__init__("compare", self.difference, SENSES[sense], _ZERO, shape=self.difference.shape)

    def _expressions(self) -> Iterator[Expression]:
        yield self.difference

    def violation(self) -> Any:
        """By how much each entry is off at the variables' values, or None without them."""
        value = self.difference.value
        if value is None:
            return None
        return abs(value) if self.sense == "==" else np.maximum(value if self.sense == "<=" else -value, 0.0)


def _is_zero(side: Expression) -> bool:
    return isinstance(side, _nodes.ScalarSum) and not side.count and side.constant == 0


class MatrixInequality(Constraint):
    """`larger >> smaller`: their difference is positive semidefinite. It must be symmetric when multiplied out."""

    __slots__ = ("difference",)

    def __init__(self, larger: ExpressionLike, smaller: ExpressionLike) -> None:
        sides = [_nodes.as_expression(side, finite=True) for side in (larger, smaller)]
        shapes = [side.shape for side in sides if not _is_zero(side)]
        if len(set(shapes)) > 1 and any(side.size != 1 for side in sides):
            raise ArgumentError(
                f"the sides of a matrix inequality have the shapes {shapes[0]} and {shapes[1]}; "
                "a scalar other than 0 needs an identity, as in P >> t * np.eye(n)"
            )
        self.difference = sides[0] - sides[1]
        shape = self.difference.shape
        if self.difference.size != 1 and (len(shape) != 2 or shape[0] != shape[1]):
            raise ArgumentError(f"a matrix inequality needs a square matrix, not the shape {shape}")
        super().__init__("semidefinite", self.difference, shape=shape)

    def violation(self) -> float | None:
        """How far the least eigenvalue lies below 0 at the variables' values, or None without them."""
        value = self.difference.value
        return None if value is None else max(0.0, -float(np.linalg.eigvalsh(np.atleast_2d(value)).min(initial=0.0)))


def scalar(value: ExpressionLike, what: str) -> Expression:
    """The one entry of an expression that must have no more."""
    expression = _nodes.as_expression(value, finite=True)
    if expression.size != 1:
        raise ArgumentError(f"{what} must be a scalar, and has the shape {expression.shape}")
    return expression.reshape(()) if expression.shape else expression


def flatten(constraints: Constraints) -> list[Constraint]:
    """The constraints in nested lists."""
    if isinstance(constraints, Constraint):
        return [constraints]
    if isinstance(constraints, bool | np.bool_):
        raise TypeError(f"a constraint is plain {constraints}: it compares numbers, and holds no variable")
    if isinstance(constraints, Expression | str) or not isinstance(constraints, Iterable):
        raise TypeError(f"{constraints!r:.80} is no constraint: make one with <=, >=, ==, << or >>")
    return [constraint for part in constraints for constraint in flatten(part)]


def _some(constraints: Constraints, function: str) -> list[Constraint]:
    listed = flatten(constraints)
    if not listed:
        raise ArgumentError(f"{function} needs at least one constraint")
    return listed


def _flat(value: ExpressionLike) -> Expression:
    return _nodes.as_expression(value, finite=True).flatten()


def SOC(t: ExpressionLike, x: ExpressionLike) -> Constraint:
    """The second-order cone norm(x) <= t, for a scalar t. In its multiplier, t's entry comes first."""
    x = _flat(x)
    return Constraint("second_order_cone", x, AsScalar(scalar(t, "the bound of a cone")), shape=(1 + x.size,))


def _ordered_set(order: int, x: ExpressionLike, weights: ArrayLike | None) -> Constraint:
    x = _flat(x)
    return Constraint("ordered_set", order, x, None if weights is None else vector(weights, x.size, "the weights"))


def sos1(x: ExpressionLike, weights: ArrayLike | None = None) -> Constraint:
    """At most one of these variables is nonzero. Distinct weights may give their order."""
    return _ordered_set(1, x, weights)


def sos2(x: ExpressionLike, weights: ArrayLike | None = None) -> Constraint:
    """At most two of these variables are nonzero, and they are neighbours, as given or by their weights."""
    return _ordered_set(2, x, weights)


def cut(constraints: Constraints) -> Constraint:
    """The same constraints for relaxations only, on your word that they leave an optimal point."""
    return Constraint("cut", _some(constraints, "cut"))


def outside(polyhedron: Constraints) -> Constraint:
    """Not in the interior of these linear inequalities. Their variables need `bounds`."""
    return Constraint("outside", _some(polyhedron, "outside"))


def in_polytope(point: ExpressionLike, vertices: ExpressionLike) -> Constraint:
    """The point is a convex combination of the columns of `vertices`."""
    return Constraint("polytope", _nodes.as_expression(vertices, finite=True), _flat(point))


def in_star_polygon(point: ExpressionLike, corners: ArrayLike, vantage: ArrayLike = (0.0, 0.0)) -> Constraint:
    """The point lies in the polygon with these 2 by n corners, all of which can be seen from the vantage point."""
    return Constraint("star_polygon", _nodes.as_expression(corners, finite=True), _flat(vantage), _flat(point))


def kkt(objective: ExpressionLike, constraints: Constraints, parameters: Iterable[Expression] = ()) -> Constraint:
    """The optimality conditions of minimising the objective, over every variable but the parameters.

    The constraints are comparisons. The variables' own bounds are no part of this inner problem.
    """
    listed = [parameters] if isinstance(parameters, Expression) else parameters
    fixed = _nodes.rearrange(np.concatenate, [_flat([]), *map(_flat, listed)])
    inner = flatten(constraints) or [_ZERO <= 0]
    return Constraint("kkt", inner, AsScalar(scalar(objective, "the objective of kkt")), fixed)
