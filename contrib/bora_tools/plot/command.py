"""The command line of bora-plot."""

import argparse
import sys
from pathlib import Path

from bora_tools.durations import duration, duration_text
from bora_tools.errors import InputError
from bora_tools.plot import catalogue, spectrum, stability
from bora_tools.plot.gallery import Gallery
from bora_tools.plot.scene import Scene
from bora_tools.results import Run

_DEFAULT_TRACER_COUNT = 6


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-plot",
        description="Draws a finished or running experiment into DIR/plots/.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="the folder of a run")
    add("--time", type=duration, nargs="+", help="output times to draw, such as 36h; by default the latest")
    kinds = ", ".join(catalogue.KINDS)
    add("--only", nargs="+", choices=catalogue.KINDS, metavar="KIND", help=f"draw only these: {kinds}")
    add("--tracers", nargs="+", metavar="NAME", help=f"by default the first {_DEFAULT_TRACER_COUNT}")
    add("--animate", action="store_true", help="also make GIF animations")
    add("--baseline", type=Path, metavar="DIR", help="the same run at uniform degrees, to draw Δiter")
    add("--stability", action="store_true", help="draw the time schemes' stability functions, and no run")
    return parser


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    gallery = Gallery(options.folder / "plots")
    if options.stability:
        gallery.add_picture("stability-regions", stability.regions())
        gallery.add_picture("stability-imaginary-axis", stability.imaginary_axis())
        return 0

    run = Run(options.folder)
    kinds = options.only or catalogue.DEFAULT_KINDS
    tracers = _chosen_tracers(run, options.tracers)
    records = {f"-{duration_text(time).replace(' ', '')}": run.record_at(time) for time in options.time or []}
    if options.only and "spectrum" in kinds and not spectrum.is_available():
        raise InputError(spectrum.MISSING_LIBRARY)

    catalogue.draw_histories(gallery, run, kinds, Run(options.baseline) if options.baseline else None)
    if min(run.area_weights.shape) < 2:
        raise InputError("Maps need two points a direction or more. Repeat the run with a finer Output/Grid.")
    for tag, record in (records or {"": run.times.size - 1}).items():
        catalogue.draw_fields(gallery, Scene(run, record), kinds, tracers, tag)
    if options.animate:
        catalogue.animate(gallery, run, kinds, tracers)
    if not gallery.written:
        raise InputError(
            f"'{run.folder}' has nothing to show for: {', '.join(kinds)}. Choose other pictures."
        )
    return 0


def _chosen_tracers(run: Run, names: list[str] | None) -> list[str]:
    for name in names or []:
        if name not in run.tracers:
            raise InputError(f"There is no tracer '{name}'. The run has: {', '.join(run.tracers) or 'none'}.")
    if not names and len(run.tracers) > _DEFAULT_TRACER_COUNT:
        print(f"Drawing the first {_DEFAULT_TRACER_COUNT} tracers; --tracers names others.", file=sys.stderr)
    return names or run.tracers[:_DEFAULT_TRACER_COUNT]
