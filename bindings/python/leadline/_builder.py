"""Puts expressions and constraints into a model of the library.

A call costs far more than the work on one entry. So nested sums of scalars are flattened into one call, and the scalar
operations of one kind and depth are made together, as one column. Nothing recurses on an expression's depth.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from leadline._arrays import Floats, Indices, Shape
from leadline._handle import Handle
from leadline._library import CONSTANTS, Reference, lib
from leadline._nodes import Call, Combination, Entry, Leaf, Operator, ScalarSum, View
from leadline.constraints import AsScalar, Constraint
from leadline.errors import ArgumentError
from leadline.expression import Expression
from leadline.model import matrix_value
from leadline.variables import Parameter, Variable


class _Stored:
    """A matrix of the library."""

    __slots__ = ("matrix", "dimensions", "size")

    def __init__(self, matrix: Reference) -> None:
        self.matrix = matrix
        self.dimensions: tuple[int, int] = (lib.matrix_rows(matrix), lib.matrix_columns(matrix))
        self.size = math.prod(self.dimensions)


def _dimensions(shape: Shape) -> tuple[int, int]:
    """The rows and columns of the matrix that holds an array. A vector is a column."""
    return (math.prod(shape[:-1]), shape[-1]) if len(shape) > 1 else (math.prod(shape), 1)


class Builder:
    """Owns a new model. Expressions are first `store`d, and can then be asked for."""

    def __init__(self, *, declares: bool = True) -> None:
        """Unless it `declares` them, variables get no names, bounds or types, which an evaluation does not need."""
        self.handle = Handle("model")
        self.first_unknowns: dict[Variable, int] = {}
        self._declares = declares
        # Each stored expression is a run of entries in a matrix, which has an offset unless it is the whole.
        # Pairs of the two would keep the garbage collector busy.
        self._places: dict[Expression, _Stored] = {}
        self._offsets: dict[Expression, int] = {}

    def store(self, roots: Iterable[Expression]) -> None:
        """Makes all that these expressions are built on. A sum that is used once is left to be part of its user."""
        nodes, shared = self._reach(roots)
        self._add_variables([node for node in nodes if isinstance(node, Variable)])
        singles: defaultdict[int, list[Expression]] = defaultdict(list)
        batches: defaultdict[int, dict[Operator | None, list[Expression]]] = defaultdict(dict)
        for node in nodes:
            if type(node) is ScalarSum:
                if node in shared and node.count:
                    batches[node._depth].setdefault(None, []).append(node)
            elif type(node) is Call and not node.shape and node.operator.is_entrywise:
                batches[node._depth].setdefault(node.operator, []).append(node)
            elif node not in self._places:
                singles[node._depth].append(node)
        for depth in sorted({*singles, *batches}):
            for node in singles[depth]:
                self._places[node] = self._keep(self._make(node))
            for operator, batch in batches[depth].items():
                self._places.update(dict.fromkeys(batch, self._keep(self._make_batch(operator, batch))))
                self._offsets.update(zip(batch, itertools.count()))

    def matrix(self, node: Expression) -> Reference:
        """The expression as a matrix of its own."""
        if node not in self._places:
            return self.column([node])
        if self._places[node].dimensions != _dimensions(node.shape):
            self._gather(node, np.arange(node.size))
        return self._places[node].matrix

    def scalar(self, node: Expression) -> Reference:
        """A scalar as a leadline_expr."""
        expression: Reference = lib.matrix_entry(self.matrix(node), 0, 0)
        return expression

    def column(self, scalars: Sequence[Expression]) -> Reference:
        """These scalars as one column."""
        places, offsets, constants = self._places, self._offsets, [0.0] * len(scalars)
        starts: dict[_Stored, int] = {}
        targets, sources, weights, size = [], [], [], 0
        pending: list[tuple[Iterable[int], Sequence[Expression], float]] = [(range(len(scalars)), scalars, 1.0)]
        while pending:
            owners, terms, factor = pending.pop()
            for target, node in zip(owners, terms, strict=False):
                if type(node) is Entry:
                    stored, position = places[node.base], offsets.get(node.base, 0) + node.position
                    weights.append(factor * node.weight)
                elif type(node) is ScalarSum and node not in places:
                    if node.constant:
                        constants[target] += factor * node.weight * node.constant
                    pending.append((itertools.repeat(target), node._operands(), factor * node.weight))
                    continue
                else:
                    stored, position = places[node], offsets.get(node, 0)
                    weights.append(factor)
                if stored not in starts:
                    starts[stored] = size
                    size += stored.size
                targets.append(target)
                sources.append(starts[stored] + position)
        parts = [stored.matrix for stored in starts]
        if any(constants):
            parts.append(lib.matrix_constant(self.handle, len(scalars), 1, constants))
            targets += range(len(scalars))
            sources += range(size, size + len(scalars))
            weights += [1.0] * len(scalars)
        return self._combine((len(scalars), 1), parts, targets, sources, weights)

    def relation(self, constraint: Constraint) -> Reference:
        """The constraint as a leadline_relation, which is not yet imposed."""
        relation: Reference = getattr(lib, constraint._function)(*map(self.argument, constraint._arguments))
        return relation

    def argument(self, value: object) -> object:
        """An argument of a Constraint, as the library takes it."""
        if isinstance(value, Expression):
            return self.matrix(value)
        if isinstance(value, AsScalar):
            return self.scalar(value.expression)
        return functools.reduce(lib.both, map(self.relation, value)) if isinstance(value, list) else value

    def point(self) -> Floats:
        """The variables' values, with NaN for the rest."""
        x = np.full(lib.model_variable_count(self.handle), np.nan)
        for variable, first in self.first_unknowns.items():
            if variable._value is not None:
                x[first : first + variable._count] = variable._pack(variable._value)
        return x

    def _reach(self, roots: Iterable[Expression]) -> tuple[dict[Expression, None], set[Expression]]:
        """The nodes but entries that are not yet stored, in a repeatable order, and those that are used twice."""
        nodes: dict[Expression, None] = {}
        shared, pending = set(), list(roots)
        while pending:
            node = pending.pop()
            if type(node) is Entry:
                node = node.base
            if node in nodes:
                shared.add(node)
            elif node not in self._places:
                nodes[node] = None
                pending += node._operands()
        return nodes, shared

    def _keep(self, matrix: Reference) -> _Stored:
        return _Stored(self.handle.checked(matrix))

    def _combine(
        self,
        dimensions: tuple[int, int],
        parts: Sequence[Reference],
        targets: Indices | list[int] | None,
        sources: Indices | list[int],
        weights: Floats | list[float] | None = None,
    ) -> Reference:
        array = (Reference * len(parts))(*parts)
        terms = (len(sources), targets, sources, weights)
        return self.handle.checked(lib.matrix_combine(self.handle, *dimensions, len(parts), array, *terms))

    def _gather(self, node: Expression, positions: Indices) -> None:
        """Gives a stored expression a matrix of its own, made of these entries of its run."""
        sources = self._offsets.pop(node, 0) + positions
        self._places[node] = self._keep(
            self._combine(_dimensions(node.shape), [self._places[node].matrix], None, sources)
        )

    def _declarations(self, variables: Sequence[Variable]) -> tuple[list[Any], ...]:
        """The type, the bounds and the name of each unknown."""
        types, lower, upper, names = [], [], [], []
        for variable in variables:
            types += variable._pack(CONSTANTS["INTEGER" if variable.integer else "CONTINUOUS"])
            lower += variable._pack(variable._lower)
            upper += variable._pack(variable._upper)
            names += variable._names()
        return types, lower, upper, names

    def _add_variables(self, variables: list[Variable]) -> None:
        variables.sort(key=lambda variable: variable._serial_number)
        before, count = lib.model_variable_count(self.handle), sum(variable._count for variable in variables)
        declarations = self._declarations(variables) if self._declares else (None,) * 4
        column = self._keep(lib.model_add_variables(self.handle, count, *declarations))
        offset = 0
        for variable in variables:
            first = self.first_unknowns[variable] = before + offset
            self._places[variable], self._offsets[variable] = column, offset
            offset += variable._count
            if variable.symmetric:
                self._gather(variable, variable._layout().ravel())
            if variable.priority:
                for unknown in range(first, first + variable._count):
                    self.handle.call(lib.model_set_priority, unknown, variable.priority)

    def _apply(self, operator: Operator, operands: Iterable[Reference]) -> Reference:
        made = getattr(lib, operator.function)(*operator.before, *operands, *operator.after)
        matrix: Reference = lib.matrix_scalar(made) if operator.gives_scalar else made
        return matrix

    def _make_batch(self, operator: Operator | None, batch: list[Expression]) -> Reference:
        if operator is None:
            return self.column(batch)
        arity = len(batch[0]._operands())
        return self._apply(operator, [self.column([node._operands()[k] for node in batch]) for k in range(arity)])

    def _make(self, node: Expression) -> Reference:
        dimensions = _dimensions(node.shape)
        if isinstance(node, Call):
            return self._apply(node.operator, map(self.matrix, node.operands))
        if isinstance(node, View):
            return self._combine(dimensions, [self.matrix(node.operands[0])], None, node._positions.ravel())
        if isinstance(node, Combination):
            has_arrays = any(operand.shape for operand in node.operands)
            parts = list(map(self.matrix, node.operands)) if has_arrays else [self.column(node.operands)]
            return self._combine(dimensions, parts, node.targets, node.sources, node.weights)
        if isinstance(node, Parameter) and node._value is None:
            raise ArgumentError(f"the parameter {node.name} has no value")
        assert isinstance(node, Leaf)
        constant: Reference = lib.matrix_constant(self.handle, *dimensions, node._value)
        return constant


def evaluate(expression: Expression) -> Any:
    """Expression.value."""
    base = expression._operands()[0] if isinstance(expression, Entry | View) else expression
    values = base._value if isinstance(base, Leaf) else _compute(base)
    if values is None:
        return None
    if isinstance(expression, Entry):
        return expression.weight * float(values.flat[expression.position])
    if isinstance(expression, View):
        return values.take(expression._positions)
    return values.copy() if expression.shape else float(values)


def _compute(expression: Expression) -> Floats | None:
    builder = Builder(declares=False)
    if any(isinstance(node, Leaf) and node._value is None for node in builder._reach([expression])[0]):
        return None
    builder.store([expression])
    return matrix_value(builder.handle, builder.matrix(expression), builder.point()).reshape(expression.shape)


def write_out(expression: Expression) -> str:
    """The entries multiplied out, laid out as NumPy prints an array."""
    builder = Builder()
    try:
        builder.store([expression])
        matrix = builder.matrix(expression)
    except ArgumentError:
        return repr(expression)
    texts = [lib.expr_text(lib.matrix_entry(matrix, *place)) for place in np.ndindex(_dimensions(expression.shape))]
    if None in texts:
        return repr(expression)
    return np.array2string(np.reshape(texts, expression.shape), separator=", ", formatter={"all": str})
