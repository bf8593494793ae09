"""bora-benchmark scaling: communication and memory at a fixed load a rank, and a model from them."""

import argparse
import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from bora_tools import markdown
from bora_tools.arguments import count, positive_number, setting
from bora_tools.benchmark.traffic import Counter, Traffic, traffic_between
from bora_tools.program import Settings

_MODEL_RANKS = (100, 1000, 10_000)
_STEP_TIMES_EDGE = 14400
"""Keeps the Courant numbers of the cubed sphere of 16 at 900 s."""


@dataclass(frozen=True)
class Measurement:
    summary: dict[str, Any]
    ranks: list[Traffic]


@dataclass(frozen=True)
class Machine:
    """What the model assumes, in seconds and bytes."""

    cell_time: float
    latency: float
    bandwidth: float


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-benchmark scaling",
        description="Counts each rank's communication in a step. Nothing is timed, so ranks may share cores.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    powers = [2**power for power in range(1, 9)]
    add("--ranks", type=count, nargs="+", choices=powers, default=powers[:4], metavar="N", help="powers of 2")
    add("--file", type=Path, metavar="FILE.prm", help="a flow on the sphere, in place of Williamson 5")
    add("--cells", type=count, default=200, help="about how many each rank has; 200")
    add("--steps", type=count, default=4, help="of the shorter run, and half those of the longer; 4")
    add("--set", type=setting, action="append", default=[], metavar="PATH=VALUE", help="for each run")
    add("--cell-time", type=positive_number, default=90, help="for the model: µs a cell and step; 90")
    add("--latency", type=positive_number, default=2, help="for the model: µs a message; 2")
    add("--bandwidth", type=positive_number, default=1, help="for the model: GB/s a rank; 1")
    return parser


def measure(counter: Counter, ranks: int, cells: int, steps: int, overrides: Settings) -> Measurement:
    # An even edge lets the mesh come from a coarser one.
    edge = 2 * max(1, round(math.sqrt(ranks * cells / 6) / 2))
    step = _STEP_TIMES_EDGE / edge
    settings = {"Mesh/Type": "cubed-sphere", "Mesh/Cells": str(edge), "Time/Step": repr(step), **overrides}
    (first, short), (summary, long) = (
        counter.run({**settings, "Time/End": repr(n * step)}, ranks, f"{ranks}-{n}")
        for n in (steps, 2 * steps)
    )
    added = max(1, summary["steps"] - first["steps"])
    return Measurement(summary, [traffic_between(a, b, added) for a, b in zip(short, long, strict=True)])


def modelled_step(measured: Measurement, machine: Machine, ranks: int) -> dict[str, float]:
    """Seconds by part. Every rank sends as much as the busiest measured one, and nothing overlaps."""
    traffic = measured.ranks
    return {
        "Computing": measured.summary["cells"] / len(traffic) * machine.cell_time,
        "Messages": max(t.messages for t in traffic) * machine.latency,
        "Bytes": max(t.bytes for t in traffic) / machine.bandwidth,
        "Reductions": max(t.reductions for t in traffic) * math.ceil(math.log2(ranks)) * machine.latency,
    }


def _measured_table(measurements: list[Measurement]) -> str:
    def spread(values: list[float]) -> str:
        return f"{mean(values):.0f} ({max(values):.0f})"

    rows = [
        [
            *(str(len(m.ranks)), f"{m.summary['cells'] / len(m.ranks):.0f}"),
            spread([t.neighbours for t in m.ranks]),
            spread([t.messages for t in m.ranks]),
            spread([t.bytes / 1e3 for t in m.ranks]),
            f"{max(t.reductions for t in m.ranks):.0f}",
            *(f"{m.summary['mean_iterations']:.1f}", f"{m.summary['peak_memory_mb']:.0f}"),
        ]
        for m in measurements
    ]
    header = ["Ranks", "Cells a rank", "Neighbours", "Messages", "kB sent", "Reductions"]
    return markdown.table([*header, "Iterations a solve", "Peak MB"], rows)


def _model_table(measured: Measurement, machine: Machine) -> str:
    steps = {ranks: modelled_step(measured, machine, ranks) for ranks in _MODEL_RANKS}
    rows = [
        [
            f"{ranks:,}",
            *(f"{1e3 * seconds:.1f}" for seconds in parts.values()),
            f"{100 * parts['Computing'] / sum(parts.values()):.0f} %",
        ]
        for ranks, parts in steps.items()
    ]
    return markdown.table(["Ranks", *(f"{part} (ms)" for part in steps[_MODEL_RANKS[0]]), "Efficiency"], rows)


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    measurements = []
    with tempfile.TemporaryDirectory(prefix="bora-benchmark-") as folder:
        counter = Counter(Path(folder), options.file)
        start_up, _ = counter.run(
            {"Mesh/Type": "cubed-sphere", "Mesh/Cells": "1", "Time/End": "0"}, 1, "idle"
        )
        for ranks in sorted(set(options.ranks)):
            print(f"{ranks} ranks", file=sys.stderr)
            measurements.append(measure(counter, ranks, options.cells, options.steps, dict(options.set)))

    print("Measured, for a rank and step: the mean over the ranks, and in brackets the largest.")
    print(f"One rank with 6 cells takes {start_up['peak_memory_mb']:.0f} MB.\n")
    print(_measured_table(measurements))
    print(
        f"A model of a step, not a measurement: {options.cell_time:g} µs a cell, "
        f"{options.latency:g} µs a message, {options.bandwidth:g} GB/s a rank.\n"
    )
    machine = Machine(options.cell_time * 1e-6, options.latency * 1e-6, options.bandwidth * 1e9)
    print(_model_table(measurements[-1], machine), end="")
    return 0
