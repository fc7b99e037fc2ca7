"""Functions of each entry. A point at which one of them is undefined is infeasible.

The names are those of NumPy, SciPy and CVXPY.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import real_array, vector
from leadline._nodes import MULTIPLY, POWER, Operator, as_expression, binary, entrywise, unary
from leadline.constraints import Comparison
from leadline.errors import ArgumentError
from leadline.expression import Expression, ExpressionLike


def _of_one(name: str, meaning: str, constant: str | None = None) -> Callable[[ExpressionLike], Expression]:
    operator = unary(constant or name.upper())

    def function(x: ExpressionLike) -> Expression:
        return entrywise(operator, x)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = meaning
    return function


def _of_two(name: str, meaning: str, operator: Operator) -> Callable[[ExpressionLike, ExpressionLike], Expression]:
    def function(x: ExpressionLike, y: ExpressionLike) -> Expression:
        return entrywise(operator, x, y)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = meaning
    return function


abs = _of_one("abs", "The absolute value.")
sqrt = _of_one("sqrt", "The square root, for x >= 0.")
exp = _of_one("exp", "The exponential.")
log = _of_one("log", "The natural logarithm, for x > 0.")
log10 = _of_one("log10", "The logarithm to the base 10, for x > 0.")
xlogx = _of_one("xlogx", "x log x, for x > 0. entr is also defined at 0.")
floor = _of_one("floor", "The largest integer that is at most x.")
ceil = _of_one("ceil", "The least integer that is at least x.")

sin = _of_one("sin", "The sine.")
cos = _of_one("cos", "The cosine.")
tan = _of_one("tan", "The tangent, off its poles.")
sec = _of_one("sec", "1 / cos x.")
csc = _of_one("csc", "1 / sin x.")
cot = _of_one("cot", "1 / tan x.")
sinh = _of_one("sinh", "The hyperbolic sine.")
cosh = _of_one("cosh", "The hyperbolic cosine.")
tanh = _of_one("tanh", "The hyperbolic tangent.")
sech = _of_one("sech", "1 / cosh x.")
csch = _of_one("csch", "1 / sinh x.")
coth = _of_one("coth", "1 / tanh x.")

asin = _of_one("asin", "The inverse sine, for -1 <= x <= 1.")
acos = _of_one("acos", "The inverse cosine, for -1 <= x <= 1.")
atan = _of_one("atan", "The inverse tangent.")
asec = _of_one("asec", "acos(1 / x).")
acsc = _of_one("acsc", "asin(1 / x).")
acot = _of_one("acot", "atan(1 / x), and pi / 2 at 0.")
asinh = _of_one("asinh", "The inverse hyperbolic sine.")
acosh = _of_one("acosh", "The inverse hyperbolic cosine, for x >= 1.")
atanh = _of_one("atanh", "The inverse hyperbolic tangent, for -1 < x < 1.")
asech = _of_one("asech", "acosh(1 / x).")
acsch = _of_one("acsch", "asinh(1 / x).")
acoth = _of_one("acoth", "atanh(1 / x).")

expit = _of_one("expit", "The logistic function 1 / (1 + exp(-x)).", "LOGISTIC")
erf = _of_one("erf", "The error function.")
erfc = _of_one("erfc", "1 - erf(x).")
erfcx = _of_one("erfcx", "exp(x**2) erfc(x).")
erfinv = _of_one("erfinv", "The inverse of erf, for -1 < x < 1.")
erfcinv = _of_one("erfcinv", "The inverse of erfc, for 0 < x < 2.")
gamma = _of_one("gamma", "The gamma function, for x > 0.")
gammaln = _of_one("gammaln", "The logarithm of the gamma function, for x > 0.")
digamma = _of_one("digamma", "The slope of gammaln, for x > 0.")
exp1 = _of_one("exp1", "The exponential integral E1, for x > 0.", "EXPINT")
lambertw = _of_one("lambertw", "The principal branch of Lambert's W, for x >= -1/e.")

multiply = _of_two("multiply", "x * y.", MULTIPLY)
power = _of_two("power", "x ** y. Either may hold variables.", POWER)
atan2 = _of_two("atan2", "The angle of the point (y, x), in (-pi, pi].", binary("ATAN2"))
less = _of_two("less", "1 where x < y, with no tolerance, and 0 elsewhere.", binary("LESS"))
less_equal = _of_two("less_equal", "1 where x <= y, with no tolerance, and 0 elsewhere.", binary("LESS_EQUAL"))
equal = _of_two("equal", "1 where x == y, with no tolerance, and 0 elsewhere.", binary("EQUAL"))
rel_entr = _of_two("rel_entr", "x log(x / y), for x >= 0 and y > 0; 0 where x is 0.", binary("RELATIVE_ENTROPY"))
cross_entr = _of_two("cross_entr", "-x log y, for x >= 0 and y > 0; 0 where x is 0.", binary("CROSS_ENTROPY"))
plog = _of_two("plog", "The perspective x log(y / x), for x >= 0 and y > 0; 0 where x is 0.", binary("PERSPECTIVE_LOG"))
pexp = _of_two("pexp", "The perspective x exp(y / x), for x > 0; 0 where x is 0 and y <= 0.", binary("PERSPECTIVE_EXP"))


def _fold(operator: Operator, first: ExpressionLike, rest: tuple[ExpressionLike, ...]) -> Expression:
    result = as_expression(first)
    for operand in rest:
        result = entrywise(operator, result, operand, finite=False)
    return result


def minimum(x: ExpressionLike, y: ExpressionLike, *more: ExpressionLike) -> Expression:
    """The least of the arguments, entry by entry."""
    return _fold(binary("MIN"), x, (y, *more))


def maximum(x: ExpressionLike, y: ExpressionLike, *more: ExpressionLike) -> Expression:
    """The largest of the arguments, entry by entry."""
    return _fold(binary("MAX"), x, (y, *more))


def pos(x: ExpressionLike) -> Expression:
    """maximum(x, 0)."""
    return maximum(x, 0.0)


def neg(x: ExpressionLike) -> Expression:
    """maximum(-x, 0)."""
    return maximum(-as_expression(x), 0.0)


def sign(x: ExpressionLike) -> Expression:
    """-1, 0 or 1."""
    return less(0.0, x) - less(x, 0.0)


def square(x: ExpressionLike) -> Expression:
    """x ** 2."""
    return power(x, 2.0)


def signed_power(x: ExpressionLike, exponent: float) -> Expression:
    """sign(x) * abs(x) ** exponent, for a positive exponent."""
    if not 0 < exponent < math.inf:
        raise ArgumentError(f"a signed power needs a positive exponent, not {exponent}")
    return entrywise(Operator("matrix_signed_power", after=(float(exponent),)), x)


def inv_pos(x: ExpressionLike) -> Expression:
    """1 / x, for x > 0."""
    return entrywise(Operator("matrix_inverse_positive"), x)


def log1p(x: ExpressionLike) -> Expression:
    """log(1 + x)."""
    return log(1.0 + as_expression(x))


def log2(x: ExpressionLike) -> Expression:
    """The logarithm to the base 2."""
    return log(x) / math.log(2.0)


def softplus(x: ExpressionLike) -> Expression:
    """log(1 + exp(x)), which CVXPY calls logistic."""
    return log1p(exp(x))


def entr(x: ExpressionLike) -> Expression:
    """-x log x, for x >= 0."""
    return -rel_entr(x, 1.0)


def kl_div(x: ExpressionLike, y: ExpressionLike) -> Expression:
    """x log(x / y) - x + y."""
    return rel_entr(x, y) - x + y


def interp(x: ExpressionLike, knots: ArrayLike, values: ArrayLike) -> Expression:
    """Linear interpolation between the points (knots[i], values[i]). It is defined from the first knot to the last."""
    count = real_array(knots, "the knots").size
    knots, values = vector(knots, count, "the knots"), vector(values, count, "the values at the knots")
    steps = np.diff(knots)
    if count < 2 or not ((steps > 0).all() or (steps < 0).all()):
        raise ArgumentError("interpolation needs two knots or more, in strictly increasing or decreasing order")
    return entrywise(Operator("matrix_interpolate", (count, tuple(knots.tolist()), tuple(values.tolist()))), x)


def where(condition: Comparison | ExpressionLike, then: ExpressionLike, otherwise: ExpressionLike) -> Expression:
    """`then` where the comparison holds or the condition is nonzero. The branch not chosen may be undefined."""
    if isinstance(condition, Comparison):
        difference = -condition.difference if condition.sense == ">=" else condition.difference
        condition = (equal if condition.sense == "==" else less_equal)(difference, 0.0)
    return entrywise(Operator("matrix_if"), condition, then, otherwise)
