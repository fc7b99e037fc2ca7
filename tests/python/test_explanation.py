"""Explanations, the pool, the history and the report, in the user's own terms."""

import numpy as np
import pytest

import leadline as ll


def test_a_conflict_names_its_constraints_and_their_entries():
    x = ll.Variable(3, "x", bounds=(0, 10))
    budget, demand = x[0] + x[1] <= 4, x >= [3, 2, 1]
    problem = ll.Problem(ll.Minimize(ll.sum(x)), {"budget": budget, "spare": x[2] <= 5, "demand": demand})
    problem.solve(explain=True)
    explanation = problem.result.explanation
    assert (explanation.kind, explanation.conflict_is_minimal) == ("infeasible", True)
    members = {finding.name: (finding.source, finding.text) for finding in explanation.conflict}
    assert members == {
        "budget": (budget, "x[0] + x[1] <= 4"),
        "demand[0]": (demand, "x[0] >= 3"),
        "demand[1]": (demand, "x[1] >= 2"),
    }
    assert sum(finding.value for finding in explanation.relaxation) == pytest.approx(1, abs=1e-4)
    assert "budget" in str(explanation)
    problem.assign(explanation.point)
    assert budget.violation() + demand.violation().sum() == pytest.approx(1, abs=1e-4)


def test_a_conflict_may_hold_a_bound_and_a_matrix_inequality():
    P = ll.Variable((2, 2), "P", symmetric=True, bounds=(None, 1))
    large = (P >> 2 * np.eye(2)).named("large")
    problem = ll.Problem(None, [large])
    problem.solve(explain=True)
    assert {finding.source for finding in problem.result.explanation.conflict} == {P, large}


def test_a_conflict_may_hold_an_ordered_set():
    x = ll.Variable(2, bounds=(0, 1))
    either, both = ll.sos1(x), ll.sum(x) >= 1.5
    problem = ll.Problem(None, [either, both])
    problem.solve(explain=True)
    assert {finding.source for finding in problem.result.explanation.conflict} == {either, both, x}


def test_a_ray_unpacks_into_the_variables():
    x, y = ll.Variable(2, nonneg=True), ll.Variable(bounds=(0, 1))
    problem = ll.Problem(ll.Maximize(x[1] + y), [x[0] <= 1])
    problem.solve(explain=True)
    explanation = problem.result.explanation
    assert (explanation.kind, explanation.ray_is_proved) == ("unbounded", True)
    direction = problem.unpack(explanation.direction)
    assert (direction[x].tolist(), direction[y]) == ([0, 1], 0)


def test_active_constraints_have_their_multipliers():
    x = ll.Variable()
    floor = (x >= 3).named("floor")
    problem = ll.Problem(ll.Minimize(x**2), [floor, x <= 9])
    problem.solve(explain=True)
    assert [(each.source, each.value) for each in problem.result.explanation.active] == [(floor, pytest.approx(6))]


def test_the_pool_the_history_and_the_report(tmp_path):
    x = ll.Variable(2, "x", bounds=(-2, 2))
    problem = ll.Problem(ll.Minimize(ll.sum((x**2 - 1) ** 2) + 0.1 * x[0] * x[1] + 0.1 * x[0]))
    best = problem.solve(pool_size=3, save_history=True, report=tmp_path / "solve.html")
    result = problem.result
    assert len(result.pool) > 1
    for point in result.pool:
        problem.assign(point.x)
        assert problem.objective.value == pytest.approx(point.objective)
    assert result.pool[0].objective == result.incumbents[-1].objective == result.history["objective"][-1] == best
    assert set(result.history) >= {"seconds", "objective", "bound", "nodes", "open_nodes"}
    assert result.report == (tmp_path / "solve.html").read_text(encoding="utf-8")
    assert result.report_path == str(tmp_path / "solve.html")
