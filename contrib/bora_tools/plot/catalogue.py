"""Which pictures a run gets."""

import json
import sys
from collections.abc import Callable, Collection, Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bora_tools.plot import maps, mixing, scalars, series, slices, spectrum
from bora_tools.plot.gallery import Gallery
from bora_tools.plot.scene import Scene
from bora_tools.results import Run

KINDS = (
    *("weather", "vorticity", "polar", "components", "flow", "evolution", "degree", "tracers", "spectrum"),
    *("invariants", "steps", "stations", "momentum-flux", "mixing"),
)
DEFAULT_KINDS = tuple(kind for kind in KINDS if kind != "components")
_ANIMATED = ("weather", "vorticity", "polar", "flow", "degree", "tracers")
_MOST_FRAMES = 240

Painter = Callable[[Scene], Figure]


def draw_fields(gallery: Gallery, scene: Scene, kinds: Collection[str], tracers: list[str], tag: str) -> None:
    """`tag` ends the files' names."""
    for kind, name, paint in _painters(scene, tracers):
        if kind not in kinds:
            continue
        if kind == "spectrum" and not spectrum.is_available():
            print(spectrum.MISSING_LIBRARY, file=sys.stderr)
        else:
            gallery.add_picture(name + tag, paint(scene))


def animate(gallery: Gallery, run: Run, kinds: Collection[str], tracers: list[str]) -> None:
    last = run.times.size - 1
    records = run.spread_records(_MOST_FRAMES, last)
    scale_records = tuple(run.spread_records(13, last))
    for kind, name, paint in _painters(Scene(run, last, scale_records), tracers):
        if kind in kinds and kind in _ANIMATED:
            gallery.add_animation(name, (paint(Scene(run, record, scale_records)) for record in records))


def draw_histories(gallery: Gallery, run: Run, kinds: Collection[str], baseline: Run | None) -> None:
    painters: dict[str, Callable[[Run], Figure | None]] = {
        "invariants": series.invariants,
        "steps": partial(series.steps, baseline=baseline),
        "stations": series.stations,
        "momentum-flux": series.momentum_flux,
    }
    for kind, paint in painters.items():
        if kind in kinds and (figure := paint(run)):
            gallery.add_picture(kind, figure)
    if "mixing" in kinds and (diagnostics := mixing.Diagnostics.of(run)):
        gallery.add_picture("mixing", diagnostics.figure())
        gallery.add_text("mixing.json", json.dumps(diagnostics.numbers(), indent=2) + "\n")


def _painters(scene: Scene, tracers: list[str]) -> Iterator[tuple[str, str, Painter]]:
    """The kind, the file's name and the painter of each picture for which the run has the fields."""
    run = scene.run
    on_sphere = run.has("depth", "surface_height", "u", "v", "vorticity", "divergence")
    on_slice = run.has("theta_perturbation", "exner_perturbation", "u", "w")
    # In a prescribed wind only the tracers are of interest.
    has_weather = on_sphere and run.case not in ("williamson1", "deformational-flow")
    degrees = scene.field_samples("degree") if run.has("degree") else [np.zeros(1)]
    candidates: list[tuple[str, bool, Painter]] = [
        ("weather", has_weather, maps.weather),
        ("vorticity", has_weather, maps.vorticity),
        ("polar", has_weather, maps.polar),
        ("components", has_weather, maps.components),
        ("evolution", has_weather and scene.record > 0, maps.evolution),
        ("spectrum", has_weather and min(run.area_weights.shape) > 4, spectrum.spectrum),
        ("flow", on_slice, slices.flow),
        ("evolution", on_slice and scene.record > 0, slices.evolution),
        ("degree", bool(np.nanmin(degrees) < np.nanmax(degrees)), scalars.degree),
    ]
    yield from ((kind, kind, paint) for kind, applies, paint in candidates if applies)
    for name in tracers:
        yield "tracers", f"tracer-{name}", partial(scalars.tracer, name=name)
