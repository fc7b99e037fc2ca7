"""Linear and quadratic programs on arrays, with or without integers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import Floats, MatrixLike, copy_of, is_sparse, limits, matrix_shape, real_array, triplets, vector
from leadline._discrete import declare_discrete
from leadline._handle import Handle
from leadline._library import lib
from leadline._monitor import Log, Monitor, OnPoint, OnProgress
from leadline._solving import run_solve
from leadline.errors import ArgumentError
from leadline.result import Result
from leadline.variables import is_symmetric


@dataclass(frozen=True, eq=False, repr=False)
class QPResult(Result):
    """At a minimum, H @ x + c == A.T @ duals + reduced_costs."""

    iterate: Floats | None
    """Where the solve ended; for an infeasible problem, the point that violates the rows least."""
    infeasibility_proof: Floats | None
    """Multipliers of the rows that show the problem infeasible."""
    ray: Floats | None
    """A direction from x along which the objective falls without end."""


class QuadraticProgram:
    """Minimise x @ H @ x / 2 + c @ x + constant, with lower <= x <= upper and row_lower <= A @ x <= row_upper.

    H and A are dense or sparse. H is a whole symmetric matrix, or None. If it is indefinite the minimum is only a local
    one; a Problem finds the global one. A bound is None, a number or a vector. `integers` is a list of indices or a
    mask, with one of the `priorities` for each variable, and `sos1` and `sos2` are lists of lists of indices.

    Change data by `update` and solve again: the solve starts from the last active set, and reuses its factors.
    """

    def __init__(
        self,
        H: MatrixLike | None,
        c: ArrayLike,
        *,
        A: MatrixLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        constant: float = 0.0,
        integers: ArrayLike = (),
        priorities: ArrayLike = 0,
        sos1: Sequence[ArrayLike] = (),
        sos2: Sequence[ArrayLike] = (),
    ) -> None:
        self._count = count = real_array(c, "c").size
        self._row_count = 0 if A is None else matrix_shape(A, count, "A")[0]
        if A is None and (row_lower is not None or row_upper is not None):
            raise ArgumentError("there are bounds on rows, but no matrix A")
        self._handle = Handle("qp", count, self._row_count)
        self._vectors: dict[str, Any] = {"lower": None, "upper": None, "row_lower": None, "row_upper": None}
        self.update(
            H=H, c=c, A=A, row_lower=row_lower, row_upper=row_upper, lower=lower, upper=upper, constant=constant
        )
        self._is_discrete = declare_discrete(self._handle, "miqp", count, integers, priorities, (sos1, sos2))

    def update(
        self,
        *,
        H: MatrixLike | None = None,
        c: ArrayLike | None = None,
        A: MatrixLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        constant: float | None = None,
    ) -> None:
        """Replaces the data that are given, with the same shapes. An infinite bound removes one.

        After an error nothing has changed.
        """
        hessian = None if H is None else self._lower_triangle(H)
        matrix = None if A is None else self._entries(A, self._row_count, "A")
        vectors = self._checked_bounds(lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)
        if c is not None:
            vectors["c"] = vector(c, self._count, "c")
        if constant is not None:
            vectors["constant"] = float(vector(constant, 1, "the constant")[0])
        with self._handle.lock:
            if hessian:
                self._handle.call(lib.qp_set_sparse_hessian, len(hessian[0]), *hessian)
            if matrix:
                self._handle.call(lib.qp_set_sparse_matrix, len(matrix[0]), *matrix)
            merged = self._vectors | vectors
            self._handle.call(lib.qp_set_cost, merged["c"], merged.get("constant", 0.0))
            self._handle.call(lib.qp_set_bounds, merged["lower"], merged["upper"])
            self._handle.call(lib.qp_set_row_bounds, merged["row_lower"], merged["row_upper"])
            self._vectors = merged

    def solve(
        self,
        x0: ArrayLike | None = None,
        *,
        log: Log | None = None,
        on_progress: OnProgress | None = None,
        on_incumbent: OnPoint | None = None,
        **options: Any,
    ) -> QPResult:
        """With `x0` the solve starts cold from there. The other arguments are as for Model.solve."""
        handle, solve = self._handle, lib.miqp_solve if self._is_discrete else lib.qp_solve
        with handle.lock:
            if x0 is not None:
                handle.call(lib.qp_set_start, vector(x0, self._count, "x0"))
            result = run_solve(handle, solve, lib.qp_result, Monitor(log, on_progress, on_incumbent), options)
            return QPResult(
                **vars(result),
                iterate=copy_of(lib.qp_iterate(handle), self._count),
                infeasibility_proof=copy_of(lib.qp_infeasibility_proof(handle), self._row_count),
                ray=copy_of(lib.qp_ray(handle), self._count),
            )

    def _checked_bounds(self, **bounds: ArrayLike | None) -> dict[str, Any]:
        return {
            name: limits(
                given,
                math.inf if name.endswith("upper") else -math.inf,
                (self._row_count if name.startswith("row") else self._count,),
                name,
            )
            for name, given in bounds.items()
            if given is not None
        }

    def _entries(self, matrix: MatrixLike, rows: int, what: str) -> tuple[Any, ...]:
        shape = matrix_shape(matrix, self._count, what)
        if shape[0] != rows:
            raise ArgumentError(f"{what} has the shape {shape}, and needs {(rows, self._count)}")
        return triplets(matrix, what)

    def _lower_triangle(self, hessian: MatrixLike) -> tuple[Any, ...]:
        rows, columns, values = self._entries(hessian, self._count, "H")
        if not is_symmetric(hessian.tocoo().tocsr().astype(float) if is_sparse(hessian) else real_array(hessian, "H")):
            raise ArgumentError("H must be a whole symmetric matrix, and not one triangle: try (H + H.T) / 2")
        return np.maximum(rows, columns), np.minimum(rows, columns), np.where(rows == columns, values, values / 2)


def solve_qp(
    H: MatrixLike | None,
    c: ArrayLike,
    *,
    A: MatrixLike | None = None,
    row_lower: ArrayLike | None = None,
    row_upper: ArrayLike | None = None,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    constant: float = 0.0,
    integers: ArrayLike = (),
    priorities: ArrayLike = 0,
    sos1: Sequence[ArrayLike] = (),
    sos2: Sequence[ArrayLike] = (),
    **solve_arguments: Any,
) -> QPResult:
    """Makes a QuadraticProgram, and solves it once with the remaining arguments."""
    program = QuadraticProgram(
        H,
        c,
        A=A,
        row_lower=row_lower,
        row_upper=row_upper,
        lower=lower,
        upper=upper,
        constant=constant,
        integers=integers,
        priorities=priorities,
        sos1=sos1,
        sos2=sos2,
    )
    return program.solve(**solve_arguments)
