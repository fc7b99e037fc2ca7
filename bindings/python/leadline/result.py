"""What a solve found, copied out of the library."""

import ctypes
import math
from dataclasses import dataclass
from typing import NamedTuple

from leadline._arrays import Floats, copy_of, view_of
from leadline._handle import until_null
from leadline._library import lib
from leadline.explanation import Explanation, read_explanation

_STATISTICS = list(until_null(lib.statistic_name))
_PHASES = list(until_null(lib.phase_name))


class Point(NamedTuple):
    """A feasible point."""

    objective: float
    x: Floats


class Incumbent(NamedTuple):
    """A point that was the best when it was found."""

    objective: float
    x: Floats
    seconds: float


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The outcome of a solve. Values are in the model's own sense."""

    status: str
    """optimal, infeasible or unbounded, which are proved; local_optimal, time_limit, interrupted, ..."""
    reason: str
    objective: float
    """Of the best checked point; NaN without one."""
    bound: float
    """No feasible point is better. NaN or infinite where nothing is proved."""
    x: Floats | None
    duals: Floats | None
    """The rate at which the objective changes with the active side of each constraint."""
    reduced_costs: Floats | None
    """The same for the bounds of each variable."""
    kkt_residual: float
    nodes: int
    seconds: float
    statistics: dict[str, int]
    phase_seconds: dict[str, float]
    incumbents: list[Incumbent]
    """With the option save_history."""
    history: dict[str, Floats]
    """With save_history or explain: arrays of the seconds, objective, bound, nodes and open_nodes over the solve."""
    pool: list[Point]
    """With pool_size or explain: distinct local optima, the best first."""
    explanation: Explanation | None
    """With explain, report or plot."""
    report: str | None
    """With report or plot: the HTML page."""
    report_path: str | None
    """The file that the page was written to."""

    @property
    def gap(self) -> float:
        """|objective - bound|, which is infinite unless there are both."""
        gap = abs(self.objective - self.bound)
        return math.inf if math.isnan(gap) else gap

    def __repr__(self) -> str:
        figures = {"objective": self.objective, "bound": self.bound}
        known = "".join(f"{name} {value:.10g}, " for name, value in figures.items() if math.isfinite(value))
        nodes = f"nodes {self.nodes}, " if self.nodes else ""
        return f"{self.status}: {self.reason} ({known}{nodes}{self.seconds:.3g} s)"


def _read_incumbents(pointer: int, count: int) -> list[Incumbent]:
    objective, seconds = ctypes.c_double(), ctypes.c_double()
    points = until_null(
        lambda index: lib.result_history(pointer, index, ctypes.byref(objective), ctypes.byref(seconds))
    )
    return [Incumbent(objective.value, view_of(x, count).copy(), seconds.value) for x in points]


def _read_pool(pointer: int, count: int) -> list[Point]:
    objective = ctypes.c_double()
    points = until_null(lambda index: lib.result_pool(pointer, index, ctypes.byref(objective)))
    return [Point(objective.value, view_of(x, count).copy()) for x in points]


def _read_history(pointer: int) -> dict[str, Floats]:
    length = lib.result_series_length(pointer)
    names = until_null(lib.series_name) if length else []
    return {name: view_of(lib.result_series(pointer, name), length).copy() for name in names}


def read_result(pointer: int) -> Result:
    """Copies a leadline_result."""
    count, explanation = lib.result_variable_count(pointer), lib.result_explanation(pointer)
    return Result(
        status=lib.status_name(lib.result_status(pointer)),
        reason=lib.result_reason(pointer),
        objective=lib.result_objective(pointer),
        bound=lib.result_bound(pointer),
        x=copy_of(lib.result_x(pointer), count),
        duals=copy_of(lib.result_duals(pointer), lib.result_constraint_count(pointer)),
        reduced_costs=copy_of(lib.result_reduced_costs(pointer), count),
        kkt_residual=lib.result_kkt_residual(pointer),
        nodes=lib.result_nodes(pointer),
        seconds=lib.result_seconds(pointer),
        statistics={name: lib.result_statistic(pointer, name) for name in _STATISTICS},
        phase_seconds={name: lib.result_phase_seconds(pointer, name) for name in _PHASES},
        incumbents=_read_incumbents(pointer, count),
        history=_read_history(pointer),
        pool=_read_pool(pointer, count),
        explanation=read_explanation(explanation, count) if explanation else None,
        report=lib.result_report(pointer),
        report_path=lib.result_report_path(pointer),
    )
