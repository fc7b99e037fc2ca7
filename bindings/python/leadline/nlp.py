"""Local minima of smooth functions that you compute, by filter SQP; with integers, by branch and bound over it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import Floats, MatrixLike, copy_of, limits, matrix_shape, real_array, triplets, vector
from leadline._discrete import declare_discrete
from leadline._functions import Adapter, Layout
from leadline._handle import Handle
from leadline._library import CONSTANTS, lib
from leadline._monitor import Log, Monitor, OnPoint, OnProgress
from leadline._solving import run_solve
from leadline.errors import ArgumentError
from leadline.result import Result


@dataclass(frozen=True, eq=False, repr=False)
class NLPResult(Result):
    """The duals are those of the nonlinear constraints, and then those of the rows of A."""

    iterate: Floats | None
    """Where SQP ended, feasible or not."""
    gradient: Floats | None
    """Of the objective there."""
    violation: float
    """The largest of any constraint there."""


def _constraint_count(constraints: object, *sides: ArrayLike | None) -> int:
    arrays = [np.asarray(side) for side in sides if side is not None]
    if (constraints is None) != (not arrays):
        raise ArgumentError("constraints and their bounds, constraint_lower or constraint_upper, come together")
    return max((array.size for array in arrays), default=0)


class _Program:
    """A leadline_minlp, which is solved as its relaxation if nothing is discrete."""

    def __init__(self, monitor: Monitor, count: int, nonlinear_count: int, linear_count: int) -> None:
        self.handle = Handle("minlp", count, nonlinear_count, linear_count)
        self.adapter = Adapter(monitor, count)
        self._monitor, self._count, self._nonlinear_count = monitor, count, nonlinear_count
        self._relaxation = lib.minlp_relaxation(self.handle)

    def set(self, function: Callable[..., int], *arguments: object) -> None:
        self.handle.check(function(self._relaxation, *arguments))

    def set_constraints(self, values: Any, jacobian: Any, pattern: MatrixLike | None) -> None:
        derivative = None
        if jacobian is not None or pattern is not None:
            layout = Layout("jacobian", (self._nonlinear_count, self._count), pattern)
            self._set_pattern(lib.nlp_set_jacobian_pattern, layout)
            derivative = jacobian and self.adapter.jacobian(jacobian, layout)
        bodies = self.adapter.array(values, (self._nonlinear_count,), "constraint function")
        self.set(lib.nlp_set_constraints, bodies, derivative, None)

    def set_hessian(self, hessian: Any, pattern: MatrixLike | None) -> None:
        layout = Layout("hessian", (self._count, self._count), pattern, is_symmetric=True)
        self._set_pattern(lib.nlp_set_hessian_pattern, layout)
        self.set(lib.nlp_set_hessian, self.adapter.hessian(hessian, layout, self._nonlinear_count), None)

    def solve(self, is_discrete: bool, options: dict[str, Any]) -> NLPResult:
        relaxation = self._relaxation
        solve = lib.minlp_solve if is_discrete else lambda _, *settings: lib.nlp_solve(relaxation, *settings)
        return NLPResult(
            **vars(run_solve(self.handle, solve, lib.minlp_result, self._monitor, options)),
            iterate=copy_of(lib.nlp_last_array(relaxation, CONSTANTS["NLP_X"]), self._count),
            gradient=copy_of(lib.nlp_last_array(relaxation, CONSTANTS["NLP_GRADIENT"]), self._count),
            violation=lib.nlp_last_measure(relaxation, CONSTANTS["NLP_VIOLATION"]),
        )

    def _set_pattern(self, function: Callable[..., int], layout: Layout) -> None:
        if layout.has_pattern:
            self.set(function, len(layout.rows), layout.rows, layout.columns)


def solve_nlp(
    objective: Callable[[Floats], ArrayLike],
    x0: ArrayLike,
    *,
    gradient: Callable[[Floats], ArrayLike] | None = None,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    constraints: Callable[[Floats], ArrayLike] | None = None,
    constraint_lower: ArrayLike | None = None,
    constraint_upper: ArrayLike | None = None,
    jacobian: Callable[[Floats], MatrixLike] | None = None,
    jacobian_pattern: MatrixLike | None = None,
    A: MatrixLike | None = None,
    row_lower: ArrayLike | None = None,
    row_upper: ArrayLike | None = None,
    lagrangian_hessian: Callable[[Floats, float, Floats], MatrixLike] | None = None,
    hessian_pattern: MatrixLike | None = None,
    maximize: bool = False,
    integers: ArrayLike = (),
    priorities: ArrayLike = 0,
    sos1: Sequence[ArrayLike] = (),
    sos2: Sequence[ArrayLike] = (),
    duals0: ArrayLike | None = None,
    log: Log | None = None,
    on_progress: OnProgress | None = None,
    on_incumbent: OnPoint | None = None,
    on_iterate: OnPoint | None = None,
    **options: Any,
) -> NLPResult:
    """Minimises objective(x) from x0, within the bounds on x, on constraints(x) and on A @ x.

    One of the constraints' bounds is a vector, which tells how many there are. Functions are called only within the
    bounds on x; one that returns NaN shortens the step. Without a `gradient` or a `jacobian`, differences stand in.
    `lagrangian_hessian(x, objective_weight, weights)` returns the Hessian of objective_weight * objective(x) +
    weights @ constraints(x); without it, quasi-Newton updates do. Matrices may be dense or sparse. A pattern is a
    matrix with a nonzero wherever the derivative can have one; without it the derivative is treated as dense.

    Without integers, `on_iterate(objective, x)` sees each accepted step. Integers and sets are given as for a
    QuadraticProgram, and the rest as for Model.solve. The answer is a local one, unless you set `assume_convex`.
    """
    count = real_array(x0, "x0").size
    nonlinear_count = _constraint_count(constraints, constraint_lower, constraint_upper)
    linear_count = 0 if A is None else matrix_shape(A, count, "A")[0]
    if A is None and (row_lower is not None or row_upper is not None):
        raise ArgumentError("there are bounds on rows, but no matrix A")

    def sides(missing: float, nonlinear: ArrayLike | None, linear: ArrayLike | None, side: str) -> Floats:
        first = limits(nonlinear, missing, (nonlinear_count,), f"constraint_{side}")
        return np.concatenate([first, limits(linear, missing, (linear_count,), f"row_{side}")])

    program = _Program(Monitor(log, on_progress, on_incumbent), count, nonlinear_count, linear_count)
    adapter = program.adapter
    functions = adapter.array(objective, (), "objective"), adapter.array(gradient, (count,), "gradient")
    program.set(lib.nlp_set_objective, *functions, None)
    program.set(lib.nlp_set_maximize, bool(maximize))
    program.set(lib.nlp_set_observer, adapter.observer(on_iterate), None)
    if nonlinear_count:
        program.set_constraints(constraints, jacobian, jacobian_pattern)
    if lagrangian_hessian is not None:
        program.set_hessian(lagrangian_hessian, hessian_pattern)
    if A is not None:
        entries = triplets(A, "A")
        program.set(lib.nlp_set_linear_sparse, len(entries.values), *entries)
    box = limits(lower, -math.inf, (count,), "lower"), limits(upper, math.inf, (count,), "upper")
    program.set(lib.nlp_set_bounds, *box)
    ranges = (
        sides(-math.inf, constraint_lower, row_lower, "lower"),
        sides(math.inf, constraint_upper, row_upper, "upper"),
    )
    program.set(lib.nlp_set_constraint_bounds, *ranges)
    duals = None if duals0 is None else vector(duals0, nonlinear_count + linear_count, "duals0")
    program.set(lib.nlp_set_start, vector(x0, count, "x0"), duals)
    return program.solve(declare_discrete(program.handle, "minlp", count, integers, priorities, (sos1, sos2)), options)
