"""Trials as a CSV file, so that a long run can be tabled and drawn again."""

import csv
from collections.abc import Callable
from dataclasses import astuple, fields
from pathlib import Path

from problems import Answer, Problem, Verdict
from tables import Trial, Trials


def write_trials(path: Path, trials: Trials) -> None:
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow(["solver", "file", "verdict", *(field.name for field in fields(Answer))])
        for name, column in trials.items():
            writer.writerows([name, t.problem.name, t.verdict.value, *astuple(t.answer)] for t in column)


def answer_of(row: dict[str, str]) -> Answer:
    objective, bound = (float(row[name]) if row.get(name) else None for name in ("objective", "bound"))
    nodes, qp_solves, kilobytes = (
        round(float(row[name])) if row.get(name) else None for name in ("nodes", "qp_solves", "kilobytes")
    )
    return Answer(row["status"], float(row["seconds"]), objective, bound, nodes, qp_solves, kilobytes)


def read_trials(path: Path, problems: list[Problem], judge: Callable[[Problem, Answer], Verdict]) -> Trials:
    """Every answer is judged again, but one that the file calls wrong stays wrong."""
    rows: dict[str, dict[str, dict[str, str]]] = {}
    try:
        with path.open(newline="", encoding="utf-8-sig") as stream:
            for row in csv.DictReader(stream):
                rows.setdefault(row["solver"], {})[row["file"]] = row

        def trial(problem: Problem, row: dict[str, str]) -> Trial:
            answer = answer_of(row)
            return Trial(problem, answer, Verdict.WRONG if row.get("verdict") == "wrong" else judge(problem, answer))

        if not rows:
            raise ValueError("it holds no answers")
        return {name: [trial(problem, column[problem.name]) for problem in problems] for name, column in rows.items()}
    except KeyError as error:
        raise OSError(f"{path}: it lacks the column or problem {error}") from None
    except (TypeError, ValueError) as error:
        raise OSError(f"{path}: {error}") from None
