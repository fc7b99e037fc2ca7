"""Measures what threads and ranks gain over one thread, on the given files. Run it on a quiet machine.

    python3 bench/parallel.py --threads 2 --ranks 2 FILE...

Trees differ from run to run with the number of workers, so judge the means, over several files or seeds. The column
"counted" needs no quiet machine: it is the serial work over the critical path, the sum over rounds of the busiest
worker's work. --messages adds the figures that docs/scaling.md rests on.
"""

import argparse
import json
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

LOOPBACK = ["--mca", "btl_tcp_if_include", "lo", "--mca", "oob_tcp_if_include", "lo"]
SMALL_SECONDS, LARGE_SECONDS = 0.1, 5.0


@dataclass(frozen=True)
class Run:
    seconds: float  # of the solve
    process_seconds: float
    status: str
    nodes: int
    counts: dict[str, int]


@dataclass(frozen=True)
class Pair:
    alone: Run
    shared: Run

    @property
    def is_solved(self) -> bool:
        return self.alone.status == self.shared.status == "optimal"

    @property
    def speedups(self) -> tuple[float, float, float]:
        """By the solve's time, by the whole process's, and by counted work."""
        critical = self.shared.counts["critical_work"]
        return (
            self.alone.seconds / self.shared.seconds,
            self.alone.process_seconds / self.shared.process_seconds,
            self.alone.counts["work"] / critical if critical else 1.0,
        )


def solve(command: list[str], repeats: int) -> Run:
    """The fastest of the repeats, which all search the same tree."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        output = subprocess.run([*command, "--json", "--quiet"], capture_output=True, text=True, check=True).stdout
        result = json.loads(output.splitlines()[-1])
        seconds = time.perf_counter() - start
        runs.append(Run(result["seconds"], seconds, result["status"], result["nodes"], result["stats"]))
    return min(runs, key=lambda run: run.seconds)


def commands_to_compare(arguments: argparse.Namespace) -> dict[str, list[str]]:
    commands = {f"{count} threads": [arguments.leadline, "--threads", str(count)] for count in arguments.threads}
    for count in arguments.ranks:
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", *LOOPBACK, "-n", str(count)]
        commands[f"{count} ranks"] = [*launcher, f"{arguments.leadline}-mpi"]
    return commands


def describe_messages(run: Run) -> str:
    counts = run.counts
    turns = max(1, counts["rounds"] * (counts["workers"] - 1))
    busy = counts["work"] / max(1, counts["workers"] * counts["critical_work"])
    return (
        f"    {counts['rounds']} rounds, {busy:.0%} busy, {counts['work'] / max(1, run.nodes):.0f} work a node; "
        f"a worker's round: {counts['exchanged_bytes'] / turns:.0f} bytes, {counts['moved_nodes'] / turns:.1f} nodes "
        f"moved; {counts['node_bytes'] / max(1, counts['open_nodes']):.0f} bytes an open node"
    )


def print_means(name: str, pairs: list[Pair]) -> None:
    classes = {
        f"under {SMALL_SECONDS} s": (0.0, SMALL_SECONDS),
        f"{SMALL_SECONDS} to {LARGE_SECONDS} s": (SMALL_SECONDS, LARGE_SECONDS),
        f"over {LARGE_SECONDS} s": (LARGE_SECONDS, float("inf")),
    }
    for label, (least, most) in classes.items():
        speedups = [pair.speedups for pair in pairs if pair.is_solved and least <= pair.alone.seconds < most]
        if speedups:
            solve_mean, process_mean, counted_mean = map(statistics.geometric_mean, zip(*speedups, strict=True))
            print(
                f"{name}, {len(speedups)} solved runs {label}: {solve_mean:.2f} times as fast, {process_mean:.2f} as a "
                f"whole process, {counted_mean:.2f} by counted work; the worst is {min(speedups)[0]:.2f}"
            )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--leadline", default="build/leadline")
    parser.add_argument("--threads", type=int, action="append", default=[], help="may be repeated")
    parser.add_argument("--ranks", type=int, action="append", default=[], help="may be repeated")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--flags", default="--time-limit 120", help="for leadline")
    parser.add_argument("--messages", action="store_true")
    arguments = parser.parse_args()
    if not arguments.threads and not arguments.ranks:
        parser.error("give --threads or --ranks")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    commands = commands_to_compare(arguments)
    pairs: dict[str, list[Pair]] = {name: [] for name in commands}
    print(f"{'file':24}{'workers':12}{'alone':>9}{'nodes':>10}{'shared':>9}{'nodes':>10}{'speed-up':>10}{'counted':>9}")
    for file in arguments.files:
        for seed in range(arguments.seeds):
            problem = [str(file), "--seed", str(seed), *arguments.flags.split()]
            alone = solve([arguments.leadline, "--threads", "1", *problem], arguments.repeats)
            for name, command in commands.items():
                pair = Pair(alone, solve([*command, *problem], arguments.repeats))
                pairs[name].append(pair)
                print(
                    f"{file.name:24}{name:12}{alone.seconds:8.3f}s{alone.nodes:10}{pair.shared.seconds:8.3f}s"
                    f"{pair.shared.nodes:10}{pair.speedups[0]:10.2f}{pair.speedups[2]:9.2f}"
                    f"{'' if pair.is_solved else '  not solved'}",
                    flush=True,
                )
                if arguments.messages:
                    print(describe_messages(pair.shared))
    for name, measured in pairs.items():
        print_means(name, measured)


if __name__ == "__main__":
    main()
