"""bora-benchmark scaling: work, communication and memory at a fixed load a rank, and a model from them."""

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
from bora_tools.benchmark.replay import Network, seconds_per_step
from bora_tools.benchmark.traffic import UNTRACED_STEPS, Trace, Tracer, median_trace, traffic_of
from bora_tools.constants import RADIUS, ROTATION_RATE
from bora_tools.program import Settings

_MODEL_RANKS = 10_000
_NODES_A_CELL = 5
"""Along one direction, at the usual degree of 4."""
_STEP_TIMES_EDGE = 14400
"""Keeps the Courant numbers of the cubed sphere of 16 at 900 s."""
_MESSAGE_SIZES = {
    "Under 1 kB": range(1000),
    "1 to 64 kB": range(1000, 64_000),
    "64 kB or more": range(64_000, 2**62),
}


@dataclass(frozen=True)
class Measurement:
    summary: dict[str, Any]
    traces: list[Trace]

    @property
    def cell_time(self) -> float:
        """Processor seconds outside MPI for a cell and step."""
        return sum(traffic_of(trace).work for trace in self.traces) / int(self.summary["cells"])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-benchmark scaling",
        description="Records each rank's messages, and its processor time between them, and replays them on "
        "a model of a network. Ranks may share cores.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    powers = [2**power for power in range(1, 9)]
    add("--ranks", type=count, nargs="+", choices=powers, default=powers[:4], metavar="N", help="powers of 2")
    add("--file", type=Path, metavar="FILE.prm", help="a flow on the sphere, in place of Williamson 5")
    add("--cells", type=count, default=200, help="about how many each rank has; 200")
    add("--spacing", type=positive_number, help="km between nodes at degree 4; the planet shrinks to give it")
    add("--step", type=positive_number, help="seconds; by default 900 at 125 km, and in proportion")
    add("--steps", type=count, default=4, help="how many are recorded; 4")
    add("--repeats", type=count, default=3, help="of each run; each time is their median; 3")
    add("--set", type=setting, action="append", default=[], metavar="PATH=VALUE", help="for each run")
    add("--cell-time", type=positive_number, help="for the model: µs a cell and step; by default as measured")
    add("--latency", type=positive_number, default=2, help="for the model: µs a message; 2")
    add("--bandwidth", type=positive_number, nargs="+", default=[1], help="for the model: GB/s a rank; 1")
    return parser


def cube_settings(
    cells: int, steps: int, spacing: float | None = None, step: float | None = None
) -> Settings:
    """For about so many `cells` in all. With a `spacing` (m), they have the size and the Courant numbers of a
    much finer mesh on the Earth. The small planet turns faster, which keeps the flow in balance."""
    # An even edge lets the mesh come from a coarser one.
    edge = 2 * max(1, round(math.sqrt(cells / 6) / 2))
    scale = spacing * _NODES_A_CELL * edge / (math.pi / 2 * RADIUS) if spacing else 1
    planet = {"Planet/Radius": repr(RADIUS * scale), "Planet/Rotation rate": repr(ROTATION_RATE / scale)}
    step = step or _STEP_TIMES_EDGE * scale / edge
    return {
        "Mesh/Type": "cubed-sphere",
        "Mesh/Cells": str(edge),
        "Time/Step": repr(step),
        "Time/End": repr((steps + UNTRACED_STEPS) * step),
        **(planet if spacing else {}),
    }


def modelled_step(traces: list[Trace], share: float, latency: float, bandwidth: float) -> dict[str, float]:
    """Seconds by cause: what each adds to those before it. `share` is a rank's share of one rank's work."""
    reduction = math.ceil(math.log2(_MODEL_RANKS)) * latency
    totals = {
        "Computing": share,
        "Extra work": mean(traffic_of(trace).work for trace in traces),
        "Waiting": seconds_per_step(traces, Network()),
        "Messages": seconds_per_step(traces, Network(latency)),
        "Bytes": seconds_per_step(traces, Network(latency, bandwidth)),
        "Reductions": seconds_per_step(traces, Network(latency, bandwidth, reduction)),
    }
    earlier = [0, *totals.values()]
    return {cause: total - earlier[i] for i, (cause, total) in enumerate(totals.items())}


def efficiencies(parts: dict[str, float]) -> tuple[float, float]:
    """With all parts, and with the network's alone. Ranks that share a core drive each other's data from its
    caches, which overstates their extra work and waiting, so the truth then lies between the two."""
    total = sum(parts.values())
    return parts["Computing"] / total, parts["Computing"] / (total - parts["Extra work"] - parts["Waiting"])


def _spread(values: list[float]) -> str:
    return f"{mean(values):.0f} ({max(values):.0f})"


def _measured_table(measurements: list[Measurement]) -> str:
    rows = []
    for measured in measurements:
        ranks, summary = [traffic_of(trace) for trace in measured.traces], measured.summary
        rows.append(
            [
                *(str(len(ranks)), f"{summary['cells'] / len(ranks):.0f}", f"{1e6 * measured.cell_time:.0f}"),
                _spread([t.neighbours for t in ranks]),
                _spread([t.messages for t in ranks]),
                _spread([t.bytes / 1e3 for t in ranks]),
                f"{max(t.reductions for t in ranks):.0f}",
                *(f"{summary['mean_iterations']:.1f}", f"{summary['peak_memory_mb']:.0f}"),
            ]
        )
    header = ["Ranks", "Cells a rank", "µs a cell", "Neighbours", "Messages", "kB sent", "Reductions"]
    return markdown.table([*header, "Iterations a solve", "Peak MB"], rows)


def _sizes_table(traces: list[Trace]) -> str:
    rows = []
    for name, sizes in _MESSAGE_SIZES.items():
        ranks = [traffic_of(trace, sizes) for trace in traces]
        rows.append([name, _spread([t.messages for t in ranks]), _spread([t.bytes / 1e3 for t in ranks])])
    return markdown.table([f"Size, on {len(traces)} ranks", "Messages", "kB sent"], rows)


def _model_table(measured: Measurement, alone: Measurement, options: argparse.Namespace) -> str:
    cell_time = 1e-6 * options.cell_time if options.cell_time else alone.cell_time
    factor = cell_time / alone.cell_time
    traces = [[event._replace(work=factor * event.work) for event in trace] for trace in measured.traces]
    share = cell_time * measured.summary["cells"] / len(traces)
    steps = [modelled_step(traces, share, 1e-6 * options.latency, 1e9 * rate) for rate in options.bandwidth]
    rows = [
        [
            f"{rate:g}",
            *(f"{1e3 * seconds:.1f}" for seconds in parts.values()),
            *(f"{100 * efficiency:.0f} %" for efficiency in efficiencies(parts)),
        ]
        for rate, parts in zip(options.bandwidth, steps, strict=True)
    ]
    return markdown.table(["GB/s a rank", *steps[0], "Efficiency", "By the network alone"], rows)


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    spacing = options.spacing and 1e3 * options.spacing
    most = max(options.ranks)
    with tempfile.TemporaryDirectory(prefix="bora-benchmark-") as folder:
        tracer = Tracer(Path(folder), options.file)

        def measure(ranks: int, cells: int) -> Measurement:
            print(f"{ranks} rank{'s' * (ranks > 1)}", file=sys.stderr)
            settings = {**cube_settings(cells, options.steps, spacing, options.step), **dict(options.set)}
            runs = [tracer.run(settings, ranks, f"{cells}-{ranks}-{i}") for i in range(options.repeats)]
            by_rank = zip(*(traces for _, traces in runs), strict=True)
            return Measurement(runs[0][0], [median_trace(list(repeats)) for repeats in by_rank])

        alone = measure(1, most * options.cells)
        shared = [measure(ranks, ranks * options.cells) for ranks in sorted(set(options.ranks))]

    print("Measured, for a rank and step: the mean over the ranks, and in brackets the largest.\n")
    print(_measured_table([alone, *shared]))
    print(_sizes_table(shared[-1].traces))
    print(
        f"A model, not a measurement: ms a step on {_MODEL_RANKS:,} ranks that are loaded like these {most}, "
        f"at {options.latency:g} µs a message.\n"
        "If ranks shared cores, extra work and waiting are overstated.\n"
    )
    print(_model_table(shared[-1], alone, options), end="")
    return 0
