"""The benchmark command's verdicts and tables. It needs bench/ on PYTHONPATH, and leadline on the PATH."""

import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import compare
import plot
import records
import tables
from problems import Answer, Problem, Verdict, judge

LINEAR_PROGRAM = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\nRHS\n rhs need 5\nENDATA\n"


def known(sense="min", status="optimal", objective="10", **more):
    return Problem(Path("p.nl"), {"sense": sense, "status": status, "objective": objective, **more})


class Verdicts(unittest.TestCase):
    def test_proofs(self):
        cases = [
            (known(), Answer("optimal", 1, 10.001, 10), Verdict.SOLVED),
            (known(), Answer("optimal", 1, 11), Verdict.WRONG),
            (known(), Answer("optimal", 1), Verdict.WRONG),
            (known(), Answer("infeasible", 1), Verdict.WRONG),
            (known(), Answer("time_limit", 1, 12, 8), Verdict.OPEN),
            (known(), Answer("time_limit", 1, 12, 11), Verdict.WRONG),
            (known(), Answer("time_limit", 1, 9), Verdict.WRONG),
            (known("max"), Answer("time_limit", 1, 9, 11), Verdict.OPEN),
            (known(), Answer("local_optimal", 1, 10), Verdict.OPEN),
            (known(), Answer("failed", 1), Verdict.FAILED),
            (known(status="unbounded"), Answer("unbounded", 1), Verdict.SOLVED),
            (Problem(Path("p.nl")), Answer("optimal", 1, 3, 3), Verdict.SOLVED),
        ]
        for problem, answer, verdict in cases:
            with self.subTest(answer=answer):
                self.assertEqual(judge(problem, answer, 1e-4, local=False), verdict)

    def test_local_optima(self):
        self.assertEqual(judge(known(), Answer("local_optimal", 1, 9), 1e-4, local=True), Verdict.SOLVED)
        self.assertEqual(judge(known(), Answer("local_optimal", 1, 11), 1e-4, local=True), Verdict.OPEN)


class Tables(unittest.TestCase):
    def test_an_unsolved_problem_counts_at_the_limit(self):
        def trial(seconds, verdict=Verdict.SOLVED):
            return tables.Trial(known(), Answer("", seconds), verdict)

        trials = {"a": [trial(1), trial(0.5, Verdict.OPEN)], "b": [trial(4), trial(4)]}
        self.assertIn("| **all** | 2 | 1 | 2 | 3.000 | 4.000 | 0.750 | 0.250 |", tables.solved_table(trials, limit=7))

    def test_losses_memory_and_plot_survive_a_file(self):
        def trial(name, status, seconds, kilobytes):
            problem = Problem(Path(name), known().reference)
            answer = Answer(status, seconds, 10.0, kilobytes=kilobytes)
            return tables.Trial(problem, answer, judge(problem, answer, 1e-4, local=False))

        trials = {
            "<a>": [trial("p.nl", "optimal", 0.1, 1024), trial("q.nl", "time_limit", 7.0, 3072)],
            "b": [trial("p.nl", "optimal", 4.0, 2048), trial("q.nl", "optimal", 4.0, 2048)],
        }
        with TemporaryDirectory() as folder:
            records.write_trials(Path(folder) / "run.csv", trials)
            problems = [t.problem for t in trials["b"]]
            read = records.read_trials(Path(folder) / "run.csv", problems, lambda p, a: judge(p, a, 1e-4, local=False))
        self.assertEqual(read, trials)
        self.assertEqual(tables.losses_table(read).splitlines()[2:], ["| q.nl | unsolved | 4.00 |"])
        self.assertIn("| <a> | 2.0 | 3.0 | 1 |", tables.memory_table(read))
        labels = [element.text for element in ElementTree.fromstring(plot.solved_against_time(read, 7))]
        self.assertEqual([label for label in labels if label and ": " in label], ["b: 2", "<a>: 1"])

    def test_early_branching_totals(self):
        problem = known(qps_plain="600", qps_early="7")
        plain, early = ([tables.Trial(problem, Answer("", 1, nodes=n, qp_solves=9), Verdict.SOLVED)] for n in (1, 2))
        table = tables.early_branching_table(plain * 2, early * 2)
        self.assertIn("| **total** | 2 | 18 | 1,200 | 4 | 18 | 14 |", table)


class Command(unittest.TestCase):
    def compare(self, objective):
        with TemporaryDirectory() as folder:
            Path(folder, "p.mps").write_text(LINEAR_PROGRAM)
            Path(folder, "reference.csv").write_text(f"file,status,objective\np.mps,optimal,{objective}\n")
            command = [sys.executable, compare.__file__, folder, "--leadline", shutil.which("leadline")]
            return subprocess.run(command, capture_output=True, text=True, check=False)

    def test_a_right_answer(self):
        run = self.compare(10)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertIn("| **all** | 1 | 1 |", run.stdout)

    def test_a_wrong_answer(self):
        run = self.compare(9)
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertIn("leadline, wrong on 1: p.mps", run.stdout)
