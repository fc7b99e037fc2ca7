#!/usr/bin/env python3
"""Times the building of models in Python, from the first Variable to the model that the solver takes.

It needs the package and SciPy, and prints a Markdown table of the least CPU time of several runs. With Pyomo installed,
models that are written in loops are compared with its time to build the same expressions and write them as .nl.
"""

import argparse
import gc
import importlib.util
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

import leadline as ll

STATES, INPUTS, OUTPUTS = 20, 3, 4
TERMS = 100_000
SIDE = 317  # of a square with that many entries
TERMS_A_ROW = 10

RANDOM = np.random.default_rng(0)
A, B, C = (RANDOM.normal(size=shape) for shape in [(STATES, STATES), (STATES, INPUTS), (OUTPUTS, STATES)])
DENSE = RANDOM.normal(size=(SIDE, SIDE))
WEIGHTS = RANDOM.normal(size=TERMS)
COLUMNS = RANDOM.integers(TERMS // TERMS_A_ROW, size=TERMS)
SPARSE = sparse.csr_array((WEIGHTS, (np.arange(TERMS) // TERMS_A_ROW, COLUMNS)))


def output_feedback() -> ll.Problem:
    gain, lyapunov = ll.Variable((INPUTS, OUTPUTS), bounds=(-5, 5)), ll.Variable((STATES, STATES), symmetric=True)
    closed = A + B @ gain @ C
    decay = closed.T @ lyapunov + lyapunov @ closed + np.eye(STATES) + (gain @ C).T @ (gain @ C) << 0
    return ll.Problem(ll.Minimize(ll.trace(lyapunov)), [lyapunov >> 0, decay])


def dense_rows() -> ll.Problem:
    x = ll.Variable(SIDE)
    return ll.Problem(ll.Minimize(ll.sum(x)), [DENSE @ x <= 1])


def sparse_rows() -> ll.Problem:
    x = ll.Variable(SPARSE.shape[1])
    return ll.Problem(ll.Minimize(ll.sum(x)), [SPARSE @ x <= 1])


def nonlinear_terms() -> ll.Problem:
    x = ll.Variable(TERMS, bounds=(-1, 1))
    return ll.Problem(ll.Minimize(ll.sum(WEIGHTS * x * ll.sin(x[::-1]))))


# Each of these gives an objective and rows, from the variables of either package.


def one_long_sum(x: Any) -> tuple[Any, list[Any]]:
    return sum(weight * x[j] for j, weight in enumerate(WEIGHTS.tolist())), []


def short_rows(x: Any) -> tuple[Any, list[Any]]:
    terms = list(zip(WEIGHTS.tolist(), COLUMNS.tolist(), strict=True))
    rows = (terms[first : first + TERMS_A_ROW] for first in range(0, TERMS, TERMS_A_ROW))
    return x[0], [sum(weight * x[j] for weight, j in row) <= 1 for row in rows]


def products(x: Any) -> tuple[Any, list[Any]]:
    return sum(weight * x[i] * x[j] for i, row in enumerate(DENSE.tolist()) for j, weight in enumerate(row)), []


Loops = Callable[[Any], tuple[Any, list[Any]]]
ARRAY_MODELS: dict[str, Callable[[], ll.Problem]] = {
    f"a BMI with {STATES} states": output_feedback,
    "A @ x, dense": dense_rows,
    "A @ x, sparse": sparse_rows,
    "sum(w * x * sin(y))": nonlinear_terms,
}
LOOP_MODELS: dict[str, tuple[Loops, int]] = {
    "one sum, in a loop": (one_long_sum, TERMS),
    f"rows of {TERMS_A_ROW} terms, in loops": (short_rows, TERMS // TERMS_A_ROW),
    "products, in a loop": (products, SIDE),
}


def build_arrays(problem: Callable[[], ll.Problem]) -> None:
    problem().build()


def build_loops(loops: Loops, count: int) -> None:
    objective, rows = loops(ll.Variable(count))
    ll.Problem(ll.Minimize(objective), rows).build()


def build_with_pyomo(loops: Loops, count: int) -> None:
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(count))
    objective, rows = loops(model.x)
    model.objective = pyo.Objective(expr=objective)
    model.rows = pyo.ConstraintList(rule=rows)
    with tempfile.TemporaryDirectory() as folder:
        model.write(str(Path(folder, "model.nl")))


def least_milliseconds(repeats: int, build: Callable[..., None], *arguments: object) -> float:
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        build(*arguments)
        times.append(time.process_time() - start)
    return 1000 * min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print(f"All but the first have {TERMS:,} terms.\n\n| model | ms | over Pyomo's |\n|---|--:|--:|")
    for name, problem in ARRAY_MODELS.items():
        print(f"| {name} | {least_milliseconds(repeats, build_arrays, problem):.0f} | |")
    has_pyomo = importlib.util.find_spec("pyomo") is not None
    for name, model in LOOP_MODELS.items():
        own = least_milliseconds(repeats, build_loops, *model)
        ratio = f"{own / least_milliseconds(repeats, build_with_pyomo, *model):.2f}" if has_pyomo else ""
        print(f"| {name} | {own:.0f} | {ratio} |")


if __name__ == "__main__":
    main()
