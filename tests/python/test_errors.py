"""Bad input and exceptions in callbacks give a clear error, and leak nothing."""

import contextlib
import ctypes
import gc
import math
import re
import traceback

import numpy as np
import pytest
from scipy import sparse

import leadline as ll
from leadline._handle import Handle

NAMES = {"ll": ll, "np": np, "math": math, "sparse": sparse, "nan": math.nan, "inf": math.inf, "I": np.eye(2)}
NAMES |= {"x": ll.Variable(2, "x"), "t": ll.Variable(name="t"), "X": ll.Variable((2, 2), "X"), "f": lambda x: x @ x}

BAD_VALUES = {
    "x + np.ones(3)": "shapes (2,) and (3,) do not agree",
    "np.ones((2, 3)) @ x": "(2, 3) and (2,) do not agree in a matrix product",
    "sparse.eye_array(3) @ X": "(3, 3) and (2, 2) do not agree",
    "t @ x": "takes vectors and matrices",
    "x[:, None] <= x": "lost transpose",
    "X.reshape(3)": "cannot reshape",
    "X.sum(axis=2)": "axis 2 is out of bounds",
    "ll.hstack([X, x])": "same number of dimensions",
    "ll.bmat([[X, np.ones((3, 1))]])": "[[(2, 2), (3, 1)]]",
    "ll.trace(x)": "square matrix",
    "ll.norm(x, 0.5)": "p >= 1",
    "ll.max(x[:0])": "no entries",
    "ll.interp(t, [0, 0], [1, 2])": "strictly",
    "ll.Minimize(x)": "the objective must be a scalar",
    "x >> 0": "needs a square matrix",
    "X >> 1": "np.eye(n)",
    "X << np.eye(3)": "(3, 3) and (2, 2)",
    "ll.Problem(None, {'stable': X >> 0}).solve()": "stable: a matrix inequality needs a symmetric matrix",
    "ll.Problem(None, [t >= 0, ll.sos1(2 * x)]).solve()": "c1: the members of an ordered set",
    "ll.Problem(None, [t >= 0, t >= inf]).solve()": "c1: a constraint holds",
    "ll.Problem(None, [t >= ll.Parameter(name='p')]).solve()": "parameter p has no value",
    "np.asmatrix(I) * X": "write @",
    "X * sparse.csr_matrix(I)": "write @",
    "t < 1": "strict inequality",
    "np.ones(2) > x": "strict inequality",
    "t != 1": "!= is no constraint",
    "t / 0": "divided by zero",
    "ll.Problem(ll.Minimize(ll.sum(x / [1, 0]))).solve()": "divided by zero",
    "nan * t": "a constant is NaN",
    "t <= nan": "a constant is NaN",
    "X + [[1, 2], [nan, 4]]": "entry [1,0] of a constant is NaN",
    "np.array([1, inf]) @ x": "entry [1] of a constant is infinite",
    "sparse.csr_array([[0, nan]]) @ x": "entry [0,1] of a sparse matrix is NaN",
    "1j * x": "complex",
    "x + [[1], [1, 2]]": "no rectangular array",
    "ll.Variable((10**5, 10**5))": "too large",
    "ll.Variable(-1)": "a shape cannot be",
    "ll.Variable((2, 3), symmetric=True)": "must be square",
    "ll.Variable(2, 'v', bounds=(nan, 1))": "the lower bound of v is NaN",
    "ll.Variable(2, 'v', bounds=(0, [1, 2, 3]))": "the upper bound of v has the shape (3,)",
    "ll.Variable(2, 'v', bounds=(inf, None))": "which no number can meet",
    "ll.Variable(3, bounds=[(0, 1)] * 3)": "a pair (lower, upper)",
    "ll.Variable(2, 'v', value=[1, 2, 3])": "the value of v has the shape (3,)",
    "ll.Variable((2, 2), symmetric=True, value=[[1, 2], [3, 4]])": "must be symmetric",
    "ll.Problem(ll.Minimize(ll.Variable(name='a\\0b'))).solve()": "NUL",
    "ll.Problem(ll.Minimize(ll.Variable(priority=2**40))).solve()": "too large",
    "ll.Problem().solve(time_limt=1)": "time_limt",
    "ll.Problem().solve(gap=nan)": "gap",
    "ll.solve_qp(np.eye(3), [1, 2])": "H has the shape (3, 3)",
    "ll.solve_qp([[1, 1], [0, 1]], [1, 2])": "whole symmetric matrix",
    "ll.solve_qp(I, [1, nan])": "entry [1] of c is NaN",
    "ll.solve_qp(I, [1, 2], A=[[1, nan]])": "entry [0,1] of A is NaN",
    "ll.solve_qp(I, [1, 2], A=I, row_upper=[1, 2, 3])": "row_upper has the shape (3,)",
    "ll.solve_qp(I, [1, 2], row_upper=1)": "no matrix A",
    "ll.solve_qp(I, [1, 2], integers=[2])": "indices from 0 to 1",
    "ll.solve_nlp(f, [1, nan])": "entry [1] of x0 is NaN",
    "ll.solve_nlp(lambda x: x, [1, 2])": "the objective returned the shape (2,)",
    "ll.solve_nlp(f, [1, 2], gradient=lambda x: [1, 2, 3])": "the gradient returned the shape (3,)",
    "ll.solve_nlp(f, [1, 2], constraints=f)": "come together",
    "ll.solve_nlp(f, [1, 2], constraints=f, constraint_upper=[1, 2])": "must return (2,)",
    "ll.solve_nlp(f, [1, 2], lagrangian_hessian=lambda *_: I + 1, hessian_pattern=I)": "(1, 0), outside its pattern",
}
BAD_TYPES = {
    "0 <= t <= 1": "would lose a part",
    "np.zeros(2) <= x <= 1": "would lose a part",
    "t == x[0] == 1": "would lose a part",
    "t >= 0 and t <= 1": "would lose a part",
    "0 << X << I": "cannot be chained",
    "math.sin(t)": "leadline's functions",
    "np.linalg.inv(X)": "inv takes no expression",
    "np.cbrt(t)": "cbrt",
    "t if t else 0": "neither true nor false",
    "t + '1'": "made of numbers",
    "t + None": "made of numbers",
    "ll.Variable(2, 3)": "a shape is one tuple",
    "ll.Problem(t)": "Minimize",
    "ll.Problem(None, [t])": "is no constraint",
    "ll.Problem(None, [1 <= 2])": "plain True",
    "ll.Problem().solve(report=True)": "the name of a file",
    "ll.Problem().solve(gap=[1])": "the option gap",
    "ll.solve_nlp(lambda x: None, [1])": "what the objective returned must be made of numbers",
}

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")  # of np.matrix


@pytest.mark.parametrize("formula", [*BAD_VALUES, *BAD_TYPES])
def test_bad_input_is_explained(formula):
    error = ll.ArgumentError if formula in BAD_VALUES else TypeError
    with pytest.raises(error, match=re.escape((BAD_VALUES | BAD_TYPES)[formula])):
        eval(formula, NAMES)


def test_the_ambiguous_name_logistic_tells_both_meanings():
    with pytest.raises(AttributeError, match="expit.*softplus"):
        ll.logistic(1)


class OwnError(BaseException):
    pass


def solve_with_failure(place, calls_before_failure=0):
    """The callback at this place raises. Returns how often it was called after that."""
    calls = []

    def failing(working):
        def callback(*arguments):
            calls.append(None)
            if len(calls) > calls_before_failure:
                raise OwnError(place, calls)
            return working(*arguments)

        return callback

    if place in ("log", "on_progress", "on_incumbent"):
        x = ll.Variable(3, bounds=(-1, 2))
        return ll.Problem(ll.Minimize(ll.prod(x))).solve(**{"log": len, place: failing(lambda *_: None)})
    functions = {
        "objective": lambda x: np.exp(x).sum(),
        "gradient": np.exp,
        "constraints": lambda x: x @ x,
        "jacobian": lambda x: 2 * x,
        "lagrangian_hessian": lambda x, weight, weights: np.diag(weight * np.exp(x) + 2 * weights[0]),
    }
    functions[place] = failing(functions[place])
    return ll.solve_nlp(x0=[3, 1], constraint_upper=5, integers=[0] * calls_before_failure, verbose=False, **functions)


FUNCTIONS = ["objective", "gradient", "constraints", "jacobian", "lagrangian_hessian"]
PLACES = ["log", "on_progress", "on_incumbent", *FUNCTIONS]


@pytest.mark.parametrize(("place", "good_calls"), [(each, 0) for each in PLACES] + [(each, 1) for each in FUNCTIONS])
def test_an_exception_in_a_callback_comes_back_intact(place, good_calls):
    with pytest.raises(OwnError) as caught:
        solve_with_failure(place, good_calls)
    assert caught.value.args == (place, [None] * (good_calls + 1))
    assert traceback.extract_tb(caught.tb)[-1].name == "callback"


def test_a_callback_cannot_change_the_model_that_is_being_solved():
    model = ll.Problem(ll.Minimize(ll.Variable(bounds=(0, 1)))).build()
    with pytest.raises(ll.ArgumentError, match="being solved"):
        model.solve(log=lambda _: model.set_bounds(0, 2, 3))
    assert model.solve().objective == 0


class MallocInfo(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in ["arena", "a", "b", "c", "mapped", "d", "e", "used", "f", "g"]]


def allocated_bytes():
    mallinfo2 = ctypes.CDLL(None).mallinfo2
    mallinfo2.restype = MallocInfo
    info = mallinfo2()
    return info.used + info.mapped


def fail_in_every_way():
    for formula in [*BAD_VALUES, *BAD_TYPES]:
        with contextlib.suppress(ll.ArgumentError, TypeError):
            eval(formula, NAMES)
    for place in PLACES:
        with contextlib.suppress(OwnError):
            solve_with_failure(place)


def test_a_failure_frees_its_handles_at_once():
    gc.collect()
    before = sum(isinstance(each, Handle) for each in gc.get_objects())
    gc.disable()
    try:
        fail_in_every_way()
        assert sum(isinstance(each, Handle) for each in gc.get_objects()) == before
    finally:
        gc.enable()


@pytest.mark.skipif(not hasattr(ctypes.CDLL(None), "mallinfo2"), reason="needs the GNU C library")
def test_failures_leak_no_memory(capsys):
    def after_rounds(count):
        for _ in range(count):
            fail_in_every_way()
        capsys.readouterr()
        gc.collect()
        return allocated_bytes()

    rounds, smallest_handle = 40, 1000
    before = after_rounds(10)
    assert after_rounds(rounds) - before < rounds * smallest_handle
