"""solve_nlp as a method of scipy.optimize.minimize. SciPy is imported only when it is called."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import Floats, is_sparse, limits, matrix_shape, real_array, vector
from leadline._functions import returned
from leadline._library import ENUMERATIONS, lib
from leadline._monitor import OnPoint
from leadline.errors import ArgumentError
from leadline.nlp import NLPResult, solve_nlp

_SUCCESSES = ("optimal", "local_optimal")
_STATUS_CODES = {lib.status_name(code): code for code in ENUMERATIONS["leadline_status"].values()}


class _Block(NamedTuple):
    """Some nonlinear constraints. A derivative that is not callable is one of SciPy's ways to ask for an estimate."""

    values: Callable[[Floats], Any]
    jacobian: Any
    hessian: Any
    lower: Floats
    upper: Floats


def _with(function: Any, arguments: Sequence[object]) -> Any:
    return (lambda x: function(x, *arguments)) if callable(function) else None


def _box(bounds: Any, count: int) -> tuple[Floats, Floats]:
    if hasattr(bounds, "lb"):
        lower, upper = bounds.lb, bounds.ub
    elif bounds is None:
        lower = upper = None
    elif all(np.shape(pair) == (2,) for pair in bounds):
        lower, upper = zip(*bounds, strict=True)
    else:
        raise ArgumentError("the bounds must be a Bounds, or a (lower, upper) pair for each variable")
    return limits(lower, -math.inf, (count,), "the lower bound"), limits(upper, math.inf, (count,), "the upper bound")


def _sides(lower: Any, upper: Any, count: int) -> tuple[Floats, Floats]:
    what = "a constraint's bound"
    return limits(lower, -math.inf, (count,), what), limits(upper, math.inf, (count,), what)


def _block(constraint: Any, x: Floats) -> _Block:
    if not isinstance(constraint, Mapping):
        sides = _sides(constraint.lb, constraint.ub, np.size(constraint.fun(x.copy())))
        return _Block(constraint.fun, constraint.jac, constraint.hess, *sides)
    kind, arguments = str(constraint.get("type")).lower(), constraint.get("args", ())
    if kind not in ("eq", "ineq") or not callable(constraint.get("fun")):
        raise ArgumentError('a constraint\'s dictionary needs a "type", which is "eq" or "ineq", and a "fun"')
    values = _with(constraint["fun"], arguments)
    sides = _sides(0.0, 0.0 if kind == "eq" else None, np.size(values(x.copy())))
    return _Block(values, _with(constraint.get("jac"), arguments), None, *sides)


def _dense(matrix: Any, shape: tuple[int, int], name: str) -> Floats:
    if hasattr(matrix, "matmat"):  # a LinearOperator
        matrix = matrix.matmat(np.eye(shape[1]))
    return real_array(returned(matrix, shape, name), name)


def _nonlinear_arguments(blocks: list[_Block], count: int) -> dict[str, Any]:
    def values(x: Floats) -> Floats:
        return np.concatenate([returned(each.values(x.copy()), each.lower.shape, "constraint") for each in blocks])

    def jacobian(x: Floats) -> Floats:
        return np.vstack([_dense(each.jacobian(x.copy()), (len(each.lower), count), "jacobian") for each in blocks])

    return {
        "constraints": values,
        "jacobian": jacobian if all(callable(block.jacobian) for block in blocks) else None,
        "constraint_lower": np.concatenate([block.lower for block in blocks]),
        "constraint_upper": np.concatenate([block.upper for block in blocks]),
    }


def _linear_arguments(constraints: list[Any], count: int) -> dict[str, Any]:
    from scipy import sparse

    matrices = [each.A if is_sparse(each.A) else np.atleast_2d(each.A) for each in constraints]
    row_counts = [matrix_shape(matrix, count, "a linear constraint's matrix")[0] for matrix in matrices]
    sides = [_sides(each.lb, each.ub, rows) for each, rows in zip(constraints, row_counts, strict=True)]
    lower, upper = map(np.concatenate, zip(*sides, strict=True))
    return {"A": sparse.vstack(list(map(sparse.coo_array, matrices))), "row_lower": lower, "row_upper": upper}


def _lagrangian_hessian(hessian: Callable[[Floats], Any], blocks: list[_Block], count: int) -> Callable[..., Floats]:
    ends = np.cumsum([len(block.lower) for block in blocks], dtype=int)

    def of_lagrangian(x: Floats, objective_weight: float, weights: Floats) -> Floats:
        total = objective_weight * _dense(hessian(x.copy()), (count, count), "hessian")
        for block, share in zip(blocks, np.split(weights, ends), strict=False):
            total += _dense(block.hessian(x.copy(), share), (count, count), "hessian of a constraint")
        return total

    return of_lagrangian


def _observer(callback: Callable[..., object]) -> OnPoint:
    from scipy.optimize import OptimizeResult

    takes_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}

    def observe(objective: float, x: Floats) -> bool:
        try:
            if takes_result:
                callback(intermediate_result=OptimizeResult(x=x, fun=objective))
            else:
                callback(x)
        except StopIteration:
            return True
        return False

    return observe


def _as_scipy_result(result: NLPResult, objective: Callable[[Floats], Any], start: Floats) -> Any:
    from scipy.optimize import OptimizeResult

    x = next(point for point in (result.x, result.iterate, start) if point is not None)
    is_success = result.status in _SUCCESSES
    return OptimizeResult(
        x=x,
        fun=float(returned(objective(x.copy()), (), "objective")) if result.x is None else result.objective,
        jac=result.gradient,
        success=is_success,
        status=0 if is_success else _STATUS_CODES[result.status],
        message=f"{result.status}: {result.reason}",
        nit=result.statistics["iterations"],
        nfev=result.statistics["objective_evaluations"],
        njev=result.statistics["gradient_evaluations"],
        nhev=result.statistics["hessian_evaluations"],
        maxcv=result.violation,
        leadline=result,
    )


def scipy_method(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Sequence[object] = (),
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., object] | None = None,
    *,
    tol: float | None = None,
    maxiter: int | None = None,
    disp: bool = False,
    integrality: ArrayLike = 0,
    **options: Any,
) -> Any:
    """For `scipy.optimize.minimize(..., method=leadline.scipy_method)`, with every form of its bounds and constraints.

    Among its `options`, `maxiter` and `disp` have SciPy's meaning, `integrality` is nonzero for each integer variable,
    and the rest are solve_nlp's. Second derivatives are used if every function has them. With integers the callback
    sees each better point, and not each iterate. The result's field `leadline` is the NLPResult.
    """
    count = np.size(x0)
    lower, upper = _box(bounds, count)
    start = np.clip(vector(x0, count, "x0"), lower, upper)
    listed = list(constraints) if isinstance(constraints, list | tuple) else [constraints] if constraints else []
    linear = [each for each in listed if hasattr(each, "A")]
    blocks = [_block(each, start) for each in listed if not hasattr(each, "A")]
    integers = vector(integrality, count, "integrality") != 0

    arguments = {"verbosity": int(disp), "lower": lower, "upper": upper, "integers": integers}
    arguments |= _linear_arguments(linear, count) if linear else {}
    arguments |= _nonlinear_arguments(blocks, count) if blocks else {}
    hessian = _with(hess, args)
    if hessian is None and callable(hessp):
        hessian = _with(lambda x: np.array([hessp(x, unit, *args) for unit in np.eye(count)]), ())
    if hessian and all(callable(block.hessian) for block in blocks):
        arguments["lagrangian_hessian"] = _lagrangian_hessian(hessian, blocks, count)
    if callback is not None:
        arguments["on_incumbent" if integers.any() else "on_iterate"] = _observer(callback)
    if tol is not None:
        arguments["sqp_tolerance"] = tol
    if maxiter is not None:
        arguments["sqp_iteration_limit"] = maxiter
    objective = _with(fun, args)
    result = solve_nlp(objective, start, gradient=_with(jac, args), **(arguments | options))
    return _as_scipy_result(result, objective, start)
