"""bora-benchmark growth: the three-dimensional model's cost on ten times the cells, and on two ranks."""

import argparse
import sys
import tempfile
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import NamedTuple

from bora_tools import markdown
from bora_tools.arguments import count, setting
from bora_tools.benchmark import hardware
from bora_tools.benchmark.models import LEAST_OUTPUT, ONE_THREAD, read_summary
from bora_tools.constants import HOUR
from bora_tools.installation import resource
from bora_tools.program import Settings, bora_command, call

_STEP_TIMES_EDGE = 8 * HOUR
"""Keeps the Courant numbers of baroclinic-wave.prm."""
_GROWTH_LIMIT = 1.15
_LEAST_SPEED_UP = 1.9


class Wave(NamedTuple):
    """The baroclinic wave on a cubed sphere with so many cells along an edge."""

    edge: int
    ranks: int = 1


@dataclass(frozen=True)
class Cost:
    cells: int
    seconds: float
    """Of one step."""
    megabytes: float
    """The peak of the largest rank."""
    iterations: float


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-benchmark growth",
        description="Times the fast baroclinic wave on a small and a large cubed sphere, and the large one "
        "on two ranks. Keep the machine idle.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--edges", type=count, nargs=2, default=[5, 16], metavar=("SMALL", "LARGE"), help="in cells; 5 16")
    add("--steps", type=count, default=12, help="of each run; 12")
    add("--repeats", type=count, default=3, help="rounds, in each of which every run is made once; 3")
    add("--set", type=setting, action="append", default=[], metavar="PATH=VALUE", help="for each run")
    return parser


def measure(wave: Wave, steps: int, overrides: Settings) -> Cost:
    step = _STEP_TIMES_EDGE / wave.edge
    settings = {"Mesh/Cells": str(wave.edge), "Time/Step": repr(step), "Time/End": repr(steps * step)}
    settings = {**LEAST_OUTPUT, **settings, **overrides}
    file = resource("parameter_files/baroclinic-wave-fast.prm")
    pinned = hardware.one_core() if wave.ranks == 1 else nullcontext()
    with pinned, tempfile.TemporaryDirectory(prefix="bora-benchmark-") as folder:
        call(bora_command(file, settings, "--output", folder, ranks=wave.ranks), ONE_THREAD)
        summary = read_summary(Path(folder))
    seconds = summary["stepping_seconds"] / max(summary["steps"], 1)
    return Cost(summary["cells"], seconds, summary["peak_memory_mb"], summary["mean_iterations"])


def ratios(least: Cost, small: Cost, large: Cost, shared: Cost) -> tuple[float, float, float]:
    """The growth of the time and of the memory of a cell, and the speed-up of `shared` over `large`. Memory
    counts from that of the `least` mesh, as the libraries' share would hide any growth."""
    time, memory = (
        [cost.seconds / cost.cells for cost in (small, large)],
        [(cost.megabytes - least.megabytes) / (cost.cells - least.cells) for cost in (small, large)],
    )
    return time[1] / time[0], memory[1] / memory[0], large.seconds / shared.seconds


def _costs_table(costs: dict[Wave, Cost]) -> str:
    rows = [
        [
            *(str(wave.edge), str(wave.ranks), str(cost.cells), f"{1e6 * cost.seconds / cost.cells:.0f}"),
            *(f"{cost.iterations:.1f}", f"{cost.megabytes:.0f}"),
        ]
        for wave, cost in costs.items()
    ]
    header = ["Cubed sphere of", "Ranks", "Cells", "µs a cell and step", "Iterations a solve", "Peak MB"]
    return markdown.table(header, rows)


def _ratios_table(time: float, memory: float, speed_up: float) -> str:
    def row(name: str, ratio: float, target: str, is_met: bool) -> list[str]:
        return [name, f"{ratio:.2f}", target, "met" if is_met else "missed"]

    limit = f"under {_GROWTH_LIMIT}"
    rows = [
        row("Time a cell, large over small", time, limit, time < _GROWTH_LIMIT),
        row("Memory a further cell, large over small", memory, limit, memory < _GROWTH_LIMIT),
        row("Speed, two ranks over one", speed_up, f"{_LEAST_SPEED_UP}", speed_up >= _LEAST_SPEED_UP),
    ]
    return markdown.table(["Comparison", "Ratio", "Target", "Result"], rows)


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    small, large = options.edges
    if not 1 < small < large:
        parser.error("--edges needs a small edge of at least 2, and then a larger one")
    runs: dict[Wave, list[Cost]] = {wave: [] for wave in (Wave(1), Wave(small), Wave(large), Wave(large, 2))}
    for round_number in range(1, options.repeats + 1):
        print(f"Round {round_number}/{options.repeats}", file=sys.stderr)
        for wave, costs in runs.items():
            costs.append(measure(wave, options.steps, dict(options.set)))

    medians = {
        wave: replace(costs[0], seconds=median(cost.seconds for cost in costs))
        for wave, costs in runs.items()
    }
    print(f"Medians of {options.repeats} runs of {options.steps} steps, on {hardware.describe()}.\n")
    print(_costs_table(medians))
    print(_ratios_table(*ratios(*medians.values())), end="")
    return 0
