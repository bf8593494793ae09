"""The cheapest way to each error, as a table and a picture."""

import math
from dataclasses import dataclass

from matplotlib.figure import Figure

from bora_tools import markdown
from bora_tools.figures import new_figure

_STYLES = {"Bora, TR-BDF2": "C0o", "Bora, explicit": "C1s", "Spectral": "C2^", "Dinosaur": "C3v"}


@dataclass(frozen=True)
class Point:
    model: str
    settings: str
    steps: int
    seconds: float
    error: float


Results = dict[str, list[Point]]
"""By the flow's title."""


def frontier(points: list[Point], model: str) -> list[Point]:
    """A model's runs that are more accurate than all its faster ones, the fastest first."""
    best: list[Point] = []
    for point in sorted(points, key=lambda point: (point.seconds, point.error)):
        if point.model == model and point.error < (best[-1].error if best else math.inf):
            best.append(point)
    return best


def table(results: Results) -> str:
    """A row for each error of 1 or 3 times a power of ten at which one of the cheapest runs changes."""
    tried = {point.model for points in results.values() for point in points}
    models = [model for model in _STYLES if model != "Dinosaur" or model in tried]
    rows = []
    for title, points in results.items():
        frontiers = [frontier(points, model) for model in models]
        by_bound = {
            bound: [next((point for point in best if point.error <= bound), None) for best in frontiers]
            for bound in (float(f"{digit}e-{power}") for power in range(1, 10) for digit in (3, 1))
        }
        tightest = {tuple(cheapest): bound for bound, cheapest in by_bound.items() if any(cheapest)}
        for cheapest, bound in tightest.items():
            cells = (f"{p.seconds:.2g} s: {p.settings}" if p else "" for p in cheapest)
            rows.append([title, f"{bound:.0e}".replace("e-0", "e-"), *cells])
    return markdown.table(["Flow", "Error at most", *models], rows)


def draw(results: Results) -> Figure:
    size = (3.7 * len(results) + 0.3, 4)
    figure, panels = new_figure("Error against run time: lower left is better", size, 1, len(results))
    for panel, (title, points) in zip(panels, results.items(), strict=True):
        for model, style in _STYLES.items():
            best = frontier(points, model)
            if not best:
                continue
            panel.loglog([p.seconds for p in best], [p.error for p in best], f"{style}-", ms=4, label=model)
            for point in best:
                label, place = point.settings.partition(",")[0], (point.seconds, point.error)
                panel.annotate(label, place, (4, 3), textcoords="offset points", fontsize=7, color=style[:2])
        panel.set(title=title, xlabel="Stepping time on one core (s)")
        panel.margins(x=0.14, y=0.08)
        panel.grid()
        panel.legend(loc="best")
    panels[0].set_ylabel("Relative error")
    return figure
