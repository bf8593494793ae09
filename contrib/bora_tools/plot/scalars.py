"""Pictures of the degrees and of tracers, on either domain."""

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from bora_tools.figures import literal, new_figure, new_panels
from bora_tools.plot.levels import map_panels
from bora_tools.plot.maps import MAP_SIZE
from bora_tools.plot.scales import TRACER_COLOURS, add_colour_bar, centred_scale, linear_scale
from bora_tools.plot.scene import Scene, time_label
from bora_tools.plot.slices import slice_panels
from bora_tools.plot.views import map_view
from bora_tools.results import Run


def degree(scene: Scene) -> Figure:
    run = scene.run
    samples = scene.field_samples("degree")
    degrees = np.arange(np.nanmin(samples), np.nanmax(samples) + 1)
    figure, (axes,) = _panels(run, scene.title, 1)
    view = map_view(axes, run)
    colours = colormaps["YlOrRd"].resampled(degrees.size + 1)(np.arange(degrees.size))
    boxes = view.boxes(
        scene.field("degree"),
        cmap=ListedColormap(colours),
        norm=BoundaryNorm(np.r_[degrees, degrees[-1] + 1] - 0.5, degrees.size),
    )
    if run.has(name := "surface_height"):
        view.contour(scene.field(name), linear_scale(scene.field_samples(name), "viridis", 10), width=0.4)
    elif run.has(name := "theta_perturbation") and not run.level_name:
        view.contour(scene.field(name), centred_scale(scene.field_samples(name)), width=0.3)
    add_colour_bar(boxes, axes, "Pressure degree", ticks=degrees)
    return figure


def tracer(scene: Scene, name: str) -> Figure:
    """At the start, half way and now; in an animation only now."""
    run = scene.run
    records = [scene.record] if scene.scale_records else run.spread_records(3, scene.record)
    fields = [run.field(name, record) for record in records]
    scale = linear_scale(scene.field_samples(name) if scene.scale_records else fields, TRACER_COLOURS)
    figure, panels = _panels(run, run.title, len(records))
    for axes, record, values in zip(panels, records, fields, strict=True):
        shading = map_view(axes, run).shade(values, scale)
        axes.set_title(f"{time_label(run, record)}: {np.nanmin(values):.6g} to {np.nanmax(values):.6g}")
    add_colour_bar(shading, panels, literal(name))
    return figure


def _panels(run: Run, title: str, count: int) -> tuple[Figure, np.ndarray]:
    if run.plane[0] == "y":
        return map_panels(run, title, count)
    if not run.on_sphere:
        return slice_panels(run, title, count)
    return new_figure(title, MAP_SIZE) if count == 1 else new_panels(title, count, 1, (7, 3.5))
