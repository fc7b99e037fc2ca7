"""Runs one solver on one file, as a whole process on one thread, and reads its answer."""

import json
import os
import re
import shutil
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from problems import Answer, model_suffix

ABSOLUTE_GAP = 1e-6
OVERRUN_SECONDS = 3  # past its own time limit, after which a solver is killed
PEER_INFINITY = 1e20


@dataclass(frozen=True)
class Limits:
    seconds: float
    gap: float
    measures_memory: bool = False


@dataclass(frozen=True)
class Transcript:
    output: str
    seconds: float
    crashed: bool
    kilobytes: int | None

    def number_after(self, label: str) -> float | None:
        """The number after the last match of this regular expression, unless it stands for infinity."""
        numbers = re.findall(rf"{label}\s*([-+]?\d[\d.]*(?:[eE][-+]?\d+)?)", self.output)
        return float(numbers[-1]) if numbers and abs(float(numbers[-1])) < PEER_INFINITY else None

    def status(self, **patterns: str) -> str:
        for status, pattern in patterns.items():
            if re.search(pattern, self.output):
                return status
        return "failed" if self.crashed else "stopped"


Solver = Callable[[Path, Limits], Answer]


def execute(command: Callable[[str], list[str]], model: Path, limits: Limits, options: str = "") -> Transcript:
    """Runs the command on a copy of the model, beside a file named "options", so that nothing lands in its folder."""
    # The peers know a file by its suffix, and know QPS only as MPS.
    name = "model" + model_suffix(model).replace(".qps", ".mps") + (".gz" if model.suffix.lower() == ".gz" else "")
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    with TemporaryDirectory() as folder:
        shutil.copyfile(model, Path(folder) / name)
        (Path(folder) / "options").write_text(options)
        # A child of this process would inherit its peak, so GNU time stands between them.
        memory = Path(folder) / "memory"
        prefix = ["time", "--quiet", "--format=%M", f"--output={memory}"] if limits.measures_memory else []
        start = time.perf_counter()
        with subprocess.Popen(
            [*prefix, *command(name)],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=limits.measures_memory,
        ) as process:
            # A timeout on communicate() would poll, and blur times of a millisecond.
            kill = os.killpg if limits.measures_memory else os.kill
            watchdog = threading.Timer(limits.seconds + OVERRUN_SECONDS, kill, (process.pid, signal.SIGKILL))
            watchdog.start()
            try:
                output = process.communicate()[0]
                seconds = time.perf_counter() - start
            finally:
                watchdog.cancel()
        peak = memory.read_text().strip() if memory.exists() else ""
    return Transcript(output.decode(errors="replace"), seconds, process.returncode != 0, int(peak) if peak else None)


def leadline(program: Path, flags: list[str]) -> Solver:
    def solve(model: Path, limits: Limits) -> Answer:
        settings = [f"--time-limit={limits.seconds}", f"--gap={limits.gap}", f"--abs-gap={ABSOLUTE_GAP}", "--threads=1"]
        run = execute(lambda name: [str(program), name, "--json", "--quiet", *settings, *flags], model, limits)
        if run.crashed:
            return Answer("failed", run.seconds)
        result = json.loads(run.output)
        counts = result["nodes"], result["stats"]["qp_solves"], run.kilobytes
        return Answer(result["status"], run.seconds, result["objective"], result["bound"], *counts)

    return solve


def scip(model: Path, limits: Limits) -> Answer:
    options = f"limits/time = {limits.seconds}\nlimits/gap = {limits.gap}\nlimits/absgap = {ABSOLUTE_GAP}\n"
    run = execute(lambda name: ["scip", "-s", "options", "-c", f"read {name} optimize quit"], model, limits, options)
    status = run.status(
        optimal=r"SCIP Status.*\[(optimal solution found|gap limit reached)\]",
        infeasible=r"SCIP Status.*\[infeasible\]",
        unbounded=r"SCIP Status.*\[unbounded\]",
    )
    objective, bound, nodes = (run.number_after(rf"{x} +:") for x in ("Primal Bound", "Dual Bound", "Solving Nodes"))
    return Answer(status, run.seconds, objective, bound, None if nodes is None else round(nodes), None, run.kilobytes)


def highs(model: Path, limits: Limits) -> Answer:
    options = f"time_limit = {limits.seconds}\nmip_rel_gap = {limits.gap}\nmip_abs_gap = {ABSOLUTE_GAP}\nthreads = 1\n"
    run = execute(lambda name: ["highs", name, "--options_file", "options"], model, limits, options)
    heading = r"(Model +status +:|  Status) +"
    status = run.status(optimal=heading + "Optimal", infeasible=heading + "Infeasible", unbounded=heading + "Unbounded")
    objective = run.number_after("(?:Objective value +:|Primal bound)") if status == "optimal" else None
    return Answer(status, run.seconds, objective, kilobytes=run.kilobytes)


def ipopt(model: Path, limits: Limits) -> Answer:
    run = execute(lambda name: ["ipopt", name, "tol=1e-6", f"max_wall_time={limits.seconds}"], model, limits)
    status = run.status(local_optimal="EXIT: (Optimal|Solved To Acceptable)", locally_infeasible="EXIT: .*infeasib")
    # The second column is unscaled, and is the negative of an objective that is to be maximised.
    objective = run.number_after(r"\nObjective\.*: +\S+ ") if status == "local_optimal" else None
    if objective is not None and re.search(rb"\nO0 1\b", model.read_bytes()):
        objective = -objective
    return Answer(status, run.seconds, objective, kilobytes=run.kilobytes)


PEERS: dict[str, Solver] = {"scip": scip, "highs": highs, "ipopt": ipopt}
