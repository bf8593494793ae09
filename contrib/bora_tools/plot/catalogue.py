"""Which pictures a run gets."""

import json
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bora_tools.errors import MissingVariableError
from bora_tools.figures import rendered
from bora_tools.plot import (
    any_fields,
    charts,
    climate,
    forecast,
    levels,
    maps,
    mixing,
    scalars,
    sections,
    series,
    slices,
    spectrum,
    storms,
)
from bora_tools.plot.caption import Caption
from bora_tools.plot.gallery import Gallery
from bora_tools.plot.scene import Scene, level_label
from bora_tools.results import Run

KINDS = (
    *("weather", "vorticity", "polar", "components", "flow", "evolution", "degree", "tracers", "spectrum"),
    *("sea-level", "upper-air", "jet", "precipitation", "moisture", "levels", "section", "zonal-means"),
    *("climate", "extremes", "invariants", "steps", "stations", "momentum-flux", "mixing"),
    *("ground", "column", "terrain", "radar", "storm-section", "swaths"),
    *forecast.KINDS,
)
DEFAULT_KINDS = tuple(kind for kind in KINDS if kind != "components")
_ANIMATED = (
    *("weather", "vorticity", "polar", "flow", "degree", "tracers"),
    *(
        "sea-level",
        "upper-air",
        "jet",
        "precipitation",
        "moisture",
        "levels",
        "section",
        "radar",
        "storm-section",
    ),
)
_MOST_FRAMES = 240
_FORECAST_FRAMES = 21

Painter = Callable[[Scene], Figure]


@dataclass(frozen=True)
class Choice:
    """What the user wants drawn."""

    kinds: Collection[str]
    tracers: list[str]
    levels: list[int]
    """If there are none, the pictures choose."""
    through: tuple[float, float] | None


def draw_fields(gallery: Gallery, run: Run, record: int, choice: Choice, tag: str) -> None:
    """`tag` ends the files' names."""
    scene = Scene(run, record, through=choice.through)
    for kind, name, paint in _painters(scene, choice):
        if kind in choice.kinds:
            with _unless_missing(name):
                gallery.add_picture(name + tag, paint(scene), Caption(name, time=float(run.times[record])))


def animate(gallery: Gallery, run: Run, choice: Choice, most_frames: int = _MOST_FRAMES) -> None:
    last = run.times.size - 1
    records = run.spread_records(most_frames, last)
    scene = Scene(run, last, tuple(run.spread_records(13, last)), choice.through)
    for kind, name, paint in _painters(scene, choice):
        if kind in choice.kinds and kind in _ANIMATED:
            with _unless_missing(name):
                figures = (paint(replace(scene, record=record)) for record in records)
                gallery.add_animation(name, map(rendered, figures))


def animate_forecast(gallery: Gallery, run: Run, choice: Choice) -> None:
    """A three-dimensional forecast gets one short animation unasked."""
    if run.case == "weather" and run.times.size > 1:
        animate(gallery, run, replace(choice, kinds=["sea-level"]), _FORECAST_FRAMES)


def draw_histories(gallery: Gallery, run: Run, kinds: Collection[str], baseline: Run | None) -> None:
    painters: dict[str, Callable[[Run], Figure | None]] = {
        "invariants": series.invariants,
        "extremes": series.extremes,
        "climate": climate.time_means,
        "steps": partial(series.steps, baseline=baseline),
        "stations": series.stations,
        "column": any_fields.column,
        "momentum-flux": series.momentum_flux,
    }
    for kind, paint in painters.items():
        if kind in kinds and (figure := paint(run)):
            gallery.add_picture(kind, figure)
    if "mixing" in kinds and (diagnostics := mixing.Diagnostics.of(run)):
        gallery.add_picture("mixing", diagnostics.figure())
        gallery.add_text("mixing.json", json.dumps(diagnostics.numbers(), indent=2) + "\n")


@contextmanager
def _unless_missing(picture: str) -> Iterator[None]:
    try:
        yield
    except MissingVariableError as error:
        print(f"Leaving out the picture '{picture}': {error}", file=sys.stderr)


def _painters(scene: Scene, choice: Choice) -> Iterator[tuple[str, str, Painter]]:
    """The kind, the file's name and the painter of each picture for which the run has the fields."""
    if scene.run.has_one_row:
        yield from _row_painters(scene, choice.tracers)
    elif scene.run.level_name:
        yield from _volume_painters(scene, choice)
    else:
        yield from _plane_painters(scene, choice.tracers)
    if scene.run.level_name and not scene.run.on_sphere:
        yield from _storm_painters(scene.run)
    degrees = scene.field_samples("degree") if scene.run.has("degree") else [np.zeros(1)]
    if np.nanmin(degrees) < np.nanmax(degrees) and min(scene.run.area_weights.shape) > 1:
        yield "degree", "degree", scalars.degree


def _plane_painters(scene: Scene, tracers: list[str]) -> Iterator[tuple[str, str, Painter]]:
    run = scene.run
    on_sphere = run.has("depth", "surface_height", "u", "v", "vorticity", "divergence")
    on_slice = run.has("theta_perturbation", "exner_perturbation", "u", "w")
    # In a prescribed wind only the tracers are of interest.
    has_weather = on_sphere and run.case not in ("williamson1", "deformational-flow")
    candidates: list[tuple[str, bool, Painter]] = [
        ("weather", has_weather, maps.weather),
        ("vorticity", has_weather, maps.vorticity),
        ("polar", has_weather and not run.is_window, maps.polar),
        ("components", has_weather, maps.components),
        ("evolution", has_weather and scene.record > 0, maps.evolution),
        (
            "spectrum",
            has_weather and not run.is_window and min(run.area_weights.shape) > 4,
            spectrum.spectrum,
        ),
        ("flow", on_slice, slices.flow),
        ("evolution", on_slice and scene.record > 0, slices.evolution),
    ]
    yield from ((kind, kind, paint) for kind, applies, paint in candidates if applies)
    for name in tracers:
        yield "tracers", f"tracer-{name}", partial(scalars.tracer, name=name)


def _storm_painters(run: Run) -> Iterator[tuple[str, str, Painter]]:
    candidates: list[tuple[str, bool, Painter]] = [
        ("radar", run.has("reflectivity") and not run.has_one_row, storms.radar),
        ("storm-section", run.has("reflectivity_3d") and run.levels.size > 1, storms.section),
        (
            "swaths",
            (run.ground is not None or run.has("updraught_helicity_swath")) and not run.has_one_row,
            storms.swaths,
        ),
    ]
    yield from ((kind, kind, paint) for kind, applies, paint in candidates if applies)


def _row_painters(scene: Scene, tracers: list[str]) -> Iterator[tuple[str, str, Painter]]:
    yield "section", "section", sections.flow
    if scene.record > 0:
        yield "evolution", "evolution", sections.evolution
    for name in tracers:
        yield "tracers", f"tracer-{name}", partial(sections.tracer, name=name, level=None)


def _volume_painters(scene: Scene, choice: Choice) -> Iterator[tuple[str, str, Painter]]:
    run = scene.run
    has_charts = run.level_name == "plev"
    has_sections = run.levels.size > 1
    has_rain = run.has("precipitation") and bool(np.nanmax(scene.field_samples("precipitation")) > 0)
    candidates: list[tuple[str, bool, Painter]] = [
        ("sea-level", has_charts, partial(charts.global_chart, chart=charts.sea_level)),
        ("upper-air", has_charts, partial(charts.global_chart, chart=charts.upper_air)),
        ("jet", has_charts, partial(charts.global_chart, chart=charts.jet)),
        ("polar", has_charts and not run.is_window, charts.polar_charts),
        ("terrain", run.is_window, charts.terrain),
        ("precipitation", has_rain, charts.precipitation),
        ("ground", bool(any_fields.ground_fields(run)), any_fields.ground),
        ("moisture", run.has("relative_humidity"), levels.moisture),
        ("section", has_sections, sections.flow),
        ("zonal-means", has_sections and run.on_sphere and not run.is_window, climate.zonal_means),
        ("evolution", scene.record > 0, levels.evolution),
    ]
    yield from ((kind, kind, paint) for kind, applies, paint in candidates if applies)

    def suffix(level: int) -> str:
        return f"-{level_label(run, level).replace(' ', '')}"

    for level in choice.levels or [levels.liveliest_level(scene)]:
        yield "levels", f"level{suffix(level)}", partial(levels.flow, level=level)
    for level in (choice.levels or [run.nearest_level(25000)]) if has_charts else choice.levels:
        is_whole = (
            run.on_sphere and run.has("u") and np.isfinite(run.fields["u"][[0, scene.record], level]).all()
        )
        if is_whole and not run.is_window and min(run.area_weights.shape) > 4:
            yield "spectrum", f"spectrum{suffix(level)}", partial(_spectrum_on, level=level)
    for name in choice.tracers:
        yield (
            "tracers",
            f"tracer-{name}",
            partial(sections.tracer, name=name, level=next(iter(choice.levels), None)),
        )


def _spectrum_on(scene: Scene, level: int) -> Figure:
    return spectrum.spectrum(scene.on_level(level), level_label(scene.run, level))
