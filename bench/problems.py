"""A folder of problems, what is known about each, and the verdict on an answer."""

import csv
import math
from dataclasses import dataclass, field
from enum import Enum
from fnmatch import fnmatch
from pathlib import Path

MODEL_SUFFIXES = {".nl", ".mps", ".qps", ".lp"}
PROOFS = {"optimal", "infeasible", "unbounded"}
# Published optima are rounded, and were found to a tolerance of their own.
RELATIVE_TOLERANCE = 1e-3
ABSOLUTE_TOLERANCE = 1e-4


class Verdict(Enum):
    SOLVED = "solved"
    OPEN = "open"
    WRONG = "wrong"
    FAILED = "failed"


@dataclass(frozen=True)
class Problem:
    path: Path
    reference: dict[str, str] = field(default_factory=dict)  # its row of reference.csv

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def kind(self) -> str:
        return self.reference.get("class", "")


@dataclass(frozen=True)
class Answer:
    status: str  # one of leadline's, or "stopped" for a peer's other endings, or "failed" for a crash
    seconds: float
    objective: float | None = None
    bound: float | None = None
    nodes: int | None = None
    qp_solves: int | None = None
    kilobytes: int | None = None  # peak resident memory


def model_suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def find_problems(folder: Path, patterns: list[str]) -> list[Problem]:
    """Those listed in the folder's reference.csv, or else every model file, whose name or class matches a pattern."""
    listing = folder / "reference.csv"
    if listing.exists():
        with listing.open(newline="", encoding="utf-8-sig") as stream:
            problems = [Problem(folder / row["file"], row) for row in csv.DictReader(stream)]
    else:
        problems = [Problem(path) for path in sorted(folder.iterdir()) if model_suffix(path) in MODEL_SUFFIXES]
    return [p for p in problems if any(fnmatch(p.name, pattern) or fnmatch(p.kind, pattern) for pattern in patterns)]


def judge(problem: Problem, answer: Answer, gap: float, local: bool) -> Verdict:
    """With `local`, a local optimum as good as the reference counts as solved, and the reference may be beaten."""
    if answer.status == "failed":
        return Verdict.FAILED
    finished = answer.status in PROOFS or (local and answer.status == "local_optimal")
    known_status = problem.reference.get("status")
    if known_status and answer.status in PROOFS and answer.status != known_status:
        return Verdict.WRONG
    if known_status != "optimal":
        agrees = not known_status or answer.status == known_status
        return Verdict.SOLVED if finished and agrees else Verdict.OPEN

    best = float(problem.reference["objective"])
    sign = -1 if problem.reference.get("sense") == "max" else 1
    tolerance = max(ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE * abs(best))
    excess = math.inf if answer.objective is None else sign * (answer.objective - best)
    reaches_best = excess <= tolerance + gap * abs(best)
    if answer.bound is not None and sign * (answer.bound - best) > tolerance:
        return Verdict.WRONG
    if not local and (excess < -tolerance or (finished and not reaches_best)):
        return Verdict.WRONG
    return Verdict.SOLVED if finished and reaches_best else Verdict.OPEN
