"""The command line of bora-plot."""

import argparse
import json
import math
import sys
from pathlib import Path

from bora_tools.arguments import count
from bora_tools.durations import duration
from bora_tools.errors import InputError
from bora_tools.files import replacing
from bora_tools.plot import catalogue, domain, forecast, page, stability
from bora_tools.plot.gallery import Gallery
from bora_tools.plot.scene import level_label, time_tag
from bora_tools.plot.stations import Station, read_stations
from bora_tools.plot.transect import chosen_transect
from bora_tools.results import Run

_DEFAULT_TRACER_COUNT = 6


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-plot",
        description="Draws a finished or running experiment into DIR/plots/, where index.html shows it.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="the folder of a run")
    add(
        "--time",
        type=duration,
        nargs="+",
        help="output times to draw, such as 36h; by default the latest, and many for a forecaster's charts",
    )
    add(
        "--frames",
        type=count,
        default=forecast.DEFAULT_FRAME_COUNT,
        metavar="N",
        help="the most times of a forecaster's chart; by default %(default)s",
    )
    kinds = ", ".join(catalogue.KINDS)
    add("--only", nargs="+", choices=catalogue.KINDS, metavar="KIND", help=f"draw only these: {kinds}")
    add("--tracers", nargs="+", metavar="NAME", help=f"by default the first {_DEFAULT_TRACER_COUNT}")
    add("--levels", type=float, nargs="+", metavar="LEVEL", help="in 3D: pressures in hPa, or heights in m")
    add(
        "--through",
        type=float,
        nargs=2,
        metavar=("X", "Y"),
        help="in 3D: where sections cross, in degrees or m",
    )
    add(
        "--between",
        nargs="+",
        metavar="PLACE",
        help="the two ends of the cross-section, each LON LAT in degrees, X Y in m, or a station's name",
    )
    add(
        "--stations",
        nargs="*",
        metavar="NAME",
        help="those that get charts; without a name, all; by default the first few",
    )
    add("--animate", action="store_true", help="also make GIF animations")
    add("--baseline", type=Path, metavar="DIR", help="the same run at uniform degrees, to draw Δiter")
    add("--stability", action="store_true", help="draw the time schemes' stability functions, and no run")
    add("--domain", action="store_true", help=argparse.SUPPRESS)  # For bora --draw: DIR is the picture.
    return parser


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    if options.domain:
        with replacing(options.folder) as draft:
            domain.picture(json.load(sys.stdin)).savefig(draft, format="png")
        print(options.folder)
        return 0
    gallery = Gallery(options.folder / "plots")
    if options.stability:
        gallery.add_picture("stability-regions", stability.regions())
        gallery.add_picture("stability-imaginary-axis", stability.imaginary_axis())
        return 0

    run = Run(options.folder)
    kinds = options.only or catalogue.DEFAULT_KINDS
    choice = catalogue.Choice(
        kinds,
        _chosen_tracers(run, options.tracers),
        [_chosen_level(run, value) for value in options.levels or []],
        _chosen_place(run, *options.through) if options.through else None,
    )
    records = {time_tag(time): run.record_at(time) for time in options.time or []}
    charts = _forecast_charts(gallery, run, options, list(records.values()))

    catalogue.draw_histories(gallery, run, kinds, Run(options.baseline) if options.baseline else None)
    count_before = len(gallery.written)
    charts.draw()
    has_charts = len(gallery.written) > count_before
    if not (run.is_column and gallery.written):
        _draw_fields(gallery, run, choice, records, options)
    if not gallery.written:
        raise InputError(
            f"'{run.folder}' has nothing to show for: {', '.join(kinds)}. Choose other pictures."
        )
    if not options.only or has_charts or (gallery.folder / page.FILE_NAME).exists():
        page.write(gallery, run)
    return 0


def _draw_fields(
    gallery: Gallery, run: Run, choice: catalogue.Choice, records: dict[str, int], options: argparse.Namespace
) -> None:
    if min((run.levels.size, run.fields.sizes["x"]) if run.has_one_row else run.area_weights.shape) < 2:
        raise InputError("Maps need two points a direction or more. Repeat the run with a finer Output/Grid.")
    for tag, record in (records or {"": run.times.size - 1}).items():
        catalogue.draw_fields(gallery, run, record, choice, tag)
    if options.animate:
        catalogue.animate(gallery, run, choice)
    elif not options.only and not options.time:
        catalogue.animate_forecast(gallery, run, choice)


def _forecast_charts(
    gallery: Gallery, run: Run, options: argparse.Namespace, records: list[int]
) -> forecast.Charts:
    if not run.level_name and (options.between or options.stations is not None):
        raise InputError("--between and --stations are for three-dimensional runs. Leave them out.")
    kinds = {*(options.only or forecast.KINDS), *(["cross-section"] if options.between else [])}
    stations = read_stations(run) if run.level_name else []
    request = forecast.Request(
        kinds,
        is_explicit=bool(options.only),
        records=records,
        most_frames=options.frames,
        stations=None if options.stations is None else _chosen_stations(stations, options.stations),
        line=chosen_transect(run, options.between, stations) if options.between else None,
        is_animated=options.animate,
    )
    return forecast.Charts(gallery, run, stations, request)


def _chosen_stations(stations: list[Station], names: list[str]) -> list[Station]:
    known = {station.name: station for station in stations}
    for name in names:
        if name not in known:
            raise InputError(f"There is no station '{name}'. The run has: {', '.join(known) or 'none'}.")
    return [known[name] for name in names] or stations


def _chosen_tracers(run: Run, names: list[str] | None) -> list[str]:
    for name in names or []:
        if name not in run.tracers:
            raise InputError(f"There is no tracer '{name}'. The run has: {', '.join(run.tracers) or 'none'}.")
    if not names and len(run.tracers) > _DEFAULT_TRACER_COUNT:
        print(f"Drawing the first {_DEFAULT_TRACER_COUNT} tracers; --tracers names others.", file=sys.stderr)
    return names or run.tracers[:_DEFAULT_TRACER_COUNT]


def _chosen_level(run: Run, value: float) -> int:
    if not run.level_name:
        raise InputError("--levels is for three-dimensional runs. Leave it out.")
    wanted = 100 * value if run.level_name == "plev" else value
    level = run.nearest_level(wanted)
    if not math.isclose(run.levels[level], wanted, rel_tol=1e-5):
        labels = ", ".join(level_label(run, each) for each in range(run.levels.size))
        raise InputError(f"There is no level {value:g}. The run has: {labels}.")
    return level


def _chosen_place(run: Run, x: float, y: float) -> tuple[float, float]:
    if not run.level_name:
        raise InputError("--through is for three-dimensional runs. Leave it out.")
    if run.on_sphere:
        if not (abs(x) <= 360 and abs(y) <= 90):
            raise InputError("--through takes a longitude and a latitude in degrees, in that order.")
        return x % 360, y
    length, width = (float(run.fields[name][0] + run.fields[name][-1]) for name in run.plane)
    if not (0 <= x <= width and 0 <= y <= length):
        raise InputError(f"--through takes x up to {width:g} m and y up to {length:g} m.")
    return x, y
