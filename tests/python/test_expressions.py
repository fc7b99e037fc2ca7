"""Every operation on expressions gives the shape and the values that NumPy and SciPy give on numbers."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, sparse, special

import leadline as ll
from leadline import _library, entrywise

RANDOM = np.random.default_rng(1)
SHAPES = {"X": (3, 4), "Y": (4, 3), "S": (3, 3), "u": (3,), "v": (4,), "t": (), "T": (2, 3, 2)}
VALUES = {name: RANDOM.uniform(0.2, 0.9, shape) for name, shape in SHAPES.items()}
VALUES["S"] = (VALUES["S"] + VALUES["S"].T) / 2
DATA = {"np": np, "A": RANDOM.normal(size=(3, 4)), "b": RANDOM.normal(size=4), "special": special}

# Each is evaluated once on variables and once on their values.
FORMULAS = """
X.T; X[1]; X[-1, 2]; X[:, 1]; X[::-1, 1:3]; X[1][2]; X[None, ..., 0]; X[[0, 2], [1, 1]]; X[np.ix_([2, 0], [3])]
X[A > 0]; X[1:1]; S[0, 2] - S[2, 0]; T[1, :, 0]; T.T; T.transpose((1, 0, 2)); t[None]; (2 * t)[()]; (X @ v)[1]
X.T[1:][::2].T; X.reshape(2, -1); X.reshape((4, 3), order="F"); X.flatten(); X.flatten("F"); T.reshape(3, 4) + X; X + A
A - X; X + b; X + u[:, None]; u[:, None] * v; 2 - X; X / 3; 3 / X; A / X; X / A; -X; +X; abs(X - 0.5); t * X; X * X
X ** 2; X ** -1.5; 2 ** X; X ** X; X ** np.arange(4); T * u[:, None]; np.float64(2) * t; np.int64(2) * u; True * t
t + 1; 1 - t; t / 4; t * t; t ** t; u[0] * v[1] + 3 * u[1] * v[2] - u[2]; X + [1, 2, 3, 4]; t + u[:1]; u[:1] * X; X @ Y
A @ Y; X @ A.T; X @ v; u @ X; v @ v; b @ v; v @ b; A @ v; u @ A; S @ X @ Y @ S; X[:, :1] @ Y[:1]; X[:, :0] @ Y[:0]
X.sum(); X.sum(0); X.sum(axis=-1); X.sum(1, keepdims=True); T.sum((0, 2)); t.sum(); X[1:1].sum(0); sum(u); sum(X)
np.sum(X, axis=1); np.mean(X, axis=0); np.mean(T); np.prod(X, axis=0); np.prod(u); np.max(X); np.min(X, axis=1)
np.max(T, axis=1, keepdims=True); np.cumsum(X, axis=1); np.cumsum(X); np.diff(X); np.diff(v, 2); np.trace(S @ S)
np.hstack([X, S]); np.hstack([t, u, 1]); np.vstack([X, v, b]); np.concatenate([X, A], 1); np.stack([u, u], 1)
np.block([[S, X], [Y, np.eye(4)]]); np.block([[t, u], [u[:, None], S]]); np.diag(u); np.diag(u, -1); np.diag(X, 1)
np.triu(S); np.tril(X, -1); np.kron(A, S); np.kron(X, Y); np.kron(u, v); np.kron(u, S); np.kron(t, t); np.outer(u, v)
np.dot(X, v); np.dot(2, X); np.roll(v, 1); np.tile(u, (2, 2)); np.flip(X, 0); np.squeeze(X[:1]); np.reshape(X, (6, 2))
np.linalg.norm(v); np.linalg.norm(v, 3); np.linalg.norm(v, np.inf); np.linalg.norm(X); np.linalg.norm(X, 2)
np.linalg.norm(X - 0.5, 1); np.linalg.norm(X, np.inf); np.linalg.norm(X, axis=0); np.linalg.norm(X, 1, 1, True)
np.sin(X); np.arctan2(u, t); np.maximum(X, b); np.minimum(t, np.inf); np.sign(X - 0.5); np.log2(u); np.log1p(u)
np.where(X >= 0.5, X, -t); np.where(u <= 0.5, 1, u); np.where(A > 0, X, 0); special.erf(u); special.psi(u)
special.kl_div(u, t); special.entr(u); np.exp(u[0] * t) + np.exp(u[1] * t) * np.sin(np.sin(t) + np.sin(u[2]))
"""


def variables():
    return {name: ll.Variable(shape, name, symmetric=name == "S", value=VALUES[name]) for name, shape in SHAPES.items()}


def assert_matches(expression, expected):
    assert isinstance(expression, ll.Expression)
    assert expression.shape == np.shape(expression.value) == np.shape(expected)
    assert_allclose(expression.value, expected, rtol=1e-12, atol=1e-14)


@pytest.mark.parametrize("formula", [each.strip() for line in FORMULAS.split("\n") if line for each in line.split(";")])
def test_a_formula_means_what_it_means_in_numpy(formula):
    assert_matches(eval(formula, DATA | variables()), eval(formula, DATA | VALUES))


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_array, sparse.csc_matrix, sparse.lil_matrix])
def test_a_sparse_matrix_stands_on_either_side(kind):
    dense = DATA["A"] * (DATA["A"] > 0)
    formulas = ["M @ v", "M @ Y", "u @ M", "Y @ M", "M + X", "X + M", "M - X", "X - M", "t * M", "M * t", "M / t"]
    for formula in formulas + (["M * X", "X * M"] if issubclass(kind, sparse.sparray) else []):
        assert_matches(eval(formula, {"M": kind(dense)} | variables()), eval(formula, {"M": dense} | VALUES))
    x = variables()
    assert_allclose((kind(dense) <= x["X"]).violation(), np.maximum(dense - VALUES["X"], 0))
    assert (kind(np.eye(3)) << x["S"]).violation() == pytest.approx(1 - np.linalg.eigvalsh(VALUES["S"])[0])
    assert_matches(ll.quad_form(x["u"], kind(dense[:, :3])), VALUES["u"] @ dense[:, :3] @ VALUES["u"])


def test_a_sparse_product_is_never_dense():
    x = ll.Variable(200_000, value=2.0)
    assert (sparse.eye_array(200_000) @ x).sum().value == 400_000


def reciprocal(function):
    return lambda x: 1 / function(x)


def of_reciprocal(function):
    return lambda x: function(1 / x)


CIRCULAR = ["sin", "cos", "tan", "sinh", "cosh", "tanh"]
SPECIAL = ["expit", "erf", "erfc", "erfcx", "erfinv", "erfcinv", "gamma", "gammaln", "digamma", "exp1"]
REFERENCES = {
    **{name: getattr(np, name) for name in ["abs", "sqrt", "exp", "log", "log10", "floor", "ceil", *CIRCULAR]},
    **{f"a{name}": getattr(np, f"arc{name}") for name in CIRCULAR},
    **{name: getattr(special, name) for name in SPECIAL},
    "xlogx": lambda x: x * np.log(x),
    "lambertw": lambda x: special.lambertw(x).real,
    "softplus": lambda x: np.logaddexp(0, x),
    "inv_pos": np.reciprocal,
    "pos": lambda x: x,
    "neg": np.zeros_like,
}
for own, other in zip(["csc", "sec", "cot", "csch", "sech", "coth"], CIRCULAR, strict=True):
    REFERENCES[own], REFERENCES[f"a{own}"] = reciprocal(REFERENCES[other]), of_reciprocal(REFERENCES[f"a{other}"])
PAIR_REFERENCES = {
    **{name: getattr(np, name) for name in ["multiply", "power", "minimum", "maximum", "less", "less_equal", "equal"]},
    "atan2": np.arctan2,
    "rel_entr": special.rel_entr,
    "cross_entr": lambda x, y: -x * np.log(y),
    "plog": lambda x, y: x * np.log(y / x),
    "pexp": lambda x, y: x * np.exp(y / x),
}


@pytest.mark.parametrize("name", REFERENCES)
def test_a_function_has_its_values(name):
    x = ll.Variable(2, value=[1.3, 2.1] if name in ("acosh", "asec", "acsc", "acoth") else [0.3, 0.8])
    assert_matches(getattr(ll, name)(x), REFERENCES[name](x.value))


@pytest.mark.parametrize("name", PAIR_REFERENCES)
def test_a_function_of_two_has_its_values(name):
    x, y = ll.Variable(3, value=[0.3, 0.8, 1.5]), ll.Variable(value=0.8)
    assert_matches(getattr(ll, name)(x, y), PAIR_REFERENCES[name](x.value, y.value).astype(float))


def test_every_operator_of_the_library_has_a_function():
    x = ll.Variable()
    calls = [getattr(entrywise, name)(x) for name in REFERENCES] + [getattr(ll, name)(x, x) for name in PAIR_REFERENCES]
    used = {(call.operator.function, *call.operator.before) for call in calls}
    for kind in ("unary", "binary"):
        operators = _library.ENUMERATIONS[f"leadline_{kind}_operator"]
        assert [name for name, code in operators.items() if (f"matrix_{kind}", code) not in used] == []


def test_the_functions_that_numpy_lacks():
    x = variables()
    X, S, u, t = (VALUES[name] for name in "XSut")
    assert_matches(ll.diag(x["u"][:, None]), np.diag(u))
    assert_matches(np.diag(x["u"][:, None]), u[:1])
    assert_matches(ll.vec(x["X"]), X.T.ravel())
    assert_matches(ll.block_diag(x["S"], x["t"], x["X"]), linalg.block_diag(S, t, X))
    assert_matches(ll.bmat([[x["S"], 0], [None, x["X"]]]), linalg.block_diag(S, X))
    assert_matches(ll.quad_form(x["u"][:, None], x["S"]), u @ S @ u)
    assert_matches(ll.quad_over_lin(x["u"], x["t"]), u @ u / t)
    assert_matches(ll.log_sum_exp(x["X"], axis=1), special.logsumexp(X, axis=1))
    assert_matches(ll.norm(x["X"]), np.linalg.norm(X, 2))
    assert_matches(ll.norm1(x["X"] - 0.5) + ll.norm_inf(-x["X"]), abs(X - 0.5).sum() + X.max())
    assert_matches(ll.signed_power(-x["u"], 1.5), -(u**1.5))
    assert_matches(ll.interp(x["u"], [0, 0.5, 1], [1, 3, 2]), np.interp(u, [0, 0.5, 1], [1, 3, 2]))
    assert_matches(ll.sum([x["u"], 2 * x["u"]]), 3 * u)
    assert_matches(ll.sum(entry for entry in x["u"]), u.sum())
    assert_matches(x["S"] @ np.array([x["t"], 1, x["u"][0]]), S @ [t, 1, u[0]])
    assert_matches(ll.trace([[x["t"], 5], [6, 1]]), t + 1)


def test_an_undefined_entry_is_nan_unless_it_is_not_chosen():
    x = ll.Variable(2, value=[-1, 1])
    assert_allclose(ll.log(x).value, [np.nan, 0])
    assert_allclose(ll.where(x >= 0, ll.log(x), 7).value, [7, 0])


def test_an_array_becomes_an_expression_by_augmented_assignment():
    total = original = np.ones(3)
    total += variables()["u"]
    assert_matches(total, 1 + VALUES["u"])
    assert_allclose(original, 1)


def test_data_are_copied():
    data = np.ones(3)
    expression = data @ variables()["u"]
    data[:] = np.nan
    assert_matches(expression, VALUES["u"].sum())


def test_deep_and_shared_expressions_need_no_recursion_and_no_expansion():
    x = ll.Variable(value=1.0)
    chain = doubled = x
    for _ in range(3000):
        chain = abs(chain) + 1
    for _ in range(200):
        doubled = 0.5 * doubled + 0.5 * doubled
    assert (chain.value, doubled.value, sum([x] * 50_000).value) == (3001, 1, 50_000)


def test_partial_sums_keep_their_own_terms():
    x = ll.Variable(100, value=np.arange(100))
    sums = [x[0] + 1]
    for j in range(1, 100):
        sums.append(sums[-1] - x[j])
    branches = [(each + x[7]) * 2 + x[9] for each in sums]
    expected = 1 - np.cumsum(np.arange(100))
    assert_matches(ll.hstack(sums + branches), np.concatenate([expected, (expected + 7) * 2 + 9]))


def test_there_is_no_value_until_each_variable_has_one():
    x, y = ll.Variable(2, value=1), ll.Variable(2)
    assert (x + y).value is None
    assert y[0].value is None


def test_printing_multiplies_out():
    x = ll.Variable(2, "x")
    assert str(2 * x[0] * (x[1] + 1)) == "2*x[0]+2*x[0]*x[1]"
    assert str(x) == "[x[0], x[1]]"


def test_a_problem_survives_pickling():
    x = ll.Variable(2, bounds=(0, 1))
    problem = ll.Problem(ll.Maximize(ll.sin(x[0]) + 2 * x[1]), [ll.sum(x) <= 1])
    problem.solve()
    assert pickle.loads(pickle.dumps(problem)).solve() == pytest.approx(2)
