"""Reading and writing models and solutions."""

import math

import pytest

import leadline as ll


def small_problem():
    x, n = ll.Variable(2, "x", bounds=(0, 4)), ll.Variable(name="n", integer=True, bounds=(0, 5))
    return ll.Problem(ll.Maximize(3 * x[0] + x[1] + 2 * n), {"budget": ll.sum(x) + 2 * n <= 7.5})


@pytest.mark.parametrize("suffix", [".nl", ".mps", ".lp", ".lp.gz"])
def test_a_written_problem_reads_back(tmp_path, suffix):
    path = tmp_path / f"caf\xe9{suffix}"
    small_problem().write(path)
    model = ll.read(path)
    assert (model.variable_count, model.constraint_names, model.maximize) == (3, ["budget"], True)
    assert model.solve().objective == pytest.approx(15.5)


def test_a_model_is_changed_by_name_and_solved_again():
    model = small_problem().build()
    model.set_bounds("x[1]", 0, 0)
    model.set_priority("n", 3)
    assert model.solve().objective == pytest.approx(14.5)
    model.set_integer("n", False)
    model.set_constraint_bounds("budget", -math.inf, 5)
    model.set_start([1, math.nan, 2])
    model.solve()
    assert model.values == pytest.approx({"x[0]": 4, "x[1]": 0, "n": 0.5})
    assert model.variable("n") == (0, 5, False, 2)
    objective, bodies = model.evaluate([1, 1, 1])
    assert (objective, bodies.tolist()) == (6, [4])
    with pytest.raises(ll.ArgumentError, match="no variable called 'y'"):
        model.set_bounds("y", 0, 1)


def test_a_solution_is_written_read_and_checked(tmp_path):
    solved, fresh = small_problem(), small_problem()
    with pytest.raises(ll.ArgumentError, match="no solution"):
        solved.write_solution(tmp_path / "best.txt")
    solved.solve()
    solved.write_solution(tmp_path / "best.txt")
    fresh.read_solution(tmp_path / "best.txt")
    assert fresh.objective.value == solved.value
    model = fresh.build()
    assert model.check(solved.result.x) == []
    violations = model.check([4, 4, 0.25])
    assert [each[:2] for each in violations] == [("n", "integrality"), ("budget", "constraint")]
    assert violations[1].amount == 1


def test_a_cone_of_a_file_has_its_multiplier(tmp_path):
    path = tmp_path / "eigenvalue.dat-s"
    path.write_text("1\n1\n2\n1\n0 1 1 1 1\n0 1 2 2 3\n1 1 1 1 1\n1 1 2 2 1\n")
    model = ll.read(path)
    assert model.solve().objective == pytest.approx(3, abs=1e-4)
    assert model.cone_dual(0).ravel() == pytest.approx([0, 0, 0, 1], abs=1e-3)


def test_a_script_gives_each_of_its_solves(tmp_path, capsys):
    path = tmp_path / "two.m"
    path.write_text(
        "X = sdpvar(2, 3);\noptimize(X >= [1 2 3; 4 5 6], sum(sum(X)));\n"
        "fprintf('half way\\n');\noptimize([X >= 1, X <= 0]);"
    )
    first, second = ll.run_script(path, verbose=False)
    assert first.variables["X"].tolist() == [[1, 2, 3], [4, 5, 6]]
    assert (first.objective, second.status, capsys.readouterr().out) == (21, "infeasible", "half way\n")
    with pytest.warns(ll.SolverWarning, match="the script was stopped"):
        assert ll.run_script(path, on_progress=lambda _: True) == []
    with pytest.raises(ll.ReadError, match="run_script"):
        ll.read(path)
    path.write_text("x = sdpvar(1);\ny = nonsense(x);")
    with pytest.raises(ll.LeadlineError, match="two.m:2"):
        ll.run_script(path)


def test_a_bad_file_is_named(tmp_path):
    with pytest.raises(ll.ReadError, match="missing.nl"):
        ll.read(tmp_path / "missing.nl")
    (tmp_path / "broken.lp").write_text("minimize\n x +\nsubject to\n <= <=\n")
    with pytest.raises(ll.ReadError, match=r"broken.lp:\d"):
        ll.read(tmp_path / "broken.lp")
    with pytest.raises(ll.WriteError, match="nowhere"):
        small_problem().write(tmp_path / "nowhere" / "model.lp")
    with pytest.raises(ll.UnsupportedError):
        ll.Problem(ll.Minimize(ll.exp(ll.Variable()))).write(tmp_path / "model.mps")
