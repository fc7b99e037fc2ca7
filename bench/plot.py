"""Draws problems solved against time, as SVG."""

import math
from html import escape

from tables import Trial, Trials

WIDTH, HEIGHT = 640, 360
LEFT, RIGHT, TOP, BOTTOM = 56, 530, 16, 312
FIRST_SECONDS = 1e-3
COLOURS = ["#0b6bcb", "#c2570c"]


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(words)}</text>'


def rule(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="#ddd"/>'


class Chart:
    def __init__(self, problem_count: int, limit: float) -> None:
        self.problem_count = problem_count
        self.limit = max(limit, 10 * FIRST_SECONDS)

    def x(self, seconds: float) -> float:
        share = math.log(max(seconds, FIRST_SECONDS) / FIRST_SECONDS) / math.log(self.limit / FIRST_SECONDS)
        return LEFT + min(share, 1) * (RIGHT - LEFT)

    def y(self, count: int) -> float:
        return BOTTOM - count / self.problem_count * (BOTTOM - TOP)

    def axes(self) -> list[str]:
        parts = []
        for power in range(round(math.log10(FIRST_SECONDS)), math.floor(math.log10(self.limit)) + 1):
            x = self.x(10.0**power)
            parts += [rule(x, TOP, x, BOTTOM), text(x, BOTTOM + 18, f"{10.0**power:g}", 'text-anchor="middle"')]
        step = 10 ** max(0, math.floor(math.log10(self.problem_count / 2)))
        for count in range(0, self.problem_count + 1, step):
            y = self.y(count)
            parts += [rule(LEFT, y, RIGHT, y), text(LEFT - 8, y + 4, str(count), 'text-anchor="end"')]
        turned = 'text-anchor="middle" transform="rotate(-90)"'
        parts.append(text((LEFT + RIGHT) / 2, HEIGHT - 8, "seconds, whole process", 'text-anchor="middle"'))
        return [*parts, text(-(TOP + BOTTOM) / 2, 16, f"problems solved, of {self.problem_count}", turned)]

    def steps(self, column: list[Trial], colour: str) -> str:
        times = sorted(trial.answer.seconds for trial in column if trial.solved)
        path = "".join(f"H{self.x(seconds):.1f}V{self.y(count):.1f}" for count, seconds in enumerate(times, 1))
        return f'<path d="M{LEFT} {BOTTOM}{path}H{RIGHT}" fill="none" stroke="{colour}" stroke-width="2"/>'


def solved_against_time(trials: Trials, limit: float) -> str:
    chart = Chart(len(next(iter(trials.values()))), limit)
    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>', *chart.axes()]
    counts = {name: sum(trial.solved for trial in column) for name, column in trials.items()}
    colours = dict(zip(trials, COLOURS, strict=False))
    baseline = 0.0
    for name in sorted(trials, key=counts.__getitem__, reverse=True):
        baseline = max(chart.y(counts[name]) + 4, baseline + 16)  # labels of close counts must not overlap
        parts.append(chart.steps(trials[name], colours[name]))
        parts.append(text(RIGHT + 8, baseline, f"{name}: {counts[name]}", f'fill="{colours[name]}"'))
    style = 'font-family="sans-serif" font-size="13" fill="#222"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" {style}>'
    return "\n".join([opening, *parts, "</svg>", ""])
