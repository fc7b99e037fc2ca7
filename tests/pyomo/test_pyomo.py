"""Real Pyomo, driving the leadline on the PATH through the AMPL protocol."""

import math
import subprocess
import tempfile
import unittest
from pathlib import Path

import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.common.log import LoggingIntercept

Ending = pyo.TerminationCondition


def solve(model, **options):
    results = pyo.SolverFactory("asl:leadline").solve(model, options=options, load_solutions=False)
    if results.solver.termination_condition == Ending.optimal:
        model.solutions.load_from(results)
    return results.solver


def two_wells():
    """For n = 3 there are minima at x = 1, where the search starts, and at x = -2, which is the better one."""
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(-3, 3), initialize=1)
    model.n = pyo.Var(domain=pyo.Integers, bounds=(0, 5))
    model.area = pyo.Constraint(expr=model.n * model.x**2 <= 12)
    model.cost = pyo.Objective(expr=(model.x**2 + model.x - 2) ** 2 + pyo.exp(model.x) + (model.n - 3.2) ** 2)
    return model


class Pyomo(unittest.TestCase):
    def test_the_solver_is_available(self):
        solver = pyo.SolverFactory("asl:leadline")
        self.assertTrue(solver.available())
        self.assertGreaterEqual(solver.version(), (0, 1, 0))

    def test_a_nonconvex_minlp(self):
        model = two_wells()
        self.assertEqual(solve(model).termination_condition, Ending.optimal)
        self.assertEqual(model.n.value, 3)
        self.assertAlmostEqual(model.x.value, -2, places=3)
        self.assertAlmostEqual(pyo.value(model.cost), math.exp(-2) + 0.04, places=4)

    def test_an_infeasible_model(self):
        model = two_wells()
        model.impossible = pyo.Constraint(expr=model.n * model.x >= 8)
        self.assertEqual(solve(model).termination_condition, Ending.infeasible)

    def test_an_unbounded_model(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var()
        model.outside = pyo.Constraint(expr=model.x**2 >= 1)
        model.cost = pyo.Objective(expr=model.x)
        self.assertEqual(solve(model).termination_condition, Ending.unbounded)

    def test_duals_are_the_slopes_of_the_optimum(self):
        # On a disc of squared radius r, the greatest n x + y is sqrt((n² + 1) r), and n = 2 is best.
        for sense, sign in ((pyo.maximize, 1), (pyo.minimize, -1)):
            with self.subTest(sense=sense):
                model = pyo.ConcreteModel()
                model.x, model.y = pyo.Var(), pyo.Var()
                model.n = pyo.Var(domain=pyo.Integers, bounds=(0, 2))
                model.disc = pyo.Constraint(expr=model.x**2 + model.y**2 <= 20)
                model.gain = pyo.Objective(expr=sign * (model.n * model.x + model.y), sense=sense)
                model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
                self.assertEqual(solve(model).termination_condition, Ending.optimal)
                self.assertAlmostEqual(pyo.value(model.gain), sign * 10, places=4)
                self.assertAlmostEqual(model.dual[model.disc], sign * 0.25, places=4)

    def test_an_ordered_set(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var([1, 2, 3], bounds=(0, 1))
        model.pair = pyo.SOSConstraint(var=model.x, sos=2)
        model.gain = pyo.Objective(expr=4 * model.x[1] + model.x[2] + 3 * model.x[3], sense=pyo.maximize)
        self.assertEqual(solve(model).termination_condition, Ending.optimal)
        self.assertAlmostEqual(pyo.value(model.gain), 5)

    def test_options_arrive(self):
        self.assertEqual(solve(two_wells(), time_limit=0).termination_condition, Ending.maxIterations)
        self.assertIn("local_optimal", solve(two_wells(), method="minlp").message)

    def test_a_misspelt_option_is_an_error(self):
        with LoggingIntercept() as log, self.assertRaises(ApplicationError):
            solve(two_wells(), timelimit=1)
        self.assertIn("did you mean 'time_limit'?", log.getvalue())

    def test_local_statuses(self):
        model = two_wells()
        self.assertEqual(solve(model, method="minlp").termination_condition, Ending.optimal)
        model.impossible = pyo.Constraint(expr=model.n * model.x >= 8)
        solver = solve(model, method="minlp")
        self.assertEqual(solver.termination_condition, Ending.infeasible)
        self.assertIn("locally_infeasible", solver.message)

    def test_a_limit_returns_a_feasible_start(self):
        model = two_wells()
        model.n.value = 2
        with LoggingIntercept() as log:
            results = pyo.SolverFactory("asl:leadline").solve(model, options={"time_limit": 0})
        self.assertIn("warning status", log.getvalue())
        self.assertIn("objective 4.158", results.solver.message)
        self.assertEqual((model.x.value, model.n.value), (1, 2))

    def test_a_written_model_is_checked_by_name(self):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            two_wells().write(str(folder / "wells.nl"), io_options={"symbolic_solver_labels": True})
            (folder / "point.txt").write_text("x 3\nn 2\n")
            command = ["leadline", "wells.nl", "--check", "point.txt"]
            check = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        self.assertEqual(check.returncode, 1)
        self.assertIn("constraint area is 18, above its upper bound 12", check.stdout)

    def test_the_example_of_the_manual(self):
        page = (Path(__file__).parents[2] / "docs" / "pyomo.md").read_text()
        scope = {}
        exec(page.split("```python")[1].split("```")[0], scope)
        self.assertIn("optimal", scope["results"].solver.message)
        self.assertAlmostEqual(pyo.value(scope["model"].gain), 10 + 2 * math.sin(7.5), places=4)
