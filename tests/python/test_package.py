"""What is installed: the manual's code, the example, and the program for Pyomo."""

import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pyomo.environ as pyo
import pytest

import leadline as ll

ROOT = Path(__file__).parents[2]


def test_the_code_of_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_example_verifies_its_controller(capsys):
    runpy.run_path(str(ROOT / "examples" / "output_feedback.py"), run_name="__main__")
    assert "closed-loop poles" in capsys.readouterr().out


def test_every_public_name_is_documented():
    assert [name for name in ll.__all__ if name != "ExpressionLike" and not getattr(ll, name).__doc__] == []
    assert Path(ll.__file__).with_name("py.typed").exists()


def test_scipy_is_optional():
    solve = "import sys, leadline as ll; ll.solve_qp([[1]], [1]); assert 'scipy' not in sys.modules"
    subprocess.run([sys.executable, "-c", solve], check=True, timeout=60)


def test_pyomo_finds_the_program_that_came_with_the_package():
    program = Path(shutil.which("leadline"))
    assert program.parent == Path(sys.executable).parent
    assert ll.__version__ in subprocess.run([program, "--version"], check=True, capture_output=True, text=True).stdout
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(-1, 2))
    model.cost = pyo.Objective(expr=-(model.x**2))
    pyo.assert_optimal_termination(pyo.SolverFactory("asl:leadline").solve(model))
    assert pyo.value(model.x) == pytest.approx(2)
