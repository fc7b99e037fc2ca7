"""The calls on arrays and functions: QP, NLP, and the method for SciPy."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, sparse

import leadline as ll

RANDOM = np.random.default_rng(3)
ROOT = RANDOM.normal(size=(5, 5))
H, C, A = ROOT @ ROOT.T + np.eye(5), 5 * RANDOM.normal(size=5), RANDOM.normal(size=(3, 5))
FORMS = [np.asarray, sparse.csc_array, sparse.coo_matrix]


@pytest.mark.parametrize("form", FORMS)
def test_a_qp_meets_its_optimality_conditions(form):
    result = ll.solve_qp(form(H), C, A=form(A), row_upper=-0.5, lower=-1, upper=np.ones(5), constant=7)
    x = result.x
    assert result.status == "optimal"
    assert result.objective == pytest.approx(x @ H @ x / 2 + C @ x + 7)
    assert (A @ x <= -0.5 + 1e-9).all()
    assert result.duals.max() <= 0 > result.duals.min()
    assert_allclose(H @ x + C, A.T @ result.duals + result.reduced_costs, atol=1e-9)
    assert_allclose(result.duals * (A @ x + 0.5), 0, atol=1e-9)


def test_a_changed_qp_starts_hot():
    program = ll.QuadraticProgram(H, C, A=A, row_upper=-0.5, lower=-1, upper=1, constant=7)
    program.solve()
    with pytest.raises(ll.ArgumentError):
        program.update(H=2 * H, upper=np.nan)
    program.update(c=1.01 * C, upper=0.99)
    hot, cold = program.solve(), ll.solve_qp(H, 1.01 * C, A=A, row_upper=-0.5, lower=-1, upper=0.99, constant=7)
    assert hot.objective == pytest.approx(cold.objective)
    assert hot.statistics["iterations"] < cold.statistics["iterations"]


def test_integers_and_sets_agree_with_enumeration():
    points = np.array(list(itertools.product([-1, 0, 1], repeat=5)))
    costs = np.einsum("ki,ij,kj->k", points, H, points) / 2 + points @ C
    for sets, allowed in [([], costs), ([range(5)], costs[np.count_nonzero(points, axis=1) <= 1])]:
        common = {"lower": -1, "upper": 1, "sos1": sets, "priorities": range(5)}
        assert ll.solve_qp(H, C, integers=range(5), **common).objective == pytest.approx(allowed.min())
        result = ll.solve_nlp(
            lambda x: x @ H @ x / 2 + C @ x, np.zeros(5), integers=[True] * 5, assume_convex=True, **common
        )
        assert (result.status, result.objective) == ("optimal", pytest.approx(allowed.min()))


def test_an_lp_may_be_infeasible_or_unbounded():
    infeasible = ll.solve_qp(None, [1, 1], A=[[1, 1]], row_lower=3, upper=1)
    assert (infeasible.status, infeasible.x, infeasible.iterate.tolist()) == ("infeasible", None, [1, 1])
    assert infeasible.infeasibility_proof[0] > 0
    unbounded = ll.solve_qp(None, [1, 0], upper=1)
    assert (unbounded.status, unbounded.ray[0] < 0) == ("unbounded", True)


# Hock and Schittkowski's problem 71.
START, SOLUTION, MINIMUM = [1, 5, 5, 1], [1, 4.74299963, 3.82114998, 1.37940829], 17.0140173


def cost(x):
    return x[0] * x[3] * x[:3].sum() + x[2]


def cost_gradient(x):
    return [x[3] * (x[0] + x[:3].sum()), x[0] * x[3], x[0] * x[3] + 1, x[0] * x[:3].sum()]


def cost_hessian(x):
    side = x[0] + x[:3].sum()
    return np.array([[2 * x[3], x[3], x[3], side], [x[3], 0, 0, x[0]], [x[3], 0, 0, x[0]], [side, x[0], x[0], 0]])


def rows(x):
    return [x.prod(), x @ x]


def rows_jacobian(x):
    return np.array([x.prod() / x, 2 * x])


def rows_hessian(x, weights):
    return weights[0] * x.prod() / np.outer(x, x) * (1 - np.eye(4)) + 2 * weights[1] * np.eye(4)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("has_patterns", [False, True])
@pytest.mark.parametrize("order", [0, 1, 2])
def test_an_nlp_takes_each_form_of_derivative(form, has_patterns, order):
    first = {"gradient": cost_gradient, "jacobian": lambda x: form(rows_jacobian(x))}
    second = {
        "lagrangian_hessian": lambda x, weight, weights: form(weight * cost_hessian(x) + rows_hessian(x, weights))
    }
    patterns = {"jacobian_pattern": form(np.ones((2, 4))), "hessian_pattern": form(np.triu(np.ones((4, 4))))}
    given = (first if order > 0 else {}) | (second if order > 1 else {}) | (patterns if has_patterns else {})
    sides = {"constraint_lower": [25, 40], "constraint_upper": [None, 40], "lower": 1, "upper": 5}
    result = ll.solve_nlp(cost, START, constraints=rows, check_derivatives=True, **sides, **given)
    assert (result.status, result.objective) == ("local_optimal", pytest.approx(MINIMUM))
    assert_allclose(result.x, SOLUTION, atol=1e-4)
    assert_allclose(result.gradient, rows_jacobian(result.x).T @ result.duals + result.reduced_costs, atol=1e-3)
    assert (result.statistics["hessian_evaluations"] > 0) == (order == 2)


def test_an_nlp_with_linear_rows_is_maximised_around_its_undefined_points():
    def utility(x):
        return np.log(x).sum() if x.min() > 0 else np.nan

    result = ll.solve_nlp(utility, [0.1, 0.1], A=sparse.csr_array([[1, 2]]), row_upper=4, maximize=True)
    assert_allclose(result.x, [2, 1], atol=1e-4)


def test_a_function_may_keep_and_change_its_argument():
    seen = []

    def greedy(x):
        seen.append(x)
        x -= 3
        return x @ x

    assert_allclose(ll.solve_nlp(greedy, [0, 0]).x, 3, atol=1e-5)
    assert seen[0].tolist() == [-3, -3]


def minimize(*arguments, **keywords):
    return optimize.minimize(*arguments, method=ll.scipy_method, **keywords)


def test_scipy_gives_its_constraints_in_every_form(capsys):
    as_object = optimize.NonlinearConstraint(rows, [25, 40], [np.inf, 40], jac=rows_jacobian, hess=rows_hessian)
    as_dictionaries = [
        {"type": "ineq", "fun": lambda x, least: x.prod() - least, "args": (25,)},
        {"type": "eq", "fun": lambda x: x @ x - 40, "jac": lambda x: 2 * x},
        optimize.LinearConstraint(sparse.eye_array(4), 1, 5),
        optimize.LinearConstraint([1, 1, 0, 0], ub=9),
    ]
    results = [
        minimize(
            cost, START, jac=cost_gradient, hess=cost_hessian, bounds=optimize.Bounds(1, 5), constraints=as_object
        ),
        minimize(lambda x: (cost(x), cost_gradient(x)), START, jac=True, constraints=as_dictionaries),
        minimize(
            cost, START, bounds=[(1, None)] * 4, constraints=optimize.NonlinearConstraint(rows, [25, 40], [99, 40])
        ),
    ]
    for result in results:
        assert (result.success, result.status, result.fun) == (True, 0, pytest.approx(MINIMUM))
        assert result.maxcv < 1e-6
    assert results[0].nhev > 0
    assert capsys.readouterr().out == ""


def test_scipy_gives_its_arguments_options_and_callbacks():
    iterates = []
    result = minimize(
        optimize.rosen, [-1.2, 1], jac=optimize.rosen_der, hessp=optimize.rosen_hess_prod, callback=iterates.append
    )
    assert_allclose([result.x, iterates[-1]], 1, atol=1e-5)
    assert result.nhev > 0

    def stop(intermediate_result):
        assert intermediate_result.fun == optimize.rosen(intermediate_result.x)
        raise StopIteration

    assert minimize(optimize.rosen, [-1.2, 1], callback=stop).message.startswith("interrupted")
    limited = minimize(optimize.rosen, [-1.2, 1], options={"maxiter": 2}, tol=1e-9)
    assert (limited.success, limited.nit, limited.leadline.status) == (False, 2, "iteration_limit")
    rounded = minimize(lambda x, a: ((x - a) ** 2).sum(), [0, 0], args=(1.4,), options={"integrality": [1, 0]})
    assert_allclose(rounded.x, [1, 1.4], atol=1e-5)
    hopeless = minimize(lambda x: x[0], [1], constraints={"type": "ineq", "fun": lambda x: -1 - x**2})
    assert (hopeless.success, hopeless.maxcv) == (False, pytest.approx(1, abs=1e-3))
