"""The Markdown tables of docs/benchmarks.md, from finished trials."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median

from problems import Answer, Problem, Verdict

SHIFT_SECONDS = 1.0
NOTABLE_SECONDS = 0.2


@dataclass(frozen=True)
class Trial:
    problem: Problem
    answer: Answer
    verdict: Verdict

    @property
    def solved(self) -> bool:
        return self.verdict is Verdict.SOLVED


# For each solver, its trials of the same problems in the same order. The first solver is compared with the second.
Trials = dict[str, list[Trial]]


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(str(cell).replace("|", r"\|") for cell in row) + " |" for row in [header, *rows]]
    lines.insert(1, "|---|" + "--:|" * (len(header) - 1))
    return "\n".join(lines)


def shifted_mean(trials: Sequence[Trial], limit: float) -> float:
    """The shifted geometric mean of the times, with unsolved problems at the limit."""
    return geometric_mean([(t.answer.seconds if t.solved else limit) + SHIFT_SECONDS for t in trials]) - SHIFT_SECONDS


def ratio_where_both_solve(ours: Sequence[Trial], theirs: Sequence[Trial]) -> str:
    ratios = [a.answer.seconds / b.answer.seconds for a, b in zip(ours, theirs, strict=True) if a.solved and b.solved]
    return f"{geometric_mean(ratios):.3f}" if ratios else "-"


def solved_row(label: str, columns: list[list[Trial]], limit: float) -> list[object]:
    means = [shifted_mean(column, limit) for column in columns]
    row = [label, len(columns[0]), *(sum(t.solved for t in column) for column in columns)]
    row += [f"{mean:.3f}" for mean in means]
    return [*row, f"{means[0] / means[1]:.3f}", ratio_where_both_solve(*columns)] if len(columns) == 2 else row


def solved_table(trials: Trials, limit: float) -> str:
    columns = list(trials.values())
    kinds = sorted({trial.problem.kind for trial in columns[0]})
    rows = [
        solved_row(kind, [[t for t in column if t.problem.kind == kind] for column in columns], limit)
        for kind in (kinds if len(kinds) > 1 else [])
    ]
    header = ["class", "problems", *(f"{name} solves" for name in trials), *(f"{name} mean (s)" for name in trials)]
    header += ["ratio of means", "time ratio where both solve"] if len(columns) == 2 else []
    return markdown(header, [*rows, solved_row("**all**", columns, limit)])


def losses_table(trials: Trials) -> str:
    """The problems that the second solver solves, and the first does not or takes notably longer for."""

    def shown(trial: Trial) -> str:
        return f"{trial.answer.seconds:.2f}" if trial.solved else "unsolved"

    rows = [
        [ours.problem.name, shown(ours), shown(theirs)]
        for ours, theirs in zip(*trials.values(), strict=True)
        if theirs.solved and (not ours.solved or ours.answer.seconds > theirs.answer.seconds + NOTABLE_SECONDS)
    ]
    return markdown(["loss", *(f"{name} (s)" for name in trials)], rows)


def memory_table(trials: Trials) -> str:
    """Over the problems on which every solver's peak was measured."""
    peaks = [[trial.answer.kilobytes for trial in row] for row in zip(*trials.values(), strict=True)]
    megabytes = [[peak / 1024 for peak in row if peak] for row in peaks if all(row)]
    rows = [
        [name, f"{median(column):.1f}", f"{max(column):.1f}", sum(row[i] == min(row) for row in megabytes)]
        for i, (name, column) in enumerate(zip(trials, zip(*megabytes, strict=True), strict=False))
    ]
    return markdown(["solver", "median peak (MiB)", "largest (MiB)", f"least on, of {len(megabytes)}"], rows)


def smallest_table(trials: Trials) -> str:
    """Each problem was tried several times, and gets its median."""
    rows: list[list[object]] = []
    ratios = []
    for name in dict.fromkeys(trial.problem.name for trial in next(iter(trials.values()))):
        groups = [[t for t in column if t.problem.name == name] for column in trials.values()]
        times = [median(t.answer.seconds for t in group) if all(t.solved for t in group) else None for group in groups]
        rows.append([name, *("unsolved" if seconds is None else f"{1000 * seconds:.1f}" for seconds in times)])
        if len(times) == 2 and times[0] and times[1]:
            ratios.append(times[0] / times[1])
            rows[-1].append(f"{ratios[-1]:.3f}")
    if ratios:
        rows.append(["**geometric mean**", "", "", f"{geometric_mean(ratios):.3f}"])
    return markdown(["problem", *(f"{name} (ms)" for name in trials), *(["ratio"] if len(trials) == 2 else [])], rows)


def early_branching_table(plain: Sequence[Trial], early: Sequence[Trial]) -> str:
    def counts(trial: Trial, published: str) -> list[int | None]:
        figure = trial.problem.reference.get(published)
        return [trial.answer.nodes, trial.answer.qp_solves, int(figure) if figure else None]

    labels, table = [], []
    for a, b in zip(plain, early, strict=True):
        labels.append(a.problem.path.stem + ("" if a.solved and b.solved else " (unsolved)"))
        table.append(counts(a, "qps_plain") + counts(b, "qps_early"))
    table.append([None if None in column else sum(column) for column in zip(*table, strict=True)])
    rows = [
        [label, *("-" if count is None else f"{count:,}" for count in row)]
        for label, row in zip([*labels, "**total**"], table, strict=True)
    ]
    columns = [f"{method} {count}" for method in ("plain", "early") for count in ("nodes", "QPs", "QPs, published")]
    return markdown(["problem", *columns], rows)


def faults(trials: Trials) -> list[str]:
    """A line for each solver's wrong answers, and one for its failures."""
    lines = []
    for name, column in trials.items():
        for verdict in (Verdict.WRONG, Verdict.FAILED):
            files = sorted({trial.problem.name for trial in column if trial.verdict is verdict})
            if files:
                lines.append(f"- {name}, {verdict.value} on {len(files)}: {', '.join(files)}")
    return lines
