"""An objective with constraints, written as in CVXPY, but with no rules of convexity."""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import Floats, entry_names, vector
from leadline._builder import Builder
from leadline._library import CONSTANTS, Reference, lib
from leadline._monitor import Log, OnPoint, OnProgress
from leadline._nodes import as_expression
from leadline.constraints import SENSES, Comparison, Constraint, Constraints, flatten, scalar
from leadline.errors import ArgumentError
from leadline.explanation import Finding
from leadline.expression import Expression, ExpressionLike
from leadline.model import Model, PathLike, matrix_value
from leadline.result import Result
from leadline.variables import Variable

_WITH_MULTIPLIERS = ("compare", "semidefinite", "second_order_cone")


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


class _Named(NamedTuple):
    name: str
    constraint: Constraint


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except ArgumentError as error:
        raise ArgumentError(f"{name}: {error}") from None


def _batch_key(item: _Named) -> object:
    """Neighbouring scalar comparisons of one sense are imposed together."""
    constraint = item.constraint
    return constraint.sense if isinstance(constraint, Comparison) and not constraint.shape else constraint


class _Assembly:
    """A problem's model, with the way back from its numbers to the problem's variables and constraints."""

    def __init__(self, objective: Objective, constraints: Sequence[_Named]) -> None:
        self.builder = builder = Builder()
        self.relations: list[tuple[Reference, list[Constraint]]] = []
        self.sources: dict[str, dict[int, Constraint | Variable]] = {"constraint": {}, "cone": {}}
        builder.store(
            [objective.expression, *(each for item in constraints for each in item.constraint._expressions())]
        )
        for key, group in itertools.groupby(constraints, _batch_key):
            items = list(group)
            if isinstance(key, str):
                self._impose_scalars(key, items)
            else:
                self._impose(*items[0])
        for variable in list(builder.first_unknowns):
            self._impose_definiteness(variable)
        sense = CONSTANTS["MAXIMIZE" if isinstance(objective, Maximize) else "MINIMIZE"]
        with _blaming("the objective"):
            builder.handle.call(lib.model_set_objective, sense, builder.scalar(objective.expression))
        self.model = Model(builder.handle)

    def _impose_entries(self, relation: Reference, names: list[str], sources: list[Constraint]) -> None:
        rows = np.empty(len(names), np.intc)
        self.builder.handle.call(lib.model_impose_entries, relation, names, rows.ctypes)
        self.sources["constraint"].update(zip(rows.tolist(), sources, strict=True))

    def _impose_scalars(self, sense: str, items: list[_Named]) -> None:
        constraints = [item.constraint for item in items]
        with _blaming(items[0].name if len(items) == 1 else f"one of {items[0].name} to {items[-1].name}"):
            column = self.builder.column([next(constraint._expressions()) for constraint in constraints])
            relation = lib.compare(column, SENSES[sense], lib.matrix_constant(self.builder.handle, 1, 1, None))
            self._impose_entries(relation, [item.name for item in items], constraints)
        self.relations.append((relation, constraints))

    def _impose(self, name: str, constraint: Constraint, source: Variable | None = None) -> None:
        handle = self.builder.handle
        with _blaming(name):
            relation = self.builder.relation(constraint)
            if isinstance(constraint, Comparison):
                names = entry_names(name, constraint.shape)
                self._impose_entries(relation, names, [constraint] * len(names))
            else:
                counters = {"constraint": lib.model_constraint_count, "cone": lib.model_cone_count}
                before = {subject: count(handle) for subject, count in counters.items()}
                handle.call(lib.model_impose, relation, name)
                for subject, count in counters.items():
                    added = range(before[subject], count(handle))
                    self.sources[subject].update(dict.fromkeys(added, constraint if source is None else source))
        if constraint._function in _WITH_MULTIPLIERS:
            self.relations.append((relation, [constraint]))

    def _impose_definiteness(self, variable: Variable) -> None:
        for is_wanted, sign in ((variable.PSD, ">>"), (variable.NSD, "<<")):
            if is_wanted:
                constraint = variable >> 0 if sign == ">>" else variable << 0
                self.builder.store(constraint._expressions())
                self._impose(f"{variable.name} {sign} 0", constraint, variable)

    def hand_out_duals(self) -> None:
        for relation, constraints in self.relations:
            duals = matrix_value(self.builder.handle, lib.relation_dual(relation))
            for constraint, dual in zip(
                constraints, duals.reshape(len(constraints), *constraints[0].shape), strict=True
            ):
                constraint._dual = dual

    def traced(self, result: Result) -> Result:
        """The result, with the source of each finding."""
        if result.explanation is None:
            return result
        variables: dict[int, Constraint | Variable] = {
            first + k: variable
            for variable, first in self.builder.first_unknowns.items()
            for k in range(variable._count())
        }
        sources = {**self.sources, "variable": variables}

        def trace(finding: Finding) -> Finding:
            return dataclasses.replace(finding, source=sources.get(finding.subject, {}).get(finding.index))

        findings = tuple(map(trace, result.explanation.findings))
        return dataclasses.replace(result, explanation=dataclasses.replace(result.explanation, findings=findings))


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
        `unpack` takes the x that `on_incumbent` is given.
        """
        assembly = self._assemble()
        if warm_start:
            assembly.model.set_start(assembly.builder.point())
        result = assembly.model.solve(log=log, on_progress=on_progress, on_incumbent=on_incumbent, **options)
        self.result = assembly.traced(result)
        self.assign(result.x)
        for constraint in self._names:
            constraint._dual = None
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

    def _assemble(self) -> _Assembly:
        named = [_Named(constraint.name or name, constraint) for constraint, name in self._names.items()]
        assembly = _Assembly(self.objective, named)
        self._layout = (assembly.builder.first_unknowns, assembly.model.variable_count)
        return assembly

    def _known_layout(self) -> tuple[dict[Variable, int], int]:
        """The number of each variable's first unknown, and the count of all."""
        while self._layout is None:
            self._assemble()
        return self._layout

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
