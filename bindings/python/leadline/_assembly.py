"""A problem's model, with the way back from its numbers to the problem's variables and constraints."""

import dataclasses
import itertools
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from leadline._arrays import entry_names
from leadline._builder import Builder
from leadline._library import CONSTANTS, Reference, lib
from leadline.constraints import SENSES, Comparison, Constraint, MatrixInequality
from leadline.errors import ArgumentError
from leadline.explanation import Finding
from leadline.expression import Expression
from leadline.model import Model, matrix_value
from leadline.result import Result
from leadline.variables import Variable

_WITH_MULTIPLIERS = ("compare", "semidefinite", "second_order_cone")
_SYMMETRY_ADVICE = "; look for a lost transpose or a variable without symmetric=True, or take (X + X.T) / 2"


@contextmanager
def _blaming(name: str, advice: str = "") -> Iterator[None]:
    try:
        yield
    except ArgumentError as error:
        raise ArgumentError(f"{name}: {error}{advice}") from None


def _batch_key(constraint: Constraint) -> object:
    """Neighbouring scalar comparisons of one sense are imposed together."""
    return constraint.sense if isinstance(constraint, Comparison) and not constraint.shape else constraint


class Assembly:
    """Builds the `model`. Its `layout` is the number of each variable's first unknown, and the count of all."""

    def __init__(self, objective: Expression, maximize: bool, names: Mapping[Constraint, str]) -> None:
        self.builder = builder = Builder()
        self._relations: list[tuple[Reference, list[Constraint]]] = []
        self._sources: dict[str, dict[int, Constraint | Variable]] = {"constraint": {}, "cone": {}}
        self._sources_by_name: dict[str, Constraint | Variable] = {}  # for ordered sets, which have no count
        builder.store([objective, *(each for constraint in names for each in constraint._expressions())])
        for key, group in itertools.groupby(names, _batch_key):
            batch = list(group)
            if isinstance(key, str):
                self._impose_scalars(key, batch, [names[constraint] for constraint in batch])
            else:
                self._impose(names[batch[0]], batch[0])
        for variable in [variable for variable in builder.first_unknowns if variable.symmetric]:
            self._impose_definiteness(variable)
        with _blaming("the objective"):
            sense = CONSTANTS["MAXIMIZE" if maximize else "MINIMIZE"]
            builder.handle.call(lib.model_set_objective, sense, builder.scalar(objective))
        self.model = Model(builder.handle)
        self.layout = (builder.first_unknowns, self.model.variable_count)

    def _impose_entries(self, relation: Reference, names: list[str], sources: list[Constraint]) -> None:
        rows = np.empty(len(names), np.intc)
        self.builder.handle.call(lib.model_impose_entries, relation, names, rows.ctypes)
        self._sources["constraint"].update(zip(rows.tolist(), sources, strict=True))

    def _impose_scalars(self, sense: str, batch: list[Constraint], names: list[str]) -> None:
        try:
            column = self.builder.column([each for constraint in batch for each in constraint._expressions()])
            relation = lib.compare(column, SENSES[sense], lib.matrix_constant(self.builder.handle, 1, 1, None))
            self._impose_entries(relation, names, batch)
        except ArgumentError:
            for name, constraint in zip(names, batch, strict=True):
                self._impose(name, constraint)  # one by one, so that the error names the one at fault
            raise
        self._relations.append((relation, batch))

    def _impose(self, name: str, constraint: Constraint, source: Variable | None = None) -> None:
        with _blaming(name, _SYMMETRY_ADVICE if isinstance(constraint, MatrixInequality) else ""):
            relation = self.builder.relation(constraint)
            self.builder.handle.check(lib.relation_error(relation))
        with _blaming(name):
            if isinstance(constraint, Comparison):
                names = entry_names(name, constraint.shape)
                self._impose_entries(relation, names, [constraint] * len(names))
            else:
                self._impose_whole(relation, name, constraint if source is None else source)
        if constraint._function in _WITH_MULTIPLIERS:
            self._relations.append((relation, [constraint]))

    def _impose_whole(self, relation: Reference, name: str, source: Constraint | Variable) -> None:
        handle, counters = self.builder.handle, {"constraint": lib.model_constraint_count, "cone": lib.model_cone_count}
        before = {subject: count(handle) for subject, count in counters.items()}
        handle.call(lib.model_impose, relation, name)
        self._sources_by_name[name] = source
        for subject, count in counters.items():
            self._sources[subject].update(dict.fromkeys(range(before[subject], count(handle)), source))

    def _impose_definiteness(self, variable: Variable) -> None:
        for is_wanted, sign in ((variable.PSD, ">>"), (variable.NSD, "<<")):
            if is_wanted:
                constraint = variable >> 0 if sign == ">>" else variable << 0
                self.builder.store(constraint._expressions())
                self._impose(f"{variable.name} {sign} 0", constraint, variable)

    def hand_out_duals(self) -> None:
        for relation, constraints in self._relations:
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
            for k in range(variable._count)
        }
        sources = {**self._sources, "variable": variables}

        def trace(finding: Finding) -> Finding:
            if finding.subject == "ordered_set":
                return dataclasses.replace(finding, source=self._sources_by_name.get(finding.name))
            return dataclasses.replace(finding, source=sources.get(finding.subject, {}).get(finding.index))

        findings = tuple(map(trace, result.explanation.findings))
        return dataclasses.replace(result, explanation=dataclasses.replace(result.explanation, findings=findings))
