"""An objective with constraints, written as in CVXPY, but with no rules of convexity."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import Floats, vector
from leadline._assembly import Assembly
from leadline._builder import Builder
from leadline._library import lib
from leadline._monitor import Log, OnPoint, OnProgress
from leadline._nodes import as_expression
from leadline.constraints import Constraint, Constraints, flatten, scalar
from leadline.errors import ArgumentError
from leadline.expression import Expression, ExpressionLike
from leadline.model import Model, PathLike, matrix_value
from leadline.result import Result
from leadline.variables import Variable


class Objective:
    """A scalar to be minimised or maximised."""

    def __init__(self, expression: ExpressionLike) -> None:
        self.expression = scalar(expression, "the objective")

    @property
    def value(self) -> Any:
        """At the variables' values, or None without them."""
        return self.expression.value


class Minimize(Objective):
    """Minimise this scalar."""


class Maximize(Objective):
    """Maximise this scalar."""


def _name_constraints(constraints: Constraints | Mapping[str, Constraints]) -> dict[Constraint, str]:
    """Each constraint once, with the name that it has unless it was given its own."""
    if not isinstance(constraints, Mapping):
        return {constraint: f"c{index}" for index, constraint in enumerate(flatten(constraints))}
    groups = {str(name): flatten(group) for name, group in constraints.items()}
    return {
        constraint: name if len(group) == 1 else f"{name}.{index}"
        for name, group in groups.items()
        for index, constraint in enumerate(group)
    }


class Problem:
    """The constraints are a list, which may be nested, or a dictionary that names them. No objective asks for a point.

    Each solve builds the model afresh, from the present bounds and values of its variables and parameters.
    """

    def __init__(
        self, objective: Objective | None = None, constraints: Constraints | Mapping[str, Constraints] | None = None
    ) -> None:
        if objective is not None and not isinstance(objective, Minimize | Maximize):
            raise TypeError(f"the objective must be Minimize(...), Maximize(...) or None, not {objective!r:.80}")
        self.objective = objective or Minimize(0.0)
        self._names = _name_constraints([] if constraints is None else constraints)
        self.result: Result | None = None
        """Of the last solve: the bound, the statistics, and what the options explain and pool_size found."""
        self._layout: tuple[dict[Variable, int], int] | None = None

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        """For other constraints, make another Problem."""
        return tuple(self._names)

    @property
    def status(self) -> str | None:
        """Of the last solve: "optimal", "infeasible", "time_limit", ..."""
        return self.result.status if self.result else None

    @property
    def value(self) -> float | None:
        """What the last solve returned."""
        return self._value_of(self.result) if self.result else None

    def variables(self) -> list[Variable]:
        """Those that occur in the problem, in the order of their creation."""
        return list(self._known_layout()[0])

    def build(self) -> Model:
        """The model as the solver sees it, to inspect, write or check a point in. It starts from the present values."""
        assembly = self._assemble()
        assembly.model.set_start(assembly.builder.point())
        return assembly.model

    def solve(
        self,
        *,
        warm_start: bool = True,
        log: Log | None = None,
        on_progress: OnProgress | None = None,
        on_incumbent: OnPoint | None = None,
        **options: Any,
    ) -> float:
        """Solves, gives each variable its `value` or None, and returns the objective.

        That is infinite for a problem proved infeasible or unbounded, and NaN if there is no point for another reason.
        With `warm_start` the solve starts from the variables' values. The other arguments are as for Model.solve;
        `unpack` takes the x that `on_incumbent` is given. The option `duals` is on unless you turn it off.
        """
        self.result = None
        for constraint in self._names:
            constraint._dual = None
        assembly = self._assemble()
        if warm_start:
            assembly.model.set_start(assembly.builder.point())
        options = {"duals": True, **options}
        result = assembly.model.solve(log=log, on_progress=on_progress, on_incumbent=on_incumbent, **options)
        self.result = assembly.traced(result)
        self.assign(result.x)
        if result.duals is not None:
            assembly.hand_out_duals()
        return self._value_of(result)

    def unpack(self, x: ArrayLike) -> dict[Variable, Floats]:
        """Each variable's part of a vector of the solver: a point of the pool, say, or an explanation's direction."""
        first_unknowns, count = self._known_layout()
        point = vector(x, count, "the point")
        return {variable: np.asarray(point[first + variable._layout()]) for variable, first in first_unknowns.items()}

    def assign(self, x: ArrayLike | None) -> None:
        """Makes such a point the variables' values, from which every expression's value follows."""
        values = {} if x is None else self.unpack(x)
        for variable in self.variables():
            variable._value = values.get(variable)

    def write(self, path: PathLike, file_format: str | None = None) -> None:
        """Writes the model as "nl", "mps" or "lp"; by default as the path's extension tells."""
        self.build().write(path, file_format)

    def write_solution(self, path: PathLike) -> None:
        """Writes the point of the last solve, with a name and a value on each line."""
        if self.result is None or self.result.x is None:
            raise ArgumentError("there is no solution to write: no solve has found a point")
        self.build().write_solution(path, self.result.x)

    def read_solution(self, path: PathLike) -> None:
        """Makes the point in a solution file the variables' values, and so the start of the next solve."""
        self.assign(self.build().read_solution(path))

    def _assemble(self) -> Assembly:
        names = {constraint: constraint.name or name for constraint, name in self._names.items()}
        assembly = Assembly(self.objective.expression, isinstance(self.objective, Maximize), names)
        self._layout = assembly.layout
        return assembly

    def _known_layout(self) -> tuple[dict[Variable, int], int]:
        """The number of each variable's first unknown, and the count of all."""
        return self._layout or self._assemble().layout

    def _value_of(self, result: Result) -> float:
        worst = -math.inf if isinstance(self.objective, Maximize) else math.inf
        return {"infeasible": worst, "unbounded": -worst}.get(result.status, result.objective)


def vertices(polytope: Constraints, image: ExpressionLike) -> Floats:
    """The distinct values of the vector `image` at the vertices of these linear constraints, as columns."""
    listed, flat = flatten(polytope), as_expression(image).flatten()
    listed = listed or [as_expression(0.0) <= 0]
    roots: list[Expression] = [flat, *(each for constraint in listed for each in constraint._expressions())]
    builder = Builder()
    builder.store(roots)
    return matrix_value(builder.handle, lib.vertices(builder.argument(listed), builder.matrix(flat)))
