"""Problems with known answers: values, multipliers, statuses, and the modelling operators."""

import logging
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize

import leadline as ll

A = np.array([[0.0, 1.0], [-2.0, -1.0]])
B = np.array([[0.0], [1.0]])


def optimum(objective, constraints=(), **options):
    problem = ll.Problem(objective, constraints)
    value = problem.solve(time_limit=60, **options)
    assert problem.status == ll.OPTIMAL
    assert value == problem.value == pytest.approx(problem.objective.value, abs=1e-5)
    return value


def near(value):
    return pytest.approx(value, rel=2e-4, abs=1e-5)


@pytest.mark.parametrize("has_bounds", [True, False])
def test_a_bmi_finds_the_gain_of_the_riccati_equation(has_bounds):
    K, P = ll.Variable((1, 2), bounds=(-1, 1) if has_bounds else None), ll.Variable((2, 2), PSD=True)
    closed = A + B @ K
    constraints = [closed.T @ P + P @ closed + K.T @ K << -np.eye(2), [] if has_bounds else [K >= -1, K <= 1]]
    riccati = linalg.solve_continuous_are(A, B, np.eye(2), 1)
    assert optimum(ll.Minimize(ll.trace(P)), constraints) == near(np.trace(riccati))
    assert_allclose(K.value, -B.T @ riccati, atol=0.02)


def test_an_lmi_has_its_multiplier():
    P = ll.Variable((2, 2), symmetric=True)
    decay = -np.eye(2) >> A.T @ P + P @ A
    optimum(ll.Minimize(ll.trace(P)), [decay])
    assert_allclose(P.value, linalg.solve_continuous_lyapunov(A.T, -np.eye(2)), atol=1e-4)
    assert_allclose(decay.dual_value, linalg.solve_continuous_lyapunov(A, -np.eye(2)), atol=1e-4)


@pytest.mark.parametrize("objective", [ll.Minimize, lambda cost: ll.Maximize(-cost)])
def test_multipliers_have_the_signs_of_cvxpy(objective):
    x = ll.Variable(5)
    below, slack, above, fixed = x[0] <= -1, x[1] <= 7, x[1] >= 2, x[2] == 3
    block = np.array([-4, np.inf]) >= x[3:]
    optimum(objective(ll.sum_squares(x)), [below, slack, above, fixed, block])
    assert [each.dual_value for each in (below, slack, above, fixed)] == near([2, 0, 4, -6])
    assert_allclose(block.dual_value, [8, 0], atol=1e-6)


def test_a_tree_search_has_multipliers_unless_they_are_declined():
    x, n = ll.Variable(), ll.Variable(integer=True, bounds=(0, 5))
    link = x >= 2.5 - n
    problem = ll.Problem(ll.Minimize(x**2 + (n - 1) ** 2 * 3), [link])
    assert problem.solve() == near(2.25)
    assert (n.value, link.dual_value) == (1, near(3))
    problem.solve(duals=False, solver="global")
    assert link.dual_value is None


def test_a_knapsack_agrees_with_scipy():
    random = np.random.default_rng(2)
    weights, gains = random.integers(1, 20, (3, 12)), random.integers(1, 30, 12)
    pick = ll.Variable(12, boolean=True, priority=2)
    reference = optimize.milp(-gains, integrality=1, bounds=(0, 1), constraints=(weights, -np.inf, 50))
    assert optimum(ll.Maximize(gains @ pick), [weights @ pick <= 50]) == near(-reference.fun)
    scalars = [ll.Variable(binary=True) for _ in gains]
    rows = [sum(weight * each for weight, each in zip(row, scalars, strict=True)) <= 50 for row in weights]
    assert optimum(ll.Maximize(gains @ ll.hstack(scalars)), rows) == near(-reference.fun)


def test_a_nonconvex_function_has_its_global_minimum():
    x, grid = ll.Variable(bounds=(-3, 8), value=-2), np.linspace(-3, 8, 200_001)
    assert optimum(ll.Minimize(ll.sin(3 * x) * x)) == near((np.sin(3 * grid) * grid).min())


def test_norms_and_cones():
    x, t, target = ll.Variable(3), ll.Variable(), np.array([1.0, 2.0, 6.0])
    assert optimum(ll.Minimize(ll.norm(x - target)), [ll.sum(x) == 0]) == near(9 / math.sqrt(3))
    assert optimum(ll.Maximize(target @ x), [ll.norm(x) <= 1]) == near(np.linalg.norm(target))
    assert optimum(ll.Minimize(ll.norm(x - target, 1)), [ll.norm(x, "inf") <= 1]) == near(6)
    cone = ll.SOC(t, x - target)
    assert optimum(ll.Minimize(t), [cone, ll.sum(x) == 0]) == near(9 / math.sqrt(3))
    assert cone.dual_value[0] == near(1)
    assert optimum(ll.Minimize(ll.norm(np.diag([1, 5]) - t * np.eye(2)))) == near(2)
    with pytest.raises(ll.UnsupportedError, match="2-norm of a matrix"):
        ll.Problem(ll.Maximize(ll.norm(t * A)), [abs(t) <= 1]).solve()


def test_extreme_eigenvalues():
    t, swap = ll.Variable(bounds=(-3, 3)), np.array([[0, 1], [1, 0]])
    matrix = t * np.diag([1, -1]) + swap - 5 * np.eye(2)  # its eigenvalues are -5 ± sqrt(t² + 1)
    largest, least = ll.lambda_max(matrix), ll.lambda_min(matrix)
    assert optimum(ll.Minimize(largest)) == near(-4)
    assert optimum(ll.Maximize(least)) == near(-6)
    assert optimum(ll.Maximize(t), [largest - least <= 4]) == near(math.sqrt(3))
    assert [least.value, largest.value] == near(np.linalg.eigvalsh(matrix.value))
    assert optimum(ll.Minimize(ll.lambda_max(t * swap - t**2 * np.eye(2)))) == near(-6)
    assert optimum(ll.Minimize(ll.lambda_max(ll.diag(ll.hstack([largest, -t - 9]))))) == near(-4)
    assert optimum(ll.Maximize(ll.lambda_max(t * np.eye(1)))) == near(3)
    assert ll.lambda_min(swap).value == near(-1)


def test_an_eigenvalue_is_refused_where_a_looser_bound_would_gain():
    t = ll.Variable(bounds=(-3, 3))
    matrix = ll.bmat([[t, 1], [1, -t]])
    largest, norm = ll.lambda_max(matrix), ll.norm(matrix)
    for objective, constraints in [
        (ll.Maximize(largest), []),
        (ll.Minimize(ll.lambda_min(matrix)), []),
        (ll.Minimize(t), [largest == 2]),
        (ll.Minimize((largest - 9) ** 2), []),
        (ll.Minimize(ll.lambda_max(-largest * np.eye(2))), []),
        (ll.Minimize(ll.lambda_max(-norm * np.eye(2))), []),
        (ll.Minimize(ll.lambda_max(ll.bmat([[0, largest - 9], [largest - 9, 0]]))), []),
        (ll.Minimize(ll.norm((largest - 9) * np.eye(2))), []),
    ]:
        with pytest.raises(ll.UnsupportedError, match="can only be minimised"):
            ll.Problem(objective, constraints).solve()
    with pytest.raises(ll.ArgumentError, match="symmetric"):
        ll.Problem(ll.Minimize(ll.lambda_max(ll.bmat([[t, 1], [0, t]])))).solve()


def test_the_attributes_of_variables():
    X = ll.Variable((2, 2), NSD=True, bounds=([[-1, -5], [-0.5, -4]], None))
    assert optimum(ll.Minimize(ll.sum(X))) == near(-6)
    x, y = ll.Variable(2, nonneg=True, bounds=(-1, [None, 3])), ll.Variable(nonpos=True)
    assert optimum(ll.Minimize(x[0] - x[1] - y)) == near(-3)


def test_bounds_and_parameters_change_between_solves():
    x, centre = ll.Variable(2, bounds=(0, 1)), ll.Parameter(2, value=[2, 0.5])
    problem = ll.Problem(ll.Minimize(ll.sum_squares(x - centre)))
    assert problem.solve() == near(1)
    centre.value = [4, 0.5]
    assert problem.solve() == near(9)
    x.bounds = (0, 2)
    assert problem.solve() == near(4)
    assert problem.variables() == [x]


def test_a_local_solve_starts_from_the_values():
    x = ll.Variable(bounds=(-2, 2))
    problem = ll.Problem(ll.Minimize((x**2 - 1) ** 2))
    for side in (-1, 1):
        x.value = 1.5 * side
        problem.solve(solver="sqp")
        assert (problem.status, x.value) == ("local_optimal", near(side))


def test_infeasible_and_unbounded_are_statuses():
    x = ll.Variable(value=1)
    infeasible, unbounded = ll.Problem(ll.Maximize(x), [x >= 1, x <= 0]), ll.Problem(ll.Minimize(x))
    assert (infeasible.solve(), infeasible.status, x.value) == (-math.inf, ll.INFEASIBLE, None)
    assert (unbounded.solve(), unbounded.status) == (-math.inf, ll.UNBOUNDED)
    assert optimum(None, [x == 2]) == 0
    assert ll.Problem(None, [0 * x >= 1]).solve() == math.inf
    assert optimum(ll.Minimize(3)) == 3


def test_ordered_sets():
    x, gains = ll.Variable(3, bounds=(0, 1)), np.array([3, 1, 2])
    assert optimum(ll.Maximize(gains @ x), [ll.sos1(x)]) == near(3)
    assert optimum(ll.Maximize(gains @ x), [ll.sos2(x)]) == near(4)
    assert optimum(ll.Maximize(gains @ x), [ll.sos2(x, weights=[1, 3, 2])]) == near(5)


def test_the_modelling_operators():
    x = ll.Variable(2, bounds=(-3, 3))
    assert optimum(ll.Minimize(ll.sum_squares(x - [0.5, 0])), [ll.outside([x <= 1, x >= -1])]) == near(0.25)
    assert optimum(ll.Maximize(x[0] + 2 * x[1]), [ll.in_polytope(x, [[0, 2, 0], [0, 0, 1.5]])]) == near(3)
    star = [[2, 0.5, 0, -1, 0], [0, 0.5, 2, 0, -1]]
    assert optimum(ll.Minimize(ll.sum_squares(x - 1)), [ll.in_star_polygon(x, star)]) == near(0.4)
    assert optimum(ll.Minimize(-(x[0] ** 2)), [ll.cut(x[1] <= 2)]) == near(-9)
    assert_allclose(ll.vertices([x >= 0, ll.sum(x) <= 1], x), [[0, 0, 1], [0, 1, 0]], atol=1e-12)
    leader, follower = ll.Variable(bounds=(0, 4)), ll.Variable(bounds=(-9, 9))
    follows = ll.kkt((follower - leader) ** 2, [follower <= 1], leader)
    assert optimum(ll.Maximize(3 * follower - leader), [follows]) == near(2)


def test_constraints_and_variables_keep_their_names():
    X, y = ll.Variable((2, 2), "X", symmetric=True), ll.Variable(name="y")
    named = {"cap": X[0] <= [1, 2], "pair": [y >= 0, y <= 3], "other": (y == X[1, 1]).named("own")}
    model = ll.Problem(None, named).build()
    assert model.variable_names == ["X[0,0]", "X[0,1]", "X[1,1]", "y"]
    assert model.constraint_names == ["cap[0]", "cap[1]", "pair.0", "pair.1", "own"]
    assert model.constraint_bounds("cap[1]") == (-math.inf, 2)


def test_the_log_goes_to_stdout_a_function_or_a_logger(capsys, caplog):
    x = ll.Variable(bounds=(-1, 2))
    problem, lines = ll.Problem(ll.Maximize(x**2)), []
    problem.solve(verbose=False)
    problem.solve(log=lines.append)
    with caplog.at_level(logging.INFO):
        problem.solve(log=logging.getLogger("design"))
    assert capsys.readouterr().out == ""
    problem.solve()
    for log in (lines, caplog.messages, capsys.readouterr().out.splitlines()):
        assert log[0].startswith("Model:")
        assert log[-1].startswith("optimal:")


def test_advice_is_a_warning():
    x = ll.Variable(2, "x")
    with pytest.warns(ll.SolverWarning, match=r"x\[[01]\], which has no"):
        ll.Problem(ll.Minimize(ll.sin(x[0] * x[1]) + ll.sin(x[0] * x[1] * 2**0.5))).solve(node_limit=200, verbose=False)


def test_options_are_those_of_the_table():
    table = ll.option_table()
    assert table["gap"].default == "0.0001"
    assert "relgaptol" in table["gap"].aliases
    x = ll.Variable(bounds=(-1, 2))
    defaults = {name: option.default for name, option in table.items()}
    assert optimum(ll.Maximize(x**2), **{name: text for name, text in defaults.items() if name != "time_limit"}) == 4
    assert optimum(ll.Maximize(x**2), relgaptol=np.float32(0.5), report=None, seed=np.int64(3), presolve=np.False_) == 4
