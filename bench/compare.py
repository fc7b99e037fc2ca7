#!/usr/bin/env python3
"""Runs leadline on a folder of problems, alone or beside a peer, and prints a Markdown table.

Answers are judged against the folder's reference.csv, if it has one, with the columns file, class, sense, status and
objective. The exit status is 1 if leadline is wrong or fails on any problem.
"""

import argparse
import shlex
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import plot
import records
import solvers
import tables
from problems import Problem, Verdict, find_problems, judge
from tables import Trial, Trials

SMALLEST_COUNT = 10
SMALLEST_REPEATS = 9
PUBLISHED_SEARCH = ["--node-selection=depth-first", "--branching=most-fractional"]


def positive_integer(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--table",
        choices=["solved", "smallest", "memory", "early-branching"],
        default="solved",
        help="solved counts and mean times (default); whole-process times on the ten smallest files; "
        "peak memory; or nodes and QPs of minlp and minlp-early, depth first with most-fractional branching",
    )
    parser.add_argument("--peer", choices=solvers.PEERS, help="a solver on the PATH")
    parser.add_argument("--leadline", type=Path, default=Path(__file__).parent.parent / "build" / "leadline")
    parser.add_argument("--flags", type=shlex.split, default=[], help="for leadline: --flags='--solver sqp'")
    parser.add_argument("--local", action="store_true", help="count a local optimum as good as the reference as solved")
    parser.add_argument("--time", type=float, default=10, help="seconds a problem (default: 10)")
    parser.add_argument("--gap", type=float, default=1e-4, help="relative gap (default: 1e-4)")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="GLOB", help="on the file's name or class")
    parser.add_argument("--every", type=positive_integer, default=1, metavar="N", help="take every Nth problem")
    parser.add_argument("--jobs", type=positive_integer, default=1, help="problems at a time (default: 1)")
    parser.add_argument("--csv", type=Path, help="write every answer to this file")
    parser.add_argument("--read", type=Path, metavar="CSV", help="take the answers from such a file, and run nothing")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="draw problems solved against time")
    arguments = parser.parse_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    if arguments.read:
        return arguments
    if arguments.table == "memory" and not shutil.which("time"):
        parser.error("GNU time is not on the PATH; Debian's package is called time")
    if not arguments.leadline.is_file():
        parser.error(f"{arguments.leadline} does not exist; run make")
    if arguments.peer and arguments.table == "early-branching":
        parser.error("the early-branching table has no peer")
    if arguments.peer and not shutil.which(arguments.peer):
        parser.error(f"{arguments.peer} is not on the PATH; conda-forge has it")
    return arguments


def choose_solvers(arguments: argparse.Namespace) -> dict[str, solvers.Solver]:
    program = arguments.leadline.resolve()
    if arguments.table == "early-branching":
        return {
            method: solvers.leadline(program, [f"--solver={method}", *PUBLISHED_SEARCH, *arguments.flags])
            for method in ("minlp", "minlp-early")
        }
    peers = {arguments.peer: solvers.PEERS[arguments.peer]} if arguments.peer else {}
    return {"leadline": solvers.leadline(program, arguments.flags), **peers}


def run_trials(problems: list[Problem], arguments: argparse.Namespace) -> Trials:
    """The solvers take turns on each problem, so that a change in the machine's load falls on both."""
    chosen = choose_solvers(arguments)
    limits = solvers.Limits(arguments.time, arguments.gap, measures_memory=arguments.table == "memory")
    local = arguments.local or arguments.table == "early-branching"

    def try_all(problem: Problem) -> list[Trial]:
        answers = [solve(problem.path, limits) for solve in chosen.values()]
        return [Trial(problem, answer, judge(problem, answer, arguments.gap, local)) for answer in answers]

    with ThreadPoolExecutor(arguments.jobs) as pool:
        rows = list(pool.map(try_all, problems))
    return {name: [row[i] for row in rows] for i, name in enumerate(chosen)}


def main() -> int:
    arguments = parse_arguments()
    problems = find_problems(arguments.folder, arguments.only)[:: arguments.every]
    if not problems:
        sys.exit(f"{arguments.folder}: no problem matches")
    if arguments.table == "smallest":
        problems = sorted(problems, key=lambda p: p.path.stat().st_size)[:SMALLEST_COUNT] * SMALLEST_REPEATS
    if arguments.read:
        trials = records.read_trials(arguments.read, problems, partial(judge, gap=arguments.gap, local=arguments.local))
    else:
        trials = run_trials(problems, arguments)

    if arguments.table == "solved":
        print(tables.solved_table(trials, arguments.time))
        if len(trials) == 2:
            print("", tables.losses_table(trials), sep="\n")
    elif arguments.table == "memory":
        print(tables.memory_table(trials))
    elif arguments.table == "smallest":
        print(tables.smallest_table(trials))
    else:
        print(tables.early_branching_table(*trials.values()))
    if lines := tables.faults(trials):
        print("", *lines, sep="\n")
    if arguments.csv:
        records.write_trials(arguments.csv, trials)
    if arguments.plot:
        arguments.plot.write_text(plot.solved_against_time(trials, arguments.time), encoding="utf-8")
    ours = [trial for name, column in trials.items() if name not in solvers.PEERS for trial in column]
    return int(any(trial.verdict in (Verdict.WRONG, Verdict.FAILED) for trial in ours))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(f"compare.py: {error}")
