"""Checks leadline-mpi against leadline, on this machine's loopback. Usage: check_ranks.py BUILD_FOLDER"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "data" / "tree"
MPIRUN = [
    *("mpirun", "--allow-run-as-root", "--host", "localhost:3", "--oversubscribe"),
    *("--mca", "pml", "ob1", "--mca", "btl", "self,tcp"),
    *("--mca", "btl_tcp_if_include", "lo", "--mca", "oob_tcp_if_include", "lo"),
]
SECONDS = 120
GAP = 1e-4


def on_ranks(build, count):
    return [*MPIRUN, "-n", str(count), build / "leadline-mpi"]


def solve(program, *arguments):
    run = subprocess.run([*program, *arguments, "--json"], capture_output=True, text=True, timeout=SECONDS, check=False)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)  # which fails if a second rank has printed too


def assert_same_optimum(found, alone):
    assert found["status"] == alone["status"] == "optimal", (found, alone)
    assert abs(found["objective"] - alone["objective"]) <= GAP * abs(alone["objective"]), (found, alone)


def check_optimum(build, model, threads):
    alone = solve([build / "leadline"], DATA / model, "--threads", "1")
    shared = solve(on_ranks(build, 3), DATA / model, "--threads", str(threads))
    assert_same_optimum(shared, alone)
    assert shared["stats"]["workers"] == 3 * threads, shared
    assert shared["stats"]["moved_nodes"] > 0, shared
    print(f"{model}: {shared['objective']:.6g} in {shared['nodes']} nodes on 3 ranks, {alone['nodes']} alone")


def check_lost_rank(build, folder):
    problem = [DATA / "split.lp", "--solver", "minlp-early"]
    checkpoint = folder / "job"
    command = [*on_ranks(build, 3), *problem, "--checkpoint", checkpoint, "--checkpoint-interval", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as job:
        assert any("on 3 ranks" in line for line in job.stdout)
        ranks = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()
        time.sleep(0.02)
        os.kill(int(ranks[-1]), signal.SIGKILL)
        job.communicate(timeout=SECONDS)
    assert job.returncode != 0
    resumed = solve(on_ranks(build, 2), *problem, "--resume", checkpoint)
    assert_same_optimum(resumed, solve([build / "leadline"], DATA / "split.lp"))
    print(f"after a lost rank: {resumed['objective']:.6g}")


def check_bad_input(build):
    run = subprocess.run([*on_ranks(build, 3), "missing.nl"], capture_output=True, timeout=SECONDS, check=False)
    assert run.returncode == 2, run
    assert run.stderr.count(b"missing.nl") == 1, run


def main():
    build = Path(sys.argv[1]).resolve()
    check_optimum(build, "split.lp", threads=1)
    check_optimum(build, "spread.lp", threads=2)
    check_optimum(build, "eigenvalue.m", threads=1)
    check_bad_input(build)
    with tempfile.TemporaryDirectory() as folder:
        check_lost_rank(build, Path(folder))


if __name__ == "__main__":
    main()
