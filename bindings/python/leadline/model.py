"""A model as the solver sees it: numbered variables and constraints, from a file or from a Problem."""

import ctypes
import os
import warnings
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import Floats, real_array, vector
from leadline._handle import Handle, until_null
from leadline._library import CONSTANTS, Reference, lib
from leadline._monitor import Log, Monitor, OnPoint, OnProgress
from leadline._solving import run_solve
from leadline.errors import ArgumentError, ReadError, SolverWarning
from leadline.result import Result

PathLike: TypeAlias = str | os.PathLike[str]


class Violation(NamedTuple):
    """Something that a point fails to satisfy. Its `item` is the number of the variable, constraint, set or cone."""

    name: str
    kind: str
    item: int
    amount: float
    description: str


class VariableData(NamedTuple):
    """A variable of a Model. Its start is NaN if it has none."""

    lower: float
    upper: float
    is_integer: bool
    start: float


def matrix_value(handle: Handle, matrix: Reference, x: Floats | None = None) -> Floats:
    """The entries of a leadline_matrix at a point, which a matrix of numbers does not need."""
    values = np.empty((lib.matrix_rows(matrix), lib.matrix_columns(matrix)))
    handle.check(lib.matrix_value(matrix, x, values.ctypes))
    return values


class Model:
    """Comes from `read` or from `Problem.build`. A variable or a constraint is given by its name or by its number."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self.variable_count: int = lib.model_variable_count(handle)
        self.constraint_count: int = lib.model_constraint_count(handle)
        self.cone_count: int = lib.model_cone_count(handle)
        self.maximize: bool = lib.model_sense(handle) == CONSTANTS["MAXIMIZE"]
        self.result: Result | None = None
        """Of the last solve."""

    def __repr__(self) -> str:
        return f"<Model: variables {self.variable_count}, constraints {self.constraint_count}, cones {self.cone_count}>"

    @cached_property
    def variable_names(self) -> list[str]:
        """In the order of a result's x."""
        return [lib.model_variable_name(self._handle, j) or f"x[{j}]" for j in range(self.variable_count)]

    @cached_property
    def constraint_names(self) -> list[str]:
        """In the order of a result's duals."""
        return [lib.model_constraint_name(self._handle, i) or f"c[{i}]" for i in range(self.constraint_count)]

    @property
    def values(self) -> dict[str, float]:
        """The point of the last solve by name; empty without one."""
        if self.result is None or self.result.x is None:
            return {}
        return dict(zip(self.variable_names, self.result.x.tolist(), strict=True))

    def solve(
        self,
        *,
        log: Log | None = None,
        on_progress: OnProgress | None = None,
        on_incumbent: OnPoint | None = None,
        **options: Any,
    ) -> Result:
        """Solves with these options, which `option_table` lists. Ctrl-C ends the solve with its best point so far.

        The log is printed, unless `log` is a logger or a function to take its lines. `on_progress(progress)` is called
        about fifty times a second, and `on_incumbent(objective, x)` with each better point. Either stops the solve by
        returning True.
        """
        monitor = Monitor(log, on_progress, on_incumbent)
        self.result = None
        self.result = result = run_solve(self._handle, lib.model_solve, lib.model_result, monitor, options)
        return result

    def cone_dual(self, cone: int) -> Floats:
        """The multiplier of a matrix inequality or a second-order cone, from the last solve."""
        with self._handle.lock:
            return matrix_value(self._handle, lib.model_cone_dual(self._handle, cone))

    def variable(self, variable: int | str) -> VariableData:
        """The bounds, the type and the start of a variable."""
        kind, lower, upper, start = ctypes.c_int(), ctypes.c_double(), ctypes.c_double(), ctypes.c_double()
        places = ctypes.byref(kind), ctypes.byref(lower), ctypes.byref(upper), ctypes.byref(start)
        self._handle.call(lib.model_get_variable, self._variable_number(variable), *places)
        return VariableData(lower.value, upper.value, kind.value == CONSTANTS["INTEGER"], start.value)

    def constraint_bounds(self, constraint: int | str) -> tuple[float, float]:
        """The lower and the upper side of a constraint."""
        lower, upper, number = ctypes.c_double(), ctypes.c_double(), self._constraint_number(constraint)
        self._handle.call(lib.model_get_constraint, number, ctypes.byref(lower), None, ctypes.byref(upper))
        return lower.value, upper.value

    def set_bounds(self, variable: int | str, lower: float, upper: float) -> None:
        """A missing bound is infinite."""
        self._handle.call(lib.model_set_variable_bounds, self._variable_number(variable), float(lower), float(upper))

    def set_constraint_bounds(self, constraint: int | str, lower: float, upper: float) -> None:
        """A missing side is infinite."""
        number = self._constraint_number(constraint)
        self._handle.call(lib.model_set_constraint_bounds, number, float(lower), float(upper))

    def set_integer(self, variable: int | str, is_integer: bool) -> None:
        """Makes a variable an integer, or relaxes it."""
        kind = CONSTANTS["INTEGER" if is_integer else "CONTINUOUS"]
        self._handle.call(lib.model_set_variable_type, self._variable_number(variable), kind)

    def set_priority(self, variable: int | str, priority: int) -> None:
        """A higher priority is branched on first. It starts at 0."""
        self._handle.call(lib.model_set_priority, self._variable_number(variable), priority)

    def set_start(self, x: ArrayLike) -> None:
        """Where the next solves start. NaN leaves a variable without a start."""
        start = real_array(x, "the start")
        if start.shape != (self.variable_count,):
            raise ArgumentError(f"the start has the shape {start.shape}, and needs ({self.variable_count},)")
        self._handle.call(lib.model_set_starts, start)

    def evaluate(self, x: ArrayLike) -> tuple[float, Floats]:
        """The objective and the body of each constraint at a point. What is undefined there is NaN."""
        objective, bodies = ctypes.c_double(), np.empty(self.constraint_count)
        self._handle.call(lib.model_evaluate, self._point(x), ctypes.byref(objective), bodies.ctypes)
        return objective.value, bodies

    def check(self, x: ArrayLike) -> list[Violation]:
        """All that keeps a point from being feasible, by the rules that admit the solver's own points."""
        check, kind, item, amount = ctypes.c_void_p(), ctypes.c_int(), ctypes.c_int(), ctypes.c_double()

        def violation(index: int) -> Violation:
            name = lib.check_violation(check, index, ctypes.byref(kind), ctypes.byref(item), ctypes.byref(amount))
            description = lib.check_description(check, index)
            return Violation(name, lib.violation_kind_name(kind.value), item.value, amount.value, description)

        with self._handle.lock:
            self._handle.call(lib.model_check, self._point(x), ctypes.byref(check))
            return [violation(index) for index in range(lib.check_count(check))]

    def write(self, path: PathLike, file_format: str | None = None) -> None:
        """Writes the model as "nl", "mps" or "lp"; by default as the path's extension tells."""
        self._handle.call(lib.model_write, path, file_format)

    def write_solution(self, path: PathLike, x: ArrayLike | None = None) -> None:
        """Writes a name and a value on each line; by default those of the last solve."""
        self._handle.call(lib.model_write_solution, path, None if x is None else self._point(x))

    def read_solution(self, path: PathLike) -> Floats:
        """The point in a file of `write_solution`, or in a solution file of AMPL, SCIP or HiGHS."""
        x = np.empty(self.variable_count)
        self._handle.call(lib.model_read_solution, path, x.ctypes)
        return x

    def _point(self, x: ArrayLike) -> Floats:
        return vector(x, self.variable_count, "the point")

    @cached_property
    def _variable_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.variable_names)}

    @cached_property
    def _constraint_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.constraint_names)}

    def _variable_number(self, variable: int | str) -> int:
        return _look_up(self._variable_numbers, variable, "variable") if isinstance(variable, str) else variable

    def _constraint_number(self, row: int | str) -> int:
        return _look_up(self._constraint_numbers, row, "constraint") if isinstance(row, str) else row


def _look_up(numbers: dict[str, int], name: str, kind: str) -> int:
    if name not in numbers:
        raise ArgumentError(f"the model has no {kind} called {name!r}")
    return numbers[name]


def read(path: PathLike) -> Model:
    """The model in a .nl, .mps, .qps, .lp, .dat-s or .cbf file, or in one of these as .gz."""
    if os.fsdecode(path).lower().endswith((".m", ".m.gz")):
        raise ReadError(f"{os.fsdecode(path)} is a script, which may solve any number of models: call run_script")
    handle = Handle("model")
    handle.call(lib.model_read, path)
    for warning in until_null(lambda index: lib.model_read_warning(handle, index)):
        warnings.warn(warning, SolverWarning, stacklevel=2)
    return Model(handle)
