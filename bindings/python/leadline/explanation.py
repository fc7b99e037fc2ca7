"""Why a solve ended as it did."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from leadline._arrays import Floats, copy_of
from leadline._handle import until_null
from leadline._library import lib

if TYPE_CHECKING:
    from leadline.constraints import Constraint
    from leadline.variables import Variable


@dataclass(frozen=True, eq=False)
class Finding:
    """One statement of an explanation, about one thing."""

    kind: str
    """conflict, relaxation, runaway, active, gap_term, wide_variable, big_m, ..."""
    subject: str
    """constraint, variable, cone, ordered_set, objective or solve."""
    index: int
    """The subject's number in the model, or -1."""
    side: str
    """lower, upper, integer, or empty for the subject as a whole."""
    name: str
    value: float
    """By the kind: the amount of a relaxation, the multiplier of an active side, a term's share of the gap, ..."""
    text: str
    source: Constraint | Variable | None = None
    """For a Problem: the constraint or the variable that the subject belongs to."""

    def __str__(self) -> str:
        return f"{self.name}: {self.text}"


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """What the option `explain` found out. Printing it gives the text."""

    kind: str
    """infeasible, unbounded, not_closed or solved."""
    text: str
    findings: tuple[Finding, ...]
    conflict_is_minimal: bool
    """Whether each member of the conflict was shown to be needed. The conflict itself is always proved."""
    relaxation_is_least: bool
    ray_is_proved: bool
    point: Floats | None
    """The point that the relaxation admits, or the start of the direction."""
    direction: Floats | None
    """Along which the objective of an unbounded model improves."""
    seconds: float

    def of_kind(self, kind: str) -> list[Finding]:
        """The findings of one kind."""
        return [finding for finding in self.findings if finding.kind == kind]

    @property
    def conflict(self) -> list[Finding]:
        """Constraints and bounds that no point satisfies together."""
        return self.of_kind("conflict")

    @property
    def relaxation(self) -> list[Finding]:
        """The sides that have to give way for the model to be feasible, each by its `value`."""
        return self.of_kind("relaxation")

    @property
    def active(self) -> list[Finding]:
        """The sides that hold with equality at the solution, each with its multiplier as its `value`."""
        return self.of_kind("active")

    def __repr__(self) -> str:
        return self.text


def _read_finding(pointer: int) -> Finding:
    return Finding(
        kind=lib.finding_kind(pointer),
        subject=lib.finding_subject(pointer),
        index=lib.finding_index(pointer),
        side=lib.finding_side(pointer),
        name=lib.finding_name(pointer),
        value=lib.finding_value(pointer),
        text=lib.finding_text(pointer),
    )


def read_explanation(pointer: int, variable_count: int) -> Explanation:
    """Copies a leadline_explanation."""
    return Explanation(
        kind=lib.explanation_kind(pointer),
        text=lib.explanation_text(pointer),
        findings=tuple(map(_read_finding, until_null(lambda index: lib.explanation_finding(pointer, index)))),
        conflict_is_minimal=bool(lib.explanation_conflict_is_minimal(pointer)),
        relaxation_is_least=bool(lib.explanation_relaxation_is_least(pointer)),
        ray_is_proved=bool(lib.explanation_ray_is_proved(pointer)),
        point=copy_of(lib.explanation_point(pointer), variable_count),
        direction=copy_of(lib.explanation_direction(pointer), variable_count),
        seconds=lib.explanation_seconds(pointer),
    )
